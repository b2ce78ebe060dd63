//! Expression trees. Sums and products are flat, so only brackets and powers add depth.

use rug::Integer;

pub struct Expr {
    /// Where it starts in the text.
    pub offset: usize,
    pub form: Form,
}

pub enum Form {
    Number(Integer),
    Name(String),
    /// `'x'`.
    Quoted(String),
    Sum(Vec<Term>),
    Product(Vec<Factor>),
    Power {
        base: Box<Expr>,
        exponent: Box<Expr>,
    },
    /// `left = right`. It is only ever a whole expression.
    Equation {
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// `[a, b, …]`.
    List(Vec<Expr>),
    /// `(a, b, …)` or `(a : b : …)`. The separators are its commas and colons, in order.
    Tuple {
        items: Vec<Expr>,
        separators: String,
    },
    /// `Name(a, …)`.
    Call {
        name: String,
        arguments: Vec<Expr>,
    },
    /// Magma's `Name!value`.
    Coercion {
        name: String,
        value: Box<Expr>,
    },
    /// `owner.name(a, …)`, or `owner.name`.
    Method {
        owner: Box<Expr>,
        name: String,
        arguments: Vec<Expr>,
    },
}

pub struct Term {
    pub is_subtracted: bool,
    pub expr: Expr,
}

pub struct Factor {
    pub divides: bool,
    pub expr: Expr,
}

impl Expr {
    pub fn as_name(&self) -> Option<&str> {
        match &self.form {
            Form::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The expressions directly inside this one, in the order written.
    pub fn children(&self) -> Vec<&Self> {
        match &self.form {
            Form::Number(_) | Form::Name(_) | Form::Quoted(_) => Vec::new(),
            Form::Sum(terms) => terms.iter().map(|term| &term.expr).collect(),
            Form::Product(factors) => factors.iter().map(|factor| &factor.expr).collect(),
            Form::Power { base, exponent } => vec![base, exponent],
            Form::Equation { left, right } => vec![left, right],
            Form::List(items) | Form::Tuple { items, .. } => items.iter().collect(),
            Form::Call { arguments, .. } => arguments.iter().collect(),
            Form::Coercion { value, .. } => vec![value],
            Form::Method { owner, arguments, .. } => [&**owner].into_iter().chain(arguments).collect(),
        }
    }

    /// Whether the name occurs as a value, rather than as a function.
    pub fn mentions(&self, name: &str) -> bool {
        self.as_name() == Some(name) || self.children().iter().any(|child| child.mentions(name))
    }
}

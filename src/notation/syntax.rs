//! Expression trees. Sums and products are flat, so only brackets and powers add depth.

use rug::Integer;

/// The name of the method in `J(K)(u, v)`, where the result of a call is called.
pub const CALL: &str = "a call of a result";

#[derive(Clone)]
pub struct Expr {
    /// Where it starts in the text.
    pub offset: usize,
    pub form: Form,
}

#[derive(Clone)]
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
    /// `left = right`, as a whole expression or as an item between brackets.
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
    /// Magma's `parent!value`. Also `elt<parent | …>`, and each item of `[parent | …]`.
    Coercion {
        parent: Box<Expr>,
        value: Box<Expr>,
    },
    /// `owner.name(a, …)`, or `owner.name`.
    Method {
        owner: Box<Expr>,
        name: String,
        arguments: Vec<Expr>,
    },
}

#[derive(Clone)]
pub struct Term {
    pub is_subtracted: bool,
    pub expr: Expr,
}

#[derive(Clone)]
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

    /// The name of a function, of a method or of the parent of a coercion.
    pub fn function_name(&self) -> Option<&str> {
        match &self.form {
            Form::Call { name, .. } | Form::Method { name, .. } => Some(name),
            Form::Coercion { parent, .. } => parent.as_name().or(parent.function_name()),
            _ => None,
        }
    }

    /// The items of a list, or of a tuple that has only commas between them.
    pub fn as_items(&self) -> Option<&[Self]> {
        match &self.form {
            Form::List(items) => Some(items),
            Form::Tuple { items, separators } if !separators.contains(':') => Some(items),
            _ => None,
        }
    }

    /// The two parts of `name = value`.
    pub fn as_named(&self) -> Option<(&str, &Self)> {
        match &self.form {
            Form::Equation { left, right } => Some((left.as_name()?, right)),
            _ => None,
        }
    }

    /// The left side of an equation minus the right. Any other expression stays as it is.
    pub fn difference_of_sides(&self) -> Self {
        let Form::Equation { left, right } = self.form.clone() else {
            return self.clone();
        };
        let terms = vec![Term { is_subtracted: false, expr: *left }, Term { is_subtracted: true, expr: *right }];
        Self { offset: self.offset, form: Form::Sum(terms) }
    }

    /// Several expressions as a tuple, or one as itself.
    pub fn tuple(offset: usize, mut items: Vec<Self>) -> Self {
        if items.len() == 1 {
            return items.remove(0);
        }
        let separators = ",".repeat(items.len().saturating_sub(1));
        Self { offset, form: Form::Tuple { items, separators } }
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
            Form::Coercion { parent, value } => vec![parent, value],
            Form::Method { owner, arguments, .. } => [&**owner].into_iter().chain(arguments).collect(),
        }
    }

    /// The same expressions, to be changed.
    pub fn children_mut(&mut self) -> Vec<&mut Self> {
        match &mut self.form {
            Form::Number(_) | Form::Name(_) | Form::Quoted(_) => Vec::new(),
            Form::Sum(terms) => terms.iter_mut().map(|term| &mut term.expr).collect(),
            Form::Product(factors) => factors.iter_mut().map(|factor| &mut factor.expr).collect(),
            Form::Power { base, exponent } => vec![base, exponent],
            Form::Equation { left, right } => vec![left, right],
            Form::List(items) | Form::Tuple { items, .. } => items.iter_mut().collect(),
            Form::Call { arguments, .. } => arguments.iter_mut().collect(),
            Form::Coercion { parent, value } => vec![parent, value],
            Form::Method { owner, arguments, .. } => [&mut **owner].into_iter().chain(arguments).collect(),
        }
    }

    /// The number of levels of the tree.
    pub fn depth(&self) -> usize {
        1 + self.children().into_iter().map(Self::depth).max().unwrap_or(0)
    }

    /// The number of nodes of the tree, plus the words of memory in its numbers and names.
    pub fn size(&self) -> usize {
        let words = match &self.form {
            Form::Number(n) => n.significant_digits::<u64>(),
            Form::Name(name) | Form::Quoted(name) | Form::Call { name, .. } | Form::Method { name, .. } => {
                name.len() / size_of::<u64>()
            }
            _ => 0,
        };
        1 + words + self.children().into_iter().map(Self::size).sum::<usize>()
    }

    /// Whether the name occurs as a value, rather than as a function.
    pub fn mentions(&self, name: &str) -> bool {
        self.as_name() == Some(name) || self.children().iter().any(|child| child.mentions(name))
    }
}

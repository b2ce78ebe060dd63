//! What the names in a text stand for: by declaration, or else by convention.

use std::{cell::Cell, collections::HashMap, rc::Rc};

use super::syntax::{Expr, Form};
use crate::Field;

/// The generator of the given field, unless a declaration takes the name for something else.
pub const GENERATOR: &str = "a";
/// LMFDB's D∞, a divisor of degree 2.
pub const POLES_OF_X: &str = "D_inf";

/// Names of Q, and of Z, over which an equation means the same.
const RATIONAL_NAMES: [&str; 4] = ["Q", "QQ", "ZZ", "ℚ"];
const RATIONAL_CALLS: [&str; 5] = ["Rationals", "RationalField", "Integers", "IntegerRing", "rational_field"];
/// LMFDB and LaTeX write `xy` for x·y.
const JOINED_LETTERS: &str = "axyz";
const JOINED_CAPITALS: [&str; 4] = ["XY", "XZ", "YZ", "XYZ"];
/// The letters that are applied to what follows them in brackets, where any other is a factor.
const APPLIED_LETTERS: [&str; 6] = ["C", "E", "H", "J", "K", "R"];

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    /// A variable of a polynomial ring.
    Variable,
    /// The generator of the given field.
    Generator,
    /// Q or Z.
    Rationals,
    /// The given field.
    Field,
    /// A ring of polynomials over one of those.
    Ring,
    Curve,
    /// The Jacobian of the curve.
    Jacobian,
    /// Anything else that code has assigned to the name.
    Value,
}

/// The field that the caller gave, and the names that the text has declared so far.
#[derive(Clone)]
pub struct Scope {
    pub field: Field,
    declared: HashMap<String, Meaning>,
    /// The work that the whole text has cost so far.
    pub spent: Rc<Cell<u64>>,
}

impl Scope {
    pub fn new(field: &Field) -> Self {
        let mut scope = Self { field: field.clone(), declared: HashMap::new(), spent: Rc::default() };
        if !field.is_plain() {
            scope.declare(GENERATOR, Meaning::Generator);
        }
        scope
    }

    /// The scope of a field's polynomial within the text. Only the rings keep their names.
    pub fn over_rationals(&self) -> Self {
        let mut scope = Self { spent: self.spent.clone(), ..Self::new(&Field::rationals()) };
        for ring in self.names_of(Meaning::Ring) {
            scope.declare(ring, Meaning::Ring);
        }
        scope
    }

    /// Gives a name a meaning, in place of any that it had.
    pub fn declare(&mut self, name: &str, meaning: Meaning) {
        self.declared.insert(name.into(), meaning);
    }

    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        self.declared.get(name).copied()
    }

    /// The declared names with this meaning.
    pub fn names_of(&self, meaning: Meaning) -> impl Iterator<Item = &str> {
        self.declared.iter().filter(move |(_, other)| **other == meaning).map(|(name, _)| name.as_str())
    }

    /// What a name stands for where a field, a ring, a curve or a Jacobian belongs.
    pub fn structure(&self, name: &str) -> Option<Meaning> {
        self.meaning(name).or_else(|| usual_structure(name))
    }

    /// The same for an expression, which may also be `Rationals()`, `PolynomialRing(K)` or `PolynomialRing(K, 'x')`.
    pub fn structure_of(&self, expr: &Expr) -> Option<Meaning> {
        match &expr.form {
            Form::Name(name) => self.structure(name),
            Form::Call { name, arguments } => match &arguments[..] {
                [] if RATIONAL_CALLS.contains(&name.as_str()) => Some(Meaning::Rationals),
                [base] | [base, Expr { form: Form::Quoted(_), .. }]
                    if name == "PolynomialRing" && self.is_field(base) =>
                {
                    Some(Meaning::Ring)
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether an expression names Q, or the given field if there is one.
    pub fn is_field(&self, expr: &Expr) -> bool {
        match self.structure_of(expr) {
            Some(Meaning::Rationals) => true,
            Some(Meaning::Field) => !self.field.is_plain(),
            _ => false,
        }
    }

    pub fn is_ring(&self, name: &str) -> bool {
        self.structure(name) == Some(Meaning::Ring)
    }

    /// Whether a name is that of something with points: the curve or its Jacobian.
    pub fn has_points(&self, name: &str) -> bool {
        matches!(self.structure(name), Some(Meaning::Curve | Meaning::Jacobian))
    }

    /// Whether a letter before a bracket is applied to it, as in `E(0, 1)`, and is no factor, as in `x(x + 1)`.
    pub fn is_applied(&self, letter: &str) -> bool {
        match self.meaning(letter) {
            Some(meaning) => !matches!(meaning, Meaning::Variable | Meaning::Generator),
            None => APPLIED_LETTERS.contains(&without_index(letter)),
        }
    }

    /// Whether a word such as `xy` is a product. One with a repeated letter, such as `xx`, is a name.
    pub fn is_product_of_letters(&self, word: &str) -> bool {
        if self.meaning(word).is_some() {
            return false;
        }
        let is_generator = |c: char| c.is_lowercase() && self.meaning(&c.to_string()) == Some(Meaning::Generator);
        let is_factor = |c: char| (JOINED_LETTERS.contains(c) || is_generator(c)) && word.matches(c).count() == 1;
        JOINED_CAPITALS.contains(&word) || word.chars().all(is_factor)
    }
}

/// What an undeclared name stands for by convention.
fn usual_structure(name: &str) -> Option<Meaning> {
    const RINGS: [&str; 14] = ["R", "P", "S", "PR", "PQ", "Rx", "Px", "Qx", "QQx", "Zx", "ZZx", "Kx", "QX", "ZX"];
    const CURVES: [&str; 11] = ["E", "C", "H", "EK", "Ek", "EQ", "E_K", "CK", "Ck", "HK", "curve"];
    // X can be either. What a Jacobian takes includes the points of its curve.
    const JACOBIANS: [&str; 10] = ["J", "JK", "Jk", "JQ", "J_K", "JC", "Jac", "jac", "JacC", "X"];
    let stem = without_index(name);
    if RATIONAL_NAMES.contains(&name) {
        Some(Meaning::Rationals)
    } else if is_usual_field_name(name) {
        Some(Meaning::Field)
    } else if RINGS.contains(&stem) {
        Some(Meaning::Ring)
    } else if CURVES.contains(&stem) {
        Some(Meaning::Curve)
    } else if JACOBIANS.contains(&stem) {
        Some(Meaning::Jacobian)
    } else {
        None
    }
}

/// Whether an undeclared name is a usual one for a number field. `F7`, `RR` and `p` are not.
pub fn is_usual_field_name(name: &str) -> bool {
    const USUAL: [&str; 9] = ["K", "L", "M", "N", "k", "nf", "bnf", "NF", "field"];
    name == "F" || USUAL.contains(&without_index(name))
}

/// `K` for `K1` or `K_1`.
pub fn without_index(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_')
}

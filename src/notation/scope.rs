//! What the names in a text stand for: by declaration, or else by convention.

use std::collections::HashMap;

use crate::Field;

/// The generator of the given field, unless a declaration takes the name for something else.
pub const GENERATOR: &str = "a";

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    /// A variable of a polynomial ring.
    Variable,
    /// The generator of the given field.
    Generator,
    /// Q, or the given field.
    Field,
    /// A ring of polynomials over one of those.
    Ring,
    /// The curve, or its Jacobian.
    Curve,
}

/// The field that the caller gave, and the names that the text has declared so far.
pub struct Scope {
    pub field: Field,
    declared: HashMap<String, Meaning>,
}

impl Scope {
    pub fn new(field: &Field) -> Self {
        let mut scope = Self { field: field.clone(), declared: HashMap::new() };
        if !field.is_plain() {
            scope.declare(GENERATOR, Meaning::Generator);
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

    /// Whether a name is a polynomial ring: one that is declared so, or a usual name such as `R` or `Qx`.
    pub fn is_ring(&self, name: &str) -> bool {
        const USUAL: [&str; 14] = ["R", "P", "S", "PR", "PQ", "Rx", "Px", "Qx", "QQx", "Zx", "ZZx", "Kx", "QX", "ZX"];
        match self.meaning(name) {
            Some(meaning) => meaning == Meaning::Ring,
            None => USUAL.contains(&without_index(name)),
        }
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

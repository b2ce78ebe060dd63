//! The generator under its own name, such as `w` in the field of `w^2 - 5`.
//!
//! A field's polynomial can be written in any variable, and so can a curve. So in a text such a name can be the
//! generator, or a variable that happens to have the same name. The text is read both ways, and is refused if they
//! give two results. The name `x` is always the variable.

use super::{
    scope::{GENERATOR, Meaning, Scope},
    source::brief,
};
use crate::{Error, Field, Result};

const ALWAYS_VARIABLES: [&str; 3] = ["x", "X", "$.1"];
const ORDINATES: [&str; 2] = ["y", "Y"];
/// The names, besides x, that Mumford's pairs are written in.
const USUAL_VARIABLES: [&str; 2] = ["t", "T"];

/// A polynomial whose root has a name of its own in LMFDB.
struct FamousRoot {
    polynomial: &'static str,
    names: &'static [&'static str],
}

const FAMOUS_ROOTS: [FamousRoot; 2] = [
    FamousRoot { polynomial: "a^2 + 1", names: &["i", "I"] },
    FamousRoot { polynomial: "a^2 - a - 1", names: &["phi", "varphi", "φ", "ϕ"] },
];

/// What a text describes.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Curve,
    Points,
}

/// The names of the generator, apart from `a`.
fn own_names(field: &Field) -> Vec<&str> {
    if field.is_plain() {
        return Vec::new();
    }
    let mut names: Vec<&str> = field.generator_names().iter().map(String::as_str).collect();
    if field.degree() == 2 {
        let polynomial = field.to_string();
        for root in FAMOUS_ROOTS.iter().filter(|root| root.polynomial == polynomial) {
            names.extend(root.names);
        }
    }
    names.retain(|name| *name != GENERATOR && !ALWAYS_VARIABLES.contains(name));
    names.sort_unstable();
    names.dedup();
    names
}

/// The scope in which all its names stand for the generator.
pub fn with_own_names(field: &Field) -> Scope {
    let mut scope = Scope::new(field);
    for name in own_names(field) {
        scope.declare(name, Meaning::Generator);
    }
    scope
}

/// The one result that `read` gives for the text. Results are the same if `show` gives the same text.
pub fn only_reading<T>(
    field: &Field,
    text: &str,
    subject: Subject,
    read: impl Fn(Scope) -> Result<T>,
    show: impl Fn(&T) -> String,
) -> Result<T> {
    let names: Vec<&str> = own_names(field).into_iter().filter(|name| text.contains(name)).collect();
    let as_generator = read(with_own_names(field));
    if names.is_empty() {
        return as_generator;
    }

    // An undeclared name is taken for a variable only where it cannot be a number.
    let mut as_variable = read(Scope::new(field));
    let as_generator = match as_generator {
        Ok(as_generator) => as_generator,
        Err(_) if as_variable.is_ok() || names.iter().any(|name| ORDINATES.contains(name)) => return as_variable,
        Err(error) => return Err(error),
    };

    // Where it could be either, as in `[t^3, 1]`, it is tried as a declared variable.
    for name in &names {
        if as_variable.is_err() && (subject == Subject::Curve || USUAL_VARIABLES.contains(name)) {
            let mut scope = Scope::new(field);
            scope.declare(name, Meaning::Variable);
            as_variable = read(scope);
        }
    }
    match as_variable {
        Ok(as_variable) if show(&as_variable) != show(&as_generator) => Err(Error::input(format!(
            "ambiguous: {} can be the field's generator, which gives {}, or a variable, which gives {}; \
             write a for the generator, and x for the variable",
            brief(names[0]),
            brief(&show(&as_generator)),
            brief(&show(&as_variable))
        ))),
        _ => Ok(as_generator),
    }
}

//! The field that a text puts its curve over, which must be the one that the caller gave.
//!
//! Q is accepted whatever was given: a curve over Q may be taken over any number field.

use super::{
    field::{Dialect, StatedField, constructed_field},
    scope::{Meaning, Scope},
    source::{Source, brief},
    syntax::{Expr, Form},
};
use crate::{Error, Field, Remedy, Result};

/// Checks an expression that stands where a base field belongs.
pub fn check_base(source: Source, scope: &mut Scope, expr: &Expr) -> Result<()> {
    match scope.structure_of(expr) {
        Some(Meaning::Rationals) => return Ok(()),
        Some(Meaning::Field) => return require_given_field(source, scope, expr.offset),
        _ => {}
    }
    if let Some(stated) = constructed_field(source, scope, expr, Dialect::Unknown)? {
        return adopt(source, scope, expr.offset, &stated);
    }
    let description = match &expr.form {
        Form::Name(name) => name.clone(),
        Form::Call { name, .. } => format!("{name}(...)"),
        Form::Number(p) => format!("the integers modulo {p}"),
        _ => "this ring".into(),
    };
    Err(not_a_number_field(source, expr.offset, &description))
}

/// Checks a field that the text states, and takes up its name for the generator.
pub fn adopt(source: Source, scope: &mut Scope, offset: usize, stated: &StatedField) -> Result<()> {
    check_stated(source, scope, offset, &stated.field)?;
    if !stated.field.is_plain() {
        for name in &stated.generator_names {
            scope.declare(name, Meaning::Generator);
            // The points of the curve may use the name too.
            scope.field = scope.field.with_generator_name(name);
        }
    }
    Ok(())
}

fn check_stated(source: Source, scope: &Scope, offset: usize, stated: &Field) -> Result<()> {
    if stated.is_plain() || *stated == scope.field {
        return Ok(());
    }
    let polynomial = stated.to_string();
    let message = format!("the text names the field of {}, which is not the given field", brief(&polynomial));
    Err(source.error(offset, &message).with_remedy(Remedy::Field(Some(polynomial))))
}

/// For a number field that the text names but does not define.
pub fn require_given_field(source: Source, scope: &Scope, offset: usize) -> Result<()> {
    if scope.field.is_plain() {
        let error = source.error(offset, "the curve is over a field whose polynomial is not given");
        return Err(error.with_remedy(Remedy::Field(None)));
    }
    Ok(())
}

pub fn not_a_number_field(source: Source, offset: usize, description: &str) -> Error {
    let message =
        format!("the curve must be over Q or a number field, and \"{}\" is not understood as one", brief(description));
    source.error(offset, &message)
}

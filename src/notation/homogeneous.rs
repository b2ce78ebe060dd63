//! Equations in x, y and z, which are read by putting z = 1.
//!
//! That is right only if z is a coordinate, and not a number of unknown meaning. So every term must have the same
//! degree: 2g + 2 where y has weight g + 1, as in LMFDB's genus 2; or any where y has weight 1, as in y²z = x³ + z³.

use super::{
    evaluate::Evaluator,
    source::brief,
    syntax::{Expr, Form},
};
use crate::Result;

/// Refuses a polynomial that is homogeneous in neither way.
pub fn check_homogeneous(evaluator: &Evaluator, polynomial: &Expr, genus: usize) -> Result<()> {
    let weight = genus as u64 + 1;
    let is_weighted = degree(evaluator, polynomial, weight) == Some(2 * weight);
    if is_weighted || degree(evaluator, polynomial, 1).is_some() {
        return Ok(());
    }
    let z = evaluator.variables.z.expect("the equation is in x, y and z");
    let message = format!(
        "unknown name {}: it is no coordinate, as the equation is not homogeneous with y of weight 1 or {weight}; \
         write a for a field's generator",
        brief(z.name)
    );
    Err(evaluator.source.error(z.offset, &message))
}

/// The degree that all terms have as they are written, if there is one.
pub fn degree(evaluator: &Evaluator, expr: &Expr, weight_of_y: u64) -> Option<u64> {
    let variables = &evaluator.variables;
    match &expr.form {
        Form::Name(name) if variables.is_y(name) => Some(weight_of_y),
        Form::Name(name) if variables.is_x(name) || variables.is_z(name) => Some(1),
        Form::Sum(terms) => {
            let mut degrees = Vec::new();
            for term in terms.iter().filter(|term| !matches!(&term.expr.form, Form::Number(n) if *n == 0)) {
                degrees.push(degree(evaluator, &term.expr, weight_of_y)?);
            }
            let first = *degrees.first()?;
            if degrees.iter().all(|other| *other == first) { Some(first) } else { None }
        }
        Form::Product(factors) => {
            let mut total: u64 = 0;
            for factor in factors {
                let degree = degree(evaluator, &factor.expr, weight_of_y)?;
                if factor.divides && degree > 0 {
                    return None;
                }
                total = total.checked_add(degree)?;
            }
            Some(total)
        }
        Form::Power { base, exponent } if is_constant(evaluator, exponent) => {
            match degree(evaluator, base, weight_of_y)? {
                0 => Some(0),
                degree => degree.checked_mul(evaluator.integer(exponent).ok()?.to_u64()?),
            }
        }
        _ if is_constant(evaluator, expr) && evaluator.is_number(expr) => Some(0),
        _ => None,
    }
}

fn is_constant(evaluator: &Evaluator, expr: &Expr) -> bool {
    let variables = &evaluator.variables;
    [variables.x, variables.y, variables.z].iter().flatten().all(|variable| !expr.mentions(variable.name))
}

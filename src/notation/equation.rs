//! The polynomials f and h of y² + h y = f: from an equation, a list, or a constructor's arguments.

use std::slice;

use super::{
    base::check_base,
    evaluate::{Evaluator, InY},
    scope::Scope,
    source::Source,
    syntax::{Expr, Form},
    variables::Variables,
};
use crate::{
    Curve, Result,
    field::{Element, Poly},
};

/// A function that makes a curve, by the arguments that it takes.
#[derive(Clone, Copy)]
pub enum Constructor {
    /// `(f)`, `(f, h)` or `([f, h])`.
    Hyperelliptic,
    /// `(invariants)`, `(K, invariants)`, `(f)` or `(f, h)`.
    Elliptic,
    /// `(invariants)`, `(invariants, K)` or `(f)`.
    Pari,
}

pub const CONSTRUCTORS: [(&str, Constructor); 3] = [
    ("HyperellipticCurve", Constructor::Hyperelliptic),
    ("EllipticCurve", Constructor::Elliptic),
    ("ellinit", Constructor::Pari),
];

/// y² + h y = f.
struct Equation {
    f: Poly,
    h: Poly,
}

impl Equation {
    fn into_curve(self, scope: &Scope) -> Result<Curve> {
        Curve::over(&scope.field, self.f, self.h)
    }
}

/// The curve of an equation, of f alone, of `[f, h]` or of a-invariants.
pub fn bare_curve(source: Source, scope: &Scope, expr: &Expr) -> Result<Curve> {
    let evaluator = evaluator_for(source, scope, slice::from_ref(expr))?;
    let equation = match list_items(expr) {
        Some(items) => list(&evaluator, expr, items)?,
        None => formula(&evaluator, expr)?,
    };
    equation.into_curve(scope)
}

/// The curve that a constructor makes. Every argument has its role, or the call is refused.
pub fn constructed_curve(
    source: Source,
    scope: &mut Scope,
    call: &Expr,
    constructor: Constructor,
    arguments: &[Expr],
) -> Result<Curve> {
    let is_list = |expr: &Expr| matches!(expr.form, Form::List(_));
    let (base, data) = match (constructor, arguments) {
        (Constructor::Elliptic, [base, invariants]) if is_list(invariants) => (Some(base), &arguments[1..]),
        (Constructor::Pari, [_, base]) => (Some(base), &arguments[..1]),
        (_, [base, _]) if base.as_name() == Some("QQ") => (Some(base), &arguments[1..]),
        (_, [_] | [_, _]) => (None, arguments),
        _ => return Err(source.error(call.offset, "the arguments are not understood: expected one or two")),
    };
    if let Some(base) = base {
        check_base(source, scope, base)?;
    }

    let evaluator = evaluator_for(source, scope, data)?;
    let is_elliptic = !matches!(constructor, Constructor::Hyperelliptic);
    let equation = match (data, list_items(&data[0])) {
        ([f, h], _) => polynomial_pair(&evaluator, f, h)?,
        (_, None) => formula(&evaluator, &data[0])?,
        (_, Some(items)) if is_elliptic => a_invariants(&evaluator, &data[0], items)?,
        (_, Some([f, h])) => polynomial_pair(&evaluator, f, h)?,
        (_, Some([f])) => Equation { f: evaluator.poly(f)?, h: Poly::default() },
        (_, Some(_)) => return Err(evaluator.error(&data[0], "expected the arguments f or f, h")),
    };

    let curve = equation.into_curve(scope)?;
    // Given a quartic, these functions return its Jacobian, in other coordinates.
    if is_elliptic && curve.cover().branch.degree() != 3 {
        return Err(source.error(call.offset, "an elliptic curve needs a-invariants or a cubic"));
    }
    Ok(curve)
}

fn evaluator_for<'a>(source: Source<'a>, scope: &'a Scope, exprs: &'a [Expr]) -> Result<Evaluator<'a>> {
    Ok(Evaluator::new(source, scope, Variables::of(source, scope, exprs, &[])?))
}

/// The items of a list or a tuple that has only commas between them.
fn list_items(expr: &Expr) -> Option<&[Expr]> {
    match &expr.form {
        Form::List(items) => Some(items),
        Form::Tuple { items, separators } if !separators.contains(':') => Some(items),
        _ => None,
    }
}

/// A list with nothing round it to say what it holds.
fn list(evaluator: &Evaluator, expr: &Expr, items: &[Expr]) -> Result<Equation> {
    match items {
        [f] => Ok(Equation { f: evaluator.poly(f)?, h: Poly::default() }),
        [f, h] if !(evaluator.is_number(f) && evaluator.is_number(h)) => {
            evaluator.variables.check_pair(evaluator.source, evaluator.scope, [f, h])?;
            polynomial_pair(evaluator, f, h)
        }
        _ => a_invariants(evaluator, expr, items),
    }
}

fn polynomial_pair(evaluator: &Evaluator, f: &Expr, h: &Expr) -> Result<Equation> {
    evaluator.variables.check_beside_list(evaluator.source, evaluator.scope, [f, h])?;
    Ok(Equation { f: evaluator.poly(f)?, h: evaluator.poly(h)? })
}

/// y² + a₁xy + a₃y = x³ + a₂x² + a₄x + a₆, from all five numbers or from a₄ and a₆.
fn a_invariants(evaluator: &Evaluator, expr: &Expr, items: &[Expr]) -> Result<Equation> {
    let numbers: Vec<Element> = items.iter().map(|item| evaluator.number(item)).collect::<Result<_>>()?;
    let zero = Element::from(0);
    let [a1, a2, a3, a4, a6] = match &numbers[..] {
        [a1, a2, a3, a4, a6] => [a1, a2, a3, a4, a6].map(Element::clone),
        [a4, a6] => [&zero, &zero, &zero, a4, a6].map(Element::clone),
        // Four or more could be the coefficients of f.
        [_, _, _, _, ..] => {
            let message =
                "ambiguous: the coefficients of f can be ascending or descending; for ascending, write [[...], []]";
            return Err(evaluator.error(expr, message));
        }
        _ => return Err(evaluator.error(expr, "expected [f, h] or five a-invariants")),
    };
    Ok(Equation { f: Poly::new(vec![a6, a4, a2, 1.into()]), h: Poly::new(vec![a3, a1]) })
}

/// f alone, or an equation or a polynomial in x and y.
fn formula(evaluator: &Evaluator, expr: &Expr) -> Result<Equation> {
    if evaluator.variables.y.is_none() {
        if matches!(expr.form, Form::Equation { .. }) {
            return Err(evaluator.error(expr, "an equation needs the variable y"));
        }
        return Ok(Equation { f: evaluator.poly(expr)?, h: Poly::default() });
    }
    let InY { constant, linear, square } = evaluator.in_y(expr)?;
    if square.is_zero() || square.degree() > 0 {
        return Err(evaluator.error(expr, "expected an equation y^2 + h(x)*y = f(x)"));
    }
    // square·y² + linear·y + constant = 0
    let scale = square.leading().inverse();
    Ok(Equation { f: constant.scale(&-&scale), h: linear.scale(&scale) })
}

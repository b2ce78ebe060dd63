//! The polynomials f and h of y² + h y = f: from an equation, a list, or a constructor's arguments.

use std::slice;

use super::{
    base::check_base,
    constructors::Constructor,
    evaluate::{Evaluator, InY},
    homogeneous::check_homogeneous,
    scope::Scope,
    source::Source,
    syntax::{Expr, Form},
    variables::Variables,
};
use crate::{
    Curve, Result,
    field::{Element, Poly},
};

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
    let Some(items) = expr.as_items() else {
        return formula_curve(source, scope, expr);
    };
    let evaluator = evaluator_for(source, scope, slice::from_ref(expr))?;
    list(&evaluator, expr, items)?.into_curve(scope)
}

/// The curve that a constructor makes. Every argument has its role, or the call is refused.
pub fn constructed_curve(
    source: Source,
    scope: &mut Scope,
    offset: usize,
    constructor: Constructor,
    arguments: &[Expr],
) -> Result<Curve> {
    let arguments = positional(arguments);
    let is_list = |expr: &Expr| matches!(expr.form, Form::List(_));
    let mut stated_genus = None;
    let data = match (constructor, &arguments[..]) {
        (Constructor::OfGenus, [genus, data @ ..]) => {
            stated_genus = Some(Evaluator::new(source, scope, Variables::default()).integer(genus)?);
            data
        }
        (Constructor::Pari, [_, base]) => {
            check_base(source, scope, base)?;
            &arguments[..1]
        }
        (_, [base, data])
            if base.as_name() == Some("QQ") || (constructor == Constructor::Elliptic && is_list(data)) =>
        {
            check_base(source, scope, base)?;
            &arguments[1..]
        }
        (_, data) => data,
    };

    let is_elliptic = matches!(constructor, Constructor::Elliptic | Constructor::Pari);
    let curve = match data {
        [formula] if formula.as_items().is_none() => formula_curve(source, scope, formula)?,
        [_] | [_, _] => {
            let evaluator = evaluator_for(source, scope, data)?;
            let equation = match (data, data[0].as_items()) {
                ([f, h], _) => polynomial_pair(&evaluator, f, h)?,
                (_, Some(items)) if is_elliptic => a_invariants(&evaluator, &data[0], items)?,
                (_, Some([f, h])) => polynomial_pair(&evaluator, f, h)?,
                (_, Some([f])) => Equation { f: evaluator.poly(f)?, h: Poly::default() },
                _ => return Err(evaluator.error(&data[0], "expected the arguments f or f, h")),
            };
            equation.into_curve(scope)?
        }
        _ => return Err(source.error(offset, "the arguments are not understood: expected one or two")),
    };

    // Given a quartic, these functions return its Jacobian, in other coordinates.
    if is_elliptic && curve.cover().branch.degree() != 3 {
        return Err(source.error(offset, "an elliptic curve needs a-invariants or a cubic"));
    }
    if stated_genus.is_some_and(|genus| genus != curve.genus()) {
        return Err(source.error(offset, &format!("the equation has genus {}, not the one stated", curve.genus())));
    }
    Ok(curve)
}

/// The arguments without Sage's keywords `f=` and `h=` where they are in their places.
fn positional(arguments: &[Expr]) -> Vec<Expr> {
    let mut values = Vec::new();
    for (position, argument) in arguments.iter().enumerate() {
        match (position, argument.as_named()) {
            (0, Some(("f", value))) | (1, Some(("h", value))) => values.push(value.clone()),
            _ => values.push(argument.clone()),
        }
    }
    values
}

fn evaluator_for<'a>(source: Source<'a>, scope: &'a Scope, exprs: &'a [Expr]) -> Result<Evaluator<'a>> {
    Ok(Evaluator::new(source, scope, Variables::of(source, scope, exprs, &[])?))
}

/// The curve of f alone, or of an equation or a polynomial in x, y and perhaps z.
fn formula_curve(source: Source, scope: &Scope, expr: &Expr) -> Result<Curve> {
    let Some(variables) = Variables::homogeneous(scope, expr) else {
        return formula(&evaluator_for(source, scope, slice::from_ref(expr))?, expr)?.into_curve(scope);
    };
    let evaluator = Evaluator::new(source, scope, variables);
    let curve = formula(&evaluator, expr)?.into_curve(scope)?;
    check_homogeneous(&evaluator, &expr.difference_of_sides(), curve.genus())?;
    Ok(curve)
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
    let numbers: Vec<Element> = items.iter().map(|item| a_invariant(evaluator, item)).collect::<Result<_>>()?;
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

/// LMFDB gives a number of a field by its coefficients: as a list, or for PARI as `Polrev([…])`.
fn a_invariant(evaluator: &Evaluator, item: &Expr) -> Result<Element> {
    let is_coefficients = matches!(item.form, Form::List(_)) || matches!(item.function_name(), Some("Polrev" | "Pol"));
    if is_coefficients && !evaluator.scope.field.is_plain() {
        return evaluator.in_powers_of_generator(item);
    }
    evaluator.number(item)
}

/// f alone, or an equation or a polynomial in x and y.
fn formula(evaluator: &Evaluator, expr: &Expr) -> Result<Equation> {
    if evaluator.variables.y.is_none() {
        if matches!(expr.form, Form::Equation { .. }) {
            return Err(evaluator.error(expr, "an equation needs the variable y"));
        }
        return Ok(Equation { f: evaluator.poly(expr)?, h: Poly::default() });
    }
    let InY { constant, linear, square } = evaluator.in_y(&expr.difference_of_sides())?;
    if square.is_zero() || square.degree() > 0 {
        return Err(evaluator.error(expr, "expected an equation y^2 + h(x)*y = f(x)"));
    }
    // square·y² + linear·y + constant = 0
    let scale = square.leading().inverse();
    Ok(Equation { f: constant.scale(&-&scale), h: linear.scale(&scale) })
}

//! A divisor by its two equations, as on LMFDB's pages: `x^2 + xz + z^2 = 0, 2y = xz^2`.
//!
//! With a of degree d, the divisor a(x, z) = 0, y = b(x, z) is Magma's (a, b, d). Without z, it is Mumford's pair.

use rug::Integer;

use super::{
    coordinates::Reader,
    evaluate::{Evaluator, InY},
    homogeneous::degree,
    scope::{Meaning, Scope},
    source::Source,
    syntax::{Expr, Form},
    variables::{Occurrence, Variables},
    written::Written,
};
use crate::{Curve, Point, Result};

/// An equation in x and z, and one for y.
pub struct Locus<'a> {
    abscissas: &'a Expr,
    ordinates: &'a Expr,
}

impl<'a> Locus<'a> {
    pub fn of(expr: &'a Expr) -> Option<Self> {
        let [abscissas, ordinates] = expr.as_items()? else {
            return None;
        };
        match (&abscissas.form, &ordinates.form) {
            (Form::Equation { .. }, Form::Equation { left, .. }) if left.mentions("y") => {
                Some(Self { abscissas, ordinates })
            }
            _ => None,
        }
    }

    pub fn point(&self, source: Source, scope: &Scope, curve: &Curve) -> Result<Point> {
        let variable = |name: &'static str| match scope.meaning(name) {
            None | Some(Meaning::Variable) => Some(Occurrence { name, offset: self.abscissas.offset }),
            _ => None,
        };
        let variables = Variables { x: variable("x"), y: variable("y"), z: variable("z") };
        let reader = Reader { curve, evaluator: Evaluator::new(source, scope, variables) };
        let evaluator = &reader.evaluator;
        let first = self.abscissas.difference_of_sides();
        let second = self.ordinates.difference_of_sides();

        let a = evaluator.poly(&first)?;
        let InY { constant, linear, square } = evaluator.in_y(&second)?;
        if linear.is_zero() || linear.degree() > 0 || !square.is_zero() {
            return Err(evaluator.error(&second, "expected y = v(x), or a multiple of that"));
        }
        // linear·y + constant = 0
        let b = constant.scale(&-&linear.leading().inverse());

        let mut d = a.degree() as u64;
        if variables.z.is_some() && (first.mentions("z") || second.mentions("z")) {
            let weight = curve.genus() as u64 + 1;
            match degree(evaluator, &first, weight) {
                Some(of_form) if degree(evaluator, &second, weight) == Some(weight) => d = of_form,
                _ => return Err(evaluator.error(&first, "the equations in x, y and z are not homogeneous")),
            }
        }
        let point = reader.triple(&first, &a, &b, &Integer::from(d))?;
        // The poles of x balance an even degree.
        reader.class_of(Written { degree: (d % 2).into(), ..Written::class(point) })
    }
}

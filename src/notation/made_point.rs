//! Points that a curve or its Jacobian makes: `E(0, 1)`, `C![1, 2, 1]`, `J![u, v]`, `J(K)(P, Q)`, `E.lift_x(2)`.

use std::slice;

use rug::Integer;

use super::{
    base::check_base,
    coordinates::Reader,
    parent::Parent,
    scope::{Meaning, Scope},
    source::brief,
    sum::INFINITY,
    syntax::{CALL, Expr, Form},
    written::Written,
};
use crate::{Error, Point, Result, limits::MAX_DEGREE};

/// The functions and the methods that give the identity.
const IDENTITIES: [&str; 6] = ["Identity", "Id", "Zero", "zero", "identity", "infinity"];

/// A third entry is d in Magma's `J![a, b, d]`, but n in Sage's `J(u, v, n)`.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    Magma,
    Sage,
}

/// Whether an expression can only be meant as a point, and not as a number or a polynomial or their coefficients.
pub fn is_clearly_point(scope: &Scope, expr: &Expr) -> bool {
    let has_points = |owner: &Expr| Parent::of(scope, owner).is_some_and(|parent| scope.has_points(parent.name));
    match &expr.form {
        Form::Tuple { .. } | Form::Quoted(_) | Form::Equation { .. } => true,
        Form::Name(name) => INFINITY.contains(&name.as_str()),
        Form::Call { name, .. } => scope.has_points(name) || IDENTITIES.contains(&name.as_str()),
        Form::Coercion { parent: owner, .. } | Form::Method { owner, .. } => has_points(owner),
        Form::Sum(_) | Form::Product(_) | Form::List(_) => {
            expr.children().into_iter().any(|child| is_clearly_point(scope, child))
        }
        Form::Number(_) | Form::Power { .. } => false,
    }
}

impl Reader<'_> {
    /// The point of a call, a method or a coercion.
    pub fn made_point(&self, expr: &Expr) -> Result<Written> {
        let scope = self.evaluator.scope;
        match &expr.form {
            Form::Coercion { parent, value } => {
                self.member(expr, self.parent(expr, parent)?, slice::from_ref(value), Style::Magma)
            }
            Form::Call { name, arguments } => match (scope.structure(name), &arguments[..]) {
                (Some(parent @ (Meaning::Curve | Meaning::Jacobian)), _) => {
                    self.member(expr, parent, arguments, Style::Sage)
                }
                (None, [parent]) if IDENTITIES.contains(&name.as_str()) => {
                    self.identity(expr, self.parent(expr, parent)?)
                }
                _ => Err(self.unknown_function(expr)),
            },
            Form::Method { owner, name, arguments } => match (name.as_str(), &arguments[..]) {
                (CALL | "point", _) => self.member(expr, self.parent(expr, owner)?, arguments, Style::Sage),
                ("lift_x", [x]) => {
                    self.parent(expr, owner)?;
                    self.above(x)
                }
                (name, []) if IDENTITIES.contains(&name) => self.identity(expr, self.parent(expr, owner)?),
                _ => Err(self.unknown_function(expr)),
            },
            _ => Err(self.not_a_point(expr)),
        }
    }

    fn unknown_function(&self, expr: &Expr) -> Error {
        let name = brief(expr.function_name().unwrap_or("this"));
        self.evaluator.error(expr, &format!("{name} is not understood in a point"))
    }

    /// Whether the owner of a point is the curve or its Jacobian. Anything else is refused.
    fn parent(&self, point: &Expr, owner: &Expr) -> Result<Meaning> {
        let scope = self.evaluator.scope;
        match Parent::of(scope, owner) {
            Some(parent) if parent.arguments.is_none() && scope.has_points(parent.name) => {
                for base in &parent.bases {
                    // A point over Q is one over any number field, so K need not be given.
                    if scope.structure_of(base) != Some(Meaning::Field) {
                        check_base(self.evaluator.source, &mut scope.clone(), base)?;
                    }
                }
                Ok(parent.meaning(scope))
            }
            _ => {
                let name = brief(owner.as_name().or(owner.function_name()).unwrap_or("this"));
                let message =
                    format!("{name} is not understood in a point: write C or E for the curve, J for its Jacobian");
                Err(self.evaluator.error(point, &message))
            }
        }
    }

    fn identity(&self, expr: &Expr, parent: Meaning) -> Result<Written> {
        if parent == Meaning::Curve {
            self.unnamed_infinity(expr)?;
        }
        Ok(Written::class(Point::zero(self.curve)))
    }

    /// What the curve or its Jacobian makes of some arguments, which may have one more pair of brackets round them.
    fn member(&self, expr: &Expr, parent: Meaning, arguments: &[Expr], style: Style) -> Result<Written> {
        let mut entries = arguments;
        if let [only] = arguments {
            entries = only.as_items().unwrap_or(arguments);
        }
        let mut written = match (parent, entries) {
            (_, [Expr { form: Form::Number(n), .. }]) if *n == 0 => self.identity(expr, parent)?,
            (_, [point]) => self.divisor(point)?,
            (Meaning::Curve, [x, y]) => self.cartesian(expr, x, y)?,
            (Meaning::Curve, [x, y, z]) => self.homogeneous(expr, [x, y, z])?,
            (Meaning::Jacobian, _) => self.in_jacobian(expr, entries, style)?,
            _ => return Err(self.evaluator.error(expr, "expected two or three coordinates")),
        };
        // In odd degree these are elements of a group, whose sums need no multiple of infinity.
        if self.curve.cover().has_odd_degree() {
            written.mentions_infinity = false;
        }
        Ok(written)
    }

    fn in_jacobian(&self, expr: &Expr, entries: &[Expr], style: Style) -> Result<Written> {
        let evaluator = &self.evaluator;
        let is_list = |entry: &Expr| matches!(entry.form, Form::List(_));
        match entries {
            [p, q] if is_clearly_point(evaluator.scope, p) || is_clearly_point(evaluator.scope, q) => {
                self.difference(p, q)
            }
            [p, q] if is_list(p) && is_list(q) => match (self.difference(p, q), self.list(expr, p, q)) {
                (Ok(_), Ok(_)) => {
                    let message = "ambiguous: two lists can be the points P and Q of P - Q, or the coefficients of u \
                                   and v; write (x, y) - (x, y), or u and v in x";
                    Err(evaluator.error(expr, message))
                }
                (Err(_), Ok(class)) => Ok(class),
                (difference, _) => difference,
            },
            // Magma's `elt<J | [a, b], d>`.
            [Expr { form: Form::List(pair), .. }, d] if style == Style::Magma && pair.len() == 2 => {
                self.three_entries(expr, [&pair[0], &pair[1], d])
            }
            [x, y] if evaluator.is_number(x) && evaluator.is_number(y) => self.list(expr, x, y),
            [u, v] => {
                self.check_pair(u, v)?;
                Ok(Written::class(self.sage(expr, u, v, None)?))
            }
            [a, b, d] if style == Style::Magma || evaluator.is_number(a) => self.three_entries(expr, [a, b, d]),
            [u, v, n] => {
                self.check_pair(u, v)?;
                Ok(Written::class(self.sage(expr, u, v, Some(evaluator.integer(n)?))?))
            }
            _ => Err(evaluator.error(expr, "expected u and v, two points, or a, b and d")),
        }
    }

    /// `J![P, Q]`, which is P − Q. In Magma each can also be a sequence of points, which stands for their sum.
    fn difference(&self, p: &Expr, q: &Expr) -> Result<Written> {
        let minus_q = self.effective(q)?.times(&Integer::from(-1));
        self.effective(p)?.plus(minus_q)
    }

    fn effective(&self, expr: &Expr) -> Result<Written> {
        let points = match &expr.form {
            Form::List(points) if is_clearly_point(self.evaluator.scope, expr) => points,
            _ => slice::from_ref(expr),
        };
        if points.len() > MAX_DEGREE {
            return Err(Error::limit(format!("the sum has more than the limit of {MAX_DEGREE} points")));
        }
        let mut sum = Written::class(Point::zero(self.curve));
        for point in points {
            let written = self.divisor(point)?;
            if written.degree != 1 {
                return Err(self.evaluator.error(point, "expected a point of the curve, as in J![P, Q] for P - Q"));
            }
            sum = sum.plus(written)?;
        }
        Ok(sum)
    }
}

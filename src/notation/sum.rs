//! A point of the Jacobian, as a sum of multiples of points and of divisor classes.
//!
//! A class has degree 0, and a point of the curve has degree 1. The degrees must add up to 0, except
//! that in odd degree the multiple of infinity may be left out.

use rug::Integer;

use super::{
    coordinates::{Projective, Reader},
    evaluate::Evaluator,
    scope::POLES_OF_X,
    source::brief,
    syntax::{Expr, Factor, Form, Term},
    written::Written,
};
use crate::{Error, Point, Result, field::Poly, limits::MAX_DEGREE};

pub const INFINITY: [&str; 7] = ["inf", "infinity", "Infinity", "infty", "oo", "O", POLES_OF_X];

/// Whether an expression is meant as a divisor, rather than as an integer that multiplies one.
pub fn is_divisor(expr: &Expr) -> bool {
    match &expr.form {
        Form::Name(name) => INFINITY.contains(&name.as_str()),
        Form::Sum(_) | Form::Product(_) => expr.children().into_iter().any(is_divisor),
        Form::Number(_) | Form::Power { .. } => false,
        _ => true,
    }
}

impl Reader<'_> {
    /// The class of a divisor, which must have degree 0 unless infinity is implied.
    pub fn class_of(&self, written: Written) -> Result<Point> {
        let Written { point, degree, mentions_infinity, .. } = written;
        // Infinity alone is how the identity of an elliptic curve is printed.
        let is_infinity_alone = degree == 1 && point.terms().is_empty();
        let infinity_is_implied = self.curve.cover().has_odd_degree() && (!mentions_infinity || is_infinity_alone);
        if degree == 0 || infinity_is_implied {
            return Ok(point);
        }
        let degree = brief(&degree.to_string());
        if mentions_infinity {
            return Err(Error::input(format!("the divisor has degree {degree}, not 0")));
        }
        Err(Error::input(format!("the divisor has degree {degree}, and {}", self.two_infinities())))
    }

    pub fn divisor(&self, expr: &Expr) -> Result<Written> {
        let written = match &expr.form {
            Form::Number(n) if *n == 0 => Written::class(Point::zero(self.curve)),
            Form::Name(name) if name == POLES_OF_X => Written::poles_of_x(self.curve),
            Form::Name(_) if is_divisor(expr) => self.unnamed_infinity(expr)?,
            Form::Sum(terms) => self.sum(terms)?,
            Form::Product(factors) if is_divisor(expr) => self.multiple(factors)?,
            Form::Tuple { items, separators } => self.tuple(expr, items, separators)?,
            Form::List(items) => match &items[..] {
                // PARI's identity.
                [Expr { form: Form::Number(n), .. }] if *n == 0 => Written::class(Point::zero(self.curve)),
                [first, second] => self.list(expr, first, second)?,
                [x, y, z] => self.homogeneous(expr, [x, y, z])?,
                _ => return Err(self.not_a_point(expr)),
            },
            Form::Call { .. } | Form::Coercion { .. } | Form::Method { .. } => self.made_point(expr)?,
            _ => return Err(self.not_a_point(expr)),
        };
        for (multiplicity, _) in written.point.terms() {
            self.evaluator.check_size(expr, &Poly::constant(multiplicity))?;
        }
        Ok(written)
    }

    pub fn not_a_point(&self, expr: &Expr) -> Error {
        self.evaluator.error(expr, "expected a point such as (1, 3) or a divisor such as [u, v]")
    }

    pub fn unnamed_infinity(&self, expr: &Expr) -> Result<Written> {
        if !self.curve.cover().has_odd_degree() {
            return Err(self.evaluator.error(expr, &self.two_infinities()));
        }
        Ok(Written::point_at_infinity(Point::zero(self.curve)))
    }

    fn sum(&self, terms: &[Term]) -> Result<Written> {
        let mut sum = Written::class(Point::zero(self.curve));
        for Term { is_subtracted, expr } in terms {
            let sign = Integer::from(if *is_subtracted { -1 } else { 1 });
            sum = sum.plus(self.divisor(expr)?.times(&sign))?;
            if sum.point.terms().len() > MAX_DEGREE {
                return Err(Error::limit(format!("the sum has more than the limit of {MAX_DEGREE} points")));
            }
        }
        Ok(sum)
    }

    /// A product of one divisor and some integers.
    fn multiple(&self, factors: &[Factor]) -> Result<Written> {
        let mut multiplier = Integer::from(1);
        let mut divisor = None;
        for Factor { divides, expr } in factors {
            if *divides {
                return Err(self.evaluator.error(expr, "a divisor cannot be divided"));
            }
            if divisor.is_none() && is_divisor(expr) {
                divisor = Some(expr);
            } else {
                multiplier *= self.evaluator.integer(expr)?;
                self.evaluator.check_size(expr, &Poly::constant(&multiplier))?;
            }
        }
        let divisor = divisor.expect("the product is a divisor, so one of its factors is");
        Ok(self.divisor(divisor)?.times(&multiplier))
    }

    /// Refuses two entries that would be coordinates if a name in them were a number.
    pub fn check_pair(&self, first: &Expr, second: &Expr) -> Result<()> {
        let Evaluator { source, scope, variables, .. } = &self.evaluator;
        match variables.x {
            Some(x) if first.mentions(x.name) || second.mentions(x.name) => {
                variables.check_pair(*source, scope, [first, second])
            }
            _ => Ok(()),
        }
    }

    fn tuple(&self, expr: &Expr, items: &[Expr], separators: &str) -> Result<Written> {
        let evaluator = &self.evaluator;
        match (items, separators) {
            ([x, y], ",") if evaluator.is_number(x) => self.cartesian(expr, x, y),
            ([u, v], ",") => {
                self.check_pair(u, v)?;
                Ok(Written::class(self.sage(expr, u, v, None)?))
            }
            ([u, v, n], ",:") => Ok(Written::class(self.sage(expr, u, v, Some(evaluator.integer(n)?))?)),
            ([x, y, z], "::") => self.homogeneous(expr, [x, y, z]),
            ([a, b, d], ",,") => self.three_entries(expr, [a, b, d]),
            _ => Err(evaluator.error(expr, "expected (x, y), (X : Y : Z) or (a, b, d)")),
        }
    }

    /// The point (x, y).
    pub fn cartesian(&self, expr: &Expr, x: &Expr, y: &Expr) -> Result<Written> {
        let x = self.evaluator.number(x)?;
        let y = self.evaluator.number(y)?;
        Ok(Written::affine_point(self.affine(expr, &x, &y)?))
    }

    /// The point (X : Y : Z).
    pub fn homogeneous(&self, expr: &Expr, [x, y, z]: [&Expr; 3]) -> Result<Written> {
        let evaluator = &self.evaluator;
        let coordinates = Projective { x: evaluator.number(x)?, y: evaluator.number(y)?, z: evaluator.number(z)? };
        let point = self.projective(expr, &coordinates)?;
        Ok(if coordinates.z.is_zero() { Written::point_at_infinity(point) } else { Written::affine_point(point) })
    }

    /// Magma's `(a, b, d)`, or the point (X, Y, Z) if they are numbers and only that is on the curve.
    pub fn three_entries(&self, expr: &Expr, [a, b, d]: [&Expr; 3]) -> Result<Written> {
        let evaluator = &self.evaluator;
        let degree = evaluator.integer(d)?;
        // These could be a point (X, Y, Z), unless the name is one that Magma's output has.
        let looks_like_point = degree == 1 || a.as_name().is_some();
        let is_usual =
            evaluator.variables.is_x("$.1") || (evaluator.variables.is_x("t") && self.curve.field().is_plain());
        if looks_like_point && !is_usual {
            self.check_pair(a, b)?;
        }

        let as_triple = self.triple(expr, &evaluator.poly(a)?, &evaluator.poly(b)?, &degree);
        match (as_triple, self.homogeneous(expr, [a, b, d])) {
            (Ok(_), Ok(_)) if degree != 0 => {
                let message = "ambiguous: three numbers can be Magma's (a, b, d) or the point (X : Y : Z); use colons for a point";
                Err(evaluator.error(expr, message))
            }
            // Magma prints its identity only as (1, 0, 0).
            (Ok(_), Ok(_)) if !self.curve.cover().has_odd_degree() && !evaluator.poly(b)?.is_zero() => {
                let message =
                    "ambiguous: this can be Magma's (a, b, 0), which is 0, or the point (X : Y : 0); use colons";
                Err(evaluator.error(expr, message))
            }
            (Ok(class), _) => Ok(Written::class(class)),
            (Err(_), Ok(point)) => Ok(point),
            (Err(error), Err(_)) => Err(error),
        }
    }

    /// LMFDB's two lists, Mumford's `[u, v]`, or PARI's point `[x, y]`.
    pub fn list(&self, expr: &Expr, first: &Expr, second: &Expr) -> Result<Written> {
        self.check_pair(first, second)?;
        let u = self.evaluator.poly(first)?;
        let v = self.evaluator.poly(second)?;
        if let Form::List(coefficients) = &first.form {
            let degree = Integer::from(coefficients.len().saturating_sub(1));
            return Ok(Written::class(self.triple(expr, &u, &v, &degree)?));
        }
        if u.degree() > 0 || v.degree() > 0 {
            return Ok(Written::class(self.mumford(expr, &u, &v)?));
        }

        let point = self.affine(expr, &u.leading(), &v.leading());
        let is_mumford_zero = u == Poly::constant(1) && v.is_zero();
        if !is_mumford_zero {
            return Ok(Written::affine_point(point?));
        }
        if point.is_ok() {
            let message = "ambiguous: [1, 0] can be the point (1, 0) or Mumford's pair for 0; write (1, 0) or 0";
            return Err(self.evaluator.error(expr, message));
        }
        Ok(Written::class(Point::zero(self.curve)))
    }
}

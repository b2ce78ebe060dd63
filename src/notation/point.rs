//! A point of the Jacobian, as a sum of multiples of points and of divisor classes.
//!
//! A class has degree 0, and a point of the curve has degree 1. The degrees must add up to 0, except
//! that in odd degree the multiple of infinity may be left out.

use std::slice;

use rug::Integer;

use super::{
    coordinates::{Projective, Reader},
    evaluate::Evaluator,
    parser::parse,
    scope::Scope,
    source::{Source, brief},
    syntax::{Expr, Factor, Form, Term},
    variables::Variables,
};
use crate::{Curve, Error, Point, Result, field::Poly, limits::MAX_DEGREE};

const INFINITY: [&str; 6] = ["inf", "infinity", "Infinity", "infty", "oo", "O"];
/// How Sage prints the identity of a Jacobian.
const SAGE_IDENTITY: &str = "(1)";

impl Point {
    /// Reads a point on the curve as it was typed: `(x, y)`, a sum of points, Mumford's `[u, v]`,
    /// Magma's `(a, b, d)`, Sage's `(u, y - v)` or LMFDB's lists.
    ///
    /// ```
    /// let curve: hhcert::Curve = "y^2 = x^5 + 6*x^2 - 4*x + 1".parse()?;
    /// let point = hhcert::Point::parse(&curve, "(1,2) + (0,1) - 2*inf")?;
    /// assert_eq!(point.reduced()?.to_string(), "[x^2 - x, x + 1]");
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn parse(curve: &Curve, text: &str) -> Result<Self> {
        let source = Source::new(text)?;
        if text.trim() == SAGE_IDENTITY {
            return Ok(Self::zero(curve));
        }
        let expr = parse(source, source.whole())?;
        let scope = Scope::new(curve.field());
        let variables = Variables::of(source, &scope, slice::from_ref(&expr), &INFINITY)?;
        let reader = Reader { curve, evaluator: Evaluator::new(source, &scope, variables) };

        let Written { point, degree, mentions_infinity } = reader.divisor(&expr)?;
        let infinity_is_implied = curve.cover().has_odd_degree() && !mentions_infinity;
        if degree == 0 || infinity_is_implied {
            return Ok(point);
        }
        let degree = brief(&degree.to_string());
        if mentions_infinity {
            return Err(Error::input(format!("the divisor has degree {degree}, not 0")));
        }
        Err(Error::input(format!("the divisor has degree {degree}, and {}", reader.two_infinities())))
    }
}

/// A divisor, with the degree that the points written out in it add up to.
struct Written {
    point: Point,
    degree: Integer,
    mentions_infinity: bool,
}

impl Written {
    fn class(point: Point) -> Self {
        Self { point, degree: 0.into(), mentions_infinity: false }
    }

    fn affine_point(point: Point) -> Self {
        Self { point, degree: 1.into(), mentions_infinity: false }
    }

    fn point_at_infinity(point: Point) -> Self {
        Self { point, degree: 1.into(), mentions_infinity: true }
    }

    fn times(self, n: &Integer) -> Self {
        Self { point: self.point.times(n), degree: self.degree * n, mentions_infinity: self.mentions_infinity }
    }

    fn plus(self, other: Self) -> Result<Self> {
        Ok(Self {
            point: self.point.plus(&other.point)?,
            degree: self.degree + other.degree,
            mentions_infinity: self.mentions_infinity || other.mentions_infinity,
        })
    }
}

/// Whether an expression is meant as a divisor, rather than as an integer that multiplies one.
fn is_divisor(expr: &Expr) -> bool {
    match &expr.form {
        Form::Name(name) => INFINITY.contains(&name.as_str()),
        Form::Sum(_) | Form::Product(_) => expr.children().into_iter().any(is_divisor),
        Form::Number(_) | Form::Power { .. } => false,
        _ => true,
    }
}

impl Reader<'_> {
    fn divisor(&self, expr: &Expr) -> Result<Written> {
        let written = match &expr.form {
            Form::Number(n) if *n == 0 => Written::class(Point::zero(self.curve)),
            Form::Name(_) if is_divisor(expr) => self.unnamed_infinity(expr)?,
            Form::Sum(terms) => self.sum(terms)?,
            Form::Product(factors) if is_divisor(expr) => self.multiple(factors)?,
            Form::Tuple { items, separators } => self.tuple(expr, items, separators)?,
            Form::List(items) if items.len() == 2 => self.list(expr, &items[0], &items[1])?,
            Form::Call { name, .. } | Form::Coercion { name, .. } | Form::Method { name, .. } => {
                return Err(self.evaluator.error(expr, &format!("{} is not understood in a point", brief(name))));
            }
            _ => return Err(self.evaluator.error(expr, "expected a point such as (1, 3) or a divisor such as [u, v]")),
        };
        for (multiplicity, _) in written.point.terms() {
            self.evaluator.check_size(expr, &Poly::constant(multiplicity))?;
        }
        Ok(written)
    }

    fn unnamed_infinity(&self, expr: &Expr) -> Result<Written> {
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
    fn check_pair(&self, first: &Expr, second: &Expr) -> Result<()> {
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
            ([x, y], ",") if evaluator.is_number(x) => {
                Ok(Written::affine_point(self.affine(expr, &evaluator.number(x)?, &evaluator.number(y)?)?))
            }
            ([u, v], ",") => {
                self.check_pair(u, v)?;
                Ok(Written::class(self.sage(expr, u, v, None)?))
            }
            ([u, v, n], ",:") => Ok(Written::class(self.sage(expr, u, v, Some(evaluator.integer(n)?))?)),
            ([x, y, z], "::") => {
                let coordinates =
                    Projective { x: evaluator.number(x)?, y: evaluator.number(y)?, z: evaluator.number(z)? };
                let point = self.projective(expr, &coordinates)?;
                Ok(if coordinates.z.is_zero() {
                    Written::point_at_infinity(point)
                } else {
                    Written::affine_point(point)
                })
            }
            ([a, b, d], ",,") => {
                let degree = evaluator.integer(d)?;
                // These could be a point (X, Y, Z), unless the name is one that Magma's output has.
                let looks_like_point = degree == 1 || a.as_name().is_some();
                let is_usual =
                    evaluator.variables.is_x("$.1") || (evaluator.variables.is_x("t") && self.curve.field().is_plain());
                if looks_like_point && !is_usual {
                    self.check_pair(a, b)?;
                }
                Ok(Written::class(self.magma(expr, &evaluator.poly(a)?, &evaluator.poly(b)?, &degree)?))
            }
            _ => Err(evaluator.error(expr, "expected (x, y), (X : Y : Z) or (a, b, d)")),
        }
    }

    /// LMFDB's two lists, Mumford's `[u, v]`, or PARI's point `[x, y]`.
    fn list(&self, expr: &Expr, first: &Expr, second: &Expr) -> Result<Written> {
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

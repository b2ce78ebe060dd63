//! Divisor classes from polynomials, in the forms of Mumford, Magma and Sage.
//!
//! All three start from the divisor u(x) = 0, y = v(x). They differ in what they add at infinity.

use rug::Integer;

use super::{coordinates::Reader, evaluate::InY, source::brief, syntax::Expr};
use crate::{
    Point, Result,
    field::{Element, Poly},
};

impl Reader<'_> {
    /// `[u, v]`.
    pub fn mumford(&self, expr: &Expr, u: &Poly, v: &Poly) -> Result<Point> {
        self.check_reducible_modulo(expr, u)?;
        Point::affine(self.curve, u, v).map_err(|error| {
            let lies_on_cover = !u.is_zero() && (&self.curve.cover().branch - &(v * v)).remainder(u).is_zero();
            let hint = if lies_on_cover { "; it does lie on y^2 = 4f + h^2" } else { "" };
            self.evaluator.source.error_of(error.kind(), expr.offset, &format!("{error}{hint}"))
        })
    }

    /// The divisor a = 0, y = b, with a homogenised to degree d and b to degree g + 1.
    pub fn triple(&self, expr: &Expr, a: &Poly, b: &Poly, d: &Integer) -> Result<Point> {
        let affine = self.mumford(expr, a, b)?;
        let multiplicity = d.clone() - a.degree();
        if multiplicity == 0 {
            return Ok(affine);
        }
        if multiplicity < 0 {
            return Err(self.evaluator.error(expr, "in (a, b, d) the degree of a is more than d"));
        }

        // The form F − (2b + h)² must vanish at infinity to at least that order.
        let cover = self.curve.cover();
        let cover_y = self.curve.to_cover(b);
        let norm = &cover.branch - &(&cover_y * &cover_y);
        let vanishes_enough = multiplicity.clone() + norm.degree() <= cover.form_degree();
        match Point::infinite(self.curve, &b.coefficient(cover.genus + 1)) {
            Some(infinity) if vanishes_enough => affine.plus(&infinity.times(multiplicity)),
            _ => Err(self.evaluator.error(expr, "the part of the divisor at infinity is not on the curve")),
        }
    }

    /// `(u, v)`, `(u, y - v)`, or `(u, v : n)` with n points at the first infinity.
    pub fn sage(&self, expr: &Expr, u: &Expr, v: &Expr, n: Option<Integer>) -> Result<Point> {
        let u = self.evaluator.poly(u)?;
        let point = self.mumford(expr, &u, &self.sage_ordinate(v)?)?;
        if self.curve.cover().has_odd_degree() {
            // With one point at infinity, every n gives the same class.
            return Ok(point);
        }
        if let Some(n) = n {
            // The class is D + n·∞₊ + (g − d − n)·∞₋ − ⌈g/2⌉·∞₊ − ⌊g/2⌋·∞₋.
            let half_genus = Integer::from(self.curve.genus().div_ceil(2));
            let at_plus = n.clone() - &half_genus;
            let at_minus = half_genus - u.degree() - &n;
            if at_plus == at_minus {
                return Ok(point);
            }
            if let Some([first, second]) = self.ordinates_at_infinity() {
                let message = format!(
                    "ambiguous: the part at infinity can be {} or {}; write Magma's (a, b, d)",
                    self.sum_at_infinity(&at_plus, &first, &at_minus, &second),
                    self.sum_at_infinity(&at_plus, &second, &at_minus, &first)
                );
                return Err(self.evaluator.error(expr, &message));
            }
            // Where the points at infinity are not rational, Sage prints n = 0. Only over Q is it known here
            // that they are not.
            if n != 0 || self.curve.field().degree() > 1 {
                return Err(self.evaluator.error(expr, &self.two_infinities()));
            }
        }
        if u.degree() % 2 == 1 {
            return Err(self.evaluator.error(expr, &self.two_infinities()));
        }
        Ok(point)
    }

    /// The polynomial v, from `v` or from `y - v`.
    fn sage_ordinate(&self, expr: &Expr) -> Result<Poly> {
        let InY { constant, linear, square } = self.evaluator.in_y(expr)?;
        if linear.degree() > 0 || !square.is_zero() {
            return Err(self.evaluator.error(expr, "expected v or y - v"));
        }
        if linear.is_zero() {
            return Ok(constant);
        }
        // linear·y + constant = 0
        Ok(constant.scale(&-&linear.leading().inverse()))
    }

    fn sum_at_infinity(&self, m: &Integer, first: &Element, n: &Integer, second: &Element) -> String {
        brief(&format!("{m}*(1 : {} : 0) + {n}*(1 : {} : 0)", self.show(first), self.show(second)))
    }
}

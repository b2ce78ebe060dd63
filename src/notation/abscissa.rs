//! A point from its x-coordinate alone.
//!
//! The two points above x are P and ιP. In odd degree P − ∞ and ιP − ∞ are opposite, so they have the same height
//! and generate the same group. In even degree, P − ∞₊ and ιP − ∞₊ are not, and x alone is refused.

use super::{coordinates::Reader, syntax::Expr, written::Written};
use crate::{
    Error, Remedy, Result,
    field::{Element, Poly},
    group::square_root,
};

/// A square root in a field of degree n factors a polynomial of degree 2n, with n times the bits. Up to this
/// value of n² times the bits, that takes about a second.
const MAX_ROOT_SIZE: u64 = 1 << 18;

impl Reader<'_> {
    /// One of the points with this x-coordinate.
    pub fn above(&self, abscissa: &Expr) -> Result<Written> {
        let evaluator = &self.evaluator;
        let field = self.curve.field();
        let x = evaluator.number(abscissa)?;
        self.check_reducible_modulo(abscissa, &Poly::linear(&x))?;

        // (2y + h)² = F
        let square = self.curve.cover().branch.evaluate(&x);
        let is_up_to_sign = !square.is_zero();
        if is_up_to_sign && !self.curve.cover().has_odd_degree() {
            let message = format!("in even degree an x-coordinate alone gives no class, as {}", self.two_infinities());
            return Err(evaluator.error(abscissa, &message));
        }
        let size = (field.degree() as u64).pow(2) * u64::from(square.bits() + field.bits());
        if field.degree() > 1 && size > MAX_ROOT_SIZE {
            return Err(Error::limit("the x-coordinate is too large to find y in this field; write (x, y)"));
        }
        evaluator.afford(abscissa, 0, size.min(MAX_ROOT_SIZE))?;
        let Some(root) = square_root(field, &square) else {
            return Err(self.no_ordinate(&x, &square));
        };

        // y = (√F − h)/2
        let y = &(&root - &self.curve.h().evaluate(&x)) * &Element::from((1, 2));
        Ok(Written { is_up_to_sign, ..Written::affine_point(self.affine(abscissa, &x, &y)?) })
    }

    fn no_ordinate(&self, x: &Element, square: &Element) -> Error {
        let radicand = if self.curve.h().is_zero() { self.curve.f().evaluate(x) } else { square.clone() };
        let error = Error::input(format!(
            "no point over the field has x = {}: its y needs the square root of {}",
            self.show(x),
            self.show(&radicand)
        ));
        let field = self.curve.field();
        if !field.is_plain() {
            return error;
        }
        let polynomial = Poly::new(vec![-&radicand, 0.into(), 1.into()]);
        error.with_remedy(Remedy::Field(Some(field.show_poly(&polynomial).replace('x', "a"))))
    }
}

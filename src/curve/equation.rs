//! Hyperelliptic equations y² + h y = f.
//!
//! Completing the square gives Y² = F, with Y = 2y + h and F = 4f + h². The curve is smooth if F is
//! squarefree, and its genus is then ⌊(deg F − 1)/2⌋. Only input and output use y.

use std::sync::Arc;

use rug::Rational;

use super::cover::Cover;
use crate::{
    Error, Result,
    field::{Element, Field, Poly},
    limits::MAX_GENUS,
};

/// A smooth curve y² + h(x) y = f(x) of genus at least 1.
///
/// ```
/// let curve: hhcert::Curve = "y^2 + (x^3 + 1)*y = x^2 + x".parse()?;
/// assert_eq!(curve.genus(), 2);
/// # Ok::<(), hhcert::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Curve(Arc<Equation>);

impl Eq for Curve {}

#[derive(PartialEq)]
struct Equation {
    f: Poly,
    h: Poly,
    cover: Cover,
}

impl Curve {
    /// The curve y² + h y = f over Q, from ascending coefficients.
    ///
    /// ```
    /// let f = [1, -1, 0, 0, 0, 1].map(hhcert::Rational::from);
    /// assert_eq!(hhcert::Curve::new(&f, &[])?.to_string(), "y^2 = x^5 - x + 1");
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn new(f: &[Rational], h: &[Rational]) -> Result<Self> {
        Self::over(&Field::rationals(), Poly::from_rationals(f), Poly::from_rationals(h))
    }

    /// The curve y² + h y = f, if it is smooth, of positive genus and within the limits.
    pub(crate) fn over(field: &Field, f: Poly, h: Poly) -> Result<Self> {
        f.check_size()?;
        h.check_size()?;

        // F = 4f + h²
        let branch = &f.scale(&4.into()) + &(&h * &h);
        if branch.degree() < 3 {
            return Err(Error::input("the curve has genus 0: 4f + h^2 must have degree at least 3"));
        }
        let genus = (branch.degree() - 1) / 2;
        if genus > MAX_GENUS {
            return Err(Error::limit(format!("the genus is {genus}; the limit is {MAX_GENUS}")));
        }
        let integral_branch = branch.scale(&branch.denominator().into());
        integral_branch.check_size()?;

        if !field.is_squarefree(&branch) {
            let repeated = field.show_poly(&branch.gcd(&branch.derivative()));
            return Err(Error::input(format!("the curve is singular where {repeated} = 0")));
        }
        let cover = Cover { field: field.clone(), branch, genus };
        Ok(Self(Arc::new(Equation { f, h, cover })))
    }

    /// The genus.
    pub fn genus(&self) -> usize {
        self.0.cover.genus
    }

    /// The base field.
    pub fn field(&self) -> &Field {
        &self.0.cover.field
    }

    /// The polynomials f and h, as text in `x` and `a`.
    ///
    /// ```
    /// let curve: hhcert::Curve = "[0, 0, 1, -1, 0]".parse()?;
    /// assert_eq!(curve.polynomials(), ["x^3 - x", "1"]);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn polynomials(&self) -> [String; 2] {
        [self.f(), self.h()].map(|poly| self.field().show_poly(poly))
    }

    pub(crate) fn f(&self) -> &Poly {
        &self.0.f
    }

    pub(crate) fn h(&self) -> &Poly {
        &self.0.h
    }

    /// The model Y² = 4f + h², where Y = 2y + h.
    pub(crate) fn cover(&self) -> &Cover {
        &self.0.cover
    }

    /// Y = 2y + h.
    pub(crate) fn to_cover(&self, y: &Poly) -> Poly {
        &y.scale(&2.into()) + self.h()
    }

    /// y = (Y − h)/2.
    pub(crate) fn to_equation(&self, cover_y: &Poly) -> Poly {
        (cover_y - self.h()).scale(&Element::from((1, 2)))
    }

    /// The value of Y/x^(g+1) at a point at infinity, from that of y/x^(g+1).
    pub(crate) fn to_cover_at_infinity(&self, y: &Element) -> Element {
        &(y + y) + &self.h().coefficient(self.genus() + 1)
    }

    /// The value of y/x^(g+1) at a point at infinity, from that of Y/x^(g+1).
    pub(crate) fn to_equation_at_infinity(&self, cover_y: &Element) -> Element {
        let twice = cover_y - &self.h().coefficient(self.genus() + 1);
        &twice * &Element::from((1, 2))
    }
}

//! Hyperelliptic equations y² + h y = f.

use std::{fmt, sync::Arc};

use rug::Rational;

use super::{Cover, half};
use crate::{
    Error, Result,
    field::{Field, Poly},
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

    pub(crate) fn over(field: &Field, f: Poly, h: Poly) -> Result<Self> {
        f.check_size()?;
        h.check_size()?;
        let branch = &f.scale(&4.into()) + &(&h * &h);
        if branch.degree() < 3 {
            return Err(Error::input("the curve has genus 0: 4f + h^2 must have degree at least 3"));
        }
        let genus = (branch.degree() - 1) / 2;
        if genus > MAX_GENUS {
            return Err(Error::limit(format!("the genus is {genus}; the limit is {MAX_GENUS}")));
        }
        branch.scale(&branch.denominator().into()).check_size()?;
        if !field.is_squarefree(&branch) {
            let repeated = field.show_poly(&branch.gcd(&branch.derivative()));
            return Err(Error::input(format!("the curve is singular where {repeated} = 0")));
        }
        Ok(Self(Arc::new(Equation { f, h, cover: Cover { field: field.clone(), branch, genus } })))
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

    /// The values of Y, from those of y.
    pub(crate) fn to_cover(&self, y: &Poly) -> Poly {
        &y.scale(&2.into()) + self.h()
    }

    /// The values of y, from those of Y.
    pub(crate) fn to_equation(&self, cover_y: &Poly) -> Poly {
        (cover_y - self.h()).scale(&half())
    }
}

/// The equation, in a form that parses back.
impl fmt::Display for Curve {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [f, h] = self.polynomials();
        match &*h {
            "0" => write!(out, "y^2 = {f}"),
            "1" => write!(out, "y^2 + y = {f}"),
            _ if h.contains([' ', '-']) => write!(out, "y^2 + ({h})*y = {f}"),
            _ => write!(out, "y^2 + {h}*y = {f}"),
        }
    }
}

impl fmt::Debug for Curve {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Curve({self} over {})", self.field())
    }
}

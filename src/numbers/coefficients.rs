//! Curves and points from numbers and to numbers, over any base field.
//!
//! A polynomial is its ascending coefficients. Coordinates are those of y² + h y = f.

use rug::Integer;
use serde::{Deserialize, Serialize};

use super::element::FieldElement;
use crate::{Curve, Error, Field, Point, Result, curve::Piece, field::Poly};

/// An effective divisor D of degree d. In a point it stands for D minus d/2 times the poles of x.
///
/// ```
/// let point = hhcert::Point::parse(&"y^2 = x^5 + 3".parse()?, "(1, 2)")?;
/// let expected = hhcert::Divisor::Affine { u: vec![(-1).into(), 1.into()], v: vec![2.into()] };
/// assert_eq!(point.summands()[0].divisor, expected);
/// # Ok::<(), hhcert::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Divisor {
    /// The divisor u(x) = 0, y = v(x).
    Affine {
        /// The ascending coefficients of the monic polynomial u.
        u: Vec<FieldElement>,
        /// The ascending coefficients of v, without trailing zeros. Its degree is below that of u.
        v: Vec<FieldElement>,
    },
    /// One of the two points at infinity of a curve of even degree.
    Infinite {
        /// The value of y/x^(g+1) there.
        y: FieldElement,
    },
}

/// One term of a point's formal sum, as [`Point::summands`] gives it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Summand {
    /// The multiplicity, which is not 0.
    #[serde(with = "crate::text")]
    pub multiplicity: Integer,
    /// The divisor.
    pub divisor: Divisor,
}

fn to_poly(field: &Field, coefficients: &[FieldElement]) -> Result<Poly> {
    let values: Result<Vec<_>> = coefficients.iter().map(|c| c.clone().value_in(field)).collect();
    Ok(Poly::new(values?))
}

fn from_poly(field: &Field, poly: &Poly) -> Vec<FieldElement> {
    poly.coefficients().iter().map(|c| FieldElement::of(field, c.clone())).collect()
}

impl Curve {
    /// The curve y² + h y = f over a field, from ascending coefficients.
    ///
    /// ```
    /// let field: hhcert::Field = "a^2 - 5".parse()?;
    /// let f = [field.a(), 0.into(), 0.into(), 1.into()];
    /// let curve = hhcert::Curve::from_coefficients(&field, &f, &[1.into()])?;
    /// assert_eq!(curve.to_string(), "y^2 + y = x^3 + a");
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn from_coefficients(field: &Field, f: &[FieldElement], h: &[FieldElement]) -> Result<Self> {
        Self::over(field, to_poly(field, f)?, to_poly(field, h)?)
    }

    /// The ascending coefficients of f, without trailing zeros.
    ///
    /// ```
    /// let curve: hhcert::Curve = "y^2 + y = x^3 - x".parse()?;
    /// assert_eq!(curve.f_coefficients(), [0, -1, 0, 1]);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn f_coefficients(&self) -> Vec<FieldElement> {
        from_poly(self.field(), self.f())
    }

    /// The ascending coefficients of h, without trailing zeros.
    ///
    /// ```
    /// let curve: hhcert::Curve = "y^2 + y = x^3 - x".parse()?;
    /// assert_eq!(curve.h_coefficients(), [1]);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn h_coefficients(&self) -> Vec<FieldElement> {
        from_poly(self.field(), self.h())
    }
}

impl Point {
    /// The point (x, y) of the curve, minus half the poles of x. In odd degree that is (x, y) − ∞. In
    /// even degree it is half of a class, and the difference of two such is the usual class P − Q.
    ///
    /// ```
    /// let field: hhcert::Field = "a^2 - 5".parse()?;
    /// let curve = hhcert::Curve::parse(&field, "y^2 = x^5 + 4")?;
    /// assert_eq!(hhcert::Point::from_coordinates(&curve, 1, field.a())?.to_string(), "(1, a)");
    /// assert!(hhcert::Point::from_coordinates(&curve, 1, 2).is_err());
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn from_coordinates(curve: &Curve, x: impl Into<FieldElement>, y: impl Into<FieldElement>) -> Result<Self> {
        let x = x.into().value_in(curve.field())?;
        let y = y.into().value_in(curve.field())?;
        let u = Poly::linear(&x);
        let v = Poly::constant(y);
        Self::check_reducible_modulo(curve, &u)?;
        v.check_size()?;
        Self::affine(curve, &u, &v).map_err(|_| Error::input("the point is not on the curve"))
    }

    /// The point at infinity where y/x^(g+1) has this value, minus half the poles of x. In odd degree
    /// that is 0.
    ///
    /// ```
    /// use hhcert::{Curve, Point};
    /// let curve: Curve = "y^2 = x^6 + x + 1".parse()?;
    /// let class = Point::at_infinity(&curve, 1)? - Point::at_infinity(&curve, -1)?;
    /// assert_eq!(class, Point::parse(&curve, "(1 : 1 : 0) - (1 : -1 : 0)")?);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn at_infinity(curve: &Curve, y: impl Into<FieldElement>) -> Result<Self> {
        let y = y.into().value_in(curve.field())?;
        Self::infinite(curve, &y).ok_or_else(|| Error::input("the point at infinity is not on the curve"))
    }

    /// [`Point::from_mumford`] with coefficients in the curve's field.
    ///
    /// ```
    /// let field: hhcert::Field = "a^2 - 5".parse()?;
    /// let curve = hhcert::Curve::parse(&field, "y^2 = x^5 + x + 6")?;
    /// let point = hhcert::Point::from_mumford_coefficients(&curve, &[1, 1, 1].map(Into::into), &[field.a()])?;
    /// assert_eq!(point.to_string(), "[x^2 + x + 1, a]");
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn from_mumford_coefficients(curve: &Curve, u: &[FieldElement], v: &[FieldElement]) -> Result<Self> {
        let u = to_poly(curve.field(), u)?;
        let v = to_poly(curve.field(), v)?;
        Self::check_reducible_modulo(curve, &u)?;
        Self::affine(curve, &u, &v)
    }

    /// The terms of the formal sum, as it stands. [`Point::mumford`] gives the reduced form.
    ///
    /// ```
    /// let point = hhcert::Point::parse(&"y^2 = x^5 + 6*x^2 - 4*x + 1".parse()?, "3*(1, 2) - (0, 1)")?;
    /// let multiplicities: Vec<_> = point.summands().into_iter().map(|term| term.multiplicity).collect();
    /// assert_eq!(multiplicities, [3, -1]);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn summands(&self) -> Vec<Summand> {
        let curve = self.curve();
        let field = curve.field();
        let mut summands = Vec::new();
        for (n, piece) in self.terms() {
            let divisor = match piece {
                Piece::Affine(divisor) => {
                    let v = curve.to_equation(&divisor.v).remainder(&divisor.u);
                    Divisor::Affine { u: from_poly(field, &divisor.u), v: from_poly(field, &v) }
                }
                Piece::Infinite(cover_y) => {
                    Divisor::Infinite { y: FieldElement::of(field, curve.to_equation_at_infinity(cover_y)) }
                }
            };
            summands.push(Summand { multiplicity: n.clone(), divisor });
        }
        summands
    }
}

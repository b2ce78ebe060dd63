//! The reduced Mumford form of a class.
//!
//! A class has a divisor without pairs P + ιP of degree at most g + 1. Up to degree g it has only one.
//! Degree g + 1 occurs on curves of even degree, and there the divisors form a pencil without base
//! points. If the points at infinity are rational, exactly one member passes through ∞₊. If they are
//! not, nothing singles out a member.

use super::square_root::square_root;
use crate::{Divisor, FieldElement, Point, Result, curve::Piece};

/// The divisor u(x) = 0, y = v(x) together with m times a point at infinity, of total degree
/// d = deg u + m ≤ g + 1. It stands for that divisor minus d/2 times the poles of x.
///
/// ```
/// let curve: hhcert::Curve = "y^2 = x^6 + x + 1".parse()?;
/// let form = hhcert::Point::parse(&curve, "(0, 1) - (1 : -1 : 0)")?.mumford()?;
/// assert_eq!(form.u, [0, 1]);
/// assert_eq!(form.v, [1]);
/// assert_eq!((form.infinity_multiplicity, form.infinity), (1, Some(1.into())));
/// # Ok::<(), hhcert::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct MumfordForm {
    /// The ascending coefficients of the monic polynomial u.
    pub u: Vec<FieldElement>,
    /// The ascending coefficients of v, without trailing zeros. Its degree is below that of u.
    pub v: Vec<FieldElement>,
    /// The value of y/x^(g+1) at the point at infinity, if m > 0.
    pub infinity: Option<FieldElement>,
    /// The multiplicity m. It is 0 on a curve of odd degree.
    pub infinity_multiplicity: usize,
    /// Whether the form depends on the class alone. It does unless d = g + 1 and the points at infinity
    /// are not rational.
    pub is_canonical: bool,
}

impl Point {
    /// The reduced Mumford form, in the coordinates of the equation. Among divisors of degree g + 1 it
    /// takes the one through ∞₊, where (2y + h)/x^(g+1) is positive or has a positive leading
    /// coefficient in `a`. It fails where [`Point::reduced`] does.
    ///
    /// ```
    /// let curve: hhcert::Curve = "y^2 = x^5 + 6*x^2 - 4*x + 1".parse()?;
    /// let form = hhcert::Point::parse(&curve, "(1, 2) + (0, 1)")?.mumford()?;
    /// assert_eq!(form.u, [0, -1, 1]);
    /// assert_eq!(form.v, [1, 1]);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn mumford(&self) -> Result<MumfordForm> {
        let curve = self.curve();
        let mut reduced = self.reduced()?;
        let mut form = read_form(&reduced);

        let degree = form.u.len() - 1 + form.infinity_multiplicity;
        if degree > curve.genus() {
            match square_root(curve.field(), &curve.cover().value_at_infinity()) {
                Some(root) => {
                    // D − ∞₊ reduces to degree g, where it is unique.
                    let infinity = Self::new(curve, [(1.into(), Piece::Infinite(root))])?;
                    reduced = (reduced - &infinity).reduced()? + &infinity;
                    form = read_form(&reduced);
                }
                None => form.is_canonical = false,
            }
        }
        Ok(form)
    }
}

/// The numbers of a point that is one affine divisor plus a positive multiple of a point at infinity.
fn read_form(reduced: &Point) -> MumfordForm {
    let one = FieldElement::new(reduced.curve().field(), &[1.into()]);
    let mut form =
        MumfordForm { u: vec![one], v: Vec::new(), infinity: None, infinity_multiplicity: 0, is_canonical: true };
    for term in reduced.summands() {
        match term.divisor {
            Divisor::Affine { u, v } => {
                form.u = u;
                form.v = v;
            }
            Divisor::Infinite { y } => {
                form.infinity = Some(y);
                form.infinity_multiplicity = term.multiplicity.to_usize().expect("it is between 1 and g + 1");
            }
        }
    }
    form
}

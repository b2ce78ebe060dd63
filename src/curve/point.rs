//! Points of the Jacobian, as formal sums of divisors.

use std::fmt;

use rug::{Integer, Rational};

use super::{Cover, Curve, Mumford};
use crate::{
    Error, Result,
    field::{Element, Poly},
};

/// An effective divisor D of degree d, standing for the class of D − (d/2)·(poles of x).
#[derive(Clone, PartialEq)]
pub enum Piece {
    Affine(Mumford),
    /// The point at infinity where Y/x^(g+1) has this non-zero value.
    Infinite(Element),
}

impl Piece {
    pub fn degree(&self) -> usize {
        match self {
            Self::Affine(divisor) => divisor.degree(),
            Self::Infinite(_) => 1,
        }
    }

    pub fn opposite(&self) -> Self {
        match self {
            Self::Affine(divisor) => Self::Affine(divisor.opposite()),
            Self::Infinite(y) => Self::Infinite(-y),
        }
    }

    pub fn lies_on(&self, cover: &Cover) -> bool {
        match self {
            Self::Affine(divisor) => divisor.lies_on(cover),
            Self::Infinite(y) => !y.is_zero() && y * y == cover.branch.coefficient(cover.form_degree()),
        }
    }
}

/// A point of the Jacobian of a [`Curve`].
///
/// Sums and multiples stay formal, so they cost nothing; [`Point::reduced`] runs the group law.
///
/// ```
/// use hhcert::{Curve, Point};
/// let curve: Curve = "y^2 = x^3 + 1".parse()?;
/// let p = Point::parse(&curve, "(2, 3)")?;
/// assert_eq!(p.times(2).reduced()?.to_string(), "(0, 1)");
/// assert_eq!(p.torsion_order(), Some(6));
/// # Ok::<(), hhcert::Error>(())
/// ```
#[derive(Clone)]
pub struct Point {
    curve: Curve,
    terms: Vec<(Integer, Piece)>,
}

impl Point {
    /// The identity.
    pub fn zero(curve: &Curve) -> Self {
        Self { curve: curve.clone(), terms: Vec::new() }
    }

    /// The divisor u(x) = 0, y = v(x), minus deg(u)/2 times the poles of x, from ascending
    /// coefficients.
    ///
    /// ```
    /// use hhcert::{Curve, Point, Rational};
    /// let curve: Curve = "y^2 = x^5 + x + 5".parse()?;
    /// let point = Point::from_mumford(&curve, &[1, 1, 1].map(Rational::from), &[2.into()])?;
    /// assert_eq!(point.to_string(), "[x^2 + x + 1, 2]");
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn from_mumford(curve: &Curve, u: &[Rational], v: &[Rational]) -> Result<Self> {
        Self::affine(curve, &Poly::from_rationals(u), &Poly::from_rationals(v))
    }

    pub(crate) fn affine(curve: &Curve, u: &Poly, y: &Poly) -> Result<Self> {
        u.check_size()?;
        y.check_size()?;
        if u.is_zero() {
            return Err(Error::input("the first polynomial of a divisor cannot be 0"));
        }
        Self::new(curve, [(1.into(), Piece::Affine(Mumford::new(u.monic(), &curve.to_cover(y))))])
    }

    pub(crate) fn new(curve: &Curve, terms: impl IntoIterator<Item = (Integer, Piece)>) -> Result<Self> {
        let mut point = Self::zero(curve);
        for (n, piece) in terms {
            if !piece.lies_on(curve.cover()) {
                return Err(Error::input("the divisor is not on the curve: u does not divide v^2 + h*v - f"));
            }
            point.push(n, piece);
        }
        Ok(point)
    }

    fn push(&mut self, n: Integer, piece: Piece) {
        let opposite = piece.opposite();
        match self.terms.iter_mut().find(|(_, other)| *other == piece || *other == opposite) {
            Some((m, other)) => *m += if *other == piece { n } else { -n },
            None => self.terms.push((n, piece)),
        }
        self.terms.retain(|(n, piece)| *n != 0 && piece.degree() > 0);
    }

    /// The curve whose Jacobian this point is on.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    pub(crate) fn terms(&self) -> &[(Integer, Piece)] {
        &self.terms
    }

    /// Whether this is a divisor class, rather than half of one: in even degree, a divisor of odd
    /// degree cannot be balanced by the poles of x.
    pub(crate) fn is_integral(&self) -> bool {
        let odd_terms = self.terms.iter().filter(|(n, piece)| n.is_odd() && piece.degree() % 2 == 1);
        self.curve.cover().has_odd_degree() || odd_terms.count() % 2 == 0
    }

    /// The sum with a point on the same curve.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        if self.curve != other.curve {
            return Err(Error::input("the points are on different curves"));
        }
        let mut sum = self.clone();
        other.terms.iter().for_each(|(n, piece)| sum.push(n.clone(), piece.clone()));
        Ok(sum)
    }

    /// The multiple by an integer.
    #[must_use]
    pub fn times(&self, n: impl Into<Integer>) -> Self {
        let n = n.into();
        let terms = self.terms.iter().filter(|_| n != 0).map(|(m, piece)| (Integer::from(m * &n), piece.clone()));
        Self { curve: self.curve.clone(), terms: terms.collect() }
    }

    /// Σ nᵢ Pᵢ.
    pub(crate) fn combination(curve: &Curve, coefficients: &[Integer], points: &[Self]) -> Result<Self> {
        coefficients.iter().zip(points).try_fold(Self::zero(curve), |sum, (n, point)| sum.plus(&point.times(n)))
    }
}

/// A sum of points, Mumford pairs and Magma triples, which parses back.
impl fmt::Display for Point {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |poly: &Poly| self.curve.field().show_poly(poly);
        // In even degree, points written out must add up to degree 0.
        let singles = self.terms.iter().filter(|(_, piece)| piece.degree() == 1).map(|(n, _)| n);
        let as_points = self.curve.cover().has_odd_degree() || singles.sum::<Integer>() == 0;
        let (field, weight) = (self.curve.field(), self.curve.genus() + 1);
        for (i, (n, piece)) in self.terms.iter().enumerate() {
            out.write_str(match (i, *n < 0) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            if *n.as_abs() != 1 {
                write!(out, "{}*", *n.as_abs())?;
            }
            match piece {
                Piece::Affine(d) => {
                    let y = show(&self.curve.to_equation(&d.v).remainder(&d.u));
                    match d.degree() {
                        1 if as_points => write!(out, "({}, {y})", field.show(&-&d.u.coefficient(0)))?,
                        _ => write!(out, "[{}, {y}]", show(&d.u))?,
                    }
                }
                Piece::Infinite(y) => match self.curve.to_equation(&Poly::x().pow(weight).scale(y)) {
                    b if as_points => write!(out, "(1 : {} : 0)", field.show(&b.coefficient(weight)))?,
                    b => write!(out, "(1, {}, 1)", show(&b))?,
                },
            }
        }
        if self.terms.is_empty() { out.write_str("0") } else { Ok(()) }
    }
}

impl fmt::Debug for Point {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Point({self})")
    }
}

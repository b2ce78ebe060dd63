//! Points of the Jacobian, as formal sums Σ nᵢDᵢ of effective divisors.
//!
//! The sum stands for its class modulo the poles of x, or modulo the point at infinity if there is
//! only one. With two points at infinity, a sum of odd degree is half of a divisor class.

use rug::{Integer, Rational};

use super::{equation::Curve, mumford::Mumford, piece::Piece};
use crate::{
    Error, Result,
    field::{Element, Poly},
};

/// A point of the Jacobian of a [`Curve`].
///
/// Sums and multiples stay formal, so they cost nothing; [`Point::reduced`] runs the group law.
/// `==` compares divisor classes. An integer can multiply from either side, but Rust infers the type
/// of `2 * &p` too late for a method call on it: write `&p * 2` or `2i32 * &p` there.
///
/// ```
/// use hhcert::{Curve, Point};
/// let curve: Curve = "y^2 = x^3 + 1".parse()?;
/// let p = Point::parse(&curve, "(2, 3)")?;
/// assert_eq!((&p * 2).reduced()?.to_string(), "(0, 1)");
/// assert_eq!(5 * &p, -&p);
/// assert_eq!(p.order()?, hhcert::Order::Finite(6));
/// # Ok::<(), hhcert::Error>(())
/// ```
#[derive(Clone)]
pub struct Point {
    curve: Curve,
    /// No multiplicity is 0, no divisor is empty, and no two divisors are equal or opposite.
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

    /// The divisor u(x) = 0, y = v(x), in the coordinates of the equation.
    pub(crate) fn affine(curve: &Curve, u: &Poly, v: &Poly) -> Result<Self> {
        u.check_size()?;
        v.check_size()?;
        if u.is_zero() {
            return Err(Error::input("the first polynomial of a divisor cannot be 0"));
        }
        let divisor = Mumford::new(u.monic(), &curve.to_cover(v));
        Self::new(curve, [(1.into(), Piece::Affine(divisor))])
    }

    /// Refuses a u modulo which F would be too large to compute.
    pub(crate) fn check_reducible_modulo(curve: &Curve, u: &Poly) -> Result<()> {
        let degree = curve.cover().form_degree().max(u.degree());
        Poly::check_dimensions(degree as u64, u.bits().into())
    }

    /// The point at infinity where y/x^(g+1) has this value, if there is one.
    pub(crate) fn infinite(curve: &Curve, y: &Element) -> Option<Self> {
        let cover_y = curve.to_cover_at_infinity(y);
        if curve.cover().has_odd_degree() && cover_y.is_zero() {
            return Some(Self::zero(curve));
        }
        Self::new(curve, [(1.into(), Piece::Infinite(cover_y))]).ok()
    }

    /// Σ nᵢDᵢ, if each Dᵢ is on the curve.
    pub(crate) fn new(curve: &Curve, terms: impl IntoIterator<Item = (Integer, Piece)>) -> Result<Self> {
        let mut point = Self::zero(curve);
        for (n, piece) in terms {
            if !piece.lies_on(curve.cover()) {
                return Err(Error::input("the divisor is not on the curve: u does not divide v^2 + h*v - f"));
            }
            point.add_term(n, piece);
        }
        Ok(point)
    }

    /// Adds n·D, merging it with a term in D or in ιD = −D.
    fn add_term(&mut self, n: Integer, piece: Piece) {
        let opposite = piece.opposite();
        match self.terms.iter_mut().find(|(_, other)| *other == piece || *other == opposite) {
            Some((multiplicity, other)) if *other == piece => *multiplicity += n,
            Some((multiplicity, _)) => *multiplicity -= n,
            None => self.terms.push((n, piece)),
        }
        self.terms.retain(|(n, piece)| *n != 0 && piece.degree() > 0);
    }

    /// The curve whose Jacobian this point is on.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The multiplicities nᵢ with their divisors Dᵢ.
    pub(crate) fn terms(&self) -> &[(Integer, Piece)] {
        &self.terms
    }

    /// Σ deg Dᵢ.
    pub(crate) fn support_degree(&self) -> usize {
        self.terms.iter().map(|(_, piece)| piece.degree()).sum()
    }

    /// The gcd of the multiplicities; 0 for the empty sum.
    pub(crate) fn content(&self) -> Integer {
        let mut content = Integer::new();
        for (n, _) in &self.terms {
            content.gcd_mut(n);
        }
        content
    }

    /// The sum with its multiplicities divided by their gcd.
    pub(crate) fn primitive_part(&self) -> Self {
        let content = self.content();
        let mut primitive = self.clone();
        for (n, _) in &mut primitive.terms {
            *n /= &content;
        }
        primitive
    }

    /// Whether this is a divisor class, rather than half of one: in even degree, a divisor of odd
    /// degree cannot be balanced by the poles of x.
    pub(crate) fn is_integral(&self) -> bool {
        let odd_terms = self.terms.iter().filter(|(n, piece)| n.is_odd() && piece.degree() % 2 == 1);
        self.curve.cover().has_odd_degree() || odd_terms.count() % 2 == 0
    }

    /// Refuses half of a class, where a rational point is needed.
    pub(crate) fn check_integral(&self) -> Result<()> {
        if self.is_integral() {
            return Ok(());
        }
        let fault = "a divisor of odd degree on a curve of even degree is not a rational point of the Jacobian";
        Err(Error::input(format!("{fault}; double it")))
    }

    /// The sum with a point on the same curve. It is the form of `+` that cannot panic.
    ///
    /// ```
    /// use hhcert::Point;
    /// let p = Point::parse(&"y^2 = x^3 + 1".parse()?, "(2, 3)")?;
    /// let elsewhere = Point::zero(&"y^2 = x^3 + 2".parse()?);
    /// assert_eq!(p.plus(&p)?.to_string(), "2*(2, 3)");
    /// assert!(p.plus(&elsewhere).is_err());
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn plus(&self, other: &Self) -> Result<Self> {
        if self.curve != other.curve {
            return Err(Error::input("the points are on different curves"));
        }
        let mut sum = self.clone();
        for (n, piece) in &other.terms {
            sum.add_term(n.clone(), piece.clone());
        }
        Ok(sum)
    }

    /// The multiple by an integer, as `*` gives it.
    #[must_use]
    pub fn times(&self, n: impl Into<Integer>) -> Self {
        let n = n.into();
        if n == 0 {
            return Self::zero(&self.curve);
        }
        let mut multiple = self.clone();
        for (multiplicity, _) in &mut multiple.terms {
            *multiplicity *= &n;
        }
        multiple
    }

    /// Σ nᵢPᵢ.
    pub(crate) fn combination(curve: &Curve, coefficients: &[Integer], points: &[Self]) -> Result<Self> {
        let mut sum = Self::zero(curve);
        for (n, point) in coefficients.iter().zip(points) {
            sum = sum.plus(&point.times(n))?;
        }
        Ok(sum)
    }
}

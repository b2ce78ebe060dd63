//! Q and number fields: elements, polynomials, primes and embeddings.

mod element;
mod embedding;
mod lattice;
mod order;
mod poly;
mod prime;

use std::{fmt, sync::Arc};

pub use element::Element;
pub use embedding::Embedding;
pub use poly::Poly;
pub use prime::Prime;
use rug::{Integer, Rational, ops::Pow};

use crate::{
    Error, Result,
    arith::{FiniteField, FqPoly, RationalPoly},
    limits::MAX_FIELD_DEGREE,
};

/// The base field: Q, or a number field Q(a) given by the minimal polynomial of `a`.
///
/// ```
/// let field: hhcert::Field = "a^2 - 5".parse()?;
/// assert_eq!(field.degree(), 2);
/// assert_eq!(hhcert::Field::rationals().degree(), 1);
/// # Ok::<(), hhcert::Error>(())
/// ```
#[derive(Clone)]
pub struct Field {
    /// Elements are polynomials in θ = scale · a, whose minimal polynomial is monic and integral.
    modulus: Arc<RationalPoly>,
    scale: Integer,
}

impl Field {
    /// The field Q.
    pub fn rationals() -> Self {
        Self { modulus: Arc::new(RationalPoly::new(vec![0.into(), 1.into()])), scale: 1.into() }
    }

    /// The field Q(a), from the ascending coefficients of an irreducible polynomial with root `a`.
    pub fn new(coefficients: &[Rational]) -> Result<Self> {
        let poly = RationalPoly::new(coefficients.to_vec());
        let degree = poly.len().saturating_sub(1);
        if degree > MAX_FIELD_DEGREE {
            return Err(Error::limit(format!("the field has degree {degree}; the limit is {MAX_FIELD_DEGREE}")));
        }
        Poly::from_rationals(coefficients).check_size()?;
        if !poly.is_irreducible() {
            return Err(Error::input("the polynomial of the field is not irreducible over Q"));
        }
        let monic: Vec<Rational> = coefficients[..=degree].iter().map(|c| c.clone() / &coefficients[degree]).collect();
        let scale = monic.iter().fold(Integer::from(1), |lcm, c| lcm.lcm(c.denom()));
        let integral = monic.into_iter().enumerate().map(|(i, c)| c * scale.clone().pow((degree - i) as u32));
        Ok(Self { modulus: Arc::new(RationalPoly::new(integral.collect())), scale })
    }

    /// The degree over Q.
    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The ascending coefficients of the monic minimal polynomial of `a`.
    pub(crate) fn polynomial(&self) -> Vec<Rational> {
        let n = self.degree();
        let unscale = |(i, c): (usize, Rational)| c / self.scale.clone().pow((n - i) as u32);
        self.modulus.coefficients().into_iter().enumerate().map(unscale).collect()
    }

    /// Whether this is Q with no generator of its own.
    pub(crate) fn is_plain(&self) -> bool {
        *self == Self::rationals()
    }

    pub(crate) fn generator(&self) -> Element {
        self.element(&[0.into(), 1.into()])
    }

    /// The element Σ cᵢ aⁱ.
    pub(crate) fn element(&self, coefficients: &[Rational]) -> Element {
        let in_theta = coefficients.iter().enumerate().map(|(i, c)| c.clone() / self.scale.clone().pow(i as u32));
        self.in_theta(RationalPoly::new(in_theta.collect()))
    }

    /// The inverse of [`Self::element`], without trailing zeros.
    pub(crate) fn coefficients(&self, x: &Element) -> Vec<Rational> {
        let in_a = |(i, c): (usize, Rational)| c * self.scale.clone().pow(i as u32);
        x.to_poly().coefficients().into_iter().enumerate().map(in_a).collect()
    }

    fn in_theta(&self, poly: RationalPoly) -> Element {
        Element::reduced(poly, &self.modulus)
    }

    /// The basis 1, θ, θ², … of the order Z[θ].
    pub(crate) fn power_basis(&self) -> Vec<Element> {
        let theta = self.in_theta(RationalPoly::new(vec![0.into(), 1.into()]));
        (0..self.degree() as u32).map(|i| theta.pow(i)).collect()
    }

    /// The coordinates in [`Self::power_basis`].
    pub(crate) fn coordinates(&self, x: &Element) -> Vec<Rational> {
        let mut coordinates = x.to_poly().coefficients();
        coordinates.resize(self.degree(), Rational::new());
        coordinates
    }

    /// The discriminant of Z[θ], up to sign. The order is maximal at every other prime.
    pub(crate) fn order_discriminant(&self) -> Integer {
        let derivative = self.modulus.coefficients().into_iter().zip(0..).skip(1).map(|(c, i)| c * i);
        self.modulus.resultant(&RationalPoly::new(derivative.collect())).abs().into_numer_denom().0
    }

    pub(crate) fn norm(&self, x: &Element) -> Rational {
        match x.as_rational() {
            Some(q) => q.clone().pow(self.degree() as u32),
            None => self.modulus.resultant(&x.to_poly()),
        }
    }

    /// Whether a polynomial of positive degree has distinct roots.
    pub(crate) fn is_squarefree(&self, poly: &Poly) -> bool {
        // Euclid's algorithm over a number field swells, and one good reduction settles the usual case.
        let reduces_well = |p: &Integer| {
            let k = FiniteField::prime(p);
            let Some(theta) = FqPoly::from_integers(&k, &self.modulus.fraction().0).roots().pop() else { return false };
            let reduce = |c: &Element| {
                c.to_poly()
                    .fraction()
                    .0
                    .into_iter()
                    .rev()
                    .fold(k.integer(0), |sum, n| sum.mul(&theta).add(&k.element(&[n])))
            };
            let integral = poly.scale(&poly.denominator().into());
            let image = FqPoly::new(&k, &integral.coefficients().iter().map(reduce).collect::<Vec<_>>());
            image.degree() == poly.degree() && image.gcd(&image.derivative()).degree() == 0
        };
        let primes = std::iter::successors(Some(Integer::from(1_000_003)), |p| Some(p.clone().next_prime()));
        (self.degree() > 1 && primes.take(100).any(|p| reduces_well(&p))) || poly.gcd(&poly.derivative()).degree() == 0
    }

    /// An element as text in `a`.
    pub(crate) fn show(&self, x: &Element) -> String {
        show_sum(self.coefficients(x).iter().map(Rational::to_string), "a")
    }

    /// A prime as `p`, or as `(p, generator)` if p is not prime here.
    pub(crate) fn show_prime(&self, prime: &Prime) -> String {
        let (p, inert) = (prime.p(), prime.residue_field().degree() == self.degree());
        if inert { p.to_string() } else { format!("({p}, {})", self.show(prime.generator())) }
    }

    /// A polynomial as text in `x`.
    pub(crate) fn show_poly(&self, poly: &Poly) -> String {
        show_sum(poly.coefficients().iter().map(|c| self.show(c)), "x")
    }
}

/// A polynomial from the texts of its ascending coefficients.
pub fn show_sum(coefficients: impl DoubleEndedIterator<Item = String> + ExactSizeIterator, variable: &str) -> String {
    let mut text = String::new();
    for (i, c) in coefficients.enumerate().rev().filter(|(_, c)| c != "0") {
        let c = if i > 0 && c.contains(' ') { format!("({c})") } else { c };
        let (sign, c) = c.strip_prefix('-').map_or(("+", &*c), |rest| ("-", rest));
        if !text.is_empty() {
            text += &format!(" {sign} ");
        } else if sign == "-" {
            text += sign;
        }
        let power = if i == 1 { variable.to_owned() } else { format!("{variable}^{i}") };
        text += &match (i, c) {
            (0, _) => c.to_owned(),
            (_, "1") => power,
            _ => format!("{c}*{power}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.scale == other.scale && self.modulus == other.modulus
    }
}

/// The monic minimal polynomial of `a`, or `Q`.
impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_plain() {
            return f.write_str("Q");
        }
        f.write_str(&show_sum(self.polynomial().iter().map(Rational::to_string), "a"))
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Field({self})")
    }
}

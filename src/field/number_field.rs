//! The field K = Q(a) = Q(θ), where θ = s·a is an algebraic integer.
//!
//! Users see polynomials in a. All computation is in θ, since Z[θ] is an order.

use std::sync::Arc;

use rug::{Integer, Rational, ops::Pow};

use super::element::Element;
use crate::arith::{NumberField, RationalPoly};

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
    /// The minimal polynomial of θ, which is monic and integral.
    pub(super) modulus: Arc<RationalPoly>,
    /// The positive integer s with θ = s·a.
    pub(super) scale: Integer,
    arithmetic: NumberField,
    /// What the user calls `a`. Only the reading of text depends on it.
    generator_names: Arc<[String]>,
}

impl Field {
    /// The field Q.
    pub fn rationals() -> Self {
        Self::from_integral_model(variable(), 1.into())
    }

    /// From the minimal polynomial of θ, and s.
    pub(super) fn from_integral_model(modulus: RationalPoly, scale: Integer) -> Self {
        let arithmetic = NumberField::new(modulus.clone());
        Self { modulus: Arc::new(modulus), scale, arithmetic, generator_names: Arc::default() }
    }

    /// The same field, with one more name for `a`.
    pub(crate) fn with_generator_name(&self, name: &str) -> Self {
        let mut names = self.generator_names.to_vec();
        names.push(name.into());
        Self { generator_names: names.into(), ..self.clone() }
    }

    /// The names that were given to `a`.
    pub(crate) fn generator_names(&self) -> &[String] {
        &self.generator_names
    }

    /// The degree over Q.
    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The bits of the largest coefficient of the minimal polynomial of θ. With the degree, they govern the
    /// cost of arithmetic.
    pub(crate) fn bits(&self) -> u32 {
        self.modulus.numerator().iter().map(Integer::significant_bits).max().unwrap_or(0)
    }

    fn scale_power(&self, exponent: usize) -> Integer {
        self.scale.clone().pow(exponent as u32)
    }

    /// The ascending coefficients of the monic minimal polynomial of `a`.
    pub(crate) fn polynomial(&self) -> Vec<Rational> {
        // If m(θ) = 0, then m(s·a)/sⁿ = 0.
        let n = self.degree();
        let in_theta = self.modulus.coefficients();
        in_theta.into_iter().enumerate().map(|(i, c)| c / self.scale_power(n - i)).collect()
    }

    /// Whether this is Q with no generator of its own.
    pub(crate) fn is_plain(&self) -> bool {
        self.scale == 1 && *self.modulus == variable()
    }

    /// The element `a`.
    pub(crate) fn generator(&self) -> Element {
        self.element(&[0.into(), 1.into()])
    }

    /// The element Σ cᵢ aⁱ.
    pub(crate) fn element(&self, coefficients: &[Rational]) -> Element {
        // cᵢ aⁱ = (cᵢ/sⁱ) θⁱ
        let in_theta = coefficients.iter().enumerate().map(|(i, c)| c.clone() / self.scale_power(i));
        self.at_theta(RationalPoly::new(in_theta.collect()))
    }

    /// The inverse of [`Self::element`], without trailing zeros.
    pub(crate) fn coefficients(&self, x: &Element) -> Vec<Rational> {
        let in_theta = x.to_poly().coefficients();
        in_theta.into_iter().enumerate().map(|(i, c)| c * self.scale_power(i)).collect()
    }

    /// The value of a polynomial at θ.
    pub(super) fn at_theta(&self, poly: RationalPoly) -> Element {
        Element::from_algebraic(self.arithmetic.element(poly))
    }

    /// The basis 1, θ, θ², … of the order Z[θ].
    pub(crate) fn power_basis(&self) -> Vec<Element> {
        let theta = self.at_theta(variable());
        (0..self.degree() as u32).map(|i| theta.pow(i)).collect()
    }

    /// The coordinates in [`Self::power_basis`].
    pub(crate) fn coordinates(&self, x: &Element) -> Vec<Rational> {
        let mut coordinates = x.to_poly().coefficients();
        coordinates.resize(self.degree(), Rational::new());
        coordinates
    }

    /// The absolute value of the discriminant of Z[θ]. The order is maximal at every prime that does not divide it.
    pub(crate) fn order_discriminant(&self) -> Integer {
        let resultant = self.modulus.resultant(&self.modulus.derivative());
        resultant.numer().clone().abs()
    }

    /// The ascending coefficients of the minimal polynomial of θ.
    pub(crate) fn integral_polynomial(&self) -> Vec<Integer> {
        self.modulus.numerator()
    }

    /// The norm from K to Q.
    pub(crate) fn norm(&self, x: &Element) -> Rational {
        match x.as_rational() {
            Some(q) => q.clone().pow(self.degree() as u32),
            // N(g(θ)) = Res(m, g), as m is monic.
            None => self.modulus.resultant(&x.to_poly()),
        }
    }
}

fn variable() -> RationalPoly {
    RationalPoly::new(vec![0.into(), 1.into()])
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.scale == other.scale && self.modulus == other.modulus
    }
}

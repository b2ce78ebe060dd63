//! The ring K[x] of polynomials over a number field.
//!
//! Division and gcds are in `euclid.rs`, and resultants in `resultant.rs`. Over Q, long operands go to FLINT.

use std::ops::{Add, Mul, Neg, Sub};

use rug::{Integer, Rational};

use super::element::Element;
use crate::arith::RationalPoly;

/// Below this many coefficients, converting to FLINT costs more than it saves.
pub(super) const FLINT_LENGTH: usize = 6;

/// A polynomial, as ascending coefficients without trailing zeros.
#[derive(Clone, PartialEq, Default)]
pub struct Poly(Vec<Element>);

impl Poly {
    /// From ascending coefficients.
    pub fn new(mut coefficients: Vec<Element>) -> Self {
        while coefficients.last().is_some_and(Element::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn from_rationals(coefficients: &[Rational]) -> Self {
        Self::new(coefficients.iter().map(Element::from).collect())
    }

    pub fn constant(c: impl Into<Element>) -> Self {
        Self::new(vec![c.into()])
    }

    /// x − `root`.
    pub fn linear(root: &Element) -> Self {
        Self(vec![-root, 1.into()])
    }

    pub fn x() -> Self {
        Self::linear(&0.into())
    }

    pub fn coefficients(&self) -> &[Element] {
        &self.0
    }

    pub(super) fn into_coefficients(self) -> Vec<Element> {
        self.0
    }

    /// The coefficient of xⁱ; 0 past the degree.
    pub fn coefficient(&self, i: usize) -> Element {
        self.0.get(i).cloned().unwrap_or_else(|| 0.into())
    }

    /// The leading coefficient; 0 for the zero polynomial.
    pub fn leading(&self) -> Element {
        self.coefficient(self.degree())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree; 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The least positive integer that puts every coefficient in Z[θ].
    pub fn denominator(&self) -> Integer {
        let mut denominator = Integer::from(1);
        for c in &self.0 {
            denominator.lcm_mut(&c.denominator());
        }
        denominator
    }

    /// The product with the constant `c`.
    pub fn scale(&self, c: &Element) -> Self {
        Self::new(self.0.iter().map(|a| a * c).collect())
    }

    /// The monic multiple; 0 for the zero polynomial.
    pub fn monic(&self) -> Self {
        if self.is_zero() { self.clone() } else { self.scale(&self.leading().inverse()) }
    }

    /// By squaring and multiplying.
    pub fn pow(&self, exponent: usize) -> Self {
        let length = usize::BITS - exponent.leading_zeros();
        let mut power = Self::constant(1);
        for bit in (0..length).rev() {
            power = &power * &power;
            if (exponent >> bit) & 1 == 1 {
                power = &power * self;
            }
        }
        power
    }

    pub fn derivative(&self) -> Self {
        Self::new(self.0.iter().enumerate().skip(1).map(|(i, c)| c * &i.into()).collect())
    }

    /// The partial derivatives in x and z of this polynomial as a binary form of degree `n`.
    pub fn partials(&self, n: usize) -> [Self; 2] {
        let in_x = self.derivative();
        // Euler: x F_x + z F_z = n F, at z = 1.
        let in_z = &self.scale(&n.into()) - &(&in_x * &Self::x());
        [in_x, in_z]
    }

    pub fn evaluate(&self, x: &Element) -> Element {
        let mut value = Element::from(0);
        for c in self.0.iter().rev() {
            value = &(&value * x) + c;
        }
        value
    }

    /// This polynomial at x + `t`.
    pub fn shifted(&self, t: &Element) -> Self {
        if t.is_zero() {
            return self.clone();
        }
        let mut c = self.0.clone();
        // Pass i divides by x − t once more, and leaves the i-th Taylor coefficient at t in c[i].
        for i in 0..c.len() {
            for j in (i + 1..c.len()).rev() {
                c[j - 1] = &c[j - 1] + &(&c[j] * t);
            }
        }
        Self(c)
    }

    /// x^`degree` times this polynomial at 1/x.
    pub fn reversed(&self, degree: usize) -> Self {
        Self::new((0..=degree).rev().map(|i| self.coefficient(i)).collect())
    }

    /// FLINT's form of the polynomial, if its coefficients are rational.
    pub(super) fn over_q(&self) -> Option<RationalPoly> {
        let mut coefficients = Vec::with_capacity(self.0.len());
        for c in &self.0 {
            coefficients.push(c.as_rational()?.clone());
        }
        Some(RationalPoly::new(coefficients))
    }

    pub(super) fn from_flint(poly: &RationalPoly) -> Self {
        Self(poly.coefficients().into_iter().map(Element::from).collect())
    }

    /// The distinct primitive irreducible factors over Q; none unless the coefficients are rational.
    pub fn rational_factors(&self) -> Vec<Self> {
        match self.over_q() {
            Some(poly) => poly.factors().iter().map(Self::from_flint).collect(),
            None => Vec::new(),
        }
    }

    fn coefficientwise(&self, other: &Self, operation: impl Fn(&Element, &Element) -> Element) -> Self {
        let zero = Element::from(0);
        let length = self.0.len().max(other.0.len());
        let mut result = Vec::with_capacity(length);
        for i in 0..length {
            let a = self.0.get(i).unwrap_or(&zero);
            let b = other.0.get(i).unwrap_or(&zero);
            result.push(operation(a, b));
        }
        Self::new(result)
    }
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: &Poly) -> Poly {
        self.coefficientwise(other, |a, b| a + b)
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: &Poly) -> Poly {
        self.coefficientwise(other, |a, b| a - b)
    }
}

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        Poly(self.0.iter().map(Neg::neg).collect())
    }
}

impl Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: &Poly) -> Poly {
        if self.0.len().min(other.0.len()) >= FLINT_LENGTH
            && let Some(a) = self.over_q()
            && let Some(b) = other.over_q()
        {
            return Poly::from_flint(&RationalPoly::mul(&a, &b));
        }
        let mut product = vec![Element::from(0); self.0.len() + other.0.len()];
        for (i, a) in self.0.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            for (j, b) in other.0.iter().enumerate() {
                product[i + j] = &product[i + j] + &(a * b);
            }
        }
        Poly::new(product)
    }
}

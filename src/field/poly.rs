//! Polynomials in x over a number field.

use std::ops::{Add, Mul, Neg, Sub};

use rug::{Integer, Rational};

use super::Element;
use crate::{
    Error, Result,
    arith::RationalPoly,
    limits::{MAX_COEFFICIENT_BITS, MAX_DEGREE, MAX_POLYNOMIAL_SIZE},
};

/// Below this many coefficients, converting to FLINT costs more than it saves.
const FLINT_LENGTH: usize = 6;

/// A polynomial, as ascending coefficients without trailing zeros.
#[derive(Clone, PartialEq, Default)]
pub struct Poly(Vec<Element>);

impl Poly {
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

    pub fn coefficient(&self, i: usize) -> Element {
        self.0.get(i).cloned().unwrap_or_else(|| 0.into())
    }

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

    pub fn bits(&self) -> u32 {
        self.0.iter().map(Element::bits).max().unwrap_or(0)
    }

    /// Refuses a polynomial that is past the limits on input.
    pub fn check_size(&self) -> Result<()> {
        Self::check_dimensions(self.degree() as u64, self.bits().into())
    }

    pub fn check_dimensions(degree: u64, bits: u64) -> Result<()> {
        if degree > MAX_DEGREE as u64 {
            Err(Error::limit(format!("a degree is past the limit of {MAX_DEGREE}")))
        } else if bits > u64::from(MAX_COEFFICIENT_BITS) {
            Err(Error::limit(format!("a number is past the limit of {MAX_COEFFICIENT_BITS} bits")))
        } else if degree * degree * bits > MAX_POLYNOMIAL_SIZE {
            Err(Error::limit(format!(
                "a polynomial's degree squared times its bits is past the limit of {MAX_POLYNOMIAL_SIZE}"
            )))
        } else {
            Ok(())
        }
    }

    /// The least positive integer that puts every coefficient in Z[θ].
    pub fn denominator(&self) -> Integer {
        self.0.iter().fold(Integer::from(1), |lcm, c| lcm.lcm(&c.denominator()))
    }

    pub fn scale(&self, c: &Element) -> Self {
        Self::new(self.0.iter().map(|a| a * c).collect())
    }

    pub fn monic(&self) -> Self {
        if self.is_zero() { self.clone() } else { self.scale(&self.leading().inverse()) }
    }

    pub fn pow(&self, exponent: usize) -> Self {
        (0..usize::BITS - exponent.leading_zeros()).rev().fold(Self::constant(1), |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { &square * self } else { square }
        })
    }

    pub fn derivative(&self) -> Self {
        Self::new(self.0.iter().enumerate().skip(1).map(|(i, c)| c * &i.into()).collect())
    }

    /// The partial derivatives in x and z of this polynomial as a binary form of degree `n`.
    pub fn partials(&self, n: usize) -> [Self; 2] {
        let in_x = self.derivative();
        let in_z = &self.scale(&n.into()) - &(&in_x * &Self::x());
        [in_x, in_z]
    }

    pub fn evaluate(&self, x: &Element) -> Element {
        self.0.iter().rev().fold(0.into(), |value, c| &(&value * x) + c)
    }

    /// This polynomial at x + `t`.
    pub fn shifted(&self, t: &Element) -> Self {
        let mut c = self.0.clone();
        if !t.is_zero() {
            for i in 0..c.len() {
                for j in (i + 1..c.len()).rev() {
                    c[j - 1] = &c[j - 1] + &(&c[j] * t);
                }
            }
        }
        Self(c)
    }

    /// x^`degree` times this polynomial at 1/x.
    pub fn reversed(&self, degree: usize) -> Self {
        Self::new((0..=degree).rev().map(|i| self.coefficient(i)).collect())
    }

    fn over_q(&self) -> Option<RationalPoly> {
        self.0.iter().map(|c| c.as_rational().cloned()).collect::<Option<_>>().map(RationalPoly::new)
    }

    fn both_over_q(&self, other: &Self) -> Option<(RationalPoly, RationalPoly)> {
        Some((self.over_q()?, other.over_q()?))
    }

    fn from_flint(poly: &RationalPoly) -> Self {
        Self(poly.coefficients().into_iter().map(Element::from).collect())
    }

    /// The primitive irreducible factors, if the coefficients are rational.
    pub fn rational_factors(&self) -> Vec<Self> {
        self.over_q().map_or(Vec::new(), |poly| poly.factors().iter().map(Self::from_flint).collect())
    }

    /// Quotient and remainder by a non-zero polynomial.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let Some(steps) = (self.0.len() + 1).checked_sub(divisor.0.len()).filter(|steps| *steps > 0) else {
            return (Self::default(), self.clone());
        };
        if steps.min(divisor.0.len()) >= FLINT_LENGTH
            && let Some((a, b)) = self.both_over_q(divisor)
        {
            let (quotient, remainder) = a.div_rem(&b);
            return (Self::from_flint(&quotient), Self::from_flint(&remainder));
        }
        let (d, inverse) = (divisor.degree(), divisor.leading().inverse());
        let mut c = self.0.clone();
        for i in (0..steps).rev() {
            c[i + d] = &c[i + d] * &inverse;
            for j in 0..d {
                c[i + j] = &c[i + j] - &(&c[i + d] * &divisor.0[j]);
            }
        }
        let quotient = c.split_off(d);
        (Self(quotient), Self::new(c))
    }

    pub fn quotient(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).0
    }

    pub fn remainder(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).1
    }

    /// The coefficients aⱼ, each of degree below that of `base`, in Σ aⱼ baseʲ.
    pub fn expansion(&self, base: &Self) -> Vec<Self> {
        if base.degree() == 1 && base.leading() == 1.into() {
            return self.shifted(&-&base.0[0]).0.into_iter().map(Self::constant).collect();
        }
        let (mut rest, mut digits) = (self.clone(), Vec::new());
        while !rest.is_zero() {
            let (quotient, digit) = rest.div_rem(base);
            digits.push(digit);
            rest = quotient;
        }
        digits
    }

    /// The monic gcd.
    pub fn gcd(&self, other: &Self) -> Self {
        if let Some((a, b)) = self.both_over_q(other) {
            return Self::from_flint(&a.gcd(&b));
        }
        let (mut a, mut b) = (self.monic(), other.monic());
        while !b.is_zero() {
            let remainder = a.remainder(&b).monic();
            a = std::mem::replace(&mut b, remainder);
        }
        a
    }

    /// The monic gcd g, and s and t with s · self + t · other = g. `other` is not zero.
    pub fn extended_gcd(&self, other: &Self) -> (Self, Self, Self) {
        let gcd = self.gcd(other);
        let (a, b) = (self.quotient(&gcd), other.quotient(&gcd));
        let s = a.inverse_mod(&b).expect("the cofactors of a gcd are coprime");
        let t = (&Self::constant(1) - &(&s * &a)).quotient(&b);
        (gcd, s, t)
    }

    /// The inverse modulo a non-zero polynomial, if the two are coprime.
    pub fn inverse_mod(&self, modulus: &Self) -> Option<Self> {
        if modulus.degree() == 0 {
            return Some(Self::default());
        }
        let reduced = self.remainder(modulus);
        if let Some((a, m)) = reduced.both_over_q(modulus) {
            return a.inverse_mod(&m).map(|inverse| Self::from_flint(&inverse));
        }
        let (mut a, mut b) = ((modulus.clone(), Self::default()), (reduced, Self::constant(1)));
        while !b.0.is_zero() {
            let unit = b.0.leading().inverse();
            b = (b.0.scale(&unit), b.1.scale(&unit));
            let (quotient, remainder) = a.0.div_rem(&b.0);
            let next = (remainder, &a.1 - &(&quotient * &b.1));
            a = std::mem::replace(&mut b, next);
        }
        (a.0.degree() == 0).then_some(a.1)
    }

    /// The product of `other` over the roots of this non-zero polynomial.
    pub fn product_over_roots(&self, other: &Self) -> Element {
        let (mut a, mut b, mut product) = (self.monic(), other.clone(), Element::from(1));
        if a.degree() > 1
            && let Some((a, b)) = a.both_over_q(&b)
        {
            return a.resultant(&b).into();
        }
        while a.degree() > 0 {
            b = b.remainder(&a);
            product = &product * &b.leading().pow(a.degree() as u32);
            if a.degree() * b.degree() % 2 == 1 {
                product = -&product;
            }
            (a, b) = (b.monic(), a);
        }
        product
    }

    /// The resultant of the two as binary forms of degrees `m` and `n`, up to sign.
    pub fn form_resultant(&self, m: usize, other: &Self, n: usize) -> Element {
        if !self.is_zero() && self.degree() == m {
            &self.leading().pow(n as u32) * &self.product_over_roots(other)
        } else if !other.is_zero() && other.degree() == n {
            other.form_resultant(n, self, m)
        } else {
            0.into()
        }
    }

    fn zip_with(&self, other: &Self, op: impl Fn(&Element, &Element) -> Element) -> Self {
        let zero = Element::from(0);
        let length = self.0.len().max(other.0.len());
        Self::new((0..length).map(|i| op(self.0.get(i).unwrap_or(&zero), other.0.get(i).unwrap_or(&zero))).collect())
    }
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: &Poly) -> Poly {
        self.zip_with(other, |a, b| a + b)
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: &Poly) -> Poly {
        self.zip_with(other, |a, b| a - b)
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
            && let Some((a, b)) = self.both_over_q(other)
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

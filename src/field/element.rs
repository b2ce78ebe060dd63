//! Exact elements of a number field Q(θ): polynomials in θ, modulo its minimal polynomial.
//!
//! Each element has one representation, so `==` is equality in the field.

use std::ops::{Add, Mul, Neg, Sub};

use rug::{Integer, Rational};

use crate::arith::{AlgebraicNumber, RationalPoly};

/// An element of a number field. Rational numbers belong to every field, so they carry none.
#[derive(Clone, PartialEq)]
pub struct Element(Kind);

#[derive(Clone, PartialEq)]
enum Kind {
    Rational(Rational),
    Irrational(AlgebraicNumber),
}

impl<T: Into<Rational>> From<T> for Element {
    fn from(q: T) -> Self {
        Self(Kind::Rational(q.into()))
    }
}

impl Element {
    pub(super) fn from_algebraic(x: AlgebraicNumber) -> Self {
        if x.is_rational() {
            let constant_term = x.to_poly().coefficients().pop().unwrap_or_default();
            constant_term.into()
        } else {
            Self(Kind::Irrational(x))
        }
    }

    /// The element as a reduced polynomial in θ.
    pub(super) fn to_poly(&self) -> RationalPoly {
        match &self.0 {
            Kind::Rational(q) => RationalPoly::from_fraction(std::slice::from_ref(q.numer()), q.denom()),
            Kind::Irrational(x) => x.to_poly(),
        }
    }

    pub fn as_rational(&self) -> Option<&Rational> {
        match &self.0 {
            Kind::Rational(q) => Some(q),
            Kind::Irrational(_) => None,
        }
    }

    pub fn in_powers_of_theta(&self) -> Vec<Rational> {
        self.to_poly().coefficients()
    }

    pub fn is_zero(&self) -> bool {
        self.as_rational().is_some_and(Rational::is_zero)
    }

    /// The least positive integer whose product with this element lies in Z[θ].
    pub fn denominator(&self) -> Integer {
        match &self.0 {
            Kind::Rational(q) => q.denom().clone(),
            Kind::Irrational(x) => x.denominator(),
        }
    }

    /// The size of the largest integer in the representation.
    pub fn bits(&self) -> u32 {
        match &self.0 {
            Kind::Rational(q) => q.numer().significant_bits().max(q.denom().significant_bits()),
            Kind::Irrational(x) => {
                let (numerator, denominator) = x.to_poly().fraction();
                let numerator_bits = numerator.iter().map(Integer::significant_bits).max().unwrap_or(0);
                numerator_bits.max(denominator.significant_bits())
            }
        }
    }

    /// The inverse of a non-zero element.
    pub fn inverse(&self) -> Self {
        match &self.0 {
            Kind::Rational(q) => q.clone().recip().into(),
            Kind::Irrational(x) => Self(Kind::Irrational(x.inverse())),
        }
    }

    /// By squaring and multiplying. 0⁰ is 1.
    pub fn pow(&self, exponent: u32) -> Self {
        let length = u32::BITS - exponent.leading_zeros();
        let mut power = Self::from(1);
        for bit in (0..length).rev() {
            power = &power * &power;
            if (exponent >> bit) & 1 == 1 {
                power = &power * self;
            }
        }
        power
    }
}

/// Defines `&a + &b`, or the same for − or ×.
macro_rules! operator {
    ($trait:ident, $method:ident) => {
        impl $trait for &Element {
            type Output = Element;
            fn $method(self, other: &Element) -> Element {
                match (&self.0, &other.0) {
                    // Integers skip the gcds of rational arithmetic.
                    (Kind::Rational(a), Kind::Rational(b)) if a.is_integer() && b.is_integer() => {
                        Integer::from(a.numer().$method(b.numer())).into()
                    }
                    (Kind::Rational(a), Kind::Rational(b)) => Rational::from(a.$method(b)).into(),
                    (Kind::Rational(a), Kind::Irrational(b)) => {
                        Element::from_algebraic(b.field().rational(a).$method(b))
                    }
                    (Kind::Irrational(a), Kind::Rational(b)) => {
                        Element::from_algebraic(a.$method(&a.field().rational(b)))
                    }
                    (Kind::Irrational(a), Kind::Irrational(b)) => Element::from_algebraic(a.$method(b)),
                }
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);

impl Neg for &Element {
    type Output = Element;
    fn neg(self) -> Element {
        &Element::from(0) - self
    }
}

//! Exact elements of a number field.

use std::{
    ops::{Add, Mul, Neg, Sub},
    sync::Arc,
};

use rug::{Integer, Rational};

use crate::arith::RationalPoly;

/// An element of a number field. Rational numbers belong to every field, so they carry none.
#[derive(Clone, PartialEq)]
pub struct Element(Repr);

#[derive(Clone, PartialEq)]
enum Repr {
    Rational(Rational),
    /// A reduced polynomial in θ of positive degree, and the minimal polynomial of θ.
    Algebraic(RationalPoly, Arc<RationalPoly>),
}

impl<T: Into<Rational>> From<T> for Element {
    fn from(q: T) -> Self {
        Self(Repr::Rational(q.into()))
    }
}

impl Element {
    pub(super) fn reduced(mut poly: RationalPoly, modulus: &Arc<RationalPoly>) -> Self {
        if poly.len() >= modulus.len() {
            poly = poly.div_rem(modulus).1;
        }
        if poly.len() > 1 {
            Self(Repr::Algebraic(poly, modulus.clone()))
        } else {
            poly.coefficients().pop().unwrap_or_default().into()
        }
    }

    pub(super) fn to_poly(&self) -> RationalPoly {
        match &self.0 {
            Repr::Rational(q) => RationalPoly::from_fraction(std::slice::from_ref(q.numer()), q.denom()),
            Repr::Algebraic(poly, _) => poly.clone(),
        }
    }

    pub fn as_rational(&self) -> Option<&Rational> {
        match &self.0 {
            Repr::Rational(q) => Some(q),
            Repr::Algebraic(..) => None,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.as_rational().is_some_and(Rational::is_zero)
    }

    /// The least positive integer whose product with this element lies in Z[θ].
    pub fn denominator(&self) -> Integer {
        match &self.0 {
            Repr::Rational(q) => q.denom().clone(),
            Repr::Algebraic(poly, _) => poly.fraction().1,
        }
    }

    /// The size of the largest integer in the representation.
    pub fn bits(&self) -> u32 {
        match &self.0 {
            Repr::Rational(q) => q.numer().significant_bits().max(q.denom().significant_bits()),
            Repr::Algebraic(poly, _) => {
                let (numerator, denominator) = poly.fraction();
                numerator.iter().map(Integer::significant_bits).fold(denominator.significant_bits(), u32::max)
            }
        }
    }

    /// The inverse of a non-zero element.
    pub fn inverse(&self) -> Self {
        match &self.0 {
            Repr::Rational(q) => q.clone().recip().into(),
            Repr::Algebraic(poly, modulus) => {
                Self::reduced(poly.inverse_mod(modulus).expect("the modulus is irreducible"), modulus)
            }
        }
    }

    pub fn pow(&self, exponent: u32) -> Self {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(1.into(), |power: Self, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { &square * self } else { square }
        })
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident) => {
        impl $trait for &Element {
            type Output = Element;
            fn $method(self, other: &Element) -> Element {
                match (&self.0, &other.0) {
                    // Integers skip the gcds of rational arithmetic.
                    (Repr::Rational(a), Repr::Rational(b)) if a.is_integer() && b.is_integer() => {
                        Integer::from(a.numer().$method(b.numer())).into()
                    }
                    (Repr::Rational(a), Repr::Rational(b)) => Rational::from(a.$method(b)).into(),
                    (Repr::Algebraic(a, modulus), Repr::Algebraic(b, _)) => Element::reduced(a.$method(b), modulus),
                    (Repr::Algebraic(_, modulus), _) | (_, Repr::Algebraic(_, modulus)) => {
                        Element::reduced(RationalPoly::$method(&self.to_poly(), &other.to_poly()), modulus)
                    }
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

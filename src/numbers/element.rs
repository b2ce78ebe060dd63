//! Elements Σ cᵢaⁱ of a field Q(a), for the public interface.
//!
//! Each carries its field. Q lies in every field, so a rational number mixes with any element.

use std::fmt;

use rug::{Integer, Rational};

use crate::{Error, Field, Result, field::Element};

/// An exact element of a [`Field`].
///
/// Integers and fractions convert to it, and can stand on either side of `+`, `-`, `*` and `/`. Those
/// operators panic on a division by 0, and on irrational elements of two different fields.
///
/// ```
/// let field: hhcert::Field = "a^2 - 5".parse()?;
/// let golden = (field.a() + 1) / 2;
/// assert_eq!(&golden * &golden - &golden, 1);
/// assert_eq!(golden.to_string(), "1/2*a + 1/2");
/// # Ok::<(), hhcert::Error>(())
/// ```
#[derive(Clone)]
pub struct FieldElement {
    pub(crate) field: Field,
    pub(crate) value: Element,
}

impl Field {
    /// The generator `a`. That of Q is 0, the root of its polynomial.
    ///
    /// ```
    /// let field: hhcert::Field = "a^2 + 1".parse()?;
    /// assert_eq!(field.a().pow(2), -1);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn a(&self) -> FieldElement {
        FieldElement::of(self, self.generator())
    }

    /// The ascending coefficients of the monic minimal polynomial of `a`.
    ///
    /// ```
    /// let field: hhcert::Field = "2*a^2 - 6".parse()?;
    /// assert_eq!(field.minimal_polynomial(), [-3, 0, 1]);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn minimal_polynomial(&self) -> Vec<Rational> {
        self.polynomial()
    }
}

impl FieldElement {
    /// The element Σ cᵢaⁱ, from any number of ascending coefficients.
    ///
    /// ```
    /// let field: hhcert::Field = "a^2 - 5".parse()?;
    /// let x = hhcert::FieldElement::new(&field, &[1.into(), 2.into(), 1.into()]);
    /// assert_eq!(x.to_string(), "2*a + 6");
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn new(field: &Field, coefficients: &[Rational]) -> Self {
        Self::of(field, field.element(coefficients))
    }

    pub(crate) fn of(field: &Field, value: Element) -> Self {
        Self { field: field.clone(), value }
    }

    /// The field that the element was made in.
    ///
    /// ```
    /// assert_eq!(hhcert::FieldElement::from(3).field().degree(), 1);
    /// ```
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The coefficients of 1, a, a², …, as many as the degree of the field.
    ///
    /// ```
    /// let field: hhcert::Field = "a^3 - 2".parse()?;
    /// assert_eq!(field.a().pow(4).coefficients(), [0, 2, 0]);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn coefficients(&self) -> Vec<Rational> {
        let mut coefficients = self.field.coefficients(&self.value);
        coefficients.resize(self.field.degree(), Rational::new());
        coefficients
    }

    /// The element as a fraction, if it is rational.
    ///
    /// ```
    /// let a = "a^2 - 5".parse::<hhcert::Field>()?.a();
    /// assert_eq!((a.to_rational(), a.pow(2).to_rational()), (None, Some(5.into())));
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn to_rational(&self) -> Option<Rational> {
        self.value.as_rational().cloned()
    }

    /// Whether the element is 0.
    ///
    /// ```
    /// assert!(hhcert::FieldElement::from(0).is_zero());
    /// ```
    pub fn is_zero(&self) -> bool {
        self.value.is_zero()
    }

    /// The inverse, unless the element is 0.
    ///
    /// ```
    /// let a = "a^2 - 5".parse::<hhcert::Field>()?.a();
    /// assert_eq!(a.inverse(), Some(&a / 5));
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn inverse(&self) -> Option<Self> {
        if self.is_zero() {
            return None;
        }
        Some(Self::of(&self.field, self.value.inverse()))
    }

    /// A power.
    ///
    /// ```
    /// assert_eq!(hhcert::FieldElement::from(2).pow(10), 1024);
    /// ```
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        Self::of(&self.field, self.value.pow(exponent))
    }

    /// The norm to Q, from [`FieldElement::field`].
    ///
    /// ```
    /// let a = "a^2 - 5".parse::<hhcert::Field>()?.a();
    /// assert_eq!((a + 2).norm(), -1);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn norm(&self) -> Rational {
        self.field.norm(&self.value)
    }

    pub(crate) fn lies_in(&self, field: &Field) -> bool {
        self.value.as_rational().is_some() || self.field == *field
    }

    /// The bare value, for use in this field.
    pub(crate) fn value_in(self, field: &Field) -> Result<Element> {
        if !self.lies_in(field) {
            return Err(Error::input(format!("a number lies in {:?}, and not in {field:?}", self.field)));
        }
        Ok(self.value)
    }
}

impl From<&FieldElement> for FieldElement {
    fn from(element: &FieldElement) -> Self {
        element.clone()
    }
}

/// Conversion from, and comparison with, a type of rational numbers.
macro_rules! rational_types {
    ($($Q:ty),*) => {$(
        impl From<$Q> for FieldElement {
            fn from(q: $Q) -> Self {
                Self { field: Field::rationals(), value: Rational::from(q).into() }
            }
        }

        impl PartialEq<$Q> for FieldElement {
            fn eq(&self, q: &$Q) -> bool {
                let q = Rational::from(q.to_owned());
                self.value.as_rational() == Some(&q)
            }
        }
    )*};
}

rational_types!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, Integer, &Integer, Rational, &Rational);

/// A rational number is the same in every field. Other elements of different fields are unequal.
impl PartialEq for FieldElement {
    fn eq(&self, other: &Self) -> bool {
        self.lies_in(&other.field) && self.value == other.value
    }
}

impl Eq for FieldElement {}

/// A polynomial in `a`, which [`FieldElement::parse`] reads back.
impl fmt::Display for FieldElement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.field.show(&self.value))
    }
}

impl fmt::Debug for FieldElement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "FieldElement({self} in {})", self.field)
    }
}

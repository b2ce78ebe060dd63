//! Arithmetic in Q[t]/(m) for an irreducible m, by FLINT's `nf_elem`.

use std::sync::Arc;

use flint_sys::{
    flint::fmpq,
    nf::{nf_clear, nf_init, nf_struct},
    nf_elem::*,
};
use rug::{Integer, Rational};

use super::{fmpz::Fmpz, library::initialised, rational_poly::RationalPoly};

struct Context {
    raw: nf_struct,
    modulus: RationalPoly,
}

// SAFETY: FLINT only reads a context after building it.
unsafe impl Send for Context {}
unsafe impl Sync for Context {}

impl Drop for Context {
    fn drop(&mut self) {
        unsafe { nf_clear(&mut self.raw) }
    }
}

/// The field Q[t]/(m).
#[derive(Clone)]
pub struct NumberField(Arc<Context>);

impl NumberField {
    /// The caller has proved that the modulus m is irreducible.
    pub fn new(modulus: RationalPoly) -> Self {
        assert!(modulus.len() > 1, "the modulus is constant");
        let raw = initialised(|context| unsafe { nf_init(context, &modulus.0) });
        Self(Arc::new(Context { raw, modulus }))
    }

    fn raw(&self) -> *const nf_struct {
        &self.0.raw
    }

    /// The class of a polynomial of any degree.
    pub fn element(&self, poly: RationalPoly) -> AlgebraicNumber {
        let reduced = poly.reduced(&self.0.modulus);
        AlgebraicNumber::with(self, |result| unsafe { nf_elem_set_fmpq_poly(result, &reduced.0, self.raw()) })
    }

    pub fn rational(&self, q: &Rational) -> AlgebraicNumber {
        let numerator = Fmpz::new(q.numer());
        let denominator = Fmpz::new(q.denom());
        // This only borrows the two integers.
        let fraction = fmpq { num: numerator.0, den: denominator.0 };
        AlgebraicNumber::with(self, |result| unsafe { nf_elem_set_fmpq(result, &fraction, self.raw()) })
    }
}

impl PartialEq for NumberField {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0.modulus == other.0.modulus
    }
}

/// A FLINT function of the form (result, a, b, field).
type Operation =
    unsafe extern "C" fn(*mut nf_elem_struct, *const nf_elem_struct, *const nf_elem_struct, *const nf_struct);

/// An element of a [`NumberField`].
pub struct AlgebraicNumber {
    field: NumberField,
    raw: nf_elem_struct,
}

// SAFETY: the element owns its coefficients, and FLINT lets any thread free them.
unsafe impl Send for AlgebraicNumber {}
unsafe impl Sync for AlgebraicNumber {}

impl AlgebraicNumber {
    /// The element that a FLINT function writes.
    fn with(field: &NumberField, write: impl FnOnce(*mut nf_elem_struct)) -> Self {
        let raw = initialised(|raw| unsafe { nf_elem_init(raw, field.raw()) });
        let mut result = Self { field: field.clone(), raw };
        write(&mut result.raw);
        result
    }

    fn binary(&self, other: &Self, operation: Operation) -> Self {
        // The layout of an element depends on its field.
        assert!(self.field == other.field, "elements of different number fields");
        Self::with(&self.field, |result| unsafe { operation(result, &self.raw, &other.raw, self.field.raw()) })
    }

    pub fn field(&self) -> &NumberField {
        &self.field
    }

    /// The polynomial in t of degree below that of m.
    pub fn to_poly(&self) -> RationalPoly {
        RationalPoly::with(|result| unsafe { nf_elem_get_fmpq_poly(result, &self.raw, self.field.raw()) })
    }

    pub fn is_rational(&self) -> bool {
        unsafe { nf_elem_is_rational(&self.raw, self.field.raw()) != 0 }
    }

    /// The least common denominator of the coefficients of [`Self::to_poly`].
    pub fn denominator(&self) -> Integer {
        let mut denominator = Fmpz::zero();
        unsafe { nf_elem_get_den(&mut denominator.0, &self.raw, self.field.raw()) };
        denominator.get()
    }

    pub fn add(&self, other: &Self) -> Self {
        self.binary(other, nf_elem_add)
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.binary(other, nf_elem_sub)
    }

    pub fn mul(&self, other: &Self) -> Self {
        self.binary(other, nf_elem_mul)
    }

    /// The inverse of an irrational element. In a quadratic field FLINT hands the element, unchecked, to a gcd
    /// that wants a positive degree.
    pub fn inverse(&self) -> Self {
        assert!(!self.is_rational());
        Self::with(&self.field, |result| unsafe { nf_elem_inv(result, &self.raw, self.field.raw()) })
    }
}

impl Clone for AlgebraicNumber {
    fn clone(&self) -> Self {
        Self::with(&self.field, |result| unsafe { nf_elem_set(result, &self.raw, self.field.raw()) })
    }
}

impl PartialEq for AlgebraicNumber {
    fn eq(&self, other: &Self) -> bool {
        self.field == other.field && unsafe { nf_elem_equal(&self.raw, &other.raw, self.field.raw()) != 0 }
    }
}

impl Drop for AlgebraicNumber {
    fn drop(&mut self) {
        unsafe { nf_elem_clear(&mut self.raw, self.field.raw()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// FLINT has separate code for Q(i), for other quadratic fields, and for degrees below and above 30.
    #[test]
    fn results_are_those_of_polynomials_and_in_lowest_terms() {
        let mut rng = fastrand::Rng::with_seed(23);
        for (degree, constant) in [(2, 1), (2, -6), (3, 2), (8, 6), (32, 2)] {
            let mut coefficients = vec![Rational::new(); degree + 1];
            coefficients[0] = constant.into();
            coefficients[degree] = 1.into();
            let modulus = RationalPoly::new(coefficients);
            let field = NumberField::new(modulus.clone());
            for _ in 0..300 / degree {
                let mut random = || -> Vec<Rational> {
                    (0..degree).map(|_| Rational::from((rng.i32(-4..5), rng.i32(1..7)))).collect()
                };
                let (a, b) = (random(), random());
                let sum = RationalPoly::new(a.iter().zip(&b).map(|(a, b)| a.clone() + b).collect());
                let (a, b) = (RationalPoly::new(a), RationalPoly::new(b));
                let (x, y) = (field.element(a.clone()), field.element(b.clone()));
                let mut cases = vec![(x.add(&y), sum), (x.add(&y).sub(&x), b.clone()), (x.mul(&y), a.mul(&b))];
                if !x.is_rational() {
                    cases.push((x.inverse(), a.inverse_mod(&modulus).unwrap()));
                    cases.push((x.inverse().mul(&x).mul(&y), b));
                }
                for (got, want) in cases {
                    let want = want.reduced(&modulus);
                    assert_eq!(got.to_poly().fraction(), want.fraction());
                    assert_eq!(got.denominator(), want.fraction().1);
                    assert_eq!(got.is_rational(), want.len() <= 1);
                    assert!(got == field.element(want));
                }
            }
        }
    }
}

//! Polynomials over Q.

use flint_sys::{
    fmpq_poly::*, fmpq_types::fmpq_poly_struct, fmpz_poly::*, fmpz_poly_factor::*, fmpz_types::fmpz_poly_struct,
};
use rug::{Integer, Rational};

use super::{
    fmpz::{Fmpz, read, write},
    initialised,
    zmatrix::clear_denominators,
};

/// A polynomial over Z, for crossing into FLINT.
pub(super) struct IntegerPoly(pub(super) fmpz_poly_struct);

impl IntegerPoly {
    pub(super) fn new(coefficients: &[Integer]) -> Self {
        let mut poly = Self(initialised(|p| unsafe { fmpz_poly_init(p) }));
        for (i, c) in coefficients.iter().enumerate().rev() {
            unsafe { fmpz_poly_set_coeff_fmpz(&mut poly.0, i as i64, &Fmpz::new(c).0) };
        }
        poly
    }

    pub(super) fn coefficients(&self) -> Vec<Integer> {
        (0..self.0.length as usize).map(|i| unsafe { read(self.0.coeffs.add(i)) }).collect()
    }
}

impl Drop for IntegerPoly {
    fn drop(&mut self) {
        unsafe { fmpz_poly_clear(&mut self.0) }
    }
}

/// A polynomial over Q.
pub struct RationalPoly(fmpq_poly_struct);

// SAFETY: the polynomial owns its coefficients, and FLINT lets any thread free them.
unsafe impl Send for RationalPoly {}
unsafe impl Sync for RationalPoly {}

impl RationalPoly {
    fn with(write: impl FnOnce(*mut fmpq_poly_struct)) -> Self {
        let mut result = Self(initialised(|p| unsafe { fmpq_poly_init(p) }));
        write(&mut result.0);
        result
    }

    /// From ascending coefficients.
    pub fn new(coefficients: Vec<Rational>) -> Self {
        let (rows, denominator) = clear_denominators(&[coefficients]);
        Self::from_fraction(&rows[0], &denominator)
    }

    pub fn from_fraction(numerator: &[Integer], denominator: &Integer) -> Self {
        assert!(*denominator > 0);
        Self::with(|p| unsafe {
            fmpq_poly_set_fmpz_poly(p, &IntegerPoly::new(numerator).0);
            write((*p).den.as_mut_ptr(), denominator);
            fmpq_poly_canonicalise(p);
        })
    }

    /// The number of coefficients: one more than the degree, and 0 for the zero polynomial.
    pub fn len(&self) -> usize {
        self.0.length as usize
    }

    /// The ascending coefficients over their least common denominator.
    pub fn fraction(&self) -> (Vec<Integer>, Integer) {
        unsafe { ((0..self.len()).map(|i| read(self.0.coeffs.add(i))).collect(), read(self.0.den.as_ptr())) }
    }

    pub fn coefficients(&self) -> Vec<Rational> {
        let (numerator, denominator) = self.fraction();
        numerator.into_iter().map(|n| Rational::from((n, &denominator))).collect()
    }

    pub fn add(&self, other: &Self) -> Self {
        Self::with(|r| unsafe { fmpq_poly_add(r, &self.0, &other.0) })
    }

    pub fn sub(&self, other: &Self) -> Self {
        Self::with(|r| unsafe { fmpq_poly_sub(r, &self.0, &other.0) })
    }

    pub fn mul(&self, other: &Self) -> Self {
        Self::with(|r| unsafe { fmpq_poly_mul(r, &self.0, &other.0) })
    }

    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        assert!(divisor.len() > 0, "division by zero");
        let mut quotient = Self::with(|_| ());
        let remainder = Self::with(|r| unsafe { fmpq_poly_divrem(&mut quotient.0, r, &self.0, &divisor.0) });
        (quotient, remainder)
    }

    /// The monic gcd.
    pub fn gcd(&self, other: &Self) -> Self {
        Self::with(|r| unsafe { fmpq_poly_gcd(r, &self.0, &other.0) })
    }

    /// The inverse modulo a polynomial of positive degree, if the two are coprime.
    pub fn inverse_mod(&self, modulus: &Self) -> Option<Self> {
        let [mut s, mut t] = [(); 2].map(|()| Self::with(|_| ()));
        let gcd = Self::with(|g| unsafe { fmpq_poly_xgcd(g, &mut s.0, &mut t.0, &self.0, &modulus.0) });
        (gcd.len() == 1).then_some(s)
    }

    pub fn resultant(&self, other: &Self) -> Rational {
        let mut value = flint_sys::flint::fmpq { num: 0, den: 1 };
        unsafe { fmpq_poly_resultant(&mut value, &self.0, &other.0) };
        Rational::from((Fmpz(value.num).get(), Fmpz(value.den).get()))
    }

    /// The distinct irreducible factors.
    pub fn factors(&self) -> Vec<Self> {
        if self.len() < 2 {
            return Vec::new();
        }
        let mut raw = initialised(|f| unsafe { fmpz_poly_factor_init(f) });
        unsafe {
            fmpz_poly_factor(&mut raw, &IntegerPoly::new(&self.fraction().0).0);
            let factors =
                (0..raw.num as usize).map(|i| Self::with(|p| fmpq_poly_set_fmpz_poly(p, raw.p.add(i)))).collect();
            fmpz_poly_factor_clear(&mut raw);
            factors
        }
    }

    pub fn is_irreducible(&self) -> bool {
        self.factors().first().is_some_and(|factor| factor.len() == self.len())
    }
}

impl Clone for RationalPoly {
    fn clone(&self) -> Self {
        Self::with(|r| unsafe { fmpq_poly_set(r, &self.0) })
    }
}

impl PartialEq for RationalPoly {
    fn eq(&self, other: &Self) -> bool {
        unsafe { fmpq_poly_equal(&self.0, &other.0) != 0 }
    }
}

impl Drop for RationalPoly {
    fn drop(&mut self) {
        unsafe { fmpq_poly_clear(&mut self.0) }
    }
}

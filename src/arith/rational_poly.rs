//! Polynomials over Q, each kept as a polynomial over Z and its least positive denominator.

use flint_sys::{flint::fmpq, fmpq_poly::*, fmpq_types::fmpq_poly_struct};
use rug::{Integer, Rational};

use super::{
    fmpz::{Fmpz, read, write},
    integer_poly::IntegerPoly,
    library::initialised,
    zmatrix::clear_denominators,
};

/// A polynomial over Q.
pub struct RationalPoly(pub(super) fmpq_poly_struct);

// SAFETY: the polynomial owns its coefficients, and FLINT lets any thread free them.
unsafe impl Send for RationalPoly {}
unsafe impl Sync for RationalPoly {}

impl RationalPoly {
    fn zero() -> Self {
        Self(initialised(|raw| unsafe { fmpq_poly_init(raw) }))
    }

    /// The polynomial that a FLINT function writes.
    pub(super) fn with(write: impl FnOnce(*mut fmpq_poly_struct)) -> Self {
        let mut result = Self::zero();
        write(&mut result.0);
        result
    }

    /// From ascending coefficients.
    pub fn new(coefficients: Vec<Rational>) -> Self {
        let (rows, denominator) = clear_denominators(&[coefficients]);
        Self::from_fraction(&rows[0], &denominator)
    }

    /// From ascending integer coefficients and a positive denominator, which may have common factors.
    pub fn from_fraction(numerator: &[Integer], denominator: &Integer) -> Self {
        assert!(*denominator > 0);
        Self::with(|result| unsafe {
            fmpq_poly_set_fmpz_poly(result, &IntegerPoly::new(numerator).0);
            write((*result).den.as_mut_ptr(), denominator);
            fmpq_poly_canonicalise(result);
        })
    }

    /// The number of coefficients: one more than the degree, and 0 for the zero polynomial.
    pub fn len(&self) -> usize {
        self.0.length as usize
    }

    /// The ascending coefficients, times their least common denominator.
    pub fn numerator(&self) -> Vec<Integer> {
        (0..self.len()).map(|i| unsafe { read(self.0.coeffs.add(i)) }).collect()
    }

    /// The numerator, and the least common denominator of the coefficients.
    pub fn fraction(&self) -> (Vec<Integer>, Integer) {
        let denominator = unsafe { read(self.0.den.as_ptr()) };
        (self.numerator(), denominator)
    }

    /// The ascending coefficients, without trailing zeros.
    pub fn coefficients(&self) -> Vec<Rational> {
        let (numerator, denominator) = self.fraction();
        numerator.into_iter().map(|n| Rational::from((n, &denominator))).collect()
    }

    pub fn derivative(&self) -> Self {
        Self::with(|result| unsafe { fmpq_poly_derivative(result, &self.0) })
    }

    pub fn mul(&self, other: &Self) -> Self {
        Self::with(|result| unsafe { fmpq_poly_mul(result, &self.0, &other.0) })
    }

    /// Quotient and remainder by a non-zero polynomial.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        assert!(divisor.len() > 0, "division by zero");
        let mut quotient = Self::zero();
        let mut remainder = Self::zero();
        unsafe { fmpq_poly_divrem(&mut quotient.0, &mut remainder.0, &self.0, &divisor.0) };
        (quotient, remainder)
    }

    /// The remainder by a non-zero polynomial, at no cost if the degree is small enough already.
    pub fn reduced(self, modulus: &Self) -> Self {
        if self.len() < modulus.len() { self } else { self.div_rem(modulus).1 }
    }

    /// The monic gcd; 0 if both are 0.
    pub fn gcd(&self, other: &Self) -> Self {
        Self::with(|result| unsafe { fmpq_poly_gcd(result, &self.0, &other.0) })
    }

    /// The reduced inverse modulo a polynomial of positive degree, if the two are coprime.
    pub fn inverse_mod(&self, modulus: &Self) -> Option<Self> {
        assert!(modulus.len() > 1, "the modulus is constant");
        // gcd = s · self + t · modulus, and is monic. FLINT promises nothing of the degree of s.
        let mut s = Self::zero();
        let mut t = Self::zero();
        let gcd = Self::with(|gcd| unsafe { fmpq_poly_xgcd(gcd, &mut s.0, &mut t.0, &self.0, &modulus.0) });
        (gcd.len() == 1).then(|| s.reduced(modulus))
    }

    /// Res(f, g) = lc(f)^(deg g) · Π g(α) over the roots α of f = `self`; 0 if f or g is 0.
    ///
    /// FLINT computes this, as a test below holds it to. Its manual exchanges the two degrees.
    pub fn resultant(&self, other: &Self) -> Rational {
        let mut value = initialised::<fmpq>(|raw| unsafe { (*raw).den = 1 });
        unsafe { fmpq_poly_resultant(&mut value, &self.0, &other.0) };
        let numerator = Fmpz(value.num);
        let denominator = Fmpz(value.den);
        Rational::from((numerator.get(), denominator.get()))
    }

    /// The distinct irreducible factors, as primitive polynomials over Z with a positive leading coefficient.
    pub fn factors(&self) -> Vec<Self> {
        let factors = IntegerPoly::new(&self.numerator()).irreducible_factors();
        factors.iter().map(|factor| Self::from_fraction(factor, Integer::ONE)).collect()
    }

    /// A constant is not irreducible.
    pub fn is_irreducible(&self) -> bool {
        self.factors().iter().any(|factor| factor.len() == self.len())
    }
}

impl Clone for RationalPoly {
    fn clone(&self) -> Self {
        Self::with(|result| unsafe { fmpq_poly_set(result, &self.0) })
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

#[cfg(test)]
mod tests {
    use super::*;

    fn poly(coefficients: &[i32]) -> RationalPoly {
        RationalPoly::new(coefficients.iter().map(|c| Rational::from(*c)).collect())
    }

    #[test]
    fn the_resultant_is_sylvesters_also_for_constants_and_zero() {
        // f = 2(x − 3), so Res(f, g) = 2^(deg g) · g(3).
        let f = poly(&[-6, 2]);
        assert_eq!(f.resultant(&poly(&[1, 0, 0, 5])), 8 * 136);
        assert_eq!(poly(&[1, 0, 0, 5]).resultant(&f), -8 * 136);
        assert_eq!(poly(&[1, 0, 5]).resultant(&f), 4 * 46);
        assert_eq!(poly(&[1, 0, 5]).resultant(&poly(&[-7])), 49);
        assert_eq!(poly(&[-7]).resultant(&f), -7);
        assert_eq!(poly(&[-7]).resultant(&poly(&[3])), 1);
        assert_eq!(f.resultant(&poly(&[])), 0);
    }

    #[test]
    fn inverses_are_reduced_and_exist_for_units_only() {
        let modulus = poly(&[-2, 0, 2]);
        for unit in [poly(&[-3]), poly(&[0, 5]), poly(&[1, 2, 3, 4, 5])] {
            let inverse = unit.inverse_mod(&modulus).unwrap();
            assert!(inverse.len() < modulus.len() && inverse.mul(&unit).reduced(&modulus) == poly(&[1]));
        }
        assert!(poly(&[]).inverse_mod(&modulus).is_none());
        assert!(poly(&[3, 3]).inverse_mod(&modulus).is_none());
    }

    #[test]
    fn factors_are_distinct_and_primitive() {
        let square = poly(&[2, -4]).mul(&poly(&[3, -6]));
        let product = square.mul(&poly(&[0, 0, 1, 0, 1]));
        assert!(product.factors() == [poly(&[-1, 2]), poly(&[0, 1]), poly(&[1, 0, 1])]);
        assert!(poly(&[6]).factors().is_empty() && poly(&[]).factors().is_empty());
        assert!(poly(&[-6, 0, -6]).is_irreducible() && !square.is_irreducible() && !poly(&[7]).is_irreducible());
    }
}

//! Polynomials over finite fields, and their factorisation.
//!
//! Factors come in an order of our own, since certificates record choices that follow it.

use std::ffi::c_int;

use flint_sys::{
    flint::fmpz,
    fmpz_types::fmpz_poly_struct as Coefficient,
    fq_types::{fq_ctx_struct as Context, fq_poly_factor_struct as Factors, fq_poly_struct as Raw},
};
use rug::Integer;

use super::{
    finite_field::{FiniteField, Fq},
    fmpz::Fmpz,
    library::initialised,
};

// FLINT generates these from templates, which `flint-sys` does not bind.
unsafe extern "C" {
    fn fq_poly_init(poly: *mut Raw, k: *const Context);
    fn fq_poly_clear(poly: *mut Raw, k: *const Context);
    fn fq_poly_set(result: *mut Raw, a: *const Raw, k: *const Context);
    fn fq_poly_set_coeff(poly: *mut Raw, n: i64, c: *const Coefficient, k: *const Context);
    fn fq_poly_get_coeff(c: *mut Coefficient, poly: *const Raw, n: i64, k: *const Context);
    fn fq_poly_add(result: *mut Raw, a: *const Raw, b: *const Raw, k: *const Context);
    fn fq_poly_sub(result: *mut Raw, a: *const Raw, b: *const Raw, k: *const Context);
    fn fq_poly_mul(result: *mut Raw, a: *const Raw, b: *const Raw, k: *const Context);
    fn fq_poly_gcd(result: *mut Raw, a: *const Raw, b: *const Raw, k: *const Context);
    fn fq_poly_divrem(q: *mut Raw, r: *mut Raw, a: *const Raw, b: *const Raw, k: *const Context);
    fn fq_poly_derivative(result: *mut Raw, a: *const Raw, k: *const Context);
    fn fq_poly_powmod_fmpz_binexp(result: *mut Raw, a: *const Raw, e: *const fmpz, m: *const Raw, k: *const Context);
    fn fq_poly_is_irreducible(a: *const Raw, k: *const Context) -> c_int;
    fn fq_poly_factor_init(factors: *mut Factors, k: *const Context);
    fn fq_poly_factor_clear(factors: *mut Factors, k: *const Context);
    fn fq_poly_factor(factors: *mut Factors, leading: *mut Coefficient, a: *const Raw, k: *const Context);
}

/// A FLINT function of the form (result, a, b, field).
type Operation = unsafe extern "C" fn(*mut Raw, *const Raw, *const Raw, *const Context);

/// A polynomial over a finite field.
pub struct FqPoly {
    field: FiniteField,
    raw: Raw,
}

// SAFETY: the polynomial owns its coefficients, and FLINT lets any thread free them.
unsafe impl Send for FqPoly {}
unsafe impl Sync for FqPoly {}

impl FqPoly {
    fn zero(field: &FiniteField) -> Self {
        let raw = initialised(|raw| unsafe { fq_poly_init(raw, field.raw()) });
        Self { field: field.clone(), raw }
    }

    /// The polynomial that a FLINT function writes.
    fn with(field: &FiniteField, write: impl FnOnce(*mut Raw)) -> Self {
        let mut result = Self::zero(field);
        write(&mut result.raw);
        result
    }

    fn binary(&self, other: &Self, operation: Operation) -> Self {
        self.field.assert_same(&other.field);
        Self::with(&self.field, |result| unsafe { operation(result, &self.raw, &other.raw, self.field.raw()) })
    }

    /// From ascending coefficients.
    pub fn new(field: &FiniteField, coefficients: &[Fq]) -> Self {
        let mut poly = Self::zero(field);
        // From the top down, so that FLINT allocates once.
        for (i, c) in coefficients.iter().enumerate().rev() {
            field.assert_same(c.field());
            unsafe { fq_poly_set_coeff(&mut poly.raw, i as i64, &c.value.0, field.raw()) };
        }
        poly
    }

    /// The reduction of the polynomial over Z with these ascending coefficients.
    pub fn from_integers(field: &FiniteField, coefficients: &[Integer]) -> Self {
        let elements: Vec<Fq> = coefficients.iter().map(|c| field.element(std::slice::from_ref(c))).collect();
        Self::new(field, &elements)
    }

    pub fn constant(c: &Fq) -> Self {
        Self::new(c.field(), std::slice::from_ref(c))
    }

    pub fn variable(field: &FiniteField) -> Self {
        Self::new(field, &[field.integer(0), field.integer(1)])
    }

    pub fn field(&self) -> &FiniteField {
        &self.field
    }

    pub fn is_zero(&self) -> bool {
        self.raw.length == 0
    }

    /// The degree; 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        (self.raw.length as usize).saturating_sub(1)
    }

    /// The coefficient of tⁱ; 0 past the degree.
    pub fn coefficient(&self, i: usize) -> Fq {
        Fq::with(&self.field, |c| unsafe { fq_poly_get_coeff(c, &self.raw, i as i64, self.field.raw()) })
    }

    pub fn coefficients(&self) -> Vec<Fq> {
        (0..self.raw.length as usize).map(|i| self.coefficient(i)).collect()
    }

    /// t^`degree` times this polynomial at 1/t.
    pub fn reversed(&self, degree: usize) -> Self {
        let descending: Vec<Fq> = (0..=degree).rev().map(|i| self.coefficient(i)).collect();
        Self::new(&self.field, &descending)
    }

    pub fn add(&self, other: &Self) -> Self {
        self.binary(other, fq_poly_add)
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.binary(other, fq_poly_sub)
    }

    pub fn mul(&self, other: &Self) -> Self {
        self.binary(other, fq_poly_mul)
    }

    /// The monic gcd; 0 if both are 0.
    pub fn gcd(&self, other: &Self) -> Self {
        self.binary(other, fq_poly_gcd)
    }

    /// Quotient and remainder by a non-zero polynomial.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        self.field.assert_same(&divisor.field);
        assert!(!divisor.is_zero(), "division by zero");
        let mut quotient = Self::zero(&self.field);
        let remainder = Self::with(&self.field, |result| unsafe {
            fq_poly_divrem(&mut quotient.raw, result, &self.raw, &divisor.raw, self.field.raw());
        });
        (quotient, remainder)
    }

    pub fn rem(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).1
    }

    pub fn divides(&self, multiple: &Self) -> bool {
        multiple.rem(self).is_zero()
    }

    pub fn derivative(&self) -> Self {
        Self::with(&self.field, |result| unsafe { fq_poly_derivative(result, &self.raw, self.field.raw()) })
    }

    /// A non-negative power, modulo a polynomial of positive degree.
    pub fn pow_mod(&self, exponent: &Integer, modulus: &Self) -> Self {
        assert!(*exponent >= 0 && modulus.degree() > 0);
        let base = self.rem(modulus);
        Self::with(&self.field, |result| unsafe {
            fq_poly_powmod_fmpz_binexp(result, &base.raw, &Fmpz::new(exponent).0, &modulus.raw, self.field.raw());
        })
    }

    pub fn is_irreducible(&self) -> bool {
        self.degree() > 0 && unsafe { fq_poly_is_irreducible(&self.raw, self.field.raw()) != 0 }
    }

    /// The distinct monic irreducible factors with their exponents, by degree and then by coefficients.
    pub fn factors(&self) -> Vec<(Self, usize)> {
        if self.degree() == 0 {
            return Vec::new();
        }
        let factors = sorted_and_merged(self.factors_from_flint());
        let total_degree: usize = factors.iter().map(|(factor, exponent)| factor.degree() * exponent).sum();
        assert_eq!(total_degree, self.degree(), "the factors do not make up the polynomial");
        factors
    }

    /// FLINT promises that the factors are monic and irreducible, but not that they are distinct.
    fn factors_from_flint(&self) -> Vec<(Self, usize)> {
        let k = self.field.raw();
        let mut found = initialised(|raw| unsafe { fq_poly_factor_init(raw, k) });
        let _leading = Fq::with(&self.field, |leading| unsafe { fq_poly_factor(&mut found, leading, &self.raw, k) });
        let mut factors = Vec::new();
        for i in 0..found.num as usize {
            let factor = Self::with(&self.field, |result| unsafe { fq_poly_set(result, found.poly.add(i), k) });
            let exponent = unsafe { *found.exp.add(i) };
            factors.push((factor, exponent as usize));
        }
        unsafe { fq_poly_factor_clear(&mut found, k) };
        factors
    }

    /// A total order that does not depend on FLINT's choices.
    pub fn sort_key(&self) -> (usize, Vec<Vec<Integer>>) {
        (self.degree(), self.coefficients().iter().map(Fq::coordinates).collect())
    }

    /// The roots in the field of coefficients, in the order of [`Self::factors`].
    pub fn roots(&self) -> Vec<Fq> {
        let mut roots = Vec::new();
        for (factor, _) in self.factors() {
            if factor.degree() == 1 {
                roots.push(factor.coefficient(0).neg());
            }
        }
        roots
    }
}

/// The same product of powers, with each base once and in the order of [`FqPoly::sort_key`].
fn sorted_and_merged(mut powers: Vec<(FqPoly, usize)>) -> Vec<(FqPoly, usize)> {
    powers.sort_by_cached_key(|(base, _)| base.sort_key());
    let mut merged: Vec<(FqPoly, usize)> = Vec::new();
    for (base, exponent) in powers {
        match merged.last_mut() {
            Some((previous, total)) if *previous == base => *total += exponent,
            _ => merged.push((base, exponent)),
        }
    }
    merged
}

impl Clone for FqPoly {
    fn clone(&self) -> Self {
        Self::with(&self.field, |result| unsafe { fq_poly_set(result, &self.raw, self.field.raw()) })
    }
}

impl PartialEq for FqPoly {
    fn eq(&self, other: &Self) -> bool {
        self.sub(other).is_zero()
    }
}

impl Drop for FqPoly {
    fn drop(&mut self) {
        unsafe { fq_poly_clear(&mut self.raw, self.field.raw()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_factor_that_is_listed_twice_is_merged() {
        let k = FiniteField::prime(&5.into());
        let linear = |c| FqPoly::new(&k, &[k.integer(c), k.integer(1)]);
        let merged = sorted_and_merged(vec![(linear(3), 1), (linear(1), 2), (linear(3), 4)]);
        assert!(merged == [(linear(1), 2), (linear(3), 5)]);
    }

    #[test]
    fn factors_are_distinct_monic_and_sorted_and_multiply_back() {
        let mut rng = fastrand::Rng::with_seed(21);
        let four = FiniteField::new(&2.into(), &[1, 1, 1].map(Integer::from));
        for k in [FiniteField::prime(&2.into()), FiniteField::prime(&3.into()), four] {
            for _ in 0..100 {
                // Small fields and high powers give repeated factors, and polynomials in tᵖ.
                let mut poly = FqPoly::constant(&k.integer(-1));
                for _ in 0..rng.usize(1..5) {
                    let mut random = || k.element(&[rng.u8(..).into(), rng.u8(..).into()]);
                    let base = FqPoly::new(&k, &[random(), random(), k.integer(1)]);
                    for _ in 0..rng.usize(1..7) {
                        poly = poly.mul(&base);
                    }
                }
                let factors = poly.factors();
                assert!(factors.is_sorted_by(|a, b| a.0.sort_key() < b.0.sort_key()));
                let mut product = FqPoly::constant(&k.integer(-1));
                for (factor, exponent) in &factors {
                    assert!(factor.is_irreducible() && factor.coefficient(factor.degree()) == k.integer(1));
                    for _ in 0..*exponent {
                        product = product.mul(factor);
                    }
                }
                assert!(product == poly);
            }
        }
    }
}

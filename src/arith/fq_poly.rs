//! Polynomials over finite fields.

use std::ffi::c_int;

use flint_sys::{
    flint::fmpz,
    fmpz_types::fmpz_poly_struct as Coefficient,
    fq_types::{fq_ctx_struct as Context, fq_poly_factor_struct as Factors, fq_poly_struct as Raw},
};
use rug::Integer;

use super::{FiniteField, Fq, fmpz::Fmpz, initialised};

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

/// A polynomial over a finite field.
pub struct FqPoly {
    field: FiniteField,
    raw: Raw,
}

// SAFETY: the polynomial owns its coefficients, and FLINT lets any thread free them.
unsafe impl Send for FqPoly {}
unsafe impl Sync for FqPoly {}

impl FqPoly {
    fn with(field: &FiniteField, write: impl FnOnce(*mut Raw)) -> Self {
        let mut result = Self { field: field.clone(), raw: initialised(|p| unsafe { fq_poly_init(p, field.raw()) }) };
        write(&mut result.raw);
        result
    }

    fn binary(&self, other: &Self, op: unsafe extern "C" fn(*mut Raw, *const Raw, *const Raw, *const Context)) -> Self {
        self.field.assert_same(&other.field);
        Self::with(&self.field, |r| unsafe { op(r, &self.raw, &other.raw, self.field.raw()) })
    }

    /// From ascending coefficients.
    pub fn new(field: &FiniteField, coefficients: &[Fq]) -> Self {
        Self::with(field, |r| {
            for (i, c) in coefficients.iter().enumerate().rev() {
                field.assert_same(c.field());
                unsafe { fq_poly_set_coeff(r, i as i64, &c.value.0, field.raw()) };
            }
        })
    }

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

    pub fn coefficient(&self, i: usize) -> Fq {
        Fq::with(&self.field, |c| unsafe { fq_poly_get_coeff(c, &self.raw, i as i64, self.field.raw()) })
    }

    pub fn coefficients(&self) -> Vec<Fq> {
        (0..self.raw.length as usize).map(|i| self.coefficient(i)).collect()
    }

    /// t^`degree` times this polynomial at 1/t.
    pub fn reversed(&self, degree: usize) -> Self {
        Self::new(&self.field, &(0..=degree).rev().map(|i| self.coefficient(i)).collect::<Vec<_>>())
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

    pub fn gcd(&self, other: &Self) -> Self {
        self.binary(other, fq_poly_gcd)
    }

    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        self.field.assert_same(&divisor.field);
        assert!(!divisor.is_zero(), "division by zero");
        let mut quotient = Self::with(&self.field, |_| ());
        let remainder = Self::with(&self.field, |r| unsafe {
            fq_poly_divrem(&mut quotient.raw, r, &self.raw, &divisor.raw, self.field.raw());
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
        Self::with(&self.field, |r| unsafe { fq_poly_derivative(r, &self.raw, self.field.raw()) })
    }

    pub fn pow_mod(&self, exponent: &Integer, modulus: &Self) -> Self {
        assert!(*exponent >= 0 && modulus.degree() > 0);
        let base = self.rem(modulus);
        Self::with(&self.field, |r| unsafe {
            fq_poly_powmod_fmpz_binexp(r, &base.raw, &Fmpz::new(exponent).0, &modulus.raw, self.field.raw());
        })
    }

    pub fn is_irreducible(&self) -> bool {
        self.degree() > 0 && unsafe { fq_poly_is_irreducible(&self.raw, self.field.raw()) != 0 }
    }

    /// The monic irreducible factors with their exponents, by degree and then by coefficients.
    pub fn factors(&self) -> Vec<(Self, usize)> {
        if self.degree() == 0 {
            return Vec::new();
        }
        let k = self.field.raw();
        let mut raw = initialised(|f| unsafe { fq_poly_factor_init(f, k) });
        Fq::with(&self.field, |leading| unsafe { fq_poly_factor(&mut raw, leading, &self.raw, k) });
        let factor = |i| Self::with(&self.field, |r| unsafe { fq_poly_set(r, raw.poly.add(i), k) });
        let mut factors: Vec<_> =
            (0..raw.num as usize).map(|i| (factor(i), unsafe { *raw.exp.add(i) } as usize)).collect();
        unsafe { fq_poly_factor_clear(&mut raw, k) };
        factors.sort_by_cached_key(|(f, _)| f.sort_key());
        factors
    }

    /// A total order that does not depend on FLINT's choices.
    pub fn sort_key(&self) -> (usize, Vec<Vec<Integer>>) {
        (self.degree(), self.coefficients().iter().map(Fq::coordinates).collect())
    }

    /// The roots in the field of coefficients, in the order of [`Self::factors`].
    pub fn roots(&self) -> Vec<Fq> {
        self.factors().iter().filter(|(f, _)| f.degree() == 1).map(|(f, _)| f.coefficient(0).neg()).collect()
    }
}

impl Clone for FqPoly {
    fn clone(&self) -> Self {
        Self::with(&self.field, |r| unsafe { fq_poly_set(r, &self.raw, self.field.raw()) })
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

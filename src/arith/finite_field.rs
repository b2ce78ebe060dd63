//! Finite fields F_p[z]/(m) of any size, and their elements.
//!
//! The caller chooses m, so the coordinates of an element never depend on FLINT's tables.

use std::{fmt, sync::Arc};

use flint_sys::{fmpz_mod_poly::*, fmpz_types::fmpz_poly_struct as Raw, fq::*, fq_types::fq_ctx_struct};
use rug::{Integer, ops::Pow};

use super::{
    fmpz::{Fmpz, read},
    integer_poly::IntegerPoly,
    library::initialised,
    modulus::Modulus,
    zmatrix,
};

struct Context {
    raw: fq_ctx_struct,
    p: Integer,
    degree: usize,
}

// SAFETY: FLINT only reads a context after building it.
unsafe impl Send for Context {}
unsafe impl Sync for Context {}

impl Drop for Context {
    fn drop(&mut self) {
        unsafe { fq_ctx_clear(&mut self.raw) }
    }
}

/// The field F_p[z]/(m), for a prime p and an irreducible m.
#[derive(Clone)]
pub struct FiniteField(Arc<Context>);

impl FiniteField {
    /// The field with a monic `modulus`, in ascending coefficients. The caller has proved that `p` is prime
    /// and the modulus irreducible, which FLINT assumes.
    pub fn new(p: &Integer, modulus: &[Integer]) -> Self {
        assert!(modulus.len() > 1 && modulus[modulus.len() - 1] == 1);
        let base = Modulus::new(p);
        let mut m = initialised(|m| unsafe { fmpz_mod_poly_init(m, &base.0) });
        unsafe { fmpz_mod_poly_set_fmpz_poly(&mut m, &IntegerPoly::new(modulus).0, &base.0) };
        // The context keeps copies of both p and m.
        let raw = initialised(|context| unsafe { fq_ctx_init_modulus(context, &m, &base.0, c"z".as_ptr()) });
        unsafe { fmpz_mod_poly_clear(&mut m, &base.0) };
        Self(Arc::new(Context { raw, p: p.clone(), degree: modulus.len() - 1 }))
    }

    /// F_p, as F_p[z]/(z).
    pub fn prime(p: &Integer) -> Self {
        Self::new(p, &[Integer::new(), Integer::from(1)])
    }

    pub(super) fn raw(&self) -> *const fq_ctx_struct {
        &self.0.raw
    }

    pub(super) fn assert_same(&self, other: &Self) {
        assert!(Arc::ptr_eq(&self.0, &other.0), "elements of different finite fields");
    }

    pub fn characteristic(&self) -> &Integer {
        &self.0.p
    }

    /// The degree over the prime field.
    pub fn degree(&self) -> usize {
        self.0.degree
    }

    /// The number of elements.
    pub fn order(&self) -> Integer {
        self.0.p.clone().pow(self.0.degree as u32)
    }

    /// The ascending coefficients of m, from 0 to p − 1.
    pub fn modulus(&self) -> Vec<Integer> {
        let m = &self.0.raw.modulus[0];
        (0..=self.degree()).map(|i| unsafe { read(m.coeffs.add(i)) }).collect()
    }

    /// The element Σ cᵢ zⁱ.
    pub fn element(&self, coordinates: &[Integer]) -> Fq {
        let reduced = zmatrix::reduce(coordinates.to_vec(), &self.0.p);
        let mut value = IntegerPoly::new(&reduced);
        if coordinates.len() > self.degree() {
            unsafe { fq_reduce(&mut value.0, self.raw()) };
        }
        Fq { field: self.clone(), value }
    }

    pub fn integer(&self, n: i64) -> Fq {
        self.element(&[Integer::from(n)])
    }
}

/// An element of a finite field.
pub struct Fq {
    field: FiniteField,
    /// A polynomial in z, reduced modulo p and m.
    pub(super) value: IntegerPoly,
}

// SAFETY: the element owns its coefficients, and FLINT lets any thread free them.
unsafe impl Send for Fq {}
unsafe impl Sync for Fq {}

/// A FLINT function of the form (result, a, b, field).
type Operation = unsafe extern "C" fn(*mut Raw, *const Raw, *const Raw, *const fq_ctx_struct);

impl Fq {
    /// The element that a FLINT function writes.
    pub(super) fn with(field: &FiniteField, write: impl FnOnce(*mut Raw)) -> Self {
        let mut value = IntegerPoly::new(&[]);
        write(&mut value.0);
        Self { field: field.clone(), value }
    }

    fn binary(&self, other: &Self, operation: Operation) -> Self {
        self.field.assert_same(&other.field);
        Self::with(&self.field, |result| unsafe { operation(result, &self.value.0, &other.value.0, self.field.raw()) })
    }

    pub fn field(&self) -> &FiniteField {
        &self.field
    }

    /// The coefficients of 1, z, z², …, as many as the field's degree.
    pub fn coordinates(&self) -> Vec<Integer> {
        let mut coordinates = self.value.coefficients();
        coordinates.resize(self.field.degree(), Integer::new());
        coordinates
    }

    pub fn is_zero(&self) -> bool {
        self.value.0.length == 0
    }

    pub fn add(&self, other: &Self) -> Self {
        self.binary(other, fq_add)
    }

    pub fn mul(&self, other: &Self) -> Self {
        self.binary(other, fq_mul)
    }

    pub fn neg(&self) -> Self {
        Self::with(&self.field, |result| unsafe { fq_neg(result, &self.value.0, self.field.raw()) })
    }

    pub fn inverse(&self) -> Self {
        assert!(!self.is_zero(), "division by zero");
        Self::with(&self.field, |result| unsafe { fq_inv(result, &self.value.0, self.field.raw()) })
    }

    pub fn pow(&self, exponent: i64) -> Self {
        // FLINT takes no negative exponent.
        let base = if exponent < 0 { self.inverse() } else { self.clone() };
        let exponent = Fmpz::new(&Integer::from(exponent.unsigned_abs()));
        Self::with(&self.field, |result| unsafe { fq_pow(result, &base.value.0, &exponent.0, self.field.raw()) })
    }

    /// The inverse of Frobenius.
    pub fn pth_root(&self) -> Self {
        Self::with(&self.field, |result| unsafe { fq_pth_root(result, &self.value.0, self.field.raw()) })
    }
}

impl Clone for Fq {
    fn clone(&self) -> Self {
        Self::with(&self.field, |result| unsafe { fq_set(result, &self.value.0, self.field.raw()) })
    }
}

impl PartialEq for Fq {
    fn eq(&self, other: &Self) -> bool {
        self.coordinates() == other.coordinates()
    }
}

impl fmt::Debug for Fq {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.coordinates().fmt(f)
    }
}

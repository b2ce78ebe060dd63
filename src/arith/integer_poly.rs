//! Polynomials over Z, for crossing into FLINT. It also keeps an element of a finite field as one.

use flint_sys::{fmpz_poly::*, fmpz_poly_factor::*, fmpz_types::fmpz_poly_struct};
use rug::Integer;

use super::{
    fmpz::{Fmpz, read},
    library::initialised,
};

pub(super) struct IntegerPoly(pub(super) fmpz_poly_struct);

impl IntegerPoly {
    /// From ascending coefficients.
    pub(super) fn new(coefficients: &[Integer]) -> Self {
        let mut poly = Self(initialised(|raw| unsafe { fmpz_poly_init(raw) }));
        // From the top down, so that FLINT allocates once.
        for (i, c) in coefficients.iter().enumerate().rev() {
            unsafe { fmpz_poly_set_coeff_fmpz(&mut poly.0, i as i64, &Fmpz::new(c).0) };
        }
        poly
    }

    /// The ascending coefficients, without trailing zeros.
    pub(super) fn coefficients(&self) -> Vec<Integer> {
        (0..self.0.length as usize).map(|i| unsafe { read(self.0.coeffs.add(i)) }).collect()
    }

    /// The coefficients of the distinct irreducible factors of positive degree. Each is primitive with a
    /// positive leading coefficient, and they are sorted. FLINT promises only "a factorization".
    pub(super) fn irreducible_factors(&self) -> Vec<Vec<Integer>> {
        let mut found = initialised(|raw| unsafe { fmpz_poly_factor_init(raw) });
        unsafe { fmpz_poly_factor(&mut found, &self.0) };
        let mut factors = Vec::new();
        for i in 0..found.num as usize {
            let mut primitive = Self::new(&[]);
            unsafe { fmpz_poly_primitive_part(&mut primitive.0, found.p.add(i)) };
            factors.push(primitive.coefficients());
        }
        unsafe { fmpz_poly_factor_clear(&mut found) };
        factors.retain(|factor| factor.len() > 1);
        factors.sort();
        factors.dedup();
        factors
    }
}

impl Drop for IntegerPoly {
    fn drop(&mut self) {
        unsafe { fmpz_poly_clear(&mut self.0) }
    }
}

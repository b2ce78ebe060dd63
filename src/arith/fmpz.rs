//! FLINT's integers, as a bridge to and from `rug`.

use flint_sys::{flint::fmpz, fmpz::*};
use rug::Integer;

use super::library::initialised;

pub(super) struct Fmpz(pub(super) fmpz);

impl Fmpz {
    pub(super) fn zero() -> Self {
        // All-zero bits are FLINT's zero.
        Self(initialised(|_| ()))
    }

    pub(super) fn new(n: &Integer) -> Self {
        let mut result = Self::zero();
        unsafe { write(&mut result.0, n) };
        result
    }

    pub(super) fn get(&self) -> Integer {
        unsafe { read(&self.0) }
    }
}

impl Drop for Fmpz {
    fn drop(&mut self) {
        unsafe { fmpz_clear(&mut self.0) }
    }
}

/// # Safety
/// `source` must point to an initialised `fmpz`.
pub(super) unsafe fn read(source: *const fmpz) -> Integer {
    let mut n = Integer::new();
    unsafe { fmpz_get_mpz(n.as_raw_mut().cast(), source) };
    n
}

/// # Safety
/// `target` must point to an initialised `fmpz`.
pub(super) unsafe fn write(target: *mut fmpz, n: &Integer) {
    unsafe { fmpz_set_mpz(target, n.as_raw().cast()) }
}

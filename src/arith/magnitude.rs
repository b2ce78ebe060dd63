//! Upper bounds with an unbounded exponent.

use flint_sys::{arb_types::mag_struct, mag::*};

/// An upper bound for a non-negative real number. Every operation rounds up.
#[repr(transparent)]
pub struct Magnitude(pub(super) mag_struct);

impl Magnitude {
    pub fn zero() -> Self {
        Self(mag_struct { exp: 0, man: 0 })
    }

    pub(super) fn with(write: impl FnOnce(*mut mag_struct)) -> Self {
        let mut result = Self::zero();
        write(&mut result.0);
        result
    }

    /// A bound for |x|; infinite if x is not finite.
    pub fn from_f64(x: f64) -> Self {
        Self::with(|r| unsafe { mag_set_d(r, x) })
    }

    pub fn power_of_two(exponent: i64) -> Self {
        Self::with(|r| unsafe { mag_set_ui_2exp_si(r, 1, exponent) })
    }

    pub fn is_finite(&self) -> bool {
        unsafe { mag_is_finite(&self.0) != 0 }
    }

    pub fn is_zero(&self) -> bool {
        unsafe { mag_is_zero(&self.0) != 0 }
    }

    pub fn add(&self, other: &Self) -> Self {
        Self::with(|r| unsafe { mag_add(r, &self.0, &other.0) })
    }

    pub fn mul(&self, other: &Self) -> Self {
        Self::with(|r| unsafe { mag_mul(r, &self.0, &other.0) })
    }

    pub fn max(&self, other: &Self) -> Self {
        Self::with(|r| unsafe { mag_max(r, &self.0, &other.0) })
    }

    pub fn pow(&self, exponent: u64) -> Self {
        Self::with(|r| unsafe { mag_pow_ui(r, &self.0, exponent) })
    }

    pub fn sqrt(&self) -> Self {
        Self::with(|r| unsafe { mag_sqrt(r, &self.0) })
    }

    pub fn at_most(&self, other: &Self) -> bool {
        unsafe { mag_cmp(&self.0, &other.0) <= 0 }
    }

    /// An upper bound as a float; infinite on overflow.
    #[cfg(test)]
    pub fn to_f64(&self) -> f64 {
        unsafe { mag_get_d(&self.0) }
    }

    /// The binary logarithm, roughly; for choosing parameters only.
    pub fn log2(&self) -> f64 {
        if self.is_zero() {
            f64::NEG_INFINITY
        } else if !self.is_finite() {
            f64::INFINITY
        } else if self.0.exp.unsigned_abs() < 1 << 60 {
            self.0.exp as f64 + (self.0.man as f64).log2() - 30.0
        } else {
            unsafe { mag_get_d_log2_approx(&self.0) }
        }
    }
}

impl Clone for Magnitude {
    fn clone(&self) -> Self {
        Self::with(|r| unsafe { mag_set(r, &self.0) })
    }
}

impl Drop for Magnitude {
    fn drop(&mut self) {
        unsafe { mag_clear(&mut self.0) }
    }
}

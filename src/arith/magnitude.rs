//! Upper bounds m·2^e with a short mantissa m and an unbounded exponent e, for radii and error terms.

use flint_sys::{arb_types::mag_struct, mag::*};

use super::library::initialised;

/// Arb's mantissas have this many bits, and stand for a number from ½ up to 1.
const MANTISSA_BITS: f64 = 30.0;
/// FLINT stores an exponent below this as itself, and may store a larger one as a pointer.
const PLAIN_EXPONENT_BOUND: u64 = 1 << 60;

/// An upper bound for a non-negative real number. Every operation rounds up. An infinite bound
/// says that nothing is known of the number, so 0 times it is 0.
#[repr(transparent)]
pub struct Magnitude(pub(super) mag_struct);

impl Magnitude {
    pub fn zero() -> Self {
        // All-zero bits are Arb's zero.
        Self(initialised(|_| ()))
    }

    pub(super) fn with(write: impl FnOnce(*mut mag_struct)) -> Self {
        let mut result = Self::zero();
        write(&mut result.0);
        result
    }

    /// A bound for |x|; infinite if x is not finite.
    pub fn from_f64(x: f64) -> Self {
        if !x.is_finite() {
            return Self::with(|result| unsafe { mag_inf(result) });
        }
        Self::with(|result| unsafe { mag_set_d(result, x) })
    }

    /// Exactly 2^`exponent`.
    pub fn power_of_two(exponent: i64) -> Self {
        Self::with(|result| unsafe { mag_set_ui_2exp_si(result, 1, exponent) })
    }

    pub fn is_finite(&self) -> bool {
        unsafe { mag_is_finite(&self.0) != 0 }
    }

    pub fn is_zero(&self) -> bool {
        unsafe { mag_is_zero(&self.0) != 0 }
    }

    pub fn add(&self, other: &Self) -> Self {
        Self::with(|result| unsafe { mag_add(result, &self.0, &other.0) })
    }

    pub fn mul(&self, other: &Self) -> Self {
        Self::with(|result| unsafe { mag_mul(result, &self.0, &other.0) })
    }

    pub fn max(&self, other: &Self) -> Self {
        Self::with(|result| unsafe { mag_max(result, &self.0, &other.0) })
    }

    pub fn pow(&self, exponent: u64) -> Self {
        Self::with(|result| unsafe { mag_pow_ui(result, &self.0, exponent) })
    }

    pub fn sqrt(&self) -> Self {
        Self::with(|result| unsafe { mag_sqrt(result, &self.0) })
    }

    /// Compares the bounds themselves, not the numbers that they bound.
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
        } else if self.0.exp.unsigned_abs() < PLAIN_EXPONENT_BOUND {
            self.0.exp as f64 + (self.0.man as f64).log2() - MANTISSA_BITS
        } else {
            unsafe { mag_get_d_log2_approx(&self.0) }
        }
    }
}

impl Clone for Magnitude {
    fn clone(&self) -> Self {
        Self::with(|result| unsafe { mag_set(result, &self.0) })
    }
}

impl Drop for Magnitude {
    fn drop(&mut self) {
        unsafe { mag_clear(&mut self.0) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_float_is_rounded_up_and_an_undefined_one_bounds_nothing() {
        for x in [0.1, -0.1, 1.0 - f64::EPSILON, 1e250, 1e-250] {
            let bound = Magnitude::from_f64(x).to_f64();
            assert!(x.abs() <= bound && bound < x.abs() * 1.000001);
        }
        let least_float = Magnitude::from_f64(f64::from_bits(1));
        assert!(Magnitude::power_of_two(-1074).at_most(&least_float));
        for x in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
            assert!(!Magnitude::from_f64(x).is_finite());
        }
    }

    #[test]
    fn the_logarithm_of_a_power_of_two_is_its_exponent() {
        for exponent in [-5000, 0, 1, 1 << 40] {
            assert_eq!(Magnitude::power_of_two(exponent).log2(), exponent as f64);
        }
    }
}

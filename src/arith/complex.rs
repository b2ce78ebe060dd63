//! Complex balls: rectangles, with a real ball for each part.

use std::{fmt, ptr};

use flint_sys::{acb::*, acb_types::acb_struct, arb::arb_is_finite, mag::*};
use num_complex::Complex64;

use super::{
    ball_methods::{binary, predicate, unary},
    library::initialised,
    magnitude::Magnitude,
    precision::Precision,
    real::Real,
    thread_caches::free_caches_at_exit,
};

/// A complex ball, with the promises of [`Real`]. So `is_real` means that the imaginary part is exactly 0.
#[repr(transparent)]
pub struct Complex(pub(super) acb_struct);

// SAFETY: as for `Real`.
unsafe impl Send for Complex {}
unsafe impl Sync for Complex {}

impl Complex {
    pub fn zero() -> Self {
        // All-zero bits are Arb's exact zero.
        Self(initialised(|_| ()))
    }

    pub fn one() -> Self {
        Self::from_i64(1)
    }

    /// The ball that a FLINT function writes.
    pub(super) fn with(write: impl FnOnce(*mut acb_struct)) -> Self {
        let mut result = Self::zero();
        write(&mut result.0);
        result
    }

    pub fn new(re: &Real, im: &Real) -> Self {
        Self::with(|result| unsafe { acb_set_arb_arb(result, &re.0, &im.0) })
    }

    pub fn from_real(re: &Real) -> Self {
        Self::with(|result| unsafe { acb_set_arb(result, &re.0) })
    }

    pub fn from_i64(n: i64) -> Self {
        Self::with(|result| unsafe { acb_set_si(result, n) })
    }

    pub fn from_c64(z: Complex64) -> Self {
        Self::with(|result| unsafe { acb_set_d_d(result, z.re, z.im) })
    }

    pub fn re(&self) -> &Real {
        // SAFETY: `Real` is a transparent wrapper of `arb_struct`.
        unsafe { &*ptr::from_ref(&self.0.real).cast() }
    }

    pub fn im(&self) -> &Real {
        unsafe { &*ptr::from_ref(&self.0.imag).cast() }
    }

    unary!(inverse => acb_inv, principal_sqrt => acb_sqrt, exp => acb_exp, gamma => acb_gamma,
        round => acb_set_round);
    binary!(add => acb_add, sub => acb_sub, mul => acb_mul, div => acb_div);
    predicate!(is_finite => acb_is_finite, contains_zero => acb_contains_zero, is_real => acb_is_real,
        is_zero => acb_is_zero);

    /// One of the two square roots, tight even on the negative real axis.
    pub fn sqrt(&self, prec: Precision) -> Self {
        if self.re().to_f64().is_sign_negative() {
            // i √(−z) keeps away from the branch cut.
            let root = self.neg().principal_sqrt(prec);
            Self::new(&root.im().neg(), root.re())
        } else {
            self.principal_sqrt(prec)
        }
    }

    pub fn neg(&self) -> Self {
        Self::with(|result| unsafe { acb_neg(result, &self.0) })
    }

    pub fn conj(&self) -> Self {
        Self::with(|result| unsafe { acb_conj(result, &self.0) })
    }

    pub fn abs(&self, prec: Precision) -> Real {
        Real::with(|result| unsafe { acb_abs(result, &self.0, prec) })
    }

    pub fn mul_real(&self, x: &Real, prec: Precision) -> Self {
        Self::with(|result| unsafe { acb_mul_arb(result, &self.0, &x.0, prec) })
    }

    pub fn mul_i64(&self, n: i64, prec: Precision) -> Self {
        Self::with(|result| unsafe { acb_mul_si(result, &self.0, n, prec) })
    }

    pub fn div_i64(&self, n: i64, prec: Precision) -> Self {
        Self::with(|result| unsafe { acb_div_si(result, &self.0, n, prec) })
    }

    /// The exact product with 2^`exponent`.
    pub fn times_power_of_two(&self, exponent: i64) -> Self {
        Self::with(|result| unsafe { acb_mul_2exp_si(result, &self.0, exponent) })
    }

    /// The exact product with 2.
    pub fn twice(&self) -> Self {
        self.times_power_of_two(1)
    }

    /// The exact quotient by 2.
    pub fn half(&self) -> Self {
        self.times_power_of_two(-1)
    }

    // In the next three, the result is also an argument, which Arb allows for all its scalar operations.

    pub fn add_assign(&mut self, other: &Self, prec: Precision) {
        let this = &raw mut self.0;
        unsafe { acb_add(this, this, &other.0, prec) }
    }

    pub fn mul_assign(&mut self, other: &Self, prec: Precision) {
        let this = &raw mut self.0;
        unsafe { acb_mul(this, this, &other.0, prec) }
    }

    /// Divides both parts by a real ball.
    pub fn div_real_assign(&mut self, x: &Real, prec: Precision) {
        let this = &raw mut self.0;
        unsafe { acb_div_arb(this, this, &x.0, prec) }
    }

    /// The same midpoint, with `error` added to the radius of each part.
    #[must_use]
    pub fn widened(mut self, error: &Magnitude) -> Self {
        unsafe { acb_add_error_mag(&mut self.0, &error.0) };
        self
    }

    pub fn midpoint(&self) -> Self {
        Self::with(|result| unsafe { acb_get_mid(result, &self.0) })
    }

    /// A bound for the distance from the midpoint to any point of the ball.
    pub fn radius(&self) -> Magnitude {
        self.re().radius().add(&self.im().radius())
    }

    /// Shrinks the ball to its midpoint, and adds the radius that it had to `error`.
    pub fn move_radius_to(&mut self, error: &mut Magnitude) {
        let total = &raw mut error.0;
        for part in [&mut self.0.real, &mut self.0.imag] {
            unsafe {
                if arb_is_finite(part) == 0 {
                    mag_inf(total);
                }
                mag_add(total, total, &part.rad);
                mag_zero(&mut part.rad);
            }
        }
    }

    /// An upper bound for the absolute value.
    pub fn magnitude(&self) -> Magnitude {
        Magnitude::with(|result| unsafe { acb_get_mag(result, &self.0) })
    }

    /// About how many bits of the midpoint are right; as far out as ±(2⁶³ − 1) for exact and undefined balls.
    pub fn accuracy(&self) -> Precision {
        unsafe { acb_rel_accuracy_bits(&self.0) }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        unsafe { acb_overlaps(&self.0, &other.0) != 0 }
    }

    /// The midpoint as floats; for choosing parameters only.
    pub fn to_c64(&self) -> Complex64 {
        Complex64::new(self.re().to_f64(), self.im().to_f64())
    }
}

impl Clone for Complex {
    fn clone(&self) -> Self {
        Self::with(|result| unsafe { acb_set(result, &self.0) })
    }
}

impl Drop for Complex {
    fn drop(&mut self) {
        // The limbs go to this thread's cache, whichever thread made the ball.
        free_caches_at_exit();
        unsafe { acb_clear(&mut self.0) }
    }
}

impl fmt::Debug for Complex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} + {:?} i", self.re(), self.im())
    }
}

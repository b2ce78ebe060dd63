//! Real balls [m ± r]: a binary floating-point midpoint m of any length, and a short radius r.
//!
//! An operation outside its domain, such as the logarithm of a ball that holds 0, gives a ball that is not
//! finite. That ball stands for any real number.

use std::{borrow::Borrow, fmt, ptr};

use flint_sys::{arb::*, arb_types::arb_struct, arf::*, mag::mag_set};
use rug::{Integer, Rational};

use super::{
    ball_methods::{binary, predicate, unary},
    fmpz::Fmpz,
    library::initialised,
    magnitude::Magnitude,
    precision::Precision,
    thread_caches::free_caches_at_exit,
};

const ROUND_NEAREST: arf_rnd_t = arf_rnd_t_ARF_RND_NEAR;
const ROUND_DOWN: arf_rnd_t = arf_rnd_t_ARF_RND_FLOOR;
const ROUND_UP: arf_rnd_t = arf_rnd_t_ARF_RND_CEIL;
/// No longer integer is taken from a ball, since FLINT aborts if it cannot allocate one.
const MAX_INTEGER_BITS: f64 = 1e8;

/// A real ball. Each operation's result contains the true result for all points of its inputs.
/// A predicate says yes only if it holds for all of them; `contains_zero` and `overlaps` say no only
/// if they fail for all of them.
#[repr(transparent)]
pub struct Real(pub(super) arb_struct);

// SAFETY: a ball owns its limbs, and FLINT lets any thread free them.
unsafe impl Send for Real {}
unsafe impl Sync for Real {}

impl Real {
    pub fn zero() -> Self {
        // All-zero bits are Arb's exact zero.
        Self(initialised(|_| ()))
    }

    /// The ball that a FLINT function writes.
    pub(super) fn with(write: impl FnOnce(*mut arb_struct)) -> Self {
        let mut result = Self::zero();
        write(&mut result.0);
        result
    }

    pub fn from_i64(n: i64) -> Self {
        Self::with(|result| unsafe { arb_set_si(result, n) })
    }

    /// The float itself, as an exact number.
    pub fn from_f64(x: f64) -> Self {
        Self::with(|result| unsafe { arb_set_d(result, x) })
    }

    pub fn from_integer(n: &Integer) -> Self {
        Self::with(|result| unsafe { arb_set_fmpz(result, &Fmpz::new(n).0) })
    }

    pub fn from_rational(q: &Rational, prec: Precision) -> Self {
        Self::from_integer(q.numer()).div(&Self::from_integer(q.denom()), prec)
    }

    /// The bound itself, as an exact number.
    pub fn from_magnitude(bound: &Magnitude) -> Self {
        Self::with(|result| unsafe { arf_set_mag(&raw mut (*result).mid, &bound.0) })
    }

    pub fn pi(prec: Precision) -> Self {
        Self::with(|result| unsafe { arb_const_pi(result, prec) })
    }

    pub fn euler_gamma(prec: Precision) -> Self {
        Self::with(|result| unsafe { arb_const_euler(result, prec) })
    }

    unary!(log => arb_log, exp => arb_exp, atan => arb_atan, inverse => arb_inv,
        gamma => arb_gamma, zeta => arb_zeta);
    binary!(add => arb_add, sub => arb_sub, mul => arb_mul, div => arb_div, pow => arb_pow,
        max => arb_max, min => arb_min, union => arb_union);
    predicate!(is_finite => arb_is_finite, is_positive => arb_is_positive,
        is_negative => arb_is_negative, is_zero => arb_is_zero, contains_zero => arb_contains_zero);

    /// The square root; not finite if the ball holds a negative number.
    pub fn sqrt(&self, prec: Precision) -> Self {
        Self::with(|result| unsafe { arb_sqrt(result, &self.0, prec) })
    }

    pub fn neg(&self) -> Self {
        Self::with(|result| unsafe { arb_neg(result, &self.0) })
    }

    pub fn abs(&self) -> Self {
        Self::with(|result| unsafe { arb_abs(result, &self.0) })
    }

    pub fn mul_i64(&self, n: i64, prec: Precision) -> Self {
        Self::with(|result| unsafe { arb_mul_si(result, &self.0, n, prec) })
    }

    pub fn div_i64(&self, n: i64, prec: Precision) -> Self {
        Self::with(|result| unsafe { arb_div_si(result, &self.0, n, prec) })
    }

    pub fn mul_rational(&self, q: &Rational, prec: Precision) -> Self {
        let times_numerator = self.mul(&Self::from_integer(q.numer()), prec);
        times_numerator.div(&Self::from_integer(q.denom()), prec)
    }

    /// The exact product with 2^`exponent`.
    pub fn times_power_of_two(&self, exponent: i64) -> Self {
        Self::with(|result| unsafe { arb_mul_2exp_si(result, &self.0, exponent) })
    }

    /// The exact product with 2.
    pub fn twice(&self) -> Self {
        self.times_power_of_two(1)
    }

    /// The exact quotient by 2.
    pub fn half(&self) -> Self {
        self.times_power_of_two(-1)
    }

    /// The exact quotient by 4.
    pub fn quarter(&self) -> Self {
        self.times_power_of_two(-2)
    }

    pub fn sum<T: Borrow<Self>>(terms: impl IntoIterator<Item = T>, prec: Precision) -> Self {
        let mut sum = Self::zero();
        for term in terms {
            sum = sum.add(term.borrow(), prec);
        }
        sum
    }

    /// Σ aᵢ bᵢ over the shorter of the two slices.
    pub fn dot(a: &[Self], b: &[Self], prec: Precision) -> Self {
        let len = a.len().min(b.len()) as i64;
        Self::with(|result| unsafe {
            arb_dot(result, ptr::null(), 0, a.as_ptr().cast(), 1, b.as_ptr().cast(), 1, len, prec);
        })
    }

    /// The same midpoint, with `error` added to the radius.
    #[must_use]
    pub fn widened(mut self, error: &Magnitude) -> Self {
        unsafe { arb_add_error_mag(&mut self.0, &error.0) };
        self
    }

    /// The same midpoint, with the radius multiplied by 1 + 2^`exponent`.
    #[must_use]
    pub fn loosened(&self, exponent: i64) -> Self {
        let increase = self.radius().mul(&Magnitude::power_of_two(exponent));
        self.clone().widened(&increase)
    }

    pub fn midpoint(&self) -> Self {
        Self::with(|result| unsafe { arb_get_mid_arb(result, &self.0) })
    }

    /// Infinite also if the midpoint is undefined, for which Arb may keep a finite radius.
    pub fn radius(&self) -> Magnitude {
        if !self.is_finite() {
            return Magnitude::from_f64(f64::INFINITY);
        }
        Magnitude::with(|result| unsafe { mag_set(result, &self.0.rad) })
    }

    /// An upper bound for the absolute value.
    pub fn magnitude(&self) -> Magnitude {
        Magnitude::with(|result| unsafe { arb_get_mag(result, &self.0) })
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        unsafe { arb_overlaps(&self.0, &other.0) != 0 }
    }

    pub fn less_than(&self, other: &Self) -> bool {
        unsafe { arb_lt(&self.0, &other.0) != 0 }
    }

    /// The only integer in the ball, if there is exactly one.
    pub fn unique_integer(&self) -> Option<Integer> {
        if self.magnitude().log2() >= MAX_INTEGER_BITS {
            return None;
        }
        let mut n = Fmpz::zero();
        let is_unique = unsafe { arb_get_unique_fmpz(&mut n.0, &self.0) != 0 };
        is_unique.then(|| n.get())
    }

    /// The integer nearest to the midpoint, unless that is absurdly large or undefined.
    pub fn rounded(&self) -> Option<Integer> {
        if self.midpoint().magnitude().log2() >= MAX_INTEGER_BITS {
            return None;
        }
        let mut n = Fmpz::zero();
        unsafe { arf_get_fmpz(&mut n.0, &self.0.mid, ROUND_NEAREST) };
        Some(n.get())
    }

    /// The midpoint as a float; for choosing parameters only.
    pub fn to_f64(&self) -> f64 {
        unsafe { arf_get_d(&self.0.mid, ROUND_NEAREST) }
    }

    /// Floats below and above the ball.
    pub(super) fn float_bounds(&self) -> (f64, f64) {
        if !self.is_finite() {
            return (f64::NEG_INFINITY, f64::INFINITY);
        }
        let float_bits = Precision::from(f64::MANTISSA_DIGITS);
        let low = Self::with(|result| unsafe { arb_get_lbound_arf(&raw mut (*result).mid, &self.0, float_bits) });
        let high = Self::with(|result| unsafe { arb_get_ubound_arf(&raw mut (*result).mid, &self.0, float_bits) });
        // The directions matter again on overflow and underflow.
        unsafe { (arf_get_d(&low.0.mid, ROUND_DOWN), arf_get_d(&high.0.mid, ROUND_UP)) }
    }
}

impl Clone for Real {
    fn clone(&self) -> Self {
        Self::with(|result| unsafe { arb_set(result, &self.0) })
    }
}

impl Drop for Real {
    fn drop(&mut self) {
        // The limbs go to this thread's cache, whichever thread made the ball.
        free_caches_at_exit();
        unsafe { arb_clear(&mut self.0) }
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{:e} ± 2^{:.1}]", self.to_f64(), self.radius().log2())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_undefined_ball_proves_nothing() {
        let one = Real::from_i64(1);
        for x in [Real::from_f64(f64::NAN), one.div(&Real::zero(), 64), one.neg().log(64), one.neg().sqrt(64)] {
            assert!(!x.is_finite() && !x.is_positive() && !x.is_negative() && !x.is_zero());
            assert!(!x.less_than(&one) && !one.less_than(&x));
            assert!(x.contains_zero() && x.overlaps(&one));
            assert!(!x.radius().is_finite() && !x.magnitude().is_finite());
            assert!(!x.max(&one, 64).is_finite() && !x.min(&one, 64).is_finite() && !x.union(&one, 64).is_finite());
            assert_eq!((x.rounded(), x.unique_integer()), (None, None));
            assert_eq!(x.float_bounds(), (f64::NEG_INFINITY, f64::INFINITY));
        }
    }

    #[test]
    fn extreme_exponents_round_outwards_and_give_no_integer() {
        let huge = Real::from_i64(1).times_power_of_two(1 << 50);
        assert_eq!(huge.float_bounds(), (f64::MAX, f64::INFINITY));
        assert_eq!((huge.rounded(), huge.unique_integer()), (None, None));

        let tiny = Real::from_i64(-1).times_power_of_two(-(1 << 50));
        assert_eq!(tiny.float_bounds(), (-f64::from_bits(1), 0.0));
        assert_eq!((tiny.rounded(), tiny.unique_integer()), (Some(Integer::new()), None));
    }
}

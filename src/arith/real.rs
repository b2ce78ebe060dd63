//! Real balls.

use std::fmt;

use flint_sys::{arb::*, arb_types::arb_struct, arf::*, mag::mag_set};
use rug::{Integer, Rational};

use super::{Magnitude, Precision, fmpz::Fmpz, initialised};

const ROUND_NEAREST: arf_rnd_t = arf_rnd_t_ARF_RND_NEAR;

/// A real ball. Each operation's result contains the true result for all points of its inputs,
/// and a predicate says yes only if it holds for all of them.
#[repr(transparent)]
pub struct Real(pub(super) arb_struct);

// SAFETY: a ball owns its limbs, and FLINT lets any thread free them.
unsafe impl Send for Real {}
unsafe impl Sync for Real {}

macro_rules! unary {
    ($($name:ident => $function:ident),*) => {$(
        pub fn $name(&self, prec: Precision) -> Self {
            Self::with(|r| unsafe { $function(r, &self.0, prec) })
        }
    )*};
}

macro_rules! binary {
    ($($name:ident => $function:ident),*) => {$(
        pub fn $name(&self, other: &Self, prec: Precision) -> Self {
            Self::with(|r| unsafe { $function(r, &self.0, &other.0, prec) })
        }
    )*};
}

macro_rules! predicate {
    ($($name:ident => $function:ident),*) => {$(
        pub fn $name(&self) -> bool {
            unsafe { $function(&self.0) != 0 }
        }
    )*};
}

pub(super) use {binary, predicate, unary};

impl Real {
    pub fn zero() -> Self {
        // All-zero bits are Arb's exact zero.
        Self(initialised(|_| ()))
    }

    pub(super) fn with(write: impl FnOnce(*mut arb_struct)) -> Self {
        let mut result = Self::zero();
        write(&mut result.0);
        result
    }

    pub fn from_i64(n: i64) -> Self {
        Self::with(|r| unsafe { arb_set_si(r, n) })
    }

    pub fn from_f64(x: f64) -> Self {
        Self::with(|r| unsafe { arb_set_d(r, x) })
    }

    pub fn from_integer(n: &Integer) -> Self {
        Self::with(|r| unsafe { arb_set_fmpz(r, &Fmpz::new(n).0) })
    }

    pub fn from_rational(q: &Rational, prec: Precision) -> Self {
        Self::from_integer(q.numer()).div(&Self::from_integer(q.denom()), prec)
    }

    /// The bound itself, as an exact number.
    pub fn from_magnitude(bound: &Magnitude) -> Self {
        Self::with(|r| unsafe { arf_set_mag(&raw mut (*r).mid, &bound.0) })
    }

    pub fn pi(prec: Precision) -> Self {
        Self::with(|r| unsafe { arb_const_pi(r, prec) })
    }

    pub fn euler_gamma(prec: Precision) -> Self {
        Self::with(|r| unsafe { arb_const_euler(r, prec) })
    }

    unary!(log => arb_log, exp => arb_exp, atan => arb_atan, inverse => arb_inv,
        gamma => arb_gamma, zeta => arb_zeta);
    binary!(add => arb_add, sub => arb_sub, mul => arb_mul, div => arb_div, pow => arb_pow,
        max => arb_max, min => arb_min, union => arb_union);
    predicate!(is_finite => arb_is_finite, is_positive => arb_is_positive,
        is_negative => arb_is_negative, is_zero => arb_is_zero, contains_zero => arb_contains_zero);

    /// The square root; not finite if the ball holds a negative number.
    #[allow(dead_code)]
    pub fn sqrt(&self, prec: Precision) -> Self {
        Self::with(|r| unsafe { arb_sqrt(r, &self.0, prec) })
    }

    pub fn neg(&self) -> Self {
        Self::with(|r| unsafe { arb_neg(r, &self.0) })
    }

    pub fn abs(&self) -> Self {
        Self::with(|r| unsafe { arb_abs(r, &self.0) })
    }

    pub fn mul_i64(&self, n: i64, prec: Precision) -> Self {
        Self::with(|r| unsafe { arb_mul_si(r, &self.0, n, prec) })
    }

    pub fn div_i64(&self, n: i64, prec: Precision) -> Self {
        Self::with(|r| unsafe { arb_div_si(r, &self.0, n, prec) })
    }

    pub fn mul_rational(&self, q: &Rational, prec: Precision) -> Self {
        self.mul(&Self::from_integer(q.numer()), prec).div(&Self::from_integer(q.denom()), prec)
    }

    /// The exact product with 2^`exponent`.
    pub fn times_power_of_two(&self, exponent: i64) -> Self {
        Self::with(|r| unsafe { arb_mul_2exp_si(r, &self.0, exponent) })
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

    pub fn sum<T: std::borrow::Borrow<Self>>(terms: impl IntoIterator<Item = T>, prec: Precision) -> Self {
        terms.into_iter().fold(Self::zero(), |sum, term| sum.add(term.borrow(), prec))
    }

    /// The sum of products over the shorter of the two slices.
    pub fn dot(a: &[Self], b: &[Self], prec: Precision) -> Self {
        let len = a.len().min(b.len()) as i64;
        Self::with(|r| unsafe {
            arb_dot(r, std::ptr::null(), 0, a.as_ptr().cast(), 1, b.as_ptr().cast(), 1, len, prec);
        })
    }

    #[must_use]
    pub fn widened(mut self, error: &Magnitude) -> Self {
        unsafe { arb_add_error_mag(&mut self.0, &error.0) };
        self
    }

    /// The same midpoint, with the radius multiplied by 1 + 2^`exponent`.
    #[must_use]
    pub fn loosened(&self, exponent: i64) -> Self {
        self.clone().widened(&self.radius().mul(&Magnitude::power_of_two(exponent)))
    }

    pub fn midpoint(&self) -> Self {
        Self::with(|r| unsafe { arb_get_mid_arb(r, &self.0) })
    }

    pub fn radius(&self) -> Magnitude {
        if !self.is_finite() {
            return Magnitude::from_f64(f64::INFINITY);
        }
        Magnitude::with(|r| unsafe { mag_set(r, &self.0.rad) })
    }

    /// An upper bound for the absolute value.
    pub fn magnitude(&self) -> Magnitude {
        Magnitude::with(|r| unsafe { arb_get_mag(r, &self.0) })
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        unsafe { arb_overlaps(&self.0, &other.0) != 0 }
    }

    pub fn less_than(&self, other: &Self) -> bool {
        unsafe { arb_lt(&self.0, &other.0) != 0 }
    }

    /// The only integer in the ball, if there is exactly one.
    pub fn unique_integer(&self) -> Option<Integer> {
        let mut n = Fmpz::zero();
        (self.magnitude().log2() < 1e8 && unsafe { arb_get_unique_fmpz(&mut n.0, &self.0) != 0 }).then(|| n.get())
    }

    /// The integer nearest to the midpoint, unless that is absurdly large or undefined.
    pub fn rounded(&self) -> Option<Integer> {
        let mut n = Fmpz::zero();
        (self.midpoint().magnitude().log2() < 1e8).then(|| {
            unsafe { arf_get_fmpz(&mut n.0, &self.0.mid, ROUND_NEAREST) };
            n.get()
        })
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
        let low = Self::with(|r| unsafe { arb_get_lbound_arf(&raw mut (*r).mid, &self.0, 53) });
        let high = Self::with(|r| unsafe { arb_get_ubound_arf(&raw mut (*r).mid, &self.0, 53) });
        unsafe { (arf_get_d(&low.0.mid, arf_rnd_t_ARF_RND_FLOOR), arf_get_d(&high.0.mid, arf_rnd_t_ARF_RND_CEIL)) }
    }
}

impl Clone for Real {
    fn clone(&self) -> Self {
        Self::with(|r| unsafe { arb_set(r, &self.0) })
    }
}

impl Drop for Real {
    fn drop(&mut self) {
        unsafe { arb_clear(&mut self.0) }
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{:e} ± 2^{:.1}]", self.to_f64(), self.radius().log2())
    }
}

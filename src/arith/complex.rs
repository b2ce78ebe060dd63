//! Complex balls, and slices of them as vectors and polynomials.

use std::{fmt, ptr};

use flint_sys::{acb::*, acb_poly::*, acb_types::acb_struct, arb::*, mag::*};
use num_complex::Complex64;
use rug::Integer;

use super::{
    Magnitude, Precision, Real, initialised,
    real::{binary, predicate, unary},
};

/// A complex ball: a pair of real balls.
#[repr(transparent)]
pub struct Complex(pub(super) acb_struct);

// SAFETY: as for `Real`.
unsafe impl Send for Complex {}
unsafe impl Sync for Complex {}

impl Complex {
    pub fn zero() -> Self {
        Self(initialised(|_| ()))
    }

    pub fn one() -> Self {
        Self::from_i64(1)
    }

    pub(super) fn with(write: impl FnOnce(*mut acb_struct)) -> Self {
        let mut result = Self::zero();
        write(&mut result.0);
        result
    }

    pub fn new(re: &Real, im: &Real) -> Self {
        Self::with(|r| unsafe { acb_set_arb_arb(r, &re.0, &im.0) })
    }

    pub fn from_real(re: &Real) -> Self {
        Self::with(|r| unsafe { acb_set_arb(r, &re.0) })
    }

    pub fn from_i64(n: i64) -> Self {
        Self::with(|r| unsafe { acb_set_si(r, n) })
    }

    pub fn from_c64(z: Complex64) -> Self {
        Self::with(|r| unsafe { acb_set_d_d(r, z.re, z.im) })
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
            let root = self.neg().principal_sqrt(prec);
            Self::new(&root.im().neg(), root.re())
        } else {
            self.principal_sqrt(prec)
        }
    }

    pub fn neg(&self) -> Self {
        Self::with(|r| unsafe { acb_neg(r, &self.0) })
    }

    pub fn conj(&self) -> Self {
        Self::with(|r| unsafe { acb_conj(r, &self.0) })
    }

    pub fn abs(&self, prec: Precision) -> Real {
        Real::with(|r| unsafe { acb_abs(r, &self.0, prec) })
    }

    pub fn mul_real(&self, x: &Real, prec: Precision) -> Self {
        Self::with(|r| unsafe { acb_mul_arb(r, &self.0, &x.0, prec) })
    }

    pub fn mul_i64(&self, n: i64, prec: Precision) -> Self {
        Self::with(|r| unsafe { acb_mul_si(r, &self.0, n, prec) })
    }

    pub fn div_i64(&self, n: i64, prec: Precision) -> Self {
        Self::with(|r| unsafe { acb_div_si(r, &self.0, n, prec) })
    }

    /// The exact product with 2^`exponent`.
    pub fn times_power_of_two(&self, exponent: i64) -> Self {
        Self::with(|r| unsafe { acb_mul_2exp_si(r, &self.0, exponent) })
    }

    /// The exact product with 2.
    pub fn twice(&self) -> Self {
        self.times_power_of_two(1)
    }

    /// The exact quotient by 2.
    pub fn half(&self) -> Self {
        self.times_power_of_two(-1)
    }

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

    #[must_use]
    pub fn widened(mut self, error: &Magnitude) -> Self {
        unsafe { acb_add_error_mag(&mut self.0, &error.0) };
        self
    }

    pub fn midpoint(&self) -> Self {
        Self::with(|r| unsafe { acb_get_mid(r, &self.0) })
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
        Magnitude::with(|r| unsafe { acb_get_mag(r, &self.0) })
    }

    /// About how many bits of the midpoint are right.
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

    /// The parts of exact numbers as integers, all scaled by one power of 2, if that many bits do.
    pub fn gaussian_integers(list: &[Self], max_bits: Precision) -> Option<Vec<[Integer; 2]>> {
        let largest = list.iter().map(|z| z.magnitude().log2()).fold(f64::NEG_INFINITY, f64::max);
        let shift = (largest.abs() < 1e15).then(|| max_bits - largest as i64)?;
        let integer = |x: &Real| x.times_power_of_two(shift).unique_integer().filter(|_| x.radius().is_zero());
        let scaled: Vec<[Integer; 2]> =
            list.iter().map(|z| Some([integer(z.re())?, integer(z.im())?])).collect::<Option<_>>()?;
        let zeros = scaled.iter().flatten().filter_map(|n| n.find_one(0)).min()?;
        Some(scaled.into_iter().map(|z| z.map(|n| n >> zeros)).collect())
    }

    /// Σ aᵢ bᵢ over the shorter of the two slices.
    pub fn dot(a: &[Self], b: &[Self], prec: Precision) -> Self {
        let len = a.len().min(b.len()) as i64;
        Self::with(|r| unsafe {
            acb_dot(r, ptr::null(), 0, a.as_ptr().cast(), 1, b.as_ptr().cast(), 1, len, prec);
        })
    }

    /// Σ aᵢ b_{last − i} over the shorter of the two slices: one step of a convolution.
    pub fn convolve(a: &[Self], b: &[Self], prec: Precision) -> Self {
        let len = a.len().min(b.len()) as i64;
        if len == 0 {
            return Self::zero();
        }
        Self::with(|r| unsafe {
            let last = b.as_ptr().add(b.len() - 1);
            acb_dot(r, ptr::null(), 0, a.as_ptr().cast(), 1, last.cast(), -1, len, prec);
        })
    }

    /// Σ a_{step·i} w_{step·i}, with real weights.
    pub fn weighted_sum(a: &[Self], weights: &[Real], step: usize, prec: Precision) -> Self {
        let len = a.len().min(weights.len()).div_ceil(step) as i64;
        let (step, w) = (step as i64, weights.as_ptr().cast());
        let parts: *const flint_sys::arb_types::arb_struct = a.as_ptr().cast();
        // SAFETY: a slice of complex balls is a slice of twice as many real balls.
        Self::with(|r| unsafe {
            if len > 0 {
                arb_dot(&raw mut (*r).real, ptr::null(), 0, parts, 2 * step, w, step, len, prec);
                arb_dot(&raw mut (*r).imag, ptr::null(), 0, parts.add(1), 2 * step, w, step, len, prec);
            }
        })
    }

    /// 1, z, …, z^(`count` − 1), by squarings, which keeps the balls tight.
    pub fn powers(&self, count: usize, prec: Precision) -> Vec<Self> {
        let mut powers = vec![Self::zero(); count];
        unsafe { _acb_vec_set_powers(powers.as_mut_ptr().cast(), &self.0, count as i64, prec) };
        powers
    }

    /// The value at this point of the polynomial with these ascending coefficients.
    pub fn evaluate(&self, poly: &[Self], prec: Precision) -> Self {
        Self::with(|r| unsafe {
            _acb_poly_evaluate_rectangular(r, poly.as_ptr().cast(), poly.len() as i64, &self.0, prec);
        })
    }

    /// The product of two polynomials, by the classical method, whose error bounds are the best.
    pub fn poly_mul(a: &[Self], b: &[Self], prec: Precision) -> Vec<Self> {
        (0..(a.len() + b.len()).saturating_sub(1))
            .map(|k| {
                let skipped = (k + 1).saturating_sub(b.len());
                Self::convolve(&a[skipped..], &b[..b.len().min(k + 1)], prec)
            })
            .collect()
    }
}

impl Clone for Complex {
    fn clone(&self) -> Self {
        Self::with(|r| unsafe { acb_set(r, &self.0) })
    }
}

impl Drop for Complex {
    fn drop(&mut self) {
        unsafe { acb_clear(&mut self.0) }
    }
}

impl fmt::Debug for Complex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} + {:?} i", self.re(), self.im())
    }
}

//! Slices of complex balls, as vectors and as the ascending coefficients of polynomials.
//!
//! A slice of balls has the layout of FLINT's array of them, so nothing is copied.

use std::ptr;

use flint_sys::{
    acb::{_acb_vec_set_powers, acb_dot},
    acb_poly::_acb_poly_evaluate_rectangular,
    arb::arb_dot,
    arb_types::arb_struct,
};
use rug::Integer;

use super::{complex::Complex, precision::Precision, real::Real};

/// Up to this size, a binary logarithm held in a float is right to less than 1.
const MAX_LOG2: f64 = 1e15;

impl Complex {
    /// The real and imaginary parts of exact numbers as integers with no common factor 2, all scaled by one
    /// power of 2. `None` if a number is inexact, if all are 0, or if about `max_bits` bits do not do.
    pub fn gaussian_integers(list: &[Self], max_bits: Precision) -> Option<Vec<[Integer; 2]>> {
        let mut largest_log2 = f64::NEG_INFINITY;
        for z in list {
            largest_log2 = largest_log2.max(z.magnitude().log2());
        }
        if largest_log2.abs() >= MAX_LOG2 {
            return None;
        }
        let shift = max_bits - largest_log2 as i64;
        let mut integers = Vec::new();
        for z in list {
            integers.push([shifted_integer(z.re(), shift)?, shifted_integer(z.im(), shift)?]);
        }
        let common_twos = integers.iter().flatten().filter_map(|n| n.find_one(0)).min()?;
        for n in integers.iter_mut().flatten() {
            *n >>= common_twos;
        }
        Some(integers)
    }

    /// Σ aᵢ bᵢ over the shorter of the two slices.
    pub fn dot(a: &[Self], b: &[Self], prec: Precision) -> Self {
        let len = a.len().min(b.len()) as i64;
        Self::with(|result| unsafe {
            acb_dot(result, ptr::null(), 0, a.as_ptr().cast(), 1, b.as_ptr().cast(), 1, len, prec);
        })
    }

    /// Σ aᵢ b_{last − i} over the shorter of the two slices: one step of a convolution.
    pub fn convolve(a: &[Self], b: &[Self], prec: Precision) -> Self {
        let len = a.len().min(b.len()) as i64;
        if len == 0 {
            return Self::zero();
        }
        // SAFETY: FLINT steps back from the last entry of b, at most b.len() − 1 times.
        Self::with(|result| unsafe {
            let last = b.as_ptr().add(b.len() - 1);
            acb_dot(result, ptr::null(), 0, a.as_ptr().cast(), 1, last.cast(), -1, len, prec);
        })
    }

    /// Σ a_{step·i} w_{step·i} over the shorter of the two slices, with real weights and a positive step.
    pub fn weighted_sum(a: &[Self], weights: &[Real], step: usize, prec: Precision) -> Self {
        let len = a.len().min(weights.len()).div_ceil(step) as i64;
        if len == 0 {
            return Self::zero();
        }
        let step = step as i64;
        let w = weights.as_ptr().cast();
        // SAFETY: a slice of complex balls is a slice of twice as many real balls, each real part first.
        Self::with(|result| unsafe {
            let real_parts: *const arb_struct = a.as_ptr().cast();
            let imaginary_parts = real_parts.add(1);
            arb_dot(&raw mut (*result).real, ptr::null(), 0, real_parts, 2 * step, w, step, len, prec);
            arb_dot(&raw mut (*result).imag, ptr::null(), 0, imaginary_parts, 2 * step, w, step, len, prec);
        })
    }

    /// 1, z, …, z^(`count` − 1), by squarings, which keeps the balls tight.
    pub fn powers(&self, count: usize, prec: Precision) -> Vec<Self> {
        let mut powers = vec![Self::zero(); count];
        if count > 0 {
            unsafe { _acb_vec_set_powers(powers.as_mut_ptr().cast(), &self.0, count as i64, prec) };
        }
        powers
    }

    /// The value at this point of the polynomial with these ascending coefficients.
    pub fn evaluate(&self, poly: &[Self], prec: Precision) -> Self {
        if poly.is_empty() {
            return Self::zero();
        }
        Self::with(|result| unsafe {
            _acb_poly_evaluate_rectangular(result, poly.as_ptr().cast(), poly.len() as i64, &self.0, prec);
        })
    }

    /// The product of two polynomials, by the classical method, whose error bounds are the best.
    pub fn poly_mul(a: &[Self], b: &[Self], prec: Precision) -> Vec<Self> {
        let length = (a.len() + b.len()).saturating_sub(1);
        let mut product = Vec::with_capacity(length);
        for k in 0..length {
            // cₖ = Σ aᵢ bⱼ over i + j = k, from the largest j that b has.
            let terms_of_b = b.len().min(k + 1);
            let first_of_a = k + 1 - terms_of_b;
            product.push(Self::convolve(&a[first_of_a..], &b[..terms_of_b], prec));
        }
        product
    }
}

/// x · 2^`shift`, if x is exact and that is an integer.
fn shifted_integer(x: &Real, shift: i64) -> Option<Integer> {
    if !x.radius().is_zero() {
        return None;
    }
    x.times_power_of_two(shift).unique_integer()
}

//! The norm ‖Σ cᵢxⁱ‖ of "Winning back precision" in `docs/checker.md`, which bounds values on a disc of radius t ≥ 1.
//!
//! It is max |cᵢ|·tⁱ at a finite place, and Σ |cᵢ|·tⁱ at an infinite one.

use super::local_field::{LocalField, log_of};
use crate::arith::{Precision, Real};

/// At a finite place the logarithms are fractions of words, for which this is plenty.
pub const PREC: Precision = 128;

/// Stands for log 0 in an upper bound: it is below every logarithm that arises.
pub fn log_of_zero() -> Real {
    Real::from_i64(-1 << 50)
}

pub struct DiscNorm<'a, K> {
    k: &'a K,
    pub log_t: Real,
}

impl<'a, K: LocalField> DiscNorm<'a, K> {
    /// On a disc that holds the roots of these monic polynomials. By Newton's polygon, or Fujiwara's
    /// bound, a root is at most max |c|^(1/i)/τ, where c is the coefficient i places below the top.
    pub fn around_roots(k: &'a K, polys: [&[K::Ball]; 2]) -> Self {
        let floor = log_of_zero();
        let log_tau = k.log_tau();
        let mut log_largest = log_tau.clone();
        for poly in polys {
            for (coefficient, below_top) in poly.iter().rev().zip(0..).skip(1) {
                let slope = k.log_upper(coefficient, &floor).div_i64(below_top, PREC);
                log_largest = log_largest.max(&slope, PREC);
            }
        }
        Self { k, log_t: log_largest.sub(&log_tau, PREC) }
    }

    /// log tⁱ.
    pub fn log_power(&self, i: i64) -> Real {
        self.log_t.mul_i64(i, PREC)
    }

    /// An upper bound for the logarithm of the norm.
    pub fn log(&self, poly: &[K::Ball]) -> Real {
        let floor = log_of_zero();
        let mut log_largest = floor.clone();
        for (coefficient, i) in poly.iter().zip(0..) {
            let log_term = self.k.log_upper(coefficient, &floor).add(&self.log_power(i), PREC);
            log_largest = log_largest.max(&log_term, PREC);
        }
        if self.k.is_archimedean() { log_largest.add(&log_of(poly.len()), PREC) } else { log_largest }
    }
}

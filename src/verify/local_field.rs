//! What doubling needs of a completion: ball arithmetic with an absolute value.

use super::guard::GuardBits;
use crate::{
    arith::{Precision, ROUGH, Real},
    field::Element,
};

/// How large a ball is, for estimates of cost.
pub struct Size {
    pub coordinates: usize,
    /// Of each coordinate.
    pub bits: Precision,
}

/// Logarithms are natural at an infinite place, and to the base of the residue field's size at a finite one.
pub trait LocalField {
    type Ball: Clone;

    fn embed(&self, x: &Element) -> Self::Ball;
    fn integer(&self, n: i64) -> Self::Ball;
    fn zero(&self) -> Self::Ball;
    fn add(&self, a: &Self::Ball, b: &Self::Ball) -> Self::Ball;
    fn sub(&self, a: &Self::Ball, b: &Self::Ball) -> Self::Ball;
    fn neg(&self, a: &Self::Ball) -> Self::Ball;
    fn mul(&self, a: &Self::Ball, b: &Self::Ball) -> Self::Ball;
    /// `None` unless `a` is proved invertible.
    fn inverse(&self, a: &Self::Ball) -> Option<Self::Ball>;

    fn is_archimedean(&self) -> bool;
    /// A ball for log|a|; `None` unless `a` is proved invertible.
    fn log_abs(&self, a: &Self::Ball, prec: Precision) -> Option<Real>;
    /// An upper bound for max(`floor`, log|a|).
    fn log_upper(&self, a: &Self::Ball, floor: &Real) -> Real;

    /// A ball of the working precision about one point of this ball. That need not be the number which the ball
    /// stood for, so this is only for a coordinate that may move.
    fn midpoint(&self, a: &Self::Ball) -> Self::Ball;
    /// A ball that holds every a with log|a| at most this.
    fn ball_about_zero(&self, log_radius: &Real) -> Option<Self::Ball>;

    /// A float that grows with |a|, or `None` if the ball seems to contain 0. It only chooses pivots.
    fn pivot_rank(&self, a: &Self::Ball) -> Option<f64>;
    /// Whether the ball has lost enough precision to be worth recentring. It decides no result.
    fn is_worn(&self, a: &Self::Ball) -> bool;

    fn size(&self) -> Size;
    fn guard_bits(&self) -> &GuardBits;

    /// Σ aᵢ·bᵢ, for two lists of one length.
    fn dot(&self, a: &[Self::Ball], b: &[Self::Ball]) -> Self::Ball {
        one_product_at_a_time(self, a.iter().zip(b))
    }

    /// Σ aᵢ·b_{last − i}, for two lists of one length.
    fn convolve(&self, a: &[Self::Ball], b: &[Self::Ball]) -> Self::Ball {
        one_product_at_a_time(self, a.iter().zip(b.iter().rev()))
    }

    /// A lower bound for log|a|.
    fn log_lower(&self, a: &Self::Ball) -> Option<Real> {
        self.log_abs(a, ROUGH)
    }

    /// log τ, where |a + b| ≤ max(|a|, |b|)/τ.
    fn log_tau(&self) -> Real {
        if self.is_archimedean() { log_of(2).neg() } else { Real::zero() }
    }
}

/// The natural logarithm of a positive integer.
pub fn log_of(n: usize) -> Real {
    Real::from_i64(n as i64).log(ROUGH)
}

fn one_product_at_a_time<'a, K: LocalField<Ball: 'a> + ?Sized>(
    k: &K,
    pairs: impl Iterator<Item = (&'a K::Ball, &'a K::Ball)>,
) -> K::Ball {
    let mut sum = k.zero();
    for (a, b) in pairs {
        sum = k.add(&sum, &k.mul(a, b));
    }
    sum
}

//! The limits on work and the radii of format version 1, which decide whether its verdicts were honest.
//!
//! They are a part of that format, so nothing here can change. No L-value rests on this file.

use rug::Integer;

use super::{
    bounds::{Kernel, PREC, power_tail},
    plan::{PLANNING_BITS, Shape},
    rule::Rule,
    search::least,
};
use crate::arith::{Magnitude, Real};

const MAX_TERMS: u64 = 4_000_000;
const MAX_PRODUCTS: f64 = 2e9;

/// What the first release would have computed with.
pub struct FirstPlan {
    pub terms: u64,
    /// At least the radius of each of its integrals in the test of the functional equation.
    pub radius: Magnitude,
}

/// `None` if radii of 2^`log_goal` were past the limits.
pub fn first_plan(shape: &Shape, log_goal: f64) -> Option<FirstPlan> {
    let kernel = shape.kernel(PLANNING_BITS);
    let series = kernel.inverse_series(shape.order, 64);
    let amplification = Real::sum(series.iter().map(Real::abs), 64).magnitude().log2();
    let terms = least(1 << 62, |terms| first_tail(&kernel, terms).log2() < log_goal - amplification - 1.2)?;
    if terms > MAX_TERMS {
        return None;
    }

    let log_rule_goal = first_tail(&kernel, terms).log2().clamp(-1e6, 0.0) - 6.0;
    let rule = Rule::choose(&kernel, log_rule_goal)?;
    let cancellation = kernel.size_on_axis(rule.abscissa() as f64).magnitude().log2().max(0.0);
    let prec = ((cancellation - log_rule_goal) as i64 + 40) as f64;
    let products = terms as f64 / (terms as f64).ln() * rule.nodes as f64 * (prec / 128.0).powf(1.5);
    if products > MAX_PRODUCTS {
        return None;
    }

    let widest = kernel.shifted(0.125, PLANNING_BITS);
    Some(FirstPlan { terms, radius: first_tail(&widest, terms).add(&rule.error(&widest)) })
}

/// How far from the truth a recorded Taylor coefficient of the first release could reach, with this many terms.
pub fn first_reach(shape: &Shape, terms: u64) -> Magnitude {
    // A coefficient is twice some integrals, and its ball has twice their radius, around an inexact midpoint.
    const FACTOR: f64 = 7.0;
    let kernel = shape.kernel(PLANNING_BITS);
    let amplification = Real::sum(kernel.inverse_series(shape.order, 64).iter().map(Real::abs), 64).magnitude();
    first_tail(&kernel, terms).mul(&amplification).mul(&Magnitude::from_f64(FACTOR))
}

/// Z(C)·Γ(1 + C)ᵍ·Σⱼ binomial(2g + j − 1, j)·Σ_{m > M^(1/j)} m^(−j(C + ½)).
fn first_tail(kernel: &Kernel, terms: u64) -> Magnitude {
    let best = (((terms as f64).ln() - kernel.log_scale.to_f64()) / kernel.genus as f64).exp();
    let c = (best.clamp(1.5, 1e9) * 2.0).round() / 2.0;
    let mut sum = Real::zero();
    for j in 1..=terms.ilog2() + 1 {
        let binomial = Integer::from(2 * kernel.genus + i64::from(j) - 1).binomial(j);
        let first = Integer::from(terms).root(j).to_u64_wrapping() + 1;
        let exponent = Real::from_f64(c + 0.5).mul_i64(j.into(), PREC);
        sum = sum.add(&power_tail(first, &exponent).mul(&Real::from_integer(&binomial), PREC), PREC);
    }
    kernel.size_on_axis(c).mul(&sum, PREC).magnitude()
}

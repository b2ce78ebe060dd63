//! The three truncations of the integrals Iₖ(A), their bounds, and the parameters that meet a goal.

use std::f64::consts::{LN_2, PI};

use rug::Integer;

use crate::arith::{Complex, Magnitude, Precision, Real};

const PREC: Precision = 80;

/// The gamma factor and the scale Q = √N/(2π)^g, times A.
#[derive(Clone)]
pub struct Kernel {
    pub genus: i64,
    pub log_scale: Real,
}

/// The trapezoid rule on the line Re z = `half_width` + 1, at the heights 0, `step`, …, `nodes`·`step`.
pub struct Rule {
    pub half_width: i64,
    pub step: f64,
    pub nodes: usize,
}

/// An upper bound for Σ n^(−a) over n ≥ `first`, where a > 1.
fn power_tail(first: u64, a: &Real) -> Real {
    let (first, one) = (Real::from_integer(&first.into()), Real::from_i64(1));
    first.div(&a.sub(&one, PREC), PREC).add(&one, PREC).mul(&first.pow(&a.neg(), PREC), PREC)
}

impl Kernel {
    pub fn new(genus: usize, conductor: &Integer, prec: Precision) -> Self {
        let log_gamma_scale = Real::pi(prec).twice().log(prec).mul_i64(genus as i64, prec);
        Self {
            genus: genus as i64,
            log_scale: Real::from_integer(conductor).log(prec).half().sub(&log_gamma_scale, prec),
        }
    }

    /// (QA)^x · `gamma`^g · ζ(x + ½)^(2g), from above.
    fn size(&self, x: f64, gamma: &Real) -> Real {
        let zeta = power_tail(2, &Real::from_f64(x + 0.5)).add(&Real::from_i64(1), PREC);
        let per_genus = gamma.log(PREC).add(&zeta.log(PREC).twice(), PREC);
        self.log_scale.mul(&Real::from_f64(x), PREC).add(&per_genus.mul_i64(self.genus, PREC), PREC).exp(PREC)
    }

    fn size_on_axis(&self, x: f64) -> Real {
        self.size(x, &Real::from_f64(x + 1.0).gamma(PREC))
    }

    /// Bounds the coefficients aₙ whose index has a prime power factor above `terms`.
    pub fn dirichlet_tail(&self, terms: u64) -> Magnitude {
        let best = (((terms as f64).ln() - self.log_scale.to_f64()) / self.genus as f64).exp();
        let c = (best.clamp(1.5, 1e9) * 2.0).round() / 2.0;
        let by_exponent = (1..=terms.ilog2() + 1).map(|k| {
            let first = Integer::from(terms).root(k).to_u64_wrapping() + 1;
            let divisors = Integer::from(2 * self.genus + i64::from(k) - 1).binomial(k);
            power_tail(first, &Real::from_f64(c + 0.5).mul_i64(k.into(), PREC))
                .mul(&Real::from_integer(&divisors), PREC)
        });
        self.size_on_axis(c).mul(&Real::sum(by_exponent, PREC), PREC).magnitude()
    }

    /// The integrals of the integrand's absolute value along the two edges of the strip, over 2π.
    fn edges(&self, half_width: i64) -> Real {
        let edge = |x: i64| self.size_on_axis(x as f64).mul_i64(x + 1, PREC).div_i64(2 * x, PREC);
        edge(1).add(&edge(2 * half_width + 1), PREC)
    }

    /// Bounds the error of the trapezoid rule with infinitely many nodes.
    pub fn discretisation_error(&self, rule: &Rule) -> Magnitude {
        let exponent = Real::pi(PREC).mul_i64(2 * rule.half_width, PREC).div(&Real::from_f64(rule.step), PREC);
        self.edges(rule.half_width).div(&exponent.exp(PREC).sub(&Real::from_i64(1), PREC), PREC).magnitude()
    }

    /// Bounds the nodes that are left out.
    pub fn node_tail(&self, rule: &Rule) -> Magnitude {
        let (step, c) = (Real::from_f64(rule.step), rule.half_width + 1);
        let height = step.mul_i64(rule.nodes as i64, PREC);
        let gamma = Complex::new(&Real::from_i64(c + 1), &height).gamma(PREC).abs(PREC);
        let decay = height.div_i64(c + 1, PREC).atan(PREC).mul(&step, PREC).mul_i64(self.genus, PREC);
        let sum = self.size(c as f64, &gamma).div(&decay.exp(PREC).sub(&Real::from_i64(1), PREC), PREC);
        sum.mul(&step, PREC).div(&Real::pi(PREC), PREC).magnitude()
    }

    /// About the fewest terms with a tail below 2^`log_goal`, unless that is past 2⁶².
    pub fn choose_terms(&self, log_goal: f64) -> Option<u64> {
        least(1 << 62, |terms| self.dirichlet_tail(terms).log2() < log_goal)
    }

    /// A rule with both errors below 2^`log_goal`, and the precision that its cancellation needs.
    pub fn choose_rule(&self, log_goal: f64) -> Option<(Rule, Precision)> {
        let rule = |half_width: i64| {
            let step = 2.0 * PI * half_width as f64
                / ((self.edges(half_width).magnitude().log2() - log_goal).max(0.0) * LN_2 + 1.0);
            let nodes = least(1 << 30, |nodes| {
                self.node_tail(&Rule { half_width, step, nodes: nodes as usize }).log2() < log_goal
            })?;
            Some(Rule { half_width, step, nodes: nodes as usize })
        };
        let best = [1, 2, 4, 8, 16, 32].into_iter().filter_map(rule).min_by_key(|rule| rule.nodes)?;
        let largest = self.size_on_axis(best.half_width as f64 + 1.0).magnitude().log2().max(0.0);
        Some((best, (largest - log_goal) as Precision + 40))
    }
}

/// Within 1%, the least n from 8 to `limit` that is enough.
fn least(limit: u64, is_enough: impl Fn(u64) -> bool) -> Option<u64> {
    let mut high = (3..=limit.ilog2()).map(|k| 1 << k).find(|n| is_enough(*n))?;
    let mut low = high / 2;
    while high - low > 1 + low / 128 {
        let middle = low + (high - low) / 2;
        *if is_enough(middle) { &mut high } else { &mut low } = middle;
    }
    Some(high)
}

//! Choosing the number of coefficients, the trapezoid rule and the precision.
//!
//! Floats choose here. The errors of the choice are then bounded in balls, in `bounds.rs`.

use std::f64::consts::{LN_2, PI};

use rug::Integer;

use super::bounds::{Kernel, Rule};
use crate::{
    arith::{Precision, Real},
    limits::{MAX_DIRICHLET_TERMS, MAX_EULER_PRODUCTS},
};

/// The precision of the kernel while parameters are chosen, which is also the unit of work.
const PLANNING_BITS: Precision = 128;
/// The rule's two errors are this many bits below the Dirichlet tail, which costs far more to lower.
const RULE_MARGIN: f64 = 6.0;
/// A derivative is twice an integral, whose radius is a little more than the Dirichlet tail.
const DOUBLING_MARGIN: f64 = 1.2;
/// For the rounding errors of the Euler product.
const GUARD_BITS: Precision = 40;
/// The values of a that are tried.
const HALF_WIDTHS: [i64; 6] = [1, 2, 4, 8, 16, 32];
/// Counting at p takes about p times this.
const SECONDS_IN_A_STEP: f64 = 1e-9;
const SECONDS_IN_A_PRODUCT: f64 = 4e-7;

/// What the parameters depend on.
pub struct Shape {
    pub genus: usize,
    pub conductor: Integer,
    /// The highest derivative that is wanted.
    pub order: usize,
}

/// The parameters of one computation.
pub struct Plan {
    pub(super) kernel: Kernel,
    pub(super) rule: Rule,
    /// The bound M on the prime powers.
    pub terms: u64,
    pub(super) order: usize,
    pub(super) prec: Precision,
}

impl Shape {
    fn kernel(&self, prec: Precision) -> Kernel {
        Kernel::new(self.genus, &self.conductor, prec)
    }

    /// About the fewest coefficients that give radii below 2^`log_goal`, unless that is past 2⁶².
    pub fn terms_needed(&self, log_goal: f64) -> Option<u64> {
        let kernel = self.kernel(PLANNING_BITS);
        let series = kernel.inverse_series(self.order, 64);
        let amplification = Real::sum(series.iter().map(Real::abs), 64).magnitude().log2();
        let log_tail = log_goal - amplification - DOUBLING_MARGIN;
        least(1 << 62, |terms| kernel.dirichlet_tail(terms).log2() < log_tail)
    }

    /// A plan that gets the most out of this many coefficients, unless it is past the limits on work.
    pub fn plan(&self, terms: u64) -> Option<Plan> {
        if !(2..=MAX_DIRICHLET_TERMS).contains(&terms) {
            return None;
        }
        let rough = self.kernel(PLANNING_BITS);
        let log_goal = rough.dirichlet_tail(terms).log2().clamp(-1e6, 0.0) - RULE_MARGIN;
        let rules = HALF_WIDTHS.into_iter().filter_map(|half_width| choose_rule(&rough, half_width, log_goal));
        let rule = rules.min_by_key(|rule| rule.nodes)?;
        // The terms of the sum are far larger than the sum.
        let cancellation = rough.size_on_axis(rule.abscissa() as f64).magnitude().log2().max(0.0);
        let prec = (cancellation - log_goal) as Precision + GUARD_BITS;
        if products(terms, &rule, prec) > MAX_EULER_PRODUCTS {
            return None;
        }
        Some(Plan { kernel: self.kernel(prec), rule, terms, order: self.order, prec })
    }
}

impl Plan {
    /// About how long it takes, on one core, to count the points for this many coefficients.
    pub fn counting_seconds(terms: u64) -> f64 {
        let sum_of_primes = (terms as f64).powi(2) / (2.0 * (terms as f64).ln());
        sum_of_primes * SECONDS_IN_A_STEP
    }

    /// About how long the whole plan takes on one core.
    pub fn seconds(&self) -> f64 {
        Self::counting_seconds(self.terms) + products(self.terms, &self.rule, self.prec) * SECONDS_IN_A_PRODUCT
    }
}

/// The products of balls in the Euler product: one for each prime and node.
fn products(terms: u64, rule: &Rule, prec: Precision) -> f64 {
    let primes = terms as f64 / (terms as f64).ln();
    primes * rule.nodes as f64 * (prec as f64 / PLANNING_BITS as f64).powf(1.5)
}

/// The rule of this half-width that has both its errors below 2^`log_goal`.
fn choose_rule(kernel: &Kernel, half_width: i64, log_goal: f64) -> Option<Rule> {
    let bits_to_gain = (kernel.strip_boundary_bound(half_width).magnitude().log2() - log_goal).max(0.0);
    let step = 2.0 * PI * half_width as f64 / (bits_to_gain * LN_2 + 1.0);
    let with_nodes = |nodes: u64| Rule { half_width, step, nodes: nodes as usize };
    least(1 << 30, |nodes| kernel.node_tail(&with_nodes(nodes)).log2() < log_goal).map(with_nodes)
}

/// Within 1%, the least n from 8 to `limit` that is enough.
fn least(limit: u64, is_enough: impl Fn(u64) -> bool) -> Option<u64> {
    let mut high = (3..=limit.ilog2()).map(|k| 1 << k).find(|n| is_enough(*n))?;
    let mut low = high / 2;
    while high - low > 1 + low / 128 {
        let middle = low + (high - low) / 2;
        if is_enough(middle) {
            high = middle;
        } else {
            low = middle;
        }
    }
    Some(high)
}

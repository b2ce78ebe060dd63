//! Choosing the number of coefficients, the trapezoid rule and the precision.
//!
//! Floats choose here. The errors of the choice are then bounded in balls, in `bounds.rs` and `rule.rs`.

use rug::Integer;

use super::{bounds::Kernel, rule::Rule, search::least};
use crate::{
    arith::{Magnitude, Precision, Real},
    limits::{DIRICHLET_TERMS, MAX_DIRICHLET_TERMS, MAX_EULER_PRODUCTS},
    traces,
};

/// The precision of the kernel while parameters are chosen, which is also the unit of work.
pub const PLANNING_BITS: Precision = 128;
/// The rule's two errors are this many bits below the least Dirichlet tail, which costs far more to lower.
const RULE_MARGIN: f64 = 6.0;
/// A derivative is twice some integrals, whose radii are a little more than their Dirichlet tails.
const DOUBLING_MARGIN: f64 = 1.2;
/// For the rounding errors of the Euler product.
pub const GUARD_BITS: Precision = 40;
const SECONDS_IN_A_PRODUCT: f64 = 4e-7;
/// For each element of a field that is not prime, in a count of points.
const SECONDS_IN_AN_EXTENSION: f64 = 4e-8;
/// Over a number field each prime is counted by itself: an overhead, and in genus 2 or more a step for each element.
const SECONDS_FOR_AN_IDEAL: f64 = 1.5e-4;
const SECONDS_IN_A_STEP: f64 = 5e-10;

/// What the parameters depend on.
#[derive(Clone)]
pub struct Shape {
    pub genus: usize,
    /// Of the number field.
    pub degree: usize,
    /// Of the L-function.
    pub conductor: Integer,
    /// The highest derivative that is wanted.
    pub order: usize,
    /// It raises the limit on coefficients.
    pub effort: u32,
}

/// The parameters of one computation.
pub struct Plan {
    pub(super) kernel: Kernel,
    pub(super) rule: Rule,
    /// The bound M on the prime powers.
    pub terms: u64,
    pub(super) order: usize,
    pub(super) prec: Precision,
    /// An error that is added to every integral, to imitate a cruder computation.
    pub blur: Magnitude,
    /// About how long it takes on one core.
    pub seconds: f64,
}

impl Shape {
    pub(super) fn kernel(&self, prec: Precision) -> Kernel {
        Kernel::new(self.genus * self.degree, &self.conductor, prec)
    }

    /// About the fewest coefficients that give radii below 2^`log_goal`, unless that is past 2⁶².
    pub fn terms_needed(&self, log_goal: f64) -> Option<u64> {
        let kernel = self.kernel(PLANNING_BITS);
        let series: Vec<Magnitude> = kernel.inverse_series(self.order, 64).iter().map(Real::magnitude).collect();
        let is_enough =
            |terms| widest_derivative(&series, &kernel.dirichlet_tails(terms, self.order)) < log_goal - DOUBLING_MARGIN;
        least(1 << 62, is_enough)
    }

    /// A plan that gets the most out of this many coefficients, unless it is past the limits on work.
    pub fn plan(&self, terms: u64) -> Option<Plan> {
        let limit = MAX_DIRICHLET_TERMS.min(DIRICHLET_TERMS << (3 * self.effort.saturating_sub(1)));
        if !(2..=limit).contains(&terms) {
            return None;
        }
        let rough = self.kernel(PLANNING_BITS);
        let log_goal = rough.dirichlet_tails(terms, self.order)[self.order].log2().clamp(-1e6, 0.0) - RULE_MARGIN;
        let rule = Rule::choose(&rough, log_goal)?;
        // The terms of the sum are far larger than the sum.
        let cancellation = rough.size_on_axis(rule.abscissa() as f64).magnitude().log2().max(0.0);
        let prec = (cancellation - log_goal) as Precision + GUARD_BITS;
        let products = products(terms, &rule, prec);
        if products > MAX_EULER_PRODUCTS {
            return None;
        }
        let seconds = self.counting_seconds(terms) + products * SECONDS_IN_A_PRODUCT;
        Some(Plan { kernel: self.kernel(prec), rule, terms, order: self.order, prec, blur: Magnitude::zero(), seconds })
    }

    /// About how long it takes, on one core, to count the points for this many coefficients.
    pub fn counting_seconds(&self, terms: u64) -> f64 {
        let m = terms as f64;
        let primes = m / m.ln();
        // The primes up to √M need the field of p² elements, unless the count over F_p gives everything.
        let in_extensions =
            if self.genus * self.degree > 1 { primes * m.sqrt() / 1.5 * SECONDS_IN_AN_EXTENSION } else { 0.0 };
        if self.degree == 1 {
            return in_extensions + traces::seconds(self.genus, terms);
        }
        let for_each_element = if self.genus > 1 { m / 2.0 * SECONDS_IN_A_STEP } else { 0.0 };
        in_extensions + primes * (SECONDS_FOR_AN_IDEAL + for_each_element)
    }
}

/// The binary logarithm of the greatest error of a Taylor coefficient of L over 2, with either sign.
fn widest_derivative(inverse_series: &[Magnitude], tails: &[Magnitude]) -> f64 {
    let mut widest = Magnitude::zero();
    for k in 0..tails.len() {
        for parity in 0..2 {
            let mut error = Magnitude::zero();
            for j in (parity..=k).step_by(2) {
                error = error.add(&inverse_series[k - j].mul(&tails[j]));
            }
            widest = widest.max(&error);
        }
    }
    widest.log2()
}

/// The products of balls: at each node, one for each small prime, and a few for each bin of large ones.
fn products(terms: u64, rule: &Rule, prec: Precision) -> f64 {
    let m = terms as f64;
    let primes = m / m.ln();
    let bins = (rule.abscissa() as f64 + rule.step * rule.nodes as f64) * m.ln() / 4.0;
    let in_bins = 2.0 * m.sqrt() / m.ln() + bins * (1.0 + prec as f64 / 40.0);
    primes.min(in_bins) * rule.nodes as f64 * (prec as f64 / PLANNING_BITS as f64).powf(1.5)
}

//! The sum Σ a_p·p^(−s) over the primes from √M to M, at every node s = 1 + z.
//!
//! The primes near a centre n share one series. With u = (p − n)/n,
//!
//! Σ a_p·p^(−s) = n^(−s) · Σₘ binomial(−s, m) · Σ a_p·uᵐ.
//!
//! The inner sums are exact and the same for every node. "Large primes" in `docs/l-function.md` bounds the rest.

use rayon::prelude::*;
use rug::Integer;

use super::{
    bounds::PREC,
    plan::{GUARD_BITS, Plan},
};
use crate::{
    Monitor, Result, Trace,
    arith::{Complex, Magnitude, Precision, Real},
};

/// A fixed number of partial sums keeps the rounding the same on any number of threads.
const PARTIAL_SUMS: usize = 16;
/// The largest |u|. It is also at most 1/|s|, so that the series falls from its first term.
const WIDEST_BIN: f64 = 1.0 / 16.0;
/// The error of a series is this many bits below the goal, as there are many bins.
const MARGIN_BITS: Precision = 16;
/// A prime by itself costs about as much as this many terms of a series.
const TERMS_FOR_A_PRIME: usize = 8;

/// Primes that share a series.
pub struct Bin<'a> {
    traces: &'a [Trace],
    centre: u64,
    /// The number K of terms.
    pub length: usize,
}

/// S, an integer that is at least |s| at every node.
fn largest_exponent(plan: &Plan) -> u32 {
    let last = plan.rule.node(plan.rule.nodes, PREC).add(&Complex::one(), PREC);
    last.magnitude().log2().exp2().ceil() as u32 + 1
}

impl<'a> Bin<'a> {
    /// With enough terms for the plan.
    pub fn new(traces: &'a [Trace], plan: &Plan) -> Self {
        let centre = u64::from(traces[0].p).midpoint(traces[traces.len() - 1].p.into());
        let mut bin = Self { traces, centre, length: 1 };
        let log_goal = (GUARD_BITS - MARGIN_BITS - plan.prec) as f64;
        let (s, u) = (f64::from(largest_exponent(plan)), bin.reach() as f64 / centre as f64);
        let mut log_error = bin.error(plan).log2();
        while log_error > log_goal {
            log_error += ((s + bin.length as f64) / (bin.length + 1) as f64 * u / (1.0 - u)).log2();
            bin.length += 1;
        }
        bin
    }

    /// The largest |p − n|.
    fn reach(&self) -> u64 {
        u64::from(self.traces[self.traces.len() - 1].p) - self.centre
    }

    /// n^(−Re s)·Σ|a_p|·binomial(S + K − 1, K)·uᴷ/(1 − u)^(S+K), for the largest |u|.
    pub fn error(&self, plan: &Plan) -> Magnitude {
        if self.traces.len() == 1 {
            return Magnitude::zero();
        }
        let (s, k) = (largest_exponent(plan), self.length as u32);
        let weight: Integer = self.traces.iter().map(|trace| Integer::from(trace.a).abs()).sum();
        let binomial = Integer::from(s + k - 1).binomial(k);
        let u = Real::from_rational(&(self.reach(), self.centre).into(), PREC);
        let power = u.pow(&Real::from_i64(k.into()), PREC);
        let divisor = Real::from_i64(1).sub(&u, PREC).pow(&Real::from_i64((s + k).into()), PREC);
        let size = plan.rule.size(self.centre, PREC).mul(&Real::from_integer(&(weight * binomial)), PREC);
        size.mul(&power, PREC).div(&divisor, PREC).magnitude()
    }

    /// n^(−Re s)·Σ a_p·uᵐ, for each m below K.
    fn moments(&self, plan: &Plan) -> Vec<Real> {
        let mut exact = vec![Integer::new(); self.length];
        let mut term = Integer::new();
        for trace in self.traces {
            rug::Assign::assign(&mut term, trace.a);
            for moment in &mut exact {
                *moment += &term;
                term *= i64::from(trace.p) - self.centre as i64;
            }
        }
        let mut scale = plan.rule.size(self.centre, plan.prec);
        let mut moments = Vec::new();
        for moment in &exact {
            moments.push(Real::from_integer(moment).mul(&scale, plan.prec));
            scale = scale.div_i64(self.centre as i64, plan.prec);
        }
        moments
    }

    /// Adds the series, without its error, at each node. `binomials` has those of −s for each node.
    pub fn add_to(&self, sums: &mut [Complex], binomials: &[Vec<Complex>], plan: &Plan) {
        let prec = plan.prec;
        let moments = self.moments(plan);
        for ((sum, phase), binomials) in sums.iter_mut().zip(plan.rule.phases(self.centre, prec)).zip(binomials) {
            let mut term = Complex::weighted_sum(binomials, &moments, 1, prec);
            term.mul_assign(&phase, prec);
            sum.add_assign(&term, prec);
        }
    }
}

fn bins<'a>(traces: &'a [Trace], plan: &Plan) -> Vec<Bin<'a>> {
    let ratio = 1.0 + 2.0 * WIDEST_BIN.min(1.0 / f64::from(largest_exponent(plan)));
    let mut bins = Vec::new();
    let mut rest = traces;
    while let Some(first) = rest.first() {
        let (near, later) =
            rest.split_at(rest.partition_point(|trace| f64::from(trace.p) <= ratio * f64::from(first.p)));
        let bin = Bin::new(near, plan);
        if bin.length <= TERMS_FOR_A_PRIME * near.len() {
            bins.push(bin);
        } else {
            bins.extend(near.chunks(1).map(|alone| Bin::new(alone, plan)));
        }
        rest = later;
    }
    bins
}

/// For each node, binomial(−s, m) for m below `length`.
pub fn binomials(plan: &Plan, length: usize) -> Vec<Vec<Complex>> {
    let prec = plan.prec;
    let at_node = |j: usize| {
        let z = plan.rule.node(j, prec);
        let mut binomials = vec![Complex::one()];
        for m in 1..length {
            // binomial(−s, m) = −binomial(−s, m − 1)·(z + m)/m
            let factor = z.add(&Complex::from_i64(m as i64), prec).div_i64(-(m as i64), prec);
            binomials.push(binomials[m - 1].mul(&factor, prec));
        }
        binomials
    };
    (0..plan.rule.nodes + 1).into_par_iter().map(at_node).collect()
}

/// 1 + Σ a_p·p^(−s) at each node.
pub fn large_prime_factor(traces: &[Trace], plan: &Plan, monitor: &Monitor) -> Result<Vec<Complex>> {
    let bins = bins(traces, plan);
    let binomials = binomials(plan, bins.iter().map(|bin| bin.length).max().unwrap_or(0));
    let partial_sum = |first: usize| {
        let mut sums = vec![Complex::zero(); plan.rule.nodes + 1];
        for bin in bins.iter().skip(first).step_by(PARTIAL_SUMS) {
            monitor.proceed()?;
            bin.add_to(&mut sums, &binomials, plan);
        }
        Ok(sums)
    };
    let partial: Vec<Vec<Complex>> = (0..PARTIAL_SUMS).into_par_iter().map(partial_sum).collect::<Result<_>>()?;

    let error = bins.iter().fold(Magnitude::zero(), |error, bin| error.add(&bin.error(plan)));
    let mut factor = vec![Complex::one().widened(&error); plan.rule.nodes + 1];
    for sums in &partial {
        for (total, sum) in factor.iter_mut().zip(sums) {
            total.add_assign(sum, plan.prec);
        }
    }
    Ok(factor)
}

#[cfg(test)]
mod tests {
    use super::{super::plan::Shape, *};
    use crate::arith::primes_up_to;

    #[test]
    fn the_bound_for_a_short_series_holds_against_the_primes_one_by_one() {
        let plan = Shape { genus: 2, degree: 1, conductor: 249.into(), order: 0, effort: 1 }.plan(300).unwrap();
        let traces: Vec<Trace> =
            primes_up_to(10_200).filter(|p| *p > 10_000).map(|p| Trace { p: p as u32, a: 400 }).collect();
        let binomials = binomials(&plan, 6);
        let mut exact = vec![Complex::zero(); plan.rule.nodes + 1];
        for alone in traces.chunks(1) {
            Bin::new(alone, &plan).add_to(&mut exact, &binomials, &plan);
        }
        for length in [2, 4, 6] {
            let bin = Bin { length, ..Bin::new(&traces, &plan) };
            let mut sums = vec![Complex::zero(); exact.len()];
            bin.add_to(&mut sums, &binomials, &plan);
            let errors = sums.iter().zip(&exact).map(|(sum, exact)| sum.sub(exact, plan.prec).magnitude());
            let worst = errors.fold(Magnitude::zero(), |worst, error| worst.max(&error));
            assert!(worst.at_most(&bin.error(&plan)) && worst.log2() > bin.error(&plan).log2() - 8.0);
        }
    }
}

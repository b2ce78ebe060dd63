//! The integrals Iₖ(A) = (1/2πi) ∫ (QA)ᶻ·Γ(1 + z)ᵍ·L(1 + z) dz/z^(k+1), as trapezoid sums over the
//! approximation to L. The lower half of the line is the conjugate of the upper half.

use rayon::prelude::*;

use super::{
    bounds::Kernel,
    coefficients::{Coefficients, LocalSeries},
    large_primes::large_prime_factor,
    plan::Plan,
};
use crate::{
    Result,
    arith::{Complex, Real},
    monitor::{Meter, Monitor, Stage},
};

/// A fixed number of partial products keeps the rounding the same on any number of threads.
const PARTIAL_PRODUCTS: usize = 8;

/// Γ(1 + z)ᵍ times the approximation to L at 1 + z, at each node z of a plan.
pub struct Samples<'a> {
    plan: &'a Plan,
    values: Vec<Complex>,
}

/// Multiplies the value at each node z by Σ a_{pᵏ}·p^(−k(1+z)).
fn multiply_by_local_series(plan: &Plan, series: &LocalSeries, product: &mut [Complex]) {
    let prec = plan.prec;

    // At each node, p^(−1−z) is the size times a phase.
    let size = plan.rule.size(series.p, prec);
    let mut poly = Vec::new();
    for (a, k) in series.coefficients.iter().zip(0..) {
        poly.push(Complex::from_real(&size.pow(&Real::from_i64(k), prec).mul_i64(*a, prec)));
    }
    for (value, phase) in product.iter_mut().zip(plan.rule.phases(series.p, prec)) {
        value.mul_assign(&phase.evaluate(&poly, prec), prec);
    }
}

fn partial_product(plan: &Plan, primes: &[LocalSeries], meter: &Meter) -> Result<Vec<Complex>> {
    let mut product = vec![Complex::one(); plan.rule.nodes + 1];
    for series in primes {
        multiply_by_local_series(plan, series, &mut product);
        meter.advance(1)?;
    }
    Ok(product)
}

impl<'a> Samples<'a> {
    pub fn new(plan: &'a Plan, coefficients: &Coefficients, monitor: &Monitor) -> Result<Self> {
        let prec = plan.prec;
        let series = &coefficients.small;
        let meter = monitor.begin(Stage::EulerProduct, series.len() as u64);
        let chunks = series.par_chunks(series.len().div_ceil(PARTIAL_PRODUCTS).max(1));
        let mut partial: Vec<Vec<Complex>> =
            chunks.map(|chunk| partial_product(plan, chunk, &meter)).collect::<Result<_>>()?;
        partial.push(large_prime_factor(coefficients.large, plan, monitor)?);

        let sample = |j: usize| {
            monitor.proceed()?;
            let gamma = plan.rule.node(j, prec).add(&Complex::one(), prec).gamma(prec);
            let mut value = Complex::one();
            for _ in 0..plan.kernel.genus {
                value.mul_assign(&gamma, prec);
            }
            for product in &partial {
                value.mul_assign(&product[j], prec);
            }
            Ok(value)
        };
        let values = (0..plan.rule.nodes + 1).into_par_iter().map(sample).collect::<Result<_>>()?;
        Ok(Self { plan, values })
    }

    /// The trapezoid sums for I₀ … I_order: h/π times the real parts, the one on the axis halved.
    fn sums(&self, kernel: &Kernel, order: usize) -> Vec<Real> {
        let prec = self.plan.prec;
        let mut sums = vec![Real::zero(); order + 1];
        for (j, sample) in self.values.iter().enumerate() {
            let z = self.plan.rule.node(j, prec);
            let mut term = z.mul_real(&kernel.log_scale, prec).exp(prec).mul(sample, prec);
            if j == 0 {
                term = term.half();
            }
            for sum in &mut sums {
                term = term.div(&z, prec);
                *sum = sum.add(term.re(), prec);
            }
        }
        let h = Real::from_f64(self.plan.rule.step);
        sums.iter().map(|sum| sum.mul(&h, prec).div(&Real::pi(prec), prec)).collect()
    }

    /// Balls for I₀(A) … I_order(A).
    pub fn integrals(&self, log_a: f64, order: usize) -> Vec<Real> {
        let Plan { rule, terms, prec, blur, .. } = self.plan;
        let kernel = self.plan.kernel.shifted(log_a, *prec);
        let of_rule = rule.error(&kernel).add(blur);
        let sums = self.sums(&kernel, order).into_iter().zip(kernel.dirichlet_tails(*terms, order));
        sums.map(|(sum, tail)| sum.widened(&tail.add(&of_rule))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::{
        super::{plan::Shape, rule::Rule},
        *,
    };
    use crate::{
        Trace,
        arith::{Magnitude, primes_up_to},
    };

    /// The sums in genus 2, with the largest coefficients that the Weil bounds allow, so that nothing cancels.
    fn extremal_sums(plan: &Plan) -> Vec<Real> {
        let coefficient =
            |p: u64, k: u32| (f64::from((k + 1) * (k + 2) * (k + 3) / 6) * (p as f64).powf(f64::from(k) / 2.0)) as i64;
        let series = |p| LocalSeries { p, coefficients: (0..=plan.terms.ilog(p)).map(|k| coefficient(p, k)).collect() };
        let small: Vec<LocalSeries> = primes_up_to(plan.terms.isqrt()).map(series).collect();
        let large = primes_up_to(plan.terms).skip(small.len());
        let large: Vec<Trace> = large.map(|p| Trace { p: p as u32, a: coefficient(p, 1) as i32 }).collect();
        let samples = Samples::new(plan, &Coefficients { small, large: &large }, &Monitor::default()).unwrap();
        samples.sums(&plan.kernel, 2)
    }

    /// Spoils one parameter of an accurate plan. The bound for it must exceed the change, by at most so many bits.
    fn check_bound(conductor: u32, spoil: impl Fn(&mut Plan), bound: impl Fn(&Plan, usize) -> Magnitude, bits: f64) {
        let shape = Shape { genus: 2, degree: 1, conductor: conductor.into(), order: 2, effort: 1 };
        let mut plan = shape.plan(shape.terms_needed(-100.0).unwrap()).unwrap();
        let accurate = extremal_sums(&plan);
        spoil(&mut plan);
        let rough = extremal_sums(&plan);
        for k in [0, 2] {
            let (error, bound) = (rough[k].sub(&accurate[k], 200).magnitude(), bound(&plan, k));
            assert!(error.at_most(&bound) && bound.log2() < error.log2() + bits, "{} {}", error.log2(), bound.log2());
        }
    }

    #[test]
    fn the_dirichlet_tail_bound_holds() {
        for (conductor, terms) in [(249, 60), (100_000, 700), (100_000, 3000)] {
            let bound = |plan: &Plan, k| plan.kernel.dirichlet_tails(terms, k).remove(k);
            check_bound(conductor, |plan| plan.terms = terms, bound, 4.0);
        }
    }

    #[test]
    fn the_discretisation_bound_holds() {
        let spoil = |plan: &mut Plan| plan.rule = Rule { half_width: 1, step: 0.2, nodes: 400 };
        check_bound(249, spoil, |plan, _| plan.rule.discretisation_error(&plan.kernel), 50.0);
    }

    #[test]
    fn the_node_tail_bound_holds() {
        check_bound(249, |plan| plan.rule.nodes /= 2, |plan, _| plan.rule.node_tail(&plan.kernel), 30.0);
    }
}

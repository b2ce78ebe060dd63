//! The integrals Iₖ(A) = (1/2πi) ∫ (QA)ᶻ·Γ(1 + z)ᵍ·L(1 + z) dz/z^(k+1), as trapezoid sums over the
//! truncated Euler product. The lower half of the line is the conjugate of the upper half.

use rayon::prelude::*;

use super::{bounds::Kernel, coefficients::LocalSeries, plan::Plan};
use crate::{
    Result,
    arith::{Complex, Real},
    monitor::{Meter, Monitor, Stage},
};

/// A fixed number of partial products keeps the rounding the same on any number of threads.
const PARTIAL_PRODUCTS: usize = 32;

/// Γ(1 + z)ᵍ times the truncated Euler product at 1 + z, at each node z of a plan.
pub struct Samples<'a> {
    plan: &'a Plan,
    values: Vec<Complex>,
}

/// z = c + i·j·h.
fn node(plan: &Plan, j: usize) -> Complex {
    let height = Real::from_f64(plan.rule.step).mul_i64(j as i64, plan.prec);
    Complex::new(&Real::from_i64(plan.rule.abscissa()), &height)
}

/// Multiplies the value at each node z by Σ a_{pᵏ}·p^(−k(1+z)).
fn multiply_by_local_series(plan: &Plan, series: &LocalSeries, product: &mut [Complex]) {
    let prec = plan.prec;
    let p = Real::from_i64(series.p as i64);

    // At the node j, p^(−1−z) is size·turnʲ.
    let size = p.pow(&Real::from_i64(-1 - plan.rule.abscissa()), prec);
    let angle = p.log(prec).mul(&Real::from_f64(-plan.rule.step), prec);
    let turn = Complex::new(&Real::zero(), &angle).exp(prec);

    let mut poly = Vec::new();
    for (a, k) in series.coefficients.iter().zip(0..) {
        poly.push(Complex::from_real(&size.pow(&Real::from_i64(k), prec).mul_i64(*a, prec)));
    }
    let turns = turn.powers(product.len(), prec);
    for (value, turn) in product.iter_mut().zip(turns) {
        value.mul_assign(&turn.evaluate(&poly, prec), prec);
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
    pub fn new(plan: &'a Plan, series: &[LocalSeries], monitor: &Monitor) -> Result<Self> {
        let prec = plan.prec;
        let meter = monitor.begin(Stage::EulerProduct, series.len() as u64);
        let chunks = series.par_chunks(series.len().div_ceil(PARTIAL_PRODUCTS).max(1));
        let partial: Vec<Vec<Complex>> =
            chunks.map(|chunk| partial_product(plan, chunk, &meter)).collect::<Result<_>>()?;

        let sample = |j: usize| {
            monitor.proceed()?;
            let gamma = node(plan, j).add(&Complex::one(), prec).gamma(prec);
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
            let z = node(self.plan, j);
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
        let Plan { rule, terms, prec, .. } = self.plan;
        let kernel = self.plan.kernel.shifted(log_a, *prec);
        let error = kernel.dirichlet_tail(*terms).add(&kernel.discretisation_error(rule)).add(&kernel.node_tail(rule));
        self.sums(&kernel, order).into_iter().map(|sum| sum.widened(&error)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::{
        super::{bounds::Rule, plan::Shape},
        *,
    };
    use crate::arith::{Magnitude, primes_up_to};

    /// In genus 2, the largest coefficients that the Weil bounds allow, so that nothing cancels.
    fn extremal(bound: u64) -> Vec<LocalSeries> {
        let coefficient =
            |p: u64, k: u32| (f64::from((k + 1) * (k + 2) * (k + 3) / 6) * (p as f64).powf(f64::from(k) / 2.0)) as i64;
        let series = |p| LocalSeries { p, coefficients: (0..=bound.ilog(p)).map(|k| coefficient(p, k)).collect() };
        primes_up_to(bound).map(series).collect()
    }

    /// Spoils one parameter of an accurate plan, and checks the bound for it against the difference.
    fn check_bound(spoil: impl Fn(&mut Plan), bound: impl Fn(&Plan) -> Magnitude) {
        let mut plan = Shape { genus: 2, conductor: 249.into(), order: 2 }.plan(1000).unwrap();
        let sums =
            |plan: &Plan| Samples::new(plan, &extremal(plan.terms), &Monitor::default()).unwrap().sums(&plan.kernel, 2);
        let accurate = sums(&plan);
        spoil(&mut plan);
        let (rough, bound) = (sums(&plan), bound(&plan));
        for k in [0, 2] {
            let error = rough[k].sub(&accurate[k], 200).magnitude();
            assert!(error.at_most(&bound), "{} {}", error.log2(), bound.log2());
            assert!(error.log2() > -90.0 && bound.log2() < -10.0, "{} {}", error.log2(), bound.log2());
        }
    }

    #[test]
    fn the_dirichlet_tail_bound_holds() {
        check_bound(|plan| plan.terms = 60, |plan| plan.kernel.dirichlet_tail(plan.terms));
    }

    #[test]
    fn the_discretisation_bound_holds() {
        check_bound(
            |plan| plan.rule = Rule { half_width: 1, step: 0.2, nodes: 400 },
            |plan| plan.kernel.discretisation_error(&plan.rule),
        );
    }

    #[test]
    fn the_node_tail_bound_holds() {
        check_bound(|plan| plan.rule.nodes /= 2, |plan| plan.kernel.node_tail(&plan.rule));
    }
}

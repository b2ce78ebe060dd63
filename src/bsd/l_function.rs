//! The Taylor coefficients of L at 1, from integrals of the truncated Euler product.

use rayon::prelude::*;
use rug::Integer;

use super::{
    bounds::{Kernel, Rule},
    coefficients::LocalSeries,
};
use crate::{
    arith::{Complex, Magnitude, Precision, Real},
    limits::MAX_DIRICHLET_TERMS,
};

/// The values of log A at which the functional equation is tested.
const TEST_POINTS: [f64; 2] = [0.0625, 0.125];
/// The most products of balls, in 128-bit units, that the Euler product may take.
const MAX_PRODUCTS: f64 = 2e9;

/// The parameters of one computation.
pub struct Plan {
    kernel: Kernel,
    rule: Rule,
    pub terms: u64,
    order: usize,
    prec: Precision,
}

/// What the functional equation gives, for a sign that passes its test.
pub struct Values {
    pub root_number: i8,
    pub residual: Real,
    pub derivatives: Vec<Real>,
}

/// The series of Q^(−z) Γ(1 + z)^(−g), up to z^`order`.
fn inverse_gamma_factor(kernel: &Kernel, order: usize, prec: Precision) -> Vec<Real> {
    let mut slope = vec![Real::euler_gamma(prec).mul_i64(kernel.genus, prec).sub(&kernel.log_scale, prec)];
    slope
        .extend((2..=order as i64).map(|k| {
            Real::from_i64(k).zeta(prec).mul_i64(if k % 2 == 0 { -kernel.genus } else { kernel.genus }, prec)
        }));
    let mut series = vec![Real::from_i64(1)];
    for n in 1..=order {
        series.push(convolve(&slope, &series, prec).div_i64(n as i64, prec));
    }
    series
}

fn convolve(a: &[Real], b: &[Real], prec: Precision) -> Real {
    Real::sum(a.iter().zip(b.iter().rev()).map(|(x, y)| x.mul(y, prec)), prec)
}

impl Plan {
    /// How many Dirichlet coefficients give derivatives up to `order` with radii below 2^`log_goal`.
    pub fn terms_needed(genus: usize, conductor: &Integer, order: usize, log_goal: f64) -> Option<u64> {
        let kernel = Kernel::new(genus, conductor, 128);
        let amplification = Real::sum(inverse_gamma_factor(&kernel, order, 64).iter().map(Real::abs), 64);
        kernel.choose_terms(log_goal - amplification.magnitude().log2() - 1.2)
    }

    /// A plan that gets the most out of this many coefficients, unless it is too much work.
    pub fn new(genus: usize, conductor: &Integer, order: usize, terms: u64) -> Option<Self> {
        let rough = Some(Kernel::new(genus, conductor, 128)).filter(|_| (2..=MAX_DIRICHLET_TERMS).contains(&terms))?;
        let (rule, prec) = rough.choose_rule(rough.dirichlet_tail(terms).log2().clamp(-1e6, 0.0) - 6.0)?;
        let products = terms as f64 / (terms as f64).ln() * rule.nodes as f64 * (prec as f64 / 128.0).powf(1.5);
        (products <= MAX_PRODUCTS).then(|| Self {
            kernel: Kernel::new(genus, conductor, prec),
            rule,
            terms,
            order,
            prec,
        })
    }

    fn node(&self, j: usize) -> Complex {
        Complex::new(
            &Real::from_i64(self.rule.half_width + 1),
            &Real::from_f64(self.rule.step).mul_i64(j as i64, self.prec),
        )
    }

    /// Γ(1 + z)^g times the truncated Euler product at 1 + z, at each node.
    fn samples(&self, series: &[LocalSeries]) -> Vec<Complex> {
        let (count, prec) = (self.rule.nodes + 1, self.prec);
        let partial_product = |chunk: &[LocalSeries]| {
            let mut product = vec![Complex::one(); count];
            for (p, a) in chunk {
                let p = Real::from_i64(*p as i64);
                let turn =
                    Complex::new(&Real::zero(), &p.log(prec).mul(&Real::from_f64(-self.rule.step), prec)).exp(prec);
                let size = p.pow(&Real::from_i64(-self.rule.half_width - 2), prec);
                let scaled = a
                    .iter()
                    .zip(0..)
                    .map(|(a, k)| Complex::from_real(&size.pow(&Real::from_i64(k), prec).mul_i64(*a, prec)));
                let poly: Vec<Complex> = scaled.collect();
                product
                    .iter_mut()
                    .zip(turn.powers(count, prec))
                    .for_each(|(value, x)| value.mul_assign(&x.evaluate(&poly, prec), prec));
            }
            product
        };
        // Fixed chunks keep the rounding the same on any number of threads.
        let partial: Vec<Vec<Complex>> =
            series.par_chunks(series.len().div_ceil(32).max(1)).map(partial_product).collect();
        let sample = |j: usize| {
            let gamma = self.node(j).add(&Complex::one(), prec).gamma(prec);
            std::iter::repeat_n(&gamma, self.kernel.genus as usize)
                .chain(partial.iter().map(|values| &values[j]))
                .fold(Complex::one(), |a, b| a.mul(b, prec))
        };
        (0..count).into_par_iter().map(sample).collect()
    }

    /// The trapezoid sum for Iₖ(A).
    fn sum(&self, samples: &[Complex], kernel: &Kernel, k: usize) -> Real {
        let prec = self.prec;
        let term = |(j, sample): (usize, &Complex)| {
            let z = self.node(j);
            let value = (0..=k)
                .fold(z.mul_real(&kernel.log_scale, prec).exp(prec).mul(sample, prec), |value, _| value.div(&z, prec));
            value.re().times_power_of_two(-i64::from(j == 0))
        };
        Real::sum(samples.iter().enumerate().map(term), prec)
            .mul(&Real::from_f64(self.rule.step), prec)
            .div(&Real::pi(prec), prec)
    }

    fn integral(&self, samples: &[Complex], k: usize, log_a: f64) -> Real {
        let kernel = Kernel { log_scale: self.kernel.log_scale.add(&Real::from_f64(log_a), self.prec), ..self.kernel };
        let errors =
            [kernel.dirichlet_tail(self.terms), kernel.discretisation_error(&self.rule), kernel.node_tail(&self.rule)];
        self.sum(samples, &kernel, k).widened(&errors.iter().fold(Magnitude::zero(), |sum, error| sum.add(error)))
    }

    /// The values for each sign with which the functional equation is not refuted.
    pub fn evaluate(&self, series: &[LocalSeries]) -> Vec<Values> {
        let (samples, prec) = (self.samples(series), self.prec);
        let central: Vec<Real> = (0..=self.order).map(|k| self.integral(&samples, k, 0.0)).collect();
        let tests = TEST_POINTS
            .map(|log_a| [log_a, -log_a].map(|log_a| self.integral(&samples, 0, log_a).sub(&central[0], prec)));
        let factor = inverse_gamma_factor(&self.kernel, self.order, prec);
        let with_sign = |root_number: i8| {
            let residuals = tests.each_ref().map(|[up, down]| up.add(&down.mul_i64(root_number.into(), prec), prec));
            let has_parity = |k: usize| k.is_multiple_of(2) == (root_number == 1);
            let completed: Vec<Real> =
                central.iter().enumerate().map(|(k, x)| if has_parity(k) { x.twice() } else { Real::zero() }).collect();
            let derivatives = (0..=self.order).map(|k| convolve(&factor, &completed[..=k], prec)).collect();
            residuals.iter().all(Real::contains_zero).then(|| Values {
                root_number,
                residual: residuals[1].clone(),
                derivatives,
            })
        };
        [1, -1].into_iter().filter_map(with_sign).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::{super::coefficients::Counter, *};
    use crate::{Curve, finite::bad_primes, local::reductions};

    const CURVE: &str = "y^2 + (x^3 + 1)*y = x^2 + x";

    fn series(bound: u64) -> Vec<LocalSeries> {
        let curve: Curve = CURVE.parse().unwrap();
        Counter::new(
            curve.cover(),
            &reductions(&curve, &bad_primes(curve.cover(), &Default::default()).unwrap(), &Default::default()).unwrap(),
        )
        .series(bound, None)
    }

    /// Spoils one parameter of an accurate plan, and checks the bound for it against the difference.
    fn check_bound(
        spoil: impl Fn(&mut Plan),
        bound: impl Fn(&Plan) -> Magnitude,
        series: impl Fn(u64) -> Vec<LocalSeries>,
    ) {
        let mut plan = Plan::new(2, &249.into(), 2, 1000).unwrap();
        let sums = |plan: &Plan| {
            let samples = plan.samples(&series(plan.terms));
            [0, 2].map(|k| plan.sum(&samples, &plan.kernel, k))
        };
        let accurate = sums(&plan);
        spoil(&mut plan);
        let bound = bound(&plan);
        for (rough, accurate) in sums(&plan).iter().zip(accurate) {
            let error = rough.sub(&accurate, 200).magnitude();
            assert!(
                error.at_most(&bound) && error.log2() > -90.0 && bound.log2() < -10.0,
                "{} {}",
                error.log2(),
                bound.log2()
            );
        }
    }

    /// The largest coefficients that the Weil bounds allow, so that nothing cancels.
    fn extremal(bound: u64) -> Vec<LocalSeries> {
        let coefficient =
            |p: u64, k: u32| (f64::from((k + 1) * (k + 2) * (k + 3) / 6) * (p as f64).powf(f64::from(k) / 2.0)) as i64;
        crate::arith::primes_up_to(bound)
            .map(|p| (p, (0..=bound.ilog(p)).map(|k| coefficient(p, k)).collect()))
            .collect()
    }

    #[test]
    fn the_dirichlet_tail_bound_holds() {
        check_bound(|plan| plan.terms = 60, |plan| plan.kernel.dirichlet_tail(plan.terms), extremal);
    }

    #[test]
    fn the_discretisation_bound_holds() {
        check_bound(
            |plan| plan.rule = Rule { half_width: 1, step: 0.2, nodes: 400 },
            |plan| plan.kernel.discretisation_error(&plan.rule),
            extremal,
        );
    }

    #[test]
    fn the_node_tail_bound_holds() {
        check_bound(|plan| plan.rule.nodes /= 2, |plan| plan.kernel.node_tail(&plan.rule), extremal);
    }

    #[test]
    fn a_wrong_conductor_or_coefficient_violates_the_functional_equation() {
        let signs = |conductor: u32, change: i64| {
            let plan = Plan::new(2, &conductor.into(), 0, 200).unwrap();
            let mut series = series(plan.terms);
            series[5].1[1] += change;
            plan.evaluate(&series).iter().map(|values| values.root_number).collect::<Vec<_>>()
        };
        assert_eq!((signs(249, 0), signs(250, 0), signs(249, 1)), (vec![1], vec![], vec![]));
    }
}

//! The Taylor series z of G^(−1/2)·V^(−1) on the unit disc, with z(0) = 1 and a proved error.
//!
//! G and V are F and U in the coordinate t of a step, less any factor t. The series solves
//! A z′ + B z = 0 with A = 2GV and B = G′V + 2GV′, which is the recurrence
//!
//! ```text
//! −n A₀ zₙ = Σ_{k ≥ 1} (Bₖ₋₁ + (n − k) Aₖ) zₙ₋ₖ.
//! ```
//!
//! See "One step" in `docs/integrals.md`.

use super::{
    attempt::{Attempt, Failure::Undecided},
    majorant::{Majorant, Truncation},
    moments::{Moments, Span, Sums},
    sign::deciding_precision,
};
use crate::{
    arith::{Complex, Interval, Magnitude, Precision, Real},
    monitor::Monitor,
};

/// Above this precision series are summed in fixed point as they are generated, and never stored.
pub const STREAMING_PRECISION: Precision = 320;
/// Guard bits for each bit of M(1): two for the factor M(1)² of the residual bound, and some for the terms' size.
const GUARD_PER_GROWTH_BIT: f64 = 2.5;
/// Late terms are small and need few bits, but get at least these.
const LEAST_TERM_BITS: Precision = 32;
/// The multipliers are sums of many terms, so they get these bits more than the coefficients.
const MULTIPLIER_GUARD_BITS: Precision = 4;
/// Coefficients that are no longer needed are dropped in batches of at least this many.
const DROP_BATCH: usize = 16;

/// The recurrence of one series, and how far to run it.
pub struct Recurrence {
    /// The coefficients of A.
    pub a: Vec<Complex>,
    /// The coefficients of B.
    pub b: Vec<Complex>,
    pub truncation: Truncation,
    pub prec: Precision,
    majorant: Majorant,
}

fn derivative(poly: &[Complex], prec: Precision) -> Vec<Complex> {
    (1..poly.len()).map(|k| poly[k].mul_i64(k as i64, prec)).collect()
}

impl Recurrence {
    /// Plans for an error of about 2^−`goal`. The majorant is that of the roots of G and V.
    pub fn new(g: &[Complex], v: &[Complex], majorant: Majorant, goal: Precision) -> Attempt<Self> {
        let growth_bits = majorant.estimate_log2(1.0);
        let truncation = majorant.plan(goal as f64 + growth_bits).ok_or(Undecided)?;
        let guard = GUARD_PER_GROWTH_BIT * growth_bits + (truncation.terms as f64).log2();
        let prec = goal + guard as Precision;

        // Higher coefficients do not enter the first N terms.
        let g = &g[..g.len().min(truncation.terms + 1)];
        let v = &v[..v.len().min(truncation.terms + 1)];

        // A = 2GV
        let a: Vec<Complex> = Complex::poly_mul(g, v, prec).iter().map(Complex::twice).collect();
        // B = A′ − G′V
        let a_prime = derivative(&a, prec);
        let g_prime_v = Complex::poly_mul(&derivative(g, prec), v, prec);
        let b = a_prime.iter().zip(&g_prime_v).map(|(x, y)| x.sub(y, prec)).collect();
        Ok(Self { a, b, truncation, prec, majorant })
    }

    /// A bound for Σ |z̃ₙ − zₙ| over all n, for a polynomial z̃ of N terms with `residual` ≥ Σ rₙ.
    pub fn error(&self, residual: &Magnitude) -> Magnitude {
        // The bound Residual: Σ_{n < N} |z̃ₙ − zₙ| ≤ M(1)²·Σ rₙ
        let m_at_one = self.majorant.at::<Interval>(1.0);
        let head = m_at_one.pow(2).mul(residual);
        let tail = self.majorant.tail::<Interval>(self.truncation);
        head.add(&tail)
    }

    /// Hands the exact numbers z̃₀, z̃₁, … to `consume`, and returns a bound for Σ rₙ.
    ///
    /// Balls would grow much faster than the error does. So each is cut down to its midpoint, and
    /// the radius that it sheds is rₙ.
    pub fn run(&self, monitor: &Monitor, mut consume: impl FnMut(&Complex) -> Attempt<()>) -> Attempt<Magnitude> {
        let scale = self.a[0].inverse(self.prec).neg();
        // When zₙ is due, the multiplier of zₙ₋ₖ is −(Bₖ₋₁ + (n − k) Aₖ)/A₀. It grows by −Aₖ/A₀ each time.
        let increments: Vec<Complex> = self.a[1..].iter().map(|c| c.mul(&scale, self.prec)).collect();
        let mut multipliers: Vec<Complex> = self.b.iter().map(|c| c.mul(&scale, self.prec)).collect();
        let order = increments.len();

        let log_m_at_radius = self.majorant.estimate_log2(self.truncation.radius);
        let log_radius = self.truncation.radius.log2();

        let mut recent = vec![Complex::one()];
        let mut residual = Magnitude::zero();
        consume(&recent[0])?;
        for n in 1..self.truncation.terms {
            monitor.proceed()?;
            // |zₙ| ≤ M(R)·R^(−n), and only its bits above 2^−prec matter.
            let log_size = (log_m_at_radius - log_radius * n as f64).min(0.0);
            let bits = (self.prec + log_size as Precision).max(LEAST_TERM_BITS);

            let mut z_n = Complex::convolve(&multipliers, &recent, bits).div_i64(n as i64, bits);
            z_n.move_radius_to(&mut residual);
            consume(&z_n)?;

            recent.push(z_n);
            if recent.len() > 2 * order + DROP_BATCH {
                recent.drain(..recent.len() - order);
            }
            // Only the first n multipliers are in use so far.
            for (multiplier, increment) in multipliers.iter_mut().zip(&increments).take(n) {
                multiplier.add_assign(increment, bits + MULTIPLIER_GUARD_BITS);
            }
        }
        Ok(residual)
    }
}

/// A stored polynomial z̃ with Σ |z̃ₙ − zₙ| ≤ `error`.
pub struct Series {
    coefficients: Vec<Complex>,
    error: Magnitude,
    prec: Precision,
}

impl Series {
    pub fn new(recurrence: &Recurrence, monitor: &Monitor) -> Attempt<Self> {
        let mut coefficients = Vec::with_capacity(recurrence.truncation.terms);
        let residual = recurrence.run(monitor, |z_n| {
            coefficients.push(z_n.clone());
            Ok(())
        })?;
        Ok(Self { coefficients, error: recurrence.error(&residual), prec: recurrence.prec })
    }

    /// The series z(θt). The caller proves |θ| ≤ 1, and then the error is no larger.
    pub fn rescaled(&self, theta: &Complex) -> Self {
        let mut coefficients = theta.powers(self.coefficients.len(), self.prec);
        for (power, z_n) in coefficients.iter_mut().zip(&self.coefficients) {
            power.mul_assign(z_n, self.prec);
        }
        Self { coefficients, error: self.error.clone(), prec: self.prec }
    }

    /// The first `count` moments.
    pub fn moments(&self, span: Span, count: usize) -> Moments {
        let z = &self.coefficients;
        let prec = self.prec;

        let deciding = deciding_precision(prec);
        let mut even = Complex::zero();
        let mut odd = Complex::zero();
        for (n, z_n) in z.iter().enumerate() {
            let sum = if n % 2 == 0 { &mut even } else { &mut odd };
            sum.add_assign(z_n, deciding);
        }

        let mut weights = Vec::with_capacity(z.len() + count);
        for m in 0..z.len() + count {
            weights.push(match span.denominator(m) {
                Some(d) => Real::from_i64(1).div_i64(d, prec),
                None => Real::zero(),
            });
        }

        // Over a diameter only the n with n + k even contribute.
        let stride = if matches!(span, Span::Diameter) { 2 } else { 1 };
        let mut half_moments = Vec::with_capacity(count);
        for k in 0..count {
            let first = k % stride;
            half_moments.push(Complex::weighted_sum(&z[first..], &weights[first + k..], stride, prec));
        }
        Moments::enclosing(Sums { even, odd, half_moments }, &self.error, prec)
    }
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;
    use crate::{
        archimedean::{attempt::Failure, fixed_point::streamed_moments},
        arith::Enclosure,
        error::ErrorKind,
    };

    /// So many terms of the true series, to so many bits, that the rest is far below every bound tested.
    const TRUE_TERMS: usize = 400;
    const TRUE_BITS: Precision = 1200;

    /// How the singularities of an example lie. On the positive axis, z is its own majorant.
    #[derive(Clone, Copy, PartialEq)]
    enum Layout {
        Aligned,
        Scattered,
    }

    struct Example {
        g: Vec<Complex>,
        v: Vec<Complex>,
        majorant: Majorant,
        /// The series, from the binomial theorem.
        z: Vec<Complex>,
    }

    /// The series of (1 − qt)^(−ν).
    fn binomial_series(q: &Complex, twice_nu: i64) -> Vec<Complex> {
        let mut series = vec![Complex::one()];
        for n in 1..TRUE_TERMS as i64 {
            // cₙ = cₙ₋₁·q·(n − 1 + ν)/n
            let previous = series[series.len() - 1].mul(q, TRUE_BITS);
            series.push(previous.mul_i64(2 * n - 2 + twice_nu, TRUE_BITS).div_i64(2 * n, TRUE_BITS));
        }
        series
    }

    /// A random G of degree 5 and V of degree 1.
    fn example(rng: &mut fastrand::Rng, layout: Layout) -> Example {
        let mut g = vec![Complex::one()];
        let mut v = vec![Complex::one()];
        let mut z = vec![Complex::one()];
        let mut ratios = Vec::new();
        for twice_nu in [1, 1, 1, 1, 1, 2] {
            let angle = if layout == Layout::Aligned { 0.0 } else { 6.3 * rng.f64() };
            let q = Complex::from_c64(Complex64::from_polar(0.1 + 0.4 * rng.f64(), angle));
            let poly = if twice_nu == 1 { &mut g } else { &mut v };
            *poly = Complex::poly_mul(poly, &[Complex::one(), q.neg()], 2000);
            ratios.extend(vec![q.magnitude().to_f64(); twice_nu]);
            z = Complex::poly_mul(&z, &binomial_series(&q, twice_nu as i64), TRUE_BITS);
            z.truncate(TRUE_TERMS);
        }
        Example { g, v, majorant: Majorant { ratios }, z }
    }

    fn sum_of_sizes(terms: &[Complex]) -> Real {
        Real::sum(terms.iter().map(|c| c.abs(100)), 100)
    }

    fn tail_bound_holds<I: Enclosure>() {
        let mut rng = fastrand::Rng::with_seed(4);
        for layout in [Layout::Aligned, Layout::Scattered, Layout::Aligned] {
            let Example { majorant, z, .. } = example(&mut rng, layout);
            let truncation = majorant.plan(40.0).unwrap();
            let bound = majorant.tail::<I>(truncation);
            let tail = sum_of_sizes(&z[truncation.terms..]);
            assert!(tail.less_than(&Real::from_magnitude(&bound)) && bound.log2() < -40.0);
            if layout == Layout::Aligned {
                assert!(tail.magnitude().log2() > bound.log2() - 10.0, "the bound is nearly sharp");
            }
        }
        assert!(!Majorant { ratios: vec![0.6, 0.6] }.at::<I>(2.0).is_finite());
        for unknown in [f64::NAN, f64::INFINITY] {
            let majorant = Majorant { ratios: vec![0.1, unknown] };
            assert!(!majorant.at::<I>(1.0).is_finite() && majorant.plan(40.0).is_none());
        }
    }

    #[test]
    fn the_tail_bound_holds_against_a_longer_sum() {
        tail_bound_holds::<Interval>();
        tail_bound_holds::<Real>();
    }

    #[test]
    fn the_residual_bound_covers_errors_in_the_recurrence() {
        let mut rng = fastrand::Rng::with_seed(5);
        for layout in [Layout::Aligned, Layout::Scattered, Layout::Scattered] {
            let Example { g, v, majorant, z } = example(&mut rng, layout);
            // Coefficients far worse than the tail, so that only the residual bound can cover them.
            let blurred: Vec<Complex> = g.iter().map(|c| c.round(40)).collect();
            let recurrence = Recurrence::new(&blurred, &v, majorant, 100).unwrap();
            let series = Series::new(&recurrence, &Monitor::default()).unwrap();

            let mut differences = z;
            for (difference, approximation) in differences.iter_mut().zip(&series.coefficients) {
                *difference = difference.sub(approximation, 300);
            }
            let distance = sum_of_sizes(&differences);
            assert!(distance.less_than(&Real::from_magnitude(&series.error)));
            assert!(distance.magnitude().log2() > -60.0 && series.error.log2() < -20.0);
        }
    }

    /// A recurrence whose coefficients are not rounded, so that it can be run on integers.
    fn exact_recurrence(g: &[Complex], v: &[Complex]) -> Recurrence {
        let mut recurrence = Recurrence::new(g, v, Majorant { ratios: vec![0.5; 7] }, 2000).unwrap();
        recurrence.prec = 170;
        recurrence.truncation.terms = 200;
        assert!(Complex::gaussian_integers(&recurrence.a, 1000).is_some());
        recurrence
    }

    fn true_moment(z: &[Complex], span: Span, k: usize) -> Complex {
        let mut half = Complex::zero();
        for (n, z_n) in z.iter().enumerate() {
            if let Some(d) = span.denominator(n + k) {
                half.add_assign(&z_n.div_i64(d, 500), 500);
            }
        }
        half.twice()
    }

    #[test]
    fn every_way_of_summing_encloses_the_exact_moments() {
        let mut rng = fastrand::Rng::with_seed(10);
        let monitor = Monitor::default();
        let radius = |twice_s| Span::Radius { twice_s };
        for span in [Span::Diameter, radius(0), radius(1), radius(2)] {
            let Example { g, v, majorant, z } = example(&mut rng, Layout::Scattered);
            let rounded = Recurrence::new(&g, &v, majorant, 150).unwrap();
            assert!(Complex::gaussian_integers(&rounded.a, 1000).is_none());
            for moments in [
                Series::new(&rounded, &monitor).unwrap().moments(span, 3),
                streamed_moments(&rounded, span, 3, 0, &monitor).unwrap(),
                streamed_moments(&exact_recurrence(&g, &v), span, 3, 1000, &monitor).unwrap(),
            ] {
                for (k, got) in moments.integrals.iter().enumerate() {
                    assert!(got.overlaps(&true_moment(&z, span, k)) && got.radius().log2() < -140.0);
                }
            }
        }
    }

    #[test]
    fn a_series_stops_when_it_is_cancelled() {
        let Example { g, v, .. } = example(&mut fastrand::Rng::with_seed(12), Layout::Scattered);
        let monitor = Monitor::default();
        monitor.cancel();
        // In balls, and on integers.
        for max_bits in [0, 1000] {
            let outcome = streamed_moments(&exact_recurrence(&g, &v), Span::Diameter, 1, max_bits, &monitor);
            assert!(matches!(outcome, Err(Failure::Fatal(error)) if error.kind() == ErrorKind::Cancelled));
        }
    }
}

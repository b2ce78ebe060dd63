//! The Taylor series of G^(−1/2) V^(−1) on the unit disc, with a proved error.

use crate::arith::{Complex, Enclosure, Magnitude, Precision, Real};

/// Above this precision a product of two full-length numbers is worth avoiding.
pub const LONG: Precision = 640;

/// The singularities of a series, as bounds qᵢ for the reciprocals of their distances. They give
/// the majorant M(t) = Π (1 − qᵢ t)^(−νᵢ), where ν is ½ at a zero of G and 1 at a zero of V.
pub struct Majorant {
    /// A zero of V is listed twice.
    pub ratios: Vec<f64>,
}

impl Majorant {
    /// An upper bound for M(`radius`); infinite if the series may not converge there.
    pub fn at<I: Enclosure>(&self, radius: f64) -> Magnitude {
        let (one, radius) = (I::point(1.0), I::point(radius));
        // Short products stay inside the range of floats.
        let partial = |ratios: &[f64]| {
            let mut factors = ratios.iter().map(|q| one.sub(&I::point(*q).mul(&radius)));
            let product = factors
                .try_fold(one.clone(), |product, factor| (factor.bounds().0 > 0.0).then(|| product.mul(&factor)));
            product.unwrap_or_else(|| I::point(0.0)).reciprocal_bound()
        };
        self.ratios.chunks(32).map(partial).fold(Magnitude::power_of_two(0), |a, b| a.mul(&b)).sqrt()
    }

    /// A bound for the sum of the absolute values of the coefficients from number `terms` on.
    pub fn tail<I: Enclosure>(&self, radius: f64, terms: usize) -> Magnitude {
        debug_assert!(radius >= 1.0);
        self.at::<I>(radius).mul(&I::point(radius).reciprocal_bound().pow(terms as u64))
    }

    /// log₂ M(`radius`), roughly.
    fn log2(&self, radius: f64) -> f64 {
        -0.5 * self.ratios.chunks(32).map(|qs| qs.iter().map(|q| 1.0 - q * radius).product::<f64>().log2()).sum::<f64>()
    }

    /// A radius, and the number of terms that it needs for a tail of 2^−`prec`.
    fn plan(&self, prec: f64) -> Option<(f64, usize)> {
        let largest = self.ratios.iter().fold(1e-30, |a: f64, b| a.max(*b));
        let radii = [0.5, 0.7, 0.85, 0.93, 0.97, 0.99, 0.998].map(|fraction| fraction / largest);
        let plan = |radius: f64| (radius, ((prec + self.log2(radius)) / radius.log2()).ceil() as usize + 1);
        radii.into_iter().filter(|radius| *radius > 1.1).map(plan).min_by_key(|(_, terms)| *terms)
    }
}

/// A polynomial that is within `error` of a power series, in the sum of the absolute values of
/// the coefficients.
pub struct Series {
    pub coefficients: Vec<Complex>,
    pub error: Magnitude,
    pub prec: Precision,
}

fn derivative(poly: &[Complex], prec: Precision) -> Vec<Complex> {
    poly.iter().zip(0..).skip(1).map(|(c, k)| c.mul_i64(k, prec)).collect()
}

impl Series {
    /// The series z with z(0) = 1 that is proportional to G^(−1/2) V^(−1).
    pub fn new<I: Enclosure>(g: &[Complex], v: &[Complex], majorant: &Majorant, goal: Precision) -> Option<Self> {
        let growth = majorant.log2(1.0);
        let (radius, terms) = majorant.plan(goal as f64 + growth)?;
        let prec = goal + (2.5 * growth + (terms as f64).log2()) as Precision;

        // A z′ + B z = 0, with A = 2GV and B = G′V + 2GV′ = A′ − G′V, scaled to make A(0) real.
        let (g, v) = (&g[..g.len().min(terms + 1)], &v[..v.len().min(terms + 1)]);
        let first = g[0].mul(&v[0], prec);
        let short = prec > LONG && first.radius().is_zero();
        let factor = if short { first.conj() } else { first.inverse(prec) };
        let leading = if short { first.mul(&factor, prec).re().scaled(1) } else { Real::from_i64(2) };
        let v: Vec<Complex> = v.iter().map(|c| c.mul(&factor, prec).neg()).collect();
        let a: Vec<Complex> = Complex::poly_mul(g, &v, prec).iter().map(|c| c.scaled(1)).collect();
        let b = Complex::poly_mul(&derivative(g, prec), &v, prec);
        let mut multipliers: Vec<Complex> = derivative(&a, prec).iter().zip(&b).map(|(x, y)| x.sub(y, prec)).collect();

        // Balls would grow along the recurrence much faster than the error does. So it runs on
        // midpoints, and the radii that it sheds bound the residual of the differential equation.
        let mut coefficients = Vec::with_capacity(terms);
        coefficients.push(Complex::one());
        let mut residual = Magnitude::zero();
        let (start, decay) = (majorant.log2(radius), radius.log2());
        for n in 1..terms {
            let needed = (prec + (start - decay * n as f64).min(0.0) as Precision).max(32);
            let mut next = Complex::convolve(&multipliers, &coefficients, needed);
            next.div_real_assign(&leading.mul_i64(n as i64, prec), needed);
            next.move_radius_to(&mut residual);
            coefficients.push(next);
            multipliers.iter_mut().zip(&a[1..]).take(n).for_each(|(m, a)| m.add_assign(a, prec));
        }
        let error = majorant.at::<I>(1.0).pow(2).mul(&residual).add(&majorant.tail::<I>(radius, terms));
        error.is_finite().then_some(Self { coefficients, error, prec })
    }

    /// The series in t/θ, for |θ| ≤ 1.
    pub fn rescaled(&self, theta: &Complex) -> Self {
        let mut coefficients = theta.powers(self.coefficients.len(), self.prec);
        coefficients.iter_mut().zip(&self.coefficients).for_each(|(power, c)| power.mul_assign(c, self.prec));
        Self { coefficients, error: self.error.clone(), prec: self.prec }
    }

    /// The values at −1 and at 1.
    pub fn end_values(&self) -> [Complex; 2] {
        let mut halves = [Complex::zero(), Complex::zero()];
        self.coefficients.iter().enumerate().for_each(|(n, c)| halves[n % 2].add_assign(c, 64));
        [halves[0].sub(&halves[1], 64), halves[0].add(&halves[1], 64)].map(|value| value.widened(&self.error))
    }

    /// The integrals of tᵏ times the series, for k below `count`.
    pub fn moments(&self, span: Span, count: usize) -> Vec<Complex> {
        // The integral of tᵐ is 2 over this denominator, where 0 stands for no contribution.
        let denominator = |m: usize| match span {
            Span::Diameter => (m as i64 + 1) * i64::from(m % 2 == 0),
            Span::Radius { halves } => 2 * (m as i64 + 1) - halves,
        };
        let (z, prec) = (&self.coefficients, self.prec);
        let weight =
            |m| if denominator(m) == 0 { Real::zero() } else { Real::from_i64(1).div_i64(denominator(m), prec) };
        let weights: Vec<Real> = (0..if prec > LONG { 0 } else { z.len() + count }).map(weight).collect();
        let step = if matches!(span, Span::Diameter) { 2 } else { 1 };
        let half_moment = |k: usize| {
            if prec <= LONG {
                return Complex::weighted_sum(&z[k % step..], &weights[k + k % step..], step, prec);
            }
            let mut sum = Complex::zero();
            for (n, c) in z.iter().enumerate().rev().filter(|(n, _)| denominator(n + k) != 0) {
                let needed = (prec + 16 + c.magnitude().log2().clamp(-1e9, 0.0) as Precision).max(32);
                sum.add_assign(&c.div_i64(denominator(n + k), needed), needed);
            }
            sum
        };
        (0..count).map(|k| half_moment(k).widened(&self.error).scaled(1)).collect()
    }
}

/// What a moment integrates over.
#[derive(Clone, Copy)]
pub enum Span {
    /// From −1 to 1.
    Diameter,
    /// From 0 to 1, against t^(−halves/2), leaving out the term in dt/t.
    Radius { halves: i64 },
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;
    use crate::arith::Interval;

    /// Random G and V with their majorant, and the exact series from the binomial theorem.
    fn example(rng: &mut fastrand::Rng, aligned: bool) -> ([Vec<Complex>; 2], Majorant, Vec<Complex>) {
        let (mut polys, mut ratios, mut exact) =
            ([vec![Complex::one()], vec![Complex::one()]], Vec::new(), vec![Complex::one()]);
        for which in [0, 0, 0, 0, 0, 1] {
            let angle = if aligned { 0.0 } else { 6.3 * rng.f64() };
            let q = Complex::from_c64(Complex64::from_polar(0.1 + 0.4 * rng.f64(), angle));
            polys[which] = Complex::poly_mul(&polys[which], &[Complex::one(), q.neg()], 2000);
            ratios.extend(vec![q.magnitude().to_f64(); which + 1]);
            let next = |(c, n): &(Complex, i64)| {
                Some((c.mul(&q, 1200).mul_i64(2 * n + which as i64 + 1, 1200).div_i64(2 * n + 2, 1200), n + 1))
            };
            let binomial: Vec<Complex> =
                std::iter::successors(Some((Complex::one(), 0)), next).take(400).map(|(c, _)| c).collect();
            exact = Complex::poly_mul(&exact, &binomial, 1200)[..400].to_vec();
        }
        (polys, Majorant { ratios }, exact)
    }

    fn size(terms: impl Iterator<Item = Complex>) -> Real {
        Real::sum(terms.map(|c| c.abs(100)), 100)
    }

    fn tail_bound_holds<I: Enclosure>() {
        let mut rng = fastrand::Rng::with_seed(4);
        for aligned in [true, false, true] {
            let (_, majorant, exact) = example(&mut rng, aligned);
            let (radius, terms) = majorant.plan(40.0).unwrap();
            let bound = majorant.tail::<I>(radius, terms);
            let tail = size(exact.into_iter().skip(terms));
            assert!(tail.less_than(&Real::from_magnitude(&bound)) && bound.log2() < -40.0);
            assert!(!aligned || tail.magnitude().log2() > bound.log2() - 10.0, "the bound is nearly sharp");
        }
        assert!(!Majorant { ratios: vec![0.6, 0.6] }.at::<I>(2.0).is_finite());
    }

    #[test]
    fn the_tail_bound_holds_against_a_longer_sum() {
        tail_bound_holds::<Interval>();
        tail_bound_holds::<Real>();
    }

    #[test]
    fn the_residual_bound_covers_errors_in_the_recurrence() {
        let mut rng = fastrand::Rng::with_seed(5);
        for aligned in [true, false, false] {
            let ([g, v], majorant, exact) = example(&mut rng, aligned);
            // Coefficients far worse than the tail, so that only the residual bound can cover them.
            let blurred: Vec<Complex> = g.iter().map(|c| c.round(40)).collect();
            let series = Series::new::<Interval>(&blurred, &v, &majorant, 100).unwrap();
            let padded = series.coefficients.iter().cloned().chain(std::iter::repeat(Complex::zero()));
            let distance = size(exact.iter().zip(padded).map(|(a, b)| a.sub(&b, 300)));
            assert!(distance.less_than(&Real::from_magnitude(&series.error)));
            assert!(distance.magnitude().log2() > -60.0 && series.error.log2() < -20.0);
        }
    }
}

//! The Taylor series of G^(−1/2) V^(−1) on the unit disc, and its moments, with a proved error.

use super::majorant::Majorant;
use crate::arith::{Complex, Interval, Magnitude, Precision, Real};

/// Above this precision series are summed in fixed point as they are generated, and never stored.
pub const LONG: Precision = 320;

/// What a moment integrates over.
#[derive(Clone, Copy)]
pub enum Span {
    /// From −1 to 1.
    Diameter,
    /// From 0 to 1, against t^(−halves/2), leaving out the term in dt/t.
    Radius { halves: i64 },
}

impl Span {
    /// The integral of tᵐ is 2 over this, where 0 stands for no contribution.
    pub fn denominator(self, m: usize) -> i64 {
        match self {
            Self::Diameter => (m as i64 + 1) * i64::from(m.is_multiple_of(2)),
            Self::Radius { halves } => 2 * (m as i64 + 1) - halves,
        }
    }
}

/// What is needed of a series z.
pub struct Moments {
    /// z(−1) and z(1), roughly.
    pub ends: [Complex; 2],
    /// The integrals of z, t·z, t²·z, …
    pub integrals: Vec<Complex>,
}

impl Moments {
    /// From the sums of the even and of the odd coefficients, and halves of the integrals, of a
    /// polynomial within `error` of z.
    pub fn new([even, odd]: [Complex; 2], halves: impl Iterator<Item = Complex>, error: &Magnitude) -> Self {
        let ends = [even.sub(&odd, 64), even.add(&odd, 64)].map(|value| value.widened(error));
        Self { ends, integrals: halves.map(|half| half.widened(error).twice()).collect() }
    }
}

/// The series z with z(0) = 1 that is proportional to G^(−1/2) V^(−1). It solves A z′ + B z = 0,
/// with A = 2GV and B = G′V + 2GV′, so −n A₀ zₙ = Σₖ (Bₖ₋₁ + (n − k) Aₖ) zₙ₋ₖ.
pub struct Recurrence {
    pub a: Vec<Complex>,
    pub b: Vec<Complex>,
    pub terms: usize,
    pub prec: Precision,
    majorant: Majorant,
    radius: f64,
}

fn derivative(poly: &[Complex], prec: Precision) -> Vec<Complex> {
    poly.iter().zip(0..).skip(1).map(|(c, k)| c.mul_i64(k, prec)).collect()
}

impl Recurrence {
    pub fn new(g: &[Complex], v: &[Complex], majorant: Majorant, goal: Precision) -> Option<Self> {
        let growth = majorant.log2(1.0);
        let (radius, terms) = majorant.plan(goal as f64 + growth)?;
        let prec = goal + (2.5 * growth + (terms as f64).log2()) as Precision;
        let (g, v) = (&g[..g.len().min(terms + 1)], &v[..v.len().min(terms + 1)]);
        let a: Vec<Complex> = Complex::poly_mul(g, v, prec).iter().map(|c| c.twice()).collect();
        let b = derivative(&a, prec)
            .iter()
            .zip(Complex::poly_mul(&derivative(g, prec), v, prec))
            .map(|(x, y)| x.sub(&y, prec))
            .collect();
        Some(Self { a, b, terms, prec, majorant, radius })
    }

    /// The distance from z, in the sum of the absolute values of the coefficients, of a polynomial
    /// whose coefficients miss the recurrence by a total of `residual`.
    pub fn error(&self, residual: &Magnitude) -> Magnitude {
        self.majorant
            .at::<Interval>(1.0)
            .pow(2)
            .mul(residual)
            .add(&self.majorant.tail::<Interval>(self.radius, self.terms))
    }

    /// Passes on exact approximations of the coefficients, and returns their residual. Balls would
    /// grow much faster than the error does, so each is cut down to its midpoint.
    pub fn run(&self, mut consume: impl FnMut(&Complex)) -> Magnitude {
        let scale = self.a[0].inverse(self.prec).neg();
        let [a, mut multipliers] =
            [&self.a[1..], &self.b].map(|poly| poly.iter().map(|c| c.mul(&scale, self.prec)).collect::<Vec<_>>());
        let (mut recent, mut residual) = (vec![Complex::one()], Magnitude::zero());
        let (start, decay) = (self.majorant.log2(self.radius), self.radius.log2());
        consume(&recent[0]);
        for n in 1..self.terms {
            let needed = (self.prec + (start - decay * n as f64).min(0.0) as Precision).max(32);
            let mut next = Complex::convolve(&multipliers, &recent, needed).div_i64(n as i64, needed);
            next.move_radius_to(&mut residual);
            consume(&next);
            recent.push(next);
            if recent.len() > 2 * a.len() + 16 {
                recent.drain(..recent.len() - a.len());
            }
            multipliers.iter_mut().zip(&a).take(n).for_each(|(m, a)| m.add_assign(a, needed + 4));
        }
        residual
    }
}

/// A stored polynomial within `error` of a series.
pub struct Series {
    coefficients: Vec<Complex>,
    error: Magnitude,
    prec: Precision,
}

impl Series {
    pub fn new(recurrence: &Recurrence) -> Self {
        let mut coefficients = Vec::with_capacity(recurrence.terms);
        let residual = recurrence.run(|c| coefficients.push(c.clone()));
        Self { coefficients, error: recurrence.error(&residual), prec: recurrence.prec }
    }

    /// The series z(θt), for |θ| ≤ 1.
    pub fn rescaled(&self, theta: &Complex) -> Self {
        let mut coefficients = theta.powers(self.coefficients.len(), self.prec);
        coefficients.iter_mut().zip(&self.coefficients).for_each(|(power, c)| power.mul_assign(c, self.prec));
        Self { coefficients, error: self.error.clone(), prec: self.prec }
    }

    pub fn moments(&self, span: Span, count: usize) -> Moments {
        let (z, prec) = (&self.coefficients, self.prec);
        let mut sums = [Complex::zero(), Complex::zero()];
        z.iter().enumerate().for_each(|(n, c)| sums[n % 2].add_assign(c, 64));
        let weight = |m| {
            if span.denominator(m) == 0 { Real::zero() } else { Real::from_i64(1).div_i64(span.denominator(m), prec) }
        };
        let weights: Vec<Real> = (0..z.len() + count).map(weight).collect();
        let step = if matches!(span, Span::Diameter) { 2 } else { 1 };
        Moments::new(
            sums,
            (0..count).map(|k| Complex::weighted_sum(&z[k % step..], &weights[k + k % step..], step, prec)),
            &self.error,
        )
    }
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;
    use crate::arith::Enclosure;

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
            let series = Series::new(&Recurrence::new(&blurred, &v, majorant, 100).unwrap());
            let padded = series.coefficients.iter().cloned().chain(std::iter::repeat(Complex::zero()));
            let distance = size(exact.iter().zip(padded).map(|(a, b)| a.sub(&b, 300)));
            assert!(distance.less_than(&Real::from_magnitude(&series.error)));
            assert!(distance.magnitude().log2() > -60.0 && series.error.log2() < -20.0);
        }
    }

    #[test]
    fn every_way_of_summing_encloses_the_exact_moments() {
        let mut rng = fastrand::Rng::with_seed(10);
        for span in [Span::Diameter, Span::Radius { halves: 0 }, Span::Radius { halves: 1 }, Span::Radius { halves: 2 }]
        {
            let ([g, v], majorant, exact) = example(&mut rng, false);
            let recurrence = Recurrence::new(&g, &v, majorant, 150).unwrap();
            let long = Recurrence {
                prec: 170,
                terms: 200,
                ..Recurrence::new(&g, &v, Majorant { ratios: vec![0.5; 7] }, 2000).unwrap()
            };
            assert!(
                Complex::gaussian_integers(&long.a, 1000).is_some()
                    && Complex::gaussian_integers(&recurrence.a, 1000).is_none()
            );
            for moments in [
                Series::new(&recurrence).moments(span, 3),
                recurrence.streamed_moments(span, 3, 0),
                long.streamed_moments(span, 3, 1000),
            ] {
                for (k, got) in moments.integrals.iter().enumerate() {
                    let terms = exact.iter().enumerate().filter(|(n, _)| span.denominator(n + k) != 0);
                    let want = terms
                        .fold(Complex::zero(), |sum, (n, c)| sum.add(&c.div_i64(span.denominator(n + k), 500), 500))
                        .twice();
                    assert!(got.overlaps(&want) && got.radius().log2() < -140.0);
                }
            }
        }
    }
}

//! Driving the doubling at one place: the model, the precision, and whether to use an auxiliary point.
//!
//! These choices affect only whether a run succeeds.

use super::{
    auxiliary,
    budget::Budget,
    cost::Run,
    doubling::{Doubling, TooWide, multiplier_above},
    local_field::{Archimedean, LocalField},
    padic::Padic,
    quadratic::Quadratic,
    rules::{Divisor, LocalCurve},
};
use crate::{
    Result,
    arith::{Magnitude, Precision, Real},
    curve::{Cover, Mumford},
    field::{Element, Embedding, Prime},
};

/// Two runs in a quadratic algebra cost this many times as much as one in the field.
const AUXILIARY_COST: f64 = 8.0;
/// The share of a failed run's unused work that is given back. The rest stands for its setting up.
const REFUND: f64 = 0.9;

pub enum Place {
    Finite(Prime),
    Infinite(Embedding),
}

/// The precision of logarithms and their sums, far beyond the tolerance.
fn log_precision(tolerance: &Magnitude) -> Precision {
    128 - tolerance.log2() as Precision
}

/// Integers that are the abscissa of no branch point and no point of the divisor. They avoid the
/// smallest integers, where curves tend to have their special points.
fn ordinary_abscissae(cover: &Cover, divisor: &Mumford) -> impl Iterator<Item = Element> {
    let candidates = (11..).step_by(7).map(|x: i64| Element::from(x));
    candidates.filter(|x| !cover.branch.evaluate(x).is_zero() && !divisor.u.evaluate(x).is_zero())
}

/// One local height to compute.
struct Task<'a> {
    cover: &'a Cover,
    divisor: &'a Mumford,
    /// Of F made monic.
    discriminant: Element,
    doubling: Doubling<'a>,
}

impl<'a> Task<'a> {
    fn new(cover: &'a Cover, divisor: &'a Mumford, doubling: Doubling<'a>) -> Self {
        let monic = cover.branch.monic();
        Self { cover, divisor, discriminant: monic.product_over_roots(&monic.derivative()), doubling }
    }

    fn curve<'k, K: LocalField>(&self, k: &'k K) -> LocalCurve<'k, K> {
        LocalCurve::new(k, self.cover, &self.discriminant, log_precision(self.doubling.tolerance))
    }

    /// One run, with an auxiliary point above `x0` if that is given.
    fn run<K: LocalField>(&self, k: &K, x0: Option<&Element>) -> std::result::Result<Real, TooWide> {
        let Some(x0) = x0 else {
            return self.doubling.height(&self.curve(k), Divisor::embed(k, self.divisor));
        };
        let algebra = Quadratic { base: k, delta: k.embed(&self.cover.branch.evaluate(x0)) };
        auxiliary::height(&self.doubling, &self.curve(&algebra), self.divisor, x0)
    }
}

impl Place {
    /// A ball for λ(D) with at most this radius.
    pub fn local_height(
        &self,
        cover: &Cover,
        divisor: &Mumford,
        tolerance: &Magnitude,
        budget: &Budget,
    ) -> Result<Real> {
        // An orbit near the theta divisor has a point near the branch point at infinity, which costs
        // many p-adic digits in every operation. In the coordinate 1/(x − t) that point is harmless.
        if let Self::Finite(prime) = self
            && cover.has_odd_degree()
            && let Some(t) = ordinary_abscissae(cover, divisor).next()
        {
            let moved =
                self.by_doubling(&cover.inverted_at(&t), &cover.invert_divisor(divisor, &t), tolerance, budget)?;
            // λ(D) = λ(D′) + (g + 1 − d)·log|u(t)|
            let weight = cover.genus as i64 + 1 - divisor.degree() as i64;
            let log_u = -prime.valuation(&divisor.u.evaluate(&t)).expect("t is no root of u");
            return Ok(moved.add(&Real::from_i64(weight * log_u), log_precision(tolerance)));
        }
        self.by_doubling(cover, divisor, tolerance, budget)
    }

    /// The orbit of D may have a coefficient that is exactly 0, which no ball can confirm, or nearly
    /// so, which costs many bits. The run with an auxiliary point is dearer, but generic. So the two
    /// take turns with rising precision, the cheaper first, until one succeeds or the budget ends.
    fn by_doubling(&self, cover: &Cover, divisor: &Mumford, tolerance: &Magnitude, budget: &Budget) -> Result<Real> {
        let (multiplier, width) = match self {
            Self::Finite(prime) => (multiplier_above(prime.p()), cover.field.degree()),
            Self::Infinite(place) => (2, place.local_degree() as usize),
        };
        let task = Task::new(cover, divisor, Doubling { multiplier, tolerance, monitor: budget.monitor() });
        let run = Run::new(cover, divisor.degree(), multiplier, width, tolerance);
        let mut abscissae = ordinary_abscissae(cover, divisor);
        let mut direct_bits = run.first_bits;
        let mut auxiliary_bits = run.first_bits;
        loop {
            let direct_cost = run.cost(direct_bits);
            let auxiliary_cost = AUXILIARY_COST * run.cost(auxiliary_bits);
            let (bits, cost, x0) = if auxiliary_cost < direct_cost {
                (&mut auxiliary_bits, auxiliary_cost, abscissae.next())
            } else {
                (&mut direct_bits, direct_cost, None)
            };
            budget.spend(cost)?;
            let outcome = match self {
                Self::Finite(prime) => task.run(&Padic::new(prime, *bits), x0.as_ref()),
                Self::Infinite(place) => task.run(&Archimedean { place, prec: *bits }, x0.as_ref()),
            };
            let share_done = match outcome {
                Ok(height) => return Ok(height),
                Err(TooWide { round }) => ((round + 1) as f64 / run.rounds as f64).min(1.0),
            };
            budget.refund(REFUND * (1.0 - share_done) * cost);
            *bits = (*bits as f64 * self.growth(share_done)) as Precision;
        }
    }

    /// The factor by which to raise the precision of a run that failed after this share of its rounds.
    fn growth(&self, share_done: f64) -> f64 {
        const MARGIN: f64 = 1.2;
        const LEAST: f64 = 1.4;
        const MOST: f64 = 4.0;
        match self {
            // Precision is won back in each round, so the share says nothing.
            Self::Finite(_) => 2.0,
            // Each round loses as many bits as the last.
            Self::Infinite(_) => (MARGIN / share_done).clamp(LEAST, MOST),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{super::tail, *};
    use crate::{Curve, Point, curve::Support, field::Poly};

    /// The tail bound, applied to D itself, against the limit of a much longer run.
    #[test]
    fn the_tail_bound_contains_the_local_height() {
        let mut rng = fastrand::Rng::with_seed(8);
        for case in 0..40 {
            // F = v² + u·w, with roots of u and w that crowd together at 2, 3 and infinity.
            let mut cluster = |count: usize| {
                let mut root = || {
                    Element::from((
                        6i64.pow(rng.u32(..4)) * rng.i64(-9..9) + rng.i64(..).signum(),
                        6i64.pow(rng.u32(..2)),
                    ))
                };
                (0..count).fold(Poly::constant(1), |product, _| &product * &Poly::linear(&root()))
            };
            let (u, w) = (cluster(1 + case % 2), cluster(3 + case % 3));
            let v = Poly::constant((6i64.pow(rng.u32(..4)), rng.i64(1..50)));
            let Ok(curve) = Curve::over(&crate::Field::rationals(), &(&v * &v) + &(&u * &w), Poly::default()) else {
                continue;
            };
            let Support { cover, divisors, .. } =
                Support::new(&curve, &[Point::affine(&curve, &u, &v).unwrap()]).unwrap();
            let tolerance = Magnitude::power_of_two(-30);
            let budget = Budget::new(100.0, &Default::default());
            let task = Task::new(
                &cover,
                &divisors[0],
                Doubling { multiplier: 2, tolerance: &tolerance, monitor: budget.monitor() },
            );
            let finite = [2, 3].map(|p| Place::Finite(cover.field.primes_above(&p.into()).remove(0)));
            for place in finite.into_iter().chain(cover.field.embeddings().unwrap().into_iter().map(Place::Infinite)) {
                let crude = match &place {
                    Place::Finite(prime) => crude(&task, &Padic::new(prime, 500)),
                    Place::Infinite(place) => crude(&task, &Archimedean { place, prec: 500 }),
                };
                let height = place.local_height(&cover, &divisors[0], &tolerance, &budget).unwrap();
                assert!(crude.overlaps(&height) && crude.radius().to_f64() < 1e4, "{curve}: {crude:?} {height:?}");
            }
        }
    }

    fn crude<K: LocalField>(task: &Task, k: &K) -> Real {
        tail::enclosure(&task.curve(k), &Divisor::embed(k, task.divisor)).unwrap()
    }
}

//! Driving the doubling at one place: the equation, the precision, and whether to use an auxiliary point.
//!
//! These choices affect only whether a run succeeds.

use std::slice;

use super::{
    archimedean::Archimedean,
    auxiliary,
    budget::Budget,
    cost::Run,
    doubling::{Doubling, TooWide},
    equations::{Equation, Equations, Inverted, ordinary_abscissae},
    guard::GuardBits,
    local_field::LocalField,
    padic::Padic,
    quadratic::Quadratic,
    rules::{Divisor, LocalCurve},
};
use crate::{
    Result,
    arith::{Magnitude, Precision, Real},
    curve::Mumford,
    field::{Element, Embedding, Prime},
};

/// Two runs in a quadratic algebra cost this many times as much as one in the field.
const AUXILIARY_COST: f64 = 8.0;
/// That run is tried once all the rounds of the direct one would cost this many times as much. A direct run
/// that fails does so early, and at little cost.
const PATIENCE: f64 = 2.0;

pub enum Place {
    Finite(Prime),
    Infinite(Embedding),
}

/// The precision of logarithms and their sums, far beyond the tolerance.
fn log_precision(tolerance: &Magnitude) -> Precision {
    128 - tolerance.log2() as Precision
}

/// One local height to compute.
struct Task<'a> {
    equation: &'a Equation,
    divisor: &'a Mumford,
    doubling: Doubling<'a>,
}

impl Task<'_> {
    fn curve<'k, K: LocalField>(&self, k: &'k K) -> LocalCurve<'k, K> {
        LocalCurve::new(k, self.equation, log_precision(self.doubling.tolerance))
    }

    /// One run, with an auxiliary point above `x0` if that is given.
    fn run<K: LocalField>(&self, k: &K, x0: Option<&Element>) -> std::result::Result<Real, TooWide> {
        let Some(x0) = x0 else {
            return self.doubling.height(&self.curve(k), Divisor::embed(k, self.divisor));
        };
        let algebra = Quadratic { base: k, delta: k.embed(&self.equation.cover.branch.evaluate(x0)) };
        auxiliary::height(&self.doubling, &self.curve(&algebra), self.divisor, x0)
    }
}

impl Place {
    /// A ball for the λ of the divisor of this pair, with at most this radius.
    pub fn local_height(
        &self,
        equations: &Equations,
        pair: usize,
        tolerance: &Magnitude,
        budget: &Budget,
    ) -> Result<Real> {
        let Equations { given, inverted } = equations;
        if let Self::Finite(prime) = self
            && let Some(Inverted { t, equation }) = inverted
        {
            let moved = self.by_doubling(equation, pair, tolerance, budget)?;
            // λ(D) = λ(D′) + (g + 1 − d)·log|u(t)|
            let divisor = &given.divisors[pair];
            let weight = given.cover.genus as i64 + 1 - divisor.degree() as i64;
            let log_u = -prime.valuation(&divisor.u.evaluate(t)).expect("t is no root of u");
            return Ok(moved.add(&Real::from_i64(weight * log_u), log_precision(tolerance)));
        }
        self.by_doubling(given, pair, tolerance, budget)
    }

    /// The orbit of D may have a coefficient that is exactly 0, which no ball can confirm, or nearly
    /// so, which costs many bits. The run with an auxiliary point is dearer, but generic. So the two
    /// take turns with rising precision, the cheaper first, until one succeeds or the budget ends.
    fn by_doubling(&self, equation: &Equation, pair: usize, tolerance: &Magnitude, budget: &Budget) -> Result<Real> {
        let (cover, divisor) = (&equation.cover, &equation.divisors[pair]);
        let run = match self {
            Self::Finite(prime) => Run::finite(cover, prime.p(), tolerance),
            Self::Infinite(place) => Run::infinite(cover, place.local_degree() as usize, tolerance),
        };
        budget.afford(run.cost(run.first_guard_bits))?;
        let task = Task { equation, divisor, doubling: Doubling { multiplier: run.multiplier, tolerance, budget } };
        let mut abscissae = ordinary_abscissae(cover, slice::from_ref(divisor));
        let mut direct_guard = run.first_guard_bits;
        let mut auxiliary_guard = run.first_guard_bits;
        loop {
            let (guard_bits, x0) = if PATIENCE * AUXILIARY_COST * run.cost(auxiliary_guard) < run.cost(direct_guard) {
                budget
                    .spend(AUXILIARY_COST * run.cost_of_starting(auxiliary::degree(cover, divisor), auxiliary_guard))?;
                (&mut auxiliary_guard, abscissae.next())
            } else {
                budget.spend(run.cost_of_starting(divisor.degree(), direct_guard))?;
                (&mut direct_guard, None)
            };
            let precision = GuardBits::new(*guard_bits, run.first_guard_bits);
            let outcome = match self {
                Self::Finite(prime) => task.run(&Padic::new(prime, precision), x0.as_ref()),
                Self::Infinite(place) => task.run(&Archimedean::new(place, run.result_bits, precision), x0.as_ref()),
            };
            if let Ok(height) = outcome {
                return Ok(height);
            }
            *guard_bits *= 2;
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
            let equations = Equations::new(&cover, divisors, budget.monitor()).unwrap();
            let doubling = Doubling { multiplier: 2, tolerance: &tolerance, budget: &budget };
            let task = Task { equation: &equations.given, divisor: &equations.given.divisors[0], doubling };
            let finite = [2, 3].map(|p| Place::Finite(cover.field.primes_above(&p.into()).remove(0)));
            for place in finite.into_iter().chain(cover.field.embeddings().unwrap().into_iter().map(Place::Infinite)) {
                let crude = match &place {
                    Place::Finite(prime) => crude(&task, &Padic::new(prime, GuardBits::new(500, 500))),
                    Place::Infinite(place) => crude(&task, &Archimedean::new(place, 0, GuardBits::new(500, 500))),
                };
                let height = place.local_height(&equations, 0, &tolerance, &budget).unwrap();
                assert!(crude.overlaps(&height) && crude.radius().to_f64() < 1e4, "{curve}: {crude:?} {height:?}");
            }
        }
    }

    fn crude<K: LocalField>(task: &Task, k: &K) -> Real {
        tail::enclosure(&task.curve(k), &Divisor::embed(k, task.divisor)).unwrap()
    }
}

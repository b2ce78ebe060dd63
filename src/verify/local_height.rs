//! Driving the doubling: the precision, and an auxiliary point where the orbit is degenerate.

use super::{
    budget::{Budget, product_cost},
    doubling::{Divisor, Doubling, rounds},
    local_field::{Archimedean, LocalField, Quadratic},
    padic::Padic,
    polynomials::Polynomials,
};
use crate::{
    Result,
    arith::{Magnitude, Precision, Real},
    curve::{Cover, Mumford},
    field::{Element, Embedding, Poly, Prime},
};

pub enum Place {
    Finite(Prime),
    Infinite(Embedding),
}

/// One local height to compute.
struct Task<'a> {
    cover: &'a Cover,
    divisor: &'a Mumford,
    discriminant: Element,
    multiplier: usize,
    tolerance: &'a Magnitude,
}

impl<'a> Task<'a> {
    fn new(cover: &'a Cover, divisor: &'a Mumford, multiplier: usize, tolerance: &'a Magnitude) -> Self {
        let monic = cover.branch.monic();
        Self { cover, divisor, discriminant: monic.product_over_roots(&monic.derivative()), multiplier, tolerance }
    }
    fn curve<'k, K: LocalField>(&self, k: &'k K) -> Doubling<'k, K> {
        Doubling::new(k, self.cover, &self.discriminant, self.multiplier, 128 - self.tolerance.log2() as Precision)
    }

    fn start<K: LocalField>(&self, k: &K) -> Divisor<K> {
        let u = k.embed_poly(&self.divisor.u);
        Divisor { v: k.remainder(k.embed_poly(&self.divisor.v), &u), u }
    }

    fn run<K: LocalField>(&self, base: &K, auxiliary: Option<&Element>) -> std::result::Result<Real, usize> {
        let Some(x) = auxiliary else { return self.curve(base).height(self.start(base), self.tolerance) };
        // With R = mP for a point P above x, the mean of λ(E ± R) is λ(E) + λ(R) − log|Res(u_E, r)|.
        // Taking E = D and E = 2D eliminates λ(R).
        let k = &Quadratic { base, delta: base.embed(&self.cover.branch.evaluate(x)) };
        let (curve, single) = (self.curve(k), self.start(k));
        let point = Divisor { u: k.embed_poly(&Poly::linear(x)), v: vec![[base.integer(0), base.integer(1)]] };
        let (r, _) = curve.multiple(&point, (2 * self.divisor.degree()).max(self.cover.genus + 1)).ok_or(0usize)?;
        let (double, defect) = curve.multiple(&single, 2).ok_or(0usize)?;
        let with_r = |e: &Divisor<_>| -> std::result::Result<Real, usize> {
            let (inverse, resultant) = k.invert(&r.u, &e.u).ok_or(0usize)?;
            let lift = k.remainder(k.product(&k.difference(&e.v, &r.v), &inverse), &e.u);
            let sum = Divisor { u: k.product(&r.u, &e.u), v: k.sum(&r.v, &k.product(&r.u, &lift)) };
            Ok(curve.height(sum, self.tolerance)?.add(&k.log_abs(&resultant, curve.prec).ok_or(0usize)?, curve.prec))
        };
        let height = Real::sum([with_r(&double)?, with_r(&single)?.neg(), defect], curve.prec).div_i64(3, curve.prec);
        Some(height).filter(|height| height.radius().at_most(self.tolerance)).ok_or(0)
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
        let is_ordinary = |x: &Element| !cover.branch.evaluate(x).is_zero() && !divisor.u.evaluate(x).is_zero();
        let mut abscissae = (0..).map(|i| Element::from(11 + 7 * i)).filter(is_ordinary);
        if let Self::Finite(prime) = self
            && cover.has_odd_degree()
            && let Some(t) = abscissae.next()
        {
            // An orbit near the theta divisor has a point near the branch point at infinity, which costs
            // many digits in every operation. In the coordinate 1/(x − t) that point is harmless.
            let moved =
                self.local_height(&cover.inverted_at(&t), &cover.invert_divisor(divisor, &t), tolerance, budget)?;
            let weight = cover.genus as i64 + 1 - divisor.degree() as i64;
            let change = weight * prime.valuation(&divisor.u.evaluate(&t)).unwrap_or(0);
            return Ok(moved.sub(&Real::from_i64(change), 128 - tolerance.log2() as Precision));
        }
        let (multiplier, width) = match self {
            Self::Finite(prime) => (if *prime.p() == 2 { 3 } else { 2 }, cover.field.degree()),
            Self::Infinite(place) => (2, place.local_degree() as usize),
        };
        let task = Task::new(cover, divisor, multiplier, tolerance);
        let (rounds, g) = (rounds(multiplier, tolerance) + 10, cover.genus + 1);
        let least = 64 * g as Precision + 4 * Precision::from(cover.branch.bits()) - 2 * tolerance.log2() as Precision;
        // The orbit of D may have a coefficient that is exactly 0, which no ball can confirm, or nearly
        // so, which costs many bits. The run with an auxiliary point is dearer, but generic. Whichever
        // is cheaper at its next precision goes next.
        let mut bits = [least, least];
        loop {
            let products = (4 * rounds * (g + 2).pow(3) + 4 * divisor.degree().pow(3)) * width * width;
            let costs = [0, 1].map(|i| (products * [1, 8][i]) as f64 * product_cost(bits[i] as f64));
            let choice = usize::from(costs[1] < costs[0]);
            let auxiliary = if choice == 1 { abscissae.next() } else { None };
            budget.spend(costs[choice])?;
            let outcome = match self {
                Self::Finite(prime) => task.run(&Padic::new(prime, bits[choice]), auxiliary.as_ref()),
                Self::Infinite(place) => task.run(&Archimedean { place, prec: bits[choice] }, auxiliary.as_ref()),
            };
            let done = match outcome {
                Ok(height) => return Ok(height),
                Err(round) => ((round + 1) as f64 / rounds as f64).min(1.0),
            };
            budget.spend(-0.9 * (1.0 - done) * costs[choice])?;
            // At an infinite place each round costs as many bits as the last. At a finite one they are won back.
            let growth = if matches!(self, Self::Finite(_)) { 2.0 } else { (1.2 / done).clamp(1.4, 4.0) };
            bits[choice] = (bits[choice] as f64 * growth) as Precision;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{super::tail, *};
    use crate::{Curve, Point, curve::Support};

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
            let task = Task::new(&cover, &divisors[0], 2, &tolerance);
            let finite = [2, 3].map(|p| Place::Finite(cover.field.primes_above(&p.into()).remove(0)));
            for place in finite.into_iter().chain(cover.field.embeddings().unwrap().into_iter().map(Place::Infinite)) {
                let crude = match &place {
                    Place::Finite(prime) => crude(&task, &Padic::new(prime, 500)),
                    Place::Infinite(place) => crude(&task, &Archimedean { place, prec: 500 }),
                };
                let height = place.local_height(&cover, &divisors[0], &tolerance, &Budget::default()).unwrap();
                assert!(crude.overlaps(&height) && crude.radius().to_f64() < 1e4, "{curve}: {crude:?} {height:?}");
            }
        }
    }

    fn crude<K: LocalField>(task: &Task, k: &K) -> Real {
        tail::enclosure(&task.curve(k), &task.start(k)).unwrap()
    }
}

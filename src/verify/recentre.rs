//! Winning back precision at a finite place, where the local height is locally constant.
//!
//! The letters are those of "Winning back precision" in `docs/checker.md`.

use super::{
    local_field::LocalField,
    polynomials::{Coefficients, Polynomials},
    rules::{Divisor, LocalCurve},
};
use crate::arith::{Precision, Real};

/// The logarithms here are fractions of words, for which this is plenty.
const PREC: Precision = 128;

/// Stands for log 0: it is below every logarithm that arises.
fn log_of_zero() -> Real {
    Real::from_i64(-1 << 50)
}

/// Gauss's norm on a disc of radius t ≥ 1 about 0.
struct GaussNorm<'a, K> {
    k: &'a K,
    log_t: Real,
}

impl<'a, K: LocalField> GaussNorm<'a, K> {
    /// On a disc that holds the roots of these monic polynomials, by their Newton polygons.
    fn around_roots(k: &'a K, polys: [&[K::Ball]; 2]) -> Self {
        let floor = log_of_zero();
        let mut log_t = Real::zero();
        for poly in polys {
            for (coefficient, below_top) in poly.iter().rev().zip(0..).skip(1) {
                let slope = k.log_upper(coefficient, &floor).div_i64(below_top, PREC);
                log_t = log_t.max(&slope, PREC);
            }
        }
        Self { k, log_t }
    }

    /// log tⁱ.
    fn log_power(&self, i: i64) -> Real {
        self.log_t.mul_i64(i, PREC)
    }

    /// An upper bound for the logarithm of Gauss's norm, max |cᵢ|·tⁱ.
    fn log_norm(&self, poly: &[K::Ball]) -> Real {
        let floor = log_of_zero();
        let mut log_norm = floor.clone();
        for (coefficient, i) in poly.iter().zip(0..) {
            let log_term = self.k.log_upper(coefficient, &floor).add(&self.log_power(i), PREC);
            log_norm = log_norm.max(&log_term, PREC);
        }
        log_norm
    }
}

fn midpoints<K: LocalField>(k: &K, poly: &[K::Ball]) -> Option<Coefficients<K>> {
    poly.iter().map(|c| k.midpoint(c)).collect()
}

/// Whether the product of the numbers with these logarithms is proved to be below 1.
fn product_is_below_one<const N: usize>(logs: [&Real; N]) -> bool {
    Real::sum(logs, PREC).is_negative()
}

/// A much smaller ball around a divisor with the same local height, if the midpoint u₀ of u is
/// proved to be near enough.
pub fn recentre<K: LocalField>(curve: &LocalCurve<K>, divisor: &Divisor<K>) -> Option<Divisor<K>> {
    let (k, Divisor { u, v }) = (curve.k, divisor);
    let u0 = midpoints(k, u)?;
    let v0 = midpoints(k, v)?;
    let d = divisor.degree() as i64;
    let n = curve.degree() as i64;
    let gauss = GaussNorm::around_roots(k, [u, &curve.monic()?]);

    // W = ‖1/2v‖, S = ‖1/u′‖, δ = S·‖u − u₀‖ and e = F − v₀² mod u₀.
    let one_over_2v = curve.ordinates(divisor)?.one_over_2v;
    let log_w = gauss.log_norm(&one_over_2v);
    let log_s = gauss.log_norm(&k.invert(&k.derivative(u), u)?.inverse);
    let log_delta = log_s.add(&gauss.log_norm(&k.difference(u, &u0)), PREC);
    let e = k.remainder(k.difference(&curve.branch, &k.product(&v0, &v0)), &u0);
    let log_contraction = log_w.twice().add(&gauss.log_norm(&e), PREC);
    let log_leading = k.log_upper(curve.leading(), &log_of_zero());

    let conditions = [
        // δ·S·t^(d−2) < 1
        product_is_below_one([&log_delta, &log_s, &gauss.log_power(d - 2)]),
        // δ·W²·|lead F|·t^(deg F − 1) < 1
        product_is_below_one([&log_delta, &log_w.twice(), &log_leading, &gauss.log_power(n - 1)]),
        // δ·W·‖v‖/t < 1
        product_is_below_one([&log_delta, &log_w, &gauss.log_norm(v), &gauss.log_power(-1)]),
        // W·‖v − v₀‖ < 1
        product_is_below_one([&log_w, &gauss.log_norm(&k.difference(v, &v0))]),
        // W²·‖e‖ < 1
        log_contraction.is_negative(),
    ];
    if conditions.contains(&false) {
        return None;
    }

    // The new v is v₀ + e/2v₀, with an error of norm at most ‖v₀‖·(W²‖e‖)².
    // The ball of (u, v) contains (u₀, v₀), so 1/2v encloses 1/2v₀.
    let corrected = k.sum(&v0, &k.product_mod(&e, &one_over_2v, &u0));
    let log_error = gauss.log_norm(&v0).add(&log_contraction.twice(), PREC);
    let mut error = Vec::new();
    for i in 0..d {
        error.push(k.ball_about_zero(&log_error.sub(&gauss.log_power(i), PREC))?);
    }
    Some(Divisor { u: u0, v: k.sum(&corrected, &error) })
}

#[cfg(test)]
mod tests {
    use super::{
        super::{doubling::Doubling, padic::Padic},
        *,
    };
    use crate::{Curve, Monitor, Point, arith::Magnitude, curve::Support};

    #[test]
    fn a_recentred_divisor_is_on_the_curve_and_has_the_same_height() {
        let curve: Curve = "(x - 1/5)^2*(x^3 + x + 1) + 36^2".parse().unwrap();
        let point = Point::parse(&curve, "5*(1/5, 36)").unwrap().reduced().unwrap();
        let Support { cover, divisors, .. } = Support::new(&curve, &[point]).unwrap();
        let monic = cover.branch.monic();
        for (p, multiplier) in [(2, 3), (3, 2)] {
            let prime = &cover.field.primes_above(&p.into())[0];
            let k = Padic::new(prime, 1500);
            let curve = LocalCurve::new(&k, &cover, &monic.product_over_roots(&monic.derivative()), 128);
            // A ball around the divisor, whose midpoint has lost the digits of u₀ from this one on.
            let blurred = |digits: i64| {
                let mut divisor = Divisor::embed(&k, &divisors[0]);
                divisor.u[0] = k.add(&divisor.u[0], &k.ball_about_zero(&Real::from_i64(-digits)).unwrap());
                divisor
            };
            let doubling =
                Doubling { multiplier, tolerance: &Magnitude::power_of_two(-30), monitor: &Monitor::default() };
            let exact = doubling.height(&curve, blurred(700)).unwrap();
            assert!(recentre(&curve, &blurred(1)).is_none());
            let nearest = recentre(&curve, &blurred(300)).unwrap();
            for c in k.remainder(k.difference(&curve.branch, &k.product(&nearest.v, &nearest.v)), &nearest.u) {
                assert!(k.inverse(&c).is_none() && k.log_upper(&c, &Real::from_i64(-999)).to_f64() < -400.0);
            }
            assert!(doubling.height(&curve, nearest).unwrap().overlaps(&exact));
        }
    }
}

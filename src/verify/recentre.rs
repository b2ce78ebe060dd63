//! Winning back precision: from a worn ball around D, to a small one around a nearby divisor D₀.
//!
//! The letters are those of "Winning back precision" in `docs/checker.md`.

use super::{
    disc_norm::{DiscNorm, PREC, log_of_zero},
    local_field::{LocalField, log_of},
    polynomials::{Coefficients, Polynomials},
    rules::{Divisor, LocalCurve, Step},
    tail::most_energy,
};
use crate::arith::Real;

/// D₀, with a ball for λ(D) − λ(D₀), if the midpoint u₀ of u is proved to be near enough.
pub fn recentre<K: LocalField>(curve: &LocalCurve<K>, divisor: &Divisor<K>) -> Option<Step<K>> {
    let k = curve.k;
    let near = Neighbourhood::new(curve, divisor)?;
    let errors = if k.is_archimedean() { near.errors_at_infinity()? } else { near.errors_at_a_prime()? };

    // The new v is v₀ + e/2v₀, and an error. The ball of (u, v) contains (u₀, v₀), so 1/2v encloses 1/2v₀.
    let Neighbourhood { u0, v0, e, one_over_2v, .. } = near;
    let corrected = k.sum(&v0, &k.product_mod(&e, &one_over_2v, &u0));
    let v = k.sum(&corrected, &errors.of_ordinate);
    Some(Step { divisor: Divisor { u: u0, v }, height_difference: errors.of_height })
}

/// Balls about 0.
struct Errors<K: LocalField> {
    of_height: Real,
    of_ordinate: Coefficients<K>,
}

/// The midpoint of a ball (u, v), and bounds that hold over all of the ball.
struct Neighbourhood<'a, K: LocalField> {
    curve: &'a LocalCurve<'a, K>,
    divisor: &'a Divisor<K>,
    u0: Coefficients<K>,
    v0: Coefficients<K>,
    /// F − v₀² mod u₀.
    e: Coefficients<K>,
    one_over_2v: Coefficients<K>,
    norm: DiscNorm<'a, K>,
    /// W ≥ ‖1/2v‖.
    log_big_w: Real,
    /// S ≥ ‖1/u′‖.
    log_big_s: Real,
    /// δ ≥ S·‖u − u₀‖.
    log_delta: Real,
    /// At least |lead F|.
    log_leading: Real,
}

impl<'a, K: LocalField> Neighbourhood<'a, K> {
    fn new(curve: &'a LocalCurve<'a, K>, divisor: &'a Divisor<K>) -> Option<Self> {
        let (k, Divisor { u, v }) = (curve.k, divisor);
        // The leading coefficient is not free to move: a ball for it can have a midpoint other than 1.
        let lower_terms = &u[..divisor.degree()];
        let mut u0 = k.midpoints(lower_terms);
        let shift = k.difference(lower_terms, &u0);
        u0.push(k.integer(1));
        let v0 = k.midpoints(v);
        let e = curve.defect(&u0, &v0);
        let one_over_2v = curve.ordinates(divisor)?.one_over_2v;
        let norm = DiscNorm::around_roots(k, [u, &curve.monic()?]);
        let log_big_w = norm.log(&one_over_2v);
        let log_big_s = norm.log(&k.invert(&k.derivative(u), u)?.inverse);
        let log_delta = log_big_s.add(&norm.log(&shift), PREC);
        let log_leading = k.log_upper(curve.leading(), &log_of_zero());
        Some(Self { curve, divisor, u0, v0, e, one_over_2v, norm, log_big_w, log_big_s, log_delta, log_leading })
    }

    /// At a finite place the height does not change.
    fn errors_at_a_prime(&self) -> Option<Errors<K>> {
        let Self { curve, divisor, v0, e, norm, log_big_w, log_big_s, log_delta, log_leading, .. } = self;
        let (k, v) = (curve.k, &divisor.v);
        let d = divisor.degree() as i64;
        let n = curve.degree() as i64;
        let log_contraction = log_big_w.twice().add(&norm.log(e), PREC);

        let conditions = [
            // δ·S·t^(d−2) < 1
            log_product([log_delta, log_big_s, &norm.log_power(d - 2)]),
            // δ·W²·|lead F|·t^(n−1) < 1
            log_product([log_delta, &log_big_w.twice(), log_leading, &norm.log_power(n - 1)]),
            // δ·W·‖v‖/t < 1
            log_product([log_delta, log_big_w, &norm.log(v), &norm.log_power(-1)]),
            // W·‖v − v₀‖ < 1
            log_product([log_big_w, &norm.log(&k.difference(v, v0))]),
            // W²·‖e‖ < 1
            log_contraction.clone(),
        ];
        if !conditions.iter().all(Real::is_negative) {
            return None;
        }

        // The error has norm at most ‖v₀‖·(W²‖e‖)².
        let log_error = log_product([&norm.log(v0), &log_contraction.twice()]);
        let mut of_ordinate = Vec::new();
        for i in 0..d {
            of_ordinate.push(k.ball_about_zero(&log_error.sub(&norm.log_power(i), PREC))?);
        }
        Some(Errors { of_height: Real::zero(), of_ordinate })
    }

    /// At an infinite place the height has a bounded derivative on the way from D₀ to D.
    fn errors_at_infinity(&self) -> Option<Errors<K>> {
        let Self { curve, divisor, v0, norm, log_big_w, log_big_s, log_delta, log_leading, .. } = self;
        let d = divisor.degree() as i64;
        let n = curve.degree() as i64;

        // η = 4W²·‖F − v² mod u‖ < ½
        let log_defect = norm.log(&curve.defect(&divisor.u, &divisor.v));
        let log_eta = log_product([&log_of(4), &log_big_w.twice(), &log_defect]);
        if !log_product([&log_of(2), &log_eta]).is_negative() {
            return None;
        }

        // T = 2t, and 1/ρ = max(8W²·|lead F|·T^(n−1), 2S·T^(d−2))
        let log_big_t = log_product([&log_of(2), &norm.log_t]);
        let log_power = |i: i64| log_big_t.mul_i64(i, PREC);
        let from_branch_points = log_product([&log_of(8), &log_big_w.twice(), log_leading, &log_power(n - 1)]);
        let from_each_other = log_product([&log_of(2), log_big_s, &log_power(d - 2)]);
        let log_rho = from_branch_points.max(&from_each_other, PREC).neg();

        // |λ(D) − λ(D₀)| ≤ (δ/ρ)·(Q + d² + dn)
        let q = most_energy(curve, d, &log_big_t, &log_rho)?;
        let delta_over_rho = log_delta.sub(&log_rho, PREC).exp(PREC);
        let change = delta_over_rho.mul(&q.add(&Real::from_i64(d * d + d * n), PREC), PREC);
        let of_height = Real::zero().widened(&change.magnitude());

        // Each coefficient of the error is at most d·S·T^(d−1)·‖v₀‖·η².
        let log_at_roots = log_product([&norm.log(v0), &log_eta.twice()]);
        let log_error = log_product([&log_of(d as usize), log_big_s, &log_power(d - 1), &log_at_roots]);
        let of_ordinate = vec![curve.k.ball_about_zero(&log_error)?; d as usize];
        Some(Errors { of_height, of_ordinate })
    }
}

/// The logarithm of the product of the numbers with these logarithms.
fn log_product<const N: usize>(logs: [&Real; N]) -> Real {
    Real::sum(logs, PREC)
}

#[cfg(test)]
mod tests {
    use super::{
        super::{
            archimedean::Archimedean, budget::Budget, doubling::Doubling, equations::Equation, guard::GuardBits,
            padic::Padic,
        },
        *,
    };
    use crate::{Curve, Monitor, Point, arith::Magnitude, curve::Support};

    fn equation(curve: &str, point: &str) -> Equation {
        let curve: Curve = curve.parse().unwrap();
        let point = Point::parse(&curve, point).unwrap().reduced().unwrap();
        let Support { cover, divisors, .. } = Support::new(&curve, &[point]).unwrap();
        Equation::new(cover, divisors)
    }

    /// The logarithm of the largest coefficient of F − v² mod u, each of which must contain 0.
    fn log_defect<K: LocalField>(curve: &LocalCurve<K>, divisor: &Divisor<K>) -> f64 {
        let defect = curve.defect(&divisor.u, &divisor.v);
        assert!(defect.iter().all(|c| curve.k.inverse(c).is_none()));
        defect.iter().map(|c| curve.k.log_upper(c, &Real::from_i64(-9999)).to_f64()).fold(f64::MIN, f64::max)
    }

    #[test]
    fn a_recentred_divisor_is_on_the_curve_and_has_the_same_height() {
        let equation = equation("(x - 1/5)^2*(x^3 + x + 1) + 36^2", "5*(1/5, 36)");
        for (p, multiplier) in [(2, 3), (3, 2)] {
            let prime = &equation.cover.field.primes_above(&p.into())[0];
            let k = Padic::new(prime, GuardBits::new(1500, 1500));
            let curve = LocalCurve::new(&k, &equation, 128);
            // A ball around the divisor, whose midpoint has lost the digits of u₀ from this one on.
            let blurred = |digits: i64| {
                let mut divisor = Divisor::embed(&k, &equation.divisors[0]);
                divisor.u[0] = k.add(&divisor.u[0], &k.ball_about_zero(&Real::from_i64(-digits)).unwrap());
                divisor
            };
            let doubling = Doubling {
                multiplier,
                tolerance: &Magnitude::power_of_two(-30),
                budget: &Budget::new(100.0, &Monitor::default()),
            };
            let exact = doubling.height(&curve, blurred(700)).unwrap();
            assert!(recentre(&curve, &blurred(1)).is_none());
            let nearest = recentre(&curve, &blurred(300)).unwrap().divisor;
            assert!(log_defect(&curve, &nearest) < -400.0);
            assert!(doubling.height(&curve, nearest).unwrap().overlaps(&exact));
        }
    }

    /// The heights are compared far more closely than the divisor is moved, so a bound of 0 would fail.
    #[test]
    fn recentring_at_infinity_moves_the_height_by_less_than_its_bound() {
        let examples = [
            ("x^3 - 2*x + 5", "2*(1, 2)"),
            ("x^5 + x + 10^-12", "(0, 10^-6)"),
            ("x^7 + 2*x^2 - 10*x + 11", "5*(1, 2)"),
            ("x*(x - 10^-9)*(3*x^4 + 1) + 25", "[x*(x - 10^-9), 5]"),
        ];
        for (curve, point) in examples {
            let equation = equation(curve, point);
            let place = &equation.cover.field.embeddings().unwrap()[0];
            // So many guard bits that no ball of the runs below is worn.
            let k = Archimedean::new(place, 0, GuardBits::new(60_000, 60_000));
            let curve = LocalCurve::new(&k, &equation, 600);
            // A ball of radius about e^−n, with the divisor off its centre.
            let blurred = |n: i64| {
                let mut divisor = Divisor::embed(&k, &equation.divisors[0]);
                let radius = Real::from_i64(-n).exp(PREC);
                let shift = crate::arith::Complex::from_real(&radius.union(&Real::zero(), PREC));
                divisor.u[0] = k.add(&divisor.u[0], &shift);
                divisor
            };
            assert!(recentre(&curve, &blurred(-9)).is_none());
            let Step { divisor, height_difference } = recentre(&curve, &blurred(150)).unwrap();
            assert!(log_defect(&curve, &divisor) < -160.0 && height_difference.radius().log2() < -30.0);

            // Two more steps of Newton's method leave u alone, and pin the new v down.
            let mut nearby = recentre(&curve, &divisor).unwrap().divisor;
            nearby = recentre(&curve, &nearby).unwrap().divisor;
            assert!(nearby.v.iter().zip(&divisor.v).all(|(narrow, wide)| narrow.overlaps(wide)));
            let doubling = Doubling {
                multiplier: 2,
                tolerance: &Magnitude::power_of_two(-260),
                budget: &Budget::new(100.0, &Monitor::default()),
            };
            let height = doubling.height(&curve, Divisor::embed(&k, &equation.divisors[0])).unwrap();
            let change = height.sub(&doubling.height(&curve, nearby).unwrap(), 600);
            assert!(!change.contains_zero() && change.magnitude().at_most(&height_difference.radius()));
        }
    }
}

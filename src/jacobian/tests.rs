//! The group modulo p, against the exact group law and against counting points.

use rug::Integer;

use super::{place::Place, reduction::GoodPrime, sylow::Sylow};
use crate::{
    Curve, Monitor, Point,
    arith::{FiniteField, FqPoly, Stream, primes_up_to},
    finite::{ResidualCurve, plain_count},
};

/// Curves of each parity of genus and degree, with two points each.
const CURVES: [[&str; 3]; 6] = [
    ["x^3 - x + 1", "(0, 1)", "(1, 1)"],
    ["x^4 + x + 1", "(0, 1) - (1:1:0)", "(-1, 1) - (0, 1)"],
    ["x^5 - x + 1", "(0, 1)", "(1, 1) + (-1, 1)"],
    ["3*x^6 - 3*x^2 + 1", "(0, 1) - (1, 1)", "(-1, 1) - (0, -1)"],
    ["x^8 - x^2 + 1", "(0, 1) - (1:1:0)", "(1, 1) - (-1, -1)"],
    ["x^9 - x + 1", "(0, 1)", "(1, 1) + (-1, 1)"],
];

fn good_primes(curve: &Curve, bound: u64) -> Vec<GoodPrime> {
    let good = |p| GoodPrime::new(curve.cover(), Place { p: p as u32, theta: 0 }, &Monitor::default()).unwrap();
    let primes: Vec<GoodPrime> = primes_up_to(bound).filter_map(good).collect();
    assert!(primes.len() > 4);
    primes
}

#[test]
fn reduction_commutes_with_the_exact_group_law() {
    let mut compared = 0;
    for [curve, p, q] in CURVES {
        let curve: Curve = curve.parse().unwrap();
        let [p, q] = [p, q].map(|text| Point::parse(&curve, text).unwrap());
        for prime in good_primes(&curve, 40) {
            for (m, n) in [(1, 1), (2, 0), (3, -2), (-4, 1), (5, 5)] {
                let formal = &p * m + &q * n;
                let Some(class) = prime.reduce(&formal.reduced().unwrap()) else { continue };
                assert!(prime.reduce(&formal) == Some(class), "{formal} modulo {}", prime.p);
                compared += 1;
            }
        }
    }
    assert!(compared > 200);
}

#[test]
fn orders_agree_with_a_full_count_and_kill_every_class() {
    for [curve, ..] in CURVES {
        let curve: Curve = curve.parse().unwrap();
        for prime in good_primes(&curve, [0, 600, 300, 60, 25][curve.genus()]) {
            let k = FiniteField::prime(&prime.p.into());
            let branch: Vec<Integer> = prime.jacobian.branch.iter().map(|c| Integer::from(*c)).collect();
            let residual = ResidualCurve::new(FqPoly::new(&k, &[]), FqPoly::from_integers(&k, &branch));
            // L(1) = c_g + Σ (1 + pᵍ⁻ⁿ)·cₙ over n < g.
            let g = curve.genus();
            let c = plain_count(&residual, g, &Monitor::default()).unwrap();
            let paired: Integer = (0..g).map(|n| c[n].clone() * (1 + prime.p.pow((g - n) as u32))).sum();
            let counted = paired + &c[g];
            assert_eq!(prime.order, counted, "{curve} modulo {}", prime.p);
            let class = prime.jacobian.random_class(&mut Stream::default());
            assert!(prime.jacobian.is_zero(&prime.jacobian.multiple(&class, counted)));
        }
    }
}

/// This Jacobian is isogenous to E × E, so its exponent is about the square root of its order.
#[test]
fn a_group_of_small_exponent_has_its_order_found() {
    let curve: Curve = "121*x^6 - 32*x^4 - 32*x^2 + 121".parse().unwrap();
    let factor: Curve = "121*x^3 - 32*x^2 - 32*x + 121".parse().unwrap();
    for p in primes_up_to(21_000).skip_while(|p| *p < 20_000) {
        let place = Place { p: p as u32, theta: 0 };
        let order = |curve: &Curve| GoodPrime::new(curve.cover(), place, &Monitor::default()).unwrap().unwrap().order;
        assert_eq!(order(&curve), order(&factor).square());
    }
}

#[test]
fn a_class_has_quotients_exactly_if_its_image_vanishes() {
    let curve: Curve = CURVES[3][0].parse().unwrap();
    let mut stream = Stream::default();
    let mut outcomes = [0, 0];
    for prime in good_primes(&curve, 60) {
        for ell in [2, 3] {
            let Some(sylow) = Sylow::new(&prime, ell, 1 << 12) else { continue };
            let class = prime.jacobian.random_class(&mut stream);
            let quotients = sylow.divide(&class);
            assert_eq!(quotients.is_empty(), sylow.image(&class).iter().any(|c| *c != 0));
            assert!(quotients.iter().all(|quotient| prime.jacobian.multiple(quotient, ell) == class));
            outcomes[usize::from(quotients.is_empty())] += 1;
        }
    }
    assert!(outcomes[0] > 3 && outcomes[1] > 3);
}

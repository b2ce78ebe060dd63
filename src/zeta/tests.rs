//! The methods against counting points, and against closed formulas in fields that are too large for that.

use fastrand::Rng;
use rug::{Integer, ops::Pow};

use super::{
    cost::{cost, precision_if_ordinary, precision_in_rank_one},
    method::{first_half, first_half_given_c1},
};
use crate::{
    ErrorKind, Monitor, Options,
    arith::{FiniteField, Fq, FqPoly, primes_up_to},
    finite::{ResidualCurve, plain_count},
    rings::{FieldSize, tests::random_field},
};

/// From this size on, a field is not tiny, and the methods must succeed.
const LEAST_SURE_FIELD: u128 = 50;

fn random_element(rng: &mut Rng, k: &FiniteField) -> Fq {
    let coordinates: Vec<Integer> = (0..k.degree()).map(|_| rng.u64(..).into()).collect();
    k.element(&coordinates)
}

fn random_poly(rng: &mut Rng, k: &FiniteField, degree: usize) -> FqPoly {
    let coefficients: Vec<Fq> = (0..=degree).map(|_| random_element(rng, k)).collect();
    FqPoly::new(k, &coefficients)
}

fn poly(k: &FiniteField, coefficients: &[i64]) -> FqPoly {
    FqPoly::from_integers(k, &coefficients.iter().map(|c| Integer::from(*c)).collect::<Vec<_>>())
}

/// The curve, unless it is inseparable or has another genus.
fn of_genus(genus: usize, h: FqPoly, f: FqPoly) -> Option<ResidualCurve> {
    let is_binary = *f.field().characteristic() == 2;
    let is_separable = if is_binary { !h.is_zero() } else { !f.is_zero() };
    is_separable.then(|| ResidualCurve::new(h, f)).filter(|curve| curve.genus() == genus)
}

fn random_curve(rng: &mut Rng, k: &FiniteField, genus: usize) -> ResidualCurve {
    loop {
        // In characteristic 2, the degree of h bounds the 2-rank.
        let degree_of_h = rng.usize(..=genus + 1);
        let is_binary = *k.characteristic() == 2;
        let h = if is_binary { random_poly(rng, k, degree_of_h) } else { poly(k, &[]) };
        let degree_of_f = 2 * genus + rng.usize(1..=2);
        if let Some(curve) = of_genus(genus, h, random_poly(rng, k, degree_of_f)) {
            return curve;
        }
    }
}

/// Curves with many automorphisms, whose Jacobians are often supersingular or isogenous to E × E, and twists of them.
fn awkward_curves(rng: &mut Rng, k: &FiniteField, genus: usize) -> Vec<ResidualCurve> {
    let equations: &[(&[i64], &[i64])] = match (genus, *k.characteristic() == 2) {
        (1, false) => &[(&[], &[1, 0, 0, 1]), (&[], &[0, -1, 0, 1]), (&[], &[1, 0, 0, 0, 1])],
        (1, true) => &[(&[1], &[0, 0, 0, 1]), (&[1], &[0, 1, 0, 1]), (&[0, 1], &[1, 0, 0, 1])],
        (_, false) => &[
            (&[], &[1, 0, 0, 0, 0, 0, 1]),
            (&[], &[0, -1, 0, 0, 0, 1]),
            (&[], &[1, 0, 0, 0, 0, 1]),
            (&[], &[121, 0, -32, 0, -32, 0, 121]),
            (&[], &[1, 0, 0, 5, 0, 0, 1]),
            // x → −1/x is an involution, so this is isogenous to a Weil restriction if −1 is not a square.
            (&[], &[-1, 7, 15, -18, -15, 7, 1]),
        ],
        (_, true) => &[(&[1], &[0, 0, 0, 0, 0, 1]), (&[1], &[0, 0, 0, 1, 0, 1]), (&[0, 1, 1], &[0, 1, 0, 0, 0, 1])],
    };
    let mut curves = Vec::new();
    for (h, f) in equations {
        let (h, f) = (poly(k, h), poly(k, f));
        let c = FqPoly::constant(&random_element(rng, k));
        let quadratic_twist = if h.is_zero() { f.mul(&c) } else { f.add(&c.mul(&h).mul(&h)) };
        let other_constant = f.add(&c);
        for f in [f, quadratic_twist, other_constant] {
            curves.extend(of_genus(genus, h.clone(), f));
        }
    }
    curves
}

fn by_jacobian(curve: &ResidualCurve) -> Option<Vec<Integer>> {
    first_half(&curve.h, &curve.f, curve.genus(), &Monitor::default()).unwrap()
}

fn compare_with_counts(rng: &mut Rng, p: u64, n: usize, genus: usize) {
    let k = random_field(rng, p, n);
    let mut curves = awkward_curves(rng, &k, genus);
    curves.extend((0..6).map(|_| random_curve(rng, &k, genus)));
    for curve in curves {
        let counted = plain_count(&curve, genus, &Monitor::default()).unwrap();
        let mut answers = vec![by_jacobian(&curve)];
        if genus == 2 && n == 1 {
            let c1 = counted[1].to_i64().unwrap();
            answers.push(first_half_given_c1(&curve.h, &curve.f, c1, &Monitor::default()).unwrap());
        }
        for answer in answers {
            if answer.is_some() || k.order() >= LEAST_SURE_FIELD {
                assert_eq!(answer.as_ref(), Some(&counted), "{:?} over F_{p}^{n}", curve.f.coefficients());
            }
        }
    }
}

#[test]
fn genus_one_agrees_with_counting() {
    let mut rng = Rng::with_seed(1);
    for p in primes_up_to(700) {
        for n in (1..).take_while(|n| p.pow(*n) < 20_000) {
            compare_with_counts(&mut rng, p, n as usize, 1);
        }
    }
}

#[test]
fn genus_two_agrees_with_counting() {
    let mut rng = Rng::with_seed(2);
    for p in primes_up_to(300) {
        for n in (1..).take_while(|n| p.pow(*n) < 400) {
            compare_with_counts(&mut rng, p, n as usize, 2);
        }
    }
}

/// Over F_p², these supersingular Jacobians have the groups (Z/(p ± 1))⁴, of the least possible exponent.
#[test]
fn groups_of_rank_four_are_told_apart() {
    let mut rng = Rng::with_seed(7);
    for p in primes_up_to(2000).filter(|p| p % 6 == 5 && *p > 10).chain([32_717]) {
        let k = random_field(&mut rng, p, 2);
        let curve = of_genus(2, poly(&k, &[]), poly(&k, &[1, 0, 0, 0, 0, 0, 1])).unwrap();
        // L(T) = (1 + pT)⁴
        assert_eq!(by_jacobian(&curve).unwrap(), [1, 4 * p, 6 * p * p]);
    }
}

/// These primes need several doublings of the blocks.
#[test]
fn the_hasse_witt_matrix_agrees_with_a_count_over_the_prime_field() {
    let mut rng = Rng::with_seed(3);
    for p in [1801, 1811, 7207, 30_011, 131_071, 500_009] {
        let k = random_field(&mut rng, p, 1);
        let mut curves = awkward_curves(&mut rng, &k, 2);
        curves.push(random_curve(&mut rng, &k, 2));
        for curve in curves {
            let c1 = plain_count(&curve, 1, &Monitor::default()).unwrap()[1].to_i64().unwrap();
            let expected = first_half_given_c1(&curve.h, &curve.f, c1, &Monitor::default()).unwrap().unwrap();
            assert_eq!(by_jacobian(&curve), Some(expected));
        }
    }
}

/// 1, c₁, …, c_g over the extension of degree n, from the power sums of the eigenvalues over F_p.
fn after_base_change(curve: &ResidualCurve, n: usize) -> Vec<Integer> {
    let g = curve.genus();
    let p = curve.f.field().order();
    let mut c = plain_count(curve, g, &Monitor::default()).unwrap();
    for i in g + 1..=2 * g {
        c.push(p.clone().pow((i - g) as u32) * &c[2 * g - i]);
    }
    c.resize(g * n + 2 * g + 1, Integer::new());
    let mut sums = vec![Integer::new()];
    for m in 1..=g * n {
        let lower: Integer = (1..m).map(|i| Integer::from(&c[i] * &sums[m - i])).sum();
        sums.push(-lower - Integer::from(&c[m] * m));
    }
    let mut half = vec![Integer::from(1), -sums[n].clone()];
    if g == 2 {
        half.push((sums[n].clone().square() - &sums[2 * n]) / 2);
    }
    half
}

/// The same curve over an extension of F_p, in a random coordinate so that its coefficients are not in F_p.
fn over(rng: &mut Rng, k: &FiniteField, curve: &ResidualCurve) -> ResidualCurve {
    let x = FqPoly::new(k, &[random_element(rng, k), k.integer(1)]);
    let moved = |poly: &FqPoly| {
        let mut value = FqPoly::new(k, &[]);
        for c in poly.coefficients().iter().rev() {
            value = value.mul(&x).add(&FqPoly::constant(&k.element(&c.coordinates())));
        }
        value
    };
    ResidualCurve::new(moved(&curve.h), moved(&curve.f))
}

fn p_rank(first_half: &[Integer], p: u64) -> usize {
    first_half.iter().rposition(|c| !c.is_divisible(&p.into())).unwrap()
}

#[test]
fn every_p_rank_agrees_with_a_base_change() {
    let mut rng = Rng::with_seed(4);
    for (genus, p, n) in
        [(1, 2, 64), (1, 3, 25), (1, 5, 16), (1, 251, 5), (2, 2, 21), (2, 3, 12), (2, 5, 9), (2, 31, 4)]
    {
        let k = random_field(&mut rng, p, n);
        let size = FieldSize::of(&k).unwrap();
        assert!(p > 5 || precision_if_ordinary(genus, size) > 1 && (genus == 1 || precision_in_rank_one(size) > 1));
        let prime_field = FiniteField::prime(&p.into());
        let mut wanted = vec![2; genus + 1];
        while wanted.iter().any(|count| *count > 0) {
            let curve = random_curve(&mut rng, &prime_field, genus);
            let expected = after_base_change(&curve, n);
            let count = &mut wanted[p_rank(&expected, p)];
            if *count > 0 {
                *count -= 1;
                assert_eq!(by_jacobian(&over(&mut rng, &k, &curve)), Some(expected), "over F_{p}^{n}");
            }
        }
    }
}

/// y² = ax⁶ + bx⁴ + cx² + d covers y² = ax³ + bx² + cx + d and its reverse. They are the same if a = d and b = c.
#[test]
fn a_split_jacobian_has_the_product_of_its_factors() {
    let mut rng = Rng::with_seed(5);
    for (p, n) in [(3, 11), (7, 7), (23, 4), (101, 3), (1009, 2), (1_000_003, 1)] {
        let k = random_field(&mut rng, p, n);
        for turn in 0..6 {
            let [a, b, mut c, mut d] = [(); 4].map(|_| random_element(&mut rng, &k));
            if turn > 0 {
                (c, d) = (b.clone(), a.clone());
            }
            let zero = k.integer(0);
            let cubic = FqPoly::new(&k, &[d.clone(), c.clone(), b.clone(), a.clone()]);
            let sextic = FqPoly::new(&k, &[d, zero.clone(), c, zero.clone(), b, zero, a]);
            let [s, t] =
                [cubic.reversed(3), cubic].map(|f| by_jacobian(&of_genus(1, poly(&k, &[]), f).unwrap()).unwrap());
            let expected = vec![1.into(), s[1].clone() + &t[1], s[1].clone() * &t[1] + 2 * k.order()];
            assert_eq!(by_jacobian(&of_genus(2, poly(&k, &[]), sextic).unwrap()), Some(expected));
        }
    }
}

#[test]
fn the_largest_prime_fields_give_the_known_supersingular_polynomials() {
    // p ≡ 2 modulo 3 in both cases.
    let k = FiniteField::prime(&(u64::MAX - 58).into());
    let curve = of_genus(1, poly(&k, &[]), poly(&k, &[1, 0, 0, 1])).unwrap();
    assert_eq!(by_jacobian(&curve).unwrap(), [1, 0]);

    let p = 1_073_741_789;
    let k = FiniteField::prime(&p.into());
    let curve = of_genus(2, poly(&k, &[]), poly(&k, &[1, 0, 0, 0, 0, 0, 1])).unwrap();
    assert_eq!(by_jacobian(&curve).unwrap(), [1, 0, 2 * p]);
}

#[test]
fn the_default_limit_admits_the_largest_field_of_each_degree() {
    for (genus, bits) in [(1, 64u32), (2, 30)] {
        for n in 1..=bits {
            let root = (Integer::from(1) << bits).root(n);
            let mut primes: Vec<u64> = primes_up_to(200).filter(|p| *p <= root).collect();
            primes.push((root + 1u32).prev_prime().to_u64().unwrap());
            for p in primes {
                let steps = cost(genus, FieldSize { p, n });
                let is_tiny = FieldSize { p, n }.q() < LEAST_SURE_FIELD;
                assert!(
                    is_tiny || steps.unwrap() <= Options::default().count_limit as f64,
                    "genus {genus} over F_{p}^{n}"
                );
            }
        }
    }
}

#[test]
fn a_cancelled_monitor_stops_each_method() {
    let mut rng = Rng::with_seed(6);
    let monitor = Monitor::default();
    monitor.cancel();
    for (genus, p, n) in [(1, 1_000_003, 1), (2, 1_000_003, 1), (2, 3, 9)] {
        let k = random_field(&mut rng, p, n);
        let curve = random_curve(&mut rng, &k, genus);
        assert_eq!(first_half(&curve.h, &curve.f, genus, &monitor).unwrap_err().kind(), ErrorKind::Cancelled);
    }
}

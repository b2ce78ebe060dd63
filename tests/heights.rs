//! Heights and regulators: reference values and seeded properties.

mod common;

use std::sync::{Arc, Mutex};

use common::*;
use fastrand::Rng;
use hhcert::{Curve, ErrorKind, Height, Independence, Integer, Monitor, Options, Point, Regulator, Stage};

#[test]
fn hard_reductions_match_reference_values_place_by_place() {
    for row in rows("heights.jsonl") {
        let point = Point::parse(&curve_of(&row), row["point"].as_str().unwrap()).unwrap();
        let result = hhcert::height(&point, &Options::default()).unwrap();
        assert_encloses(&result.height, row["height"].as_str().unwrap(), 30);
        for (p, expected) in row["local_heights"].as_object().into_iter().flatten() {
            let term = result.finite_terms.iter().find(|term| term.place == *p);
            assert_eq!(term.map(|term| term.coefficient.to_string()).as_deref(), expected.as_str(), "{row}");
        }
    }
}

#[test]
fn the_parallelogram_law_holds_for_reduced_divisors() {
    let mut rng = Rng::with_seed(1);
    for case in 0..30 {
        let (_, [p, q]) = Example::random(&mut rng, 1 + case % 3).plain();
        let [sum, difference] = [1, -1].map(|sign| height(&p.plus(&q.times(sign)).unwrap().reduced().unwrap()));
        assert_vanishes([(1, &sum), (1, &difference), (-2, &height(&p)), (-2, &height(&q))]);
    }
}

#[test]
fn the_height_is_quadratic_under_the_group_law() {
    let mut rng = Rng::with_seed(2);
    for case in 0..24 {
        let (_, [p, _]) = Example::random(&mut rng, 1 + case % 3).plain();
        let n = rng.i64(2..6);
        assert_vanishes([(1, &height(&p.times(n).reduced().unwrap())), (-n * n, &height(&p))]);
    }
    let p = point("Q", "x^7 - 15*x^3 + 11*x^2 - 13*x + 25", "(1,3)");
    assert_vanishes([(1, &height(&p.times(1_000_000))), (-1_000_000_000_000, &height(&p))]);
}

fn random_polynomial(rng: &mut Rng, degree: usize) -> String {
    let terms: Vec<String> = (0..=degree).map(|i| format!("{}*x^{i}", rng.i32(1..30))).collect();
    terms.join(" + ")
}

#[test]
fn the_terms_of_a_principal_divisor_sum_to_zero() {
    let mut rng = Rng::with_seed(3);
    for degree in [3, 4, 5, 6, 7, 8, 5, 6] {
        // The divisor of the function y − v.
        let f = random_polynomial(&mut rng, degree);
        let v = random_polynomial(&mut rng, degree / 2 + 1);
        let result = hhcert::height(&point("Q", &f, &format!("[{f} - ({v})^2, {v}]")), &Options::default()).unwrap();
        let infinite = &result.infinite_terms[0].value;
        assert!(infinite.to_f64().abs() > 0.01);
        assert_vanishes(result.finite_terms.iter().map(|term| (1, &term.value)).chain([(1, infinite)]));
        assert_eq!((result.height.to_string(), result.torsion_order), ("0".into(), Some(1)));
    }
}

#[test]
fn balls_at_several_precisions_overlap() {
    let mut rng = Rng::with_seed(4);
    for case in 0..6 {
        let (_, [p, _]) = Example::random(&mut rng, 1 + case % 3).plain();
        // These cross the thresholds for fixed point and for rings.
        let mut balls = Vec::new();
        for digits in [3, 30, 120, 520] {
            let ball = hhcert::height(&p, &Options::default().digits(digits)).unwrap().height;
            assert_narrow(&ball, digits);
            balls.push(ball);
        }
        for pair in balls.windows(2) {
            assert!(pair[0].overlaps(&pair[1]));
        }
    }
}

#[test]
fn the_height_does_not_depend_on_the_model() {
    let mut rng = Rng::with_seed(5);
    for case in 0..60 {
        let example = Example::random(&mut rng, 1 + case % 4);
        let sum = |(_, [p, q]): (Curve, [Point; 2])| height(&p.times(2).plus(&q).unwrap());
        assert_equal(&sum(example.plain()), &sum(example.on("Q", &Change::random(&mut rng, "1")).unwrap()));
    }
}

#[test]
fn deep_clusters_and_large_primes_agree_with_the_double() {
    for (curve, text) in [
        ("(x^2 - 3)^2*(x^3 + x) + 3^300*(x + 1)", "(0, 3^150)"),
        ("x^2*(x^3 + x + 1) + 2^400", "(0, 2^200)"),
        ("x^3*(x^2 + 1) + (2^89 - 1)^4", "(0, (2^89 - 1)^2)"),
        ("-x^8 + x^4 - x^3 - x - 1", "[x^2 + 1, x]"),
    ] {
        let p = point("Q", curve, text);
        assert_vanishes([(1, &height(&p.times(5).reduced().unwrap())), (-25, &height(&p))]);
    }
}

#[test]
fn an_unfactorable_discriminant_is_no_obstacle() {
    let rest = "11^192*x^5 - (13^179 + 4)*x^2 + 17^162*x + 3^420";
    let p = point("Q", &format!("x^7 + {rest}"), "(0, 3^210)");
    assert_vanishes([(1, &height(&p.times(4).reduced().unwrap())), (-16, &height(&p))]);
    // Nor is the leading coefficient, and the two methods agree.
    let p = point("Q", &format!("(7^236 + 2)*x^7 + {rest}"), "(0, 3^210)");
    assert_equal(&height(&p), &hhcert::height(&p, &Options::default().method(hhcert::Method::Theta)).unwrap().height);
}

#[test]
fn an_unfactorable_twist_is_refused_until_its_primes_are_known() {
    let [p, q] = [500u32, 510].map(|bits| (Integer::from(1) << bits).next_prime());
    let twisted = point("Q", &format!("{p}*{q}*(x^5 + x + {p}*{q})"), &format!("(0, {p}*{q})"));
    assert_eq!(hhcert::finite_terms(&twisted, &Options::default()).unwrap_err().kind(), ErrorKind::Factoring);
    let terms = hhcert::finite_terms(&twisted, &Options::default().known_primes(vec![p])).unwrap();
    assert!(terms.iter().any(|term| term.log_of == q));
}

#[test]
fn torsion_has_height_exactly_zero() {
    for (curve, text, order) in [
        ("[0, -1, 1, -10, -20]", "(5, 5)", 5),
        ("x^5 - x", "(1, 0)", 2),
        ("x^7 + 1", "(0, 1)", 7),
        ("x^7 + 1", "1000001*(0, 1)", 7),
        ("x^8 + 1", "(1:1:0) - (1:-1:0)", 4),
    ] {
        let result = hhcert::height(&point("Q", curve, text), &Options::default().digits(2)).unwrap();
        assert_eq!((result.height.to_string(), result.torsion_order), ("0".into(), Some(order)));
    }
}

#[test]
fn relations_are_found_and_independence_is_proved() {
    let p = point("Q", "x^7 - 15*x^3 + 11*x^2 - 13*x + 25", "(1,3)");
    let q = Point::parse(p.curve(), "(0,-5)").unwrap();
    let r = p.times(3).plus(&q.times(-2)).unwrap().reduced().unwrap();
    let regulator = |points: &[Point]| hhcert::regulator(p.curve(), points, &Options::default()).unwrap();
    assert!(regulator(&[p.clone(), r.clone()]).independent);
    let dependent = regulator(&[p.clone(), q, r]);
    assert_eq!((dependent.independence, dependent.regulator.to_string()), (Independence::Dependent, "0".into()));
    assert_eq!(dependent.relations, [[3, -2, -1]]);

    // A relation too large to find must not be taken for independence.
    let huge = Integer::from(Integer::u_pow_u(7, 400));
    assert_ne!(regulator(&[p.times(&huge), p.times(huge + 1)]).independence, Independence::Independent);
}

#[test]
fn a_large_prime_that_is_repeated_in_a_witness_counts_once() {
    let n = "(196717^2*148861*183509)";
    for (curve, expected) in [
        (format!("y^2 = {n}*(x^5 + x + {n})"), "19.91844978786895181561"),
        (format!("[0, 0, 0, {n}, {n}^2]"), "8.53040313846537835965"),
    ] {
        assert_encloses(&height(&point("Q", &curve, &format!("(0, {n})"))), expected, 30);
    }
}

#[test]
fn heights_and_regulators_read_back_from_json() {
    let over_q = point("Q", "y^2 + y = x^3 - x", "(21/25, -69/125)");
    let over_field = point("a^2 + 1", "x^5 + a*x + 1", "(0, 1)");
    let torsion_at_infinity = point("Q", "x^8 + 1", "(1:1:0) - (1:-1:0)");
    for p in [over_q, over_field, torsion_at_infinity] {
        let result = hhcert::height(&p, &Options::default()).unwrap();
        let text = serde_json::to_string(&result).unwrap();
        assert_eq!(serde_json::from_str::<Height>(&text).unwrap(), result);

        for points in [vec![p.clone()], vec![p.clone(), p.times(-3)]] {
            let result = hhcert::regulator(p.curve(), &points, &Options::default()).unwrap();
            let text = serde_json::to_string(&result).unwrap();
            assert_eq!(serde_json::from_str::<Regulator>(&text).unwrap(), result);
        }
    }
}

#[test]
fn the_models_of_a_height_report_progress() {
    let fractions = Arc::new(Mutex::new(Vec::new()));
    let recorded = fractions.clone();
    let monitor = Monitor::default().on_progress(move |progress| {
        if progress.stage == Stage::Models {
            recorded.lock().unwrap().push(progress.fraction);
        }
    });
    // The models are at 2 and 3.
    let p = point("Q", "x^2*(x^3 + x + 1) + 3^10", "(0, 3^5)");
    hhcert::height(&p, &Options::default().monitor(monitor)).unwrap();
    let mut fractions = fractions.lock().unwrap();
    fractions.sort_by(f64::total_cmp);
    assert_eq!(*fractions, [0.0, 0.5, 1.0]);
}

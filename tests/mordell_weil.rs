//! Torsion, points of bounded height, saturation and minimal models.

mod common;

use common::*;
use fastrand::Rng;
use hhcert::{Curve, ErrorKind, Integer, Options, Order, Point, Rational, Remedy};
use serde_json::Value;

fn curve(text: &str) -> Curve {
    text.parse().unwrap()
}

fn quick() -> Options {
    Options::default().effort(0)
}

#[test]
fn torsion_is_found_and_proved_and_its_generators_have_their_orders() {
    let all_rational = "x*(x - 1)*(x + 1)*(x - 2)*(x + 2)*(x - 3)*(x + 5)*(x - 7)*(x + 11)";
    for (text, invariants) in [
        ("[1, 0, 0, -1070, 7812]", &[2, 8][..]),
        ("[0, 0, 1, -1, 0]", &[]),
        // The gcd of the orders is 5, but this curve of the isogeny class has no torsion.
        ("[0, -1, 1, -7820, -263580]", &[]),
        ("y^2 + (x^3 + 1)*y = x^2 + x", &[14]),
        ("x^6 + 1", &[3, 6]),
        ("x^11 + 4", &[11]),
        ("x^13 + 1", &[26]),
        (all_rational, &[2; 8]),
        // Galois swaps the two halves of the branch points.
        ("x^4 + 1", &[2, 2]),
    ] {
        let torsion = hhcert::torsion(&curve(text), &Options::default()).unwrap();
        assert!(torsion.proved && torsion.invariants == invariants, "{text}: {:?}", torsion.invariants);
        for (point, n) in torsion.generators.iter().zip(invariants) {
            assert_eq!(Point::parse(&curve(text), &point.to_string()).unwrap().order(), Ok(Order::Finite(*n)));
        }
    }
}

#[test]
fn torsion_beyond_every_reduction_is_given_as_a_lower_bound() {
    let output = run(&["torsion", "x^81 + x", "--json"]);
    let torsion = &serde_json::from_str::<Value>(&output.out).unwrap()["torsion"];
    assert_eq!((output.status, &torsion["proved"]), (3, &Value::Bool(false)));
    assert_eq!(torsion["invariants"].as_array().unwrap().len(), 2);
}

/// The number of vectors of a lattice up to a height.
fn count_in_lattice(gram: &[Vec<f64>], bound: f64) -> usize {
    const REACH: i64 = 40;
    let side = 2 * REACH + 1;
    let is_within = |number: &i64| {
        let z: Vec<f64> = (0..gram.len()).map(|i| (number / side.pow(i as u32) % side - REACH) as f64).collect();
        let rows = gram.iter().zip(&z);
        rows.map(|(row, a)| row.iter().zip(&z).map(|(entry, b)| entry * a * b).sum::<f64>()).sum::<f64>() <= bound
    };
    (0..side.pow(gram.len() as u32)).filter(is_within).count()
}

#[test]
fn the_complete_search_finds_the_whole_lattice_of_a_saturated_basis() {
    for (text, bound) in [
        ("[0, 1, 1, -2, 0]", 5.0),
        ("[0, 0, 0, -34^2, 0]", 5.0),
        ("x^4 - 3*x^2 + 5*x + 1", 3.0),
        ("x^5 - x + 1", 2.0),
        ("y^2 + (x^3 + x + 1)*y = -x^2 - x", 1.0),
        ("(x^2 - 9)*(x^2 - 36)*(x^2 + 27) + 81^2", 2.0),
        ("x^7 + 6*x^2 - 4*x + 1", 1.5),
        ("y^2 + (x^4 + x + 1)*y = -x^3 - x^2", 0.3),
        ("x^9 + 6*x^2 - 4*x + 1", 1.0),
    ] {
        let curve = curve(text);
        let group = hhcert::generators(&curve, &[], &Options::default()).unwrap();
        assert!(group.saturated && group.torsion.proved && !group.generators.is_empty(), "{text}");
        let gram: Vec<Vec<f64>> =
            group.regulator.matrix.iter().map(|row| row.iter().map(|x| x.to_f64()).collect()).collect();
        let found = hhcert::points(&curve, &Rational::from_f64(bound).unwrap(), &Options::default().digits(8)).unwrap();
        assert!(found.complete);
        assert_eq!(group.torsion.order() * count_in_lattice(&gram, bound), found.points.len(), "{text}");
        let last = found.points.last().unwrap();
        assert!(height(&Point::parse(&curve, &last.point.to_string()).unwrap()).overlaps(&last.height));
    }
}

#[test]
fn a_point_on_the_bound_is_marked_and_a_hopeless_search_is_refused() {
    let curve = curve("[0, 0, 1, -1, 0]");
    let bound = height(&Point::parse(&curve, "(0, 0)").unwrap()).midpoint();
    let found = hhcert::points(&curve, &bound, &Options::default().digits(5)).unwrap();
    assert_eq!(found.points.iter().map(|found| found.borderline).collect::<Vec<_>>(), [false, true, true]);

    let error = hhcert::points(&curve, &60.into(), &Options::default()).unwrap_err();
    assert_eq!((error.kind(), error.remedy()), (ErrorKind::Limit, Some(&Remedy::Effort)));
    assert_eq!(hhcert::points(&curve, &(-1).into(), &Options::default()).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn without_a_divisor_of_odd_degree_no_list_is_called_complete() {
    let output = run(&["points", "-x^8 - x^2 - 1", "--height", "1/2", "--json"]);
    assert_eq!(output.status, 3);
    assert_eq!(serde_json::from_str::<Value>(&output.out).unwrap()["complete"], false);
}

#[test]
fn without_a_divisor_of_odd_degree_torsion_is_still_bounded_on_both_sides() {
    let torsion = hhcert::torsion(&curve("-x^8 - 1"), &Options::default()).unwrap();
    assert!(torsion.order() > 1 && torsion.order_divides.unwrap().is_divisible(&torsion.invariants.iter().product()));
}

#[test]
fn dependent_multiples_are_saturated_with_their_index() {
    let curve = curve("x^5 - x + 1");
    let basis = hhcert::generators(&curve, &[], &quick()).unwrap();
    let [p, q] = &basis.generators[..] else { panic!("the rank is 2") };
    let given = [(p * 7 + q * 14).reduced().unwrap(), q * 6, q * 15, Point::zero(&curve)];
    let group = hhcert::generators(&curve, &given, &quick()).unwrap();
    assert!(group.saturated && group.index == 21);
    assert_equal(&group.regulator.regulator, &basis.regulator.regulator);

    let span = hhcert::span(&curve, &given, &Options::default()).unwrap();
    assert_vanishes([(1, &span.regulator.regulator), (-21 * 21, &basis.regulator.regulator)]);
    assert_eq!(hhcert::generators(&curve, &[p * 10], &quick()).unwrap().index, 10);
}

/// The generator of y² = x³ − 157²·x has height 54.6, which no search reaches.
#[test]
fn a_multiple_of_a_point_beyond_any_search_is_divided_by_lifting() {
    let curve = curve("[0, 0, 0, -157^2, 0]");
    let generator = "(-166136231668185267540804/2825630694251145858025, \
        167661624456834335404812111469782006/150201095200135518108761470235125)";
    let generator = Point::parse(&curve, generator).unwrap();
    let group = hhcert::generators(&curve, &[generator.times(10).reduced().unwrap()], &quick()).unwrap();
    assert!(group.saturated && group.index == 10 && group.torsion.invariants == [2, 2]);
    assert_equal(&group.regulator.regulator, &height(&generator));
}

#[test]
fn the_group_and_the_minimal_discriminant_do_not_depend_on_the_model() {
    let mut rng = Rng::with_seed(41);
    for genus in [1, 1, 2, 2, 2, 3] {
        let example = Example::random(&mut rng, genus);
        let models = [example.plain(), example.on("Q", &Change::random(&mut rng, "1")).unwrap()];
        let [a, b] = models.each_ref().map(|(curve, _)| hhcert::minimal_model(curve, &quick()).unwrap());
        assert_eq!(a.discriminant, b.discriminant);
        let point = &models[1].1[0].times(2);
        let moved = b.to_minimal(point).unwrap();
        assert_equal(&height(point), &height(&moved));
        assert_eq!(b.to_original(&moved).unwrap(), *point);
        let [s, t] = models.each_ref().map(|(curve, _)| hhcert::torsion(curve, &Options::default()).unwrap());
        assert!(s.proved && t.proved && s.invariants == t.invariants);
    }
}

#[test]
fn a_wild_equation_is_minimised_and_reduced() {
    let (x, z) = ("(1009*10^30*x + 7)", "(10^20*x + 3)");
    let wild = curve(&format!("(6^40*y)^2 = {x}^6 + 2*{x}^3*{z}^3 + 4*{x}^2*{z}^4 + 4*{x}*{z}^5 + {z}^6"));
    let minimal = hhcert::minimal_model(&wild, &Options::default()).unwrap();
    assert_eq!(minimal.discriminant, Integer::from(249));
    assert!(minimal.curve.to_string().len() < 50, "{}", minimal.curve);
    assert_eq!(hhcert::torsion(&wild, &Options::default()).unwrap().invariants, [14]);
}

#[test]
fn the_new_commands_are_tasks_of_batch() {
    for (arguments, pointer, expected) in [
        (&["torsion"][..], "/torsion/invariants/0", "\"2\""),
        (&["points", "--height", "0"], "/count", "4"),
        (&["generators", "--effort", "0"], "/saturated", "true"),
        (&["regulator"], "/span/rank", "1"),
        (&["local"], "/minimal_discriminant", "\"1000000\""),
    ] {
        let output = run_with_input(&[&["batch"], arguments].concat(), b"x^3 - 25*x; (-4, 6); 2*(-4, 6)\n");
        let row: Value = serde_json::from_str(&output.out).unwrap();
        assert_eq!((output.status, row.pointer(pointer).unwrap().to_string()), (0, expected.into()));
    }
}

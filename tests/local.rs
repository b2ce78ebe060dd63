//! Regular models and local invariants.

mod common;

use std::sync::{Arc, Mutex};

use common::*;
use fastrand::Rng;
use hhcert::{BadReduction, Curve, ErrorKind, Integer, LocalData, Monitor, Options, Stage};
use serde_json::json;

fn at(curve: &Curve, p: u32) -> LocalData {
    hhcert::local_data(curve, &p.into(), &Options::default()).unwrap().remove(0)
}

/// M·m = 0, Frobenius preserves M, and the canonical class has degree 2g − 2.
fn assert_consistent(data: &LocalData, genus: usize) {
    let components = &data.components;
    let matrix = &data.intersection_matrix;
    let mut canonical = 0;
    for (i, (component, row)) in components.iter().zip(matrix).enumerate() {
        assert_eq!(row.iter().zip(components).map(|(n, c)| n * c.multiplicity).sum::<i64>(), 0);
        assert!(components.iter().zip(row).all(|(other, n)| matrix[component.frobenius][other.frobenius] == *n));
        canonical += component.multiplicity * (2 * component.arithmetic_genus - 2 - row[i]);
    }
    assert_eq!(canonical, 2 * genus as i64 - 2);
}

#[test]
fn invariants_match_pari() {
    for row in rows("local.jsonl") {
        let expected = row["primes"][0].as_object().unwrap();
        let p = expected["p"].as_str().unwrap().parse().unwrap();
        let got = json!(at(&curve_of(&row), p));
        for (key, value) in expected {
            assert_eq!(&got[key], value, "{key} of {row}");
        }
    }
}

#[test]
fn invariants_do_not_depend_on_the_model_and_fibres_are_consistent() {
    let mut rng = Rng::with_seed(6);
    let mut wild_fibres = 0;
    let mut most_components = 0;
    for case in 0..200 {
        let example = Example::random(&mut rng, 1 + case % 4);
        let (plain, _) = example.plain();
        let (changed, _) = example.on("Q", &Change::random(&mut rng, "1")).unwrap();
        for p in [2, 3] {
            let a = at(&plain, p);
            let b = at(&changed, p);
            for data in [&a, &b] {
                assert_consistent(data, example.genus);
                wild_fibres += data.wild_exponent.min(1);
                most_components = most_components.max(data.components.len());
            }
            assert_eq!(a.conductor_exponent, b.conductor_exponent, "{plain} at {p}");
            assert_eq!(a.wild_exponent, b.wild_exponent, "{plain} at {p}");
            assert_eq!(a.tamagawa, b.tamagawa, "{plain} at {p}");
            assert_eq!(a.component_group, b.component_group, "{plain} at {p}");
            assert_eq!(a.euler_factor, b.euler_factor, "{plain} at {p}");
            assert_eq!(a.deficient, b.deficient, "{plain} at {p}");
        }
    }
    assert!(wild_fibres > 100 && most_components > 30, "the curves are too mild: {wild_fibres} {most_components}");
}

/// For p odd and unipotent reduction, the 2-torsion of the component group is that of the Jacobian
/// over the unramified closure. So the group, of order 4, is cyclic unless the quadratic splits there.
#[test]
fn the_component_group_follows_the_two_torsion() {
    for n in 1..10 {
        let data = at(&format!("7*x*(x^3 + 7)*((x - 1)^2 + 7^{n})").parse().unwrap(), 7);
        assert_eq!(data.component_group, if n % 2 == 1 { vec![4] } else { vec![2, 2] });
    }
}

#[test]
fn a_cluster_hundreds_deep_gives_a_long_cycle() {
    let data = at(&"(x^2 - 3^701)*(x^3 - x + 1)".parse().unwrap(), 3);
    assert_eq!((data.component_group, data.conductor_exponent), (vec![Integer::from(701)], 1));
}

#[test]
fn a_double_fibre_can_be_deficient() {
    let deficient = |curve: &str| at(&curve.parse().unwrap(), 3).deficient;
    assert!(deficient("3*(x^2 + 1)*(x^2 + x + 2)*(x^2 + 2*x + 2)"));
    assert!(!deficient("3*(x^3 - x + 1)*(x^3 - x + 2)"));
}

#[test]
fn a_costly_euler_factor_is_left_out_with_the_reason() {
    let p = (Integer::from(1) << 70u32).next_prime();
    let data = hhcert::local_data(&format!("(x^2 - {p})*(x^3 + x + 1)").parse().unwrap(), &p, &Options::default())
        .unwrap()
        .remove(0);
    assert_eq!((data.conductor_exponent, data.abelian_rank, data.toric_rank, data.euler_factor), (1, 1, 1, None));
    assert!(data.euler_factor_omitted.unwrap().ends_with("10^21 steps, past the count limit of 1000000000"));
}

/// The values are PARI's.
#[test]
fn euler_factors_at_large_primes_are_given_by_default_and_obey_a_small_limit() {
    let elliptic = ("(x^2 - 18446744073709551557)*(x^3 + x + 1)", 18_446_744_073_709_551_557_u64, "-1474280668");
    let split = ("x^6 + 2*x^4 + 3*x^2 + 5", 1_073_741_789, "8");
    for (curve, p, c1) in [elliptic, split] {
        let factor =
            |options| hhcert::local_data(&curve.parse().unwrap(), &p.into(), &options).unwrap().remove(0).euler_factor;
        assert_eq!(factor(Options::default()).unwrap()[1].to_string(), c1);
        assert_eq!(factor(Options::default().count_limit(1_000_000)), None);
    }
}

#[test]
fn a_large_prime_that_is_repeated_in_the_discriminant_counts_once() {
    let curve = "[0, 196717^2*148861*183509]".parse().unwrap();
    let result = hhcert::bad_reduction(&curve, &Options::default()).unwrap();
    assert_eq!(result.conductor.to_string(), "3118775703482871458889970894785612");
}

#[test]
fn local_data_reads_back_from_json() {
    let curve = "(x^2 - 101)*(x^3 + x + 1)".parse().unwrap();
    let result = hhcert::bad_reduction(&curve, &Options::default().count_limit(50)).unwrap();
    assert!(result.primes.iter().any(|data| data.euler_factor.is_some()));
    assert!(result.primes.iter().any(|data| data.euler_factor_omitted.is_some()));
    let text = serde_json::to_string(&result).unwrap();
    assert_eq!(serde_json::from_str::<BadReduction>(&text).unwrap(), result);
}

/// The fractions that one stage has reported.
type Fractions = Arc<Mutex<Vec<f64>>>;

/// Options that record a stage, and cancel the computation once the stage has come this far.
fn watching(stage: Stage, cancel_from: f64) -> (Options, Fractions) {
    let fractions = Fractions::default();
    let recorded = fractions.clone();
    let handle = Monitor::default();
    let monitor = handle.clone().on_progress(move |progress| {
        if progress.stage == stage {
            recorded.lock().unwrap().push(progress.fraction);
            if progress.fraction >= cancel_from {
                handle.cancel();
            }
        }
    });
    (Options::default().count_limit(2_000_000_000).monitor(monitor), fractions)
}

fn furthest(fractions: &Fractions) -> f64 {
    fractions.lock().unwrap().iter().copied().reduce(f64::max).expect("the stage was reported")
}

#[test]
fn models_report_progress_and_stop_when_cancelled() {
    let curve = "(x^2 - 3^21)*(x^3 - x + 1)".parse().unwrap();
    let (options, fractions) = watching(Stage::Models, f64::INFINITY);
    hhcert::bad_reduction(&curve, &options).unwrap();
    assert_eq!(furthest(&fractions), 1.0);

    // The only model is never finished.
    let (options, fractions) = watching(Stage::Models, 0.0);
    assert_eq!(hhcert::local_data(&curve, &3.into(), &options).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(furthest(&fractions), 0.0);
}

#[test]
fn a_long_count_reports_progress_and_stops_when_cancelled() {
    // The first count is over a prime field, and the second over its cubic extension.
    for (curve, p) in [("x^5 + x + 3", 10_000_019), ("x^7 + x + 3", 211)] {
        let curve = curve.parse().unwrap();
        let (options, fractions) = watching(Stage::Counting, f64::INFINITY);
        hhcert::local_data(&curve, &p.into(), &options).unwrap();
        assert_eq!(furthest(&fractions), 1.0);

        // These fall in each of the three passes over the field.
        for cancel_from in [0.1, 0.45, 0.7] {
            let (options, fractions) = watching(Stage::Counting, cancel_from);
            assert_eq!(hhcert::local_data(&curve, &p.into(), &options).unwrap_err().kind(), ErrorKind::Cancelled);
            assert!(furthest(&fractions) < cancel_from + 0.1);
        }
    }
}

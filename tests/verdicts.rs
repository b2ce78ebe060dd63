//! That a recorded BSD verdict follows from what was checked, and that no short file buys much work.

mod common;

use common::{forgeries::*, *};
use hhcert::{BsdOptions, Certificate, Curve, ErrorKind, Integer, Options, Point, SelfCheck, Verdict};
use serde_json::{Value, json};

fn fault(name: &str) -> Value {
    serde_json::from_str(&read(&format!("tests/data/faults/{name}.json"))).unwrap()
}

fn prove(curve: &str, points: &[&str], options: &Options) -> Value {
    let curve: Curve = curve.parse().unwrap();
    let points: Vec<Point> = points.iter().map(|text| Point::parse(&curve, text).unwrap()).collect();
    json!(Certificate::prove_bsd(&curve, &points, options, &BsdOptions::default()).unwrap())
}

/// Adds what version 1 recorded, to a certificate of an elliptic curve with no points.
fn as_version_1(mut record: Value) -> Value {
    record["version"] = json!(1);
    for key in ["denominator_witness", "square_witness", "order_witness"] {
        record["primes"][key] = json!("1");
    }
    record["primes"]["singular_witnesses"] = json!([]);
    for place in record["finite_places"].as_array_mut().unwrap() {
        place["lines"] = json!([]);
        place["components"] = json!([{"multiplicity": 1, "arithmetic_genus": 1, "frobenius": 0}]);
        place["intersection_matrix"] = json!([]);
    }
    record
}

/// Replaces the verdict by one that has no quotient.
fn set_obstacle(record: &mut Value, verdict: &str) {
    record["bsd"]["verdict"] = json!(verdict);
    record["bsd"]["quotient"] = Value::Null;
    record["bsd"]["rational"] = Value::Null;
}

#[test]
fn false_verdicts_are_rejected() {
    assert_rejected(&fault("false-too-few-points"), Part::Other, "wider than its digits");
    assert_rejected(&fault("false-conductor-too-large"), Part::Other, "within the limits");
}

#[test]
fn a_true_ball_cannot_be_widened_into_a_vanishing() {
    // L′(1) is 0.11, and one digit allows a radius of 0.1.
    let mut record: Value = serde_json::from_str(&read("certificates/bsd/genus2-rank1.json")).unwrap();
    let wide = json!({"mid": "0.05", "rad": "0.1"});
    record["bsd"]["digits"] = json!(1);
    record["bsd"]["derivatives"][1] = wide.clone();
    record["bsd"]["leading_coefficient"] = wide;
    set_obstacle(&mut record, "too_few_points");
    assert_rejected(&record, Part::Other, "does not vanish");
    let weaker = Certificate::from_json(&record.to_string()).unwrap().verify(Some(1));
    assert_eq!(weaker.unwrap_err().kind(), ErrorKind::Rejected);
}

#[test]
fn a_false_fraction_or_quotient_is_rejected() {
    let honest = prove("[0, 0, 1, -1, 0]", &["201*(0,0)"], &Options::default().digits(20));
    assert_eq!(honest["bsd"]["rational"], "1/40401");

    // This true ball reaches the square 1/200², but singles out nothing.
    let mut record = honest.clone();
    let wide = json!({"mid": "0.3075", "rad": "0.0016"});
    record["bsd"]["digits"] = json!(2);
    record["bsd"]["derivatives"][1] = wide.clone();
    record["bsd"]["leading_coefficient"] = wide;
    record["bsd"]["quotient"] = json!({"mid": "0", "rad": "1"});
    record["bsd"]["rational"] = json!("1/40000");
    assert_rejected(&record, Part::Other, "does not follow");

    let mut record = honest;
    record["bsd"]["quotient"] = json!({"mid": "0.000025", "rad": "1e-7"});
    assert_rejected(&record, Part::Other, "the quotient is outside its ball");
}

#[test]
fn honest_files_verify_however_their_balls_are_rounded() {
    assert!(verify(&fault("honest-wider-quotient")).unwrap().complete);
    assert!(verify(&fault("honest-known-primes")).unwrap().complete);
    assert_eq!(verify(&fault("honest-huge-quotient")).unwrap().bsd.unwrap().verdict, Verdict::Inconclusive);

    let mut record = prove("[0, -1, 1, -10, -20]", &[], &Options::default().digits(10));
    record["bsd"]["leading_coefficient"] = json!({"mid": "0.25384186085", "rad": "9e-11"});
    record["bsd"]["real_period"] = json!({"mid": "1.2692093042795534217", "rad": "1e-19"});
    assert!(verify(&record).unwrap().complete);
}

#[test]
fn a_certificate_carries_the_primes_of_its_discriminant() {
    // The equation is not minimal at two large primes, where the curve is good and no point is singular.
    let [p, q] = [300u32, 310].map(|bits| (Integer::from(1) << bits).next_prime());
    let curve = format!("x^3 - ({p}*{q})^4*x");
    let options = Options::default().digits(5).known_primes(vec![p]);
    let record = prove(&curve, &[], &options);
    assert!(verify(&record).unwrap().complete);

    // Version 1 did not carry them, so there they have to be given.
    let mut record = as_version_1(record);
    assert_eq!(verify(&record).unwrap_err().kind(), ErrorKind::Input);
    record.as_object_mut().unwrap().remove("discriminant_primes");
    let old = Certificate::from_json(&record.to_string()).unwrap();
    assert_eq!(old.verify(None).unwrap_err().kind(), ErrorKind::Factoring);
    assert!(old.verify_with(None, &options).unwrap().complete);
}

#[test]
fn more_than_two_thousand_listed_primes_verify() {
    let primes: Vec<Integer> =
        (3..17_500).map(Integer::from).filter(|n| n.clone().prev_prime().next_prime() == *n).collect();
    let product: Integer = primes.iter().product();
    let curve: Curve = format!("x^3 + 1/{product}").parse().unwrap();
    let certificate = Certificate::prove(&curve, &[], &Options::default().known_primes(primes)).unwrap();
    assert!(json!(certificate)["primes"]["listed"].as_array().unwrap().len() > 2000);
    assert!(certificate.verify(None).unwrap().complete);
}

/// Each of these would take many minutes if its claims were tested at the precision that they state.
#[test]
fn false_digits_are_rejected_before_the_work_that_they_ask_for() {
    let mut record = fault("costly-period");
    assert_rejected(&record, Part::Other, "radius 0");
    record["bsd"]["real_period"] = json!({"mid": format!("1.{}", "0".repeat(100_000)), "rad": "1e-100000"});
    assert_rejected(&record, Part::Other, "the real period is outside its ball");

    let honest = prove("[0, -1, 1, -10, -20]", &[], &Options::default().digits(10));
    let mut record = honest.clone();
    let mut rng = fastrand::Rng::with_seed(17);
    let digits: String = (0..100_000).map(|_| rng.digit(10)).collect();
    record["bsd"]["leading_coefficient"] = json!({"mid": format!("0.{digits}"), "rad": "0"});
    assert_rejected(&record, Part::Other, "an L-value is wrong");

    // So many coefficients are not needed, and are not counted.
    let mut record = honest;
    record["bsd"]["terms"] = json!(4_000_000);
    assert!(verify(&record).unwrap().complete);

    let mut record: Value = serde_json::from_str(&read("certificates/paper/example-d.json")).unwrap();
    let term = &mut record["infinite_places"][0]["terms"][0];
    *term = json!({"mid": format!("{}{}", term["mid"].as_str().unwrap(), "0".repeat(3000)), "rad": "1e-3000"});
    assert_rejected(&record, Part::Heights, "doubling does not confirm");
}

#[test]
fn a_self_check_says_how_far_it_went_and_a_failure_is_internal() {
    let extent = |curve: &str, digits: u32| {
        let points = [point("Q", curve, "(1, 2)")];
        let options = Options::default().digits(digits);
        Certificate::prove(points[0].curve(), &points, &options).unwrap().self_check(&options).unwrap()
    };
    assert_eq!(extent("x^5 + 3", 30), SelfCheck::Full);
    assert_eq!(extent("x^141 + 3", 5), SelfCheck::None);

    let forged =
        Certificate::from_json(&read("certificates/paper/example-d.json").replace("1.7766", "1.7767")).unwrap();
    let error = forged.self_check(&Options::default()).unwrap_err();
    assert!(error.kind() == ErrorKind::Internal && !error.to_string().contains("1.77"), "{error}");
}

//! The checker: what it accepts, what it rejects, and what it may depend on.

mod common;

use common::*;
use fastrand::Rng;
use hhcert::{Ball, BsdOptions, Certificate, ErrorKind, Options, Point, Rational, Verification};
use serde_json::{Value, json};

/// At 3 this point meets a split component, so Φ is not 0.
const CURVE: &str = "x^2 + (x - 3)*(x^4 + x^2 + 81)";

fn prove(field: &str, curve: &str, points: &[&str]) -> Value {
    let points: Vec<Point> = points.iter().map(|text| point(field, curve, text)).collect();
    serde_json::from_str(
        &Certificate::prove(points[0].curve(), &points, &Options::default().digits(10)).unwrap().to_json(),
    )
    .unwrap()
}

fn verify(record: &Value) -> hhcert::Result<Verification> {
    Certificate::from_json(&record.to_string())?.verify(None)
}

fn assert_rejected(record: &Value, reason: &str) {
    let error = verify(record).unwrap_err();
    assert!(error.kind() == ErrorKind::Rejected && error.to_string().contains(reason), "{error}");
}

/// The pointers of all values that hold no others, empty lists included.
fn leaves(value: &Value, pointer: String) -> Vec<String> {
    match value {
        Value::Array(items) if !items.is_empty() => {
            items.iter().enumerate().flat_map(|(i, item)| leaves(item, format!("{pointer}/{i}"))).collect()
        }
        Value::Object(fields) => {
            fields.iter().flat_map(|(key, item)| leaves(item, format!("{pointer}/{key}"))).collect()
        }
        _ => vec![pointer],
    }
}

fn shift(decimal: &mut Value, amount: f64) {
    *decimal = json!(format!("{:.15}", decimal.as_str().unwrap().parse::<f64>().unwrap() + amount));
}

/// Moves the claims of a certificate of one height.
fn shift_claims(record: &mut Value, amount: f64) {
    for ball in ["/matrix/0/0", "/regulator", "/relative_regulator"] {
        shift(&mut record["claims"].pointer_mut(ball).unwrap()["mid"], amount);
    }
}

#[test]
fn altering_any_field_is_rejected() {
    let curve = "[0, 0, 1, -1, 0]".parse().unwrap();
    let bsd = Certificate::prove_bsd(
        &curve,
        &[Point::parse(&curve, "(0,0)").unwrap()],
        &Options::default().digits(8),
        &BsdOptions::default(),
    );
    let records = [
        prove("Q", CURVE, &["(3, 3)", "[x^4 + x^2 + 81, x]"]),
        prove("Q", "x^6 + 2*x^3 + 12*x^2 + 12*x + 9", &["(1:1:0) - (1:-1:0)", "2*(1:1:0) - 2*(1:-1:0)"]),
        prove("a^2 + 7", "x^3 + a*x + 4", &["(0, 2)"]),
        serde_json::from_str(&bsd.unwrap().to_json()).unwrap(),
    ];
    for record in records {
        verify(&record).unwrap();
        // The two parameters of the BSD check state nothing, and a narrower ball for `a` can be true.
        let is_statement = |pointer: &String| {
            !["/bsd/digits", "/bsd/terms", "/a/re/rad", "/a/im/rad"].iter().any(|end| pointer.ends_with(end))
        };
        for pointer in leaves(&record, String::new()).into_iter().filter(is_statement) {
            let mut altered = record.clone();
            let leaf = altered.pointer_mut(&pointer).unwrap();
            match leaf.clone() {
                Value::String(text) if pointer.ends_with("/rad") => {
                    *leaf = json!(if text == "0" { "-1" } else { "1e-25" })
                }
                Value::String(_) if pointer.ends_with("/mid") => shift(leaf, 1e-6),
                Value::String(text) => {
                    *leaf = json!(text.parse::<Rational>().map_or("inconclusive".into(), |q| (q + 1u32).to_string()))
                }
                Value::Number(n) => *leaf = json!(n.as_i64().unwrap() + 1),
                Value::Bool(flag) => *leaf = json!(!flag),
                Value::Array(_) => *leaf = json!(["1"]),
                _ => *leaf = if pointer.ends_with("inversion") { json!(1) } else { json!("2") },
            }
            assert!(verify(&altered).is_err(), "{pointer} can be altered");
        }
    }
}

#[test]
fn a_term_and_the_total_moved_together_are_rejected() {
    let mut record = prove("Q", CURVE, &["(3, 3)"]);
    shift(&mut record["infinite_places"][0]["terms"][0]["mid"], 1e-9);
    shift_claims(&mut record, 1e-9);
    assert_rejected(&record, "at infinity: doubling does not confirm");

    let mut record = prove("Q", CURVE, &["(3, 3)"]);
    let term = &mut record["finite_places"][1]["terms"][0];
    term["horizontal"] = json!(term["horizontal"].as_i64().unwrap() - 4);
    term["height"] = json!((term["height"].as_str().unwrap().parse::<Rational>().unwrap() + 1u32).to_string());
    shift_claims(&mut record, 3f64.ln());
    assert_rejected(&record, "at 3: doubling does not confirm");
}

#[test]
fn a_dropped_prime_with_the_total_adjusted_is_rejected() {
    let mut record = prove("Q", CURVE, &["(3, 3)"]);
    let dropped = record["finite_places"].as_array_mut().unwrap().remove(1);
    record["primes"]["listed"] = json!(["2"]);
    record["primes"]["singular_witnesses"] = json!(["4"]);
    shift_claims(
        &mut record,
        -dropped["terms"][0]["height"].as_str().unwrap().parse::<Rational>().unwrap().to_f64() * 3f64.ln(),
    );
    assert_rejected(&record, "a prime is missing");
}

#[test]
fn a_wrong_model_with_its_own_correct_phi_is_rejected() {
    let (mut record, other) =
        (prove("Q", CURVE, &["(3, 3)"]), prove("Q", "x^2 + (x - 3)*(x^4 + x^2 + 729)", &["(3, 3)"]));
    let term = |record: &Value| {
        record["finite_places"][1]["terms"][0]["height"].as_str().unwrap().parse::<Rational>().unwrap().to_f64()
    };
    assert!(other["finite_places"][1]["terms"][0]["phi"].as_array().unwrap().iter().any(|x| x != "0"));
    let change = (term(&other) - term(&record)) * 3f64.ln();
    shift_claims(&mut record, change);
    record["finite_places"][1] = other["finite_places"][1].clone();
    assert_rejected(&record, "at 3: doubling does not confirm");
}

#[test]
fn a_radius_narrowed_to_exclude_the_true_value_is_rejected() {
    let mut record = prove("Q", CURVE, &["(3, 3)"]);
    let term = &mut record["infinite_places"][0]["terms"][0];
    term["rad"] = json!("1e-17");
    let term: Ball = serde_json::from_value(term.clone()).unwrap();
    let truth = &hhcert::height(&point("Q", CURVE, "(3, 3)"), &Options::default()).unwrap().infinite_terms[0].value;
    assert!(!term.overlaps(truth));
    assert_rejected(&record, "doubling does not confirm");
}

#[test]
fn degenerate_orbits_and_torsion_verify() {
    for (curve, text) in [
        ("-6*x^8 + 18*x^6 + 12*x^4 + 12", "[x^2 - 1, -6]"),
        ("x^5 + 1", "(0, 1)"),
        ("x^5 - x", "(1, 0)"),
        ("x^5 + 3", "[x^5 - 1, 2]"),
    ] {
        assert!(verify(&prove("Q", curve, &[text])).unwrap().complete);
    }
}

#[test]
fn random_certificates_verify() {
    let mut rng = Rng::with_seed(12);
    for case in 0..24 {
        let (curve, points) = Example::random(&mut rng, 1 + case % 3).on("Q", &Change::random(&mut rng, "1")).unwrap();
        assert!(
            Certificate::prove(&curve, &points, &Options::default().digits(6)).unwrap().verify(None).unwrap().complete
        );
    }
}

#[test]
fn a_weaker_check_says_so_and_proves_a_wider_ball() {
    let certificate = Certificate::from_json(&read("certificates/paper/example-d.json")).unwrap();
    let weaker = certificate.verify(Some(5)).unwrap();
    assert!(!weaker.complete && weaker.regulator.regulator.radius() > certificate.regulator().regulator.radius());
    assert_encloses(&weaker.regulator.regulator, "1.776686197368", 5);
}

#[test]
fn a_weaker_bsd_check_rests_on_the_regulator_that_it_proved() {
    let verified =
        Certificate::from_json(&read("certificates/bsd/genus2-rank2.json")).unwrap().verify(Some(16)).unwrap();
    let relative = |ball: &Ball| (ball.radius() / ball.midpoint()).to_f64();
    let (quotient, regulator) = (verified.bsd.unwrap().quotient.unwrap(), verified.regulator.regulator);
    assert!(!verified.complete && relative(&regulator) > 1e-24 && relative(&quotient) >= relative(&regulator));
}

#[test]
fn a_widened_l_value_and_unaffordable_work_are_refused() {
    let honest: Value = serde_json::from_str(&read("certificates/bsd/genus2-rank1.json")).unwrap();
    let (mut record, wide) = (honest.clone(), json!({"mid": "0", "rad": "1"}));
    let bsd = &mut record["bsd"];
    (bsd["derivatives"][1], bsd["leading_coefficient"]) = (wide.clone(), wide);
    (bsd["verdict"], bsd["quotient"], bsd["rational"]) = (json!("too_few_points"), Value::Null, Value::Null);
    assert_rejected(&record, "wider than its digits");

    let mut record = honest;
    record["claims"]["relations"] = json!([["9".repeat(1_000_000)]]);
    assert_eq!(verify(&record).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_file_is_the_same_on_any_number_of_threads() {
    let curve = "y^2 + (x^3 + x + 1)*y = -x^2 - x".parse().unwrap();
    let points = [Point::parse(&curve, "(0,0) - (1:0:0)").unwrap()];
    let prove =
        || Certificate::prove_bsd(&curve, &points, &Options::default(), &BsdOptions::default()).unwrap().to_json();
    let [one, three] =
        [1, 3].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(prove));
    assert_eq!(one, three);
}

#[test]
fn truncated_oversized_and_newer_files_are_refused() {
    let text = read("certificates/paper/example-d.json");
    let kind = |text: &str| Certificate::from_json(text).unwrap_err().kind();
    (0..text.len() - 1).for_each(|end| assert_eq!(kind(&text[..end]), ErrorKind::Input));
    assert_eq!(kind(&(text.clone() + &" ".repeat(65 << 20))), ErrorKind::Limit);
    assert_eq!(kind(&text.replace("\"version\": 1", "\"version\": 99, \"new\": []")), ErrorKind::Unsupported);
    assert_eq!(kind(&"[".repeat(1_000_000)), ErrorKind::Input);
}

#[test]
fn no_mutation_makes_the_checker_panic() {
    let hostile = json!([
        null,
        true,
        0,
        -1,
        1,
        4_294_967_295u64,
        i64::MAX,
        i64::MIN,
        u64::MAX,
        "0",
        "-1",
        "1",
        "2",
        "1/0",
        "1/3",
        "1e-999999",
        "1e999999",
        "",
        [],
        ["0"],
        [[]],
        {}
    ]);
    let hostile = hostile.as_array().unwrap();
    let records = [
        prove("Q", CURVE, &["(3, 3)"]),
        prove("a^2 + 7", "x^3 + a*x + 4", &["(0, 2)"]),
        serde_json::from_str(&read("certificates/bsd/genus2-rank1.json")).unwrap(),
    ];
    let (mut rng, mut rejected) = (Rng::with_seed(13), 0);
    for case in 0..1500 {
        let mut record = records[if case % 10 == 0 { 2 } else { case % 2 }].clone();
        let pointers = leaves(&record, String::new());
        for _ in 0..rng.usize(1..3) {
            let pointer = &pointers[rng.usize(..pointers.len())];
            let pointer = if rng.u8(..4) == 0 { &pointer[..pointer.rfind('/').unwrap()] } else { pointer };
            record
                .pointer_mut(pointer)
                .into_iter()
                .for_each(|value| *value = hostile[rng.usize(..hostile.len())].clone());
        }
        let kind = verify(&record).err().map(|error| error.kind());
        assert_ne!(kind, Some(ErrorKind::Internal));
        rejected += usize::from(kind == Some(ErrorKind::Rejected));
    }
    assert!(rejected > 100, "the mutations reach the checker");
}

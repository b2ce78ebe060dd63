//! The checker: what it accepts, what it rejects, and what it may depend on.

mod common;

use common::{forgeries::*, *};
use fastrand::Rng;
use hhcert::{Ball, BsdOptions, Certificate, ErrorKind, How, Options, Point, Rational};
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

/// The point (3, 3) of that curve, as version 1 recorded it.
fn with_models() -> Value {
    serde_json::from_str(&read("tests/data/with-models.json")).unwrap()
}

fn fraction(text: &Value) -> Rational {
    text.as_str().unwrap().parse().unwrap()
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

fn part_of(pointer: &str) -> Part {
    let others = ["/bsd", "/discriminant_primes", "/components", "/intersection_matrix"];
    let in_a_term = ["_valuation", "/horizontal", "/incidence", "/phi"];
    if others.iter().chain(&in_a_term).any(|key| pointer.contains(key)) { Part::Other } else { Part::Heights }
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
        with_models(),
    ];
    for record in records {
        verify(&record).unwrap();
        // The two parameters of the BSD check state nothing, and a narrower ball for `a` can be true.
        // Blow-ups and witnesses are a prover's choices.
        let free = ["/bsd/digits", "/bsd/terms", "/a/re/rad", "/a/im/rad", "/lines/", "_witness"];
        let is_statement = |pointer: &String| !free.iter().any(|part| pointer.contains(part));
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
            // Version 2 has every key of version 1.
            if altered["version"] == 2 {
                altered["version"] = json!(3);
            }
            refusal(&altered, part_of(&pointer));
        }
    }
}

#[test]
fn a_term_and_the_total_moved_together_are_rejected() {
    let mut record = prove("Q", CURVE, &["(3, 3)"]);
    shift(&mut record["infinite_places"][0]["terms"][0]["mid"], 1e-9);
    shift_claims(&mut record, 1e-9);
    assert_rejected(&record, Part::Heights, "at infinity: doubling does not confirm");

    let mut record = with_models();
    let term = &mut record["finite_places"][1]["terms"][0];
    term["horizontal"] = json!(term["horizontal"].as_i64().unwrap() - 4);
    term["height"] = json!((fraction(&term["height"]) + 1u32).to_string());
    shift_claims(&mut record, 3f64.ln());
    assert_rejected(&record, Part::Heights, "at 3: doubling does not confirm");
}

#[test]
fn a_dropped_prime_with_the_total_adjusted_is_rejected() {
    let mut record = prove("Q", CURVE, &["(3, 3)"]);
    let dropped = record["finite_places"].as_array_mut().unwrap().remove(1);
    record["primes"]["listed"] = json!(["2"]);
    shift_claims(&mut record, -fraction(&dropped["terms"][0]).to_f64() * 3f64.ln());
    assert_rejected(&record, Part::Heights, "a prime is missing");
}

#[test]
fn the_term_of_a_wrong_model_is_rejected() {
    let mut record = prove("Q", CURVE, &["(3, 3)"]);
    let other = prove("Q", "x^2 + (x - 3)*(x^4 + x^2 + 729)", &["(3, 3)"]);
    let term = |record: &Value| fraction(&record["finite_places"][1]["terms"][0]).to_f64();
    let change = (term(&other) - term(&record)) * 3f64.ln();
    shift_claims(&mut record, change);
    record["finite_places"][1] = other["finite_places"][1].clone();
    assert_rejected(&record, Part::Heights, "at 3: doubling does not confirm");
}

#[test]
fn a_term_that_is_off_by_less_than_the_digits_is_rejected() {
    let mut record = prove("Q", CURVE, &["(3, 3)"]);
    let term = &mut record["finite_places"][1]["terms"][0];
    let tiny: Rational = format!("1/1{}", "0".repeat(60)).parse().unwrap();
    *term = json!((fraction(term) + tiny).to_string());
    assert_rejected(&record, Part::Heights, "too large a denominator");
}

/// Deep clusters make the checker raise its precision in mid-run. Above a split prime, 1 is not its own midpoint.
#[test]
fn deep_clusters_verify_at_split_inert_and_ramified_primes() {
    for (p, fields) in [(2, ["a^2 + 7", "a^2 + 1"]), (3, ["a^2 + 2", "a^2 + 1"]), (5, ["a^2 + 1", "a^2 - 5"])] {
        for (field, depth) in fields.iter().flat_map(|field| [(field, 120), (field, 200)]) {
            let curve = format!("x^3 + x^2 + {p}^{depth}*(120 + {p}^{depth})");
            assert!(verify(&prove(field, &curve, &[&format!("(15, 60 + {p}^{depth})")])).unwrap().complete);
        }
    }
    let forged = serde_json::from_str(&read("tests/data/faults/false-term-at-a-split-prime.json")).unwrap();
    assert_rejected(&forged, Part::Heights, "doubling does not confirm");
}

#[test]
fn a_generator_must_name_one_prime() {
    let mut record = prove("a^2 + 7", "x^3 + a*x + 4", &["(0, 2)"]);
    record["finite_places"][0]["generator"] = json!("2");
    assert_rejected(&record, Part::Heights, "a prime above 2 is missing");
}

/// The prover's quick gcd has the factor 101, and the witness of the specification does not.
#[test]
fn a_prime_that_only_the_prover_wants_can_be_left_out() {
    let curve = "x^2*(x^2 - 1)^2*(x^2 - 4)^2*(x^2 + 9) + 101*(x - 4)*(x^13 + x + 7)";
    let mut record = prove("Q", curve, &["[x - 4, 3600]"]);
    assert_eq!(record["primes"]["listed"].as_array_mut().unwrap().pop().unwrap(), "101");
    assert_eq!(record["finite_places"].as_array_mut().unwrap().pop().unwrap()["terms"], json!(["0"]));
    assert!(verify(&record).unwrap().complete);
}

#[test]
fn a_false_relation_with_its_zeros_is_rejected() {
    let zero = json!({"mid": "0", "rad": "0"});
    let forge = |points: &[&str], relation: Value| {
        let mut record = prove("Q", "x^5 - x + 1", points);
        let claims = &mut record["claims"];
        claims["relations"] = json!([relation]);
        claims["independent"] = json!(false);
        claims["regulator"] = zero.clone();
        claims["relative_regulator"] = zero.clone();
        record
    };
    assert_rejected(&forge(&["(0, 1)", "(1, 1)"], json!(["2", "-1"])), Part::Heights, "a relation");
    let mut record = forge(&["(0, 1)"], json!(["3"]));
    record["claims"]["matrix"] = json!([[zero]]);
    assert_rejected(&record, Part::Heights, "a relation");

    // The heights cannot tell torsion from 0.
    let mut record = prove("Q", "x^5 + 1", &["(0, 1)"]);
    record["claims"]["relations"] = json!([["4"]]);
    assert_rejected(&record, Part::Heights, "the group law");
}

#[test]
fn finite_terms_are_proved_exactly_and_each_part_has_its_label() {
    let curve = "y^2 + y = x^3 - x".parse().unwrap();
    let points = ["(0, 0)", "(2, 2)"].map(|text| Point::parse(&curve, text).unwrap());
    let verified = Certificate::prove(&curve, &points, &Options::default()).unwrap().verify(None).unwrap();
    let label = |words: &str| verified.checks.iter().find(|check| check.what.contains(words)).unwrap().how;
    for words in ["p-adic doubling: exactly", "terms at infinity"] {
        assert_eq!(label(words), How::Independently);
    }
    for words in ["Step 1", "unlisted primes", "bilinearity", "determinant", "group law", "kernel"] {
        assert_eq!(label(words), How::Recomputed);
    }
    assert!(verified.unchecked.is_empty());

    // In genus 6 exactness takes more than ten digits do.
    let verified = verify(&prove("Q", "x^13 + 3", &["(1, 2)"])).unwrap();
    assert!(verified.checks[0].what.contains("to the digits checked"));
}

#[test]
fn a_recorded_model_and_the_listed_primes_need_not_be_the_checkers_own() {
    // The components in the opposite order, with no blow-ups and another witness.
    let mut record = with_models();
    record["primes"]["square_witness"] = json!("12");
    let place = &mut record["finite_places"][1];
    place["lines"] = json!([]);
    for list in ["/components", "/terms/0/incidence", "/terms/0/phi"] {
        place.pointer_mut(list).unwrap().as_array_mut().unwrap().reverse();
    }
    let last = place["components"].as_array().unwrap().len() as i64 - 1;
    for component in place["components"].as_array_mut().unwrap() {
        component["frobenius"] = json!(last - component["frobenius"].as_i64().unwrap());
    }
    let entries: Vec<[i64; 3]> = serde_json::from_value(place["intersection_matrix"].clone()).unwrap();
    let mut reversed: Vec<[i64; 3]> = entries.iter().map(|[i, j, n]| [last - j, last - i, *n]).collect();
    reversed.sort_unstable();
    place["intersection_matrix"] = json!(reversed);
    let verified = verify(&record).unwrap();
    assert!(last > 0 && verified.complete && verified.unchecked[0].contains("blow-ups"));

    record["primes"]["square_witness"] = json!("5");
    assert_rejected(&record, Part::Other, "a recorded witness");

    // A prime that need not be listed.
    let mut record = prove("Q", CURVE, &["(3, 3)"]);
    record["primes"]["listed"].as_array_mut().unwrap().push(json!("7"));
    record["finite_places"].as_array_mut().unwrap().push(json!({"p": "7", "generator": "7", "terms": ["0"]}));
    assert!(verify(&record).unwrap().complete);
}

#[test]
fn a_file_has_the_keys_of_its_version() {
    let mut lean = prove("Q", CURVE, &["(3, 3)"]);
    assert!(lean["version"] == 3 && lean["finite_places"][1].as_object().unwrap().len() == 3);
    lean["version"] = json!(2);
    assert_eq!(refusal(&lean, Part::Heights).kind(), ErrorKind::Input);

    let old = read("tests/data/with-models.json");
    assert_eq!(Certificate::from_json(&old).unwrap().to_json(), old);
}

#[test]
fn a_radius_narrowed_to_exclude_the_true_value_is_rejected() {
    let mut record = prove("Q", CURVE, &["(3, 3)"]);
    let term = &mut record["infinite_places"][0]["terms"][0];
    term["rad"] = json!("1e-17");
    let term: Ball = serde_json::from_value(term.clone()).unwrap();
    let truth = &hhcert::height(&point("Q", CURVE, "(3, 3)"), &Options::default()).unwrap().infinite_terms[0].value;
    assert!(!term.overlaps(truth));
    assert_rejected(&record, Part::Heights, "doubling does not confirm");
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
fn the_stored_files_of_version_3_verify_whole() {
    let verify = |name: &str| {
        let file = read(&format!("certificates/tutorial/{name}.json"));
        assert!(file.contains("\"version\": 3"));
        let verified = Certificate::from_json(&file).unwrap().verify(None).unwrap();
        assert!(verified.complete, "{name}");
        verified
    };
    assert_eq!(verify("bsd").bsd.unwrap().sha_over_index_squared, Some(1.into()));
    assert!(verify("generators").group.unwrap().saturated);
    assert_eq!(verify("relation").regulator.relations.len(), 1);
    assert_eq!(verify("over-field").points[0].curve().field().degree(), 2);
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
    assert_rejected(&record, Part::Other, "wider than its digits");

    let mut record = honest;
    record["claims"]["relations"] = json!([["9".repeat(1_000_000)]]);
    assert_eq!(refusal(&record, Part::Heights).kind(), ErrorKind::Limit);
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
        with_models(),
        serde_json::from_str(&read("certificates/bsd/genus2-rank1.json")).unwrap(),
    ];
    let (mut rng, mut rejected) = (Rng::with_seed(13), 0);
    for case in 0..1500 {
        let mut record = records[if case % 10 == 0 { 3 } else { case % 3 }].clone();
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

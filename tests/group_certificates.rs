//! Certificates of torsion and saturation, and their forgeries.

mod common;

use common::forgeries::*;
use hhcert::{Certificate, Curve, ErrorKind, Options, Point};
use serde_json::{Value, json};

fn options() -> Options {
    Options::default().digits(8).effort(0)
}

fn proved(curve: &str) -> Value {
    let certificate = Certificate::prove_generators(&curve.parse().unwrap(), &[], &options()).unwrap().certificate;
    let group = certificate.verify(None).unwrap().group.unwrap();
    assert!(group.saturated && group.torsion.proved);
    json!(certificate)
}

/// An honest pairing of this point, under the record of the group of `honest`.
fn with_basis(honest: &Value, curve: &str, point: &str) -> Value {
    let curve: Curve = curve.parse().unwrap();
    let mut file = json!(Certificate::prove(&curve, &[Point::parse(&curve, point).unwrap()], &options()).unwrap());
    file["mordell_weil"] = honest["mordell_weil"].clone();
    file["discriminant_primes"] = honest["discriminant_primes"].clone();
    file
}

#[test]
fn a_missing_or_false_torsion_point_is_rejected() {
    let honest = proved("[1, 0, 0, -1070, 7812]");
    let forge = |invariants: Value, generators: &[usize], multiple: &str| {
        let mut file = honest.clone();
        let torsion = &mut file["mordell_weil"]["torsion"];
        torsion["generators"] = generators.iter().map(|i| torsion["generators"][i].clone()).collect();
        torsion["invariants"] = invariants;
        torsion["order_divides"] = json!(multiple);
        file
    };
    assert_rejected(&forge(json!(["8"]), &[1], "8"), Part::Other, "a torsion point is missing");
    assert_rejected(&forge(json!([]), &[], "1"), Part::Other, "a torsion point is missing");
    assert_rejected(&forge(json!(["4", "4"]), &[0, 1], "16"), Part::Other, "does not have its order");
    assert_rejected(&forge(json!(["2", "8"]), &[0, 0], "16"), Part::Other, "span a smaller group");
    assert_rejected(&forge(json!(["2", "16"]), &[0, 1], "32"), Part::Other, "larger than a reduction");
}

#[test]
fn a_sublattice_is_rejected_whatever_is_claimed_of_it() {
    const CURVE: &str = "[0, 0, 1, -1, 0]";
    let mut file = with_basis(&proved(CURVE), CURVE, "2*(0, 0)");
    file["mordell_weil"]["saturation"] = json!({"up_to": null, "minima": ["1/20"], "primes": []});
    assert_rejected(&file, Part::Other, "a prime is missing from the saturation");

    // J(F_7) has order 9, and J(F_5) order 8.
    let saturation = |witnesses: Value, lifted: u32| json!([{"ell": 2, "witnesses": witnesses, "lifted": lifted}]);
    file["mordell_weil"]["saturation"]["primes"] = saturation(json!([5]), 0);
    assert_rejected(&file, Part::Other, "5 is no witness");
    file["mordell_weil"]["saturation"]["primes"] = saturation(json!([]), 0);
    assert_rejected(&file, Part::Other, "the witnesses do not show saturation at 2");
    file["mordell_weil"]["saturation"]["primes"] = saturation(json!([]), 1);
    assert_rejected(&file, Part::Other, "not saturated at 2");
    file["mordell_weil"]["saturation"]["primes"] = saturation(json!([37]), 0);
    assert_rejected(&file, Part::Other, "not a prime that can be a witness");

    // With a false μ, the index bound would be 1.
    file["mordell_weil"]["saturation"] = json!({"up_to": null, "minima": ["1/5"], "primes": []});
    assert_rejected(&file, Part::Other, "more points of small height");
    file["mordell_weil"]["saturation"]["minima"] = json!([]);
    file["discriminant_primes"] = Value::Null;
    assert_rejected(&file, Part::Other, "malformed");
}

#[test]
fn a_second_minimum_that_is_too_large_is_rejected() {
    // The minima are 0.147 and 0.170.
    let mut file = proved("x^5 - x + 1");
    file["mordell_weil"]["saturation"] = json!({"up_to": null, "minima": ["7/50", "4/25"], "primes": []});
    assert!(Certificate::from_json(&file.to_string()).unwrap().verify(None).is_ok());
    file["mordell_weil"]["saturation"]["minima"][1] = json!("9/50");
    assert_rejected(&file, Part::Other, "more points of small height");
}

/// With fewer digits, a false regulator that is tiny overlaps the true one, which is 0.
#[test]
fn a_weaker_check_says_nothing_of_saturation_unless_it_proves_independence() {
    let file = common::read("tests/data/faults/false-independence.json");
    let error = Certificate::from_json(&file).unwrap().verify(Some(10)).unwrap_err();
    assert!(error.to_string().contains("do not prove the generators independent"), "{error}");
}

#[test]
fn a_false_model_is_rejected_and_version_1_has_no_group() {
    let honest = proved("x^5 - x + 1");
    for (key, value) in [("scale", json!("2")), ("scale", json!("0")), ("matrix", json!(["1", "1", "1", "1"]))] {
        let mut file = honest.clone();
        file["mordell_weil"]["model"][key] = value;
        assert_rejected(&file, Part::Other, "integral equation");
    }
    let mut old: Value = serde_json::from_str(&common::read("certificates/sha/family1-genus1.json")).unwrap();
    old["version"] = json!(1);
    assert_eq!(Certificate::from_json(&old.to_string()).unwrap_err().kind(), ErrorKind::Input);
}

/// Here P − ιP is twice a class modulo every prime, but not over Q.
#[test]
fn a_kernel_that_no_witness_removes_is_replayed_and_the_output_says_so() {
    let curve: Curve = "9*x^6 + 48*x^5 + 96*x^4 + 42*x^3 + 3*x^2 + 18*x + 9".parse().unwrap();
    let verified = Certificate::prove_generators(&curve, &[], &options()).unwrap().certificate.verify(None).unwrap();
    assert!(verified.checks.iter().any(|check| check.how == hhcert::How::Recomputed && check.what.contains("lifting")));
}

//! From the equation alone to the analytic rank and the order of Sha.

mod common;

use common::*;
use hhcert::{AnalyticSha, Assumption, Certificate, Curve, ErrorKind, Options, Point, SquareClass, Verdict};
use serde_json::{Value, json};

fn certified(curve: &str, options: &Options) -> (AnalyticSha, Value) {
    let proved = Certificate::prove_sha(&curve.parse().unwrap(), &[], options).unwrap();
    let verified = Certificate::from_json(&proved.certificate.to_json()).unwrap().verify(None).unwrap();
    assert!(verified.complete && verified.bsd.as_ref() == Some(&proved.result.bsd));
    (proved.result, json!(proved.certificate))
}

fn assert_rejected(file: &Value, reason: &str) {
    let error = Certificate::from_json(&file.to_string()).unwrap().verify(None).unwrap_err();
    assert!(error.kind() == ErrorKind::Rejected && error.to_string().contains(reason), "{error}");
}

#[test]
fn the_analytic_rank_needs_no_points_and_names_its_numerical_zeros() {
    for (curve, conductor, rank, zeros, leading) in [
        ("[0, -1, 1, -10, -20]", 11, 0, &[][..], "0.253841860855910684338"),
        ("[0, 0, 1, -1, 0]", 37, 1, &[], "0.305999773834052301820"),
        ("[0, 1, 1, -2, 0]", 389, 2, &[0, 1], "0.759316500288426770230"),
        ("[0, 0, 1, -7, 6]", 5077, 3, &[1, 2], "1.731849900119300689792"),
    ] {
        let l = hhcert::l_function(&curve.parse().unwrap(), &Options::default()).unwrap();
        assert!(l.conductor == conductor && l.analytic_rank == rank && l.numerically_zero == zeros, "{l:?}");
        assert_eq!(l.root_number, if rank % 2 == 0 { 1 } else { -1 });
        assert_encloses(&l.leading_coefficient, leading, 30);
    }
}

#[test]
fn sha_comes_out_in_its_class_with_nothing_supplied() {
    for (curve, rank, torsion, sha) in [
        ("[0, -1, 1, -10, -20]", 0, 5, 1),
        ("[0, -1, 1, -929, -10595]", 0, 1, 4),
        ("[1, 1, 0, -1154, -15345]", 0, 4, 9),
        ("[0, 0, 1, -7, 6]", 3, 1, 1),
        ("x^5 + 6*x^2 - 4*x + 1", 3, 1, 1),
        ("y^2 + (x^4 + x + 1)*y = -x^3 - x^2", 1, 1, 1),
    ] {
        let (result, _) = certified(curve, &Options::default());
        assert_eq!((result.group.generators.len(), result.l_function.unwrap().analytic_rank), (rank, rank), "{curve}");
        assert!(result.group.torsion.order() == torsion && result.sha == Some(sha.into()), "{curve}: {:?}", result.sha);
        assert!(!result.bsd.assumptions.contains(&Assumption::SuppliedTorsionOrder));
        assert_narrow(&result.group.regulator.regulator, 30);
        assert!(result.bsd.digits < 10);
    }
    let (result, _) = certified("-(x^6 + x + 1)", &Options::default().digits(12));
    assert_eq!((result.bsd.predicted_class, result.bsd.digits), (SquareClass::TwiceASquare, 12));
    assert!((result.sha.unwrap() * 2u32).is_perfect_square());
}

/// The generator of y² = x³ − 157²·x has height 54.6008.
#[test]
fn a_missing_point_is_predicted_and_completes_the_check_when_it_is_given() {
    const CURVE: &str = "[0, 0, 0, -157^2, 0]";
    let (result, _) = certified(CURVE, &Options::default().effort(0));
    assert!(result.sha.is_none() && result.bsd.verdict == Verdict::ParityMismatch);
    assert!(result.regulator_times_sha.unwrap().overlaps(&"54.6008 +/- 1e-4".parse().unwrap()));

    let output = run(&["bsd", CURVE, "--effort", "0"]);
    assert_eq!(output.status, 3);
    assert!(["= 54.", "reached height", "--effort"].iter().all(|words| output.err.contains(words)), "{}", output.err);

    let curve: Curve = CURVE.parse().unwrap();
    let point = "3*(-166136231668185267540804/2825630694251145858025, \
        167661624456834335404812111469782006/150201095200135518108761470235125)";
    let result = hhcert::bsd(&curve, &[Point::parse(&curve, point).unwrap()], &Options::default()).unwrap();
    assert!(result.sha == Some(1.into()) && result.group.index == 3);
}

#[test]
fn a_conductor_past_the_limit_leaves_the_group() {
    let (result, _) = certified("x^7 + 1234*x + 10201", &Options::default().effort(0));
    assert!(result.bsd.verdict == Verdict::ConductorTooLarge && result.l_function_estimate.is_some());
    assert!(result.group.torsion.proved && !result.group.generators.is_empty());
    let output = run(&["lfunction", "x^7 + 1234*x + 10201"]);
    assert!(output.status == 3 && output.err.contains("Dirichlet coefficients"));
}

#[test]
fn a_forged_sha_or_torsion_order_is_rejected() {
    let (_, honest) = certified("[0, -1, 1, -929, -10595]", &Options::default());
    let mut file = honest.clone();
    file["bsd"]["sha_over_index_squared"] = json!("1");
    file["bsd"]["rational"] = json!("1");
    assert_rejected(&file, "does not follow");

    // Without the record of the group, the order of the torsion is an assumption.
    let mut file = honest;
    file.as_object_mut().unwrap().remove("mordell_weil");
    assert_rejected(&file, "does not follow");

    let (_, mut file) = certified("[0, -1, 1, -10, -20]", &Options::default());
    file["bsd"]["torsion_order"] = json!("1");
    assert_rejected(&file, "not the proved one");
}

/// The first release stopped at 4·10⁶ coefficients, and 12 digits at this conductor were past that. Today they are not.
#[test]
fn the_first_release_keeps_its_limit() {
    let old: Value = serde_json::from_str(&read("tests/data/first-release-too-large.json")).unwrap();
    let verified = Certificate::from_json(&old.to_string()).unwrap().verify(None).unwrap();
    assert_eq!(verified.bsd.unwrap().verdict, Verdict::ConductorTooLarge);
}

#[test]
fn the_complete_checks_verify_and_agree_with_the_table_of_the_paper() {
    let verify = |name: &str| {
        let file = read(&format!("certificates/sha/{name}.json"));
        let verified = Certificate::from_json(&file).unwrap().verify(None).unwrap();
        assert!(verified.complete && verified.bsd.as_ref().unwrap().verdict == Verdict::Consistent, "{name}");
        verified
    };
    for (name, rank, sha) in [("genus3-rank3", 3, 1), ("genus4-rank3", 3, 1), ("genus3-sha4", 0, 4)] {
        let verified = verify(name);
        assert!(verified.points.len() == rank && verified.group.unwrap().saturated);
        assert_eq!(verified.bsd.unwrap().sha_over_index_squared, Some(sha.into()));
    }
    assert_eq!(verify("genus2-over-field").bsd.unwrap().field.unwrap().conductor_norm, 25 * 4783);

    let rows: Vec<_> = csv::Reader::from_path(path("paper-data/groups.csv")).unwrap().records().flatten().collect();
    let with_sha: Vec<_> = rows.iter().filter(|row| !row[9].is_empty()).collect();
    assert_eq!(with_sha.len(), 5);
    for row in with_sha {
        let verified = verify(&row[0]);
        assert_eq!(verified.points.len().to_string(), row[3]);
        assert_encloses(&verified.regulator.regulator, &row[4], 30);
        assert_eq!(verified.bsd.unwrap().sha_over_index_squared.unwrap().to_string(), row[9]);
    }
}

#[test]
fn batch_gives_a_table_and_prove_points_to_bsd() {
    let output = run_with_input(&["batch", "bsd", "--csv"], b"[0, -1, 1, -10, -20]\n[0, 0, 1, -1, 0]\n");
    let rows: Vec<csv::StringRecord> = csv::Reader::from_reader(output.out.as_bytes()).records().flatten().collect();
    assert!(output.out.contains("conductor,rank,analytic_rank,torsion,regulator,period,tamagawa_product,leading"));
    assert_eq!([6, 7, 9, 12, 15].map(|column| &rows[0][column]), ["11", "0", "[5]", "5", "1"]);
    assert!(rows[1][10].starts_with("0.0511114") && &rows[1][7] == "1");

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("c.json").display().to_string();
    let output = run(&["prove", "[0, 0, 1, -1, 0]", "--bsd", "-o", &file]);
    assert!(output.status == 3 && output.err.contains("hhcert bsd"));
}

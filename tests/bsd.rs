//! The BSD check and its diagnoses.

mod common;

use common::*;
use hhcert::{Assumption, Ball, Bsd, BsdOptions, Certificate, Curve, Options, Point, SquareClass, Verdict};

fn check(curve: &str, points: &[&str], extra: &BsdOptions) -> Bsd {
    let curve: Curve = curve.parse().unwrap();
    let points: Vec<Point> = points.iter().map(|text| Point::parse(&curve, text).unwrap()).collect();
    let certificate = Certificate::prove_bsd(&curve, &points, &Options::default().digits(15), extra).unwrap();
    assert!(Certificate::from_json(&certificate.to_json()).unwrap().verify(None).unwrap().complete);
    certificate.bsd().unwrap().clone()
}

#[test]
fn leading_coefficients_match_pari_in_ranks_0_to_3() {
    for (curve, points, leading, rational) in [
        ("[0, -1, 1, -10, -20]", &[][..], "0.253841860855910684338", (1, 25)),
        ("[0, 0, 1, -1, 0]", &["(0,0)"], "0.305999773834052301820", (1, 1)),
        ("[0, 1, 1, -2, 0]", &["(0,0)", "(1,0)"], "0.759316500288426770230", (1, 1)),
        ("[0, 0, 1, -7, 6]", &["(0,2)", "(1,0)", "2*(2,0)"], "1.731849900119300689792", (1, 4)),
    ] {
        let bsd = check(curve, points, &BsdOptions::default());
        assert_encloses(bsd.leading_coefficient.as_ref().unwrap(), leading, 15);
        assert_narrow(bsd.quotient.as_ref().unwrap(), 15);
        assert_eq!((bsd.verdict, bsd.rational), (Verdict::Consistent, Some(rational.into())));
        assert_eq!(bsd.assumptions.contains(&Assumption::LowerDerivativesVanish), points.len() >= 2);
    }
}

#[test]
fn an_odd_number_of_deficient_places_gives_twice_a_square() {
    let bsd = check("-(x^6 + x + 1)", &[], &BsdOptions::default());
    assert!(bsd.deficient_at_infinity);
    assert_eq!((bsd.predicted_class, bsd.verdict), (SquareClass::TwiceASquare, Verdict::Consistent));
}

#[test]
fn each_obstacle_has_its_own_diagnosis_and_no_quotient() {
    for (curve, points, verdict) in [
        ("[0, 1, 1, -2, 0]", &[][..], Verdict::TooFewPoints),
        ("[0, 1, 1, -2, 0]", &["(0,0)"], Verdict::ParityMismatch),
        ("[0, 0, 1, -1, 0]", &[], Verdict::ParityMismatch),
        ("[0, 0, 1, -1, 0]", &["(0,0)", "(1,0)"], Verdict::DependentPoints),
        ("x^5 + 1234*x + 99991", &[], Verdict::ConductorTooLarge),
    ] {
        let bsd = check(curve, points, &BsdOptions::default());
        assert_eq!((bsd.verdict, bsd.quotient), (verdict, None));
    }
}

#[test]
fn supplied_values_are_assumptions_and_can_fail_the_check() {
    let supplied =
        |value: &str| BsdOptions::default().torsion_order(5.into()).l_value(Ball::parse(value, "1e-12").unwrap());
    let bsd = check("[0, -1, 1, -10, -20]", &[], &supplied("0.253841860855911"));
    assert_eq!(bsd.assumptions, [Assumption::SuppliedLValue, Assumption::SuppliedTorsionOrder]);
    assert_eq!((bsd.verdict, bsd.sha_over_index_squared), (Verdict::Consistent, Some(1.into())));
    assert_eq!(check("[0, -1, 1, -10, -20]", &[], &supplied("0.507683721711821")).verdict, Verdict::WrongClass);
    assert_eq!(check("[0, -1, 1, -10, -20]", &[], &supplied("0.314159265358979")).verdict, Verdict::Inconclusive);
}

#[test]
fn the_worked_checks_verify() {
    for (genus, rank) in [(2, 0), (2, 1), (2, 2), (2, 3), (3, 1), (4, 0)] {
        let verified = Certificate::from_json(&read(&format!("certificates/bsd/genus{genus}-rank{rank}.json")))
            .unwrap()
            .verify(None)
            .unwrap();
        assert_eq!((verified.curve.genus(), verified.points.len(), verified.complete), (genus, rank, true));
        assert_eq!(verified.bsd.unwrap().verdict, Verdict::Consistent);
    }
}

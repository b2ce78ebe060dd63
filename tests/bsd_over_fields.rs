//! BSD over number fields, against the curve and its twist over Q.

mod common;

use common::*;
use hhcert::{AnalyticSha, Certificate, Curve, ErrorKind, Options, Point, Rational, Verdict};
use serde_json::json;

fn over(field: &str, curve: &str) -> Curve {
    Curve::parse(&field.parse().unwrap(), curve).unwrap()
}

fn certified(curve: &Curve, options: &Options) -> AnalyticSha {
    let proved = Certificate::prove_sha(curve, &[], options).unwrap();
    assert!(Certificate::from_json(&proved.certificate.to_json()).unwrap().verify(None).unwrap().complete);
    assert_eq!(proved.result.bsd.verdict, Verdict::Consistent, "{curve}");
    proved.result
}

fn odd_part(q: &Rational) -> Rational {
    let odd = |n: &hhcert::Integer| n.clone().remove_factor(&2.into()).0;
    (odd(q.numer()), odd(q.denom())).into()
}

#[test]
fn over_a_quadratic_field_the_curve_and_its_twist_multiply() {
    for (branch, d) in [
        ("4*x^3 - 4*x + 1", -5),
        // The search finds 7 times a generator first, and saturation at 2 cannot be proved.
        ("x^6 - 2*x^4 + 2*x^3 - 3*x^2 + 2*x + 1", 2),
        ("x^6 + 2*x^3 + 4*x^2 + 4*x + 1", 5),
        ("x^6 + 2*x^4 + 2*x^3 - 3*x^2 - 2*x + 1", -3),
    ] {
        let options = Options::default().digits(3);
        let [plain, twist] = [1, d].map(|d| certified(&over("Q", &format!("({d})*({branch})")), &options));
        // Z[a] is not maximal.
        let both = certified(&over(&format!("a^2 - 9*({d})"), branch), &options);

        let [a, b, c] = [&plain, &twist, &both].map(|result| result.l_function.clone().unwrap());
        assert_eq!(c.conductor, a.conductor * b.conductor);
        assert_eq!(c.analytic_rank, a.analytic_rank + b.analytic_rank);
        let [a, b, c] = [a.leading_coefficient, b.leading_coefficient, c.leading_coefficient];
        assert_narrow(&c, 3);
        assert!(a.lower() * b.lower() <= c.upper() && c.lower() <= a.upper() * b.upper());
        let [a, b, c] = [plain, twist, both].map(|result| odd_part(&result.bsd.rational.unwrap()));
        assert_eq!(a * b, c, "{branch}");
    }
}

#[test]
fn torsion_that_is_new_over_the_field_is_found() {
    for (field, curve, invariants) in [
        ("a^2 + a + 1", "[0, 0, 1, 0, 0]", &[3, 3][..]),
        ("a^2 + 1", "x^3 - x", &[2, 4]),
        ("a^4 + a^3 + a^2 + a + 1", "[0, -1, 1, -10, -20]", &[5, 5]),
        ("a^4 + a^3 + a^2 + a + 1", "x^5 + 1", &[2, 2, 2, 10]),
    ] {
        let torsion = hhcert::torsion(&over(field, curve), &Options::default()).unwrap();
        assert!(torsion.invariants == invariants, "{curve}: {:?}", torsion.invariants);
        assert_eq!(torsion.proved, torsion.order_divides == Some(torsion.order()));
    }
}

#[test]
fn a_multiple_is_divided_and_saturation_is_called_partial() {
    let curve = over("a^2 - a - 1", "y^2 + y = x^3 + (a - 1)*x^2 + (3 - a)*x + 24*a + 12");
    let point = Point::parse(&curve, "(1, 3*a + 2)").unwrap();
    let options = Options::default().effort(0);
    let index = |n: i32| hhcert::generators(&curve, &[point.times(n).reduced().unwrap()], &options).unwrap().index;
    assert_eq!(index(6), index(1) * 6);

    let proved = Certificate::prove_generators(&curve, &[], &options).unwrap();
    assert!(!proved.result.saturated && proved.result.saturated_up_to > Some(3));
    let verified = proved.certificate.verify(None).unwrap().group.unwrap();
    assert_eq!(verified.saturated_up_to, proved.result.saturated_up_to);

    let mut file = json!(proved.certificate);
    file["mordell_weil"]["saturation"]["up_to"] = json!(null);
    assert_eq!(
        Certificate::from_json(&file.to_string()).unwrap().verify(None).unwrap_err().kind(),
        ErrorKind::Rejected
    );
}

#[test]
fn a_false_factor_from_the_field_is_rejected() {
    let curve = over("a^2 + 5", "[0, 0, 1, -1, 0]");
    let honest = json!(Certificate::prove_sha(&curve, &[], &Options::default()).unwrap().certificate);
    assert_eq!(honest["bsd"]["field"]["discriminant"], "20");
    for key in ["discriminant", "discriminant_power", "conductor_norm"] {
        let mut file = honest.clone();
        file["bsd"]["field"][key] = json!("80");
        let error = Certificate::from_json(&file.to_string()).unwrap().verify(None).unwrap_err();
        assert!(error.to_string().contains("the factors from the field are wrong"), "{error}");
    }
}

/// F is negative at just one of the two real places.
#[test]
fn a_deficient_real_place_counts() {
    let curve = over("a^2 - a - 1", "a*(x^6 + 1)");
    let options = Options::default().digits(3);
    let supplied = hhcert::BsdOptions::default().l_value("1 +/- 0.1".parse().unwrap());
    let bsd = Certificate::prove_bsd(&curve, &[], &options, &supplied).unwrap().bsd().unwrap().clone();
    assert_eq!(bsd.field.unwrap().deficient_real_places, 1);
    let finite = bsd.bad_primes.iter().filter(|prime| prime.deficient).count();
    assert_eq!(bsd.predicted_class == hhcert::SquareClass::Square, finite % 2 == 1);
}

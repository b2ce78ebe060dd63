//! Heights and models over number fields.

mod common;

use common::*;
use fastrand::Rng;
use hhcert::{Certificate, Curve, ErrorKind, Field, Options};
use serde_json::json;

const FIELDS: [&str; 7] =
    ["a^2 - 5", "a^2 + 5", "a^2 - 26", "a^3 - a^2 - 2*a - 8", "a^4 + 1", "3*a^2 + 2*a + 4", "a^3 - 2"];

#[test]
fn the_absolute_height_survives_base_change_and_a_change_of_model() {
    let mut rng = Rng::with_seed(9);
    for (case, field) in FIELDS.iter().cycle().take(28).enumerate() {
        let example = Example::random(&mut rng, 2 + case % 2);
        let (curve, [p, _]) = example.on(field, &Change::random(&mut rng, "a")).unwrap();
        let result = hhcert::height(&p, &Options::default()).unwrap();
        assert_equal(&result.height, &height(&example.plain().1[0]));
        assert_vanishes([(curve.field().degree() as i64, &result.height), (-1, &result.relative_height)]);
    }
}

#[test]
fn conjugate_points_and_the_point_on_the_twist_have_one_height() {
    let mut rng = Rng::with_seed(10);
    for (degree, d) in [(5, 5), (6, -1), (7, 10), (8, -3), (5, 12), (6, 26), (7, -5)] {
        let rest: String = (1..=degree).map(|i| format!(" + {}*(x - 1)^{i}", rng.i32(1..9))).collect();
        let (field, f) = (format!("a^2 - ({d})"), format!("{d}{rest}"));
        let [plus, minus] = ["a", "-a"].map(|y| height(&point(&field, &f, &format!("[x - 1, {y}]"))));
        assert_equal(&plus, &minus);
        assert_equal(&plus, &height(&point("Q", &format!("{d}*({f})"), &format!("[x - 1, {d}]"))));

        // A pair of conjugate points that the involution does not exchange.
        let f = format!(
            "(x + 2)^2 + (x^2 - ({d}))*({})",
            rest.replace(&format!("(x - 1)^{degree}"), "1").replace(&format!("(x - 1)^{}", degree - 1), "x")
        );
        let [plus, minus] = ["a", "(-a)"].map(|x| height(&point(&field, &f, &format!("[x - {x}, {x} + 2]"))));
        assert_equal(&plus, &minus);
    }
}

#[test]
fn local_invariants_of_elliptic_curves_match_pari() {
    for row in rows("elliptic-local.jsonl") {
        let data =
            hhcert::local_data(&curve_of(&row), &row["p"].as_u64().unwrap().into(), &Options::default()).unwrap();
        let mut got: Vec<_> = data
            .iter()
            .map(|d| (d.ramification_index, d.residue_degree, d.conductor_exponent, d.tamagawa.to_u32(), d.neron_index))
            .collect();
        got.sort();
        assert_eq!(json!(got), row["primes"], "{row}");
    }
}

#[test]
fn wild_primes_above_two_have_invariants_that_do_not_depend_on_the_model() {
    for (field, curve) in
        [("a^2 - 5", "y^2 = x^5 + a"), ("a^2 - 26", "y^2 + (x^3 + a*x)*y = 2*x^4 + (a - 1)*x^2 + a + 5")]
    {
        let [a, b] = [curve.to_owned(), curve.replace('x', "(2*x/a + a - 1)").replace('y', "(a*y + x)")].map(|text| {
            let data = hhcert::local_data(
                &Curve::parse(&field.parse().unwrap(), &text).unwrap(),
                &2.into(),
                &Options::default(),
            )
            .unwrap()
            .remove(0);
            (data.conductor_exponent, data.tamagawa, data.component_group, data.euler_factor)
        });
        assert!(a == b && a.0 > 0);
    }
}

#[test]
fn certificates_over_number_fields_verify() {
    let mut rng = Rng::with_seed(11);
    for field in FIELDS {
        let (curve, points) = Example::random(&mut rng, 2).on(field, &Change::random(&mut rng, "a")).unwrap();
        let text = Certificate::prove(&curve, &points[..1], &Options::default().digits(8)).unwrap().to_json();
        assert!(Certificate::from_json(&text).unwrap().verify(None).unwrap().complete);
    }
}

#[test]
fn a_reducible_polynomial_is_bad_input_and_bsd_is_unsupported() {
    ["a^2 - 4", "(a^2 + 1)^2", "7", "0"]
        .iter()
        .for_each(|text| assert_eq!(text.parse::<Field>().unwrap_err().kind(), ErrorKind::Input));
    let curve = Curve::parse(&"a^2 - 5".parse().unwrap(), "x^5 + a").unwrap();
    assert_eq!(
        Certificate::prove_bsd(&curve, &[], &Options::default(), &Default::default()).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}

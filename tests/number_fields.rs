//! Heights and models over number fields.

mod common;

use common::*;
use fastrand::Rng;
use hhcert::{Certificate, Curve, ErrorKind, Field, Integer, Options, Rational};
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
        // y² = f(x) has the points (1, ±√d), and its twist by d has the rational point (1, d).
        let rest: String = (1..=degree).map(|i| format!(" + {}*(x - 1)^{i}", rng.i32(1..9))).collect();
        let field = format!("a^2 - ({d})");
        let f = format!("{d}{rest}");
        let [plus, minus] = ["a", "-a"].map(|y| height(&point(&field, &f, &format!("[x - 1, {y}]"))));
        assert_equal(&plus, &minus);
        assert_equal(&plus, &height(&point("Q", &format!("{d}*({f})"), &format!("[x - 1, {d}]"))));

        // A pair of conjugate points that the involution does not exchange.
        let cofactor = rest.replace(&format!("(x - 1)^{degree}"), "1").replace(&format!("(x - 1)^{}", degree - 1), "x");
        let f = format!("(x + 2)^2 + (x^2 - ({d}))*({cofactor})");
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
        let field: Field = field.parse().unwrap();
        let invariants = |text: &str| {
            let curve = Curve::parse(&field, text).unwrap();
            let data = hhcert::local_data(&curve, &2.into(), &Options::default()).unwrap().remove(0);
            (data.conductor_exponent, data.tamagawa, data.component_group, data.euler_factor)
        };
        let a = invariants(curve);
        let b = invariants(&curve.replace('x', "(2*x/a + a - 1)").replace('y', "(a*y + x)"));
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
fn a_reducible_polynomial_is_bad_input_and_a_complete_search_is_unsupported() {
    for text in ["a^2 - 4", "(a^2 + 1)^2", "7", "0"] {
        assert_eq!(text.parse::<Field>().unwrap_err().kind(), ErrorKind::Input);
    }
    let curve = Curve::parse(&"a^2 - 5".parse().unwrap(), "x^5 + a").unwrap();
    assert_eq!(hhcert::points(&curve, &1.into(), &Options::default()).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_field_that_would_take_minutes_is_refused_before_the_work() {
    // Each coefficient is within the limits, but the integral polynomial has millions of digits.
    let power_of_ten = Integer::from(Integer::u_pow_u(10, 900));
    let mut coefficients: Vec<Rational> = (0..32).map(|i| Rational::from((1, power_of_ten.clone() + i))).collect();
    coefficients.push(1.into());
    assert_eq!(Field::new(&coefficients).unwrap_err().kind(), ErrorKind::Limit);

    for (text, reason) in [
        ("a^32 + a + 1/7^2000", "integral polynomial"),
        ("a^32 + 3^20000*(a + 1)^31 + 1", "too large for its degree"),
        ("(a - 1)^32 - 3*2^3001", "integers at 2"),
        ("3^50*a^32 + a + 1", "integers at 3"),
    ] {
        let error = text.parse::<Field>().unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(reason), "{text}: {error}");
    }
}

#[test]
fn large_fields_that_take_seconds_are_accepted() {
    for text in [
        "a^32 - 2*3^6301",
        "a^16 - 2*3^63001",
        "a^32 + 3^200*(a + 1)^31 + 1",
        "(a - 7)^8 - 3*2^801",
        "a^2 - 5*2^40000",
        "6*a^32 + a + 1",
        "10^100*a^4 + a + 1",
    ] {
        assert!(text.parse::<Field>().is_ok(), "{text}");
    }
}

//! The library as a program uses it: operators, equality, orders, numbers and JSON.

mod common;
#[path = "../examples/points.rs"]
mod example;

use common::*;
use fastrand::Rng;
use hhcert::{Curve, Divisor, ErrorKind, Field, FieldElement, Integer, Order, Point, Rational};

fn huge() -> Integer {
    Integer::from(Integer::u_pow_u(10, 100))
}

#[test]
fn the_example_runs() {
    example::main().unwrap();
}

#[test]
fn operators_follow_the_group_law() {
    let p = point("Q", "[0, 0, 1, -1, 0]", "(0, 0)");
    let at = |x: i32, y: i32| Point::from_coordinates(p.curve(), x, y).unwrap();
    assert_eq!(&p + &p, at(1, 0));
    assert_eq!(-&p, at(0, -1));
    assert_eq!(3u8 * &p, at(-1, -1));
    assert_eq!(p.clone() * -4i64, at(2, 2));
    assert_eq!(&Integer::from(6) * p.clone() - at(1, 0), at(2, -3));
    assert_ne!(&p * 2, at(1, -1));

    let mut q = p.clone();
    q += &p;
    q *= 3;
    q -= at(1, 0);
    assert_eq!(q, at(2, -3));
    assert_eq!([p.clone(), q].into_iter().sum::<Option<Point>>(), Some(5 * &p));
}

#[test]
#[should_panic(expected = "the points are on different curves")]
fn points_of_different_curves_are_unequal_and_cannot_be_added() {
    let [p, q] = ["x^3 + 1", "x^5 + 1"].map(|curve| point("Q", curve, "(0, 1)"));
    assert!(p != q && p.equals(&q).is_err(), "they are unequal");
    let _ = p + q;
}

#[test]
fn equality_and_normal_forms_depend_on_the_class_alone() {
    let mut rng = Rng::with_seed(13);
    let mut canonical_pencils = 0;
    for case in 0..60 {
        let example = Example::random(&mut rng, 1 + case % 3);
        let (field, generator) = if case % 4 == 0 { ("a^2 + a + 1", "a") } else { ("Q", "1") };
        let change = if case % 2 == 0 { Change::random(&mut rng, generator) } else { Change::identity() };
        let Ok((_, [p, q])) = example.on(field, &change) else { continue };
        let r: Point = 3 * &p + 2 * &q;
        let s = (&p * 2 + &q).reduced().unwrap() + (&p + &q).reduced().unwrap();
        assert_eq!(r, s);
        assert_ne!(r, &s + &p);

        let [first, second] = [&r, &s].map(|point| point.mumford().unwrap());
        assert_eq!(first.is_canonical, second.is_canonical);
        if first.is_canonical {
            assert_eq!(first, second);
            canonical_pencils += usize::from(first.u.len() - 1 + first.infinity_multiplicity > example.genus);
        }
        let mut rebuilt = Point::from_mumford_coefficients(p.curve(), &first.u, &first.v).unwrap();
        if let Some(y) = first.infinity {
            rebuilt += first.infinity_multiplicity * Point::at_infinity(p.curve(), y).unwrap();
        }
        assert_eq!(rebuilt, r);
    }
    assert!(canonical_pencils > 0);
}

#[test]
fn members_of_a_pencil_are_equal() {
    // y² = v² + u·w, so that (u, v) and (w, −v) are in one pencil. The leading coefficient is 2.
    let curve = "(x + 1)^2 + (x^2 + 3)*(2*x^2 + x + 5)";
    for (field, is_canonical) in [("Q", false), ("a^2 - 2", true), ("a^4 + 1", true), ("a^2 - 3", false)] {
        let [p, q] = ["[x^2 + 3, x + 1]", "[2*x^2 + x + 5, -x - 1]"].map(|text| point(field, curve, text));
        assert_eq!(p, q);
        assert_ne!(p, -&q);
        let [first, second] = [p, q].map(|point| point.mumford().unwrap());
        assert_eq!((first.is_canonical, first == second), (is_canonical, is_canonical), "{field}");
    }
}

#[test]
fn half_a_class_is_no_class() {
    let weierstrass = point("Q", "x^6 - x", "[x, 0]");
    assert_ne!(weierstrass, Point::zero(weierstrass.curve()));
    assert_eq!(weierstrass.order().unwrap(), Order::Finite(2));
}

#[test]
fn huge_multiples_are_compared_without_being_computed() {
    for (curve, p, q) in [
        ("x^5 - x + 1", "(0, 1)", "(1, 1)"),
        ("x^6 + x^2 - x + 1", "(0, 1) - (1:1:0)", "(-1, 2) - (0, 1)"),
        ("(x + 1)^2 + (x^2 + 3)*(x^2 + x + 5)*(x^4 + 2)", "[x^2 + 3, x + 1]", "[x^2 + x + 5, x + 1]"),
        ("2*x^4 + x + 1", "(0, 1) - (1, 2)", "(0, 1) - (1, -2)"),
        ("2*x^8 + x + 1", "(0, 1) - (1, 2)", "(0, 1) - (1, -2)"),
    ] {
        let [p, q] = [p, q].map(|text| point("Q", curve, text));
        let [m, n] = [huge() + 1u32, huge() / 7u32];
        let [double, sum] = [&p * 2, &p + &q].map(|point| point.reduced().unwrap());
        let left = &m * double + &n * sum;
        let right = (m * 2u32 + &n) * &p + n * &q;
        assert_eq!(left, right, "{curve}");
        assert_ne!(left, right + &q, "{curve}");
        assert!(!(huge() * p).is_zero().unwrap());
    }
    let torsion = point("Q", "x^5 + 1", "(0, 1)");
    assert_eq!((huge() + 1u32) * &torsion, torsion);
    assert_eq!(((huge() + 1u32) * &torsion).order().unwrap(), Order::Finite(5));
    assert_eq!((huge() * &torsion).order().unwrap(), Order::Finite(1));
}

#[test]
fn orders_are_proved() {
    for (field, curve, text, order) in [
        ("Q", "x^5 + 1", "0", Order::Finite(1)),
        ("Q", "x^5 + 1", "(0, 1) + (-1, 0)", Order::Finite(10)),
        ("Q", "[x^2 + x, x^3 + 1]", "(1:0:0) - (1:-1:0)", Order::Finite(7)),
        ("Q", "x^41 + 1", "(0, 1)", Order::Finite(41)),
        ("a^2 + 3", "x^3 - 3", "(0, a)", Order::Finite(3)),
        ("Q", "[0, 0, 1, -1, 0]", "(0, 0)", Order::Infinite),
        ("a^2 - 5", "x^5 + 4", "(1, a)", Order::Infinite),
        // The orders modulo small primes are out of reach, so the height decides.
        ("Q", "x^25 + 2*x^2 - 10*x + 11", "(1, 2)", Order::Infinite),
    ] {
        assert_eq!(point(field, curve, text).order().unwrap(), order, "{curve}");
    }
    // No height is needed here, and none could be had without factoring.
    let [p, q] = [500u32, 510].map(|bits| (Integer::from(1) << bits).next_prime());
    let twisted = point("Q", &format!("{p}*{q}*(x^5 + x + {p}*{q})"), &format!("(0, {p}*{q})"));
    assert_eq!(twisted.order().unwrap(), Order::Infinite);
}

#[test]
fn numbers_go_in_and_come_out() {
    let field: Field = "2*a^2 - 3".parse().unwrap();
    let a = field.a();
    assert_eq!(&a * &a, Rational::from((3, 2)));
    assert_eq!((1i32 - &a / 2).coefficients(), [Rational::from(1), Rational::from((-1, 2))]);
    assert_eq!(FieldElement::parse(&field, "1/a").unwrap(), 2 * &a / 3);

    let f = [&a * &a + &a, 0.into(), 0.into(), 1.into()];
    let curve = Curve::from_coefficients(&field, &f, &[1.into()]).unwrap();
    assert_eq!(curve, Curve::parse(&field, "y^2 + y = x^3 + a + 3/2").unwrap());
    assert_eq!((curve.f_coefficients(), curve.h_coefficients()), (f.to_vec(), vec![1.into()]));
    let opposite = -Point::from_coordinates(&curve, 0, &a).unwrap();
    let expected = Divisor::Affine { u: vec![0.into(), 1.into()], v: vec![-&a - 1] };
    assert_eq!(opposite.reduced().unwrap().summands()[0].divisor, expected);

    // Twice a is a root of this polynomial, but nothing identifies the two fields.
    let foreign = "a^2 - 6".parse::<Field>().unwrap().a();
    assert_ne!(foreign, 2 * &a);
    assert_eq!(Point::from_coordinates(&curve, 0, foreign / 2).unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(Point::at_infinity(&curve, 1).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
#[should_panic(expected = "different fields")]
fn numbers_of_different_fields_cannot_be_added() {
    let [a, b] = ["a^2 - 2", "a^2 - 3"].map(|field| field.parse::<Field>().unwrap().a());
    let _ = a + b;
}

#[test]
fn points_pass_through_json() {
    for original in [
        point("a^2 - 5", "x^5 + 4", "3*(1, a) - (0, 2)"),
        point("2*a - 3", "x^5 + a^2", "(0, a)"),
        point("Q", "x^6 + x + 1", "[x, 1] + 2*(1, x^3, 1)"),
        // Its triple (1, 0, 1) would also be the point (1 : 0 : 1).
        Point::at_infinity(&"y^2 + x^3*y = x - 1".parse().unwrap(), 0).unwrap(),
    ] {
        let read: Point = serde_json::from_str(&serde_json::to_string(&original).unwrap()).unwrap();
        assert_eq!((read.curve(), read.summands()), (original.curve(), original.summands()));
        let form = original.mumford().unwrap();
        assert_eq!(serde_json::from_value::<hhcert::MumfordForm>(serde_json::to_value(&form).unwrap()).unwrap(), form);
    }
    let off_the_curve = r#"{"curve": {"field": "Q", "equation": "y^2 = x^5 + 1"}, "divisor": "(1, 1)"}"#;
    assert!(serde_json::from_str::<Point>(off_the_curve).is_err());
}

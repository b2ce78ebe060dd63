//! What people type and paste.

mod common;

use common::*;
use fastrand::Rng;
use hhcert::{Curve, ErrorKind, Field, Point};

const CURVES: [&str; 17] = [
    "y^2 + (x^3+1)*y = x^2 + 2*x",
    "[x^2 + 2*x, x^3 + 1]",
    "[[0,2,1],[1,0,0,1]]",
    "y**2 + (x**3+1)*y == x**2 + 2*x",
    "y² + (x³ + 1)y − 2x = x²",
    r"$y^{2} + \left(x^{3} + 1\right) y = x^{2} + \frac{4}{2} \cdot x$",
    "2y^2 + 2x^3y + 2y = 2x^2 + 4x",
    "s^2 + (t^3 + 1)*s = t^2 + 2*t",
    "[$.1^2 + 2*$.1, $.1^3 + 1]",
    "Hyperelliptic Curve defined by y^2 + (x^3 + 1)*y = x^2 + 2*x over\nRational Field",
    "Hyperelliptic Curve over Rational Field defined by y^2 + (x^3 + 1)*y = x^2 + 2*x",
    "HyperellipticCurve(x^2 + 2*x, x^3 + 1)",
    "HyperellipticCurve([Polynomial([0,2,1]), Pol([1,0,0,1])]);",
    "R<x> := PolynomialRing(Rationals()); C := HyperellipticCurve(R![0, 2, 1], R![1, 0, 0, 1]);",
    "R.<x> = PolynomialRing(QQ); C = HyperellipticCurve(R([0, 2, 1]), R([1, 0, 0, 1]));",
    "[x^2 + 2\\\n  0*x/10, x^3 + 1]",
    "1234:567:[x^2+2*x,x^3+1]:-1:[1,2,3]:USp(4)",
];

const POINTS: [&str; 9] = [
    "(1,2) + (0,1) - 2*inf",
    "(1,2) + (0,1)",
    "(1:2:1) + (0:8:2) − 2∞",
    "[1,2] - (0,-1)",
    "[x^2 - x, x + 1]",
    "(x^2 - x, x + 1, 2)",
    "(x^2 - x, y - x - 1)",
    "(t^2 - t, t + 1)",
    "[[[0,1],[-1,1],[1,1]],[[1,1],[2,2],[0,1],[0,1]]]",
];

#[test]
fn every_spelling_gives_the_same_curve() {
    for text in CURVES {
        assert_eq!(text.parse::<Curve>().unwrap().to_string(), "y^2 + (x^3 + 1)*y = x^2 + 2*x", "{text}");
    }
    for text in ["[1,0,1,4,-6]", "EllipticCurve([1,0,1,4,-6])", "y^2+xy+y=x^3+4x-6"] {
        assert_eq!(text.parse::<Curve>().unwrap().to_string(), "y^2 + (x + 1)*y = x^3 + 4*x - 6");
    }
}

#[test]
fn every_spelling_gives_the_same_point_and_points_read_back() {
    for text in POINTS {
        assert_eq!(
            point("Q", "x^5 + 6*x^2 - 4*x + 1", text).reduced().unwrap().to_string(),
            "[x^2 - x, x + 1]",
            "{text}"
        );
    }
    for text in ["(0,0) - (1:-1:0)", "(x, 0, 2)", "[[[0,1],[1,1],[0,1]],[[0,1]]]"] {
        let p = point("Q", CURVES[0], text);
        assert_eq!(p.plus(&point("Q", CURVES[0], "(0,-1) - (1:0:0)")).unwrap().torsion_order(), Some(1), "{text}");
        assert_eq!(Point::parse(p.curve(), &p.to_string()).unwrap().to_string(), p.to_string());
    }
}

#[test]
fn errors_say_what_is_wrong_and_where() {
    let message = |curve: &str, point: &str| {
        curve.parse::<Curve>().and_then(|curve| Point::parse(&curve, point)).unwrap_err().to_string()
    };
    for (curve, point, expected) in [
        ("y^2 = x^5 + * 3", "", "at character 13: y^2 = x^5 + >>>* 3"),
        ("y^2 = x^5 + a", "", "--field"),
        ("y^2 = 1/2x^5 + 1", "", "(p/q)*r or p/(q*r)"),
        ("[1,2,3,4,5,6]", "", "ascending or descending"),
        ("x^2*(x^3 + 1)", "", "singular where x = 0"),
        ("Hyperelliptic Curve defined by y^2 = x^5 + 1 over GF(7)", "", "over Q or a number field"),
        ("x^5 + 3", "(1, 3)", "needs y = 2 or -2"),
        ("x^5 + 3", "(1, 2) - 2*inf", "degree -1"),
        (CURVES[0], "(1, 4)", "y = 1 or -3; it does lie on y^2 = 4f + h^2"),
        (CURVES[0], "(0, 0)", "(1 : 0 : 0) or (1 : -1 : 0)"),
        (CURVES[0], "(x, 0 : 1)", "ambiguous: the part at infinity can be"),
    ] {
        assert!(message(curve, point).contains(expected), "{}", message(curve, point));
    }
}

#[test]
fn absurd_sizes_are_refused() {
    let long = ["(".repeat(1_000_000), "x^".repeat(100_000), "9".repeat(200_000), "(x+1)^900*0+".repeat(200_000) + "x"];
    for text in
        ["x^999999999", "10^10^10", "x^999 + 1", "(x + 10^9000)^400"].into_iter().chain(long.iter().map(String::as_str))
    {
        assert_eq!(text.parse::<Curve>().unwrap_err().kind(), ErrorKind::Limit, "{text:.30}");
    }
    assert_eq!("a^99 - 2".parse::<Field>().unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn no_text_makes_the_parser_panic() {
    let pieces: Vec<&str> = r"0 1 2 99 x y a inf ( ) [ ] { } , : + - * / ^ = ! . $ \ \frac ² ⁻ é ; over defined by Pol"
        .split(' ')
        .chain(["\n", " "])
        .collect();
    let field: Field = "a^2 - 2".parse().unwrap();
    let curves = [
        CURVES[0].parse().unwrap(),
        "x^5 + 6*x^2 - 4*x + 1".parse().unwrap(),
        Curve::parse(&field, "x^4 + a").unwrap(),
    ];
    let (mut rng, mut accepted) = (Rng::with_seed(14), 0);
    for _ in 0..40_000 {
        let mut text: Vec<String> =
            rng.choice([&CURVES[..], &POINTS].concat()).unwrap().chars().map(String::from).collect();
        for _ in 0..rng.usize(1..4) {
            let start = rng.usize(..=text.len());
            text.splice(
                start..text.len().min(start + rng.usize(..4)),
                (0..rng.usize(..3)).map(|_| rng.choice(&pieces).unwrap().to_string()).collect::<Vec<_>>(),
            );
        }
        let (text, curve) = (text.concat(), rng.choice(&curves).unwrap());
        for error in
            [Curve::parse(curve.field(), &text).err(), Point::parse(curve, &text).err(), text.parse::<Field>().err()]
        {
            accepted += usize::from(error.is_none());
            assert!(
                error.is_none_or(|error| !error.to_string().contains('\n') && error.kind() != ErrorKind::Internal),
                "{text}"
            );
        }
    }
    assert!(accepted > 1000);
}

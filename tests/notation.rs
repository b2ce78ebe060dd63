//! What people type and paste.

mod common;

use common::*;
use fastrand::Rng;
use hhcert::{Curve, ErrorKind, Field, Point, Remedy};

const CURVES: [&str; 19] = [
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
    "f := x^2 + 2*x; h := Polynomial([Rationals() | 1, 0, 0, 1]); C := HyperellipticCurveOfGenus(2, f, h); Genus(C);",
    "y^2 + (x^3 + z^3)y = x^2z^4 + 4//2*xz^5",
    "1234:567:[x^2+2*x,x^3+1]:-1:[1,2,3]:USp(4)",
];

const POINTS: [&str; 13] = [
    "(1,2) + (0,1) - 2*inf",
    "(1,2) + (0,1)",
    "(1:2:1) + (0:8:2) − 2∞",
    "[1,2] - (0,-1)",
    "[x^2 - x, x + 1]",
    "(x^2 - x, x + 1, 2)",
    "(x^2 - x, y - x - 1)",
    "(t^2 - t, t + 1)",
    "P := C![1,2,1]; Q := C![0,-1]; D := J![P, Q];",
    "[J(QQ)([x^2 - x, x + 1])]",
    "elt<J | x^2 - x, x + 1, 2>",
    "x^2 - xz = 0, 2y = 2xz^2 + 2z^3",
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
        ("y^2 = x^5 + a", "", "a is not defined"),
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

const ROOT_5: &str = "a^2 - 5";

fn curve_over(field: &str, text: &str) -> hhcert::Result<Curve> {
    Curve::parse(&field.parse().unwrap(), text)
}

fn assert_refused<T: std::fmt::Debug>(text: &str, result: hhcert::Result<T>, reason: &str) {
    let error = result.expect_err(text);
    assert_eq!(error.kind(), ErrorKind::Input, "{text}: {error}");
    assert!(error.to_string().contains(reason), "{text}: {error}");
}

#[test]
fn understood_surroundings_do_not_change_the_curve() {
    for text in [
        "// Magma code, for a curve defined by f\nP<t> := PolynomialRing(Integers());\nC :=\n  HyperellipticCurve(t^5 + 2);",
        "> Q := Rationals(); _<x> := PolynomialRing(Q); /* é */ C := HyperellipticCurve(x^5 + 2); J := Jacobian(C); J;",
        "sage: x = polygen(QQ)  # not GF(7)\nsage: C = HyperellipticCurve(x^5 + 2); C\nHyperelliptic Curve over \
         Rational Field defined by y^2 = x^5 + 2",
        "A = PolynomialRing(QQ, name='u'); u = A.gen(); J = HyperellipticCurve(A([2, 0, 0, 0, 0, 1]), 0*u).jacobian()",
        "R.<a> = QQ[]\r\nHyperellipticCurve(a^5 + 2)",
        "var('x'); Jacobian(HyperellipticCurve(x^5 + 2))",
        "Jacobian of Hyperelliptic Curve of genus 2 over the Rational Field defined by y^2 = x^5 + 2.",
        "Polrev([2, 0, 0, 0, 0, 1])",
        "Pol([1, 0, 0, 0, 0, 2])",
        "[t^5 + 2, 0]",
        "yy^2 = xx^5 + 2",
        r"\(y^2\) \(=\) \(x^5 + 2\).",
        "1:2:[x^5+2,0]:[[2,1+T^2]]:N(G_{1,3})\n",
    ] {
        assert_eq!(curve_over("Q", text).expect(text).to_string(), "y^2 = x^5 + 2", "{text}");
    }
}

#[test]
fn a_named_field_is_the_given_one() {
    let unnamed = ["E = EllipticCurve(K, [0, 0, 0, a, 1])", "ellinit([a, 1], K)", "y^2 = x^3 + a*x + 1", "[a, 1]"];
    let defined = [
        "R<x> := PolynomialRing(Rationals()); K<w> := NumberField(x^2 - 5); E := EllipticCurve([w, 1]);",
        "K.<a> = QuadraticField(5); S.<t> = K[]; HyperellipticCurve(t^3 + a*t + 1)",
        "y = 'y; nf = nfinit(y^2 - 5); \\\\ the field\nE = ellinit([y, 1], nf)",
        "Elliptic Curve defined by y^2 = x^3 + b*x + 1 over Number Field in b with defining polynomial x^2 - 5 \
         with b = 2.236067977499790?",
        "Elliptic Curve defined by y^2 = x^3 + a*x + 1 over Quadratic Field with defining\npolynomial $.1^2 - 5 \
         over the Rational Field",
    ];
    for text in unnamed.iter().chain(&defined) {
        assert_eq!(curve_over(ROOT_5, text).expect(text).to_string(), "y^2 = x^3 + a*x + 1", "{text}");
    }
    for text in unnamed.iter().chain(&["EllipticCurve(K, [0, -36, 0, 320, 0])", "[a^3 + 1, a]"]) {
        assert_eq!(curve_over("Q", text).unwrap_err().remedy(), Some(&Remedy::Field(None)), "{text}");
    }
    for text in defined {
        for other in ["Q", "a^2 - 3"] {
            let remedy = Remedy::Field(Some(ROOT_5.into()));
            assert_eq!(curve_over(other, text).unwrap_err().remedy(), Some(&remedy), "{text}");
        }
    }
    let cyclotomic = "Elliptic Curve defined by y^2 = x^3 + zeta12 over Cyclotomic Field of order 12 and degree 4";
    assert_eq!(curve_over("a^4 - a^2 + 1", cyclotomic).unwrap().to_string(), "y^2 = x^3 + a");
    assert_refused(cyclotomic, curve_over("a^4 + 1", cyclotomic), "not the given field");
}

#[test]
fn no_part_of_a_curve_is_skipped() {
    let base = "over Q or a number field";
    for (text, reason) in [
        ("EllipticCurve([0,0,1,-1,0]).quadratic_twist(-3)", "quadratic_twist(-3)\" is not understood"),
        ("QuadraticTwist(HyperellipticCurve(x^5-x+1),5)", "QuadraticTwist"),
        ("E = EllipticCurve([1,1]); E = E.quadratic_twist(2)", "statement"),
        ("EllipticCurve([1,1]).jacobian().dual()", "not understood"),
        ("MyEllipticCurve([1,1])", "statement"),
        ("ellinit([1,1])[1]", "statement"),
        ("2*ellinit([1,1])", "statement"),
        ("twist of EllipticCurve([1,1])", "not understood"),
        ("EllipticCurve([1,1]) /* twisted", "expected"),
        ("EllipticCurve([1, 1//2])", "rounds in Sage"),
        ("EllipticCurve([1,1]); EllipticCurve([1,2])", "second curve"),
        ("EllipticCurve([1,1])\nElliptic Curve defined by y^2 = x^3 + 2", "second curve"),
        ("f := Derivative(x^6); HyperellipticCurve(f + 1)", "statement"),
        ("E := EllipticCurve([1,1]); #pts; E := QuadraticTwist(E, 5);", "statement"),
        ("R<x> := PolynomialRing(Rationals()); HyperellipticCurve(b^5 + 1)", "unknown name b"),
        ("HyperellipticCurve(x^5 + 1 : 1)", "colon"),
        ("HyperellipticCurve(x^5 + 1, 0, 5)", "arguments"),
        ("HyperellipticCurve([0, 0, 1, -1, 0])", "f or f, h"),
        ("EllipticCurve(x^4 + 1)", "cubic"),
        ("ellinit([1,1], 7)", base),
        ("ellinit([1,1], p)", base),
        ("ellinit([1,1], O(5^10))", base),
        ("EllipticCurve(GF(7), [1,1])", base),
        ("EllipticCurve(RR, [1,1])", base),
        ("F := GF(7); EllipticCurve(F, [1,1])", base),
        ("R.<x> = Zmod(7)[]; HyperellipticCurve(x^5 + 1)", base),
        ("R<x> := PolynomialRing(Integers(7)); HyperellipticCurve(x^5 + 1)", base),
        ("R<t> := PolynomialRing(Rationals()); S<x> := PolynomialRing(R); HyperellipticCurve(x^5 + 1)", base),
        ("x = polygen(Qp(5)); HyperellipticCurve(x^5 + 1)", base),
        ("K<a> := QuadraticField(20); EllipticCurve([a, 1])", "squarefree"),
        ("Quadratic twist of Elliptic Curve defined by y^2 = x^3 + 1", "Quadratic twist of"),
        ("Hyperelliptic Curve of genus 3 defined by y^2 = x^5 + 1", "genus 2"),
        ("Curve defined by y^2 = x^5 + 1 over Rational function field in t over Rational Field", base),
        ("Curve defined by y^2 = x^5 + 1 over Rational Field twisted by 5", base),
        ("Curve defined by y^2 = x^5 + 1 over Ring of integers modulo 7", base),
        ("Curve over 5-adic Field with capped relative precision 20 defined by y^2 = x^5 + 1", base),
        ("Curve over QQbar defined by y^2 = x^5 + 1", base),
        ("Curve over Q defined by y^2 = x^5 + 1 over GF(7)", base),
        (
            "Curve defined by y^2 = x^5 + 1 over Number Field in b with defining polynomial x^2 - 5 over its base field",
            base,
        ),
        ("1:2:[x^5+1,0]:twisted by 5", "column"),
        ("1:2:[x^5+1,0]:[x^5+2,0]", "column"),
        ("1:2:[x^5+1,0]:3\n1:2:[1,2]", "column"),
        ("1:2:[x^5+1,0]*5", "expected"),
        ("Derivative(x^6 + x)", "Derivative is not understood"),
        ("[x^5 + 1, sqrt(2)]", "sqrt is not understood"),
        ("[Reverse([1,0,0,0,0,2]), []]", "Reverse"),
        ("Vecrev([1,0,0,0,0,2])", "Vecrev"),
        ("poly1d([1,0,0,0,0,2])", "poly1d"),
        ("Pol![1,0,0,0,0,2]", "Pol"),
        ("K![1,0,0,0,0,2]", "field"),
        ("Mod(1, 7)*x^5 + 1", "Mod"),
        ("[K, [1, 0, 0, 1]]", "unknown name K"),
        ("HyperellipticCurve(f, R![1, 0, 0, 1])", "unknown name f"),
        ("[b^3, 5]", "unknown name b"),
        ("EllipticCurve([t^3, 1])", "unknown name t"),
        ("[0, 0, 1, w, 0]", "unknown name w"),
        ("x^5 + w", "unknown name w"),
        ("t^5 + I^2", "unknown name I"),
        ("w^2 + t^5 + 1", "unknown name"),
        ("(1 : 2)", "expected"),
        ("x^5 + 1\nx^5 + 2", "second formula"),
        (r"y^2 = x^5 + x \quad (2)", "number in brackets"),
        ("x^5 + x + 1 ...", "unexpected"),
        (r"y^2 = x^5 + x \\ + 1", "LaTeX"),
    ] {
        for field in ["Q", ROOT_5] {
            assert_refused(text, curve_over(field, text), reason);
        }
    }
    assert_refused("w", curve_over("w^2 - 5", "[w^3, w + 1]"), "ambiguous: w can be");
}

#[test]
fn no_part_of_a_point_or_a_field_is_skipped() {
    // Each would be on the curve if its name were the variable, or its function did nothing.
    for text in [
        "(b, 1)",
        "[w - 1, 1]",
        "(a^3, 1)",
        "(I, 1)",
        "(w, 1, 1)",
        "[K, [1]]",
        "[Derivative(x), 1]",
        "[x, sqrt(1)]",
        "(0, 1) = (1, 1)",
        "(0, 1).double()",
        "(0, 1)[1]",
        "(0, 1) (2)",
    ] {
        assert_refused(text, Point::parse(&"x^5 - x + 1".parse().unwrap(), text), "");
    }
    for text in
        ["K", "RR", "GF(7)", "Q(-1)", "Qp(5)", "Derivative(x^2 - 5)", "Vecrev([1, 0, 2])", "K = x^2 - I", "x^2 - I"]
    {
        assert_refused(text, text.parse::<Field>(), "");
    }
    for text in ["t^2 = 5", "[-5, 0, 1]", "Pol([1, 0, -5])", "NumberField(x^2 - 5)", "alpha^2 - 5"] {
        assert_eq!(text.parse::<Field>().expect(text).to_string(), ROOT_5);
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
    let statements = "x = polygen(QQ);".repeat(10_000) + "EllipticCurve([1, 1])";
    assert_eq!(statements.parse::<Curve>().unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!("CyclotomicField(10^9)".parse::<Field>().unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!("a^99 - 2".parse::<Field>().unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn no_text_makes_the_parser_panic() {
    let pieces: Vec<&str> =
        r"0 1 2 99 x y a inf ( ) [ ] { } , : + - * / ^ = ! . $ \ \frac ² ⁻ é ; over defined by Pol // # /* ' < > := K E J | z f"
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
        for error in [
            Curve::parse(curve.field(), &text).err(),
            Point::parse_list_up_to_sign(curve, &text).err(),
            text.parse::<Field>().err(),
        ] {
            accepted += usize::from(error.is_none());
            assert!(
                error.is_none_or(|error| !error.to_string().contains('\n') && error.kind() != ErrorKind::Internal),
                "{text}"
            );
        }
    }
    assert!(accepted > 1000);
}

//! Code, lists and names as Magma, Sage, GP, Oscar and LMFDB write them.

mod common;

use common::*;
use hhcert::{Curve, ErrorKind, Field, FieldElement, Point, Remedy};

const QUINTIC: &str = "y^2 = x^5 - x + 1";
const SEXTIC: &str = "y^2 + (x^3 + 1)*y = x^2 + 2*x";
/// Of rank 2, with generators (−1, 1) and (0, −1).
const CUBIC: &str = "y^2 + y = x^3 + x^2 - 2*x";

fn curve_over(field: &str, text: &str) -> hhcert::Result<Curve> {
    Curve::parse(&field.parse::<Field>()?, text)
}

/// Collects what went wrong, so that one run shows all of it.
#[derive(Default)]
struct Faults(Vec<String>);

impl Faults {
    fn expect<T: ToString>(&mut self, text: &str, result: hhcert::Result<T>, expected: &str) {
        match result.map(|value| value.to_string()) {
            Ok(value) if value == expected => {}
            other => self.0.push(format!("{text}: {other:?}, expected {expected}")),
        }
    }

    fn expect_refusal<T: ToString>(&mut self, text: &str, result: hhcert::Result<T>, reason: &str) {
        match result.map(|value| value.to_string()) {
            Err(error) if error.kind() == ErrorKind::Input && error.to_string().contains(reason) => {}
            other => self.0.push(format!("{text}: {other:?}, expected a refusal with {reason}")),
        }
    }

    fn assert_none(self) {
        assert!(self.0.is_empty(), "{}", self.0.join("\n"));
    }
}

fn list(curve: &str, text: &str) -> hhcert::Result<String> {
    let points = Point::parse_list(&curve.parse()?, text)?;
    Ok(points.iter().map(Point::to_string).collect::<Vec<_>>().join("; "))
}

#[test]
fn code_and_homogeneous_equations_give_their_curve() {
    let sextic = [
        "f := x^2 + 2*x; h := x^3 + 1; C := HyperellipticCurve(f, h);",
        "h = x^3 + 1\nf = x^2 + 2*x",
        "f, h = x^2 + 2*x, x^3 + 1; HyperellipticCurve(f, h=h, check_squarefree=False)",
        "f(x) = x^2 + 2x; h(x) = x^3 + 1; y^2 + h(x)*y = f(x)",
        "f := x^2\n  + 2*x; // f\nh := R![1,0,0,1]; [f, h];",
        "C: y^2 + (x^3 + 1)y = x^2 + 2x",
        "eqn := [[0,2,1],[1,0,0,1]];",
        "HyperellipticCurveOfGenus(2, x^2 + 2*x, x^3 + 1)",
        "HyperellipticCurveOfGenus(2, [PolynomialRing(Rationals()) | [0,2,1], x^3 + 1])",
        "HyperellipticCurve(Polynomial([Integers() | 0, 2, 1]), Polynomial(Rationals(), [1, 0, 0, 1]))",
        "[R | x^2 + 2*x, x^3 + 1]",
        "using Oscar\nQx, t = polynomial_ring(QQ, :t)\nC = hyperelliptic_curve(t^2 + 4//2*t, t^3 + 1)",
        "julia> Qx, x = QQ[\"x\"]; hyperelliptic_curve(Qx([0, 2, 1]), x^3 + QQ(1))",
        "y^2 + (x^3 + z^3)y = x^2z^4 + 2xz^5 (dehomogenize, simplify)",
        "x = QQ['x'].0; HyperellipticCurve(x^2 + 2*x, QQ['x']([1, 0, 0, 1]))",
        "t = PolynomialRing(QQ, 't').gen(); HyperellipticCurve(t^2 + 2*t, t^3 + 1)",
        r"HyperellipticCurve(Polynomial(\[0, 2, 1]), Polynomial(\[1, 0, 0, 1]))",
        "y^2 + (x^3 + 1)y = x^2 + 2x over Q.",
        "h := x^3 + 1; f := x^2 + 2*x; // over GF(7) later",
        "Y^2 + (X^3 + Z^3)Y = X^2Z^4 + 2XZ^5",
        "y^2*z^2 + (x^3 + z^3)*y - x^2*z^2 - 2*x*z^3",
        "R<x> := PolynomialRing(Rationals()); C := HyperellipticCurve(R![0,2,1], R![1,0,0,1]);\n\
         X,pi := SimplifiedModel(C); Factorization(Conductor(C)); [C![0,0,1], C![1,0,0]]; // points\n\
         J := Jacobian(C); Points(J : Bound := 100); print Genus(C);",
    ];
    let cubic = [
        "E = [0,1,1,-2,0]",
        "389 a 1 [0,1,1,-2,0] 2 1",
        "389.a1\t[0, 1, 1, -2, 0]",
        "y^2z + yz^2 = x^3 + x^2z - 2xz^2",
        "EllipticCurve([Rationals() | 0, 1, 1, -2, 0])",
        "EllipticCurve(y^2 + y == x^3 + x^2 - 2*x)",
        "E = elliptic_curve([0, 2//2, 1, -4//2, 0])",
        "Elliptic curve with equation\ny^2 + y = x^3 + x^2 - 2*x",
        "from sage.all import *\nv = [0,1,1,-2,0]\nE = EllipticCurve(QQ, v)\nP = E(0,0); P.height()\n0.327\nE.gens()",
        "\\p 50\ndefault(realprecision, 50); e = ellinit([0,1,1,-2,0]); P = [0,0]; ellheight(e, P) \\\\ its height",
        "EllipticCurve([0,1,1,-2,0]).rank()",
        "E := EllipticCurve([0,1,1,-2,0]); G, m := MordellWeilGroup(E); P := m(G.1); P; #G; quit;",
        "elliptic_curve(QQFieldElem[0, 2 // 2, 1, -2, 0])",
        "E := Elliptic Curve defined by y^2 + y = x^3 + x^2 - 2*x over Rational Field",
        "K<w> := QuadraticField(5); S<t> := PolynomialRing(K); E := EllipticCurve([0,1,1,-2,0]);",
        "y = x^3 + x^2 - 2*x - y^2",
    ];
    let mut faults = Faults::default();
    for text in sextic {
        faults.expect(text, Curve::parse_over_stated_field(text), SEXTIC);
    }
    for text in cubic {
        faults.expect(text, Curve::parse_over_stated_field(text), CUBIC);
        faults.expect(text, Curve::parse_over_stated_field(text).map(|curve| curve.field().clone()), "Q");
    }
    // A name stands for the value that it had at the time.
    let text = "n := 2; f := x^5 + n; n := 3; f := n*f; g := f - 1;";
    faults.expect(text, text.parse::<Curve>(), "y^2 = 3*x^5 + 5");
    faults.expect("x", "x = 2*t; HyperellipticCurve(x^5 + 1)".parse::<Curve>(), "y^2 = 32*x^5 + 1");
    faults.expect("a", curve_over("a^2 - 5", "a = 5; EllipticCurve([a, 1])"), "y^2 = x^3 + 5*x + 1");
    faults.assert_none();
}

#[test]
fn code_with_another_reading_is_refused() {
    let mut faults = Faults::default();
    for (text, reason) in [
        ("HyperellipticCurveOfGenus(3, x^5 + 1)", "genus 2"),
        ("f := x^5 + 1; g := x^5 + 2;", "more than one"),
        ("f := x^5 + 1; h := x; f;", "more than one"),
        ("h := x^3 + 1;", "expected an equation"),
        ("y = x^5 + 1", "expected an equation"),
        ("f = x^5 + 1,000", "statement"),
        ("f = x^5 + 1; HyperellipticCurve(f(x + 1))", "a product or a substitution"),
        ("f = x^5 + 1; f *= 5; HyperellipticCurve(f)", "expected"),
        ("f = x^5\n + x^3 + 1", "go on from the one before"),
        ("f = (x^5 + 1) // 2\nhyperelliptic_curve(f)", "division or start a comment"),
        ("f = (x^5 + 1) \\\\ + x", "LaTeX"),
        ("f := x^5 + 1//2;", "Oscar"),
        ("... + x^5 + 1", "unexpected"),
        ("R![1, 0, 0, 0, 0, 1](x + 1)", "a product or a substitution"),
        ("Polrev([1, 0, 0, 0, 0, 1])(x + 1)", "not understood"),
        ("E = EllipticCurve([1, 1]); F = E.quadratic_twist(5)", "statement"),
        ("E = EllipticCurve([1, 1]); print(E.quadratic_twist(5))", "statement"),
        ("E = EllipticCurve([1, 1]); E = 5", "statement"),
        ("E = EllipticCurve([1, 1]); y^2 = x^3 + 2", "statement"),
        ("E = EllipticCurve([1, 1]); E.change_ring(GF(7))", "number field"),
        ("K.<w> = QuadraticField(5); E = EllipticCurve([1, 1]); E.change_ring(K)", "over Q and over a number field"),
        ("r = Rank(D); EllipticCurve([r, 1])", "not computed"),
        ("SimplifiedModel(HyperellipticCurve(x^5 + 1, x))", "statement"),
        ("EllipticCurve([GF(7) | 1, 1])", "number field"),
        ("EllipticCurve([Integers(7) | 1, 1])", "number field"),
        ("EllipticCurve(j=1728)", "needs the variable y"),
        ("HyperellipticCurve([R![0, 1, 1] R![1, 0, 0, 1]])", "a * or a comma"),
        ("y^2 = x^5 + 1 over GF(7)", "number field"),
        ("HyperellipticCurve(GF(7)['x']([1, 0, 0, 0, 0, 1]))", "GF is not understood"),
        ("389 a 1 [0,1,1,-2,0] [2] [0:0:1]", "not understood"),
        ("5 twisted by 3 [0,1,1,-2,0]", "not understood"),
        ("[1, 2,]", "expected a number"),
        ("y^2 = x^5 + z", "not homogeneous"),
        ("y^2 = x^5 + z^5", "not homogeneous"),
        ("y^2 = x^7/z + z^6", "not homogeneous"),
    ] {
        faults.expect_refusal(text, Curve::parse_over_stated_field(text), reason);
    }
    faults.assert_none();
}

#[test]
fn labels_get_advice() {
    let mut faults = Faults::default();
    for (text, advice) in [
        ("389.a1", "a-invariants"),
        ("389a1", "a-invariants"),
        ("389a", "a-invariants"),
        ("LMFDB 5077.a1", "a-invariants"),
        ("E = EllipticCurve('389a1')", "a-invariants"),
        ("ellinit(\"389a1\")", "a-invariants"),
        ("277.a.277.1", "[f, h]"),
        ("2.0.4.1-65.2-a1", "its field"),
        ("https://www.lmfdb.org/EllipticCurve/Q/389/a/1", "equation"),
    ] {
        faults.expect_refusal(text, text.parse::<Curve>(), "has no tables");
        faults.expect_refusal(text, text.parse::<Curve>(), advice);
    }
    faults.expect_refusal("2.0.4.1", "2.0.4.1".parse::<Field>(), "paste the field's polynomial");
    faults.assert_none();
}

#[test]
fn a_generator_has_its_own_name_and_a() {
    let mut faults = Faults::default();
    for (field, name) in [
        ("w^2 - 5", "w"),
        ("t^3 - 2", "t"),
        ("x^2 + 1", "i"),
        ("x^2 - x - 1", "\\phi"),
        ("K<j> := QuadraticField(-1);", "j"),
        ("K.<z> = CyclotomicField(5)", "z"),
        ("CyclotomicField(12)", "\\zeta_{12}"),
        ("CyclotomicField(7)", "zeta7"),
        ("NumberField(x^2 + 2, 'b')", "b"),
        ("NumberField(b^2 + 2)", "b"),
        ("NumberField(x^2 + 2, 'b', embedding=I)", "b"),
        ("polcyclo(5)", "zeta"),
        ("Q(i)", "i"),
        ("QQ[sqrt(5)]", "sqrt5"),
        ("ℚ(√-2)", "√-2"),
        (r"\mathbb{Q}(\sqrt{7})", "√7"),
        ("R<x> := PolynomialRing(Rationals()); f := x^3 - 2; L<theta> := ext<Rationals() | f>;", "theta"),
        ("K, r = quadratic_field(12)", "r"),
        ("quadratic_field(-7)", "sqrt(-7)"),
        ("Number Field in b with defining polynomial x^2 - 3", "b"),
        ("nfinit(y^2 - 5)", "y"),
        ("a^2 - 5", "Mod(y, y^2 - 5)"),
        ("a^2 - 5", "K.1"),
        ("a^2 - 5", "K![0, 1]"),
        ("a^3 - 2", "K([0, 1, 0])"),
    ] {
        let text = format!("[0, 0, 0, {name}, a^2 - {name}^2 + 1]").replace("]^2", "]*a");
        let curve = curve_over(field, &text);
        faults.expect(&format!("{field}, {text}"), curve, "y^2 = x^3 + a*x + 1");
        let point = curve_over(field, "y^2 = x^3 - a^3 + 4").and_then(|c| Point::parse(&c, &format!("({name}, 2)")));
        faults.expect(field, point, "(a, 2)");
        faults.expect(field, field.parse().and_then(|field| FieldElement::parse(&field, name)), "a");
    }
    for (field, text, expected) in [
        ("i^2 + 1", "y^2 + ixy = x^3 + ix", "y^2 + a*x*y = x^3 + a*x"),
        ("z^2 + z + 1", "y^2 = x^5 + z", "y^2 = x^5 + a"),
        ("w^2 - 5", "[w, 1]", "y^2 = x^3 + a*x + 1"),
        // Here the field's variable can only be the curve's too.
        ("x^2 - 5", "[x^5 + 1, 0]", "y^2 = x^5 + 1"),
        ("y^2 - 5", "y^2 = x^5 + a", "y^2 = x^5 + a"),
        ("t^2 - 5", "y^2 = t^5 + a", "y^2 = x^5 + a"),
        ("t^2 - 5", "s^2 = t^5 + 1", "y^2 = x^5 + 1"),
    ] {
        faults.expect(text, curve_over(field, text), expected);
    }
    for (field, text, reason) in [
        ("t^2 - 5", "[t^5 + 1, 0]", "generator, which gives y^2 = x^3 + (25*a + 1)*x, or a variable"),
        (r"\Q(\sqrt{13})", "x^5 + a", "as in LMFDB"),
        ("Q(sqrt(12))", "x^5 + a", "squarefree part"),
        ("z^2 - 5", "y^2 = x^6 + z^6", "ambiguous"),
        ("y^2 - 5", "y^2 - x^5 - 1", "ambiguous"),
        ("x^2 - 5", "[0, 0, 0, x, 1]", "write a for the generator"),
        ("a^2 - 5", "[0, 0, 0, Mod(y, y^2 - 3), 1]", "not the polynomial of the given field"),
        ("a^2 - 5", "Q := Rationals(); EllipticCurve([Q![0, 1], 1])", "expected"),
        ("a^2 - 5", "f := x^5 + a; R<a> := PolynomialRing(K); HyperellipticCurve(f)", "changes its meaning"),
    ] {
        faults.expect_refusal(text, curve_over(field, text), reason);
    }
    // (i, 1) and (0, 1) are both on this curve.
    let point = |field: &str, text: &str| Point::parse(&curve_over(field, QUINTIC)?, text);
    faults.expect("i", point("i^2 + 1", "(i, 1)"), "(a, 1)");
    faults.expect("x", point("x^2 + 1", "(x, 1)"), "(0, 1)");
    faults.expect_refusal("t", point("t^2 + 1", "(t, 1)"), "ambiguous");
    faults.expect_refusal("w", point("w^2 + 2", "(w, 1)"), "not on the curve");
    faults.assert_none();
}

#[test]
fn code_can_define_its_own_field() {
    for text in [
        "R.<x> = PolynomialRing(QQ); K.<w> = NumberField(R([-1, -1, 1])); E = EllipticCurve([K([0,1]), K([1,0])])",
        "R<x> := PolynomialRing(Rationals()); K<w> := NumberField(R![-1, -1, 1]); E := EllipticCurve([K | w, 1]);",
        "K = nfinit(Polrev([-1, -1, 1])); E = ellinit([Polrev([0, 1]), Polrev([1, 0])], K);",
        "f = y^2 - y - 1; K = nfinit(f); E = ellinit([y, 1], K)",
        "Qx, x = QQ[:x]; K, w = number_field(x^2 - x - 1, \"w\"); elliptic_curve(K, [w, 1])",
        "K<w> := NumberField(x^2 - x - 1); y^2 = x^3 + w*x + 1",
    ] {
        let curve = Curve::parse_over_stated_field(text).expect(text);
        assert_eq!(format!("{curve:?}"), "Curve(y^2 = x^3 + a*x + 1 over a^2 - a - 1)", "{text}");
        assert_eq!(text.parse::<Curve>().unwrap_err().remedy(), Some(&Remedy::Field(Some("a^2 - a - 1".into()))));
    }
    let curve = Curve::parse_over_stated_field("K<w> := QuadraticField(2); EllipticCurve([-2, w^2])").unwrap();
    assert_eq!(Point::parse(&curve, "E![w, -w]").unwrap().to_string(), "(a, -a)");
}

#[test]
fn curves_and_jacobians_make_their_points() {
    let mut faults = Faults::default();
    let mut expect = |curve: &str, texts: &[&str], expected: &str| {
        for text in texts {
            faults.expect(text, Point::parse(&curve.parse().unwrap(), text), expected);
        }
    };
    let affine = [
        "E(-1, 1)",
        "E![-1, 1]",
        "E((-1, 1))",
        "E([-2, 2, 2])",
        "E.point([-1, 1, 1])",
        "E.point([-1, 1, 1], check=False)",
        "(x, y) = (-1, 1)",
        "E(QQ)(-1, 1)",
        "E(K)(-1, 1)",
        "G = E(K); G(-1, 1)",
        "elt<E | -1, 1, 1>",
        "P := E![Rationals() | -1, 1];",
        "E([-2//2, 1])",
        "sage: P = E(-1, 1); P.height()\n0.6866",
        "%3 = [-1, 1]",
        "[-1, 1, 1]",
        "E(-1, 1) + E(0) + E(0, 1, 0)",
        "E = EllipticCurve([0,1,1,-2,0]); P = E(-1, 1); P",
        "[(-1 : 1 : 1)]",
    ];
    expect(CUBIC, &affine, "(-1, 1)");
    expect(CUBIC, &["E(0)", "E!0", "(0 : 1 : 0)", "[0]", "Id(E)", "infinity(E)"], "0");
    expect(QUINTIC, &["J!0", "J(0)", "J(QQ)(0)", "J![1, 0]", "Identity(J)", "J.zero()", "elt<J | 1, 0, 0>"], "0");
    let pair = [
        "J![x^2 - x, 1]",
        "J([x^2 - x, 1])",
        "J(x^2 - x, 1)",
        "J(QQ)([x^2 - x, 1])",
        "C.jacobian()(QQ)(x^2 - x, y - 1)",
        "Jacobian(C)![R![0, -1, 1], R![1]]",
        "elt<J | x^2 - x, 1, 2>",
        "elt<J | [x^2 - x, 1], 2>",
        "u := x^2 - x; D := J![u, 1];",
    ];
    expect(QUINTIC, &pair, "[x^2 - x, 1]");
    let differences = [
        "J![C![0, 1], C![1, 1, 1]]",
        "P := C![0, 1]; Q := C![1, 1]; J![P, Q];",
        "J := Jacobian(C); P := C![0, 1]; Q := C![1, 1]; D := P - Q;",
        "J(C(0, 1)) - J(C(1, 1))",
        "J(C(0, 1), C(1, 1))",
        "J![[C![0, 1], C![1, 0, 0]], [C![1, 1], C![1, 0, 0]]]",
    ];
    expect(QUINTIC, &differences, "(0, 1) - (1, 1)");
    // (−2, 0) + (−2, 7) is the divisor of the zeros of x + 2.
    let less_the_poles = [r"(0 : 0 : 1) + (-2 : 0 : 1) - D_\infty", "(0, 0) + (-2, 0) - D_∞"];
    expect(SEXTIC, &less_the_poles, "(0, 0) - (-2, 7)");
    expect(QUINTIC, &["(0, 1) + (1, 1) - D_∞"], "(0, 1) + (1, 1)");
    expect(SEXTIC, &["xz = 0, y = -x^3"], "(0, 0) - (1 : 0 : 0)");
    expect(CUBIC, &["x = -1, y = 1"], "(-1, 1)");
    expect(SEXTIC, &["J![C![0, 0, 1], C![1, -1, 0]]", "C![0, 0] - C![1, -1, 0]"], "(0, 0) - (1 : -1 : 0)");

    for (curve, text, reason) in [
        (CUBIC, "E(1, 1)", "not on the curve"),
        (CUBIC, "G![-1, 1]", "G is not understood"),
        (CUBIC, "Double(-1, 1)", "Double is not understood"),
        (CUBIC, "E(GF(7))(-1, 1)", "number field"),
        (CUBIC, "E = EllipticCurve([0,0,1,-1,0]); E(0, 0)", "not the given one"),
        (CUBIC, "[E(-1, 1), E(0, 0)]", "a list of 2"),
        (SEXTIC, "(1, -1, 0)", "ambiguous"),
        (SEXTIC, "x = 0, y = 0", "degree 1"),
        (SEXTIC, "xz = 0, y = -x", "not homogeneous"),
        (SEXTIC, "C![0, 0]", "degree 1"),
        (SEXTIC, "(0, 0) - D_∞", "degree -1"),
        (SEXTIC, "J![x, 0]", "infinity is ambiguous"),
        (SEXTIC, "C!0", "infinity is ambiguous"),
        (QUINTIC, "J![[0, 1], [1, 1]]", "P - Q, or the coefficients"),
        (QUINTIC, "J![J![x, 1], C![1, 1]]", "a point of the curve"),
    ] {
        faults.expect_refusal(text, Point::parse(&curve.parse().unwrap(), text), reason);
    }
    faults.assert_none();
}

#[test]
fn one_text_holds_a_list_of_points() {
    let mut faults = Faults::default();
    for text in [
        "[(0 : -1 : 1), (1 : 0 : 1)]",
        "((0 : -1 : 1), (1 : 0 : 1))",
        "{@ (0 : -1 : 1), (1 : 0 : 1) @}",
        "[[0, -1], [1, 0]]",
        "[[0, -1, 1], [1, 0, 1]]",
        "pts := [E | [0, -1], [1, 0]]; // generators",
        "gens = [E(0, -1), E([1, 0])]",
        "P := E![0, -1];\nQ := E![1, 0];",
        "P = (0, -1), Q = (1, 0)",
        "P, Q = E(0, -1), E(1, 0)",
        "[E(0, -1), E(1, 0),]",
        "[0:-1:1] [1:0:1]",
        "(0, -1) (1, 0)",
        "(0, -1)\n(1, 0)\n",
        r"\left(0, -1\right), \left(1, 0\right)",
        r#"["(0, -1)", "(1, 0)"]"#,
    ] {
        faults.expect(text, list(CUBIC, text), "(0, -1); (1, 0)");
    }
    let first = "[[[0,1],[1,1]],[[1,1],[0,1],[0,1],[0,1]]]";
    let second = "[[[-1,1],[1,1]],[[1,1],[0,1],[0,1],[0,1]]]";
    for (text, expected) in [
        (format!("[{first},{second}]").as_str(), "(0, 1); (1, 1)"),
        (format!("[{first}]").as_str(), "(0, 1)"),
        (first, "(0, 1)"),
        ("[ (x, 1, 1), (x - 1, 1, 1), (1, 0, 0) ]", "(0, 1); (1, 1); 0"),
        ("[(1), (x, y - 1)]", "0; (0, 1)"),
        ("[J | [x, 1], [x - 1, 1]]", "(0, 1); (1, 1)"),
        ("[[x, 1], [x - 1, 1]]", "(0, 1); (1, 1)"),
        ("((0 : 1 : 1),)", "(0, 1)"),
        ("[x^2 - x, 1]", "[x^2 - x, 1]"),
        ("[[0, -1, 1], [1]]", "[x^2 - x, 1]"),
        ("(0, 1)\n - (1, 1)", "(0, 1) - (1, 1)"),
        ("[]", ""),
    ] {
        faults.expect(text, list(QUINTIC, text), expected);
    }
    for (text, reason) in [
        ("[[-1, 1], [0, 0]]", "two points, [(-1, 1), (0, 0)], or the coefficients of one Mumford pair, (1, 0)"),
        ("(0, 0) * (1, 0)", "expected a number"),
        ("[(0, 0), (5, 5)]", "item 2: (5, 5) is not on the curve"),
        ("[(0, 0), 1]", "item 2"),
        ("(0, 0)\n(1, 0)\n-(-1, 1)", "go on from the one before"),
        ("P = E(0, 0); Q = E(1, 0); R = 2*P", "all that are named"),
        ("P = E(0, 0); Q = E(1, 0); P", "all that are named"),
        ("E.gens()", "gens is not understood"),
    ] {
        faults.expect_refusal(text, list(CUBIC, text), reason);
    }
    // As a pair, this would have deg v = deg u.
    faults.expect("two", list(CUBIC, "[[-1, 1], [0, -1]]"), "(-1, 1); (0, -1)");
    // Where one point is wanted, two lists are its coefficients.
    faults.expect("one", Point::parse(&CUBIC.parse().unwrap(), "[[-1, 1], [0, -1]]"), "(1, -1)");
    faults.assert_none();
}

#[test]
fn an_abscissa_serves_only_where_the_sign_cannot_matter() {
    let mut faults = Faults::default();
    let up_to_sign = |field: &str, curve: &str, text: &str| Point::parse_up_to_sign(&curve_over(field, curve)?, text);
    for text in ["-1", "x = -1", "x := -2/2;", "E.lift_x(-1)", "P = E.lift_x(-1)"] {
        faults.expect(text, up_to_sign("Q", CUBIC, text), "(-1, 1)");
        faults.expect_refusal(text, Point::parse(&CUBIC.parse().unwrap(), text), "(-1, 1) or (-1, -2)");
    }
    faults.expect("0", up_to_sign("Q", CUBIC, "0"), "0");
    faults.expect("x = 0", up_to_sign("Q", CUBIC, "x = 0"), "(0, 0)");
    faults.expect("root", up_to_sign("w^2 - 31", QUINTIC, "2"), "(2, a)");
    faults.expect("one y", Point::parse(&"x^5 + 1".parse().unwrap(), "C.lift_x(-1) + (0, 1)"), "(-1, 0) + (0, 1)");
    faults.expect_refusal("even", up_to_sign("Q", SEXTIC, "x = 0"), "in even degree");
    faults.expect_refusal("no root", up_to_sign("Q", QUINTIC, "2"), "square root of 31");
    faults.expect_refusal("sum", up_to_sign("Q", CUBIC, "E.lift_x(1) + (0, 0)"), "a sum depends");
    faults.expect_refusal("name", up_to_sign("Q", CUBIC, "n = 1"), "expected a point");
    faults.assert_none();

    for (command, points, status) in [
        ("height", &["-1"][..], 0),
        ("regulator", &["-1"], 0),
        ("regulator", &["-1", "(0, 0)"], 2),
        ("regulator", &["[(-1, 1), (0, 0)]"], 0),
        ("generators", &["-1", "x = 0"], 0),
    ] {
        assert_eq!(run(&[&[command, CUBIC], points].concat()).status, status, "{command} {points:?}");
    }
}

#[test]
fn assignments_cannot_grow_without_bound() {
    let chain = |first: &str, step: &str| format!("{first}{}", step.repeat(120));
    for text in [
        chain("f = x + 1;", "f = f*f;"),
        chain("f = x;", "f = f + f;"),
        chain("f = 2;", "f = f^9;") + "x^5 + f",
        chain("f = [1];", "f = [f, f];"),
        chain("f = x;", "f = [[[[[[[[f]]]]]]]];"),
        chain("C", ".jacobian()"),
    ] {
        assert_eq!(text.parse::<Curve>().unwrap_err().kind(), ErrorKind::Limit, "{text:.40}");
    }
    assert!(("\n".repeat(1_000_000) + "f = x^5 + 1").parse::<Curve>().is_ok());
    let curve: Curve = QUINTIC.parse().unwrap();
    for text in [chain("P = (0, 1);", "P = P + P;"), chain("P = (0, 1);", "P = J![J![P]];")] {
        assert_eq!(Point::parse(&curve, &text).unwrap_err().kind(), ErrorKind::Limit, "{text:.40}");
    }
    // This is just within the limit on depth.
    assert!(Point::parse(&curve, &chain("P = (0, 1);", "P = J![P];")).is_ok());
}

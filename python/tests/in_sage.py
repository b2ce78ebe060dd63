"""The package in a real Sage, against Sage's own heights and group law. scripts/test-sage runs this."""

import importlib
import pickle
import re
from pathlib import Path

import pytest

import hhcert
from hhcert import Curve, InputError, UnsupportedError

try:
    sage = importlib.import_module("sage.all")
except ModuleNotFoundError:
    sage = importlib.import_module("sage.all__sagemath_schemes")

QQ, ZZ, EllipticCurve, HyperellipticCurve = sage.QQ, sage.ZZ, sage.EllipticCurve, sage.HyperellipticCurve
x = QQ["x"].gen()


def agrees(ball, value):
    """With a value that Sage computed to 200 bits."""
    return ball.rad <= 1e-30 and ball.overlaps(sage.RealBallField(200)(value).add_error(1e-45))


def test_heights_and_generators_of_an_elliptic_curve():
    E = EllipticCurve([1, -1, 0, -79, 289])
    points = [E(-9, 19), E(-8, 23), E(-7, 25), E(4, -7)]
    curve = Curve(E)
    for P in [*points, 3 * points[0] - points[1]]:
        assert agrees(curve.height(P), P.height(precision=200))
        assert curve.point(P).to_sage() == P
    assert agrees(curve.regulator(points), E.regulator_of_points(points, precision=200))
    assert curve.point(E(0)).to_sage() == E(0)

    group = curve.generators()
    generators = [point.to_sage() for point in group.generators]
    assert all(P.curve() is E for P in generators)
    assert agrees(group.regulator, E.regulator_of_points(generators, precision=200))
    assert curve.traces(ZZ(100)) == {p: E.ap(p) for p in sage.prime_range(100)}


@pytest.mark.parametrize(
    ("polynomial", "name"),
    [
        (x**2 - 5, "w"),
        (x**2 + 1, "i"),
        (2 * x**2 - 3, "b"),
        (3 * x**3 - x / 2 + 1, "t"),
        (x**2 + x + 1, "zeta3"),
        (x**2 - 2, "x"),
        (x**2 - 3, "I"),
    ],
)
def test_fields_keep_their_generator(polynomial, name):
    K = sage.NumberField(polynomial, name)
    w = K.gen()
    E = EllipticCurve([w, 0, 1, 2, (w + 1) ** 2 + w * w * (w + 1) + (w + 1) - w**3 - 2 * w])
    P = E(w, w + 1)
    curve = Curve(E)
    assert curve.field.polynomial == polynomial.monic().list()
    assert curve.point(P) == curve.point(w, w + 1) == curve.point("(a, a + 1)")
    assert name == "x" or curve.point(str(P)) == curve.point(P)
    assert pickle.loads(pickle.dumps(curve.point(P))) == curve.point(P)
    assert (3 * curve.point(P)).to_sage() == 3 * P

    # Sage's own heights need an integral model, over a field with a monic integral polynomial.
    L = sage.NumberField(QQ["x"](polynomial.__pari__().polredabs()), "c")
    to_L = K.hom([polynomial.roots(L, multiplicities=False)[0]])
    assert agrees(curve.height(P), E.change_ring(to_L)([to_L(c) for c in P]).height(precision=200))


@pytest.mark.parametrize(
    ("f", "h", "coordinates"),
    [
        (x**5 - x + 1, 0 * x, [(0, 1), (1, 1)]),
        (3 * x**5 - x**3 / 2 + x / 2 + 1, 0 * x, [(0, 1), (1, 2)]),
        (x**5 + x**2 + 5, x**2 + x + 4, [(0, 1), (-1, -5)]),
        (x**7 - x + 2, x**3 + 1 - x, [(0, 1), (1, -2)]),
    ],
)
def test_the_group_law_in_odd_degree(f, h, coordinates):
    C = HyperellipticCurve(f, h)
    J = C.jacobian()(QQ)
    curve = Curve(C)
    assert Curve(f, h) == Curve(C.jacobian()) == Curve(J) == curve
    P, Q = (J(C(*pair)) for pair in coordinates)
    p, q = (curve.point(C(*pair)) for pair in coordinates)
    for m, n in [(1, 0), (0, 0), (1, 1), (2, -1), (-3, 4)]:
        D = m * P + n * Q
        assert curve.point(D) == curve.point(D[0], D[1]) == curve.point(str(D)) == ZZ(m) * p + q * ZZ(n)
        assert (m * p + n * q).to_sage() == D
    assert curve.point(C(0, 1, 0)).is_zero()


def test_a_jacobian_over_a_field_and_other_names():
    K = sage.QuadraticField(5, "r")
    r = K.gen()
    t = K["t"].gen()
    C = HyperellipticCurve(t**5 + r * t + 10, t + r, names="s,z")
    D = 3 * C.jacobian()(K)([t, t.parent()(r)])
    curve = Curve(C)
    assert (2 * curve.point(D)).to_sage() == 2 * D


def test_base_change():
    C = HyperellipticCurve(x**5 + 4)
    K = sage.QuadraticField(5)
    D = C.jacobian()(K)([K["x"].gen() - 1, K["x"](K.gen())])
    curve = Curve(C, field=K)
    assert curve == Curve(C.jacobian()(K))
    assert curve.point(D) == curve.point(1, "a")
    assert curve.point(C(0, 2)) == curve.point(0, 2)
    with pytest.raises(InputError, match="field"):
        Curve(C).point(D)


@pytest.mark.parametrize("f", [x**6 + 2 * x**3 - 3 * x + 1, 2 * x**6 + x**3 - 3 * x + 1])
def test_the_group_law_in_even_degree(f):
    C = HyperellipticCurve(f)
    J = C.jacobian()(QQ)
    curve = Curve(C)
    D = J([x * (x - 1), 1 - 2 * x])
    d = curve.point(C(0, 1)) - curve.point(C(1, 1))
    for n in (1, 2, -3):
        assert curve.point(n * D) == n * d
        assert (n * d).to_sage() == n * D


def test_what_sage_leaves_open_at_infinity_is_refused():
    C = HyperellipticCurve(x**6 + x + 1)
    curve = Curve(C)
    with pytest.raises(InputError, match="which of the two points at infinity"):
        curve.point(C.jacobian()(QQ)(C(0, 1)))
    with pytest.raises(InputError, match="both points at infinity"):
        curve.point(C(0, 1, 0))
    for point in (curve.point("(0, 1) - (1 : 1 : 0)"), curve.point(0, 1)):
        with pytest.raises(UnsupportedError):
            point.to_sage()


def test_balls_keep_the_true_value():
    for ball in (Curve("x^5 - x + 1").height((0, 1), digits=60), hhcert.Ball("-0.1", "0.3"), hhcert.Ball("0.1", "0")):
        converted = [ball.to_sage(), sage.RBF(ball), sage.RIF(ball), sage.RealBallField(1000)(ball)]
        for enclosure in [*converted, sage.CBF(ball).real(), sage.CIF(ball).real()]:
            assert enclosure.lower().exact_rational() <= QQ(ball.lower)
            assert enclosure.upper().exact_rational() >= QQ(ball.upper)
        assert ball.to_sage().rad() <= 1.001 * float(ball.rad) + 1e-20
        assert sage.RR(ball) == float(ball)
        assert QQ(ball.mid) in ball
        assert sage.RR(5) not in ball

    tau = Curve("x^3 - x + 1").periods(digits=60).tau[0][0]
    for enclosure in (tau.to_sage(), sage.CBF(tau), sage.CIF(tau), sage.ComplexBallField(1000)(tau)):
        for part, ball in ((enclosure.real(), tau.re), (enclosure.imag(), tau.im)):
            assert part.lower().exact_rational() <= QQ(ball.lower)
            assert part.upper().exact_rational() >= QQ(ball.upper)
    assert tau.to_sage().rad() < 1e-59


def test_fractions_and_balls_mix_with_sages_numbers():
    ball = hhcert.Ball("0.5", "1e-60")
    half = QQ(1) / 2
    assert ball.mid == half
    assert half == ball.mid
    assert ball.mid != ZZ(1)
    assert ball.rad < sage.RR(1e-50)
    assert ZZ(10) ** -50 > ball.rad
    assert ball.upper - half == half - ball.lower == ZZ(10) ** -60
    assert (ZZ(2) * ball).contains_exact(1 + 2 * QQ(ball.rad))


def test_integral_equations_and_vectors():
    curve = Curve(HyperellipticCurve(ZZ["x"]([1, -1, 0, 0, 0, 1])))
    assert curve == Curve(sage.vector([1, -1, 0, 0, 0, 1]))
    assert curve.point(0, 1).to_sage()[1] == 1


@pytest.mark.parametrize(
    "call",
    [
        lambda: Curve(EllipticCurve(sage.GF(7), [1, 1])),
        lambda: Curve(EllipticCurve(sage.RR, [1, 1])),
        lambda: Curve([sage.GF(7)(1), 0, 0, 1]),
        lambda: Curve([sage.RR(1), 0, 0, 1]),
        lambda: Curve(sage.GF(7)["x"]([1, 0, 0, 1])),
        lambda: Curve("x^3 + 1", field=sage.QuadraticField(2).extension(x**2 - 3, "b")),
        lambda: Curve(EllipticCurve([sage.QuadraticField(2).gen(), 1]), field="a^2 - 3"),
        lambda: Curve("x^3 + 1").point(EllipticCurve([1, 1])(0, 1)),
        lambda: Curve("x^3 + 1").point(EllipticCurve(sage.GF(7), [0, 1])(0, 1)),
        lambda: Curve("x^3 + 1").point(0, 1).to_sage(EllipticCurve([1, 1])),
        lambda: Curve(QQ),
    ],
)
def test_other_rings_and_other_curves_are_refused(call):
    with pytest.raises(InputError):
        call()


def test_pickles_need_no_sage(script):
    K = sage.QuadraticField(5, "w")
    E = EllipticCurve([K.gen(), 4])
    data = pickle.dumps(Curve(E).height(E(0, 2)))
    assert pickle.loads(data).point.to_sage(E) == E(0, 2)
    script(f"""
        import pickle, sys
        height = pickle.loads({data!r})
        assert not any(name.startswith("sage") for name in sys.modules)
        assert height.to_sage() > 0 and height.point.to_sage()[1] == 2
    """)


def test_ctrl_c_under_sages_signal_handlers(script):
    script(f"""
        import os, signal, threading, time
        import {sage.__name__}, hhcert
        threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
        start = time.monotonic()
        try:
            hhcert.Curve("x^5 - x + 1").periods(digits=100_000)
        except KeyboardInterrupt:
            pass
        assert 0.4 < time.monotonic() - start < 1.5
    """)


def test_the_manual_runs_through_the_preparser(tmp_path, monkeypatch):
    from sage.repl.preparse import preparse_file

    monkeypatch.chdir(tmp_path)
    root = Path(__file__).parents[2]
    for page in (root / "README.md", root / "docs" / "python.md"):
        names = dict(vars(sage))
        for code in re.findall(r"^```(?:python|sage)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE):
            exec(preparse_file(code), names)

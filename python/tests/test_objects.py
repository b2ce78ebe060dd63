"""Balls, fields, curves and points: what they are made from, and what they refuse."""

import copy
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest

import hhcert
from hhcert import Ball, Curve, Field, InputError

# It is past Python's limit of 4,300 digits on text.
HUGE = 10**5000 + 7


def test_a_ball_decides_exactly():
    ball = Ball("0.1", "1e-40")
    assert Fraction(1, 10) + Fraction(1, 10**40) in ball
    assert Fraction(1, 10) + Fraction(2, 10**40) not in ball
    assert Decimal("0.1") in ball
    assert "0.1" in ball
    assert float(ball) == 0.1
    assert 0.1 not in ball
    assert Ball("0.1", "1e-41") in ball
    assert Ball("0.1", "1e-39") not in ball
    assert ball.overlaps(Ball("0.2", "0.1"))
    assert not ball.overlaps(Ball("0.2", "0.09"))
    assert 0 < ball < 1
    assert not ball <= Fraction(1, 10)
    assert not ball >= Fraction(1, 10)
    assert ball != Fraction(1, 10)
    assert f"{ball:.3f} and {ball}" == "0.100 and 0.1 +/- 1e-40"


@pytest.mark.parametrize("text", ["", "one", "nan", "1 +/- -1", "1e999999999"])
def test_a_malformed_ball_is_refused(text):
    with pytest.raises(InputError):
        Ball.parse(text)


def test_all_forms_of_a_curve_agree():
    expected = Curve("y^2 + (x^3 + 1)*y = x^2 + 1/2*x")
    f, h = [0, Fraction(1, 2), 1], (1, 0, 0, 1)
    for curve in (Curve(f, h), Curve([f, h]), Curve([0, "1/2", 1], h), Curve("x^2 + x/2", h), Curve(f, "x^3 + 1")):
        assert curve == expected
    assert (expected.f, expected.h, expected.genus) == (f, list(h), 2)
    assert len({expected, Curve(f, h), Curve(f, h, field="a^2 - 5")}) == 2


def test_numbers_of_a_field_go_both_ways():
    curve = Curve(["(a + 1)/2", 0, 0, 1], field=[-5, 0, 1])
    assert curve.field == Field("2*t^2 - 10")
    assert curve.f[0].coefficients == (Fraction(1, 2), Fraction(1, 2))
    assert Curve(curve.f, curve.h) == curve
    with pytest.raises(InputError, match="field"):
        Curve(curve.f, field="a^2 - 2")


def test_pasted_text_is_read_as_the_command_reads_it(curve):
    stated = Curve("K<w> := QuadraticField(5); EllipticCurve([w, 4])")
    assert stated == Curve("x^3 + w*x + 4", field="w^2 - 5")
    assert pickle.loads(pickle.dumps(stated.point(0, 2))) + stated.point(0, -2) == stated.zero()

    assert curve.regulator("[(0 : 1 : 1), (1 : 1 : 1)]") == curve.regulator([(0, 1), (1, 1)])
    assert curve.height("x = 1").overlaps(curve.height((1, 1)))
    assert curve.generators(["x = 1", (0, 1)], effort=0).index == 2
    for call in (lambda: curve.point("x = 1"), lambda: curve.regulator(["x = 1", (0, 1)])):
        with pytest.raises(InputError, match="sign"):
            call()


def test_the_group_law(curve):
    p, q = curve.point("(0, 1)"), curve.point(1, 1)
    assert p + q == curve.point([0, -1, 1], [1]) == sum([p, q])
    assert 2 * p - q == p * 2 + -q != p
    assert curve.point(0, 1, 1) == p
    assert not p - p
    assert (p - p).is_zero()
    assert (p + q).mumford().u == [0, -1, 1]
    assert p.order() is None
    assert p != Curve("x^5 + 1").point(0, 1)
    with pytest.raises(TypeError):
        0.5 * p


def test_points_in_even_degree():
    curve = Curve("y^2 = x^6 + x + 1")
    difference = curve.point(0, 1) - curve.point(-1, 1)
    assert difference == curve.point("(0, 1) - (-1, 1)")
    half = curve.point(0, 1)
    assert pickle.loads(pickle.dumps(half)) == half
    assert curve.point("(0, 1) - (1 : 1 : 0)").mumford().infinity == -1


def test_huge_numbers_stay_exact():
    curve = Curve([HUGE**2, Fraction(1, HUGE), 0, 1])
    assert curve.f[:2] == [HUGE**2, Fraction(1, HUGE)]
    assert pickle.loads(pickle.dumps(curve.f)) == curve.f
    assert str(curve.f[1]) == "1/1" + "0" * 4999 + "7"
    point = curve.point(0, HUGE)
    assert pickle.loads(pickle.dumps(HUGE * point)) == HUGE * point
    assert point.mumford().v == [HUGE]

    small = Curve("[0,0,1,-1,0]")
    assert small.regulator([HUGE * small.point(0, 0)], digits=5).mid > HUGE
    height = small.height((0, 0), digits=4400)
    assert 0 < height.rad <= Fraction(1, 10**4400)
    assert height in small.height((0, 0))


def test_objects_pickle_and_copy():
    curve = Curve("y^2 = x^5 + 4", field="a^2 - 5")
    point = 3 * curve.point(1, "a")
    for value in (curve.field, curve, point, point.mumford(), curve.f[0], curve.prove(point, digits=5).certificate):
        assert pickle.loads(pickle.dumps(value)) == value
        assert copy.deepcopy(value) == value


@pytest.mark.parametrize(
    ("kind", "words", "call"),
    [
        (InputError, "exact", lambda _: Curve([0.5, 0, 0, 1])),
        (InputError, "exact", lambda _: Curve([1.0, 0, 0, 1])),
        (InputError, "exact", lambda curve: curve.point(0.0, 1)),
        (InputError, "exact", lambda _: Field([-5.0, 0, 1])),
        (InputError, "a-invariants or a quartic", lambda _: Curve([1, 0, 0, -1, 1])),
        (InputError, "NoneType", lambda _: Curve(None)),
        (InputError, "field=", lambda _: Curve("x^5 + a")),
        (InputError, "not on the curve", lambda curve: curve.point(0, 2)),
        (InputError, "a point is", lambda curve: curve.point()),
        (InputError, "different curves", lambda curve: curve.point(0, 1) + Curve("x^5 + 1").point(0, 1)),
        (InputError, "another curve", lambda curve: curve.regulator([Curve("x^5 + 1").point(0, 1)])),
        (InputError, "digits", lambda curve: curve.periods(digits=-1)),
        (InputError, "digits", lambda curve: curve.periods(digits=2.5)),
        (InputError, "method", lambda curve: curve.periods(method="fast")),
        (InputError, "threads", lambda curve: curve.periods(threads=0)),
        (InputError, "prime", lambda curve: curve.local(4)),
        (InputError, "finite", lambda curve: curve.points(float("inf"))),
        (InputError, "shard", lambda curve: curve.traces(10, shard=(3, 2))),
        (InputError, "nothing to prove", lambda curve: curve.prove()),
        (InputError, "format", lambda curve: curve.torsion().export("maple")),
        (TypeError, "digts", lambda curve: curve.periods(digts=5)),
        (hhcert.LimitError, "limit", lambda curve: curve.periods(digits=10**30)),
        (hhcert.LimitError, "bits", lambda _: Curve([1 << 10**8, 0, 0, 1])),
        (hhcert.UnsupportedError, "Q", lambda _: Curve("x^3 + a", field="a^2 - 5").points(1)),
        (hhcert.UnsupportedError, "certify", lambda curve: curve.generators(certify=False).certificate),
    ],
)
def test_errors_have_their_kind_and_pickle(curve, kind, words, call):
    with pytest.raises(kind, match=words) as raised:
        call(curve)
    restored = pickle.loads(pickle.dumps(raised.value))
    assert (type(restored), str(restored)) == (kind, str(raised.value))

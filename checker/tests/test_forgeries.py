"""Each kind of false statement is rejected, and for its own reason."""

from decimal import Decimal, localcontext
from pathlib import Path
from typing import Any

import pytest
from common import REMOVE, ROOT, as_version_3, edited, expect, fresh, stored
from flint import ctx, fmpq

import check
from check import FALSE, PROVED, UNDECIDED

ZERO = {"mid": "0", "rad": "0"}
WIDE = {"mid": "0", "rad": "1000"}


def honest() -> Any:
    """The point (1, 2) of y² = x³ + 2x² − 10x + 11, whose term at 2 is −1."""
    return as_version_3(stored("sha/family1-genus1"))


def widened(cert: Any) -> Any:
    """With claims so wide that they cannot be what betrays a forgery."""
    r = len(cert["points"])
    cert["claims"] |= {"matrix": [[WIDE] * r] * r, "regulator": WIDE, "relative_regulator": WIDE, "independent": False}
    return cert


def listing(cert: Any, p: str) -> Any:
    cert["primes"]["listed"].append(p)
    cert["finite_places"].append({"p": p, "generator": p, "terms": ["0"]})
    return cert


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("field", ["1", "2"], "monic"),
        ("curve.genus", 2, "degree"),
        ("curve.f", [], "degree"),
        ("curve.f", ["0", "0", "3", "1"], "squarefree"),
        ("curve.f.0", "12", "not on the curve"),
        ("curve.h", ["1"], "not on the curve"),
        ("points.0.0.divisor.affine.u", ["-2", "2"], "Mumford"),
        ("points.0.0.divisor.affine.u", [], "Mumford"),
        ("points.0.0.divisor.affine.v", ["3", "1"], "Mumford"),
        ("points.0.0.divisor", {"infinite": "0"}, "at infinity"),
        ("points.0.0.divisor", {"infinite": "2"}, "at infinity"),
        ("points.0.0.divisor.affine.v", ["-4"], "support"),
        ("points.0.0.multiplicity", "2", "multiplicities"),
        ("points.0", [], "support"),
        ("support.inversion", 0, "inversion"),
        ("support.divisors.0.v", ["-4"], "support"),
        ("support.multiplicities.0.0", "-1", "multiplicities"),
        ("primes.listed", [], "ascend"),
        ("primes.listed", ["2", "2"], "ascend"),
        ("primes.elsewhere.0", "9", "elsewhere"),
        ("primes.elsewhere.0", "-1", "elsewhere"),
        ("primes.elsewhere", [], "each pair"),
        ("finite_places", [], "finite places"),
        ("finite_places.0.generator", "3", "generator"),
        ("finite_places.0.generator", "0", "generator"),
        ("finite_places.0.terms", ["-1", "0"], "each pair"),
        ("finite_places.0.terms.0", "0", "term 0 at 2"),
        ("finite_places.0.terms.0", str(fmpq(1, 10**4) - 1), "term 0 at 2 is false: the value"),
        ("finite_places.0.terms.0", str(fmpq(1, 10**60) - 1), "term 0 at 2 is false: its denominator"),
        ("infinite_places", [], "one infinite place"),
        ("infinite_places.0.a", {"re": ZERO, "im": ZERO}, "image of a"),
        ("infinite_places.0.terms.0.rad", "0", "radius 0"),
        ("claims.matrix", [], "r by r"),
        ("claims.matrix.0.0", REMOVE, "r by r"),
        ("claims.matrix.0.0", ZERO, "entry (0, 0)"),
        ("claims.independent", False, "independent"),
        ("claims.regulator", {"mid": "1", "rad": "1"}, "independent"),
        ("claims.relations", [["0"]], "non-zero vector"),
        ("claims.relations", [["1", "1"]], "length r"),
        ("claims.relations", [["1"], ["2"]], "more relations"),
        ("claims.relations", [["1" + "0" * 5000]], "relation 0"),
    ],
)
def test_one_false_value(tmp_path: Path, path: str, value: object, words: str) -> None:
    expect(tmp_path, edited(honest(), path, value), FALSE, words)


@pytest.mark.parametrize("radii", ["-1.5", "1.5"])
@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("infinite_places.0.terms.1", "term 1 at infinity"),
        ("claims.matrix.0.1", "entry (0, 1)"),
        ("claims.matrix.1.0", "entry (1, 0)"),
        ("claims.matrix.1.1", "entry (1, 1)"),
        ("claims.regulator", "the regulator"),
        ("claims.relative_regulator", "the relative regulator"),
    ],
)
def test_ball_moved_in_its_last_digit(tmp_path: Path, path: str, words: str, radii: str) -> None:
    ball = cert = fresh(tmp_path, "[0,1,1,-2,0]", "(0,0)", "(1,0)")
    for step in path.split("."):
        ball = ball[int(step) if step.isdigit() else step]
    with localcontext(prec=100):
        ball["mid"] = str(Decimal(ball["mid"]) + Decimal(radii) * Decimal(ball["rad"]))
    expect(tmp_path, cert, FALSE, words)


@pytest.mark.parametrize(
    ("margin", "status"), [("1e-50", PROVED), ("-1e-50", FALSE), ("1e-180", UNDECIDED), ("-1e-180", UNDECIDED)]
)
def test_value_near_the_edge_of_its_ball(tmp_path: Path, margin: str, status: int) -> None:
    cert = check.Certificate(str(ROOT / "certificates/sha/family1-genus1.json"))
    with ctx.workprec(1000), localcontext(prec=300):
        value = Decimal(check.local_height(cert.F, cert.divisors[0], None, 700).str(200, radius=False))
        ball = {"mid": str(value + 1 - Decimal(margin)), "rad": "1"}
    expect(tmp_path, edited(honest(), "infinite_places.0.terms.0", ball), status)


def test_false_term_of_an_old_version(tmp_path: Path) -> None:
    cert = widened(stored("sha/family1-genus1"))
    expect(tmp_path, edited(cert, "finite_places.0.terms.0.height", "-1/2"), FALSE, "term 0 at 2")


def test_listed_numbers_must_be_prime(tmp_path: Path) -> None:
    expect(tmp_path, listing(honest(), str(2**127 - 1)), PROVED)
    strong_pseudoprime = "3317044064679887385961981"  # to every prime base up to 41
    expect(tmp_path, listing(honest(), strong_pseudoprime), FALSE, "not prime")


@pytest.mark.parametrize(
    ("curve", "point", "witness"),
    [
        ("y^2 = x^3 + x/5 + 1", "(0,1)", "denominator"),
        ("y^2 = x^4 + 2*x^2 + 5*x + 1", "(0,1) - (0,-1)", "square"),
        ("y^2 = x^3 + x^2 + 25", "(0,5)", "singular"),
    ],
)
def test_missing_prime(tmp_path: Path, curve: str, point: str, witness: str) -> None:
    cert = widened(fresh(tmp_path, curve, point))
    cert["primes"]["listed"].remove("5")
    cert["finite_places"] = [place for place in cert["finite_places"] if place["p"] != "5"]
    expect(tmp_path, cert, FALSE, f"the {witness}")


@pytest.mark.parametrize(
    ("curve", "points", "true", "false"),
    [
        ("[0,-1,1,0,0]", ["(0,0)"], ["-10"], ["4"]),
        ("y^2 = x^3 - x", ["(1,0)"], ["2"], ["1"]),
        ("y^2 = x^3 + 9", ["(3,6)", "(3,6) + (0,3) - 2*inf"], ["3", "-3"], ["1", "-1"]),
        ("y^2 = x^4 + 1", ["(1:1:0) - (1:-1:0)"], ["2"], ["1"]),
    ],
)
def test_relation_only_up_to_torsion(
    tmp_path: Path, curve: str, points: list[str], true: list[str], false: list[str]
) -> None:
    cert = fresh(tmp_path, curve, *points)
    expect(tmp_path, edited(cert, "claims.relations", [true]), PROVED)
    expect(tmp_path, edited(cert, "claims.relations", [false]), FALSE, "relation 0 is false")


def test_half_of_a_class_is_not_zero(tmp_path: Path) -> None:
    cert = fresh(tmp_path, "y^2 = x^4 - 1", "(1,0) - (-1,0)")
    cert["points"] = [[{"multiplicity": "1", "divisor": {"affine": {"u": ["-1", "1"], "v": []}}}]]
    expect(tmp_path, edited(cert, "claims.relations", [["2"]]), PROVED)
    expect(tmp_path, edited(cert, "claims.relations", [["1"]]), FALSE, "relation 0 is false")


def test_wrong_point_at_infinity(tmp_path: Path) -> None:
    cert = fresh(tmp_path, "y^2 = x^4 + x + 1", "(0,1) - (1:1:0)")
    expect(tmp_path, edited(cert, "support.inversion", -1), FALSE, "inversion")
    for term in cert["points"][0]:
        if "infinite" in term["divisor"]:
            term["divisor"]["infinite"] = str(-int(term["divisor"]["infinite"]))
    expect(tmp_path, cert, FALSE, "support")


def test_false_independence() -> None:
    assert check.check_file(str(ROOT / "tests/data/faults/false-independence.json")) == FALSE

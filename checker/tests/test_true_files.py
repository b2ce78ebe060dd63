"""True certificates are proved, and the report says how far that goes."""

import json
from pathlib import Path

import pytest
from common import REMOVE, ROOT, as_version_3, edited, expect, fresh, stored

from check import PROVED, UNDECIDED, check_file

MAX_GENUS = 4


def is_in_reach(path: Path) -> bool:
    cert = json.loads(path.read_text())
    return cert["field"] is None and cert["curve"]["genus"] <= MAX_GENUS


@pytest.mark.parametrize(
    "name", [str(path.relative_to(ROOT)) for path in sorted(ROOT.glob("certificates/**/*.json")) if is_in_reach(path)]
)
def test_stored_certificate(name: str) -> None:
    assert check_file(str(ROOT / name)) == PROVED


CASES = {
    "dependent points": ("[0,0,1,-1,0]", "(0,0)", "(1,0)", "(2,-3)"),
    "a point and its opposite": ("[0,0,1,-1,0]", "(0,0)", "(0,-1)"),
    "a point with denominators": ("[0,0,1,-1,0]", "(1/4,-5/8)"),
    "a huge multiple": ("[0,0,1,-1,0]", "(0,0)", "1000000000000*(1,0)"),
    "order 2": ("y^2 = x^3 - x", "(1,0)"),
    "order 3": ("y^2 = x^3 + 1", "(0,1)"),
    "order 5": ("[0,-1,1,0,0]", "(0,0)"),
    "order 7": ("[1,-1,1,-3,3]", "(1,0)"),
    "torsion and a free point": ("y^2 = x^3 + 9", "(0,3)", "(3,6)"),
    "order 5 on the theta divisor": ("y^2 = x^5 + 1", "(0,1)"),
    "points at infinity": ("y^2 = x^6 + x + 1", "(1:1:0) - (1:-1:0)", "(0,1) - (1:1:0)"),
    "torsion at infinity": ("y^2 = x^6 + 1", "(1:1:0) - (1:-1:0)"),
    "inversion at a branch point": ("y^2 = x^4 + 3*x^2 + 5*x", "(1:1:0) - (1:-1:0)"),
    "a relation in even degree": ("y^2 = x^6 + x + 1", "(0,1) - (1:1:0)", "(0,-1) - (1:-1:0)"),
    "no rational points at infinity": ("y^2 = 3*x^6 + x + 1", "(0,1) - (0,-1)"),
    "repeated and Weierstrass points": ("y^2 = x^5 + 3*x", "2*(1,2) + (0,0) - 3*inf"),
    "an equation that is not integral": ("y^2 = x^3 + x/3 + 1/25", "(0,1/5)"),
}


@pytest.mark.parametrize("name", CASES)
def test_fresh_certificate(tmp_path: Path, name: str) -> None:
    expect(tmp_path, fresh(tmp_path, *CASES[name]), PROVED)


@pytest.mark.parametrize("digits", ["1", "200"])
def test_few_and_many_digits(tmp_path: Path, digits: str) -> None:
    expect(tmp_path, fresh(tmp_path, "[0,1,1,-2,0]", "(0,0)", "(1,0)", "--digits", digits), PROVED)


def test_report_names_what_is_unchecked(tmp_path: Path) -> None:
    words = "not checked: bsd; mordell_weil; discriminant_primes; the regular models and recorded witnesses"
    expect(tmp_path, stored("sha/family1-genus1"), PROVED, words)
    expect(tmp_path, as_version_3(stored("paper/family1-genus1")), PROVED, "not checked: nothing")


def test_number_field_is_undecided(tmp_path: Path) -> None:
    expect(tmp_path, stored("sha/genus2-over-field"), UNDECIDED, "only over Q")


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("field", REMOVE),
        ("field", ["-1/2", "1"]),
        ("bsd", REMOVE),
        ("support.inversion", REMOVE),
        ("infinite_places.0.a", REMOVE),
        ("curve.f.0", ["022/02"]),
        ("finite_places.0.generator", "-6"),
        ("claims.regulator", {"mid": ".11E+1", "rad": "1."}),
        ("claims.matrix.0.0", {"mid": "0", "rad": "7e300"}),
    ],
)
def test_other_true_spelling(tmp_path: Path, path: str, value: object) -> None:
    expect(tmp_path, edited(stored("sha/family1-genus1"), path, value), PROVED)

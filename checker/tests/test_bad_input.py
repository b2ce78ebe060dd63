"""Bad input gets a message and the documented status, from the function and from the command."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
from common import PROGRAM, REMOVE, ROOT, as_version_3, edited, expect, stored, written

import check
from check import FALSE, MALFORMED, PROVED, UNDECIDED

TEXT = json.dumps(stored("paper/family1-genus1"))
BAD_FILES = {
    "empty": b"",
    "truncated": TEXT[:500].encode(),
    "not an object": b"[]",
    "not UTF-8": b"\xff" + TEXT.encode(),
    "UTF-16": TEXT.encode("utf-16"),
    "deep": b"[" * 10**6,
    "repeated key": TEXT.replace('"genus": 1', '"genus": 1, "genus": 1').encode(),
    "NaN": TEXT.replace('"bsd": null', '"bsd": NaN').encode(),
    "long JSON integer": TEXT.replace('"genus": 1', '"genus": ' + "1" * 10**5).encode(),
}


def run(*arguments: str) -> subprocess.CompletedProcess[str]:
    result = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=False)
    assert "Traceback" not in result.stderr
    return result


@pytest.mark.parametrize("name", BAD_FILES)
def test_bad_json(tmp_path: Path, name: str) -> None:
    (tmp_path / "bad").write_bytes(BAD_FILES[name])
    assert check.check_file(str(tmp_path / "bad")) == MALFORMED


def test_unreadable_or_oversized(tmp_path: Path) -> None:
    (tmp_path / "large").write_text(TEXT.ljust(check.MAX_FILE_BYTES + 1))
    for path in (tmp_path, tmp_path / "missing", tmp_path / "missing\udcff", tmp_path / "large"):
        assert check.check_file(str(path)) == MALFORMED


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("format", "other"),
        ("version", 0),
        ("version", True),
        ("version", "1"),
        ("version", 3),
        ("mordell_weil", None),
        ("comment", "\ud800"),
        ("claims", REMOVE),
        ("curve.genus", True),
        ("curve.genus", 1.0),
        ("curve.h", ["0"]),
        ("curve.f.0", ["1", "2"]),
        ("claims.independent", 1),
        ("support.inversion", False),
        ("points.0.0.divisor.infinite", "1"),
        ("claims.regulator.rad", "-1e-30"),
        *(("curve.f.0", text) for text in (11, "1/0", "1/-2", "+1", " 1", "1\n", "1_1", "١", "1.0", "")),
        *(("claims.regulator.mid", text) for text in (1.5, "", ".", "e5", "1e", "nan", "+1", "1e999", "1e-999")),
        pytest.param("claims.regulator.mid", "1e" + "9" * 5000, id="long exponent"),
    ],
)
def test_wrong_form(tmp_path: Path, path: str, value: object) -> None:
    expect(tmp_path, edited(json.loads(TEXT), path, value), MALFORMED)


def paths(value: Any, prefix: str = "") -> Iterator[str]:
    children = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, child in children:
        yield f"{prefix}{key}"
        yield from paths(child, f"{prefix}{key}.")


def test_no_value_may_have_another_type(tmp_path: Path) -> None:
    cert = as_version_3(json.loads(TEXT))
    for path in set(paths(cert)) - {"bsd"}:
        for value in (0.5, "x", {"x": 1}, [[[None]]]):
            expect(tmp_path, edited(cert, path, value), FALSE if path == "infinite_places.0.a" else MALFORMED)


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("version", 4, "version"),
        ("curve.f", ["1"] * 1000, "coefficients"),
        pytest.param("curve.f.0", "9" * 10**6, "bits", id="huge coefficient"),
        pytest.param("infinite_places.0.terms.0", None, "needed to more than", id="huge accuracy"),
    ],
)
def test_past_a_limit(tmp_path: Path, path: str, value: object, words: str) -> None:
    cert = json.loads(TEXT)
    narrow = {"mid": cert["infinite_places"][0]["terms"][0]["mid"] + "0" * 10**5, "rad": "1e-100000"}
    expect(tmp_path, edited(cert, path, value or narrow), UNDECIDED, words)


def test_prime_too_large_to_prove(tmp_path: Path) -> None:
    cert, p = as_version_3(json.loads(TEXT)), str(2**9689 - 1)
    cert["primes"]["listed"].append(p)
    cert["finite_places"].append({"p": p, "generator": p, "terms": ["0"]})
    expect(tmp_path, cert, UNDECIDED, "a listed prime")


def test_precision_limit(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(check, "MAX_PRECISION", 1000)
    expect(tmp_path, stored("paper/family1-genus4"), UNDECIDED, "precision")


def test_time_limit(capsys: pytest.CaptureFixture[str]) -> None:
    start = time.monotonic()
    assert check.check_file(str(ROOT / "certificates/paper/family1-genus9.json"), seconds=0.1) == UNDECIDED
    assert time.monotonic() - start < 5
    assert "--seconds" in capsys.readouterr().out


def test_statuses_of_several_files(tmp_path: Path) -> None:
    cert = json.loads(TEXT)
    files = []
    for status, path, value in [
        (PROVED, "version", 1),
        (UNDECIDED, "version", 4),
        (MALFORMED, "version", None),
        (FALSE, "curve.genus", 2),
    ]:
        files.append(written(tmp_path, edited(cert, path, value), f"{status}.json"))
        result = run(str(PROGRAM), *files)
        assert result.returncode == status
        assert all(file in result.stdout for file in files)


def test_usage() -> None:
    assert "Exit status" in run(str(PROGRAM), "--help").stdout
    assert run(str(PROGRAM)).returncode == MALFORMED
    assert run(str(PROGRAM), "--seconds", "0", os.devnull).returncode == MALFORMED


def test_without_python_flint() -> None:
    result = run("-I", "-S", str(PROGRAM), os.devnull)
    assert result.returncode == UNDECIDED
    assert "pip install python-flint" in result.stderr

"""Certificates for the tests, and ways to edit them."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

import pytest

import check

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = ROOT / "checker" / "check.py"
REMOVE = object()


def stored(name: str) -> Any:
    return json.loads((ROOT / "certificates" / f"{name}.json").read_text())


def fresh(folder: Path, curve: str, *arguments: str) -> Any:
    """A certificate from the hhcert that HHCERT names."""
    if not os.environ.get("HHCERT"):
        pytest.fail("set HHCERT to the path of the hhcert binary", pytrace=False)
    path = folder / "fresh.json"
    command = [os.environ["HHCERT"], "prove", "--no-check", "-o", str(path), curve, *arguments]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return json.loads(path.read_text())


def as_version_3(cert: Any) -> Any:
    if cert["version"] < 3:
        cert["version"] = 3
        cert["primes"] = {key: cert["primes"][key] for key in ("listed", "elsewhere")}
        cert["finite_places"] = [
            {"p": place["p"], "generator": place["generator"], "terms": [term["height"] for term in place["terms"]]}
            for place in cert["finite_places"]
        ]
    return cert


def edited(cert: Any, path: str, value: Any) -> Any:
    """A copy with the value at a path such as `claims.matrix.0.1` replaced, or removed."""
    copy = parent = json.loads(json.dumps(cert))
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
    for step in steps:
        parent = parent[step]
    if value is REMOVE:
        del parent[last]
    else:
        parent[last] = value
    return copy


def written(folder: Path, cert: Any, name: str = "certificate.json") -> str:
    (folder / name).write_text(json.dumps(cert))
    return str(folder / name)


def expect(folder: Path, cert: Any, status: int, words: str = "") -> None:
    found, report = check.verdict(written(folder, cert))
    assert found == status, report
    assert words in report
    assert "the checker failed" not in report

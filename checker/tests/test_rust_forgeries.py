"""The forgeries that the Rust tests have saved, in the folder that HHCERT_FORGERIES names."""

import json
import os
import re
from pathlib import Path

import pytest

from check import FALSE, MALFORMED, NEWEST_VERSION, PROVED, UNDECIDED, verdict


def saved(part: str, at_least: int) -> list[Path]:
    paths = sorted(Path(os.environ.get("HHCERT_FORGERIES", "."), part).glob("*.json"))
    if len(paths) < at_least:
        pytest.fail("the forgeries are missing: scripts/test writes them, and then runs this", pytrace=False)
    return paths


def is_out_of_reach(path: Path) -> bool:
    """Over a number field, of a later version, or with a number of thousands of digits."""
    text = path.read_text()
    cert = json.loads(text)
    return cert["field"] is not None or cert["version"] > NEWEST_VERSION or bool(re.search("[0-9]{2000}", text))


def test_no_forgery_of_the_heights_is_accepted() -> None:
    refuted = 0
    for path in saved("heights", 200):
        status, report = verdict(str(path))
        assert status in (FALSE, MALFORMED) or (status == UNDECIDED and is_out_of_reach(path)), f"{path}: {report}"
        assert "the checker failed" not in report
        refuted += status == FALSE
    assert refuted > 150


def test_a_forgery_of_another_part_passes_only_with_that_part_named_as_unchecked() -> None:
    passed = 0
    for path in saved("other", 50):
        status, report = verdict(str(path))
        assert "the checker failed" not in report
        if status == PROVED:
            cert = json.loads(path.read_text())
            parts = [key for key in ("bsd", "mordell_weil") if cert.get(key)] or ["the regular models"]
            assert all(part in report.partition("not checked:")[2] for part in parts), f"{path}: {report}"
            passed += 1
    assert passed > 40

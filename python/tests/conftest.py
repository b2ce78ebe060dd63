"""What the tests share. The environment variable HHCERT names the command, which they compare the package with."""

import os
import subprocess
import sys
import textwrap

import pytest

import hhcert

# It runs only when it is named, as by scripts/test-sage.
collect_ignore = ["in_sage.py"]


@pytest.fixture
def curve():
    return hhcert.Curve("y^2 = x^5 - x + 1")


@pytest.fixture
def command():
    """Runs the command, and gives what it prints."""

    def run(*arguments):
        finished = subprocess.run([os.environ["HHCERT"], *map(str, arguments)], capture_output=True, encoding="utf-8")
        assert finished.returncode in (0, 3), finished.stderr
        return finished.stdout

    return run


@pytest.fixture
def script(tmp_path):
    """Runs some code in a new interpreter, which must end well, and gives what it prints."""

    def run(code):
        file = tmp_path / "script.py"
        file.write_text(textwrap.dedent(code), encoding="utf-8")
        finished = subprocess.run([sys.executable, file], capture_output=True, encoding="utf-8", timeout=120)
        assert finished.returncode == 0, finished.stderr
        return finished.stdout

    return run

"""Tables in HTML, for notebooks."""

from __future__ import annotations

import html
from collections.abc import Sequence
from fractions import Fraction

from .. import _exact

Rows = Sequence[Sequence[object]]

# Notebooks align cells to the right, where the digits of two balls would not line up.
_LEFT = ' style="text-align:left"'


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | Fraction):
        return _exact.write(value)
    return "" if value is None else str(value)


def _cell(tag: str, value: object) -> str:
    return f"<{tag}{_LEFT}>{html.escape(_text(value))}</{tag}>"


def _table(title: str, rows: list[str]) -> str:
    caption = f'<caption style="caption-side:top;text-align:left">{html.escape(title)}</caption>' if title else ""
    return f"<table>{caption}" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>\n"


def named(title: str, rows: Rows) -> str:
    """Rows of a name and a value. Those without a value are left out."""
    lines = [_cell("th", name) + _cell("td", value) for name, value in rows if value is not None]
    return _table(title, lines) if lines else ""


def columns(title: str, headings: Sequence[str], rows: Rows) -> str:
    """Rows under headings, if there are any rows."""
    lines = ["".join(_cell("td", value) for value in row) for row in rows]
    if lines and headings:
        lines.insert(0, "".join(_cell("th", heading) for heading in headings))
    return _table(title, lines) if lines else ""


def matrix(title: str, rows: Rows) -> str:
    return columns(title, [], rows)


def abelian_group(invariants: list[int]) -> str:
    return " × ".join(f"Z/{_exact.write(n)}" for n in invariants) or "trivial"

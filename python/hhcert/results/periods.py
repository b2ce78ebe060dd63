"""Period matrices and the real period."""

from __future__ import annotations

from dataclasses import dataclass

from ..ball import Ball, ComplexBall
from . import tables
from .base import Result


@dataclass(frozen=True)
class PeriodMatrix:
    """The periods at one embedding."""

    embedding: ComplexBall | None
    """The image of `a`, unless the field is Q."""
    big_period_matrix: list[list[ComplexBall]]
    """(A | B): row j integrates xʲ dx/(2y + h) over a symplectic basis."""
    tau: list[list[ComplexBall]]
    """A⁻¹B, which is not Siegel-reduced."""


@dataclass(frozen=True, eq=False, repr=False)
class Periods(Result, PeriodMatrix):
    """The periods at the first embedding, and at all of them."""

    real_period: Ball | None
    """The period of the BSD formula, unless it needs a number that could not be factored."""
    convention: str
    embeddings: list[PeriodMatrix]

    def _tables(self) -> str:
        html = tables.named("", [("period", self.real_period), ("convention", self.convention)])
        for periods in self.embeddings:
            where = "" if periods.embedding is None else f" at a = {complex(periods.embedding):.6f}"
            html += tables.matrix(f"τ{where}", periods.tau)
            html += tables.matrix(f"(A | B){where}", periods.big_period_matrix)
        return html

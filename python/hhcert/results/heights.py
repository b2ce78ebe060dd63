"""Heights and regulators."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from .. import _exact
from ..ball import Ball, ComplexBall
from ..point import Point
from . import tables
from .base import Result


@dataclass(frozen=True)
class SelfCheck:
    """How far the checker confirmed a result."""

    extent: str
    """One of "full", "pairing", "fewer_digits" and "none"."""
    digits: int | None
    """The digits that were confirmed, if they are fewer."""


@dataclass(frozen=True)
class FiniteTerm:
    """The term `coefficient` · log(`log_of`) of a finite place."""

    place: str
    coefficient: Fraction
    log_of: int
    components: int | None
    """The number of components of the special fibre, if the term needed a regular model."""
    value: Ball


@dataclass(frozen=True)
class InfiniteTerm:
    """The term of an infinite place."""

    embedding: ComplexBall | None
    """The image of `a`, unless the field is Q."""
    value: Ball


@dataclass(frozen=True, eq=False, repr=False)
class Height(Ball, Result):
    """The ball of an absolute height, as in Sage and LMFDB, together with its local terms."""

    point: Point
    height: Ball
    """The ball alone."""
    relative_height: Ball
    """[K:Q] times the height, as in PARI. The local terms add up to it."""
    torsion_order: int | None
    """The order, if the group law proves the point torsion. The height is then exactly 0."""
    inversion: int | None
    """If the point involves infinity, the t of the coordinate 1/(x - t) that the terms refer to."""
    finite_terms: list[FiniteTerm]
    infinite_terms: list[InfiniteTerm]
    check: SelfCheck | None

    def _tables(self) -> str:
        values: tables.Rows = [
            ("point", self.point),
            ("height", self.height),
            ("relative height", self._relative(self.relative_height)),
            ("order", self.torsion_order),
        ]
        terms: list[tuple[str, str, Ball]] = []
        for term in self.finite_terms:
            exactly = f"{_exact.write(term.coefficient)} · log({_exact.write(term.log_of)})"
            terms.append((term.place, exactly, term.value))
        for place in self.infinite_terms:
            name = "infinity" if place.embedding is None else f"a = {complex(place.embedding):.6f}"
            terms.append((name, "", place.value))
        return tables.named("", values) + tables.columns("", ["place", "exactly", "local term"], terms)


@dataclass(frozen=True, eq=False, repr=False)
class Pairing(Result):
    """The height pairing of some points."""

    points: list[Point]
    matrix: list[list[Ball]]
    """The absolute pairing, with the heights on the diagonal."""
    regulator: Ball
    """Its determinant."""
    relative_regulator: Ball
    """That of [K:Q] times the pairing, as in the BSD formula."""
    independent: bool
    """Whether the points are proved independent."""
    independence: Literal["independent", "dependent", "undecided"]
    relations: list[list[int]]
    """Coefficients nᵢ with Σ nᵢPᵢ = 0, each proved by the group law."""

    def _tables(self) -> str:
        values: tables.Rows = [
            *((f"P{i}", point) for i, point in enumerate(self.points, 1)),
            ("regulator", self.regulator),
            ("relative regulator", self._relative(self.relative_regulator)),
            ("points", self.independence),
        ]
        html = tables.named("", values) + tables.matrix("Pairing", self.matrix)
        return html + tables.matrix("Relations", self.relations)


@dataclass(frozen=True)
class Span:
    """An LLL-reduced basis of the span of dependent points, modulo torsion."""

    rank: int
    basis: list[Point]
    combinations: list[list[int]]
    """Each point of the basis as a combination of the given points."""
    matrix: list[list[Ball]]
    regulator: Ball
    relative_regulator: Ball


@dataclass(frozen=True, eq=False, repr=False)
class Regulator(Ball, Pairing):
    """The ball of a regulator, together with the pairing."""

    span: Span | None
    """Given if the points are dependent."""
    check: SelfCheck | None

    def _tables(self) -> str:
        if self.span is None:
            return super()._tables()
        basis = [(f"B{i}", point) for i, point in enumerate(self.span.basis, 1)]
        span = tables.named("Their span, modulo torsion", [*basis, ("regulator", self.span.regulator)])
        return super()._tables() + span

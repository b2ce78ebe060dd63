"""Torsion, points of bounded height, and generators. docs/mordell-weil.md says what they prove."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from ..ball import Ball
from ..point import Point
from . import tables
from .base import Certified, Result

if TYPE_CHECKING:
    from ..curve import Curve


@dataclass(frozen=True)
class TorsionSubgroup:
    """The torsion points that were found, and whether they are all."""

    invariants: list[int]
    """The invariant factors above 1, each dividing the next."""
    generators: list[Point]
    """Independent points of those orders."""
    proved: bool
    """Whether they generate the whole torsion subgroup."""
    order: int
    """The order of the group that they generate."""
    order_divides: int | None
    """A proved multiple of the order of the whole subgroup, unless the genus makes it too costly."""

    def _rows(self) -> tables.Rows:
        group = tables.abelian_group(self.invariants)
        rows: list[tuple[str, object]] = [("torsion", group if self.proved else f"at least {group}")]
        if not self.proved:
            rows.append(("its order divides", self.order_divides))
        for point, order in zip(self.generators, self.invariants, strict=True):
            rows.append((f"generator of order {order}", point))
        return rows


@dataclass(frozen=True, eq=False, repr=False)
class Torsion(Result, TorsionSubgroup):
    """The torsion subgroup."""

    def _tables(self) -> str:
        return tables.named("", self._rows())


@dataclass(frozen=True)
class FoundPoint:
    """A point with its height."""

    point: Point
    height: Ball
    borderline: bool
    """Whether the ball has numbers on both sides of the bound."""


@dataclass(frozen=True)
class PrimeLoss:
    """A loss of `loss` · log p."""

    p: int
    loss: Fraction


@dataclass(frozen=True)
class HeightBound:
    """The constants of docs/height-bound.md, for the equation `curve`."""

    curve: Curve
    infinite: Ball
    finite: list[PrimeLoss]
    base_height: Ball
    lattices: int
    forms: float


@dataclass(frozen=True, eq=False, repr=False)
class BoundedPoints(Result):
    """The rational points of the Jacobian up to a height."""

    height_bound: Fraction
    points: list[FoundPoint]
    """By ascending height, with 0, torsion and both signs."""
    count: int
    complete: bool
    """Whether it is proved that no point is missing."""
    bound: HeightBound | None

    def _tables(self) -> str:
        values: tables.Rows = [
            ("height at most", self.height_bound),
            ("points", self.count),
            ("proved complete", self.complete),
        ]
        rows = [(found.height, found.point, "borderline" if found.borderline else "") for found in self.points]
        return tables.named("", values) + tables.columns("", ["height", "point", ""], rows)


def saturation(saturated_up_to: int | None) -> str:
    return "at all primes" if saturated_up_to is None else f"at the primes up to {saturated_up_to} only"


@dataclass(frozen=True, eq=False, repr=False)
class Generators(Certified):
    """Torsion, and a reduced basis of the saturation of the points that were given or found."""

    points: list[Point]
    """The points that were given."""
    torsion: TorsionSubgroup
    generators: list[Point]
    """A basis modulo torsion."""
    rank_at_least: int
    """Its length. There is no descent, so this is a lower bound for the rank."""
    matrix: list[list[Ball]]
    regulator: Ball
    relative_regulator: Ball
    saturated: bool
    """Whether saturation is proved at all primes."""
    saturated_up_to: int | None
    """If not, it is proved at the primes up to this."""
    index: int
    """That of the given points in their saturation. With partial saturation the true index is a multiple of it."""
    minima: list[Fraction]
    """Proved lower bounds for the successive minima of the height."""
    searched_height: float | None

    def _tables(self) -> str:
        values: tables.Rows = [
            *self.torsion._rows(),
            ("rank", f"at least {self.rank_at_least}"),
            ("regulator", self.regulator),
            ("relative regulator", self._relative(self.relative_regulator)),
            ("saturated", saturation(self.saturated_up_to)),
            ("index of the given points", self.index if self.points else None),
        ]
        basis = [(point, self.matrix[i][i]) for i, point in enumerate(self.generators)]
        return tables.named("Proved", values) + tables.columns("", ["generator", "height"], basis)

"""Regular models and their invariants."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from .. import _exact
from . import tables
from .base import Result

if TYPE_CHECKING:
    from ..curve import Curve


@dataclass(frozen=True)
class Component:
    """A geometric component of a special fibre."""

    multiplicity: int
    genus: int
    """That of the normalisation."""
    arithmetic_genus: int
    frobenius: int
    """The index of the component's image under Frobenius, from 0."""


@dataclass(frozen=True)
class LocalData:
    """The invariants at one prime, from a regular model that need not be minimal."""

    p: int
    prime: str
    """The ideal above p."""
    ramification_index: int
    residue_degree: int
    conductor_exponent: int
    wild_exponent: int
    abelian_rank: int
    toric_rank: int
    tamagawa: int
    component_group: list[int]
    """The invariant factors of the geometric component group."""
    euler_factor: list[int] | None
    """Its ascending coefficients, unless counting them costs too much."""
    euler_factor_omitted: str | None
    """Why there is none."""
    neron_index: int
    """The k for which πᵏ times the wedge of the xʲ dx/(2y + h) is a Néron form."""
    deficient: bool
    components: list[Component]
    intersection_matrix: list[list[int]]


@dataclass(frozen=True)
class CoordinateChange:
    """The change of coordinates to the minimal model, as docs/certificates.md defines it."""

    matrix: list[int]
    scale: Fraction


@dataclass(frozen=True, eq=False, repr=False)
class Reduction(Result):
    """The invariants at the primes above one prime, or at every bad prime."""

    primes: list[LocalData]
    conductor: int | None
    """Given with every bad prime. Over a number field it is the norm."""
    minimal_model: Curve | None
    """Given with every bad prime, over Q. So are the next two."""
    minimal_discriminant: int | None
    minimal_change: CoordinateChange | None

    def svg(self) -> str:
        """A picture of the dual graphs of the special fibres."""
        assert self._written.picture is not None
        return self._written.picture

    def _repr_svg_(self) -> str:
        return self.svg()

    def _tables(self) -> str:
        values: tables.Rows = [
            ("conductor" if self.curve.field.degree == 1 else "conductor's norm", self.conductor),
            ("minimal model", self.minimal_model),
            ("its discriminant", self.minimal_discriminant),
        ]
        headings = ["prime", "conductor exponent", "Tamagawa number", "component group", "Euler factor", "deficient"]
        rows = []
        for data in self.primes:
            group = tables.abelian_group(data.component_group)
            factor = "left out" if data.euler_factor is None else _exact.write_polynomial(data.euler_factor, "T")
            rows.append((data.prime, data.conductor_exponent, data.tamagawa, group, factor, data.deficient))
        return tables.named("", values) + tables.columns("", headings, rows) + self.svg()

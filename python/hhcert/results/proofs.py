"""What a new certificate claims, and what the checker proved of one."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from ..point import Point
from . import tables
from .analytic import BsdCheck
from .base import Certified
from .group import TorsionSubgroup, saturation
from .heights import Pairing


@dataclass(frozen=True, eq=False, repr=False)
class Claims(Pairing):
    """A height pairing, and perhaps a BSD check."""

    bsd: BsdCheck | None
    diagnosis: str | None
    """The verdict of that check, in words."""

    def _tables(self) -> str:
        if self.bsd is None:
            return super()._tables()
        conclusions = [("|Sha|/index²", self.bsd.sha_over_index_squared), ("result", self.diagnosis)]
        return super()._tables() + self.bsd._tables(conclusions)


@dataclass(frozen=True, eq=False, repr=False)
class Proof(Claims, Certified):
    """A new certificate, with its claims."""


@dataclass(frozen=True)
class Check:
    """One part of a verification."""

    how: str
    """One of "exactly", "independently" and "recomputed"."""
    what: str


@dataclass(frozen=True, eq=False, repr=False)
class Verification(Claims):
    """A certificate that holds, with the balls that the checker proved."""

    verified: bool
    """Always true, since a certificate that does not hold raises `RejectedError`."""
    complete: bool
    """False if fewer digits were checked than the certificate claims."""
    checks: list[Check]
    unchecked: list[str]
    """What the file also records, that was not checked and that no claim rests on."""
    torsion: TorsionSubgroup | None
    """Given if the certificate records the group. So are the next four, as in `Generators`."""
    generators: list[Point] | None
    saturated: bool | None
    saturated_up_to: int | None
    minima: list[Fraction] | None

    def _tables(self) -> str:
        html = tables.named("", [("verified", "in full" if self.complete else "to fewer digits than it claims")])
        if self.torsion is not None:
            html += tables.named("", [*self.torsion._rows(), ("saturated", saturation(self.saturated_up_to))])
        parts = [(check.how, check.what) for check in self.checks] + [("not checked", part) for part in self.unchecked]
        return html + super()._tables() + tables.matrix("Checked", parts)

"""The L-function and the BSD formula. docs/l-function.md and docs/bsd.md say what they assume."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ..ball import Ball
from . import tables
from .base import Result
from .group import Generators

_SENTENCES = {
    "functional_equation": "L(s) is entire, of finite order, and has its functional equation",
    "lower_derivatives_vanish": "the derivatives of L at 1 below the leading one are exactly 0",
    "supplied_l_value": "the supplied ball contains the leading coefficient",
    "supplied_torsion_order": "the supplied number is the order of the torsion subgroup",
}
_CONDITIONAL = "Under the assumptions"


def _assumed(assumptions: list[str], traces: str | None) -> str:
    sentences = [_SENTENCES.get(name, name) for name in assumptions]
    if traces is not None:
        sentences.append(f"the traces in {traces} are right")
    return tables.matrix("Assumed", [[sentence] for sentence in sentences])


@dataclass(frozen=True, eq=False, repr=False)
class LFunction(Result):
    """The L-function at s = 1. All but the conductor rests on `assumptions`."""

    conductor: int
    """That of the L-function, also over a number field."""
    root_number: int
    analytic_rank: int
    """An upper bound for the order of vanishing, which is that order if the `numerically_zero` derivatives are 0."""
    leading_coefficient: Ball
    """L⁽ʳ⁾(1)/r!."""
    derivatives: list[Ball]
    """L⁽ᵏ⁾(1)/k! for k from 0 to r."""
    numerically_zero: list[int]
    """The orders below r whose balls contain 0 without being exactly 0."""
    functional_equation_residual: Ball
    terms: int
    assumptions: list[str]
    assumed_traces: str | None
    """The file of saved traces that the result rests on, if any."""

    def _tables(self) -> str:
        values: tables.Rows = [
            ("root number", self.root_number),
            ("analytic rank", f"at most {self.analytic_rank}" if self.numerically_zero else self.analytic_rank),
            *((f"coefficient of (s - 1)^{k}", value) for k, value in enumerate(self.derivatives)),
        ]
        html = tables.named("Proved", [("conductor", self.conductor)])
        return html + _assumed(self.assumptions, self.assumed_traces) + tables.named(_CONDITIONAL, values)


@dataclass(frozen=True)
class BsdField:
    """What a field other than Q adds to the formula."""

    discriminant: int
    discriminant_power: int
    conductor_norm: int
    deficient_real_places: int


@dataclass(frozen=True)
class BsdPrime:
    """The invariants of one bad prime."""

    p: int
    prime: str | None
    """Over a number field, the ideal above p."""
    conductor_exponent: int
    tamagawa: int
    deficient: bool
    euler_factor: list[int] | None


@dataclass(frozen=True)
class BsdCheck:
    """The factors of the BSD formula, as a certificate records them. What was not reached is None."""

    verdict: str
    """Such as "consistent"; docs/bsd.md lists them."""
    assumptions: list[str]
    digits: int
    conductor: int
    field: BsdField | None
    bad_primes: list[BsdPrime]
    tamagawa_product: int
    deficient_at_infinity: bool
    predicted_class: Literal["square", "twice_a_square"]
    torsion_multiple: int | None
    real_period: Ball
    terms: int | None
    root_number: int | None
    functional_equation_residual: Ball | None
    derivatives: list[Ball]
    leading_coefficient: Ball | None
    quotient: Ball | None
    """The leading coefficient over the period, the regulator and the Tamagawa product."""
    rational: Fraction | None
    """The simplest fraction in its ball, if the ball singles one out."""
    torsion_order: int | None
    sha_over_index_squared: Fraction | None

    def _tables(self, conclusions: tables.Rows, traces: str | None = None) -> str:
        proved: tables.Rows = [
            ("conductor", self.conductor),
            ("Tamagawa product", self.tamagawa_product),
            ("period", self.real_period),
        ]
        conditional: tables.Rows = [
            ("root number", self.root_number),
            ("leading coefficient", self.leading_coefficient),
            ("quotient", self.quotient),
            ("simplest fraction", self.rational),
            *conclusions,
        ]
        html = tables.named("Proved", proved) + _assumed(self.assumptions, traces)
        return html + tables.named(_CONDITIONAL, conditional)


@dataclass(frozen=True, eq=False, repr=False)
class Bsd(Generators):
    """Generators, and the analytic order of Sha. What was not reached is None."""

    conductor: int
    root_number: int | None
    analytic_rank: int | None
    numerically_zero: list[int] | None
    leading_coefficient: Ball | None
    sha: int | None
    """The order of Sha that the formula gives, under `bsd.assumptions`."""
    regulator_times_sha: Ball | None
    """If points are missing, what the formula predicts for this product."""
    bsd: BsdCheck
    diagnosis: str
    """The conclusion in words, or what to try next."""
    assumed_traces: str | None

    def _tables(self) -> str:
        conclusions: tables.Rows = [
            ("analytic rank", self.analytic_rank),
            ("regulator · |Sha|", self.regulator_times_sha),
            ("analytic order of Sha", self.sha),
            ("result", self.diagnosis),
        ]
        return super()._tables() + self.bsd._tables(conclusions, self.assumed_traces)

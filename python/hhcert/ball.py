"""Real and complex numbers with proved error bounds."""

from __future__ import annotations

import math
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from functools import cached_property
from typing import Any

from . import _exact, _to_sage
from ._fraction import PortableFraction
from .errors import InputError

# log₂10, rounded up.
_BITS_PER_DIGIT = 4
# Further bits, so that a ball widens only a little in Sage.
_GUARD_BITS = 64
# Far past any result. Without a limit, a short text could stand for a number that fills the memory.
_MAX_EXPONENT = 1_000_000


def _decimal(text: str) -> Decimal:
    try:
        number = Decimal(text)
    except InvalidOperation:
        raise InputError(f"expected a decimal, and not {text!r}") from None
    if not number.is_finite() or abs(number.adjusted()) > _MAX_EXPONENT:
        raise InputError(f"expected a decimal of moderate size, and not {text!r}")
    return number


@dataclass(frozen=True)
class Interval:
    lower: Fraction
    upper: Fraction


def interval(value: Any) -> Interval | None:
    """The exact ends of a ball or a real number, Python's or Sage's. None for anything else."""
    if isinstance(value, Ball):
        return Interval(value.lower, value.upper)
    if isinstance(value, float | Decimal):
        return Interval(Fraction(value), Fraction(value)) if math.isfinite(value) else None
    fraction = _exact.as_fraction(value)
    if fraction is not None:
        return Interval(fraction, fraction)
    if not _exact.is_from_sage(value):
        return None
    if hasattr(value, "lower") and hasattr(value, "upper"):
        lower, upper = interval(value.lower()), interval(value.upper())
        return None if lower is None or upper is None else Interval(lower.lower, upper.upper)
    if hasattr(value, "is_NaN") and hasattr(value, "as_integer_ratio"):
        if value.is_NaN() or value.is_infinity():
            return None
        numerator, denominator = value.as_integer_ratio()
        return interval(Fraction(int(numerator), int(denominator)))
    return None


def _interval_to_compare(value: object) -> Interval:
    ends = interval(Ball.parse(value) if isinstance(value, str) else value)
    if ends is None:
        raise InputError(f"expected a finite real number or a ball, and this {_exact.kind_of(value)} is neither")
    return ends


@dataclass(frozen=True, eq=False, repr=False)
class Ball:
    """A real number that is proved to lie within `rad` of `mid`.

    `x in ball` and `<`, `<=`, `>`, `>=` are exact, and say yes only when that is proved. `==` only says that
    two balls are the same set; `overlaps` asks whether they can be the same number.

    >>> ball = Ball("1.41", "0.01")
    >>> 2**0.5 in ball, ball > 1, ball.rad
    (True, True, Fraction(1, 100))
    """

    mid_text: str
    """The midpoint, as an exact decimal."""
    rad_text: str
    """The radius, as an exact decimal."""

    def __post_init__(self) -> None:
        if not isinstance(self.mid_text, str) or not isinstance(self.rad_text, str):
            raise InputError('a ball is made from two decimals in text, as in Ball("1.41", "0.01")')
        _decimal(self.mid_text)
        if _decimal(self.rad_text) < 0:
            raise InputError("a radius cannot be negative")

    @staticmethod
    def parse(text: str) -> Ball:
        """The ball `mid +/- rad`, perhaps in square brackets. A decimal alone is exact."""
        mid, sign, rad = text.replace("±", "+/-").strip("[] ").partition("+/-")
        if not sign:
            return Ball(mid, "0")
        return Ball(mid.strip() or "0", rad.strip())

    @cached_property
    def mid(self) -> Fraction:
        """The midpoint, exactly."""
        return PortableFraction(Decimal(self.mid_text))

    @cached_property
    def rad(self) -> Fraction:
        """The radius, exactly."""
        return PortableFraction(Decimal(self.rad_text))

    @property
    def lower(self) -> Fraction:
        """The least number in the ball."""
        return PortableFraction(self.mid - self.rad)

    @property
    def upper(self) -> Fraction:
        """The greatest number in the ball."""
        return PortableFraction(self.mid + self.rad)

    def overlaps(self, other: object) -> bool:
        """Whether the ball has a number in common with another ball, hhcert's or Sage's."""
        ends = _interval_to_compare(other)
        return self.lower <= ends.upper and ends.lower <= self.upper

    def to_sage(self) -> Any:
        """A `RealBall` that contains this ball. So do `RBF(ball)` and `RIF(ball)`, at any precision."""
        mid, rad = Decimal(self.mid_text), Decimal(self.rad_text)
        digits = max(len(mid.as_tuple().digits), mid.adjusted() - rad.adjusted() if rad else 0)
        return _to_sage.real_ball(self.mid, self.rad, _BITS_PER_DIGIT * digits + _GUARD_BITS)

    def __contains__(self, value: object) -> bool:
        """Whether a number, or the whole of a ball, lies in this ball. A float counts as its exact value."""
        ends = _interval_to_compare(value)
        return self.lower <= ends.lower and ends.upper <= self.upper

    def __lt__(self, other: object) -> bool:
        return self.upper < _interval_to_compare(other).lower

    def __le__(self, other: object) -> bool:
        return self.upper <= _interval_to_compare(other).lower

    def __gt__(self, other: object) -> bool:
        return self.lower > _interval_to_compare(other).upper

    def __ge__(self, other: object) -> bool:
        return self.lower >= _interval_to_compare(other).upper

    def __eq__(self, other: object) -> bool:
        return interval(self) == interval(other)

    def __hash__(self) -> int:
        return hash(self.mid)

    def __bool__(self) -> bool:
        """False only for an exact 0."""
        return self != 0

    def __float__(self) -> float:
        """The float that is nearest to the midpoint. It need not lie in the ball."""
        return float(self.mid_text)

    def __format__(self, specification: str) -> str:
        """With a specification such as `.5f`, the rounded midpoint."""
        return format(Decimal(self.mid_text), specification) if specification else repr(self)

    def __repr__(self) -> str:
        return self.mid_text if Decimal(self.rad_text) == 0 else f"{self.mid_text} +/- {self.rad_text}"

    def _real_mpfi_(self, field: Any) -> Any:
        """Sage calls this for an interval or a ball. Without it, Sage would drop the radius."""
        return field(_to_sage.rational(self.lower), _to_sage.rational(self.upper))

    def _mpfr_(self, field: Any) -> Any:
        """Sage calls this for a floating-point number."""
        return field(_to_sage.rational(self.mid))

    def _sage_(self) -> Any:
        """Sage calls this for arithmetic with one of its own numbers."""
        return self.to_sage()


@dataclass(frozen=True, repr=False)
class ComplexBall:
    """A complex number whose two parts are balls."""

    re: Ball
    im: Ball

    def to_sage(self) -> Any:
        """A `ComplexBall` of Sage's that contains this one. So do `CBF(ball)` and `CIF(ball)`."""
        return _to_sage.complex_ball(self.re.to_sage(), self.im.to_sage())

    def __complex__(self) -> complex:
        return complex(float(self.re), float(self.im))

    def __repr__(self) -> str:
        return f"({self.re}) + ({self.im})*i"

    def _complex_mpfi_(self, field: Any) -> Any:
        """Sage calls this for an interval or a ball."""
        reals = field.real_field()
        return field(reals(self.re), reals(self.im))

    def _sage_(self) -> Any:
        return self.to_sage()

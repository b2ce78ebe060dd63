"""Exact numbers, from Python's and Sage's types and to and from text.

Python refuses to convert an integer of more than 4,300 digits to or from text. `Decimal` has no such limit.
"""

from __future__ import annotations

import numbers
import operator
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .errors import InputError, LimitError

# Above the library's own limit on a number. A far longer one would take minutes merely to write out.
_MAX_BITS = 1_000_000


def is_from_sage(value: object) -> bool:
    return any(base.__module__.startswith("sage.") for base in type(value).__mro__)


def kind_of(value: object) -> str:
    """The value's type, for a message."""
    return type(value).__name__


def as_fraction(value: Any) -> Fraction | None:
    """The value, if its type is one of integers or of fractions."""
    # Sage's residue classes, for one, pass for integers.
    if is_from_sage(value) and not isinstance(value, numbers.Rational):
        return None
    if hasattr(value, "numerator") and hasattr(value, "denominator"):
        numerator = value.numerator() if callable(value.numerator) else value.numerator
        denominator = value.denominator() if callable(value.denominator) else value.denominator
        if hasattr(numerator, "__index__") and hasattr(denominator, "__index__"):
            return Fraction(operator.index(numerator), operator.index(denominator))
    return None


def as_integer(value: object, name: str) -> int:
    fraction = as_fraction(value)
    if fraction is None or fraction.denominator != 1:
        raise InputError(f"{name} must be an integer, and this {kind_of(value)} is not")
    return fraction.numerator


def write(number: int | Fraction) -> str:
    """The text `n` or `n/d`."""
    if max(number.numerator.bit_length(), number.denominator.bit_length()) > _MAX_BITS:
        raise LimitError(f"a number has more than {_MAX_BITS} bits")
    numerator = format(Decimal(number.numerator), "f")
    return numerator if number.denominator == 1 else f"{numerator}/{write(number.denominator)}"


def read_integer(text: str | int) -> int:
    return int(Decimal(text))


def write_polynomial(coefficients: Sequence[Fraction | int], variable: str) -> str:
    """The polynomial with these ascending coefficients, from its highest term down."""
    text = ""
    for exponent, coefficient in reversed(list(enumerate(coefficients))):
        if coefficient == 0:
            continue
        if text:
            text += " - " if coefficient < 0 else " + "
        elif coefficient < 0:
            text += "-"
        size = write(coefficient).removeprefix("-")
        power = variable if exponent == 1 else f"{variable}^{exponent}"
        if exponent == 0:
            text += size
        else:
            text += power if size == "1" else f"{size}*{power}"
    return text or "0"

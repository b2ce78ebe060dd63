"""The fractions in results. A plain `Fraction` is unequal to the same rational of Sage's, and cannot be added to it."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from . import _exact, _to_sage


def _with_sage_too(operation: Callable[[Any, Any], Any]) -> Any:
    plain_method = getattr(Fraction, f"__{operation.__name__}__")

    def method(self: PortableFraction, other: object) -> Any:
        if _exact.is_from_sage(other):
            return operation(self._sage_(), other)
        return plain_method(self, other)

    return method


class PortableFraction(Fraction):
    """A `Fraction` that mixes with Sage's numbers, and that prints and pickles however many digits it has."""

    __slots__ = ()

    __eq__ = _with_sage_too(operator.eq)
    __lt__ = _with_sage_too(operator.lt)
    __le__ = _with_sage_too(operator.le)
    __gt__ = _with_sage_too(operator.gt)
    __ge__ = _with_sage_too(operator.ge)
    __add__ = _with_sage_too(operator.add)
    __sub__ = _with_sage_too(operator.sub)
    __mul__ = _with_sage_too(operator.mul)
    __truediv__ = _with_sage_too(operator.truediv)
    __hash__ = Fraction.__hash__

    def __reduce__(self) -> tuple[type[PortableFraction], tuple[int, int]]:
        return PortableFraction, (self.numerator, self.denominator)

    def __str__(self) -> str:
        return _exact.write(self)

    def __repr__(self) -> str:
        return f"Fraction({_exact.write(self.numerator)}, {_exact.write(self.denominator)})"

    def _sage_(self) -> Any:
        """Sage calls this when one of its own numbers stands on the left."""
        return _to_sage.rational(self)


def read_fraction(text: str) -> Fraction:
    """From the text `n` or `n/d`."""
    numerator, _, denominator = text.partition("/")
    return PortableFraction(_exact.read_integer(numerator), _exact.read_integer(denominator or 1))

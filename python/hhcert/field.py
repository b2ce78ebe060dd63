"""Number fields Q(a), and their elements."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _exact, _from_sage, _native, _to_sage
from ._fraction import read_fraction
from .errors import InputError

# A generator with one of these names is called only a.
_COORDINATES = ("x", "y", "z")


class Field:
    """Q, or the number field Q(a).

    It is made from a polynomial for `a`, as text or as ascending coefficients, or from a field of Sage's,
    whose generator is `a` as well as its own name. Wherever a field is expected, any of these will do.

    >>> Field("2*a^2 - 6").polynomial
    [Fraction(-3, 1), Fraction(0, 1), Fraction(1, 1)]
    """

    def __init__(self, polynomial: object = "Q") -> None:
        self._sage_field: Any = None
        if isinstance(polynomial, str):
            text = polynomial
        elif isinstance(polynomial, list | tuple):
            text = _exact.write_polynomial([_rational(c) for c in polynomial], "a")
        elif _exact.is_from_sage(polynomial):
            if not _from_sage.is_polynomial(polynomial):
                self._sage_field = _from_sage.field(polynomial)
            text = _text_of_sage_field(polynomial, self._sage_field)
        else:
            raise InputError(f"expected a field or its polynomial, and not a {_exact.kind_of(polynomial)}")
        self._source = text
        self._native = _native.Field.parse(text)

    @property
    def polynomial(self) -> list[Fraction]:
        """The ascending coefficients of the monic minimal polynomial of `a`. That of Q is a itself."""
        return [read_fraction(c) for c in self._native.polynomial]

    @property
    def degree(self) -> int:
        """The degree over Q."""
        return len(self._native.polynomial) - 1

    def to_sage(self) -> Any:
        """The field of Sage's that this was made from, or else a new one."""
        if self._sage_field is not None:
            return self._sage_field
        return _to_sage.rationals() if self.degree == 1 else _to_sage.number_field(self.polynomial)

    def __eq__(self, other: object) -> bool:
        return str(self) == str(other) if isinstance(other, Field) else NotImplemented

    def __hash__(self) -> int:
        return hash(str(self))

    def __reduce__(self) -> tuple[type[Field], tuple[str]]:
        return Field, (self._source,)

    def __str__(self) -> str:
        return self._native.text

    def __repr__(self) -> str:
        return f"Field({str(self)!r})"


@dataclass(frozen=True, repr=False)
class FieldElement:
    """An element of a field other than Q, as hhcert returns it. It can be given back wherever a number can."""

    field: Field
    coefficients: tuple[Fraction, ...]
    """Those of 1, a, a², …."""

    def to_sage(self) -> Any:
        """The element of `field.to_sage()`."""
        return _to_sage.element(self.field.to_sage(), list(self.coefficients))

    def __repr__(self) -> str:
        return _exact.write_polynomial(list(self.coefficients), "a")


Number = Fraction | FieldElement


def as_field(value: object) -> Field:
    if value is None:
        return Field()
    return value if isinstance(value, Field) else Field(value)


def _text_of_sage_field(field_or_polynomial: object, sage_field: Any) -> str:
    """Its polynomial, with the name of the generator if the library takes that name."""
    coefficients = _from_sage.field_polynomial(field_or_polynomial)
    if sage_field is not None and sage_field.degree() > 1 and sage_field.variable_name() not in _COORDINATES:
        named = f"NumberField({_exact.write_polynomial(coefficients, 'x')}, '{sage_field.variable_name()}')"
        with contextlib.suppress(InputError):
            _native.Field.parse(named)
            return named
    return _exact.write_polynomial(coefficients, "a")


def _rational(value: object) -> Fraction:
    fraction = _exact.as_fraction(value)
    if fraction is None:
        raise InputError(f'numbers are exact: give an int, a Fraction or "1/2", and not a {_exact.kind_of(value)}')
    return fraction


def write_number(field: Field, value: object) -> str:
    """A number of the field, in any form that the package takes, as text in `a`."""
    if isinstance(value, str):
        return value
    if isinstance(value, FieldElement):
        element = _from_sage.Element(value.field.polynomial, list(value.coefficients))
    elif _exact.is_from_sage(value) and _exact.as_fraction(value) is None:
        element = _from_sage.element(value)
    else:
        return _exact.write(_rational(value))

    is_rational = not any(element.coefficients[1:])
    if not is_rational and element.field_polynomial != field.polynomial:
        own_field = _exact.write_polynomial(element.field_polynomial, "a")
        raise InputError(f"a number lies in the field of {own_field}, but the curve's field is {field}")
    return _exact.write_polynomial(element.coefficients, "a")


def read_number(field: Field, coefficients: list[str]) -> Number:
    """A number from the compiled module."""
    fractions = tuple(read_fraction(c) for c in coefficients)
    return fractions[0] if field.degree == 1 else FieldElement(field, fractions)


def number_in_sage(sage_field: Any, number: Number) -> Any:
    coefficients = [number] if isinstance(number, Fraction) else list(number.coefficients)
    return _to_sage.element(sage_field, coefficients)

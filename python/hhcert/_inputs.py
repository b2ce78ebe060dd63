"""The library's curves and points, from each of the forms in which a user may give them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from . import _exact, _from_sage, _native
from .errors import InputError
from .field import Field, FieldElement, as_field, write_number

# The length of a list that could be a quartic as well as the invariants a₁, a₂, a₃, a₄, a₆.
_AMBIGUOUS_LENGTH = 5


@dataclass(frozen=True)
class Equation:
    field: Field
    native: _native.Curve
    sage_curve: Any = None


def _is_polynomial(value: object) -> bool:
    return isinstance(value, list | tuple) or _from_sage.is_polynomial(value) or _from_sage.is_vector(value)


def _coefficients(polynomial: Any) -> list[Any]:
    """The ascending coefficients of a list, a polynomial of Sage's, or a constant."""
    if isinstance(polynomial, list | tuple) or _from_sage.is_vector(polynomial):
        return list(polynomial)
    if _from_sage.is_polynomial(polynomial):
        return list(polynomial.list())
    if hasattr(polynomial, "tolist"):
        return _coefficients(polynomial.tolist())
    return [] if polynomial is None else [polynomial]


def _written(field: Field, coefficients: list[Any]) -> list[str]:
    return [write_number(field, c) for c in coefficients]


def _polynomial_text(field: Field, polynomial: object) -> str:
    if isinstance(polynomial, str):
        return polynomial
    terms = [f"({c})*x^{i}" for i, c in enumerate(_written(field, _coefficients(polynomial)))]
    return " + ".join(terms) or "0"


def _field_of(coefficients: list[Any]) -> Field:
    for c in coefficients:
        if isinstance(c, FieldElement):
            return c.field
    return as_field(_from_sage.field_of(coefficients))


def _with_coefficients(field: Field, f: list[Any], h: list[Any]) -> _native.Curve:
    return _native.Curve.from_coefficients(field._native, _written(field, f), _written(field, h))


def equation(f: Any, h: object, field: object) -> Equation:
    """See `Curve`."""
    in_sage = _from_sage.equation(f)
    if in_sage is not None:
        if h is not None:
            raise InputError("a curve of Sage's takes no h")
        return _equation_from_sage(in_sage, field)

    if isinstance(f, str) and h is None and field is None:
        native = _native.Curve.parse_over_stated_field(f)
        return Equation(Field(native.field_text), native)

    if isinstance(f, str) or isinstance(h, str):
        base = as_field(field)
        text = f if h is None else f"[{_polynomial_text(base, f)}, {_polynomial_text(base, h)}]"
        return Equation(base, _native.Curve.parse(base._native, text))

    if not _is_polynomial(f) and not hasattr(f, "tolist"):
        raise InputError(f"expected text, coefficients or a curve of Sage's, and not a {_exact.kind_of(f)}")
    f_coefficients = _coefficients(f)
    if h is None and not _from_sage.is_polynomial(f):
        if len(f_coefficients) == 2 and _is_polynomial(f_coefficients[0]):
            return equation(f_coefficients[0], f_coefficients[1], field)
        if len(f_coefficients) == _AMBIGUOUS_LENGTH:
            raise InputError(
                "five numbers could be a-invariants or a quartic; "
                'write Curve("[a1, a2, a3, a4, a6]") for the first, and Curve(f, []) for the second'
            )
    h_coefficients = _coefficients(h)
    base = _field_of(f_coefficients + h_coefficients) if field is None else as_field(field)
    return Equation(base, _with_coefficients(base, f_coefficients, h_coefficients))


def _equation_from_sage(given: _from_sage.Equation, field: object) -> Equation:
    own_field = Field(given.curve.base_ring())
    base = own_field if field is None else as_field(field)
    if base == own_field:
        # Over a ring such as Z, Sage's curve has no Jacobian to give points back on.
        sage_curve = given.curve if given.curve.base_ring().is_field() else None
        return Equation(own_field, _with_coefficients(own_field, given.f, given.h), sage_curve)
    if own_field.degree > 1:
        raise InputError(f"the curve is over the field of {own_field}, and not over {base}")
    return Equation(base, _with_coefficients(base, given.f, given.h))


def is_curve_of(sage_equation: _from_sage.Equation, on: Equation) -> bool:
    if sage_equation.curve is on.sage_curve:
        return True
    return _with_coefficients(on.field, sage_equation.f, sage_equation.h).text == on.native.text


def point(on: Equation, coordinates: tuple[Any, ...]) -> _native.Point:
    """See `Curve.point`."""
    if len(coordinates) == 1:
        (value,) = coordinates
        if isinstance(value, str):
            return _native.Point.parse(on.native, value)
        if _from_sage.is_point(value):
            return _point_from_sage(on, value)
        if _exact.as_fraction(value) == 0:
            return _native.Point.parse(on.native, "0")
        if isinstance(value, list | tuple) and len(value) > 1:
            return point(on, tuple(value))
        raise InputError(f"expected text, coordinates or a point of Sage's, and not this {_exact.kind_of(value)}")

    if len(coordinates) == 2 and _is_polynomial(coordinates[0]):
        u, v = coordinates
        return _from_mumford(on, _coefficients(u), _coefficients(v))
    if len(coordinates) == 2:
        x, y = _written(on.field, list(coordinates))
        return _native.Point.from_coordinates(on.native, x, y)
    if len(coordinates) == 3:
        x, y, z = _written(on.field, list(coordinates))
        return _native.Point.parse(on.native, f"({x} : {y} : {z})")
    raise InputError("a point is one value, the coordinates x, y or x, y, z, or the polynomials u, v")


def _from_mumford(on: Equation, u: list[Any], v: list[Any]) -> _native.Point:
    return _native.Point.from_mumford(on.native, _written(on.field, u), _written(on.field, v))


def _point_from_sage(on: Equation, sage_point: Any) -> _native.Point:
    its_equation = _from_sage.equation_of_point(sage_point)
    if not is_curve_of(its_equation, on):
        raise InputError("the point is on a curve with another equation")
    divisor = _from_sage.divisor(sage_point, its_equation)
    if isinstance(divisor, _from_sage.Infinite):
        return _native.Point.at_infinity(on.native, write_number(on.field, divisor.y))
    if divisor.balance is None:
        return _from_mumford(on, divisor.u, divisor.v)
    # The library knows when the n of (u, v : n) has only one meaning.
    u = _polynomial_text(on.field, divisor.u)
    v = _polynomial_text(on.field, divisor.v)
    return _native.Point.parse(on.native, f"({u}, {v} : {divisor.balance})")

"""Reads Sage's fields, numbers, curves and points through their methods, without importing Sage.

Sage writes a curve as y² + h y = f, and a point of its Jacobian as a pair (u, v) with y = v. So does hhcert.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _exact
from .errors import InputError


def _fractions(polynomial: Any) -> list[Fraction]:
    coefficients = []
    for c in polynomial.list():
        fraction = _exact.as_fraction(c)
        if fraction is None:
            raise InputError("a field's polynomial must have rational coefficients")
        coefficients.append(fraction)
    return coefficients


def _is_a(value: Any, class_name: str) -> bool:
    return any(base.__name__ == class_name for base in type(value).__mro__)


def is_polynomial(value: Any) -> bool:
    """Whether it is one of Sage's polynomials in one variable."""
    return _exact.is_from_sage(value) and _is_a(value, "Polynomial")


def is_vector(value: Any) -> bool:
    return _exact.is_from_sage(value) and _is_a(value, "FreeModuleElement")


def field(ring: Any) -> Any:
    """The field of fractions of Z, Q, an absolute number field or one of its orders."""
    if _is_a(ring, "IntegerRing_class") or _is_a(ring, "Order"):
        ring = ring.fraction_field()
    if not _is_a(ring, "RationalField") and not _is_a(ring, "NumberField_generic"):
        raise InputError(f"numbers must be exact and lie in Q or a number field, and not in {ring}")
    if not ring.is_absolute():
        raise InputError("a relative number field has no single generator; use its absolute_field()")
    return ring


def field_polynomial(field_or_polynomial: Any) -> list[Fraction]:
    """The monic polynomial of the field's generator. That of Q is x."""
    if is_polynomial(field_or_polynomial):
        return _fractions(field_or_polynomial)
    number_field = field(field_or_polynomial)
    if _is_a(number_field, "RationalField"):
        return [Fraction(0), Fraction(1)]
    polynomial = _fractions(number_field.defining_polynomial())
    return [c / polynomial[-1] for c in polynomial]


def field_of(numbers: list[Any]) -> Any:
    """The first number field that one of these numbers is an element of, or None."""
    for number in numbers:
        if _exact.is_from_sage(number) and _is_a(number, "NumberFieldElement"):
            return field(number.parent())
    return None


@dataclass(frozen=True)
class Element:
    field_polynomial: list[Fraction]
    coefficients: list[Fraction]


def element(number: Any) -> Element:
    """An element of a number field, as a polynomial in its generator."""
    if not hasattr(number, "parent"):
        raise InputError(f"expected a number, and not a {_exact.kind_of(number)}")
    number_field = field(number.parent())
    return Element(field_polynomial(number_field), _fractions(number_field(number).polynomial()))


@dataclass(frozen=True)
class Equation:
    curve: Any
    f: list[Any]
    h: list[Any]


def equation(curve: Any) -> Equation | None:
    """The equation of an elliptic curve, a hyperelliptic curve, its Jacobian, or the points of that."""
    if not _exact.is_from_sage(curve):
        return None
    if hasattr(curve, "a_invariants"):
        a1, a2, a3, a4, a6 = curve.a_invariants()
        return Equation(curve, f=[a6, a4, a2, 1], h=[a3, a1])
    if hasattr(curve, "hyperelliptic_polynomials"):
        f, h = curve.hyperelliptic_polynomials()
        return Equation(curve, f=f.list(), h=h.list())
    if hasattr(curve, "value_ring") and hasattr(curve, "curve"):
        base = curve.curve()
        return equation(base if base.base_ring() == curve.value_ring() else base.change_ring(curve.value_ring()))
    if hasattr(curve, "curve") and hasattr(curve, "dimension"):
        return equation(curve.curve())
    return None


@dataclass(frozen=True)
class Affine:
    """The divisor u = 0, y = v. `balance` is the n of a point that Sage prints as (u, v : n)."""

    u: list[Any]
    v: list[Any]
    balance: int | None = None


@dataclass(frozen=True)
class Infinite:
    """The point at infinity where y/x^(g+1) has this value."""

    y: Any


def is_point(value: Any) -> bool:
    """Whether it is a point of one of Sage's curves or Jacobians."""
    return _exact.is_from_sage(value) and hasattr(value, "scheme")


def equation_of_point(point: Any) -> Equation:
    found = equation(point.scheme())
    if found is None:
        raise InputError("the point is not on an elliptic curve, a hyperelliptic curve or its Jacobian")
    return found


def divisor(point: Any, on: Equation) -> Affine | Infinite:
    if is_polynomial(point[0]):
        return _divisor_of_class(point, on)
    x, y, z = point[0], point[1], point[2]
    if z == 1:
        return Affine(u=[-x, 1], v=[y])
    if z == 0 and _cover(on).degree() % 2 == 1:
        return Affine(u=[1], v=[])
    if z == 0 and x != 0:
        return Infinite(y / x ** (on.curve.genus() + 1))
    raise InputError('this point of Sage\'s plane model stands for both points at infinity; write "(1 : y : 0)"')


def _cover(on: Equation) -> Any:
    """The polynomial F = 4f + h², for which (2y + h)² = F."""
    ring = on.curve.base_ring()["x"]
    return 4 * ring(on.f) + ring(on.h) ** 2


def _divisor_of_class(point: Any, on: Equation) -> Affine:
    u, v = point[0], point[1]
    cover = _cover(on)
    if cover.degree() % 2 == 1:
        return Affine(u.list(), v.list())

    balance = re.search(r" : (-?\d+)\)$", repr(point))
    if balance is not None:
        return Affine(u.list(), v.list(), int(balance[1]))

    has_two_rational_infinities = u.base_ring()(cover.leading_coefficient()).is_square()
    if u.degree() % 2 == 1 and has_two_rational_infinities:
        raise InputError(
            "Sage's pair has odd degree, and does not say which of the two points at infinity balances it; "
            "subtract points of the curve instead, as in curve.point(P) - curve.point(Q)"
        )
    return Affine(u.list(), v.list())

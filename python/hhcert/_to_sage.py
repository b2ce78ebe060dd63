"""Sage's balls, numbers, fields, curves and points, from exact data. Sage is imported only when this is used."""

from __future__ import annotations

import importlib
import sys
from fractions import Fraction
from typing import Any

from .errors import UnsupportedError

# Sage's modules import each other in circles, so one of these must come first: the whole of Sage, or the part
# of it that passagemath's wheels have.
_STARTING_POINTS = ("sage.all", "sage.all__sagemath_schemes")


def _start_sage() -> None:
    if any(name in sys.modules for name in _STARTING_POINTS):
        return
    for name in _STARTING_POINTS:
        try:
            importlib.import_module(name)
        except ModuleNotFoundError:
            continue
        return
    raise ModuleNotFoundError("Sage is not installed in this Python", name="sage")


def _sage(module: str, name: str) -> Any:
    _start_sage()
    return getattr(importlib.import_module(f"sage.{module}"), name)


def rationals() -> Any:
    return _sage("rings.rational_field", "QQ")


def rational(number: Fraction) -> Any:
    return rationals()(number.numerator) / number.denominator


def real_ball(mid: Fraction, rad: Fraction, bits: int) -> Any:
    """Sage adds the error of rounding the midpoint to the radius, which it rounds up."""
    return _sage("rings.real_arb", "RealBallField")(bits)(rational(mid), rational(rad))


def complex_ball(re: Any, im: Any) -> Any:
    bits = max(re.parent().precision(), im.parent().precision())
    return _sage("rings.complex_arb", "ComplexBallField")(bits)(re, im)


def number_field(polynomial: list[Fraction]) -> Any:
    ring = rationals()["x"]
    return _sage("rings.number_field.number_field", "NumberField")(ring([rational(c) for c in polynomial]), "a")


def element(field: Any, coefficients: list[Fraction]) -> Any:
    """The element of a Sage field with these coefficients in its generator."""
    value = field.zero()
    for coefficient in reversed(coefficients):
        value = value * field.gen() + rational(coefficient)
    return value


def curve(field: Any, f: list[Any], h: list[Any]) -> Any:
    """The curve y² + h y = f: an elliptic curve if that is a Weierstrass equation."""
    ring = field["x"]
    if len(f) == 4 and f[3] == 1 and len(h) <= 2:
        a6, a4, a2, _ = f
        a3, a1 = ring(h)[0], ring(h)[1]
        return _sage("schemes.elliptic_curves.constructor", "EllipticCurve")(field, [a1, a2, a3, a4, a6])
    return _sage("schemes.hyperelliptic_curves.constructor", "HyperellipticCurve")(ring(f), ring(h))


def point(sage_curve: Any, u: list[Any], v: list[Any]) -> Any:
    """The point with this reduced Mumford pair, on an elliptic curve or on the Jacobian of a hyperelliptic one."""
    field = sage_curve.base_ring()
    if hasattr(sage_curve, "a_invariants"):
        if len(u) == 1:
            return sage_curve(0)
        return sage_curve(-u[0], v[0] if v else 0)
    if len(u) - 1 > sage_curve.genus():
        raise UnsupportedError("Sage has no form for a class of degree g + 1; use mumford()")
    ring = sage_curve.hyperelliptic_polynomials()[0].parent()
    return sage_curve.jacobian()(field)([ring(u), ring(v)])

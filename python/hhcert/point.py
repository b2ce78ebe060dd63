"""Points of a Jacobian."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex

from . import _exact, _from_sage, _inputs, _native, _to_sage
from .errors import InputError, UnsupportedError
from .field import Number, number_in_sage, read_number
from .options import Options, Settings

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from .curve import Curve
    from .results.heights import Height


@dataclass(frozen=True)
class MumfordForm:
    """The divisor u = 0, y = v, plus m times a point at infinity, minus (deg u + m)/2 times the poles of x."""

    u: list[Number]
    """The ascending coefficients of the monic polynomial u."""
    v: list[Number]
    """The ascending coefficients of v."""
    infinity: Number | None
    """The value of y/x^(g+1) at the point at infinity, if m > 0."""
    infinity_multiplicity: int
    """The multiplicity m. It is 0 on a curve of odd degree."""
    is_canonical: bool
    """Whether the form depends on the class alone. It may not in degree g + 1."""


class Point:
    """A point of the Jacobian, from `Curve.point` or from a result.

    Sums and multiples stay formal, so they cost nothing. `==` compares divisor classes, and is proved.

    >>> from hhcert import Curve
    >>> p = Curve("y^2 + y = x^3 - x").point(0, 0)
    >>> 4 * p, (4 * p).reduced()
    (4*(0, 0), (2, -3))
    """

    def __init__(self, curve: Curve, value: _native.Point | str) -> None:
        """Text must be what a point printed. It is read only when it is needed."""
        self._curve = curve
        self._value = value

    @cached_property
    def _native(self) -> _native.Point:
        if isinstance(self._value, str):
            return _native.Point.parse(self._curve._equation.native, self._value)
        return self._value

    @cached_property
    def _text(self) -> str:
        return self._value if isinstance(self._value, str) else self._value.text()

    @property
    def curve(self) -> Curve:
        """The curve whose Jacobian the point is on."""
        return self._curve

    def height(self, *, check: bool = False, **options: Unpack[Options]) -> Height:
        """The Néron–Tate height: a ball that also has its local terms. See `Curve.height`."""
        return self._curve.height(self, check=check, **options)

    def order(self, **options: Unpack[Options]) -> int | None:
        """The order, or None if it is infinite. Both answers are proved."""
        return self._native.order(Settings(options))

    def is_zero(self) -> bool:
        """Whether the point is 0 in the Jacobian."""
        return self == self._curve.zero()

    def reduced(self) -> Point:
        """The same point as one reduced divisor, by the group law."""
        return Point(self._curve, self._native.reduced())

    def mumford(self) -> MumfordForm:
        """The reduced divisor as numbers, in the coordinates of the equation."""
        form = self._native.mumford()
        field = self._curve.field
        return MumfordForm(
            u=[read_number(field, c) for c in form.u],
            v=[read_number(field, c) for c in form.v],
            infinity=None if form.infinity is None else read_number(field, form.infinity),
            infinity_multiplicity=form.infinity_multiplicity,
            is_canonical=form.is_canonical,
        )

    def to_sage(self, curve: object = None) -> Any:
        """The point of Sage's elliptic curve, or of the Jacobian of its hyperelliptic curve.

        That curve is `self.curve.to_sage()`, unless another with the same equation is given. In even degree, a
        class that Sage's pair (u, v) does not determine raises `UnsupportedError`.
        """
        target = _from_sage.equation(self._curve.to_sage() if curve is None else curve)
        if target is None or not _inputs.is_curve_of(target, self._curve._equation):
            raise InputError("expected a curve of Sage's with the same equation, or its Jacobian")
        form = self.mumford()
        no_form = UnsupportedError("Sage's pair (u, v) does not determine this class at infinity; use mumford()")
        if form.infinity_multiplicity > 0:
            raise no_form

        field = target.curve.base_ring()
        u = [number_in_sage(field, c) for c in form.u]
        v = [number_in_sage(field, c) for c in form.v]
        sage_point = _to_sage.point(target.curve, u, v)

        # What a pair means at infinity differs between versions of Sage, so the point is read back.
        try:
            is_same = self._curve.point(sage_point) == self
        except InputError as error:
            raise no_form from error
        if not is_same:
            raise no_form
        return sage_point

    def __add__(self, other: Point) -> Point:
        if not isinstance(other, Point):
            return NotImplemented
        return Point(self._curve, self._native.plus(other._native))

    def __radd__(self, other: int) -> Point:
        """Only 0 can stand on the left, so that `sum` works."""
        return self if _exact.as_fraction(other) == 0 else NotImplemented

    def __sub__(self, other: Point) -> Point:
        return self + -other if isinstance(other, Point) else NotImplemented

    def __neg__(self) -> Point:
        return self * -1

    def __mul__(self, n: SupportsIndex) -> Point:
        factor = _exact.as_fraction(n)
        if factor is None or factor.denominator != 1:
            return NotImplemented
        return Point(self._curve, self._native.times(_exact.write(factor)))

    def __rmul__(self, n: SupportsIndex) -> Point:
        return self.__mul__(n)

    def __eq__(self, other: object) -> bool:
        """It raises `LimitError` in the rare case that neither answer can be proved."""
        if isinstance(other, Point):
            return self._curve == other._curve and self._native.equals(other._native)
        return NotImplemented

    def __hash__(self) -> int:
        """That of the reduced form, so a huge multiple raises `LimitError`."""
        form = self.mumford()
        return hash((self._curve, *form.u)) if form.is_canonical else hash(self._curve)

    def __bool__(self) -> bool:
        return not self.is_zero()

    def __reduce__(self) -> tuple[type[Point], tuple[Curve, str]]:
        return Point, (self._curve, self._text)

    def __repr__(self) -> str:
        return self._text

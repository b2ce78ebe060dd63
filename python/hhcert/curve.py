"""Curves, with a method for each command."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, SupportsIndex

from . import _exact, _from_sage, _inputs, _native, _to_sage
from .ball import Ball, interval
from .errors import Error, FactoringError, InputError
from .field import Field, Number, number_in_sage, read_number
from .options import MAX_U64, Options, PathLike, Settings, natural
from .point import Point
from .results.analytic import Bsd, LFunction
from .results.group import BoundedPoints, Generators, Torsion
from .results.heights import Height, Regulator
from .results.local import Reduction
from .results.periods import Periods
from .results.proofs import Proof
from .results.reading import read

if TYPE_CHECKING:
    from typing_extensions import Unpack

Points = Iterable[object] | Point


class Curve:
    """The curve y² + h y = f, over Q or a number field.

    It is made from text in any form of docs/notation.md; from f and h as ascending lists or as Sage's
    polynomials; or from an elliptic curve, a hyperelliptic curve or a Jacobian of Sage's. A coefficient is an
    integer, a fraction, text such as "a + 1", or an element of a field of Sage's. Floats are refused.

    Every computation takes the keywords of `Options`, such as `digits`. Wherever a point is expected, anything
    that `point` reads will do. Where several are expected, text can hold a list of them.

    >>> Curve([0, 1, 1], [1, 0, 0, 1])
    Curve('y^2 + (x^3 + 1)*y = x^2 + x')
    >>> Curve("x^5 + a", field="a^2 - 5").genus
    2
    """

    def __init__(self, f: object, h: object = None, *, field: object = None) -> None:
        self._equation = _inputs.equation(f, h, field)

    @property
    def field(self) -> Field:
        """The base field."""
        return self._equation.field

    @property
    def genus(self) -> int:
        """The genus."""
        return self._equation.native.genus

    @property
    def f(self) -> list[Number]:
        """The ascending coefficients of f. Over Q they are fractions."""
        return [read_number(self.field, c) for c in self._equation.native.f]

    @property
    def h(self) -> list[Number]:
        """The ascending coefficients of h."""
        return [read_number(self.field, c) for c in self._equation.native.h]

    def point(self, *coordinates: object) -> Point:
        """A point of the Jacobian.

        It is made from text in any form of docs/notation.md; from coordinates x, y or x, y, z; from Mumford's
        u, v as ascending lists or as Sage's polynomials; or from a point of Sage's curve or Jacobian.

        A point (x, y) of the curve stands for itself minus infinity. In even degree that is half the sum of the
        two points at infinity, so the difference of two such points is the usual class P - Q.

        >>> curve = Curve("y^2 = x^5 - x + 1")
        >>> curve.point("(0, 1) + (1, 1)") == curve.point(0, 1) + curve.point([-1, 1], [1])
        True
        """
        if len(coordinates) == 1 and isinstance(coordinates[0], Point):
            if coordinates[0].curve != self:
                raise InputError("the point is on another curve")
            return coordinates[0]
        return Point(self, _inputs.point(self._equation, coordinates))

    def zero(self) -> Point:
        """The identity of the Jacobian."""
        return Point(self, "0")

    def height(self, point: object, *, check: bool = False, **options: Unpack[Options]) -> Height:
        """The Néron–Tate height of a point: a ball that also has its local terms.

        With `check`, the checker confirms it, as far as about ten seconds allow.
        """
        if isinstance(point, str):
            handle = _native.Point.parse_up_to_sign(self._equation.native, point)
        else:
            handle = self.point(point)._native
        return read(Height, _native.height(handle, check, Settings(options)), self)

    def regulator(self, points: Points, *, check: bool = False, **options: Unpack[Options]) -> Regulator:
        """The regulator of some points: a ball that also has their pairing, their relations and their span."""
        output = _native.regulator(self._equation.native, self._paired_points(points), check, Settings(options))
        return read(Regulator, output, self)

    def torsion(self, **options: Unpack[Options]) -> Torsion:
        """The torsion subgroup of the Jacobian."""
        return read(Torsion, _native.torsion(self._equation.native, Settings(options)), self)

    def points(self, height: object, **options: Unpack[Options]) -> BoundedPoints:
        """Every rational point of the Jacobian up to this height, over Q. A float stands for the decimal it prints."""
        output = _native.points(self._equation.native, _exact.write(_bound(height)), Settings(options))
        return read(BoundedPoints, output, self)

    def generators(self, points: Points = (), *, certify: bool = True, **options: Unpack[Options]) -> Generators:
        """Torsion, and a basis of the saturation of these points and of those that a search finds.

        The result has a certificate, unless `certify` is false.
        """
        output = _native.generators(self._equation.native, self._generating_points(points), certify, Settings(options))
        return read(Generators, output, self)

    def lfunction(self, *, save: PathLike | None = None, **options: Unpack[Options]) -> LFunction:
        """The conductor, root number, analytic rank and leading coefficient.

        The file `save` keeps the traces of a long run, and a later call resumes from it.
        """
        return read(LFunction, _native.l_function(self._equation.native, Settings(options, save=save)), self)

    def traces(
        self,
        bound: SupportsIndex,
        *,
        shard: tuple[SupportsIndex, SupportsIndex] = (1, 1),
        save: PathLike | None = None,
        **options: Unpack[Options],
    ) -> dict[int, int]:
        """The coefficient a_p of the L-function for each prime p up to the bound, over Q.

        The shard (i, n) takes every n-th prime from the i-th on. `save` is as in `lfunction`.

        >>> Curve("[0, -1, 1, -10, -20]").traces(12)
        {2: -2, 3: -1, 5: 1, 7: -2, 11: 1}
        """
        first, step = (natural(number, "a shard's number", MAX_U64) for number in shard)
        last = natural(bound, "the bound", MAX_U64)
        return dict(_native.traces(self._equation.native, last, first, step, Settings(options, save=save)))

    def bsd(
        self, points: Points = (), *, certify: bool = True, save: PathLike | None = None, **options: Unpack[Options]
    ) -> Bsd:
        """All of `generators` and `lfunction`, and the analytic order of Sha.

        If the discriminant cannot be factored, the `FactoringError` has the generators as its `partial`.
        """
        curve = self._equation.native
        handles = self._generating_points(points)
        settings = Settings(options, save=save)
        try:
            return read(Bsd, _native.bsd(curve, handles, certify, settings), self)
        except FactoringError as error:
            # The conductor needs the discriminant's primes, but torsion and generators can do without them.
            with contextlib.suppress(Error):
                error.partial = read(
                    Generators, _native.generators(curve, handles, certify, settings), self, warn=False
                )
            raise

    def prove(
        self,
        points: Points = (),
        *,
        bsd: bool = False,
        torsion: SupportsIndex | None = None,
        l_value: Ball | str | None = None,
        **options: Unpack[Options],
    ) -> Proof:
        """A certificate of the pairing of these points, and with `bsd` of the BSD formula up to squares.

        That check may assume the order of the `torsion` subgroup, and an `l_value` for L⁽ʳ⁾(1)/r!: a ball, or the
        text "mid +/- rad", or a decimal in text that is good to its last digit.
        """
        handles = self._paired_points(points)
        if not bsd and not handles:
            raise InputError("there is nothing to prove: give points, or bsd=True")
        if not bsd and (torsion is not None or l_value is not None):
            raise InputError("torsion and l_value need bsd=True")
        order = None if torsion is None else _exact.write(_exact.as_integer(torsion, "torsion"))
        value = None if l_value is None else repr(_supplied_ball(l_value))
        return read(Proof, _native.prove(self._equation.native, handles, bsd, order, value, Settings(options)), self)

    def local(
        self,
        prime: SupportsIndex | None = None,
        *,
        count_limit: SupportsIndex | None = None,
        **options: Unpack[Options],
    ) -> Reduction:
        """Regular models and their invariants, above this prime or at every bad prime.

        `count_limit` is the most steps of point counting, each about a nanosecond, for one Euler factor.
        """
        p = None if prime is None else _exact.write(_exact.as_integer(prime, "the prime"))
        output = _native.local(self._equation.native, p, Settings(options, count_limit=count_limit))
        return read(Reduction, output, self)

    def periods(self, **options: Unpack[Options]) -> Periods:
        """The period matrices, and the period of the BSD formula."""
        return read(Periods, _native.periods(self._equation.native, Settings(options)), self)

    def to_sage(self) -> Any:
        """The curve of Sage's that this was made from, or else a new elliptic or hyperelliptic one."""
        if self._equation.sage_curve is not None:
            return self._equation.sage_curve
        field = self.field.to_sage()
        f = [number_in_sage(field, c) for c in self.f]
        h = [number_in_sage(field, c) for c in self.h]
        return _to_sage.curve(field, f, h)

    def _entries(self, points: Points) -> list[Point | str]:
        """The points, with text left unread, since how it is read depends on the command."""
        # Text and Sage's points can be iterated over, but are not lists of points.
        if isinstance(points, str) or not isinstance(points, Iterable) or _from_sage.is_point(points):
            points = [points]
        return [point if isinstance(point, str) else self.point(point) for point in points]

    def _read_entries(self, entries: list[Point | str], *, up_to_sign: bool) -> list[_native.Point]:
        handles = []
        for entry in entries:
            if isinstance(entry, str):
                handles += _native.Point.parse_list(self._equation.native, entry, up_to_sign=up_to_sign)
            else:
                handles.append(entry._native)
        return handles

    def _generating_points(self, points: Points) -> list[_native.Point]:
        """For a result that depends only on the group that they generate, so that x alone will do."""
        return self._read_entries(self._entries(points), up_to_sign=True)

    def _paired_points(self, points: Points) -> list[_native.Point]:
        """For a pairing matrix, which depends on their signs if there are several."""
        entries = self._entries(points)
        handles = self._read_entries(entries, up_to_sign=True)
        return handles if len(handles) <= 1 else self._read_entries(entries, up_to_sign=False)

    def __eq__(self, other: object) -> bool:
        """Whether the fields and the equations are the same."""
        if not isinstance(other, Curve):
            return NotImplemented
        return self.field == other.field and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))

    def __getstate__(self) -> dict[str, object]:
        """It holds nothing of Sage's, so that it loads without Sage."""
        return {"equation": str(self), "field": self.field}

    def __setstate__(self, state: dict[str, object]) -> None:
        self._equation = _inputs.equation(state["equation"], None, state["field"])

    def __str__(self) -> str:
        return self._equation.native.text

    def __repr__(self) -> str:
        field = "" if self.field.degree == 1 else f", field={str(self.field)!r}"
        return f"Curve({str(self)!r}{field})"


def _bound(height: Any) -> Fraction:
    """A bound on a height. For a ball it is the upper end."""
    if isinstance(height, str):
        numerator, _, denominator = height.partition("/")
        divisor = Ball(denominator or "1", "0").mid
        if divisor == 0:
            raise InputError("the height has the denominator 0")
        return Ball(numerator, "0").mid / divisor
    ends = interval(height)
    if ends is None:
        raise InputError(f"the height must be a finite real number, and this {_exact.kind_of(height)} is not")
    is_float = ends.lower == ends.upper and (isinstance(height, float) or hasattr(height, "is_NaN"))
    if is_float:
        return Fraction(Decimal(repr(float(height))))
    return ends.upper


def _supplied_ball(value: object) -> Ball:
    if isinstance(value, Ball):
        return Ball(value.mid_text, value.rad_text)
    if not isinstance(value, str):
        raise InputError(f"l_value must be a Ball or text, and not a {_exact.kind_of(value)}")
    ball = Ball.parse(value)
    if "+/-" in value or "±" in value:
        return ball
    return Ball(ball.mid_text, f"1e{Decimal(ball.mid_text).as_tuple().exponent}")

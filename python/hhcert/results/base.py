"""What all results have: a curve, a status, and the written forms that the command prints."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeVar

from ..certificate import Certificate
from ..errors import InputError, RejectedError, UndecidedError, UnsupportedError
from . import tables

if TYPE_CHECKING:
    from ..curve import Curve

AnyResult = TypeVar("AnyResult", bound="Result")


@dataclass(frozen=True)
class Written:
    text: str
    json: str
    exports: dict[str, str]
    certificate: str | None
    picture: str | None


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The base of all results. A partial one still holds what was proved, and comes with an `IncompleteWarning`."""

    curve: Curve
    status: Literal["done", "undecided", "failed"]
    """As the command's exit statuses 0, 3 and 1."""
    reason: str | None
    """Why the status is not "done"."""
    _written: Written

    def require(self: AnyResult) -> AnyResult:
        """The result itself if it is done. Otherwise `UndecidedError` or `RejectedError`, with it as `partial`."""
        if self.status == "done":
            return self
        error = RejectedError(self.reason) if self.status == "failed" else UndecidedError(self.reason)
        error.partial = self
        raise error

    def text(self) -> str:
        """What the command prints."""
        return self._written.text

    def json(self) -> str:
        """What the command prints with `--json`."""
        return self._written.json

    def export(self, format: Literal["gp", "sage", "magma", "latex"]) -> str:
        """The curve and the main values, as assignments to paste into another program."""
        if format not in self._written.exports:
            raise InputError('the format must be "gp", "sage", "magma" or "latex"')
        return self._written.exports[format]

    def __eq__(self, other: object) -> bool:
        return self.json() == other.json() if isinstance(other, Result) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.json())

    def __repr__(self) -> str:
        return self.text().rstrip()

    def _repr_html_(self) -> str:
        field = self.curve.field
        heading: tables.Rows = [
            ("curve", self.curve),
            ("field", f"Q(a), where {field} = 0" if field.degree > 1 else None),
            ("genus", self.curve.genus),
            (self.status, self.reason),
        ]
        return tables.named("", heading) + self._tables()

    def _tables(self) -> str:
        """The HTML below the curve."""
        raise NotImplementedError

    def _relative(self, value: object) -> object:
        """A value to show only over a number field, where it differs from the absolute one."""
        return value if self.curve.field.degree > 1 else None


@dataclass(frozen=True, eq=False, repr=False)
class Certified(Result):
    """A result that comes with a certificate."""

    @property
    def certificate(self) -> Certificate:
        """The certificate, to `save` or to pass to `hhcert.verify`."""
        if self._written.certificate is None:
            raise UnsupportedError("there is no certificate, since this was computed with certify=False")
        return Certificate(self._written.certificate)

"""Makes a typed result from a command's JSON: each attribute is read as the type that its class declares."""

from __future__ import annotations

import dataclasses
import functools
import json
import sys
import types
import typing
import warnings
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .. import _exact, _native
from .._fraction import read_fraction
from ..ball import Ball
from ..errors import IncompleteWarning, InternalError
from ..point import Point
from .base import AnyResult, Written
from .group import Torsion
from .heights import Height, Regulator
from .periods import Periods

if TYPE_CHECKING:
    from ..curve import Curve


def read(kind: type[AnyResult], output: _native.Output, curve: Curve, *, warn: bool = True) -> AnyResult:
    """The result, with a warning if it is partial."""
    written = Written(output.text, output.json, output.exports, output.certificate, output.picture)
    known = {"curve": curve, "status": output.status, "reason": output.reason, "_written": written}
    result: AnyResult = _read_record(kind, _as_attributes(kind, json.loads(output.json)), curve, known)
    if warn and output.reason is not None:
        warnings.warn(output.reason, IncompleteWarning, stacklevel=_depth_in_package())
    return result


def _as_attributes(kind: type, fields: dict[str, Any]) -> dict[str, Any]:
    """The few places where the attributes are not laid out as the JSON is."""
    if kind is Height or kind is Regulator:
        ball = fields["height" if kind is Height else "regulator"]
        return {**fields, "mid_text": ball["mid"], "rad_text": ball["rad"]}
    if kind is Torsion:
        return {**fields, **fields["torsion"]}
    if kind is Periods:
        return {"embeddings": [fields], **fields}
    return fields


@functools.cache
def _declared_types(kind: type, curve_class: type) -> dict[str, Any]:
    hints = typing.get_type_hints(kind, localns={"Curve": curve_class})
    return {field.name: hints[field.name] for field in dataclasses.fields(kind)}


def _read_record(kind: Any, fields: dict[str, Any], curve: Curve, known: dict[str, Any]) -> Any:
    values = dict(known)
    curve_class: type = type(curve)
    for name, declared in _declared_types(kind, curve_class).items():
        if name not in known:
            values[name] = _read_value(declared, fields.get(name), curve)
    return kind(**values)


def _read_value(declared: Any, value: Any, curve: Curve) -> Any:
    # The only unions are of one type with None.
    if typing.get_origin(declared) in (types.UnionType, typing.Union):
        return None if value is None else _read_value(typing.get_args(declared)[0], value, curve)
    if value is None:
        raise InternalError(f"internal error, please report it: a result lacks its {declared}")
    if typing.get_origin(declared) is list:
        (entry_type,) = typing.get_args(declared)
        return [_read_value(entry_type, entry, curve) for entry in value]
    if declared is int:
        return _exact.read_integer(value)
    if declared is Fraction:
        return read_fraction(value)
    if declared is Ball:
        return Ball(value["mid"], value["rad"])
    if declared is Point:
        return Point(curve, value)
    if declared is type(curve):
        return declared(value, field=curve.field)
    if dataclasses.is_dataclass(declared):
        return _read_record(declared, value, curve, {})
    return value


def _depth_in_package() -> int:
    """The stack level at which a warning from the caller of this function names the user's own line."""
    level = 1
    frame = sys._getframe(1)
    while frame.f_back is not None and frame.f_globals.get("__name__", "").startswith("hhcert."):
        frame = frame.f_back
        level += 1
    return level

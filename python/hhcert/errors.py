"""The exceptions, one for each kind of failure, and the warning for a partial result."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .results.base import Result


class Error(Exception):
    """The base of all of hhcert's exceptions."""

    partial: Result | None = None
    """What was proved all the same, if anything."""


class InputError(Error, ValueError):
    """The input is malformed, ambiguous, inexact or mathematically invalid."""


class LimitError(Error):
    """The input, or the work that it asks for, is past a stated limit or the timeout."""


class UnsupportedError(Error, NotImplementedError):
    """The request makes sense, but hhcert does not cover it."""


class PrecisionError(Error, ArithmeticError):
    """The working precision reached its ceiling before the radius was met."""


class FactoringError(Error, ArithmeticError):
    """An integer had to be factored and could not be. The option `known_primes` gets past this."""


class RejectedError(Error):
    """A certificate or a BSD check does not hold."""


class UndecidedError(Error):
    """`Result.require` was called on a result that leaves a question open."""


class CancelledError(Error):
    """The computation was stopped through the option `cancel`."""


class InternalError(Error, RuntimeError):
    """An invariant of hhcert's own failed, which is a bug, or memory ran out."""


class IncompleteWarning(UserWarning):
    """A result is not all that was asked for. It still holds what was proved."""

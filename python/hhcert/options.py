"""The keyword options that every computation takes."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Iterable
from typing import Literal, SupportsIndex, TypedDict

from . import _exact
from .errors import CancelledError, InputError, LimitError

PathLike = str | os.PathLike[str]

_METHODS = ("auto", "integrals", "theta")
# More threads than any machine has cores are a typing error, and could exhaust its memory.
_MAX_THREADS = 1024
# The largest values that the compiled module takes. Both are far past the library's limits.
_MAX_U32 = 2**32 - 1
MAX_U64 = 2**64 - 1


class Options(TypedDict, total=False):
    """The keyword options of every computation. `None` stands for the default.

    digits: every radius is at most 10^-digits; 30 by default. For `verify`, a cheaper and weaker check.
    method: the method at the infinite places: "auto", "integrals" or "theta".
    known_primes: divisors to try first when factoring. They are not trusted.
    effort: how far to search and saturate; 1 by default, and each step is eight times the work.
    threads: one for each core by default. Results do not depend on it.
    timeout: the seconds after which to raise `LimitError`.
    cancel: an event that, once it is set, raises `CancelledError`.
    progress: called twenty times a second, in the caller's thread, with the stage and the fraction of it done.
    """

    digits: SupportsIndex | None
    method: Literal["auto", "integrals", "theta"] | None
    known_primes: Iterable[SupportsIndex] | None
    effort: SupportsIndex | None
    threads: SupportsIndex | None
    timeout: float | None
    cancel: threading.Event | None
    progress: Callable[[str, float], object] | None


def natural(value: object, name: str, ceiling: int) -> int:
    """A count. One above the ceiling is lowered to it, and the library then refuses it with its own limit."""
    number = _exact.as_integer(value, name)
    if number < 0:
        raise InputError(f"{name} cannot be negative")
    return min(number, ceiling)


def thread_count(value: object) -> int:
    threads = _exact.as_integer(value, "threads")
    if not 1 <= threads <= _MAX_THREADS:
        raise InputError(f"threads must be from 1 to {_MAX_THREADS}")
    return threads


def _optional_natural(value: object, name: str, ceiling: int) -> int | None:
    return None if value is None else natural(value, name, ceiling)


class Settings:
    """Options that have been checked, in the form that the compiled module reads. The timeout starts here."""

    def __init__(self, options: Options, *, count_limit: object = None, save: PathLike | None = None) -> None:
        for name in options:
            if name not in Options.__annotations__:
                raise TypeError(f"unexpected keyword argument {name!r}")

        self.digits = _optional_natural(options.get("digits"), "digits", _MAX_U32)
        self.effort = _optional_natural(options.get("effort"), "effort", _MAX_U32)
        self.count_limit = _optional_natural(count_limit, "count_limit", MAX_U64)
        self.saved_traces = None if save is None else os.fspath(save)

        self.method = options.get("method")
        if self.method is not None and self.method not in _METHODS:
            raise InputError('method must be "auto", "integrals" or "theta"')

        primes = options.get("known_primes")
        self.known_primes: list[str] = []
        for p in [] if primes is None else primes:
            self.known_primes.append(_exact.write(_exact.as_integer(p, "a known prime")))

        threads = options.get("threads")
        self.threads = None if threads is None else thread_count(threads)

        timeout = options.get("timeout")
        if timeout is not None and not timeout > 0:
            raise InputError("timeout must be a positive number of seconds")
        self._timeout = None if timeout is None else float(timeout)
        self._start = time.monotonic()
        self._cancel = options.get("cancel")
        self._progress = options.get("progress")

    def watch(self, stage: str, fraction: float) -> None:
        """The compiled module calls this while it waits, and stops the computation if it raises."""
        if self._cancel is not None and self._cancel.is_set():
            raise CancelledError("the computation was cancelled")
        if self._timeout is not None and time.monotonic() - self._start > self._timeout:
            raise LimitError(f"no answer within the timeout of {self._timeout:g} s")
        if self._progress is not None:
            self._progress(stage, fraction)

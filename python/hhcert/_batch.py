"""One command on many curves, on all cores. Computations release the interpreter's lock, so threads are enough."""

from __future__ import annotations

import functools
import inspect
import os
import queue
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any, Literal, SupportsIndex, get_args

from ._verify import verify
from .curve import Curve
from .errors import Error, InputError
from .options import Options, thread_count
from .results.base import Result

Task = Literal[
    "height", "regulator", "torsion", "points", "generators", "lfunction", "bsd", "prove", "verify", "local", "periods"
]

_TASKS_WITH_POINTS = ("regulator", "generators", "bsd", "prove")
# The rows that are read ahead for each thread, so that one slow row does not leave the other threads idle.
_READ_AHEAD = 16


@dataclass(frozen=True)
class Row:
    """What became of one row of a batch. It has a result or an error."""

    number: int
    """From 1."""
    label: object
    result: Result | None
    error: Error | OSError | None


def batch(
    task: Task, rows: Iterable[object], *, threads: SupportsIndex | None = None, **keywords: Any
) -> Iterator[Row]:
    """Runs a method of `Curve`, or `verify`, on each row, and yields what became of the rows in their order.

    A row is a curve in any form, or a mapping with `curve` and perhaps `field`, `point` or `points`, `prime` and
    `label`. For "verify" it is a certificate or a path, or a mapping with that as `file`. The keywords go to each
    call, so `timeout` is for one row. An error in a row does not stop the others.

    >>> [row.result.order for row in batch("torsion", ["x^5 + 1", {"curve": "x^3 + 1", "label": "36a1"}])]
    [10, 6]
    """
    if task not in get_args(Task):
        raise InputError(f"the task must be one of {', '.join(get_args(Task))}")
    _check_keywords(task, keywords)
    if keywords.get("known_primes") is not None:
        keywords["known_primes"] = list(keywords["known_primes"])
    return _run(task, rows, (os.cpu_count() or 1) if threads is None else thread_count(threads), keywords)


def _check_keywords(task: Task, keywords: dict[str, Any]) -> None:
    allowed = {*inspect.signature(verify if task == "verify" else getattr(Curve, task)).parameters}
    allowed |= Options.__annotations__.keys()
    # Rows cannot share a file of traces, and a batch is cancelled by closing it.
    allowed -= {"save", "cancel", "point", "points"}
    for name in keywords:
        if name not in allowed:
            raise TypeError(f"a batch of {task!r} takes no keyword {name!r}")


class _Job:
    """One row. It is read in the caller's thread, since Sage's objects are not safe in another."""

    def __init__(self, task: Task, number: int, row: object) -> None:
        cells = row if isinstance(row, Mapping) else {"file" if task == "verify" else "curve": row}
        self.number = number
        self.label = cells.get("label")
        self.outcome: Future[Result] = Future()
        try:
            self.call = _call(task, cells)
        except Error as error:
            self.outcome.set_exception(error)

    def run(self, keywords: dict[str, Any]) -> None:
        if self.outcome.done():
            return
        try:
            self.outcome.set_result(self.call(**keywords))
        except Exception as error:
            self.outcome.set_exception(error)

    def finish(self) -> Row:
        try:
            return Row(self.number, self.label, self.outcome.result(), None)
        except (Error, OSError) as error:
            return Row(self.number, self.label, None, error)


def _work(jobs: queue.SimpleQueue[_Job | None], cancel: threading.Event, keywords: dict[str, Any]) -> None:
    while (job := jobs.get()) is not None and not cancel.is_set():
        job.run({**keywords, "threads": 1, "cancel": cancel})


def _run(task: Task, rows: Iterable[object], threads: int, keywords: dict[str, Any]) -> Iterator[Row]:
    jobs: queue.SimpleQueue[_Job | None] = queue.SimpleQueue()
    cancel = threading.Event()
    pending: deque[_Job] = deque()
    try:
        # Unlike an executor's threads, these do not keep the interpreter from leaving a batch unfinished.
        for _ in range(threads):
            threading.Thread(target=_work, args=(jobs, cancel, keywords), daemon=True).start()
        for number, row in enumerate(rows, 1):
            job = _Job(task, number, row)
            jobs.put(job)
            pending.append(job)
            while pending and (pending[0].outcome.done() or len(pending) >= _READ_AHEAD * threads):
                yield pending.popleft().finish()
        while pending:
            yield pending.popleft().finish()
    finally:
        cancel.set()
        for _ in range(threads):
            jobs.put(None)


def _cell(cells: Mapping[str, Any], name: str) -> Any:
    if cells.get(name) is None:
        raise InputError(f"the row has no {name}")
    return cells[name]


def _call(task: Task, cells: Mapping[str, Any]) -> Callable[..., Result]:
    """The computation of one row, which still needs its options."""
    if task == "verify":
        return functools.partial(verify, _cell(cells, "file"))
    given = _cell(cells, "curve")
    curve = given if isinstance(given, Curve) else Curve(given, field=cells.get("field"))
    method: Callable[..., Result] = getattr(curve, task)

    if task == "height":
        (point,) = curve._entries([_cell(cells, "point")])
        return functools.partial(method, point)
    if task in _TASKS_WITH_POINTS:
        points = [cells["point"]] if cells.get("point") is not None else cells.get("points") or []
        return functools.partial(method, curve._entries(points))
    if task == "local" and cells.get("prime") is not None:
        return functools.partial(method, prime=cells["prime"])
    return method

"""Runs an algorithm on the values that a user has told, as far as they reach."""

import threading
import weakref
from collections.abc import Callable
from queue import SimpleQueue
from typing import NamedTuple

import numpy as np

from paretopress.evaluation.function import Function, Listener
from paretopress.evaluation.points import Points
from paretopress.evaluation.tally import LIMIT
from paretopress.problems.base import Problem
from paretopress.search.method import Method
from paretopress.search.run import RunSpec, new_evaluator, new_generator
from paretopress.support.arrays import Floats

Shortage = Callable[[Floats], bool | None]
"""Gets the designs that lack values. It returns True if more have been told, False to have them
fail, or None to end the run."""


class Entry(NamedTuple):
    number: int  # in the order of asking
    x: Floats  # as the user has it
    values: Floats


class Told(Function):
    """Answers each batch of n rows with the next n entries.

    An entry goes to the row that asked for it. Any other takes the place of a row that has none, so
    the course of a run depends on the entries alone, and they can be its saved state.
    """

    def __init__(
        self, problem: Problem, method: Method, spec: RunSpec, entries: list[Entry], short: Shortage
    ) -> None:
        super().__init__(problem)
        self._entries, self._short, self.taken = entries, short, 0
        self._method, self._spec = method, spec
        self.evaluator = new_evaluator(problem, method, spec, self)

    def run(self) -> Points:
        answer = self._method.search(self.evaluator, new_generator(self._spec))
        self.evaluator.raise_error()
        return answer

    def fill(self, x: Floats, out: Floats, listener: Listener | None = None) -> None:
        designs = self.problem.as_evaluated(x)
        while True:
            entries = self._entries[self.taken : self.taken + len(x)]
            placed, others, vacant = _placed(designs, entries)
            if len(entries) == len(x) or not (verdict := self._short(designs[vacant])):
                break
        if others:
            rows, moved = vacant[: len(others)], np.array([entry.x for entry in others])
            proposed, x[rows] = x[rows], self.problem.as_searched(moved)
            placed |= dict(zip(rows, others, strict=True))
            if self.evaluator.repair:
                self.evaluator.repair.exchange(proposed, x[rows])
        if len(entries) < len(x):
            if verdict is None:
                self.evaluator.end()
            else:
                out[:] = np.nan
                self.evaluator.tally.counts[LIMIT] += len(x)  # what is only supposed costs nothing
        for row, entry in placed.items():
            out[row] = entry.values
        self.taken += len(entries)


def _placed(x: Floats, entries: list[Entry]) -> tuple[dict[int, Entry], list[Entry], list[int]]:
    """The entries by the rows that asked for them; the other entries; and the other rows."""
    rows: dict[bytes, list[int]] = {}
    for i, vector in enumerate(x):
        rows.setdefault(vector.tobytes(), []).append(i)
    placed, others = {}, []
    for entry in entries:
        if asking := rows.get(entry.x.tobytes()):
            placed[asking.pop(0)] = entry
        else:
            others.append(entry)
    return placed, others, [i for i in range(len(x)) if i not in placed]


class Suspended:
    """A run that waits for values in a thread, so that each step need not replay all before it."""

    def __init__(self, new_run: Callable[[Shortage], Told]) -> None:
        self._orders = orders = SimpleQueue[bool | None]()
        self._needs = needs = SimpleQueue[Floats | BaseException | None]()
        self._has_ended = False

        def wait(lacking: Floats) -> bool | None:
            needs.put(lacking)
            return orders.get()

        def work() -> None:
            try:
                if orders.get():
                    new_run(wait).run()
                needs.put(None)
            except BaseException as error:
                needs.put(error)

        thread = threading.Thread(target=work, daemon=True)
        thread.start()
        weakref.finalize(self, _end, orders, thread).atexit = False

    def lacking(self) -> Floats | None:
        """The designs that the run needs next; or None once it has ended."""
        if self._has_ended:
            return None
        self._orders.put(True)
        need = self._needs.get()
        self._has_ended = not isinstance(need, np.ndarray)
        if isinstance(need, BaseException):
            raise need
        return need


def _end(orders: SimpleQueue[bool | None], thread: threading.Thread) -> None:
    orders.put(None)
    if thread is not threading.current_thread():
        thread.join(timeout=1)  # the interpreter must not end while a kernel unwinds

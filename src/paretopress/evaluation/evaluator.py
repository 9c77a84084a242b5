"""The problem as an algorithm sees it: a box and a counted function, but no name and no front."""

import ctypes
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paretopress.errors import InputError
from paretopress.evaluation.callback import Callback
from paretopress.evaluation.duplicates import NONE_TRIED
from paretopress.evaluation.function import Function, Raised
from paretopress.evaluation.history import Measured, none_measured
from paretopress.evaluation.journal import Journal
from paretopress.evaluation.meter import CALLS_PYTHON, NEXT_REPORT, RAISED, REPAIRS, STARTS, Meter
from paretopress.evaluation.native import native_function
from paretopress.evaluation.outage import is_suspicious
from paretopress.evaluation.points import Points, blank_points
from paretopress.evaluation.repair import Repair
from paretopress.evaluation.result import CUT_SHORT, OUTAGE
from paretopress.evaluation.tally import (
    FAILED,
    LIMIT,
    ROWS,
    STREAK,
    UNSET,
    USED,
    Tally,
    measure_violations,
    record_rows,
)
from paretopress.evaluation.tracebacks import evaluation_error
from paretopress.problems.base import Problem
from paretopress.support.arrays import Floats
from paretopress.support.compiled import source_of
from paretopress.support.instructions import address_of, c_function
from paretopress.variables.space import new_space

_VALUES_UNDER_WAY = 2**16
_NO_ROWS = np.empty((0, 1))


class BudgetExhausted(Exception):
    """An algorithm asked for one evaluation too many."""


class Evaluator:
    """Counts, repairs, calls and records every evaluation of one run.

    An algorithm in Python calls `evaluate`. A kernel is started by `run`, and gets a `Meter`.

    Args:
        source: gives the values: the function itself, its workers, or a journal before either.
        start, known: the user's designs, and those of them that come with their values.
        repairs: whether a kernel's children are replaced by those, made whole and new, and moved
            onto the equalities.
        history: the number of evaluations that are kept.
        holds_errors: whether `run` leaves an error to `raise_error`, and returns what was found.
    """

    def __init__(
        self,
        problem: Problem,
        evaluations: int,
        *,
        seed: int | None = None,
        source: Function | Journal | None = None,
        callback: Callback | None = None,
        start: Floats | None = None,
        known: Measured | None = None,
        repairs: bool = False,
        history: int = 0,
        holds_errors: bool = False,
    ) -> None:
        self.lower, self.upper = problem.lower.copy(), problem.upper.copy()
        self.kinds, self.n_var, self.n_obj = problem.kinds.copy(), problem.n_var, problem.n_obj
        self.space = new_space(self.lower, self.upper, self.kinds)
        self.as_searched = problem.as_searched
        self.n_constr = problem.n_constr + problem.n_eq
        """All constraints. The last `n_eq` are equalities."""
        self.n_eq, self.eq_tolerance = problem.n_eq, problem.eq_tolerance
        self.signs = problem.signs[: self.n_obj].copy()
        """-1 for each maximised objective, to read preferences that are in the user's signs."""
        known = known or none_measured(self.n_var, problem.signs.size)
        self.seed, self.known = seed, len(known.x)
        self.start = known.x if start is None else np.vstack([known.x, start])
        self.has_jacobian = problem.jacobian is not None
        self.has_hessians = problem.hessians is not None
        self.notes: Counter[str] = Counter()
        """What went wrong without ending the run, such as a solver's failure, with counts."""
        self.has_own_answer = False
        """Whether the algorithm has chosen its answer, for which the best of all is no stand-in."""
        self._problem, self._width = problem, problem.signs.size
        self._source, self.callback = source or Function(problem), callback or Callback()
        self.failures, self._holds_errors = self._source.failures, holds_errors
        self._listener = self._on_call if self.callback.max_seconds else None
        self._error: BaseException | None = None
        self._under_way = self._values = _NO_ROWS
        row = self.n_var + self._width + 1
        self.tally = Tally(
            counts=np.array([-self.known, 0, evaluations, 0, 0]),
            signs=problem.signs,
            n_obj=self.n_obj,
            first_equality=self._width - self.n_eq,
            eq_tolerance=self.eq_tolerance,
            history=np.empty((history and history + self.known, row)),
            closest=np.full(row, np.inf),
            last_failed=np.empty(self.n_var),
            milestones=np.array([[n, np.inf] for n in self.callback.counts]).reshape(-1, 2),
        )
        self._known = self._take_known(known)
        self._free = self.known + evaluations  # answers from it, or clones could keep a run going
        self._flags = np.zeros(RAISED + 1, dtype=np.int64)
        self._flags[[STARTS, NEXT_REPORT]] = len(self.start), self.callback.due
        needs_repair = len(self.start) or self.n_eq or self.space.kinds.size
        self.repair = Repair(self) if repairs and needs_repair else None

    @property
    def used(self) -> int:
        return self.tally.counts.item(USED)

    @property
    def failed(self) -> int:
        return self.tally.counts.item(FAILED)

    @property
    def left(self) -> int:
        return max(self.tally.counts.item(LIMIT) - self.used, 0)

    @property
    def answered(self) -> int:
        """For a progress bar, which cannot wait for a generation to be counted."""
        return self.used + int(np.count_nonzero(self._under_way[:, 0] != UNSET))

    @property
    def history(self) -> Floats:
        """The rows of `Tally.history` that are in use."""
        return self.tally.history[: self.tally.counts[ROWS]]

    @property
    def has_whole_history(self) -> bool:
        return self.tally.counts.item(ROWS) <= len(self.tally.history)

    def cut_short(self) -> None:
        """For a method that ends by itself: the run has ended first."""
        self.notes[CUT_SHORT], self.has_own_answer = 1, False

    def end(self) -> None:
        """Let no evaluation follow."""
        self.tally.counts[LIMIT] = self.used

    def run(self, kernel: Callable[..., Any], *arguments: Any) -> Any:
        """Call `kernel(meter, *arguments)`, and raise what the user's code raised under it."""
        outcome = kernel(self._meter, *arguments)
        if not self._holds_errors:
            self.raise_error()
        return outcome

    def raise_error(self) -> None:
        if self._flags[RAISED]:
            raise self._error or self._error_without_python()

    def look_for_outage(self) -> None:
        """At the end of a run. It may cost two calls, which are no evaluations of the search."""
        counts, closest = self.tally.counts.tolist(), self.tally.closest
        if self._problem.is_compiled or not is_suspicious(
            counts[STREAK], counts[FAILED], counts[ROWS] - self.known
        ):
            return
        succeeded = closest[: self.n_var] if closest[-1] < np.inf else None
        if self._source.is_down(succeeded, self.tally.last_failed):
            self.notes[OUTAGE] = counts[STREAK]

    def is_known(self, x: Floats) -> bool:
        return self._free > 0 and x.tobytes() in self._known

    def covered(self, x: Floats, further: int = 0) -> int:
        """How many of these rows, and of so many further ones, the budget covers."""
        if not self._known:
            return min(len(x) + further, self.left)
        costs = np.cumsum([*(not self.is_known(row) for row in x), *[True] * further])
        return int(np.searchsorted(costs, self.left, side="right"))

    def evaluate(self, x: ArrayLike) -> Floats:
        """Objectives (minimised), then constraints. A failed evaluation gives all inf."""
        vector = np.array(x, dtype=float)
        if vector.shape != self.lower.shape:
            raise InputError(f"x must hold {self.n_var} values, but has shape {vector.shape}")
        if not self.left:
            raise BudgetExhausted
        return self.evaluate_rows(vector[None])[0]

    def evaluate_rows(self, x: Floats) -> Floats:
        """As `evaluate` for each row. Those past the budget get inf, and no call."""
        if self._known and any(is_known := [self.is_known(row) for row in x]):
            values, paid = np.empty((len(x), self._width)), np.logical_not(is_known)
            values[is_known] = [self._known[row.tobytes()] for row in x[is_known]]
            self._free -= sum(is_known)
            values[paid] = self.evaluate_rows(unknown := x[paid])
            x[paid] = unknown
            return values
        values = np.empty((len(x), self._width))
        values.fill(UNSET)
        rows = min(len(x), self.left)
        self._under_way = values
        try:
            self._source.fill(x[:rows], values[:rows], self._listener)
        except Raised as raised:
            raise self._error_for(raised, x) from raised.error
        finally:
            self._under_way = _NO_ROWS
            record_rows(self.tally, x, values)
        return values

    def jacobian(self, x: Floats) -> Floats:
        """The user's first derivatives, one row for each value. A call costs one evaluation."""
        return self._derivative("jacobian", x, (self.n_var,))

    def hessians(self, x: Floats) -> Floats:
        """The user's second derivatives, one matrix for each value. A call costs one evaluation."""
        return self._derivative("hessians", x, (self.n_var, self.n_var))

    def blank(self, rows: int) -> Points:
        """Rows that lose to any evaluated solution."""
        return source_of(blank_points)(rows, self.n_var, self.n_obj)

    def points(self, x: ArrayLike, values: ArrayLike) -> Points:
        """Vectors, and what `evaluate` returned for them, as a set of solutions."""
        table = np.array(values, dtype=float, order="C").reshape(-1, self._width)
        vectors = np.array(x, dtype=float).reshape(-1, self.n_var)
        measure_violations(self.tally, table, violations := np.empty(len(table)))
        return Points(vectors, np.ascontiguousarray(table[:, : self.n_obj]), violations)

    def points_in(self, rows: Floats) -> Points:
        """Of rows such as those of `history`."""
        f = rows[:, self.n_var : self.n_var + self.n_obj] * self.signs
        return Points(rows[:, : self.n_var], f, rows[:, -1])

    def as_inequalities(self, values: Floats) -> Floats:
        """A copy of what `evaluate` returned, in which every constraint is met where <= 0."""
        folded = values.copy()
        if self.n_eq:
            folded[..., -self.n_eq :] = np.abs(values[..., -self.n_eq :]) - self.eq_tolerance
        return folded

    @property
    def until_report(self) -> int:
        """The evaluations that may be spent at once, before a snapshot or a stop rule is due."""
        return min(max(self._flags.item(NEXT_REPORT) - self.used, 1), self.left)

    def report_due(self, upcoming: int = 1) -> bool:
        """Whether a snapshot or a stop rule waits for the answer before `upcoming` evaluations."""
        return self.used + min(upcoming, self.left) > self._flags.item(NEXT_REPORT)

    def report(self, answer: Points, upcoming: int = 1) -> None:
        """Offer the answer so far, before spending `upcoming` evaluations."""
        if self.report_due(upcoming):
            self._observe(answer.f, answer.violation, upcoming)

    @contextmanager
    def under_kernel(self) -> Iterator[None]:
        """No exception can pass through a kernel, so one ends the run and is raised after it."""
        try:
            yield
        except BaseException as error:
            self._error, self._flags[RAISED] = error, 1
            self.end()

    @cached_property
    def _meter(self) -> Meter:
        function, alive = native_function(self._problem)
        callbacks = c_function(3)(self._serve), c_function(4)(self._observe_for_kernel)
        self._has_address, self._alive = bool(function), (alive, callbacks)
        self._values = np.empty((max(_VALUES_UNDER_WAY // self._width, 1), self._width))
        self._choose_route()
        return Meter(
            space=self.space,
            n_obj=self.n_obj,
            tally=self.tally,
            tried=self.repair.tried if self.repair else NONE_TRIED,
            flags=self._flags,
            values=self._values,
            function=function,
            constants=np.array(getattr(self._problem.function, "constants", ()), dtype=float),
            culprit=np.full(self.n_var, np.nan),
            serve=address_of(callbacks[0]),
            observe=address_of(callbacks[1]),
        )

    def _take_known(self, known: Measured) -> dict[bytes, Floats]:
        """They enter the history, but no count."""
        if not self.known:
            return {}
        record_rows(self.tally, known.x, values := known.values.copy())
        self.tally.counts[[FAILED, STREAK]] = 0
        return {x.tobytes(): row for x, row in zip(known.x[::-1], values[::-1], strict=True)}

    def _on_call(self, _rows: slice, seconds: float, _reason: str) -> bool:
        if is_late := self.callback.is_late(seconds):
            self.end()
        return is_late

    def _choose_route(self) -> None:
        """Python costs microseconds for a row, so kernels pass it by wherever they can."""
        self._flags[CALLS_PYTHON] = self._source.must_see_all or not self._has_address
        self._flags[REPAIRS] = bool(self.repair and self.repair.needs_python)

    def _serve(self, address: int, rows: int, is_repaired: int) -> None:
        """Write the values of a kernel's rows."""
        try:
            x, values = _view_at(address, rows, self.n_var), self._values[:rows]
            if is_repaired and self.repair:
                values[:] = self.repair.evaluate(x)
            else:
                self._under_way = values
                self._source.fill(x, values, self._listener)
                self._under_way = _NO_ROWS
            if is_repaired or self._has_address:
                self._choose_route()
            self._flags[RAISED] = 0
        except Raised as raised:
            self._error = self._error_for(raised, x)
        except BaseException as error:
            self._error = error

    def _observe_for_kernel(self, f: int, violation: int, rows: int, upcoming: int) -> None:
        with self.under_kernel():
            self._observe(_view_at(f, rows, self.n_obj), _view_at(violation, 1, rows)[0], upcoming)
            self._flags[RAISED] = 0

    def _observe(self, f: Floats, violation: Floats, upcoming: int) -> None:
        if self.callback.sees_history:
            _, f, violation = self.points_in(self.history)
        if self.callback.offer(f, violation, self.used, upcoming, self.left):
            self.end()
        self._flags[NEXT_REPORT] = self.callback.due

    def _derivative(self, name: str, x: Floats, shape: tuple[int, ...]) -> Floats:
        if self.left <= 0:
            raise BudgetExhausted
        self.tally.counts[USED] += 1
        try:
            values = self._source.derivative(name, x)
        except Exception as error:
            raise evaluation_error(error, self.seed, self._problem, x) from error
        if values.shape != (expected := (self._width, *shape)):
            raise InputError(f"the derivatives must have shape {expected}, not {values.shape}")
        return (values.T * self._problem.signs).T

    def _error_for(self, raised: Raised, x: Floats) -> Exception:
        self.tally.counts[USED] += 1
        vector = None if raised.row is None else x[raised.row]
        return evaluation_error(raised.error, self.seed, self._problem, vector)

    def _error_without_python(self) -> BaseException:
        """A compiled function has raised, or else Ctrl-C met the first line of a callback."""
        if np.isnan(x := self._meter.culprit).all():
            return KeyboardInterrupt()
        error = RuntimeError("the compiled function failed")
        return evaluation_error(error, self.seed, self._problem, x)


@lru_cache(maxsize=1024)  # a view owns nothing, so it is right for whatever lies there later
def _view_at(address: int, rows: int, columns: int) -> Floats:
    memory = (ctypes.c_double * (rows * columns)).from_address(address)
    return np.ctypeslib.as_array(memory).reshape(rows, columns)

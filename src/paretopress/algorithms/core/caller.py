"""Calls the user's function in this process. `running/` has a journal and workers of this kind."""

import struct
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np

from paretopress.algorithms.core.result import FAILURE
from paretopress.errors import FailedEvaluation
from paretopress.problems.base import Problem, plain_function, raw_writer
from paretopress.support.arrays import Floats
from paretopress.support.returns import NUMBERS, WrongValues

_MOST_REASONS, _LONGEST_REASON = 10, 200


class Raised(Exception):
    """The function raised `error` for this row of a matrix. The rows before it are done."""

    def __init__(self, row: int, error: Exception) -> None:
        self.row, self.error = row, error


class Call(NamedTuple):
    """One call of the function: for one row of a matrix or, if it is vectorised, for several."""

    rows: slice
    values: Floats
    reason: str  # why it failed, if it did and that is known
    seconds: float


class Caller:
    """Values are the function's own, before any is negated. A failure gives NaN."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.reasons: Counter[str] = Counter()
        self.answered = self.replayed = 0
        """For a progress bar, which cannot wait for a generation to be counted."""

    @property
    def takes_rows(self) -> bool:
        """Whether it gains from getting a generation at once."""
        return self.problem.vectorized

    @property
    def takes_batches(self) -> bool:
        """Whether kernels should hand it rows for `fill`, which spares them a callback for each."""
        return type(self) is Caller  # a journal or workers have their own ways with rows

    @property
    def must_see_all(self) -> bool:
        """Whether kernels may not pass it by, and call a compiled function themselves."""
        return False

    def one(self, x: Floats) -> Floats:
        try:
            return self.problem.raw_values(x.copy())
        except Exception as error:
            self.reasons[self._reason(error)] += 1
            return np.full(self.problem.signs.size, np.nan)

    def fill(self, x: Floats, out: Floats) -> None:
        """Write the values of each row of `x`, or raise `Raised`."""
        if self.takes_rows:
            for call in self.calls(x):
                out[call.rows] = call.values
        else:
            self.fill_in_turn(x.copy(), out)

    def fill_in_turn(self, vectors: Iterable[Floats], out: Floats) -> None:
        """As `fill`, with a call for each of the vectors, which the function may keep or change."""
        if plain := plain_function(self.problem):
            self._fill_plainly(vectors, out, *plain)
            return
        write = raw_writer(self.problem)  # the loop of `calls` would cost more than a formula
        for i, row in enumerate(vectors):
            try:
                write(row, out[i])
            except Exception as error:
                out[i] = np.nan
                self.reasons[self._reason_for_row(i, error)] += 1
            self.answered += 1

    def calls(self, x: Floats) -> Iterator[Call]:
        """Evaluate the rows, and yield each call as it ends."""
        size = max(len(x), 1) if self.problem.vectorized else 1
        for first in range(0, len(x), size):
            for call in self.attempt(x[first : first + size], first):
                yield self.counted(call)

    def attempt(self, x: Floats, first: int) -> Iterator[Call]:
        """One call for these rows. If that fails for several, each row is tried by itself."""
        start, reason = perf_counter(), ""
        try:
            values = self.problem.raw_values((x if self.problem.vectorized else x[0]).copy())
        except Exception as error:
            values = np.full((len(x), self.problem.signs.size), np.nan)
            reason = self._reason_for_row(first, error)
        if reason and len(x) > 1:
            for i in range(len(x)):
                yield from self.attempt(x[i : i + 1], first + i)
        else:
            rows = slice(first, first + len(x))
            yield Call(rows, values.reshape(len(x), -1), reason, perf_counter() - start)

    def counted(self, call: Call) -> Call:
        self.answered += len(call.values)
        if call.reason:
            self.reasons[call.reason] += 1
        return call

    def derivative(self, name: str, x: Floats) -> Floats:
        """The problem's "jacobian" or "hessians"."""
        return self.problem.raw_derivative(name, x.copy())

    def notes(self) -> dict[str, int]:
        """The commonest reasons of failures, in an order that does not depend on timing."""
        ranked = sorted(self.reasons.items(), key=lambda item: (-item[1], item[0]))
        if rest := sum(count for _, count in ranked[_MOST_REASONS:]):
            ranked[_MOST_REASONS:] = [("other reasons", rest)]
        return {FAILURE + reason: count for reason, count in ranked}

    def close(self) -> None:
        """Release what it holds."""

    def _fill_plainly(
        self,
        vectors: Iterable[Floats],
        out: Floats,
        function: Callable[[Floats], Any],
        checked: Callable[[Any], Floats],
    ) -> None:
        """The usual returns are kept as bytes, which costs a fifth of NumPy's conversion."""
        size, rows = out.shape[1], []
        pack, double, array = struct.Struct(f"{size}d").pack, out.dtype, np.ndarray
        try:
            for vector in vectors:
                try:
                    returned = function(vector)
                    kind = type(returned)
                    if kind is tuple or kind is list:
                        for value in returned:
                            if type(value) not in NUMBERS:
                                returned = checked(returned)
                                break
                        try:
                            rows.append(pack(*returned))
                        except struct.error:  # of the wrong length
                            rows.append(checked(returned).tobytes())
                    elif kind is array and returned.dtype is double and returned.size == size:
                        rows.append(returned.tobytes())
                    else:
                        rows.append(checked(returned).tobytes())
                except Exception as error:
                    self.reasons[self._reason_for_row(len(rows), error)] += 1
                    rows.append(np.full(size, np.nan).tobytes())
                self.answered += 1
        finally:
            out[: len(rows)] = np.frombuffer(b"".join(rows)).reshape(-1, size)

    def _reason(self, error: Exception) -> str:
        """The reason of a failed evaluation. Any other error is raised."""
        if isinstance(error, FailedEvaluation):
            reason = str(error)
        elif self.problem.on_error == "fail" and not isinstance(error, WrongValues):
            reason = f"{type(error).__name__}: {error}".removesuffix(": ")
        else:
            raise error
        return " ".join(reason.split())[:_LONGEST_REASON] or "no reason"

    def _reason_for_row(self, row: int, error: Exception) -> str:
        try:
            return self._reason(error)
        except Exception:
            raise Raised(row, error) from None

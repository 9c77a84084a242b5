"""The journal of a run in the workflow. It keeps only slow evaluations, with what they read."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, Protocol

from paretopress.algorithms.core.caller import Caller, Raised
from paretopress.algorithms.running.journal_file import JournalFile, Record
from paretopress.algorithms.running.replay import Replay
from paretopress.errors import InputError
from paretopress.runs.origin import Origin
from paretopress.sources.program import has_timed_out
from paretopress.support.arrays import Floats

_SLOW = 1e-3  # seconds. A quicker call is as cheap to repeat as to keep,
_SLOW_ROW = 2e-4  # and so is a quicker row of a vectorised one.
_TRIAL_CALLS = 10
_REVIEW_EVERY = 1.0  # seconds. A program can change a file with no event that we would hear.


class Witness(Protocol):
    def paused(self) -> AbstractContextManager[None]: ...

    def mark(self) -> object:
        """Differs when there is more to be seen."""


class RunJournal(Replay):
    """Stands aside while the function is quick, since a look at each call costs 0.2 ms."""

    def __init__(
        self,
        inner: Caller,
        generators: Iterable[Any],
        path: Path,
        watch: Witness,
        origin: Callable[[], Origin],
        is_limited: bool = False,
    ) -> None:
        super().__init__(inner, generators)
        self._path, self._watch, self._origin = path, watch, origin
        self._is_limited = is_limited  # in the time of a call
        self._file: JournalFile | None = None
        self._patience = _TRIAL_CALLS  # the quick calls that it will yet look at
        self._noted: Origin | None = None
        self._mark: object = None
        self._reviewed = 0.0
        if path.exists():
            with watch.paused():
                self._open()

    @property
    def takes_batches(self) -> bool:
        return self._inner.takes_batches

    @property
    def must_see_all(self) -> bool:
        return self._patience > 0 or bool(self._kept)

    def one(self, x: Floats) -> Floats:
        if self.must_see_all:
            return super().one(x)
        start = time.perf_counter()
        values = self._inner.one(x)
        if (seconds := time.perf_counter() - start) >= _SLOW:
            self._is_worth_keeping(seconds, 1)
        return values

    def fill(self, x: Floats, out: Floats) -> None:
        first, size = 0, len(x) if self.takes_rows else 1
        while first < len(x):
            if self.must_see_all:
                self._fill_together(x[first : first + size], out[first : first + size], first)
                first += size
                continue
            try:
                filled = self._fill_unseen(x[first:], out[first:])
            except Raised as raised:
                raise Raised(first + raised.row, raised.error) from None
            self.answered += filled
            first += filled

    def close(self) -> None:
        if self._file:
            self._file.close()
        super().close()

    def _fill_unseen(self, x: Floats, out: Floats) -> int:
        """Count the rows that were filled: all, or those up to the first slow call."""
        if not self.takes_rows:
            before = self._inner.answered
            self._inner.fill_in_turn(self._while_quick(x.copy()), out)
            return self._inner.answered - before
        start = time.perf_counter()
        self._inner.fill(x, out)
        self._is_worth_keeping(time.perf_counter() - start, len(x))
        return len(x)

    def _while_quick(self, x: Floats) -> Iterator[Floats]:
        for row in x:
            start = time.perf_counter()
            yield row
            if (seconds := time.perf_counter() - start) >= _SLOW:
                self._is_worth_keeping(seconds, 1)
                return

    def _is_worth_keeping(self, seconds: float, rows: int) -> bool:
        is_slow = seconds >= max(_SLOW, _SLOW_ROW * rows)
        self._patience = max(self._patience + (int(seconds / _SLOW) if is_slow else -rows), 0)
        return is_slow

    def _write(self, records: list[Record]) -> None:
        mark, now = self._watch.mark(), time.monotonic()
        if mark != self._mark or now - self._reviewed > _REVIEW_EVERY:
            self._mark, self._reviewed = mark, now
            if (origin := self._origin()) != self._noted:  # before the values that rest on it
                self._noted, records = origin, [{"origin": origin.as_json()}, *records]
        with self._watch.paused():
            (self._file or self._open()).append(records)

    def _open(self) -> JournalFile:
        self._file = file = JournalFile(self._path)
        lines = file.read()
        if self._has_other_order(lines):
            raise InputError(
                f"{self._path} has the objectives in another order; restore that order, or delete "
                "this journal"
            )
        # A call that was cut off says nothing about the design, once there is no limit.
        self._take([r for r in lines if self._is_limited or not has_timed_out(r.get("failed", ""))])
        file.mend()
        if not lines:
            file.begin({"problem": self.problem.name, "names": self.problem.returns.names})
        return file

"""Resumes a run by replay. A seed fixes a run, so it asks for the same vectors again."""

from collections import deque
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from time import perf_counter

import numpy as np

from paretopress.errors import InputError
from paretopress.evaluation.function import Function, Listener, Raised
from paretopress.evaluation.journal_file import JournalFile, Record, kind_of
from paretopress.evaluation.noise import Noise, drawn
from paretopress.evaluation.trust import SLOW, Trust, key_of
from paretopress.evaluation.watcher import Watcher
from paretopress.support.arrays import Floats

_SLOW_ROW = 2e-4  # seconds. A quicker row of a vectorised call is as cheap to repeat as to keep.
_TRIAL_CALLS = 10


class Journal:
    """Answers from its records where it can, and else from `function`, whose answer it writes.

    Unless it `keeps_all`, it keeps only slow calls, and stands aside while the function is quick.
    """

    def __init__(
        self,
        function: Function,
        path: Path,
        watcher: Watcher,
        keeps_all: bool = True,
    ) -> None:
        self.failures, self.replayed = function.failures, 0
        self._function, self._path, self._watcher = function, path, watcher
        self._noise, self._on_error = Noise(watcher.generators), function.problem.on_error
        self._keeps_all, self._patience = keeps_all, _TRIAL_CALLS  # quick calls yet to look at
        self._file: JournalFile | None = None
        # A noisy function may have several values for one vector; each is used once.
        self._kept: dict[tuple[str, bytes], deque[Record]] = {}
        self._trust: Trust | None = None
        self.written, self._has_state = 0, False
        try:
            if keeps_all or path.exists():
                self._take_up(self._open())
        except BaseException:
            self.close()
            raise

    @property
    def must_see_all(self) -> bool:
        return self._patience > 0 or bool(self._kept) or self._function.must_see_all

    def fill(self, x: Floats, out: Floats, listener: Listener | None = None) -> None:
        """As `Function.fill`."""
        first = 0
        while first < len(x):
            # Replays and calls keep their order, for the sake of the noise.
            end = first + 1 if self._kept and not self._function.is_side_by_side else len(x)
            rows = [i for i in range(first, end) if not (self._kept and self._recall(x[i], out[i]))]
            if rows and self._call(x, out, rows, listener):
                return
            first = end

    def derivative(self, name: str, x: Floats) -> Floats:
        if record := self._take(name, x):
            return np.array(record[name], dtype=float)
        before, start = self._noise.states(), perf_counter()
        values = self._function.derivative(name, x)
        if self._is_worth_keeping(perf_counter() - start, 1):
            draws = drawn(before, self._noise.states())
            self._write([{"x": x.tolist(), name: values.tolist()}], draws)
        return values

    def is_down(self, succeeded: Floats | None, last_failed: Floats) -> bool:
        if self.replayed and not self.written:
            return succeeded is None  # the streak is an old one, and was looked into then
        with self._same_noise():
            is_down = self._function.is_down(succeeded, last_failed)
        if self._file and not is_down:
            self._note([{"real failures": True}])
        return is_down

    def confirms(self, x: Floats, is_down: bool) -> bool:
        if self._trust is None or is_down:
            return True
        with self._same_noise():
            holds = self._trust.confirms(x)
        self._note_verdicts(self._trust)
        return holds

    def close(self) -> None:
        with closing(self._function), closing(self._watcher), self._watcher.paused():
            if self._file:
                with closing(self._file), suppress(InputError):
                    self._file.append(self._watcher.last_notes() if self._has_state else [])

    def _call(self, x: Floats, out: Floats, rows: list[int], listener: Listener | None) -> bool:
        """Evaluate these rows, and tell whether the listener has ended the calls."""
        asked, values, is_ended = x[rows], out[rows], False
        # A look at the generators costs 0.2 ms, which a quick function is spared.
        before = self._noise.states() if self._patience else None

        def keep(done: slice, seconds: float, reason: str) -> bool:
            nonlocal before, is_ended
            if before is not None or seconds >= SLOW:
                out[rows[done]], after = values[done], self._noise.states()
                if self._is_worth_keeping(seconds, done.stop - done.start):
                    records = self._records(asked[done], values[done], reason)
                    self._write(records, drawn(before or after, after))
                before = after if self._patience else None
            is_ended = is_ended or bool(listener and listener(done, seconds, reason))
            return is_ended

        try:
            self._function.fill(asked, values, keep)
        except Raised as raised:
            raise Raised(None if raised.row is None else rows[raised.row], raised.error) from None
        finally:
            out[rows] = values
        return is_ended

    def _is_worth_keeping(self, seconds: float, rows: int) -> bool:
        if self._keeps_all:
            return True
        is_slow = seconds >= max(SLOW, _SLOW_ROW * rows)
        self._patience = max(self._patience + (int(seconds / SLOW) if is_slow else -rows), 0)
        return is_slow

    def _recall(self, x: Floats, out: Floats) -> bool:
        if record := self._take("values", x):
            out[:] = record["values"]
            self._function.pass_over(x)
            if reason := record.get("failed"):
                self.failures[reason] += 1
        return bool(record)

    def _take(self, kind: str, x: Floats) -> Record | None:
        if not (kept := self._kept.get(key := (kind, x.tobytes()))):
            return None
        record = kept.popleft()
        if not kept:
            del self._kept[key]
        if "draws" in record:
            self._noise.repeat(record["draws"])
        self.replayed += 1
        return record

    def _records(self, x: Floats, values: Floats, reason: str) -> list[Record]:
        failure = {"failed": reason} if reason else {}
        if reason and self._on_error == "fail":
            failure["on_error"] = "fail"
        pairs = zip(x.tolist(), values.tolist(), strict=True)
        return [{"x": vector, "values": row} | failure for vector, row in pairs]

    def _write(self, records: list[Record], draws: Record) -> None:
        if draws:
            records[-1]["draws"] = draws
        self._note(records)
        self.written += len(records)

    def _note(self, lines: list[Record]) -> None:
        with self._watcher.paused():
            if not self._file:
                self._open()
            assert self._file is not None
            self._file.append([*self._watcher.notes(), *lines])
        self._has_state = True

    def _note_verdicts(self, trust: Trust) -> None:
        """That on an outage needs no call, and a state can be noted only after one."""
        verdicts, trust.verdicts = trust.verdicts, []
        if self._file and verdicts and "outage" in verdicts[0]:
            self._file.append([verdicts.pop(0)])
        if verdicts:
            self._note(verdicts)

    def _open(self) -> list[Record]:
        with self._watcher.paused():
            self._file = file = JournalFile(self._path)
            if lines := file.read():
                lines = self._watcher.admit(lines, self._function.problem)
            file.mend()
            if not lines:
                file.begin(self._watcher.header(self._function.problem))
        return lines

    def _take_up(self, lines: list[Record]) -> None:
        if not lines:
            return
        with self._same_noise():
            self._trust = Trust(lines, self._function, self._watcher, str(self._path))
        self._note_verdicts(self._trust)
        for record in self._trust.records():
            # A failure under another `on_error` may now be meant to end the run.
            if record.get("on_error", self._on_error) == self._on_error:
                key = kind_of(record), key_of(record["x"])
                self._kept.setdefault(key, deque()).append(record)

    @contextmanager
    def _same_noise(self) -> Iterator[None]:
        """A check leaves the generators as it found them."""
        states = self._noise.states()
        try:
            yield
        finally:
            self._noise.restore(states)

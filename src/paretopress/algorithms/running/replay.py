"""Resumes a run by replay. A seed fixes a run, so it asks for the same vectors again."""

from collections import deque
from collections.abc import Iterable
from time import perf_counter
from typing import Any

import numpy as np

from paretopress.algorithms.core.caller import Call, Caller, Raised
from paretopress.algorithms.running.journal_file import Record
from paretopress.algorithms.running.noise import Noise, State, drawn
from paretopress.algorithms.running.workers import Workers
from paretopress.support.arrays import Floats
from paretopress.support.legend import has_moved
from paretopress.support.written_labels import written_labels

KINDS = ("values", "jacobian", "hessians")


class Replay(Caller):
    """Answers from records where it can, and else from `inner`, whose answer it has written."""

    def __init__(self, inner: Caller, generators: Iterable[Any]) -> None:
        super().__init__(inner.problem)
        self._inner, self.reasons, self._noise = inner, inner.reasons, Noise(generators)
        # A noisy function may have several values for one vector; each is used once.
        self._kept: dict[tuple[str, bytes], deque[Record]] = {}

    @property
    def takes_rows(self) -> bool:
        return self._inner.takes_rows

    @property
    def must_see_all(self) -> bool:
        return True

    def one(self, x: Floats) -> Floats:
        values = np.empty((1, self.problem.signs.size))
        try:
            self._fill_together(x[None], values, 0)
        except Raised as raised:
            raise raised.error from None
        return values[0]

    def fill(self, x: Floats, out: Floats) -> None:
        size = max(len(x), 1) if self.takes_rows else 1  # in order, for the sake of the noise
        for first in range(0, len(x), size):
            self._fill_together(x[first : first + size], out[first : first + size], first)

    def derivative(self, name: str, x: Floats) -> Floats:
        if record := self._recall(name, x):
            return np.array(record[name], dtype=float)
        before, start = self._noise.states(), perf_counter()
        values = self._inner.derivative(name, x)
        if self._is_worth_keeping(perf_counter() - start, 1):
            self._write([{"x": x.tolist(), name: values.tolist()} | self._draws_since(before)])
        return values

    def close(self) -> None:
        self._inner.close()

    def _write(self, records: list[Record]) -> None:
        raise NotImplementedError

    def _is_worth_keeping(self, seconds: float, rows: int) -> bool:
        return True

    def _has_other_order(self, lines: list[Record]) -> bool:
        """Whether these lines hold the objectives in other places than they have now."""
        now = self.problem.returns.objectives
        known = [line["names"] for line in lines if "names" in line]
        before = known[-1] if known else written_labels(self.problem.function, now)
        return bool(lines) and has_moved(before, now)

    def _take(self, lines: list[Record]) -> None:
        for record in (line for line in lines if "x" in line):
            if record.get("on_error", self.problem.on_error) != self.problem.on_error:
                continue  # this failure may now be meant to end the run
            key = kind_of(record), np.array(record["x"], dtype=float).tobytes()
            self._kept.setdefault(key, deque()).append(record)

    def _fill_together(self, x: Floats, out: Floats, first: int) -> None:
        missing = [i for i, row in enumerate(x) if not self._recall_values(row, out[i])]
        if not missing:
            return
        rows, before = x[missing], self._noise.states()
        try:
            for call in self._inner.calls(rows):
                if self._is_worth_keeping(call.seconds, len(call.values)):
                    self._write(self._records(rows[call.rows], call, self._draws_since(before)))
                before = self._noise.states() if len(call.values) < len(rows) else before
                out[missing[call.rows]] = call.values
                self.answered += len(call.values)
        except Raised as raised:
            raise Raised(first + missing[raised.row], raised.error) from None

    def _recall_values(self, x: Floats, out: Floats) -> bool:
        if not (record := self._recall("values", x)):
            return False
        out[:] = record["values"]
        self.answered += 1
        if reason := record.get("failed"):
            self.reasons[reason] += 1
        if isinstance(self._inner, Workers):
            self._inner.count_visit(x)
        return True

    def _recall(self, kind: str, x: Floats) -> Record | None:
        if not (kept := self._kept.get(key := (kind, x.tobytes()))):
            return None
        record = kept.popleft()
        if not kept:
            del self._kept[key]
        if "draws" in record:
            self._noise.repeat(record["draws"])
        self.replayed += 1
        return record

    def _records(self, x: Floats, call: Call, draws: Record) -> list[Record]:
        failure = {"failed": call.reason} if call.reason else {}
        if failure and self.problem.on_error == "fail":
            failure["on_error"] = "fail"
        pairs = zip(x.tolist(), call.values.tolist(), strict=True)
        records = [{"x": vector, "values": values} | failure for vector, values in pairs]
        records[-1] |= draws
        return records

    def _draws_since(self, before: list[State]) -> Record:
        return {"draws": draws} if (draws := drawn(before, self._noise.states())) else {}


def kind_of(record: Record) -> str:
    return next(kind for kind in KINDS if kind in record)

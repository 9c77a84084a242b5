"""Hands out any algorithm's designs in batches, and takes their values in any order."""

from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np

from paretopress.evaluation.history import Measured
from paretopress.evaluation.result import Result
from paretopress.evaluation.tally import record_rows
from paretopress.problems.base import Problem
from paretopress.search.asking.told import Entry, Suspended, Told
from paretopress.search.log_scale import as_searched
from paretopress.search.method import Method
from paretopress.search.run import RunSpec, result_of
from paretopress.support.arrays import Floats

# As shares of a variable's range: a design that came back from a file, and one that was rounded.
_SAME, _ROUNDED = 1e-12, 5e-3
_FUTILE_STEPS = 1000  # of a look ahead, in which no new design has come


class Batches:
    def __init__(self, problem: Problem, method: Method, spec: RunSpec) -> None:
        self._problem, self._method, self._spec = as_searched(problem), method, spec
        self.told: list[Entry] = []
        self.pending: dict[int, Floats] = {}
        """By their numbers: the designs that were handed out, and have no values yet."""
        self._new_run = partial(Told, self._problem, method, spec, self.told)
        self._suspended: Suspended | None = None

    def ask(self, count: int) -> dict[int, Floats]:
        count = min(count, self._spec.evaluations - len(self.told) - len(self.pending))
        if count <= 0 or (lacking := self._lacking()) is None:
            return {}
        out = Counter(x.tobytes() for x in self.pending.values())
        designs: list[Floats] = []
        for x in lacking:
            out[key := x.tobytes()] -= 1
            if out[key] < 0 and len(designs) < count:
                designs.append(x)
        if len(designs) < count and (not designs or self._may_top_up):
            designs += self._look_ahead(count - len(designs), designs)
        asked = dict(enumerate(designs, len(self.told) + len(self.pending)))
        self.pending |= asked
        return asked

    def tell(self, measured: Measured) -> None:
        entries: list[Entry] = []
        numbers = {x.tobytes(): number for number, x in reversed(self.pending.items())}
        for x, values in zip(*measured, strict=True):
            number, gap = numbers.get(x.tobytes(), -1), 0.0
            if number not in self.pending:
                number, gap = self._nearest_pending(x)
            if gap <= _ROUNDED:
                asked = self.pending.pop(number)
                entries.append(Entry(number, asked if gap <= _SAME else x, values))
            else:
                entries.append(Entry(len(self.told) + len(self.pending) + len(entries), x, values))
        self.told += sorted(entries, key=lambda entry: entry.number)

    def is_near(self, x: Floats, others: Floats) -> bool:
        """Whether one of the others is this design, perhaps rounded."""
        return len(others) > 0 and self._gaps(x, others).min() <= _ROUNDED

    def result(self) -> Result:
        count = max(len(self.told), 1)
        spec = replace(self._spec, history=True, evaluations=count, start=None)
        whole = Told(self._problem, self._method, spec, [], lambda _: None).evaluator
        if entries := sorted(self.told, key=lambda entry: entry.number):
            x = self._problem.as_searched(np.array([entry.x for entry in entries]))
            record_rows(whole.tally, x, np.array([entry.values for entry in entries]))
        answer = whole.blank(0)
        if spec.best_of_all == "no" and not self._method.external_archive:
            answer = self._new_run(lambda _: None).run()
        return result_of(self._problem, self._method, spec, whole, answer)[0]

    @property
    def _may_top_up(self) -> bool:
        """A generation's end is a batch's end. Equalities need their first differences whole."""
        options, problem = self._method.options, self._problem
        is_surveying = problem.n_eq and len(self.told) <= problem.n_var
        return not (is_surveying or (options and options.GENERATIONAL))

    def _lacking(self) -> Floats | None:
        suspended, self._suspended = self._suspended or Suspended(self._new_run), None
        lacking = suspended.lacking()
        self._suspended = suspended  # not after an interrupt, which leaves it out of step
        return lacking

    def _look_ahead(self, count: int, besides: list[Floats]) -> list[Floats]:
        """What the algorithm would ask for next, if all that has no value yet were to fail."""
        told = (entry.x for entry in self.told)
        taken = {x.tobytes() for x in (*told, *self.pending.values(), *besides)}
        found: dict[bytes, Floats] = {}
        futile = 0

        def collect(lacking: Floats) -> bool | None:
            nonlocal futile
            before = len(found)
            found.update((key, x) for x in lacking if (key := x.tobytes()) not in taken)
            futile = futile + 1 if len(found) == before else 0
            return None if len(found) >= count or futile > _FUTILE_STEPS else False

        self._new_run(collect).run()
        return [*found.values()][:count]

    def _nearest_pending(self, x: Floats) -> tuple[int, float]:
        if not self.pending:
            return -1, np.inf
        gaps = self._gaps(x, np.array([*self.pending.values()]))
        return [*self.pending][gaps.argmin()], float(gaps.min())

    def _gaps(self, x: Floats, others: Floats) -> Floats:
        problem = self._problem
        gaps = np.abs(problem.as_searched(others) - problem.as_searched(x[None]))
        ranges = np.where(problem.kinds, 1, np.maximum(problem.upper - problem.lower, 1e-300))
        return (gaps / ranges).max(axis=1)

"""The fronts of one instance, wherever they came from, and what they are measured against."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, cast

import numpy as np

from paretopress.algorithms.core.points import best_rows
from paretopress.algorithms.core.result import Result
from paretopress.indicators.entry import ReferenceSet
from paretopress.plan.records import Comparison, Instance, Runs
from paretopress.problems.base import Sampling
from paretopress.readers.tables.cache import Tables
from paretopress.runs import store
from paretopress.sources.imported import ImportedFronts, ImportedValues
from paretopress.support.arrays import Floats, Ints

Results = dict[str, dict[int, Result]]  # by contender, then by seed
Spread = Callable[..., Iterator[Any]]  # `map`, or that of a pool of threads
UNKNOWN = -1  # the evaluations of an imported run
_SCALE_RATIO = 100


@dataclass(frozen=True)
class Reference:
    """An instance's reference front and point, minimised and in its own units."""

    front: Floats
    point: Floats
    is_true: bool
    normalized: bool
    ranges: Floats
    runs: int | None = None  # how many runs have a point, if it is their union

    @property
    def is_one_run(self) -> bool:
        """That run would be measured against itself."""
        return self.runs == 1

    @property
    def exists(self) -> bool:
        return self.runs not in (0, 1)

    def scaled(self, f: Floats) -> Floats:
        """`f` as the indicators see it."""
        return (f - self._ideal) / self.ranges if self.normalized else f

    @cached_property
    def _ideal(self) -> Floats:
        return self.front.min(axis=0)

    def reference_set(self, samples: int) -> ReferenceSet:
        return ReferenceSet(self.scaled(self.front), self.scaled(self.point), samples)


def signs(instance: Instance) -> Floats:
    """Multiply by these to go between minimised objectives and the user's own."""
    return np.where(instance.maximize, -1.0, 1.0)


def load_results(comparison: Comparison, instance: Instance, tables: Tables) -> Results:
    return as_measured(comparison, exact_results(comparison, instance, tables))


def exact_results(comparison: Comparison, instance: Instance, tables: Tables) -> Results:
    results: Results = {}
    for contender in comparison.contenders:
        cell = comparison.cells[contender.id, instance.id]
        if isinstance(cell, Runs):
            results[contender.id] = store.load(cell)
        elif isinstance(cell, ImportedFronts):
            results[contender.id] = dict(enumerate(_imported(cell, tables), start=1))
    return results


def as_measured(comparison: Comparison, results: Results) -> Results:
    if (decimals := comparison.decimals) is None:
        return results
    return {
        c: {s: _rounded(run, decimals) for s, run in runs.items()} for c, runs in results.items()
    }


def find_reference(comparison: Comparison, instance: Instance, results: Results) -> Reference:
    filled = None
    if instance.front is not None:
        front = np.array(instance.front)
    elif instance.has_front:
        front = instance.source.front(cast(Sampling, comparison.sampling))
    else:
        union = np.vstack([run.f for runs in results.values() for run in runs.values()])
        filled = sum(len(run.f) > 0 for runs in results.values() for run in runs.values())
        front = union[best_rows(union, np.zeros(len(union)))]
    if len(front) == 0:
        front = np.zeros((1, instance.n_obj))  # no run found a point, so all score the worst anyway
    spans = np.ptp(front, axis=0)
    spans = spans[spans > 0]
    uneven = spans.size > 1 and spans.max() >= _SCALE_RATIO * spans.min()
    # Imported values were computed on the objectives as they are.
    has_values = any(isinstance(cell, ImportedValues) for cell in comparison.cells.values())
    wanted = uneven and not has_values if comparison.normalize == "auto" else comparison.normalize
    ranges = normalizing_ranges(front, results if wanted else {})
    point = front.max(axis=0) + ranges / 10
    if instance.reference_point is not None:
        point = np.array(instance.reference_point) * signs(instance)
    return Reference(front, point, instance.has_front, bool(wanted), ranges, filled)


def normalizing_ranges(front: Floats, results: Results) -> Floats:
    """Where the front has no range that of the runs stands in, as it changes with the units too."""
    seen = np.vstack([front, *(run.f for runs in results.values() for run in runs.values())])
    return _ranges(front, _ranges(seen, np.maximum(np.abs(front[0]), 1)))


def _ranges(points: Floats, fallback: Floats) -> Floats:
    spans = np.ptp(points, axis=0)
    return np.where(spans > 0, spans, fallback)


def _rounded(run: Result, decimals: int) -> Result:
    """As if written to a file with so many decimals, and read back."""

    def rows(f: Floats) -> Ints:
        return best_rows(f.round(decimals), np.zeros(len(f)))

    kept = rows(run.f)
    snapshots = {count: f[rows(f)].round(decimals) for count, f in run.snapshots.items()}
    return replace(run, x=run.x[kept], f=run.f[kept].round(decimals), snapshots=snapshots)


def _imported(cell: ImportedFronts, tables: Tables) -> list[Result]:
    results = []
    for f in cell.read(tables):
        failed = ~np.isfinite(f).all(axis=1)
        best = f[best_rows(np.ascontiguousarray(f), failed.astype(float))]
        results.append(Result(np.empty((len(best), 0)), best, UNKNOWN, int(failed.sum())))
    return results

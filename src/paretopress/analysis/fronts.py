"""The fronts of one instance, wherever they came from, and what they are measured against."""

from dataclasses import dataclass
from typing import cast

import numpy as np

from paretopress.algorithms.core.points import best_rows
from paretopress.algorithms.core.result import Result
from paretopress.indicators.entry import ReferenceSet
from paretopress.plan.records import Comparison, Instance, Runs
from paretopress.problems.base import Sampling
from paretopress.runs import store
from paretopress.sources.imported import ImportedFronts, ImportedValues
from paretopress.support.arrays import Floats

Results = dict[str, dict[int, Result]]  # by contender, then by seed
UNKNOWN = -1  # the evaluations of an imported run
_SCALE_RATIO = 100


@dataclass(frozen=True)
class Reference:
    """An instance's reference front and point, minimised and in its own units."""

    front: Floats
    point: Floats
    is_true: bool
    normalized: bool

    def scaled(self, f: Floats) -> Floats:
        """`f` as the indicators see it."""
        return (f - self.front.min(axis=0)) / _ranges(self.front) if self.normalized else f

    def reference_set(self) -> ReferenceSet:
        return ReferenceSet(self.scaled(self.front), self.scaled(self.point))


def signs(instance: Instance) -> Floats:
    """Multiply by these to go between minimised objectives and the user's own."""
    return np.where(instance.maximize, -1.0, 1.0)


def load_results(comparison: Comparison, instance: Instance) -> Results:
    results: Results = {}
    for contender in comparison.contenders:
        cell = comparison.cells[contender.id, instance.id]
        if isinstance(cell, Runs):
            results[contender.id] = store.load(cell)
        elif isinstance(cell, ImportedFronts):
            results[contender.id] = dict(enumerate(_imported(cell, instance), start=1))
    return results


def find_reference(comparison: Comparison, instance: Instance, results: Results) -> Reference:
    if instance.front is not None:
        front = np.array(instance.front)
    elif instance.has_front:
        front = instance.source.front(cast(Sampling, comparison.sampling))
    else:
        union = np.vstack([run.f for runs in results.values() for run in runs.values()])
        front = union[best_rows(union, np.zeros(len(union)))]
    if len(front) == 0:
        front = np.zeros((1, instance.n_obj))  # no run found a point, so all score the worst anyway
    point = front.max(axis=0) + _ranges(front) / 10
    if instance.reference_point is not None:
        point = np.array(instance.reference_point) * signs(instance)
    spans = np.ptp(front, axis=0)
    spans = spans[spans > 0]
    uneven = spans.size > 1 and spans.max() >= _SCALE_RATIO * spans.min()
    # Imported values were computed on the objectives as they are.
    has_values = any(isinstance(cell, ImportedValues) for cell in comparison.cells.values())
    wanted = uneven and not has_values if comparison.normalize == "auto" else comparison.normalize
    return Reference(front, point, instance.has_front, bool(wanted))


def _ranges(front: Floats) -> Floats:
    spans = np.ptp(front, axis=0)
    return np.where(spans > 0, spans, np.maximum(np.abs(front[0]), 1))


def _imported(cell: ImportedFronts, instance: Instance) -> list[Result]:
    results = []
    for f in cell.read(instance.objectives):
        minimised = f if cell.negated else f * signs(instance)
        failed = ~np.isfinite(f).all(axis=1)
        best = minimised[best_rows(minimised, failed.astype(float))]
        results.append(Result(np.empty((len(best), 0)), best, UNKNOWN, int(failed.sum())))
    return results

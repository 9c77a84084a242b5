"""How near a front of so many points can come to a reference front.

A source's distance that lies below this was measured against another front, such as the few points
that its reference directions target.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.cluster.vq import vq

from paretopress.analysis.fronts import Reference, Results
from paretopress.indicators import delta_p, igd, igd_plus
from paretopress.plan.records import Comparison, Instance, Runs
from paretopress.sources.imported import ImportedValues
from paretopress.support.arrays import Floats

OUT_OF_REACH = (
    "the source's distances lie below what any front of that size can reach on our reference "
    'front, so it used another; state it with "sampling" or "front"'
)
# The points are placed for IGD, and only nearly at their best.
_ALLOWANCE = {"igd": (igd, 0.9), "delta_p": (delta_p, 0.9), "igd_plus": (igd_plus, 0.5)}
_ROUNDS = 10
Least = dict[str, dict[str, float]]  # by the size and the scale, as "100 raw", and by indicator


def least_distances(
    comparison: Comparison, instance: Instance, results: Results, reference: Reference
) -> Least:
    """A size of 0 stands for the largest of ours."""
    cells = (comparison.cells.get((contender, instance.id)) for contender in results)
    ours = [cell.population or 0 for cell in cells if isinstance(cell, Runs)]
    ours += [len(run.f) for runs in results.values() for run in runs.values()]
    sizes = {size for name, _, size in comparison.unstated_fronts if name == instance.id}
    scales = {"raw": replace(reference, normalized=False), "normalized": reference}
    return {
        f"{size} {scale}": _least(own.scaled(own.front), size or max(*ours, 1))
        for size in sorted(sizes)
        for scale, own in scales.items()
        if scale == "raw" or reference.normalized
    }


def unlike_rows(
    comparison: Comparison, instance: Instance, least: Least
) -> Iterator[dict[str, Any]]:
    """The pairs of imported values, all out of reach, and of fronts that are measured here."""
    cells = {c.id: comparison.cells.get((c.id, instance.id)) for c in comparison.contenders}
    for name, source, size in comparison.unstated_fronts:
        if name == instance.id and isinstance(cell := cells.get(source), ImportedValues):
            levels = least.get(f"{size} normalized") or least[f"{size} raw"]
            distances = [key for key in levels if cell.values.get(key)]
            if any(np.nanmax([0, *cell.values[key].values()]) < levels[key] for key in distances):
                for other in (c for c, own in cells.items() if not isinstance(own, ImportedValues)):
                    a, b = sorted((source, other))
                    for key in distances:
                        yield {"indicator": key, "a": a, "b": b, "reason": OUT_OF_REACH}


def _least(front: Floats, size: int) -> dict[str, float]:
    points = _covering(front, size)
    return {name: share * measure(points, front) for name, (measure, share) in _ALLOWANCE.items()}


def _covering(front: Floats, size: int) -> Floats:
    """Points of the front near the centres of its clusters, by Lloyd's method from a spread set."""
    if size >= len(front):
        return front
    rows, gaps = [], np.full(len(front), np.inf)
    for _ in range(size):
        rows.append(int(gaps.argmax()))
        gaps = np.minimum(gaps, np.square(front - front[rows[-1]]).sum(axis=1))
    centres = front[rows]
    for _ in range(_ROUNDS):
        nearest = vq(front, centres)[0]
        centres = np.array([front[nearest == k].mean(axis=0) for k in np.unique(nearest)])
    return front[vq(centres, front)[0]]

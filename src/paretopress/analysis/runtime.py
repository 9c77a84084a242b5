"""Runtime profiles: the share of (problem, target, run) triples reached, against evaluations."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from paretopress.analysis.fronts import Reference, Results, Spread, normalizing_ranges
from paretopress.evaluation.result import Result
from paretopress.indicators.catalogue import UNARY
from paretopress.indicators.entry import ReferenceSet
from paretopress.support.arrays import Floats

Row = dict[str, Any]
TARGETS = 20
_NARROWEST = 1e-8  # the hardest target against the easiest, since a run may reach 0
_FARTHEST = 1e4  # from the reference front, in its ranges; beyond lie penalty values


def reached_rows(results: Results, reference: Reference, spread: Spread) -> Iterator[Row]:
    """For one instance: how many (target, run) pairs have been reached by each snapshot."""
    fronts = [run.f for runs in results.values() for run in runs.values()]
    ranges = normalizing_ranges(reference.front, fronts)
    scaled = ReferenceSet(reference.front / ranges, reference.point / ranges)
    follow = partial(_best_so_far, reference=scaled, ranges=ranges)
    watched = {c: list(runs.values()) for c, runs in results.items()}
    watched = {c: runs for c, runs in watched.items() if runs[0].snapshots}
    points = [len(run.f) for runs in watched.values() for run in runs]
    if len(points) == 1 or (reference.is_one_run and any(points)):
        return  # the run would set its own targets, and reach them all
    progress = {c: np.array(list(spread(follow, runs))) for c, runs in watched.items()}
    levels = targets([run for runs in progress.values() for run in runs])
    for contender, runs in progress.items():
        # Normalising leaves noise in the last bits, and the best run lies on a target.
        reached = (runs[:, :, None] <= levels * (1 + 1e-9)).sum(axis=(0, 2))
        about = {"contender": contender, "total": len(runs) * TARGETS}
        for count, pairs in zip(sorted(watched[contender][0].snapshots), reached, strict=True):
            yield about | {"evaluations": count, "reached": int(pairs)}


def targets(progress: list[Floats]) -> Floats:
    """Evenly spaced in the logarithm, from the median first value to the best of any run."""
    started = [run[np.isfinite(run)] for run in progress if np.isfinite(run[-1])]
    if not started:
        return np.zeros(TARGETS)
    easiest = np.quantile([run[0] for run in started], 0.5, method="lower")
    narrowing = min(run[-1] for run in started) / (easiest or 1)
    return easiest * np.geomspace(1, max(narrowing, _NARROWEST), TARGETS)


def profile_rows(reached: Iterable[Row]) -> list[Row]:
    """Summed over the instances. Past its budget, a run keeps what it has reached."""
    gains: dict[str, Counter[int]] = defaultdict(Counter)
    latest: dict[str, dict[str, Row]] = defaultdict(dict)  # by contender and instance
    for row in reached:
        contender, problem = row["contender"], row["problem"]
        before = latest[contender].get(problem, {"reached": 0})
        gains[contender][row["evaluations"]] += row["reached"] - before["reached"]
        latest[contender][problem] = row
    rows = []
    for contender, gained in gains.items():
        total, so_far = sum(row["total"] for row in latest[contender].values()), 0
        for count in sorted(gained):
            so_far += gained[count]
            shares = {"reached": so_far, "total": total, "share": so_far / total}
            rows.append({"contender": contender, "evaluations": count} | shares)
    return rows


def _best_so_far(run: Result, reference: ReferenceSet, ranges: Floats) -> Floats:
    igd_plus = UNARY["igd_plus"].measure
    assert igd_plus is not None
    fronts = [run.snapshots[count] / ranges for count in sorted(run.snapshots)]
    if ranges.size > 1:  # with one objective, the front has no range to go by
        fronts = [f[(np.abs(f - reference.front[0]) <= _FARTHEST).all(axis=1)] for f in fronts]
    return np.minimum.accumulate([igd_plus(f, reference) for f in fronts])

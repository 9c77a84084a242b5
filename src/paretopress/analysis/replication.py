"""Hold published means against ours.

A published mean agrees if it lies in our mean ± (t · error + half a unit of rounding). The error is
that of the difference of two means. Where the source's deviation is not known it is taken to be
ours, as it is if the two programs are the same. t is Student's quantile for `ALPHA`, divided by
the number of cells, so that a faithful rerun shows no difference at all 19 times in 20.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from scipy.stats import t

from paretopress.analysis.samples import Measures
from paretopress.plan.records import PublishedMean

ALPHA = 0.05


def replicate(
    published: Sequence[PublishedMean], measures: Mapping[str, Measures]
) -> list[dict[str, Any]]:
    return [_check(cell, measures[cell.comparison], len(published)) for cell in published]


def half_width(cell: PublishedMean, error: float, runs: int, cells: int) -> float:
    """Half the interval round our mean, whose own standard error is `error`."""
    if runs < 2 or math.isnan(error):
        return cell.rounding / 2
    ours, freedom = error**2, runs - 1.0
    theirs = ours * runs / cell.runs
    if cell.deviation:
        theirs = cell.deviation**2 / cell.runs
        freedom = (ours + theirs) ** 2 / (ours**2 / freedom + theirs**2 / (cell.runs - 1))  # Welch
    return float(t.isf(ALPHA / 2 / cells, freedom)) * math.sqrt(ours + theirs) + cell.rounding / 2


def _check(cell: PublishedMean, measures: Measures, cells: int) -> dict[str, Any]:
    mean, error, runs, left_out = _ours(cell, measures)
    half = half_width(cell, error, runs, cells)
    gain = mean - cell.mean
    if not measures.comparison.indicator(cell.indicator).higher_is_better:
        gain = -gain
    # A mean that could not be formed, for want of feasible points, is worse than any.
    verdict = "agrees" if abs(gain) <= half * (1 + 1e-9) else "better" if gain > 0 else "worse"
    about = {key: getattr(cell, key) for key in ("table", "problem", "indicator", "a", "b")}
    numbers = {"published": cell.mean, "ours": mean, "low": mean - half, "high": mean + half}
    extras = {"comparison": cell.comparison, "runs": runs, "left_out": left_out}
    return about | numbers | {"verdict": verdict} | extras


def _ours(cell: PublishedMean, measures: Measures) -> tuple[float, float, int, int]:
    """Our mean, its standard error, the runs in it and the runs left out of it."""
    if cell.b:
        pair = measures.pair(cell.problem, cell.indicator, cell.a, cell.b)
        return (
            (pair["mean"], pair["error"], pair["runs"], 0) if pair else (math.nan, math.nan, 0, 0)
        )
    sample = measures.sample(cell.problem, cell.indicator, cell.a)
    runs = sample.finite.size
    error = float(sample.finite.std(ddof=1)) / math.sqrt(runs) if runs > 1 else math.nan
    return sample.mean, error, runs, sample.values.size - runs

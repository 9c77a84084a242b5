"""Binary indicators over the pairs of two algorithms' runs."""

import math
from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paretopress.analysis.fronts import Reference, Results
from paretopress.indicators.binary import as_factors, shortfall
from paretopress.plan.records import Comparison
from paretopress.support.arrays import Floats, Ints

MOST_PAIRS = 900  # all pairs of 30 and 30 runs
_RATIO = "epsilon_multiplicative"


def pairwise_rows(
    comparison: Comparison, results: Results, reference: Reference
) -> Iterator[dict[str, Any]]:
    names = [indicator.name for indicator in comparison.binary]
    if not names:
        return
    # In an order of their own, so that a sample of pairs does not depend on the runs' order.
    fronts = {
        c: sorted((run.f for run in runs.values()), key=np.ndarray.tolist)
        for c, runs in results.items()
    }
    seen = np.vstack([f for runs in fronts.values() for f in runs])
    # Minimised values that are never positive stand for a positive quantity that is maximised.
    gains = (seen <= 0).all(axis=0) & (seen < 0).any(axis=0)
    # A ratio needs the objectives' own zero, so normalising only divides for it.
    units = np.where(gains, -1, 1) * (reference.ranges if reference.normalized else 1)
    ratios = {c: [f / units for f in runs] for c, runs in fronts.items()}
    scaled = {c: list(map(reference.scaled, runs)) for c, runs in fronts.items()}
    for a, b in permutations(fronts, 2):
        if comparison.pairs == "all" or comparison.control in (a, b):
            rows = compare_runs(scaled[a], scaled[b], [n for n in names if n != _RATIO])
            rows += compare_runs(ratios[a], ratios[b], [n for n in names if n == _RATIO], gains)
            rows.sort(key=lambda row: names.index(row["indicator"]))
            yield from ({"a": a, "b": b} | row for row in rows)


def choose_pairs(runs_a: int, runs_b: int) -> tuple[Ints, Ints]:
    """All pairs; or, past `MOST_PAIRS`, a balanced sample in which every run takes part."""
    if runs_a * runs_b <= MOST_PAIRS:
        return np.divmod(np.arange(runs_a * runs_b), runs_b)
    longer, shorter = max(runs_a, runs_b), min(runs_a, runs_b)
    rounds = min(max(MOST_PAIRS // longer, 3), shorter)
    shift, many = np.divmod(np.arange(rounds * longer), longer)
    few = (many + shift) % shorter
    return (many, few) if runs_a >= runs_b else (few, many)


def compare_runs(
    a: Sequence[Floats], b: Sequence[Floats], indicators: Sequence[str], maximize: ArrayLike = False
) -> list[dict[str, Any]]:
    """Each indicator's mean over the pairs, with its standard error.

    `maximize` is for the multiplicative ε, which no negation can stand in for.
    """
    rows, columns = choose_pairs(len(a), len(b))
    pairs = [(a[i], b[j]) for i, j in zip(rows.tolist(), columns.tolist(), strict=True)]
    values = {}
    if {"coverage", "epsilon_additive"} & set(indicators):
        both = np.array([shortfall(*pair, False) for pair in pairs])
        values["coverage"], values["epsilon_additive"] = both.T
    if _RATIO in indicators:
        pairs = [as_factors(*pair, maximize) for pair in pairs] if np.any(maximize) else pairs
        values[_RATIO] = np.array([shortfall(*pair, True)[1] for pair in pairs])
    sizes = {
        "pairs": rows.size,
        "sampled": rows.size < len(a) * len(b),
        "runs": min(len(a), len(b)),
    }
    return [{"indicator": name} | _mean(values[name], rows, columns) | sizes for name in indicators]


def _mean(values: Floats, rows: Ints, columns: Ints) -> dict[str, float]:
    """Pairs that share a run are not independent, so the error comes from each run's own mean."""
    known = ~np.isnan(values)
    if not known.any() or np.isinf(values).any():
        return {"mean": float(values[known].mean()) if known.any() else math.nan, "error": math.nan}
    variance = 0.0
    for runs in (rows[known], columns[known]):
        _, run = np.unique(runs, return_inverse=True)
        means = np.bincount(run, values[known]) / np.bincount(run)
        variance += means.var(ddof=1) / means.size if means.size > 1 else math.nan
    return {"mean": float(values[known].mean()), "error": math.sqrt(variance)}

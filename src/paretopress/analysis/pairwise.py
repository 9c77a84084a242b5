"""Binary indicators over the pairs of two algorithms' runs."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from paretopress.indicators.binary import shortfall
from paretopress.support.arrays import Floats, Ints

MOST_PAIRS = 900  # all pairs of 30 and 30 runs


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
    a: Sequence[Floats], b: Sequence[Floats], indicators: Sequence[str]
) -> list[dict[str, Any]]:
    """Each indicator's mean over the pairs, with its standard error."""
    rows, columns = choose_pairs(len(a), len(b))

    def over_pairs(multiplicative: bool) -> Floats:
        pairs = zip(rows.tolist(), columns.tolist(), strict=True)
        return np.array([shortfall(a[i], b[j], multiplicative) for i, j in pairs]).T

    values = {}
    if {"coverage", "epsilon_additive"} & set(indicators):
        values["coverage"], values["epsilon_additive"] = over_pairs(False)
    if "epsilon_multiplicative" in indicators:
        values["epsilon_multiplicative"] = over_pairs(True)[1]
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

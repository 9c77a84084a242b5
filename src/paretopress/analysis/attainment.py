"""Empirical attainment functions for two objectives."""

from collections.abc import Sequence

import moocore
import numpy as np

from paretopress.support.arrays import Floats


def surface(fronts: Sequence[Floats], percent: float) -> Floats:
    """The corners of the region that `percent` of the runs attain. An empty run attains nothing."""
    filled = [front for front in fronts if len(front)]
    needed = int(np.ceil(len(fronts) * percent / 100 - 1e-9))
    if needed > len(filled) or not filled:
        return np.empty((0, 2))
    runs = np.repeat(np.arange(len(filled)) + 1, [len(front) for front in filled])
    share = 100 * (max(needed, 1) - 0.5) / len(filled)
    return np.asarray(moocore.eaf(np.vstack(filled), sets=runs, percentiles=[share]))[:, :2]


def attained(fronts: Sequence[Floats], f1: Floats, f2: Floats) -> Floats:
    """The share of runs that weakly dominate each node of a grid; rows go with `f2`.

    Fronts must be ordered by their first objective, as results are.
    """
    total = np.zeros((f2.size, f1.size))
    for front in fronts:
        steps = np.minimum.accumulate(np.append(np.inf, front[:, 1]))
        lowest = steps[np.searchsorted(front[:, 0], f1, side="right")]
        total += lowest <= f2[:, None]
    return total / len(fronts)

"""The account of a run. Every evaluation passes through `record`, whoever has made it."""

import math
from typing import NamedTuple

import numpy as np

from paretopress.evaluation.points import copy
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import kernel, step

# Places in `Tally.counts`. Derivatives are used evaluations, but give no row of values.
USED, FAILED, LIMIT, ROWS = range(4)
STREAK = 4  # of failures, up to the last row
UNSET = -np.finfo(float).max
"""In the first place of a row of values: its call has not ended."""


class Tally(NamedTuple):
    counts: Ints
    signs: Floats  # of the objectives, the inequalities and the equalities
    n_obj: int
    first_equality: int
    eq_tolerance: float
    history: Floats  # a vector, the function's own values and the violation; while there is room
    closest: Floats  # such a row: the first with the least violation
    last_failed: Floats  # a vector
    milestones: Floats  # for each snapshot, its count and the least violation within that


@step
def violation_of(tally: Tally, values: Floats) -> float:
    """The sum of what the constraints miss by. A value that is not finite makes a failure: inf."""
    violation = 0.0
    for k in range(values.size):
        if not math.isfinite(values[k]):
            return math.inf
        if k >= tally.first_equality:
            violation += max(abs(values[k]) - tally.eq_tolerance, 0.0)
        elif k >= tally.n_obj:
            violation += max(values[k], 0.0)
    return violation


@step
def record(tally: Tally, x: Floats, values: Floats) -> float:
    """Count one evaluation, and return its violation. The values become minimised, or all inf."""
    counts, violation = tally.counts, violation_of(tally, values)
    if counts[ROWS] < len(tally.history):
        _write_row(x, values, violation, tally.history[counts[ROWS]])
    counts[USED] += 1
    counts[ROWS] += 1
    counts[FAILED] += violation == math.inf
    counts[STREAK] += 1
    if violation < math.inf:
        counts[STREAK] = 0
    else:
        copy(x, tally.last_failed)
    if violation < tally.closest[-1]:
        _write_row(x, values, violation, tally.closest)
        for k in range(len(tally.milestones)):
            if counts[USED] <= tally.milestones[k, 0]:
                tally.milestones[k, 1] = violation
    for k in range(values.size):
        values[k] = values[k] * tally.signs[k] if violation < math.inf else math.inf
    return violation


@step
def _write_row(x: Floats, values: Floats, violation: float, row: Floats) -> None:
    copy(x, row)
    copy(values, row[x.size :])
    row[-1] = violation


@kernel
def record_rows(tally: Tally, x: Floats, values: Floats) -> None:
    """A row whose call has not ended is not counted, and loses to all others."""
    for i in range(len(x)):
        if values[i, 0] == UNSET:
            values[i] = math.inf
        else:
            record(tally, x[i], values[i])


@kernel
def measure_violations(tally: Tally, values: Floats, violations: Floats) -> None:
    for i in range(len(values)):
        violations[i] = violation_of(tally, values[i])

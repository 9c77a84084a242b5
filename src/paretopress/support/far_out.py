"""Points of a front that lie far from the others, such as those with a penalty value.

A gap decides, and not a distance: a long tail that is sampled all along belongs to its front.
"""

import numpy as np
from numpy.typing import NDArray

from paretopress.support.arrays import Floats

# How many times the range of the other values a gap must span.
_GAP_TO_FEW, _GAP_TO_MANY = 10, 100
_FEW = 0.05  # as a share of all values
_SETTLED = 4  # fewer values than this tell little of a range


def far_out(points: Floats) -> NDArray[np.bool_]:
    """Which rows of minimised objectives lie beyond a wide gap in some objective."""
    return is_outside(points, *usual_box(points))


def is_outside(points: Floats, lower: Floats, upper: Floats) -> NDArray[np.bool_]:
    return np.asarray(((points < lower) | (points > upper)).any(axis=1))


def usual_box(points: Floats) -> tuple[Floats, Floats]:
    """Bounds in the middle of the wide gaps, and infinite where there is no such gap."""
    lower, upper = np.full(points.shape[1], -np.inf), np.full(points.shape[1], np.inf)
    while True:
        inside = points[~is_outside(points, lower, upper)]
        for k, values in enumerate(np.sort(inside, axis=0).T):
            # Penalties come first, and may be many. Absurdly good values are believed if they are.
            if (bound := _past_gap(values, may_be_many=True)) is not None:
                upper[k] = bound
                break
            if (bound := _past_gap(-values[::-1], may_be_many=False)) is not None:
                lower[k] = -bound
                break
        else:
            return lower, upper


def _past_gap(values: Floats, may_be_many: bool) -> float | None:
    """The middle of the first wide gap in ascending values."""
    if values.size < 3:
        return None
    below = np.arange(1, values.size)  # how many values lie below each gap
    halves = values / 2  # so that no difference overflows
    gaps, ranges = np.diff(halves), halves[:-1] - halves[0]
    is_few = values.size - below <= max(1, _FEW * values.size)
    is_cluster = may_be_many & (4 * below >= values.size) & (halves[-1] - halves[1:] < gaps)
    widths = np.where(is_few & (below >= _SETTLED), _GAP_TO_FEW, _GAP_TO_MANY)
    wide = np.flatnonzero((is_few | is_cluster) & (ranges > 0) & (gaps / widths > ranges))
    return float(halves[wide[0]] + halves[wide[0] + 1]) if wide.size else None

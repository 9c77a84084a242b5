"""The part of objective space that a plot of several fronts shows."""

from collections.abc import Sequence

import numpy as np

from paretopress.support.arrays import Floats
from paretopress.support.far_out import far_out

_FAR = 3  # times the usual extent


def near(under: Floats, sets: Sequence[Floats], maximize: Sequence[bool] | bool = False) -> Floats:
    """The points to fit the axes to: `under`, and all others that are not far off.

    The usual extent is that of `under` and of the nearer half of the sets, so one poor algorithm
    cannot shrink the others to a dot, while the axes follow if most are poor. A set's own far-out
    points never count.
    """
    filled = [s[~far_out(np.where(maximize, -s, s))] for s in sets if len(s)]
    every = np.vstack([under, *filled])
    if not len(under) or len(filled) < 2:
        return every
    middle = (len(filled) - 1) // 2
    low = np.minimum(under.min(0), np.sort([s.min(0) for s in filled], axis=0)[-1 - middle])
    high = np.maximum(under.max(0), np.sort([s.max(0) for s in filled], axis=0)[middle])
    reach = np.where(high > low, _FAR * (high - low), np.inf)
    return every[((low - reach <= every) & (every <= high + reach)).all(axis=1)]

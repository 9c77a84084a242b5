"""What stands in for a true front: the best points of all runs, but for those that lie far out."""

from collections.abc import Sequence

import numpy as np

from paretopress.evaluation.points import best_rows
from paretopress.support.arrays import Floats
from paretopress.support.far_out import is_outside, usual_box

_ECLIPSE = 3  # how many points a lone one may hide for each that it leaves on the front


def stand_in(fronts: Sequence[Floats]) -> tuple[Floats, int]:
    """The reference front, and how many non-dominated points were too far out to enter it."""
    points, left_out = np.vstack(fronts), 0
    while True:
        rows = _best(points)
        box = usual_box(points[rows])
        dropped = is_outside(points, *box)
        if not dropped.any():
            dropped = _eclipsing(points, rows)
        if not dropped.any():
            return points[rows], left_out
        left_out += int(dropped[rows].sum())
        points = points[~dropped]


def _best(points: Floats) -> np.ndarray:
    return best_rows(points, np.zeros(len(points)))


def _eclipsing(points: Floats, best: np.ndarray) -> np.ndarray:
    """A point of one run that alone hides most of what all others found.

    Such are the zeros that a failed simulation returns. They would shrink the scale to nothing.
    """
    front = points[best]
    most_hidden = _ECLIPSE * max(len(front) - 1, 1)
    if len(points) - len(front) > most_hidden:
        behind = np.delete(points, best, axis=0)
        second = behind[_best(behind)]  # with any repeat of a point of the front
        if len(second) > most_hidden:
            covers = np.array([(point <= second).all(axis=1) for point in front])
            hidden = (covers & (covers.sum(axis=0) == 1)).sum(axis=1)
            if hidden.max() > most_hidden:
                return (points == front[hidden.argmax()]).all(axis=1)
    return np.zeros(len(points), bool)

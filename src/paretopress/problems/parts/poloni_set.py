"""Poloni's Pareto set, which has no closed form.

f2 is the squared distance from (-3, -1). So each optimal point has the least f1 on its circle about
that centre, and the radius serves as the parameter. At radius 5, f1 reaches its minimum.
"""

from collections.abc import Callable

import numpy as np

from paretopress.support.arrays import Floats

Map = Callable[[Floats], Floats]

_CENTRE = np.array([-3.0, -1.0])
_RADII = np.linspace(0, 5, 1001)


def path_and_pieces(images: Map) -> tuple[Map, list[tuple[float, float]]]:
    """The best point of each radius, and the intervals of radii that nothing dominates."""
    table = _best_on_circles(images)

    def path(radii: Floats) -> Floats:
        return np.column_stack([np.interp(radii, _RADII, column) for column in table.T])

    fine = np.linspace(0, 5, 50_001)
    f1 = images(path(fine))[:, 0]
    inner_end = int(np.argmax(np.diff(f1) > 0))
    outer_start = int(np.argmax(f1 < f1[inner_end]))
    return path, [(5.0, fine[outer_start]), (fine[inner_end], 0.0)]


def _best_on_circles(images: Map) -> Floats:
    """Search a grid of angles for all radii at once, and zoom in on the best."""
    rows = np.arange(_RADII.size)
    best, reach = np.full(_RADII.size, np.pi / 2), np.pi / 2
    for count in (41, *[5] * 22):
        angles = best[:, None] + np.linspace(-reach, reach, count)
        x = _CENTRE + _RADII[:, None, None] * np.stack([np.cos(angles), np.sin(angles)], axis=2)
        f1 = images(x.reshape(-1, 2))[:, 0].reshape(angles.shape)
        chosen = np.where(np.abs(x).max(axis=2) <= np.pi, f1, np.inf).argmin(axis=1)
        best, reach = angles[rows, chosen], 2 * reach / (count - 1)
    return x[rows, chosen]

"""A curve for each algorithm."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from paretopress.report.figures.plot import Plot, stretches
from paretopress.report.figures.style import Look
from paretopress.support.arrays import Floats


def draw_curves(
    curves: Mapping[str, Floats], looks: Mapping[str, Look], plot: Plot, **style: Any
) -> None:
    """Through rows of (x, y) as they are. A curve is broken where y is not finite."""
    pieces = [
        (looks[contender], points[rows])
        for contender, points in curves.items()
        for rows in stretches(np.isfinite(points[:, 1]))
    ]
    for k, (look, points) in enumerate(pieces):
        step = max(len(points) // 4, 1)  # staggered, so that equal curves show all their markers
        plot.line(
            points[:, 0],
            points[:, 1],
            color=look.colour,
            linestyle=(0, look.dashes),
            marker=look.marker,
            markevery=(k * step // len(pieces), step),
            markeredgewidth=0,
            **style,
        )

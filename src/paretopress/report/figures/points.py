"""Sets of points on shared axes: in the plane, in space, or as parallel coordinates."""

from collections.abc import Sequence
from functools import partial
from itertools import product

import numpy as np
from matplotlib.ticker import MaxNLocator

from paretopress.report.figures.grid import Panel
from paretopress.report.figures.plot import Plot
from paretopress.report.figures.scales import Scale, named, spanning, spell
from paretopress.report.figures.style import GREY
from paretopress.support.arrays import Floats

MOST_LINES = 300
_LAYERS = 8  # lines darken each other only across paths, but a path for each is slow
_HANGING = 2.95  # from the top of a line of text to its middle
_PROJECTION = np.array([[-1, -0.3], [1, -0.3], [0, 1]])  # of the unit cube, seen from above (1, 1)


class Space:
    """The axes that the panels of one problem share."""

    def __init__(self, names: Sequence[str], seen: Floats, own: Sequence[Scale] = ()) -> None:
        """They hold the points `seen`, unless `own` gives them."""
        count = len(names)
        self._scales = [*own] or [spanning(seen[:, k], name) for k, name in enumerate(names)]
        self._draw = _dots
        if count == 1:
            self.x, self.y = self._scales[0], Scale(-1, 1, labels={}, ruled=False)
        elif count == 2:
            self.x, self.y = self._scales
        elif count == 3:
            self._scales = [_rounded(seen[:, k]) for k in range(3)]
            self._draw = self._in_cube
            floor, z = {-0.55: names[1], 0.55: names[0]}, self._scales[2]
            ends = dict(zip((-0.24, 0.7), _ends(z), strict=True))
            self.x = Scale(-1.06, 1.06, labels=floor, symbols=True, ruled=False)
            self.y = Scale(-0.84, 1.04, names[2], labels=ends, ruled=False)
        else:
            self.x, self.y = named(names, 1, symbols=True), spanning(seen)
            if count > 5 and list(names) == [f"f{k + 1}" for k in range(count)]:
                self.x = Scale(0.5, count + 0.5, "objective", whole=True)
            self._scales, self._draw = [self.y] * count, _lines

    def inside(self, points: Floats) -> np.ndarray:
        low, high = np.array([[scale.low, scale.high] for scale in self._scales]).T
        slack = 1e-6 * (high - low)  # for points on a cube's wall
        return np.asarray(((low - slack <= points) & (points <= high + slack)).all(axis=1))

    def panel(self, under: Floats, points: Floats, colour: str, size: float = 2.2) -> Panel:
        layers = [(under, GREY, 1.2), (points, colour, size)]
        return Panel(self.x, self.y, partial(self._draw, layers))

    def _in_cube(self, layers: Sequence[tuple[Floats, str, float]], plot: Plot) -> None:
        """Matplotlib's three-dimensional axes take longer, and put their labels where they may."""
        low, high = np.array([[scale.low, scale.high] for scale in self._scales]).T
        for places, colour in (((0.5,), "#e0e0e0"), ((0, 1), "#808080")):
            lines = [
                np.roll([[0, place, 0], [0, place, 1]], turn, axis=1)[:, order] @ _PROJECTION
                for turn, order, place in product(range(3), ([0, 1, 2], [1, 0, 2]), places)
            ]
            plot.canvas.strokes(plot.place(*np.vstack(lines).T), colour, 0.35, zorder=1)
        for side, scale in ((1, self._scales[0]), (-1, self._scales[1])):
            (first, last), (inward, outward) = _ends(scale), ("right", "left")[::side]
            plot.text(1.06 * side, -0.44, first, inward, _HANGING)
            plot.text(0.08 * side, -0.64, last, outward, _HANGING)
        for points, colour, size in layers:
            unit = (points[self.inside(points)] - low) / (high - low)
            _dots([(unit @ _PROJECTION, colour, size)], plot)


def _rounded(values: Floats) -> Scale:
    """From one round number to another, as only the ends of a cube's edge are labelled."""
    scale = spanning(values)
    low, high = (values.min(), values.max()) if len(set(values)) > 1 else (scale.low, scale.high)
    ticks = np.asarray(MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(low, high))
    return Scale(ticks[0], ticks[-1])


def _ends(scale: Scale) -> list[str]:
    return spell(np.array([scale.low, scale.high]))


def _dots(layers: Sequence[tuple[Floats, str, float]], plot: Plot) -> None:
    for rows, colour, size in layers:
        plot.dots(rows[:, 0], rows[:, 1] if rows.shape[1] > 1 else 0, colour, size)


def _lines(layers: Sequence[tuple[Floats, str, float]], plot: Plot) -> None:
    """Parallel coordinates. Thin, translucent lines show where many of them run."""
    for (rows, colour, _), count in zip(layers, (2, _LAYERS), strict=True):
        shown = rows[:: len(rows) // (MOST_LINES + 1) + 1]  # rows are ordered, so cut none off
        lines = np.full((len(shown), rows.shape[1] + 1, 2), np.nan)  # the last lifts the pen
        lines[:, :-1, 0], lines[:, :-1, 1] = np.arange(rows.shape[1]) + 1, shown
        paths = [lines[i::count].reshape(-1, 2) for i in range(min(count, len(lines)))]
        alpha = float(np.clip(60 / max(len(shown), 1), 0.35, 1))
        plot.lines(paths, colors=colour, linewidths=0.2, alpha=alpha)

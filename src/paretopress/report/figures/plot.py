"""The rectangle of a panel, in which its data are drawn.

To set up Matplotlib's `Axes` takes longer than to draw most panels, so a plot has them only if it
asks.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from numpy.typing import ArrayLike

from paretopress.report.figures.canvas import Canvas
from paretopress.report.figures.scales import Scale
from paretopress.support.arrays import Floats

_DOT = np.array([[-0.005, 0], [0.005, 0]])  # some viewers drop a stroke of no length


class Plot:
    """Its methods take values of the scales `x` and `y`; those of `canvas` take points."""

    def __init__(
        self, canvas: Canvas, x: Scale, y: Scale, box: tuple[float, float, float, float]
    ) -> None:
        """`box` has its left and top edges, its width and its height."""
        self.canvas, self.x, self.y, self._box = canvas, x, y, box
        self._inside: dict[str, Any] = {"clip_box": canvas.area(*box)}

    def place(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """On the canvas, as pairs along a new last axis."""
        left, top, width, height = self._box
        with np.errstate(over="ignore", invalid="ignore"):
            across, down = left + width * self.x.shares(x), top + height * (1 - self.y.shares(y))
        return np.stack(np.broadcast_arrays(across, down), axis=-1)

    def line(self, x: ArrayLike, y: ArrayLike, **style: Any) -> None:
        self.canvas.line(*self.place(x, y).T, **self._inside | style)

    def lines(self, lines: Iterable[Floats], **style: Any) -> None:
        """Each has rows of (x, y). Where they are translucent, they darken each other."""
        placed = [self.place(*line.T) for line in lines]
        self.canvas.add(LineCollection(placed, **self._inside | style))

    def dots(self, x: ArrayLike, y: ArrayLike, colour: str, size: float) -> None:
        """As strokes with round ends, which are written at once, and not one by one as markers."""
        centres = self.place(x, y).reshape(-1, 1, 2).round(2)  # for a smaller file
        strokes = centres[np.isfinite(centres).all(axis=(1, 2))] + _DOT
        self.canvas.strokes(strokes, colour, size, capstyle="round", zorder=2, **self._inside)

    def band(self, x: Floats, low: Floats, high: Floats, colour: str, alpha: float) -> None:
        """It is broken where a value is not finite."""
        is_known = np.isfinite([x, low, high]).all(axis=0)
        lower, upper = self.place(x, low), self.place(x, high)
        outlines = [np.vstack([lower[rows], upper[rows][::-1]]) for rows in stretches(is_known)]
        self.canvas.shapes(outlines, facecolor=colour, alpha=alpha, linewidth=0, **self._inside)

    def text(self, x: float, y: float, text: str, ha: str = "center", down: float = 0) -> None:
        """Its middle lies `down` points below the place."""
        across, middle = self.place(x, y)
        self.canvas.text(across, middle + down, text, ha)

    def axes(self) -> Axes:
        """For seaborn and for contours."""
        axes = self.canvas.axes(*self._box)
        axes.set(**{f"{name}scale": "log" for name in "xy" if getattr(self, name).log})
        axes.set(xlim=(self.x.low, self.x.high), ylim=(self.y.low, self.y.high))
        return axes


def stretches(is_so: ArrayLike) -> list[slice]:
    """Of consecutive true values."""
    edges = np.flatnonzero(np.diff(is_so, prepend=False, append=False))
    return [slice(start, end) for start, end in edges.reshape(-1, 2).tolist()]

"""A figure of a known size, and text whose size is known before it is drawn.

Lengths are in the PDF's points, from the top left. Matplotlib's own ticks and layouts would have to
draw a figure to learn its size, and would take more time than all the data.
"""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import NullLocator
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox
from numpy.typing import ArrayLike

from paretopress.plan.paper import Page
from paretopress.report.figures.lettering import Lettering, Piece, plain, symbol
from paretopress.report.figures.typeface import SIZE
from paretopress.report.fonts import needs_glyph
from paretopress.support.arrays import Floats

LINE = 8.6  # from one line of text to the next
_TO_PDF_POINTS = 72 / 72.27
_SYMBOL = re.compile(r"([fx])([0-9]+)( \((?:min|max)\.\))?")
Point = tuple[float, float]


def room_on(page: Page) -> tuple[int, int, int]:
    """The most that a figure may take: of a column, of the page's width, and in height."""
    column, width, height = page.column, page.width, 0.8 * page.height  # the rest is the caption's
    return int(column * _TO_PDF_POINTS), int(width * _TO_PDF_POINTS), int(height * _TO_PDF_POINTS)


@cache
def width_of(text: str) -> float:
    return max(plain(line).width for line in text.split("\n"))


def height_of(text: str) -> float:
    return LINE * len(text.splitlines())


@cache
def wrap(text: str, room: float) -> str:
    """In lines that fit. They break after spaces and the like, and else within a word."""
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    # Joiners shape some scripts. Other signs without a glyph would be drawn as boxes.
    text = "".join(c for c in text if needs_glyph(c) or c in " \u200c\u200d")
    if width_of(text) <= room:
        return text
    lines = [""]
    for word in re.split(r"(?<=[ _/-])", text):
        for piece in [word] if width_of(word.rstrip()) <= room else word:
            if lines[-1] and width_of((lines[-1] + piece).rstrip()) > room:
                lines.append("")
            lines[-1] = (lines[-1] + piece).lstrip()
    return "\n".join(map(str.rstrip, lines)).rstrip()


class Canvas:
    def __init__(self, width: float, height: float) -> None:
        self.figure = Figure(figsize=(width / 72, height / 72), dpi=72)
        self._width, self._height = width, height
        self._points = Affine2D().scale(1 / width, -1 / height).translate(0, 1)
        self._place = self._points + self.figure.transFigure
        self._lettering = Lettering()
        self.add(self._lettering)

    def add(self, artist: Artist) -> None:
        artist.set_transform(self._place)
        self.figure.add_artist(artist)

    def area(self, left: float, top: float, width: float, height: float) -> TransformedBbox:
        """To clip artists to."""
        return TransformedBbox(Bbox.from_bounds(left, top + height, width, -height), self._place)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        ha: str = "center",
        turned: bool = False,
        colour: str = "black",
    ) -> None:
        """`y` is the middle of its lines. Turned text reads upwards, and `ha` goes with it."""
        self._write(x, y, [[plain(line)] for line in text.splitlines()], ha, turned, colour)

    def name(self, x: float, y: float, text: str, ha: str = "center", turned: bool = False) -> None:
        """Of an objective or a variable: "f1" is set as a symbol."""
        if parts := _SYMBOL.fullmatch(text):
            self._write(x, y, [symbol(*parts.groups(""))], ha, turned, "black")
        else:
            self.text(x, y, text, ha, turned)

    def _write(
        self, x: float, y: float, lines: list[list[Piece]], ha: str, turned: bool, colour: str
    ) -> None:
        for k, line in enumerate(lines):
            baseline = (k - (len(lines) - 1) / 2) * LINE + 0.34 * SIZE
            start = (x + baseline, y) if turned else (x, y + baseline)
            self._lettering.write(line, *start, ha, 90 * turned, colour)

    def rules(self, lines: Sequence[Sequence[Point]], colour: str = "black") -> None:
        self.strokes(lines, colour, 0.45, capstyle="projecting", zorder=-1)

    def strokes(self, ends: ArrayLike, colour: str, width: float, **style: Any) -> None:
        """Straight lines, each between a pair of points."""
        if len(points := np.reshape(ends, (-1, 2))):
            path = Path(points, np.tile([Path.MOVETO, Path.LINETO], len(points) // 2))
            path.should_simplify = False  # or short ones would vanish
            self.add(PathPatch(path, fill=False, edgecolor=colour, linewidth=width, **style))

    def shapes(self, outlines: Sequence[Floats], **style: Any) -> None:
        closed = [Path(np.vstack([corners, corners[:1]]), closed=True) for corners in outlines]
        if closed:
            self.add(PathPatch(Path.make_compound_path(*closed), **style))

    def line(self, xs: ArrayLike, ys: ArrayLike, **style: Any) -> None:
        self.add(Line2D(xs, ys, **style))

    def axes(self, left: float, top: float, width: float, height: float) -> Axes:
        """For the data alone: it has no frame, ticks or labels of its own."""
        x, y = self._points.transform((left, top + height))
        axes = self.figure.add_axes((x, y, width / self._width, height / self._height))
        axes.set_axis_off()
        axes.set_autoscale_on(False)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(NullLocator())  # or seaborn would have ticks made
        return axes

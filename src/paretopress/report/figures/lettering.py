"""All text of a figure, as one artist. A `Text` for each label would lay it out anew each time."""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from paretopress.report.figures.typeface import SIZE, common_font, font_for

_BEFORE = {"left": 0, "center": 0.5, "right": 1}  # the share of a line that precedes its place
_INDEX_SIZE, _INDEX_DROP = 0.7 * SIZE, 0.15 * SIZE


class Piece(NamedTuple):
    """Characters of one font."""

    text: str
    font: FontProperties
    width: float
    drop: float = 0  # below the baseline


class Placed(NamedTuple):
    piece: Piece
    x: float  # where its baseline begins
    y: float
    angle: int
    colour: str


@cache
def plain(line: str) -> Piece:
    return _piece(line, font_for(line))


@cache
def symbol(letter: str, index: str, rest: str) -> list[Piece]:
    """A slanted letter with a subscript."""
    lowered = _piece(index, common_font(_INDEX_SIZE))._replace(drop=_INDEX_DROP)
    return [_piece(letter, common_font(SIZE, slanted=True)), lowered, *[plain(rest)] * bool(rest)]


def _piece(text: str, font: FontProperties) -> Piece:
    return Piece(text, font, text_to_path.get_text_width_height_descent(text, font, False)[0])


class Lettering(Artist):
    zorder = 3

    def __init__(self) -> None:
        super().__init__()
        self.placed: list[Placed] = []

    def write(
        self, pieces: Sequence[Piece], x: float, y: float, ha: str, angle: int, colour: str
    ) -> None:
        """One line, on a baseline through (x, y), where y grows downwards."""
        right, up = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        along = -_BEFORE[ha] * sum(piece.width for piece in pieces)
        for piece in pieces:
            start = x + along * right + piece.drop * up, y - along * up + piece.drop * right
            self.placed.append(Placed(piece, *start, angle, colour))
            along += piece.width

    def draw(self, renderer: RendererBase) -> None:
        if not self.placed:
            return
        starts = self.get_transform().transform([(one.x, one.y) for one in self.placed])
        if renderer.flipy():
            starts[:, 1] = renderer.get_canvas_width_height()[1] - starts[:, 1]
        pen = renderer.new_gc()
        for (piece, _, _, angle, colour), (x, y) in zip(self.placed, starts.tolist(), strict=True):
            pen.set_foreground(colour)
            renderer.draw_text(pen, x, y, piece.text, piece.font, angle)
        pen.restore()

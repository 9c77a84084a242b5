"""Traced pieces of a front, as polylines: what they cover, and where even points would lie."""

from collections.abc import Sequence

import numpy as np

from paretopress.evaluation.points import Points, best_rows, take
from paretopress.support.arrays import Bools, Floats

_FINE = 400  # samples of each piece, to find where another piece dominates it
_GAP = 0.03  # the shortest true gap, where the front spans 1


def as_piece(points: Points) -> Points:
    """A copy of the feasible, non-dominated points of one trace, by rising f1."""
    return take(points, best_rows(points.f, points.violation))


def joined(sets: Sequence[Points]) -> Points:
    return Points(*(np.concatenate(parts) for parts in zip(*sets, strict=True)))


def covered(pieces: Sequence[Points], f: Floats, scale: Floats, tau: float) -> bool:
    """Whether `f` lies on or behind one of the pieces, give or take their chords' error."""
    first, second = f / scale
    for piece in pieces:
        corners = piece.f / scale
        if (corners <= f / scale + 0.02 * tau).all(axis=1).any():
            return True
        along, up = corners[:, 0] - corners[:, 1], corners.sum(axis=1)
        if first + second >= np.interp(first - second, along, up, np.inf, np.inf) - 0.3 * tau:
            return True
    return False


def even_places(
    pieces: Sequence[Points], scale: Floats, points: int, spacing: float | None
) -> Points:
    """Interpolated points on the non-dominated parts: `points` of them, or `spacing` apart."""
    front, adjacent = _visible(pieces, scale)
    links = np.diff(front.f, axis=0)
    scaled = np.linalg.norm(links / scale, axis=1)
    lengths = scaled if spacing is None else np.linalg.norm(links, axis=1)
    # Overlapping pieces take turns, with short jumps. A true gap counts for next to nothing.
    arc = np.concatenate([[0], np.cumsum(np.where(adjacent | (scaled < _GAP), lengths, 1e-9))])
    count = points if spacing is None else min(round(arc[-1] / spacing) + 1, len(arc))
    places = np.interp(np.linspace(0, arc[-1], count), arc, np.arange(len(arc)))
    before = np.minimum(places.astype(int), len(arc) - 1)
    inside = np.append(adjacent, False)[before]
    return _interpolated(front, np.unique(np.where(inside, places, places.round())))


def _visible(pieces: Sequence[Points], scale: Floats) -> tuple[Points, Bools]:
    """The pieces' non-dominated samples, and whether each continues into the next."""
    fine = [_refined(piece) for piece in pieces]
    owner = np.repeat(np.arange(len(fine)), [len(part.f) for part in fine])
    everything = joined(fine)
    rows = best_rows(everything.f, everything.violation)
    stretch = np.cumsum((np.diff(rows, prepend=-1) != 1) | (np.diff(owner[rows], prepend=0) != 0))
    # The tip of a dominated piece can survive by the corrector's error alone.
    f = everything.f[rows] / scale
    proper = best_rows(f + 1e-4 * f[:, ::-1], everything.violation[rows])
    kept = np.isin(stretch, stretch[proper])
    return take(everything, rows[kept]), np.diff(stretch[kept]) == 0


def _refined(piece: Points) -> Points:
    links = len(piece.f) - 1
    parts = -(-_FINE // max(links, 1))
    return _interpolated(piece, np.arange(links * parts + 1) / parts)


def _interpolated(points: Points, places: Floats) -> Points:
    """Points at fractional row numbers."""
    before = places.astype(int)
    after, share = np.minimum(before + 1, len(points.f) - 1), (places - before)[:, None]
    x, f = (rows[before] + share * (rows[after] - rows[before]) for rows in (points.x, points.f))
    return Points(x, f, np.zeros(len(places)))

"""Hypervolume. Nothing is normalised unless the name says so."""

import math

import moocore
import numpy as np
from numpy.typing import ArrayLike

from paretopress.indicators.entry import Entry, ReferenceSet
from paretopress.indicators.sets import as_set, minimised


def hypervolume(
    front: ArrayLike, reference_point: ArrayLike, *, maximize: ArrayLike = False
) -> float:
    """The volume that the front dominates. Points beyond the reference point add nothing."""
    corner = minimised(reference_point, maximize)[0]
    points = minimised(as_set(front, corner.size), maximize)
    points = points[(points < corner).all(axis=1)]
    if len(points) == 0:
        return 0.0
    if corner.size == 1:
        return float(corner[0] - np.min(points))
    return float(moocore.hypervolume(points, ref=corner))


def hypervolume_ratio(
    front: ArrayLike,
    reference: ArrayLike,
    reference_point: ArrayLike,
    *,
    maximize: ArrayLike = False,
) -> float:
    """The front's share of the reference front's hypervolume, at most 1."""
    return share(*(hypervolume(f, reference_point, maximize=maximize) for f in (front, reference)))


def share(volume: float, reference_volume: float) -> float:
    return min(volume / reference_volume, 1.0) if reference_volume > 0 else math.nan


def _ratio(front: ArrayLike, reference: ReferenceSet) -> float:
    if reference.volume is None:
        reference.volume = hypervolume(reference.front, reference.point)
    return share(hypervolume(front, reference.point), reference.volume)


CITATION = (
    "Zitzler and Thiele (1998), Multiobjective Optimization Using Evolutionary Algorithms: "
    "A Comparative Case Study"
)
INDICATORS = {
    "hypervolume": Entry(
        "HV",
        CITATION,
        meaning="the volume between a front and the reference point",
        measure=lambda front, reference: hypervolume(front, reference.point),
        higher_is_better=True,
        aliases=("hv",),
        uses_point=True,
    ),
    "hypervolume_ratio": Entry(
        "HV ratio",
        CITATION,
        meaning="a front's hypervolume as a share of the reference front's, at most 1",
        measure=_ratio,
        higher_is_better=True,
        uses_point=True,
    ),
}

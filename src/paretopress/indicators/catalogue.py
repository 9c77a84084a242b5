"""The indicators that a study can name. To add one, write its function and list it here."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from paretopress.indicators import distance, volume
from paretopress.support.arrays import Floats


@dataclass
class ReferenceSet:
    """What the fronts of one problem are measured against."""

    front: Floats
    point: Floats

    @cached_property
    def volume(self) -> float:
        return volume.hypervolume(self.front, self.point)


@dataclass(frozen=True)
class Entry:
    label: str
    meaning: str
    measure: Callable[[Floats, ReferenceSet], float] | None = None
    higher_is_better: bool = False
    aliases: tuple[str, ...] = ()
    uses_point: bool = False


def _against_front(indicator: Callable[[Floats, Floats], float]) -> Callable[..., float]:
    return lambda front, reference_set: indicator(front, reference_set.front)


UNARY = {
    "hypervolume": Entry(
        "HV",
        "the volume between a front and the reference point",
        lambda front, reference_set: volume.hypervolume(front, reference_set.point),
        higher_is_better=True,
        aliases=("hv",),
        uses_point=True,
    ),
    "hypervolume_ratio": Entry(
        "HV ratio",
        "a front's hypervolume as a share of the reference front's, at most 1",
        lambda front, y: volume.share(volume.hypervolume(front, y.point), y.volume),
        higher_is_better=True,
        uses_point=True,
    ),
    "gd": Entry("GD", "the mean distance to the reference front", _against_front(distance.gd)),
    "igd": Entry("IGD", "the mean distance from the reference front", _against_front(distance.igd)),
    "igd_plus": Entry(
        "IGD+",
        "the mean distance from the reference front, counting only objectives that are worse",
        _against_front(distance.igd_plus),
        aliases=("igd+",),
    ),
    "delta_p": Entry(
        "Δp",
        "the larger of the root-mean-square distances to and from the reference front",
        _against_front(distance.delta_p),
    ),
    "igd_thesis": Entry(
        "IGD (thesis)",
        "the root of the summed squared distances from the reference front, over their number",
        _against_front(distance.igd_thesis),
    ),
    "delta_2_thesis": Entry(
        "Δ2 (thesis)",
        "Δp with the number of points outside the root, so that it shrinks as the sets grow",
        _against_front(distance.delta_2_thesis),
    ),
    "spacing": Entry(
        "Spacing",
        "the deviation of the L1 distances between nearest neighbours; missing for one point",
        lambda front, _: distance.spacing(front) if len(front) else math.inf,
    ),
    "best": Entry(
        "Best value",
        "the lowest value of the first objective",
        lambda front, _: float(front[:, 0].min(initial=math.inf)),
    ),
    "points": Entry(
        "Points",
        "the number of distinct, feasible, non-dominated points",
        lambda front, _: len(front),
        higher_is_better=True,
    ),
    # Read from the run, not from its front.
    "evaluations": Entry("Evaluations", "the calls of the function, derivatives included"),
}

BINARY = {
    "coverage": Entry(
        "Coverage", "the share of B's points that A weakly dominates", higher_is_better=True
    ),
    "epsilon_additive": Entry("ε+", "the least shift by which A weakly dominates B"),
    "epsilon_multiplicative": Entry("ε×", "the least factor by which A weakly dominates B"),
}

"""What a source's protocol reads from the true front. The algorithms never do."""

from functools import lru_cache
from typing import Any, cast

import numpy as np

from paretopress.indicators.catalogue import UNARY
from paretopress.indicators.entry import ReferenceSet
from paretopress.plan.settings import RunSettings
from paretopress.problems.base import Problem, Sampling
from paretopress.support.about import About

ABOUT = About("the rules that read the true front", revision=1)


def stop_keywords(settings: RunSettings) -> dict[str, Any]:
    """Fields of a run's `RunSpec`."""
    if not (stop := settings.stop):
        return {}
    if stop.indicator == "best":  # its level is a value of the objective itself
        level = -stop.below if stop.is_above else stop.below  # a run's front is minimised
        return {"stop": lambda front, _: (front[:, 0] < level).any(), "stop_every": stop.every}
    reference = ReferenceSet(settings.problem.front(cast(Sampling, stop.sampling)), np.empty(0))
    measure = UNARY[stop.indicator].measure
    assert measure is not None

    @lru_cache(maxsize=1)  # a front often outlasts a generation
    def is_near(front: bytes) -> bool:
        points = np.frombuffer(front).reshape(-1, reference.front.shape[1])
        return bool(measure(points, reference) < stop.below)

    return {"stop": lambda front, _: is_near(front.tobytes()), "stop_every": stop.every}


def start_options(settings: RunSettings, problem: Problem) -> dict[str, Any]:
    """Further options of the algorithm."""
    if not settings.start_on_front:
        return {}
    points = settings.algorithm.options["points"]
    optimal = problem.pareto_set(points + 1)
    gaps = np.linalg.norm(np.diff(problem.front(points), axis=0), axis=1)
    return {"start": optimal[len(optimal) // 2], "step": float(np.median(gaps))}

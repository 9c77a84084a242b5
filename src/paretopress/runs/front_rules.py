"""What a source's protocol reads from the true front. The algorithms never do."""

from typing import Any, cast

import numpy as np

from paretopress.indicators.catalogue import UNARY
from paretopress.indicators.entry import ReferenceSet
from paretopress.plan.settings import RunSettings
from paretopress.problems.base import Problem, Sampling
from paretopress.support.about import About
from paretopress.support.arrays import Floats

ABOUT = About("the rules that read the true front", revision=1)


def front_keywords(settings: RunSettings, problem: Problem) -> dict[str, Any]:
    """Further keywords for `minimize`."""
    keywords: dict[str, Any] = {}
    if stop := settings.stop:
        reference = ReferenceSet(settings.problem.front(cast(Sampling, stop.sampling)), np.empty(0))
        measure = UNARY[stop.indicator].measure
        assert measure is not None

        def is_near(front: Floats) -> bool:
            return bool(measure(front, reference) < stop.below)

        keywords |= {"stop": is_near, "stop_every": stop.every}
    if settings.start_on_front:
        points = settings.algorithm.options["points"]
        optimal = problem.pareto_set(points + 1)
        gaps = np.linalg.norm(np.diff(problem.front(points), axis=0), axis=1)
        keywords |= {"start": optimal[len(optimal) // 2], "step": float(np.median(gaps))}
    return keywords

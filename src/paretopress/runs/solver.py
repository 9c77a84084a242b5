"""From a run's settings to its result."""

import random
from collections.abc import Callable

import numpy as np

from paretopress.algorithms.core.result import Result
from paretopress.optimize import minimize
from paretopress.plan.settings import RunSettings
from paretopress.runs.front_rules import front_keywords
from paretopress.support.about import About

ABOUT = About("the core of paretopress", revision=1)


def solver(settings: RunSettings) -> Callable[[int], Result]:
    """The function from a seed to its result."""
    problem, algorithm = settings.problem.build(), settings.algorithm.build()
    keywords = settings.algorithm.options | front_keywords(settings, problem)
    budget, grid = settings.evaluations, settings.snapshots
    assert budget is not None
    snapshots = [max(1, round(budget * (i + 1) / grid)) for i in range(grid)]

    def solve(seed: int) -> Result:
        result = minimize(
            problem, algorithm, evaluations=budget, seed=seed, snapshots=snapshots, **keywords
        )
        return settings.problem.finish(problem, result)

    return solve


def seed_globals(seed: int | None) -> int:
    """Seed Python's and NumPy's global generators for a run, or with None for loading.

    Forked runs would otherwise all draw the same numbers. Returns a seed for other generators.
    """
    entropy = [0, 1] if seed is None else [seed, 2]  # unlike that of the run's own generator
    first, second, third = np.random.SeedSequence(entropy).generate_state(3).tolist()
    np.random.seed(first)  # noqa: NPY002
    random.seed(second)
    return third

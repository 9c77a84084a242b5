"""From a run's settings to its result."""

import random
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from paretopress.evaluation.function import Function
from paretopress.evaluation.journal import Journal
from paretopress.evaluation.result import Result
from paretopress.plan.settings import RunSettings
from paretopress.problems.base import Problem
from paretopress.runs.front_rules import start_options, stop_keywords
from paretopress.search.method import choose_method
from paretopress.search.run import RunSpec, run
from paretopress.support.about import About

ABOUT = About("the core of paretopress", revision=1)


def solver(
    settings: RunSettings, source: Callable[[Problem], Function | Journal] = Function
) -> Callable[[int], Result]:
    """The function from a seed to its result."""
    problem = settings.problem.build()
    algorithm = settings.algorithm.build(problem)
    options = settings.algorithm.options | start_options(settings, problem)
    stopping = stop_keywords(settings)
    budget, grid = settings.evaluations, settings.snapshots
    assert budget is not None
    snapshots = [max(1, round(budget * (i + 1) / grid)) for i in range(grid)]
    method = choose_method(problem, algorithm, None, options, budget)
    # Options may be objects, which neither another process nor a file could take.
    legend = problem.legend.plain()

    def solve(seed: int) -> Result:
        start = np.array(settings.start).reshape(-1, problem.n_var)  # a run may change its own
        spec = RunSpec(budget, seed, snapshots, start=start, source=source, **stopping)
        result = settings.problem.finish(problem, run(problem, method, spec))
        if problem.returns.labels:  # names that the study gives later are held against these
            return replace(result, legend=replace(legend, objectives=problem.returns.names))
        return replace(result, legend=legend)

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

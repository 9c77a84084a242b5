"""Compile kernels, or load them from the cache, once before many runs would each do it."""

import contextlib
from functools import cache

import numpy as np

from paretopress import algorithms, indicators, operators, problems
from paretopress.errors import InputError
from paretopress.evaluation.evaluator import Evaluator
from paretopress.problems.base import Problem
from paretopress.search.method import choose_method
from paretopress.search.run import RunSpec, run
from paretopress.support.arrays import Floats


@cache
def compile_kernels(part: str) -> None:
    """`part` is such as "algorithms.paes", "problems.zdt1" or "operators.sbx", or "indicators"."""
    kind, _, name = part.partition(".")
    if kind == "problems":
        problem = problems.problem(name)
        problem.evaluate(problem.lower)
    elif kind == "algorithms":
        # An algorithm's kernels are the same for every problem that it takes.
        module = algorithms.algorithm(name)
        # One that follows gradients has several, and reaches the last only after a while.
        spec = RunSpec(evaluations=3000 if module.Options.USES_GRADIENTS else 10, seed=1)
        for variant in module.VARIANTS:
            for stand_in in (_stand_in(1), _stand_in(2)):
                with contextlib.suppress(InputError):
                    run(stand_in, choose_method(stand_in, name, variant, {}, 10), spec)
    elif kind == "evaluation":
        stand_in = _stand_in(2)
        evaluator = Evaluator(stand_in, 1)
        evaluator.points(stand_in.lower, evaluator.evaluate(stand_in.lower))
    elif kind == "operators":
        _call_operator(name)
    else:
        front = np.eye(2)
        indicators.spacing(front), indicators.igd(front, front), indicators.coverage(front, front)


def _call_operator(name: str) -> None:
    x, rng = np.eye(4), np.random.default_rng(0)
    if name in ("nondominated_sort", "crowding_distance"):
        getattr(operators, name)(x)
    elif name in ("sbx", "polynomial_mutation", "de"):
        getattr(operators, name)(x, 0, 1, rng)
    elif name == "tournament":
        operators.tournament(x[0], 1, rng)


def _stand_in(n_obj: int) -> Problem:
    def bowls(x: Floats) -> list[float]:
        return [float((x - centre) @ (x - centre)) for centre in range(n_obj)]

    return Problem(bowls, [-1, -1], [2, 2], n_obj)

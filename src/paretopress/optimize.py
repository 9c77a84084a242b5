"""One run of one algorithm on one problem."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from paretopress import algorithms, problems
from paretopress.algorithms.core.budget import Budget
from paretopress.algorithms.core.choice import choose_options
from paretopress.algorithms.core.own import check_parameters, search_with
from paretopress.algorithms.core.result import Result
from paretopress.errors import InputError
from paretopress.problems.base import Problem, whole_number
from paretopress.support.arrays import Floats


def minimize(
    problem: str | Problem,
    algorithm: str | Callable[..., Any],
    *,
    variant: str | None = None,
    evaluations: int = 20_000,
    seed: int = 1,
    snapshots: Sequence[int] = (),
    stop: Callable[[Floats], bool] | None = None,
    stop_every: int = 1,
    **options: Any,
) -> Result:
    """Approximate a problem's Pareto front.

    Args:
        problem: a `Problem`, or the name of a test problem.
        algorithm: a name, or your own function `(problem, rng, **options)`.
        variant: a named set of options; by default the recommended one.
        evaluations: the budget. It is never passed, and derivatives count.
        seed: the same seed gives the same bytes.
        snapshots: evaluation counts at which to keep the front. They change no result.
        stop: is shown the front after each generation, and ends the run by returning True.
        stop_every: the evaluations between two such looks, where generations are shorter.
        options: override the variant's. Unknown ones are refused.
    """
    chosen = problems.problem(problem) if isinstance(problem, str) else problem
    if not isinstance(chosen, Problem):
        raise InputError(f"problem must be a name or a paretopress.Problem, not {problem!r}")
    seed = whole_number("seed", seed, least=0)
    rng = np.random.default_rng(seed)

    def budget(external_archive: bool) -> Budget:
        return Budget(
            chosen,
            whole_number("evaluations", evaluations, least=1),
            seed=seed,
            snapshots=[whole_number("a snapshot", count, least=1) for count in snapshots],
            stop=stop,
            stop_every=whole_number("stop_every", stop_every, least=1),
            external_archive=external_archive,
        )

    if callable(algorithm):
        if variant is not None:
            raise InputError("your own algorithm has no variants; pass its options as keywords")
        counted = budget(bool(options.pop("external_archive", False)))
        check_parameters(algorithm, options)
        return counted.result(search_with(algorithm, counted, rng, seed, options))
    module = algorithms.algorithm(str(algorithm).lower())
    settings = choose_options(module, variant, options)
    settings.check(chosen.n_var, chosen.n_obj, chosen.n_constr)
    counted = budget(getattr(settings, "external_archive", False))
    answer = module.search(counted, rng, settings)
    return counted.result(answer, getattr(settings, "keep_dominated", False))

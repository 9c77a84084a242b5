"""One run, from checked arguments to its result."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from paretopress import algorithms
from paretopress.algorithms.core.budget import Budget
from paretopress.algorithms.core.caller import Caller
from paretopress.algorithms.core.choice import choose_options
from paretopress.algorithms.core.options import check_archive_fits
from paretopress.algorithms.core.own import check_parameters, search_with
from paretopress.algorithms.core.points import Points
from paretopress.algorithms.core.result import Result
from paretopress.algorithms.running.progress import progress_bar
from paretopress.algorithms.running.steering import Steering
from paretopress.errors import InputError
from paretopress.problems.base import Problem
from paretopress.support.arrays import Floats
from paretopress.support.labels import truth


@dataclass(frozen=True)
class Conduct:
    """All of a run but its problem and its algorithm. `minimize` explains the fields."""

    evaluations: int
    seed: int
    snapshots: Sequence[int] = ()
    stop: Callable[[Floats], bool] | None = None
    stop_every: int = 1
    start: Floats | None = None  # as `start_rows` returns them
    caller: Callable[[Problem], Caller] = Caller
    progress: bool | None = False
    head_start: bool = False  # whether a short run may go uncompiled while the cache fills


@dataclass(frozen=True)
class _Method:
    search: Callable[[Budget, np.random.Generator], Points]
    external_archive: bool
    keep_dominated: bool = False
    is_steered: bool = False
    most_uncompiled: float = 0  # evaluations that take less time uncompiled than the compiler does


def run(
    problem: Problem,
    algorithm: str | Callable[..., Any],
    variant: str | None,
    options: Mapping[str, Any],
    conduct: Conduct,
) -> Result:
    return runner(problem, algorithm, variant, options, conduct.evaluations)(conduct)


def runner(
    problem: Problem,
    algorithm: str | Callable[..., Any],
    variant: str | None,
    options: Mapping[str, Any],
    evaluations: int,
) -> Callable[[Conduct], Result]:
    """For many runs with one budget, whose built-in algorithm is then checked only once."""
    if not callable(algorithm):
        return partial(_run, problem, _built_in(problem, algorithm, variant, options, evaluations))

    def run_own(conduct: Conduct) -> Result:
        start = _start(problem, conduct)
        method = _own(algorithm, variant, dict(options), start, conduct.seed)
        if method.external_archive:
            check_archive_fits(problem.n_var, problem.n_obj, evaluations)
        return _run(problem, method, conduct)

    return run_own


def _start(problem: Problem, conduct: Conduct) -> Floats:
    start = np.empty((0, problem.n_var)) if conduct.start is None else conduct.start
    if len(start) > conduct.evaluations:
        raise InputError(f"start has {len(start)} designs, but the budget is {conduct.evaluations}")
    return start


def _run(problem: Problem, method: _Method, conduct: Conduct) -> Result:
    start = _start(problem, conduct)
    is_steered = method.is_steered and (len(start) or problem.n_eq or problem.kinds.any())
    with closing(conduct.caller(problem)) as caller:
        budget = Budget(
            problem,
            conduct.evaluations,
            seed=conduct.seed,
            snapshots=conduct.snapshots,
            stop=conduct.stop,
            stop_every=conduct.stop_every,
            external_archive=method.external_archive,
            caller=caller,
            steering=Steering(problem, start, conduct.seed) if is_steered else None,
            start=start,
            head_start=conduct.head_start and conduct.evaluations <= method.most_uncompiled,
        )
        counts = (lambda: max(budget.used, caller.answered)), (lambda: caller.replayed)
        with progress_bar(conduct.progress, conduct.evaluations, *counts):
            answer = method.search(budget, np.random.default_rng(conduct.seed))
        return budget.result(answer, method.keep_dominated)


def _own(
    function: Callable[..., Any],
    variant: str | None,
    options: dict[str, Any],
    start: Floats,
    seed: int,
) -> _Method:
    if variant is not None:
        raise InputError("your own algorithm has no variants; pass its options as keywords")
    external_archive = truth("external_archive", options.pop("external_archive", False))
    options |= {"start": start} if len(start) else {}
    check_parameters(function, options)
    return _Method(partial(search_with, function, seed=seed, parameters=options), external_archive)


def _built_in(
    problem: Problem, name: str, variant: str | None, options: Mapping[str, Any], evaluations: int
) -> _Method:
    module = algorithms.algorithm(name)
    legend = problem.legend
    settings = choose_options(module, variant, options, legend)
    settings.check(problem.n_var, problem.n_obj, problem.n_constr + problem.n_eq)
    settings.check_memory(problem.n_var, problem.n_obj, evaluations)
    if problem.kinds.any():
        settings.check_kinds([legend.variables[k] for k in legend.whole])
    return _Method(
        lambda budget, rng: module.search(budget, rng, settings),
        getattr(settings, "external_archive", False),
        getattr(settings, "keep_dominated", False),
        is_steered=True,
        most_uncompiled=_most_uncompiled(problem, settings),
    )


def _most_uncompiled(problem: Problem, settings: Any) -> float:
    """A rough rule: some 40,000 evaluations of ZDT1 with 100 points."""
    if not settings.STARTS_UNCOMPILED:
        return 0
    return 4e6 / (2 * problem.n_var + problem.n_obj * max(settings.population, 100) / 5)

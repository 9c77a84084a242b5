"""An algorithm with checked options, ready for any number of runs on one problem."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from numpy.random import Generator

from paretopress import algorithms
from paretopress.algorithms.core.choice import choose_options
from paretopress.algorithms.core.options import check_archive_fits
from paretopress.errors import InputError
from paretopress.evaluation.evaluator import Evaluator
from paretopress.evaluation.points import Points
from paretopress.problems.base import Problem
from paretopress.search.own import search_with
from paretopress.support.labels import truth


@dataclass(frozen=True)
class Method:
    search: Callable[[Evaluator, Generator], Points]
    external_archive: bool
    keep_dominated: bool = False
    is_built_in: bool = False


def choose_method(
    problem: Problem,
    algorithm: str | Callable[..., Any],
    variant: str | None,
    options: Mapping[str, Any],
    evaluations: int,
) -> Method:
    if callable(algorithm):
        return _own(problem, algorithm, variant, dict(options), evaluations)
    module, legend = algorithms.algorithm(algorithm), problem.legend
    settings = choose_options(module, variant, options, legend)
    settings.check(problem.n_var, problem.n_obj, problem.n_constr + problem.n_eq)
    settings.check_memory(problem.n_var, problem.n_obj, evaluations)
    settings.check_kinds([legend.variables[k] for k in legend.whole])
    return Method(
        partial(module.search, options=settings),
        getattr(settings, "external_archive", False),
        getattr(settings, "keep_dominated", False),
        is_built_in=True,
    )


def _own(
    problem: Problem,
    function: Callable[..., Any],
    variant: str | None,
    options: dict[str, Any],
    evaluations: int,
) -> Method:
    if variant is not None:
        raise InputError("your own algorithm has no variants; pass its options as keywords")
    if external_archive := truth("external_archive", options.pop("external_archive", False)):
        check_archive_fits(problem.n_var, problem.n_obj, evaluations)
    return Method(partial(search_with, function, parameters=options), external_archive)

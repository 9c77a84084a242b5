"""An algorithm with checked options, ready for any number of runs on one problem."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from numpy.random import Generator

from paretopress import algorithms
from paretopress.algorithms.core.choice import choose_options
from paretopress.algorithms.core.options import SMALL_BUDGET, BaseOptions, check_archive_fits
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
    options: BaseOptions | None = None  # of a built-in one

    @property
    def is_built_in(self) -> bool:
        return self.options is not None

    @property
    def uses_gradients(self) -> bool:
        return bool(self.options and self.options.USES_GRADIENTS)


def choose_method(
    problem: Problem,
    algorithm: str | Callable[..., Any],
    variant: str | None,
    options: Mapping[str, Any],
    evaluations: int,
    fitted_to: int | None = None,
) -> Method:
    """`fitted_to` is the budget that sets the options which are not given, if any does."""
    if callable(algorithm):
        return _own(problem, algorithm, variant, dict(options), evaluations)
    module, legend = algorithms.algorithm(algorithm), problem.legend
    settings = choose_options(module, variant, options, legend)
    if fitted_to is not None and fitted_to < SMALL_BUDGET:
        fitted = settings.fitted_to(fitted_to, problem.n_obj)
        settings = settings.model_copy(update={k: v for k, v in fitted.items() if k not in options})
    settings.check(problem.n_var, problem.n_obj, problem.n_constr + problem.n_eq)
    settings.check_memory(problem.n_var, problem.n_obj, evaluations)
    settings.check_kinds([legend.variables[k] for k in legend.whole])
    return Method(
        partial(module.search, options=settings),
        getattr(settings, "external_archive", False),
        getattr(settings, "keep_dominated", False),
        options=settings,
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

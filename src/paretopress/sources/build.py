"""From the settings that a run file records to the problem and algorithm that they name."""

import json
from collections.abc import Callable
from functools import lru_cache, partial, update_wrapper
from typing import Any

import numpy as np

from paretopress import problems
from paretopress.errors import InputError
from paretopress.plan.records import Settings
from paretopress.problems.base import Problem, Sampling
from paretopress.sources.program import Program
from paretopress.sources.pymoo_bridge import pymoo_algorithm, pymoo_problem
from paretopress.support.arrays import Floats
from paretopress.usercode.loading import load


def build_problem(settings: Settings) -> Problem:
    options = settings.get("options", {})
    if "builtin" in settings:
        return problems.problem(settings["builtin"], **options)
    if "pymoo" in settings:
        return pymoo_problem(settings["pymoo"], options)
    function = load(settings["function"]) if "function" in settings else None
    if isinstance(function, Problem):
        return function
    for key in ("lower", "upper"):
        if key not in settings:
            raise InputError(f'your own problem needs "{key}", a bound for each variable')
    if "maximize" not in settings:
        raise InputError('your own problem needs "objectives" or "n_obj"')
    n_obj, n_constr = len(settings["maximize"]), settings["n_constr"]
    if function is None:
        function = Program(settings["command"], settings["timeout"], n_obj + n_constr)
    elif options:
        function = update_wrapper(partial(function, **options), function, ["__name__"], [])
    bounds = settings["lower"], settings["upper"]
    return Problem(function, *bounds, n_obj, n_constr, maximize=settings["maximize"])


def build_algorithm(settings: Settings) -> str | Callable[..., Any]:
    if "function" in settings:
        function = load(settings["function"])
        if not callable(function):
            raise InputError(f"{settings['function']} is not a function")
        return function
    return pymoo_algorithm(settings["pymoo"]) if "pymoo" in settings else settings["builtin"]


def true_front(settings: Settings, sampling: Sampling) -> Floats:
    """The problem's own front. Those of test problems are kept for the next comparison."""
    if "builtin" not in settings:
        return build_problem(settings).front(sampling=sampling)
    return np.array(_builtin_front(json.dumps(settings), sampling))


@lru_cache(maxsize=128)
def _builtin_front(settings: str, sampling: Sampling) -> Floats:
    return build_problem(json.loads(settings)).front(sampling=sampling)

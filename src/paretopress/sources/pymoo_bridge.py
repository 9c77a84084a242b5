"""pymoo's problems and algorithms as ours. pymoo is needed only by studies that name it."""

import inspect
import pkgutil
from collections.abc import Callable
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator

from paretopress.algorithms.core.own import CountedProblem
from paretopress.errors import InputError, unknown
from paretopress.problems.base import Problem
from paretopress.support.arrays import Floats
from paretopress.support.simplex import even_simplex
from paretopress.usercode.loading import load

_EQUALITY_TOLERANCE = 1e-4  # pymoo's own


def pymoo_problem(reference: str, options: dict[str, Any]) -> Problem:
    _require_pymoo()
    try:
        found = load(reference) if ":" in reference else None
        if found is None:
            found = import_module("pymoo.problems").get_problem(reference, **options)
        elif callable(found) and not hasattr(found, "n_var"):
            found = found(**options)
    except InputError:
        raise
    except Exception as error:  # pymoo raises bare exceptions
        raise InputError(f'pymoo cannot make the problem "{reference}": {error}') from None
    if found.xl is None or found.xu is None:
        raise InputError(f'the pymoo problem "{reference}" has no bounds')

    def evaluate(x: Floats) -> Floats:
        f, g, h = found.evaluate(x, return_values_of=["F", "G", "H"])
        return np.concatenate([f, g, np.abs(h) - _EQUALITY_TOLERANCE])

    constraints = found.n_ieq_constr + found.n_eq_constr
    return Problem(evaluate, found.xl, found.xu, found.n_obj, constraints, name=reference)


def pymoo_algorithm(name: str) -> Callable[..., None]:
    """A pymoo algorithm as one of the user's own, so that it spends from the same budget."""
    kind = _algorithm_class(name)

    def search(problem: CountedProblem, rng: Generator, **options: Any) -> None:
        algorithm = build(kind, problem.n_obj, options)
        budget = ("n_eval", problem.left)
        algorithm.setup(_as_pymoo(problem), termination=budget, seed=int(rng.integers(2**31)))
        while algorithm.has_next():
            algorithm.next()
            if algorithm.opt is not None:
                problem.report(algorithm.opt.get("X"))

    search.__name__ = name
    return search


def check_pymoo_options(name: str, n_obj: int, options: dict[str, Any]) -> None:
    """Refuse the keywords that pymoo would swallow in silence."""
    kind = _algorithm_class(name)
    known = {
        key for base in kind.__mro__[:-1] for key in inspect.signature(base.__init__).parameters
    }
    for key in options.keys() - {"external_archive"}:
        if key not in known:
            raise InputError(unknown(f"option of {name}", key, sorted(known - {"self", "kwargs"})))
    try:
        build(kind, n_obj, options)
    except Exception as error:
        raise InputError(f"pymoo cannot make {name}: {error}") from None


def build(kind: Any, n_obj: int, options: dict[str, Any]) -> Any:
    """Algorithms that need reference directions get `pop_size` even ones."""
    keywords: dict[str, Any] = {
        key: np.array(value) if key in ("ref_dirs", "ref_points") else value
        for key, value in options.items()
        if key != "external_archive"
    }
    if "ref_dirs" in inspect.signature(kind.__init__).parameters and "ref_dirs" not in keywords:
        keywords["ref_dirs"] = even_simplex(n_obj, keywords.pop("pop_size", 100))
    return kind(**keywords)


def _as_pymoo(problem: CountedProblem) -> Any:
    def evaluate(_self: Any, x: Floats, out: dict[str, Any], *_args: Any, **_kwargs: Any) -> None:
        values = np.array([problem.evaluate(row) for row in x])
        values[np.isinf(values)] = 1e30  # pymoo's sorting cannot take inf
        out["F"], out["G"] = values[:, : problem.n_obj], values[:, problem.n_obj :]

    kind = type("Counted", (import_module("pymoo.core.problem").Problem,), {"_evaluate": evaluate})
    sizes = {"n_var": problem.n_var, "n_obj": problem.n_obj, "n_ieq_constr": problem.n_constr}
    return kind(**sizes, xl=problem.lower, xu=problem.upper)


@cache
def _algorithm_class(name: str) -> Any:
    _require_pymoo()
    home, _, short = name.rpartition(".")
    homes = {short.lower(): (home, short)} if home else _catalogue()
    if short.lower() not in homes:
        raise InputError(unknown("pymoo algorithm", name, [kind for _, kind in homes.values()]))
    try:
        return getattr(import_module(homes[short.lower()][0]), homes[short.lower()][1])
    except Exception as error:  # some of pymoo's modules raise bare exceptions for missing extras
        raise InputError(f"pymoo cannot load {name}: {error}") from None


def _catalogue() -> dict[str, tuple[str, str]]:
    """The classes under pymoo.algorithms.moo, found without importing them all."""
    found = {}
    for folder in import_module("pymoo.algorithms.moo").__path__:
        for module in pkgutil.iter_modules([folder]):
            file = Path(folder, f"{module.name}.py")
            for line in file.read_text("utf-8").splitlines() if file.is_file() else []:
                if line.startswith("class "):
                    kind = line.removeprefix("class ").partition("(")[0]
                    found[kind.lower()] = f"pymoo.algorithms.moo.{module.name}", kind
    return found


def _require_pymoo() -> None:
    if find_spec("pymoo") is None:
        raise InputError('this needs pymoo; install it with "pip install pymoo"')

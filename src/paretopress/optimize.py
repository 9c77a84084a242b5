"""One run of one algorithm on one problem."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from paretopress import algorithms, problems
from paretopress.designs import in_own_signs
from paretopress.errors import InputError
from paretopress.evaluation.dependencies import Dependencies
from paretopress.evaluation.function import Function
from paretopress.evaluation.journal import Journal
from paretopress.evaluation.result import Result
from paretopress.evaluation.watcher import Watcher
from paretopress.evaluation.workers import Workers
from paretopress.problems.base import Problem, whole_number
from paretopress.search.method import choose_method
from paretopress.search.progress import advice_on_loss
from paretopress.search.run import RunSpec, run
from paretopress.search.start import is_one_row, start_rows
from paretopress.support.arrays import Floats
from paretopress.support.labels import truth


def minimize(
    problem: str | Problem | Any,
    algorithm: str | Callable[..., Any] | Any,
    *,
    variant: str | None = None,
    evaluations: int = 20_000,
    seed: int = 1,
    snapshots: Sequence[int] = (),
    stop: Callable[[Floats], bool] | None = None,
    stop_every: int = 1,
    start: Any = (),
    workers: int = 1,
    journal: str | PathLike[str] | None = None,
    progress: bool | None = None,
    **options: Any,
) -> Result:
    """Approximate a problem's Pareto front.

    Args:
        problem: a `Problem`, the name of a test problem, or a problem of pymoo's.
        algorithm: a name or label, such as "nsga2", "NSGA-II" or "mocde/pe"; your own function
            `(problem, rng, **options)`; or an algorithm of pymoo's.
        variant: a named set of options; by default the recommended one.
        evaluations: the budget. It is never passed, and derivatives count.
        seed: the same seed gives the same bytes.
        snapshots: evaluation counts at which to keep the front. They change no result.
        stop: is shown the front after each generation, in the problem's own signs, and ends the
            run by returning True.
        stop_every: the evaluations between two such looks, where generations are shorter.
        start: known designs, which are evaluated first: rows, dicts, a DataFrame or a `Result`.
        workers: the processes that evaluate a generation side by side. It changes no result.
        journal: a file that keeps each evaluation as it ends. The same call resumes from it.
        progress: whether to show a bar; by default a long run in a terminal or notebook does.
        options: override the variant's. Unknown ones are refused.
    """
    chosen = as_problem(problem)
    algorithm, variant = _as_algorithm(algorithm, variant, chosen)
    if _is_option(algorithm, start):
        options["start"], start = start, ()
    seed, legend = whole_number("seed", seed, least=0), chosen.legend
    spec = RunSpec(
        whole_number("evaluations", evaluations, least=1),
        seed,
        [whole_number("a snapshot", count, least=1) for count in snapshots],
        None if stop is None else lambda front: _stops(stop(in_own_signs(legend, front))),
        whole_number("stop_every", stop_every, least=1),
        start_rows(chosen, start),
        partial(_source, whole_number("workers", workers, least=1), journal, seed),
        None if progress is None else truth("progress", progress),
    )
    method = choose_method(chosen, algorithm, variant, options, spec.evaluations)
    with advice_on_loss(journal):
        return run(chosen, method, spec)


def as_problem(problem: Any) -> Problem:
    if isinstance(problem, Problem):
        return problem
    if _is_pymoos(problem):
        from paretopress.sources.pymoo_bridge import problem_from

        return problem_from(problem)
    if not isinstance(problem, str):
        raise InputError(
            f"problem must be a name, a paretopress.Problem or one of pymoo's, not {problem!r}"
        )
    return problems.problem(problem)


def _as_algorithm(
    algorithm: Any, variant: str | None, problem: Problem
) -> tuple[str | Callable[..., Any], str | None]:
    """A module's name or a function, and the variant."""
    if _is_pymoos(algorithm):
        from paretopress.sources.pymoo_bridge import algorithm_from

        return algorithm_from(algorithm, problem), variant
    if callable(algorithm):
        return algorithm, variant
    name, named = algorithms.name_and_variant(str(algorithm))
    if named and variant is not None:
        raise InputError(f'"{algorithm}" names its variant already; leave out variant="{variant}"')
    return name, named or variant


def _is_pymoos(thing: Any) -> bool:
    """An object or a class, told without loading pymoo."""
    kind = thing if isinstance(thing, type) else type(thing)
    return any(base.__module__.startswith("pymoo.") for base in kind.__mro__)


def _is_option(algorithm: str | Callable[..., Any], start: Any) -> bool:
    """A local method has an option `start`: one bare vector, a word, or None."""
    if callable(algorithm) or "start" not in algorithms.algorithm(algorithm).Options.model_fields:
        return False
    return isinstance(start, str | None) or is_one_row(start)


def _source(workers: int, journal: Any, seed: int, problem: Problem) -> Function | Journal:
    if not isinstance(journal, str | PathLike | None):
        raise InputError(f"journal must be the name of a file, not {journal!r}")
    function = Workers(problem, workers, seed, Watcher()) if workers > 1 else Function(problem)
    if journal is None:
        return function
    watcher = Dependencies(problem)
    return Journal(function, Path(journal).expanduser(), watcher, watcher.reach.generators)


def _stops(answer: object) -> bool:
    if isinstance(answer, str):  # Python would take "no" for true
        raise InputError(f"stop must return True or False, not {answer!r}")
    return bool(answer)

"""One run of one algorithm on one problem."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from paretopress import algorithms, problems
from paretopress.algorithms.core.caller import Caller
from paretopress.algorithms.core.result import Result
from paretopress.algorithms.running.progress import advice_on_loss
from paretopress.algorithms.running.run import Conduct, run
from paretopress.algorithms.running.start import is_one_row, start_rows
from paretopress.designs import in_own_signs
from paretopress.errors import InputError
from paretopress.problems.base import Problem, whole_number
from paretopress.support.arrays import Floats
from paretopress.support.labels import truth


class _Default:
    """Tells a keyword that was left out from any value that a user's algorithm may be meant."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __repr__(self) -> str:
        return repr(self.value)


_NONE: Any = _Default(None)
_ONE: Any = _Default(1)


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
    start: Any = _NONE,
    workers: int = _ONE,
    journal: str | PathLike[str] | None = _NONE,
    progress: bool | None = _NONE,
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

    Your own algorithm gets `start`, `workers`, `journal` and `progress` as they are, in our place,
    if it has such a parameter.
    """
    chosen = as_problem(problem)
    is_lent = _is_pymoos(algorithm)
    algorithm, variant = _as_algorithm(algorithm, variant, chosen)
    keywords = {"start": start, "workers": workers, "journal": journal, "progress": progress}
    ours = {key: value for key, value in keywords.items() if not isinstance(value, _Default)}
    options |= {key: ours.pop(key) for key in ([] if is_lent else _taken_by(algorithm, ours))}
    seed, legend = whole_number("seed", seed, least=0), chosen.legend
    conduct = Conduct(
        whole_number("evaluations", evaluations, least=1),
        seed,
        [whole_number("a snapshot", count, least=1) for count in snapshots],
        None if stop is None else lambda front: _stops(stop(in_own_signs(legend, front))),
        whole_number("stop_every", stop_every, least=1),
        start_rows(chosen, ours.get("start")),
        partial(_caller, ours.get("workers", 1), ours.get("journal"), seed),
        None if ours.get("progress") is None else truth("progress", ours["progress"]),
        head_start=True,
    )
    with advice_on_loss(ours.get("journal")):
        return run(chosen, algorithm, variant, options, conduct)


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


def _taken_by(algorithm: str | Callable[..., Any], given: dict[str, Any]) -> list[str]:
    """The keywords that are the algorithm's own options."""
    if not given:
        return []
    if not callable(algorithm):
        # A local method's option `start` is one bare vector, or a word.
        start, options = given.get("start"), algorithms.algorithm(algorithm).Options.model_fields
        is_bare = isinstance(start, str | None) or is_one_row(start)
        return ["start"] * ("start" in given and "start" in options and is_bare)
    parameters = inspect.signature(algorithm).parameters
    takes_any = any(p.kind is p.VAR_KEYWORD for p in parameters.values())
    for key in (key for key in given if takes_any and key not in parameters):
        warnings.warn(
            f'your algorithm takes any keyword, so it gets "{key}", and minimize does not apply it',
            stacklevel=3,
        )
    return [key for key in given if takes_any or key in parameters]


def _caller(workers: Any, journal: Any, seed: int, problem: Problem) -> Caller:
    caller = Caller(problem)
    if (count := whole_number("workers", workers, least=1)) > 1:
        from paretopress.algorithms.running.workers import Workers

        caller = Workers(problem, count, seed)
    if journal is not None:
        from paretopress.algorithms.running.journal import Journal

        if not isinstance(journal, str | PathLike):
            raise InputError(f"journal must be the name of a file, not {journal!r}")
        caller = Journal(caller, Path(journal).expanduser())
    return caller


def _stops(answer: object) -> bool:
    if isinstance(answer, str):  # Python would take "no" for true
        raise InputError(f"stop must return True or False, not {answer!r}")
    return bool(answer)

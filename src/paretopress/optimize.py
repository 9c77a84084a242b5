"""One run of one algorithm on one problem."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from functools import partial
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import Any

from paretopress import algorithms, problems
from paretopress.designs import in_own_signs
from paretopress.errors import EvaluationError, InputError
from paretopress.evaluation.callback import Stop
from paretopress.evaluation.dependencies import Dependencies
from paretopress.evaluation.function import Function
from paretopress.evaluation.journal import Journal
from paretopress.evaluation.result import OUTAGE, Result
from paretopress.evaluation.watcher import Watcher
from paretopress.evaluation.workers import Workers
from paretopress.problems.base import Formula, Problem, whole_number
from paretopress.search.known import measured_rows
from paretopress.search.method import choose_method
from paretopress.search.plan import Plan, earlier_plan
from paretopress.search.run import RunSpec, Source, keeps_history, run
from paretopress.search.start import earlier_rows, is_one_row, start_rows
from paretopress.search.stops import Converged, Progress
from paretopress.support.arrays import Floats
from paretopress.support.labels import truth
from paretopress.support.wording import plural


def minimize(
    problem: str | Problem | Any,
    algorithm: str | Callable[..., Any] | Any,
    *,
    variant: str | None = None,
    evaluations: int = 20_000,
    seed: int = 1,
    snapshots: Sequence[int] = (),
    stop: Callable[[Floats], bool] | Converged | None = None,
    stop_every: int = 1,
    max_seconds: float | None = None,
    start: Any = (),
    known: Any = None,
    history: bool | None = None,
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
            run by returning True. `Converged()` ends it once the front no longer advances.
        stop_every: the evaluations between two such looks, where generations are shorter.
        max_seconds: no evaluation is begun so long after the first.
        start: designs that are evaluated first: rows, dicts, a DataFrame or a `Result`.
        known: designs with their measured values, which cost nothing: a DataFrame such as
            `Result.history`, dicts or a `Result`.
        history: whether to keep every evaluation. By default they are kept unless the function is
            compiled and an evolutionary algorithm has a budget of 2,000 or more.
        workers: the processes that evaluate a generation side by side.
        journal: a file that keeps each evaluation as it ends. The same call resumes from it.
        progress: whether to show a bar; by default a long run in a terminal or notebook does.
        options: override the variant's. Unknown ones are refused.

    Returns:
        The best of all evaluated designs. On a test problem, without a history, or with
        `external_archive=False`, it is the algorithm's own answer, such as its population.

    Raises:
        EvaluationError: if the function or the algorithm raises. This error, and a
            `KeyboardInterrupt` too, has what was found until then as its `result`.
    """
    chosen = as_problem(problem)
    algorithm, variant = _as_algorithm(algorithm, variant, chosen)
    if _is_option(algorithm, start):
        options["start"], start = start, ()
    evaluations = whole_number("evaluations", evaluations, least=1)
    seed, path = whole_number("seed", seed, least=0), _journal_path(journal)
    name = algorithm if isinstance(algorithm, str) else None
    earlier = earlier_plan(path)
    plan = Plan.following(earlier, name, evaluations)
    method = choose_method(chosen, algorithm, variant, options, evaluations, plan.fitted_to)
    if earlier and (notice := earlier.obstacle(plan, method, options, chosen.n_obj)):
        warnings.warn(f"{path}: {notice}", stacklevel=2)
    measured = measured_rows(chosen, known, "known")
    if history is None:
        history = keeps_history(chosen, evaluations, len(measured.x)) or method.uses_gradients
    is_own = not isinstance(chosen.function, Formula) or len(measured.x) > 0
    is_converged = isinstance(stop, Converged)
    spec = RunSpec(
        evaluations,
        seed,
        [whole_number("a snapshot", count, least=1) for count in snapshots],
        _stop_rule(stop, chosen),
        None if is_converged else whole_number("stop_every", stop_every, least=1),
        _seconds(max_seconds),
        start_rows(chosen, start),
        earlier_rows(chosen, start),
        measured if len(measured.x) else None,
        plan.seeds_by_designs,
        partial(_source, whole_number("workers", workers, least=1), path, plan, seed),
        None if progress is None else truth("progress", progress),
        truth("history", history),
        "instead" if is_own and "external_archive" not in options else "no",
    )
    try:
        result = run(chosen, method, spec)
    except (EvaluationError, KeyboardInterrupt) as error:
        _say_what_is_left(error, path)
        raise
    if streak := result.notes.get(OUTAGE):
        again = "The same call tries them again" if path else "Go on with known=result"
        warnings.warn(
            f"the last {plural(streak, 'evaluation')} failed, which looks like an outage, so the "
            f"run is not finished. {again}",
            stacklevel=2,
        )
    return result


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
    return algorithms.with_variant(str(algorithm), variant)


def _is_pymoos(thing: Any) -> bool:
    """An object or a class, told without loading pymoo."""
    kind = thing if isinstance(thing, type) else type(thing)
    return any(base.__module__.startswith("pymoo.") for base in kind.__mro__)


def _is_option(algorithm: str | Callable[..., Any], start: Any) -> bool:
    """A local method has an option `start`: one bare vector, a word, or None."""
    if callable(algorithm) or "start" not in algorithms.algorithm(algorithm).Options.model_fields:
        return False
    return isinstance(start, str | None) or is_one_row(start)


def _journal_path(journal: Any) -> Path | None:
    if not isinstance(journal, str | PathLike | None):
        raise InputError(f"journal must be the name of a file, not {journal!r}")
    return None if journal is None else Path(journal).expanduser()


def _source(workers: int, journal: Path | None, plan: Plan, seed: int, problem: Problem) -> Source:
    watcher = Dependencies(problem, journal, plan.as_note()) if journal else Watcher()
    function = Workers(problem, workers, seed, watcher) if workers > 1 else Function(problem)
    return Journal(function, journal, watcher) if journal else function


def _stop_rule(stop: Any, problem: Problem) -> Stop | None:
    if isinstance(stop, Converged):
        return Progress(stop).has_stalled
    if stop is not None and not callable(stop):
        raise InputError(f"stop must be a function of the front, or Converged(), not {stop!r}")
    legend = problem.legend

    def stops(front: Floats, _used: int) -> bool:
        if isinstance(answer := stop(in_own_signs(legend, front)), str):
            # Python would take "no" for true.
            raise InputError(f"stop must return True or False, not {answer!r}")
        return bool(answer)

    return None if stop is None else stops


def _seconds(limit: Any) -> float | None:
    is_number = isinstance(limit, Real) and not isinstance(limit, bool)
    if limit is not None and not (is_number and limit > 0):
        raise InputError(f"max_seconds must be a number above 0, not {limit!r}")
    return None if limit is None else float(limit)


def _say_what_is_left(error: BaseException, journal: Path | None) -> None:
    result = getattr(error, "result", None)
    if result is not None and result.evaluations > 1:
        note = (
            "What was found until then is this exception's attribute `result`; in a notebook, that "
            "is sys.last_value.result."
        )
        error.add_note(f"{note} The same call goes on from {journal}." if journal else note)

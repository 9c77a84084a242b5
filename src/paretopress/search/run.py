"""One run, from checked arguments to its result."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Literal

import numpy as np

from paretopress.algorithms.core.options import SMALL_BUDGET
from paretopress.errors import EvaluationError, InputError
from paretopress.evaluation import result as notes
from paretopress.evaluation.callback import Callback, Stop
from paretopress.evaluation.evaluator import Evaluator
from paretopress.evaluation.function import Function
from paretopress.evaluation.history import History, Measured
from paretopress.evaluation.journal import Journal
from paretopress.evaluation.points import Points, best_rows, distinct_rows, take
from paretopress.evaluation.result import Front, Infeasible, Result
from paretopress.problems.base import Problem
from paretopress.search.known import best_first
from paretopress.search.log_scale import as_searched
from paretopress.search.method import Method
from paretopress.search.progress import progress_bar
from paretopress.support.arrays import Floats

MOST_HISTORY = 2**25  # numbers, which take 270 MB
_MOST_REASONS = 10
Source = Function | Journal


@dataclass(frozen=True)
class RunSpec:
    """All of a run but its problem and its algorithm. `minimize` explains most fields."""

    evaluations: int
    seed: int
    snapshots: Sequence[int] = ()
    stop: Stop | None = None
    stop_every: int | None = 1
    max_seconds: float | None = None
    start: Floats | None = None  # as `start_rows` returns them
    avoided: Floats | None = None  # designs of an earlier run, which no child should repeat
    known: Measured | None = None
    seeds_by_designs: bool = True  # whether `start` and `known` take part in the seed
    source: Callable[[Problem], Source] = Function
    progress: bool | None = False
    history: bool = False
    best_of_all: Literal["no", "beside", "instead"] = "no"  # of the algorithm's own answer


def run(posed: Problem, method: Method, spec: RunSpec) -> Result:
    """An `EvaluationError` or a `KeyboardInterrupt` gets what was found as its `result`."""
    problem = as_searched(posed)
    with closing(spec.source(problem)) as source:
        evaluator = new_evaluator(problem, method, spec, source)
        answer = evaluator.blank(0)
        counts = (lambda: evaluator.answered), (lambda: source.replayed)
        try:
            with progress_bar(spec.progress, spec.evaluations, *counts):
                answer = method.search(evaluator, new_generator(spec))
            evaluator.raise_error()
            evaluator.look_for_outage()
            result, x = result_of(problem, method, spec, evaluator, answer)
            if source.confirms(x, is_down=notes.OUTAGE in result.notes):
                return result
        except (EvaluationError, KeyboardInterrupt) as error:
            evaluator.has_own_answer = False
            found = replace(spec, best_of_all="instead")
            error.result = result_of(problem, method, found, evaluator, answer)[0]  # type: ignore[union-attr]
            raise
    return run(posed, method, spec)  # without the values that the journal has found outdated


def keeps_history(problem: Problem, evaluations: int, known: int) -> bool:
    """By default. It would slow a long run of a compiled function by half."""
    return not problem.is_compiled or evaluations < SMALL_BUDGET or known > 0


def new_generator(spec: RunSpec) -> np.random.Generator:
    """With the seed alone, a run from an earlier one's designs would draw its children again."""
    given = [x for x in (spec.start, spec.known and spec.known.x) if x is not None and len(x)]
    if not (given and spec.seeds_by_designs):
        return np.random.default_rng(spec.seed)
    rows, earlier = np.unique(np.vstack(given), axis=0), spec.avoided
    if earlier is not None and np.array_equal(np.unique(earlier[: len(rows)], axis=0), rows):
        rows = earlier  # that run began with the same designs, and so had this very seed
    designs = sha256(rows.tobytes()).digest()
    return np.random.default_rng([spec.seed, int.from_bytes(designs)])


def new_evaluator(problem: Problem, method: Method, spec: RunSpec, source: Source) -> Evaluator:
    if spec.start is not None and len(spec.start) > spec.evaluations:
        raise InputError(
            f"start has {len(spec.start)} designs, but the budget is {spec.evaluations}"
        )
    rows = spec.evaluations if spec.history or method.external_archive else 0
    if not method.external_archive:
        rows = min(rows, MOST_HISTORY // (problem.n_var + problem.signs.size + 1))
    known = spec.known and best_first(problem, spec.known)
    known = known and Measured(problem.as_searched(known.x), known.values)
    overruns = method.is_built_in and problem.n_eq > 0
    rules = spec.stop, spec.stop_every, spec.max_seconds
    evaluator = Evaluator(
        problem,
        spec.evaluations,
        seed=spec.seed,
        source=source,
        callback=Callback(spec.snapshots, *rules, overruns, method.external_archive),
        start=None if spec.start is None else problem.as_searched(spec.start),
        known=known,
        repairs=method.is_built_in,
        history=rows,
        holds_errors=True,
    )
    evaluator.has_own_answer = method.uses_gradients
    if evaluator.repair and spec.avoided is not None:
        evaluator.repair.avoid(problem.as_searched(spec.avoided))
    return evaluator


def result_of(
    problem: Problem, method: Method, spec: RunSpec, evaluator: Evaluator, answer: Points
) -> tuple[Result, Floats]:
    """With the searched vectors of all designs that it offers."""
    kept, callback, best = evaluator.history, evaluator.callback, None
    has_all = evaluator.has_whole_history and bool(spec.history or method.external_archive)
    choose = distinct_rows if method.keep_dominated else best_rows
    own = take(answer, choose(answer.f, answer.violation))
    is_instead = spec.best_of_all == "instead" and not evaluator.has_own_answer
    is_beside = spec.best_of_all == "beside" and not (
        method.uses_gradients and evaluator.has_own_answer
    )
    if has_all and (method.external_archive or is_instead or is_beside):
        everything = evaluator.points_in(kept)
        best = take(everything, best_rows(everything.f, everything.violation))
    own = best if best and method.external_archive else own
    offered = best if best and is_instead else own
    closest, nearest = evaluator.points_in(evaluator.tally.closest[None]), None
    if 0 < (violation := closest.violation.item()) < np.inf:
        nearest = Infeasible(problem.as_evaluated(closest.x)[0], closest.f[0], violation)
    history = None
    if has_all and spec.history:
        x, values = problem.as_evaluated(kept[:, : problem.n_var]), kept[:, problem.n_var : -1]
        history = History(x, values, evaluator.known, problem.returns.constraints)
    result = Result(
        x=problem.as_evaluated(offered.x),
        f=offered.f,
        evaluations=evaluator.used,
        failed=evaluator.failed,
        snapshots=callback.snapshots(own.f, evaluator.used),
        notes=_notes(spec, evaluator) | ({notes.NO_FEASIBLE_POINT: 1} if nearest else {}),
        least_infeasible=nearest,
        legend=problem.legend,
        snapshot_violations={int(n): least for n, least in evaluator.tally.milestones.tolist()},
        evaluated=history,
        best_of_all=Front(problem.as_evaluated(best.x), best.f) if best and is_beside else None,
    )
    return result, np.vstack([offered.x, (best or offered).x, closest.x[: bool(nearest)]])


def _notes(spec: RunSpec, evaluator: Evaluator) -> dict[str, int]:
    found, is_early = dict(evaluator.notes), evaluator.used < spec.evaluations
    callback, repair = evaluator.callback, evaluator.repair
    if callback.has_stopped:
        found.pop(notes.CUT_SHORT, None)
    for note, holds in (
        (notes.ALL_TRIED, is_early and repair and repair.has_tried_all),
        (notes.CONVERGED, callback.has_stopped and spec.stop_every is None),
        (notes.TIMED_OUT, is_early and callback.has_timed_out),
        (notes.NO_HISTORY, spec.history and not evaluator.has_whole_history),
    ):
        found |= {note: 1} if holds else {}
    return found | _commonest(evaluator.failures)


def _commonest(failures: Counter[str]) -> dict[str, int]:
    """As notes, in an order that does not depend on timing."""
    ranked = sorted(failures.items(), key=lambda item: (-item[1], item[0]))
    if rest := sum(count for _, count in ranked[_MOST_REASONS:]):
        ranked[_MOST_REASONS:] = [("other reasons", rest)]
    return {notes.FAILURE + reason: count for reason, count in ranked}

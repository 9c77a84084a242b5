"""One run, from checked arguments to its result."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from paretopress.errors import InputError
from paretopress.evaluation.callback import Callback
from paretopress.evaluation.evaluator import Evaluator
from paretopress.evaluation.function import Function
from paretopress.evaluation.journal import Journal
from paretopress.evaluation.points import Points, best_rows, distinct_rows, take
from paretopress.evaluation.result import (
    ALL_TRIED,
    FAILURE,
    NO_FEASIBLE_POINT,
    Infeasible,
    Result,
)
from paretopress.problems.base import Problem
from paretopress.search.method import Method
from paretopress.search.progress import progress_bar
from paretopress.support.arrays import Floats

_MOST_REASONS = 10


@dataclass(frozen=True)
class RunSpec:
    """All of a run but its problem and its algorithm. `minimize` explains the fields."""

    evaluations: int
    seed: int
    snapshots: Sequence[int] = ()
    stop: Callable[[Floats], bool] | None = None
    stop_every: int = 1
    start: Floats | None = None  # as `start_rows` returns them
    source: Callable[[Problem], Function | Journal] = Function
    progress: bool | None = False


def run(problem: Problem, method: Method, spec: RunSpec) -> Result:
    if spec.start is not None and len(spec.start) > spec.evaluations:
        raise InputError(
            f"start has {len(spec.start)} designs, but the budget is {spec.evaluations}"
        )
    overruns = method.is_built_in and problem.n_eq > 0
    callback = Callback(
        spec.snapshots, spec.stop, spec.stop_every, overruns, method.external_archive
    )
    with closing(spec.source(problem)) as source:
        evaluator = Evaluator(
            problem,
            spec.evaluations,
            seed=spec.seed,
            source=source,
            callback=callback,
            start=spec.start,
            repairs=method.is_built_in,
            history=spec.evaluations if method.external_archive else 0,
        )
        counts = (lambda: evaluator.answered), (lambda: source.replayed)
        with progress_bar(spec.progress, spec.evaluations, *counts):
            answer = method.search(evaluator, np.random.default_rng(spec.seed))
    if method.external_archive:
        answer = evaluator.points_in(evaluator.history)
    choose = distinct_rows if method.keep_dominated else best_rows
    best = take(answer, choose(answer.f, answer.violation))
    notes = dict(evaluator.notes)
    if evaluator.repair and evaluator.repair.has_tried_all and evaluator.used < spec.evaluations:
        notes[ALL_TRIED] = 1
    notes |= _commonest(source.failures)
    if nearest := _least_infeasible(problem, evaluator.points_in(evaluator.tally.closest[None])):
        notes[NO_FEASIBLE_POINT] = 1
    return Result(
        x=problem.as_evaluated(best.x),
        f=best.f,
        evaluations=evaluator.used,
        failed=evaluator.failed,
        snapshots=callback.snapshots(best.f, evaluator.used),
        notes=notes,
        least_infeasible=nearest,
        legend=problem.legend,
        snapshot_violations={int(n): least for n, least in evaluator.tally.milestones.tolist()},
    )


def _least_infeasible(problem: Problem, closest: Points) -> Infeasible | None:
    if not 0 < closest.violation[0] < np.inf:
        return None
    return Infeasible(problem.as_evaluated(closest.x)[0], closest.f[0], float(closest.violation[0]))


def _commonest(failures: Counter[str]) -> dict[str, int]:
    """As notes, in an order that does not depend on timing."""
    ranked = sorted(failures.items(), key=lambda item: (-item[1], item[0]))
    if rest := sum(count for _, count in ranked[_MOST_REASONS:]):
        ranked[_MOST_REASONS:] = [("other reasons", rest)]
    return {FAILURE + reason: count for reason, count in ranked}

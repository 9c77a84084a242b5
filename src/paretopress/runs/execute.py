"""Do the runs of one block of seeds."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from paretopress.algorithms.core.result import Result
from paretopress.errors import EvaluationError, UserError
from paretopress.indicators.catalogue import UNARY, ReferenceSet
from paretopress.optimize import minimize
from paretopress.plan.records import Runs, Settings
from paretopress.problems.base import Problem
from paretopress.runs import store
from paretopress.sources.build import build_algorithm, build_problem, true_front
from paretopress.sources.program import Program
from paretopress.support.arrays import Floats
from paretopress.support.fingerprint import fingerprint
from paretopress.usercode.loading import source_file


def run_block(runs: Runs, seeds: range) -> None:
    """Run and store `seeds`. If the user's code raises for some, the others are stored still."""
    settings = runs.settings
    if runs.budget_from:
        spent = [result.evaluations for result in store.load(runs.budget_from).values()]
        settings = settings | {"evaluations": round(sum(spent) / len(spent))}
    solve = solver(settings)
    for reference, planned in runs.user_code.items():
        if fingerprint(source_file(reference)) != planned:  # or new code would pass for the old
            raise UserError(f"{reference} was edited while the workflow ran")
    results, seconds, errors = {}, {}, []
    for seed in seeds:
        start = time.perf_counter()
        try:
            results[seed] = solve(seed)
        except UserError as error:
            errors.append(error)
        seconds[seed] = time.perf_counter() - start
    store.save(Path(runs.folder), settings, results, seconds)
    if errors:
        more = f" {len(errors) - 1} more seeds failed too." if len(errors) > 1 else ""
        raise EvaluationError(f"{errors[0]}{more}")


def solver(settings: Settings) -> Callable[[int], Result]:
    """The function from a seed to its result."""
    problem, algorithm = build_problem(settings["problem"]), build_algorithm(settings["algorithm"])
    keywords = settings["algorithm"]["options"] | _from_true_front(settings, problem)
    budget, grid = settings["evaluations"], settings["snapshots"]
    snapshots = [max(1, round(budget * (i + 1) / grid)) for i in range(grid)]

    def solve(seed: int) -> Result:
        result = minimize(
            problem, algorithm, evaluations=budget, seed=seed, snapshots=snapshots, **keywords
        )
        if isinstance(problem.function, Program) and result.failed == result.evaluations:
            cause = problem.function.last_failure or "its values are not finite"
            raise EvaluationError(f"every call of {problem.function.command} failed: {cause}")
        return result

    return solve


def _from_true_front(settings: Settings, problem: Problem) -> dict[str, Any]:
    """What a source's protocol reads from the true front. The algorithms never do."""
    keywords: dict[str, Any] = {}
    if stop := settings.get("stop"):
        reference_set = ReferenceSet(true_front(settings["problem"], stop["sampling"]), np.empty(0))
        measure = UNARY[stop["indicator"]].measure
        assert measure is not None

        def is_near(front: Floats) -> bool:
            return bool(measure(front, reference_set) < stop["below"])

        keywords |= {"stop": is_near, "stop_every": stop["every"]}
    if settings.get("start_on_front"):
        points = settings["algorithm"]["options"]["points"]
        optimal = problem.pareto_set(points + 1)
        gaps = np.linalg.norm(np.diff(problem.front(points), axis=0), axis=1)
        keywords |= {"start": optimal[len(optimal) // 2], "step": float(np.median(gaps))}
    return keywords

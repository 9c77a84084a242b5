"""What other kinds of variable cost beside reals; permutations beside pymoo; ask and tell."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numba
import numpy as np
import pandas as pd

import paretopress as pp
from benchmarks.engineering import SEEDS, posed
from benchmarks.timing import medians, print_table

ALGORITHMS = ["nsga2", "moead", "mocde", "sms_emoa"]


def main() -> None:
    kinds()
    permutations()
    asking()


def kinds() -> None:
    weights = np.arange(100.0)

    def sums(x: np.ndarray) -> tuple[float, float]:
        return (x * weights).sum(), -(x * weights[::-1]).sum()

    def of_100(function: Callable, **keywords: bool) -> pp.Problem:
        return pp.Problem(function, [0] * 100, [1] * 100, 2, **keywords)

    named = {"a": pp.Real(0, 1), "n": pp.Integer(0, 1000), "c": pp.Choice([1, 2, 3, 4])}
    jitted = numba.njit(sums)
    pairs = {
        "100 bits, plain function": (of_100(sums, integrality=True), of_100(sums)),
        "100 bits, compiled function": (of_100(jitted, integrality=True), of_100(jitted)),
        "3 named, mixed variables": (
            pp.Problem(lambda d: (d["a"] + d["n"], d["c"] - d["a"]), n_obj=2, variables=named),
            pp.Problem(lambda x: (x[0] + x[1], x[2] - x[0]), [0, 0, 1], [1, 1000, 4], 2),
        ),
    }

    def ratio(problems: tuple[pp.Problem, pp.Problem], algorithm: str) -> str:
        tasks = {str(i): partial(pp.minimize, own, algorithm) for i, own in enumerate(problems)}
        medians(tasks, 1)
        return f"{np.divide(*medians(tasks, 11).values()):.2f}"

    rows = [[name, *(ratio(pair, a) for a in ALGORITHMS)] for name, pair in pairs.items()]
    print_table(["Time / that with reals in a vector", *ALGORITHMS], rows)


def permutations() -> None:
    rows = []
    for name, pose in {
        "Salesman, 30 cities": partial(posed.salesman, 30, seed=101),
        "Salesman, 100 cities": partial(posed.salesman, 100, seed=102),
        "Flow shop, 20 jobs on 5 machines": partial(posed.flow_shop, 20, 5, seed=103),
        "Flow shop, 50 jobs on 10 machines": partial(posed.flow_shop, 50, 10, seed=104),
    }.items():
        plain, compiled = _against_pymoo(pose()), _against_pymoo(pose(compiled=True))
        speeds = compiled["speed"], plain["speed"], plain["limit"]
        ratios = [f"{speed.median():.1f}" for speed in speeds]
        rows.append([name, f"{plain.volume.median():.2f}", f"{plain.repeats.max():.1%}", *ratios])
    speeds = ["Times as fast: compiled function", "NumPy function", "Its bare calls"]
    print_table(["NSGA-II", "Hypervolume / pymoo's", "Repeated designs", *speeds], rows)


def _against_pymoo(problem: pp.Problem) -> pd.DataFrame:
    pp.minimize(problem, "nsga2", evaluations=200)
    rows = []
    for seed in SEEDS:
        settings = {"population": 100, "evaluations": 20_000, "seed": seed}
        own = {"external_archive": False, "history": True, "progress": False}
        ours, seconds = _timed(pp.minimize, problem, "nsga2", **own, **settings)
        theirs, pymoos = _timed(posed.pymoo_on_orders, problem, **settings)
        _, bare = _timed(list, map(problem.function, problem.arguments(ours.evaluated.x)))
        repeats = 1 - len(np.unique(ours.evaluated.x, axis=0)) / ours.evaluations
        volume = np.divide(*posed.volumes(ours.f, theirs))
        rows.append([volume, repeats, pymoos / seconds, pymoos / bare])
    return pd.DataFrame(rows, columns=["volume", "repeats", "speed", "limit"])


def _timed(call: Callable, *arguments: Any, **keywords: Any) -> tuple[Any, float]:
    start = time.perf_counter()
    return call(*arguments, **keywords), time.perf_counter() - start


def asking() -> None:
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem

    zdt1 = pp.problem("zdt1")

    def ours(evaluations: int, size: int) -> None:
        settings = {"algorithm": "nsga2", "evaluations": evaluations, "population": size}
        search = pp.AskTell(zdt1.lower, zdt1.upper, 2, **settings)
        while len(batch := search.ask(size)):
            values = pd.DataFrame(zdt1.evaluate(batch.to_numpy()), batch.index, ["f1", "f2"])
            search.tell(pd.concat([batch, values], axis=1))

    def in_pymoo(evaluations: int, size: int) -> None:
        search = NSGA2(size)
        search.setup(Problem(30, 2, xl=0, xu=1), termination=("n_eval", evaluations), seed=1)
        for _ in range(evaluations // size):
            batch = search.ask()
            search.tell(infills=batch.set("F", zdt1.evaluate(batch.get("X"))))

    rows = []
    for sizes in ((320, 8), (20_000, 100)):
        tasks = {"ours": partial(ours, *sizes), "pymoo": partial(in_pymoo, *sizes)}
        medians(tasks, 1)
        own, theirs = medians(tasks, 5).values()
        rows.append([*sizes, f"{1000 * own:.0f}", f"{theirs / own:.1f}"])
    print_table(["Evaluations", "Batch", "Ask and tell (ms)", "pymoo / ours"], rows)

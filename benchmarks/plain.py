"""NSGA-II on ZDT1 as a plain Python function, beside the peers and the bare calls."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import ElementwiseProblem
from pymoo.optimize import minimize

import paretopress as pp
from benchmarks.peers import genoxide_algorithm
from benchmarks.timing import medians, print_table
from paretopress.support.arrays import Floats

EVALUATIONS = 20_000


def as_list(x: Floats) -> list[float]:
    g = 1 + 9 * x[1:].mean()
    return [x[0], g * (1 - math.sqrt(x[0] / g))]


def as_array(x: Floats) -> Floats:
    g = 1 + 9 * np.sum(x[1:]) / 29
    return np.array([x[0], g * (1 - np.sqrt(x[0] / g))])


def main() -> None:
    head = ["The function returns", "Ours (ms)", "genoxide / ours", "pymoo / ours"]
    rows = [_row("A list", as_list), _row("An array", as_array)]
    print_table([*head, "Ours / the bare calls"], rows)


def _row(name: str, function: Callable[[Floats], Any]) -> list[str]:
    class Elementwise(ElementwiseProblem):
        def _evaluate(self, x: Floats, out: dict[str, Any]) -> None:
            out["F"] = function(x)

    problem, theirs = (
        pp.Problem(function, [0] * 30, [1] * 30, 2),
        Elementwise(n_var=30, n_obj=2, xl=0, xu=1),
    )
    vectors = [*np.random.default_rng(0).random((100, 30))] * (EVALUATIONS // 100)

    def bare() -> None:
        for x in vectors:
            function(x)

    ours = partial(pp.minimize, problem, "nsga2")
    ours()
    tasks = {
        "ours": ours,
        "genoxide": lambda: genoxide_algorithm("nsga2", problem, 100, 1).run(
            function, evaluations=EVALUATIONS
        ),
        "bare": bare,
    }
    seconds = medians(tasks, 31)
    slow = medians(
        {
            "ours": ours,
            "pymoo": partial(minimize, theirs, NSGA2(100), ("n_eval", EVALUATIONS), seed=1),
        },
        3,
    )
    return [
        *(name, f"{1000 * seconds['ours']:.0f}", f"{seconds['genoxide'] / seconds['ours']:.2f}"),
        *(f"{slow['pymoo'] / slow['ours']:.0f}", f"{seconds['ours'] / seconds['bare']:.2f}"),
    ]

"""One warm run of 20,000 evaluations with 100 points, beside genoxide, pygmo and pymoo."""

from collections.abc import Callable
from functools import partial

import genoxide.problems
import numba
import numpy as np
from pymoo.problems import get_problem

import paretopress as pp
from benchmarks.peers import run_genoxide, run_pygmo, run_pymoo
from benchmarks.timing import medians, print_table
from paretopress.support.arrays import Floats

EVALUATIONS = 20_000
IN_RUST = {"zdt1": genoxide.problems.Zdt1, "dtlz2": genoxide.problems.Dtlz2}
PEERS = "genoxide", "pygmo", "pymoo"
# With the algorithm that it is held against, and the peers that have that one.
CONTENDERS = {
    "nsga2/standard": ("nsga2", PEERS),
    "moead/de": ("moead", PEERS),
    "moead/standard": ("moead", PEERS),
    "nsga3/standard": ("nsga3", ("genoxide",)),
    "spea2/standard": ("spea2", ("genoxide",)),
    "sms_emoa/standard": ("sms_emoa", ("genoxide",)),
    "rvea/standard": ("rvea", ("pymoo",)),
    "mocde/pe": ("nsga2", PEERS),
    "mocde/plus": ("nsga2", PEERS),
}


def main() -> None:
    head = ["Problem", "Algorithm", "Ours (ms)", *(f"{peer} / ours" for peer in PEERS)]
    print_table([*head, "Objective's share"], [row for name in IN_RUST for row in _rows(name)])


def _rows(name: str) -> list[list[str]]:
    problem = pp.problem(name)
    tasks: dict[str, Callable[[], object]] = {"objective": _objective_alone(problem)}
    once: dict[str, Callable[[], object]] = {}  # pymoo takes seconds
    for contender, (algorithm, peers) in CONTENDERS.items():
        tasks[contender] = partial(pp.minimize, problem, contender)
        for peer in peers:
            group = once if peer == "pymoo" else tasks
            group[f"{peer} {algorithm}"] = _peer(peer, algorithm, problem)
    medians(tasks, 1)
    seconds = medians(tasks, 31) | medians(once, 1)

    def row(contender: str, algorithm: str, peers: tuple[str, ...]) -> list[str]:
        ours = seconds[contender]
        ratios = (f"{seconds[f'{p} {algorithm}'] / ours:.1f}" if p in peers else "" for p in PEERS)
        share = f"{seconds['objective'] / ours:.0%}"
        return [name.upper(), contender, f"{1000 * ours:.1f}", *ratios, share]

    return [row(contender, *against) for contender, against in CONTENDERS.items()]


def _peer(peer: str, algorithm: str, problem: pp.Problem) -> Callable[[], object]:
    """Each evaluates its own copy of the problem, in its own language."""
    if peer == "pygmo":
        return partial(run_pygmo, algorithm, problem.name)
    if peer == "genoxide":
        run, native = run_genoxide, IN_RUST[problem.name]()
    else:
        run, native = run_pymoo, get_problem(problem.name, n_var=problem.n_var)
    return partial(run, algorithm, problem, 100, EVALUATIONS, 1, native)


def _objective_alone(problem: pp.Problem) -> Callable[[], object]:
    formula = problem.function.kernel

    @numba.njit
    def loop(x: Floats, f: Floats) -> None:
        for i in range(EVALUATIONS):
            formula(x[i % len(x)], f[i % len(x)])

    return partial(
        loop, np.random.default_rng(0).random((100, problem.n_var)), np.empty((100, problem.n_obj))
    )

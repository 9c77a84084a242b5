"""Typed variables, equalities, workers and vectorised functions."""

import sys
import time
from functools import partial
from pathlib import Path

import genoxide
import numpy as np

import paretopress as pp
from benchmarks.timing import medians, print_table
from paretopress.support.arrays import Floats

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import engineering as posed  # the tests pose the same problems, with smaller budgets

ALGORITHMS = ["nsga2", "nsga3", "sms_emoa", "moead", "mocde", "spea2", "rvea", "paes"]
SEEDS = range(1, 8)


def main() -> None:
    evaluation()
    typed()
    equalities()


def evaluation() -> None:
    def sleepy(x: Floats) -> tuple[float, float]:
        time.sleep(0.05)
        return x[0], 1 - x[0] + x[1]

    def zdt1(x: Floats) -> Floats:
        g = 1 + 9 * x[:, 1:].mean(axis=1)
        return np.column_stack([x[:, 0], g * (1 - np.sqrt(x[:, 0] / g))])

    def in_genoxide() -> None:
        algorithm = genoxide.Nsga2(
            genoxide.Real([(0, 1)] * 30),
            objectives=["minimize"] * 2,
            population_size=100,
            crossover=genoxide.SimulatedBinaryCrossover(15),
            crossover_rate=0.9,
            mutation=genoxide.PolynomialMutation(20, rate=1 / 30),
            seed=1,
        )
        algorithm.run(zdt1, evaluations=20_000, batch=True)

    slow, vectorised = (
        partial(pp.minimize, problem, "nsga2", progress=False)
        for problem in (
            pp.Problem(sleepy, [0, 0], [1, 1], 2),
            pp.Problem(zdt1, [0] * 30, [1] * 30, 2, vectorized=True),
        )
    )
    pools = {
        f"workers={n}": partial(slow, evaluations=200, population=40, workers=n) for n in (4, 1)
    }
    rows = []
    for tasks, rounds in (({"vectorised": vectorised, "genoxide": in_genoxide}, 31), (pools, 3)):
        medians(tasks, 1)
        (ours, own), (other, theirs) = medians(tasks, rounds).items()
        rows.append([ours, f"{1000 * own:.0f}", other, f"{theirs / own:.2f}"])
    print_table(["NSGA-II", "Time (ms)", "Against", "Times as fast"], rows)


def typed() -> None:
    rows = []
    for name, problem, corner in (
        ("Knapsack of 50", posed.knapsack(), [0, 0]),
        ("Mixed, 9 variables", posed.mixed(), [1.1, 1.1]),
    ):
        volume = partial(pp.indicators.hypervolume, reference_point=corner)
        theirs = np.median([volume(posed.pymoo_nsga2(problem, 100, 5000, s)) for s in SEEDS])
        ours = (np.median([*map(volume, _fronts(problem, a, 5000))]) for a in ALGORITHMS)
        rows.append([name, *(f"{own / theirs:.2f}" for own in ours)])
    print_table(["Hypervolume / pymoo's NSGA-II's", *ALGORITHMS], rows)


def equalities() -> None:
    rows = []
    for pose in (posed.line, posed.portfolio, posed.sphere, posed.two_curves):
        share = partial(posed.share_of_true_volume, pose())
        ours = (np.median([*map(share, _fronts(pose(), a, 20_000))]) for a in ALGORITHMS)
        rows.append([pose.__name__, *(f"{own:.2f}" for own in ours)])
    print_table(["Share of the true hypervolume", *ALGORITHMS], rows)


def _fronts(problem: pp.Problem, algorithm: str, evaluations: int) -> list[Floats]:
    settings = {"evaluations": evaluations, "progress": False, "external_archive": False}
    return [pp.minimize(problem, algorithm, seed=seed, **settings).f for seed in SEEDS]

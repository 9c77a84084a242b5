"""NSGA-III, SMS-EMOA, RVEA and SPEA2 beside a peer's: the quality of their fronts.

It also measures what an objective's unit costs each evolutionary algorithm.
"""

import numba
import numpy as np

import paretopress as pp
from benchmarks.peers import run_genoxide, run_pymoo
from benchmarks.timing import print_table
from paretopress.support.arrays import Floats

EVALUATIONS, SEEDS = 20_000, range(1, 16)
PEERS = {"nsga3": run_genoxide, "sms_emoa": run_genoxide, "rvea": run_pymoo, "spea2": run_genoxide}
POPULATIONS = {2: 100, 3: 92, 5: 126}
CELLS = [
    *((name, {}) for name in ("zdt1", "zdt3", "zdt6", "scaled_zdt1", "mw2", "mw13")),
    *((name, {"n_obj": 3}) for name in ("dtlz1", "dtlz2", "scaled_dtlz2", "wfg4", "mw14")),
    ("dtlz2", {"n_obj": 5}),
]
CONTENDERS = [
    *(f"{name}/standard" for name in ("nsga2", "nsga3", "moead", "sms_emoa", "spea2", "paes")),
    *("mocde/plus", "rvea/standard", "spea2/original", "moead/de", "moead/sbx", "moead/pbi"),
    "mocde/pe",
]


def main() -> None:
    fronts()
    units()


def fronts() -> None:
    rows = []
    for name, sizes in CELLS:
        problem = pp.problem(name, **sizes)
        ratios = (f"{_ratio(algorithm, problem):.2f}" for algorithm in PEERS)
        rows.append([name, problem.n_obj, *ratios])
    print_table(["Median normalised IGD+, ours / the peer's", "M", *PEERS], rows)


def _ratio(algorithm: str, problem: pp.Problem) -> float:
    peer, population, evaluations = PEERS[algorithm], POPULATIONS[problem.n_obj], EVALUATIONS
    if algorithm == "sms_emoa" and problem.n_obj > 3:  # exact contributions take hours otherwise
        peer, population, evaluations = run_pymoo, 35, 4000
    front = problem.front()
    ranges = np.ptp(front, axis=0)

    def median(fronts: list[Floats]) -> float:
        values = [pp.indicators.igd_plus(f / ranges, front / ranges) for f in fronts]
        return float(np.median(values))

    seeds = range(1, 46) if algorithm == "rvea" else SEEDS  # its runs differ several times as much
    effort = {"population": population, "evaluations": evaluations}
    ours = [pp.minimize(problem, algorithm, seed=seed, **effort).f for seed in seeds]
    return median(ours) / median([peer(algorithm, problem, seed=seed, **effort) for seed in seeds])


def units() -> None:
    names, factors = ("zdt1", "dtlz2"), (1e-4, 1e4)
    problems = {(n, f): _last_times(pp.problem(n), f) for n in names for f in (1, *factors)}
    true_fronts = {name: pp.problem(name).front() for name in names}

    def median(contender: str, name: str, factor: float) -> float:
        (algorithm, variant), front = contender.split("/"), true_fronts[name]
        runs = (
            pp.minimize(problems[name, factor], algorithm, variant=variant, seed=s) for s in SEEDS
        )
        scales = np.r_[np.ones(front.shape[1] - 1), factor]
        return float(np.median([pp.indicators.igd(run.f / scales, front) for run in runs]))

    rows = []
    for contender in CONTENDERS:
        plain = {name: median(contender, name, 1) for name in names}
        ratios = (median(contender, n, f) / plain[n] for n in names for f in factors)
        rows.append([contender, *(f"{ratio:.2f}" for ratio in ratios)])
    print_table(
        ["Median IGD, scaled / plain", *(f"{n} × {f:g}" for n in names for f in factors)], rows
    )


def _last_times(problem: pp.Problem, factor: float) -> pp.Problem:
    formula, n_obj = problem.function.kernel, problem.n_obj

    @numba.njit
    def scaled(x: Floats) -> Floats:
        f = np.empty(n_obj)
        formula(x, f)
        f[-1] *= factor
        return f

    return pp.Problem(scaled, problem.lower, problem.upper, n_obj)

"""Our thesis variants against 2,160 runs of the mocDE author's own program."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from scipy.stats import mannwhitneyu

import paretopress as pp
from paretopress.analysis.nonparametric import holm


@cache
def posed(name):
    problem = pp.problem(name, **({"n_var": 12} if name == "dtlz1" else {}))
    return problem, problem.front(sampling="thesis")


def differing_cells(shared, algorithms):
    folder = shared / "original-program"
    his, p = pd.read_csv(folder / "indicators.csv"), {}
    for (name, variant, problem), runs in his.groupby(["algorithm", "variant", "problem"]):
        if name in algorithms:
            instance, front = posed(problem)
            more = (
                {"weights": np.loadtxt(folder / f"weights_{instance.n_obj}d.dat")}
                if name == "mocde"
                else {}
            )
            results = (
                pp.minimize(instance, name, variant=variant, seed=s, **more) for s in range(1, 31)
            )
            ours = [pp.indicators.delta_p(result.f, front) for result in results]
            p[name, variant, problem] = mannwhitneyu(ours, runs["delta_p"]).pvalue
    return len(p), [
        cell for cell, corrected in zip(p, holm(list(p.values())), strict=True) if corrected < 0.05
    ]


def test_mocde_differs_in_no_cell(shared):
    assert differing_cells(shared, ["mocde"]) == (48, [])


def test_the_rivals_differ_in_at_most_three_cells(shared):
    cells, differing = differing_cells(shared, ["nsga2", "moead"])
    assert cells == 24
    assert len(differing) <= 3, differing


def test_our_fronts_measure_his_runs_as_his_fronts_did(shared):
    folder = shared / "original-program"
    published = pd.read_csv(folder / "indicators.csv").groupby("problem")["delta_p"].median()
    for name, points in pd.read_csv(folder / "fronts.csv.gz").groupby("problem"):
        runs = (
            points.dropna(axis=1)
            .set_index(["algorithm", "variant", "seed"])
            .drop(columns="problem")
        )
        ours = [pp.indicators.delta_p(f, posed(name)[1]) for _, f in runs.groupby(level=[0, 1, 2])]
        assert np.median(ours) == pytest.approx(published[name], rel=0.05), name


def test_the_crossover_as_printed_does_not_give_the_published_value():
    def mean(crossover):
        runs = (
            pp.minimize("zdt1", "mocde", variant="pe", crossover=crossover, seed=s)
            for s in range(10)
        )
        return np.mean([pp.indicators.delta_p(run.f, posed("zdt1")[1]) for run in runs])

    assert mean("as_run") == pytest.approx(0.0070, rel=0.05)
    assert mean("printed") > 0.3


def test_paes_gives_the_published_value_only_without_its_grid_test():
    def mean(**options):
        runs = (pp.minimize("zdt1", "paes", variant="thesis", seed=s, **options) for s in range(30))
        return np.mean([pp.indicators.delta_p(run.f, posed("zdt1")[1]) for run in runs])

    assert mean() == pytest.approx(0.2795, rel=0.25)
    assert mean(grid_test=True) < 0.15


def test_nsga2_gives_the_published_volume_on_dtlz7_only_with_random_ties():
    def mean(**options):
        runs = (
            pp.minimize("dtlz7", "nsga2", variant="thesis", seed=s, **options) for s in range(20)
        )
        front, point = posed("dtlz7")[1], [1.0, 1.0, 11.4]
        return np.mean([pp.indicators.hypervolume_ratio(run.f, front, point) for run in runs])

    assert mean() == pytest.approx(0.9624, abs=0.004)
    assert mean(ties="ordered") > 0.9684


@pytest.mark.parametrize("name", ["zdt1", "zdt4", "dtlz2"])
def test_the_standard_nsga2_is_no_worse_than_pymoos(name):
    problem, front = pp.problem(name), pp.problem(name).front()
    rival = get_problem(name, n_var=problem.n_var)
    theirs = [minimize(rival, NSGA2(100), ("n_eval", 6000), seed=seed).F for seed in range(8)]
    ours = [pp.minimize(problem, "nsga2", evaluations=6000, seed=seed).f for seed in range(40)]
    values = ([pp.indicators.igd_plus(f, front) for f in runs] for runs in (ours, theirs))
    assert mannwhitneyu(*values, alternative="greater").pvalue > 0.05 / 3

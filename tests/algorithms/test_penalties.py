"""A penalty value sets no objective's scale, and MOEA/D keeps all of many objectives."""

import math

import numba
import numpy as np
import pytest

import paretopress as pp
from paretopress.algorithms.parts.ceilings import follow_ceiling
from paretopress.problems.base import Formula
from paretopress.support.simplex import lattice

FAR_THIRD, MOST, END = range(3)  # where the penalty applies
IN_F2, IN_ALL, GRADED, SQUARED = range(4)


@numba.njit
def penalised(x, out, constants):
    """ZDT1, or DTLZ2 for three objectives."""
    penalty, where, how = constants
    if out.size == 2:
        g = 1 + 9 * x[1:].mean()
        out[0], out[1] = x[0], g * (1 - math.sqrt(x[0] / g))
    else:
        g, up, across = 1 + (x[1:4] ** 2).sum(), x[0] * math.pi / 2, x[4] * math.pi / 2
        out[0] = g * math.cos(up) * math.cos(across)
        out[1], out[2] = g * math.cos(up) * math.sin(across), g * math.sin(up)
    excess = (x[1] + x[2] - 1.2, x[1] + x[2] - 0.25, 0.2 - x[0])[int(where)]
    if excess > 0:
        growth = excess**2 if how == SQUARED else excess
        out[1] = out[1] + penalty * growth if how >= GRADED else penalty
        out[0] = penalty if how == IN_ALL else out[0]


def distances(name, n_obj, *constants, seeds=(1, 2, 3)):
    formula = Formula(penalised, tuple(map(float, constants)))
    problem, is_cut = pp.Problem(formula, [0] * 5, [1] * 5, n_obj), constants[1] == END
    if n_obj == 2:
        f1 = np.linspace(0.2 if is_cut else 0, 1, 200)
        front = np.c_[f1, 1 - np.sqrt(f1)]
    else:
        front = lattice(3, 30) / np.linalg.norm(lattice(3, 30), axis=1, keepdims=True)
        front = front[front[:, 2] >= math.sin(0.1 * math.pi)] if is_cut else front
    runs = (pp.minimize(problem, name, evaluations=10000, seed=seed) for seed in seeds)
    return [pp.indicators.igd(run.f[run.f.max(axis=1) < 100], front) for run in runs]


@pytest.mark.parametrize("penalty", [1e3, 1e6, 1e10, 1e30, 1e300])
@pytest.mark.parametrize("how", [IN_F2, IN_ALL, GRADED])
@pytest.mark.parametrize("where", [FAR_THIRD, MOST])
def test_moead_finds_the_front_beside_a_penalty(penalty, where, how):
    assert np.median(distances("moead", 2, penalty, where, how)) == pytest.approx(0.004, abs=0.001)


@pytest.mark.parametrize("name", ["moead", "nsga2", "nsga3", "rvea", "sms_emoa", "spea2", "mocde"])
@pytest.mark.parametrize(
    "case", [(1e6, END, IN_F2), (1e300, MOST, IN_ALL), (1e12, FAR_THIRD, GRADED)]
)
def test_no_default_algorithm_collapses_on_three_objectives(name, case):
    assert np.median(distances(name, 3, *case)) < 0.08  # 91 even points have 0.054


def test_a_smooth_penalty_traps_no_run_of_moead():
    assert max(distances("moead", 3, 1e6, FAR_THIRD, SQUARED, seeds=range(30))) < 0.08


@numba.njit
def ceiling_after(ceiling, values):
    return follow_ceiling(ceiling, values, np.arange(values.size), values.min())


@pytest.mark.parametrize(
    ("before", "values", "after"),
    [
        (np.inf, [1, 2, 4, 9], 9),
        (np.inf, [1, 2, 4, 1e6, 1e6, 1e9, np.inf], 4),
        (np.inf, [1, 1e6, 1e6], np.inf),  # two values tell nothing
        (np.inf, [0.3, 0.1 + 0.2, 0.5, 0.9, 2], 2),  # nor does rounding
        (np.inf, [*range(9), 1e8, 1e9], 8),
        (4, [1, 2, 50, 1e6], 50),
        (4, [0, 1e-9, 1e-8, 1], 4),
    ],
)
@pytest.mark.parametrize("unit", [2.0**-40, 1, 2.0**40])
def test_the_ceiling_is_the_highest_value_that_no_void_sets_apart(before, values, after, unit):
    assert ceiling_after(float(before * unit), np.array(values, float) * unit) == after * unit


def test_moead_keeps_all_ten_objectives_of_wfg4():
    directions = np.vstack([lattice(10, 4), lattice(10, 3) / 2 + 0.05])
    front = directions / np.linalg.norm(directions, axis=1, keepdims=True)
    problem, scale = pp.problem("wfg4", n_obj=10), 2.0 * np.arange(1, 11)
    ours, rivals = (
        pp.minimize(problem, name, population=276, evaluations=20000, seed=1).f / scale
        for name in ("moead", "nsga2")
    )
    assert ours.max(axis=0).min() > 0.8
    assert ours.mean(axis=0).min() > 0.1
    assert pp.indicators.igd_plus(ours, front) < pp.indicators.igd_plus(rivals, front)

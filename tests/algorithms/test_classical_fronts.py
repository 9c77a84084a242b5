"""How well the scalarising methods and the Pareto Tracer find fronts."""

from functools import cache

import numpy as np
import pytest

import paretopress as pp
from paretopress.indicators.distance import delta_2_thesis, delta_p, gd, igd

CONNECTED = [
    *("binh", "dent", "fonseca", "laumanns", "lis", "murata", "rendon2", "schaffer1"),
    *("zdt1", "zdt2", "zdt4"),
]
CONCAVE = ["fonseca", "murata", "zdt2"]
SEEDS = [1001, 1002, 1003]
EVEN = ["nbi", "pareto_tracer"]


@cache
def true_fronts(name):
    problem = pp.problem(name)
    return problem.front(20), problem.front()


def ratio_to_even_points(name, result):
    even, front = true_fronts(name)
    return delta_p(result.f, front) / delta_p(even, front)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("algorithm", EVEN)
def test_connected_fronts_are_covered_nearly_evenly(algorithm, seed):
    ratios = {n: ratio_to_even_points(n, pp.minimize(n, algorithm, seed=seed)) for n in CONNECTED}
    assert sum(ratio <= 1.5 for ratio in ratios.values()) >= 9, ratios


@pytest.mark.parametrize(
    ("name", "published"),
    {"binh": 0.0479, "murata": 0.0017, "schaffer1": 0.0071, "rendon2": 0.007, "zdt1": 9e-4}.items(),
)
@pytest.mark.parametrize("seed", [1001, 1006, 1024])
def test_nbi_meets_the_published_values(name, published, seed):
    result = pp.minimize(name, "nbi", seed=seed)
    assert delta_2_thesis(result.f, pp.problem(name).front(sampling="thesis")) <= 1.25 * published


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", ["zdt1", "zdt2"])
def test_the_tracer_needs_a_tenth_of_the_thesis_evaluations(name, seed):
    result = pp.minimize(name, "pareto_tracer", evaluations=78_140, seed=seed)
    assert result.evaluations <= 7814
    assert ratio_to_even_points(name, result) <= 1.5


@pytest.mark.parametrize("name", CONCAVE)
def test_the_weighted_sum_finds_only_the_ends_of_a_concave_front(name):
    result, ends = pp.minimize(name, "weighted_sum", seed=1001), true_fronts(name)[0][[0, -1]]
    assert delta_p(result.f, ends) < 0.01


@pytest.mark.parametrize("name", CONCAVE)
def test_the_adaptive_sum_fills_a_concave_front(name):
    result = pp.minimize(name, "adaptive_weighted_sum", seed=1001)
    assert len(result.f) == 20
    assert ratio_to_even_points(name, result) <= 1.5


@pytest.mark.parametrize("algorithm", ["adaptive_weighted_sum", "chebyshev", "epsilon_constraint"])
def test_anchors_without_a_slope_hold_no_subproblem_back(algorithm):
    result = pp.minimize(pp.problem("dtlz2", n_var=4, n_obj=2), algorithm, seed=1001)
    assert np.linalg.norm(result.f, axis=1) == pytest.approx([1] * 20, abs=1e-3)


@pytest.mark.parametrize("name", ["poloni", "schaffer2", "zdt3"])
def test_restarts_take_the_tracer_to_every_piece(name):
    problem = pp.problem(name)
    start = problem.pareto_set(21)[10]
    result = pp.minimize(problem, "pareto_tracer", start=start, seed=1001)
    assert ratio_to_even_points(name, result) <= 2


@pytest.mark.parametrize("seed", SEEDS)
def test_the_tracer_finds_a_concave_piece_between_two_others(seed):
    def tanaka(x):
        ripple = 1 + 0.1 * np.cos(16 * np.arctan2(*x)) - x @ x
        return [*x, ripple, (x - 0.5) @ (x - 0.5) - 0.5]

    result = pp.minimize(pp.Problem(tanaka, [0, 0], [np.pi] * 2, 2, 2), "pareto_tracer", seed=seed)
    assert (result.f.min(axis=1) > 0.5).sum() >= 4


def test_the_tracer_leaves_ends_that_have_no_tangent():
    assert ratio_to_even_points("zdt6", pp.minimize("zdt6", "pareto_tracer", seed=1001)) <= 1.5


def test_the_thesis_tracer_steps_by_tau_and_pays_for_full_differences():
    problem = pp.problem("zdt2", n_var=5)
    start = problem.pareto_set(3)[1]
    result = pp.minimize(problem, "pareto_tracer", variant="thesis", start=start, step=0.05)
    assert np.linalg.norm(np.diff(result.f, axis=0), axis=1) == pytest.approx([0.05] * 19, rel=0.03)
    assert result.evaluations == 20 + 18 * (4 * 5**2 + 2 * 5)  # none at the two last points


def test_the_thesis_tracer_can_find_its_own_start_and_step():
    result = pp.minimize("binh", "pareto_tracer", variant="thesis", seed=1001)
    assert ratio_to_even_points("binh", result) <= 1.5


def test_a_step_sets_the_spacing_of_the_corrected_tracer():
    result = pp.minimize("binh", "pareto_tracer", step=2.0, seed=1001)
    assert np.linalg.norm(np.diff(result.f, axis=0), axis=1) == pytest.approx(2, rel=0.03)


def test_a_worse_chim_wastes_nbi_points():
    def run(tail):
        anchors = [[0] + [tail] * 9, [1] + [0] * 9]
        return pp.minimize(problem, "nbi", variant="thesis", anchors=anchors, seed=1001)

    problem = pp.problem("zdt1", n_var=10)
    errors = [igd(run(tail).f, problem.front()) for tail in (0, 0.25, 0.5)]
    assert errors[0] < 0.02 < errors[1] < errors[2]


def disc(x):
    return [x[0], x[1], (x[0] - 1) ** 2 + (x[1] - 1) ** 2 - 1]


def kinked(x):
    """Deb's CONSTR: the front leaves a constraint for a bound."""
    return [x[0], (1 + x[1]) / x[0], 6 - x[1] - 9 * x[0], 1 + x[1] - 9 * x[0]]


def badly_scaled(x):
    u, v = x[0] * 1e4, x[1] / 1e5
    return [1e-6 * (u**2 + v**2), 1e7 * ((u - 1) ** 2 + (v - 1) ** 2) + 1e8]


def linear(x):
    return [x[0] + x[2], x[1] + x[2], 1 - x[0] - x[1]]


def pinned(x):
    return [x[0] ** 2 + x[1], (x[0] - x[1]) ** 2]


T = np.linspace(0, 1, 4001)
X1 = 7 / 18 + T * 11 / 18
OWN = {
    "disc": (disc, [-1, -1], [3, 3], 1, [1 - np.cos(T * np.pi / 2), 1 - np.sin(T * np.pi / 2)]),
    "kinked": (kinked, [0.1, 0], [1, 5], 2, [X1, np.maximum(6 - 9 * X1, 0)]),
    "badly_scaled": (badly_scaled, [-2e-4, -2e5], [3e-4, 3e5], 0, [T / 1e4, T * 1e5]),
    "linear": (linear, [0] * 3, [1] * 3, 1, [T, 1 - T, 0 * T]),
    "pinned": (pinned, [-5, 2], [5, 2], 0, [2 * T, 2 + 0 * T]),
}


@pytest.mark.parametrize("name", OWN)
@pytest.mark.parametrize(
    "algorithm", [*EVEN, "adaptive_weighted_sum", "chebyshev", "epsilon_constraint"]
)
def test_constrained_and_badly_scaled_problems(algorithm, name):
    function, lower, upper, n_constr, pareto_set = OWN[name]
    problem = pp.Problem(function, lower, upper, 2, n_constr)
    front = np.array(function(np.array(pareto_set))[:2]).T
    result, span = pp.minimize(problem, algorithm, seed=1001), np.ptp(front, axis=0)
    assert len(result.f) == 20
    assert all((problem.evaluate(x)[2:] <= 0).all() for x in result.x)
    assert gd(result.f / span, front / span) < 5e-4
    assert igd(front=result.f / span, reference=front / span) < (
        0.025 if algorithm in EVEN else 0.05
    )


@pytest.mark.parametrize("algorithm", ["nbi", "chebyshev", "epsilon_constraint"])
def test_a_concave_front_of_three_objectives(algorithm):
    problem = pp.problem("dtlz2", n_var=6)
    result = pp.minimize(problem, algorithm, points=28, seed=1001)
    assert np.linalg.norm(result.f, axis=1) == pytest.approx(1, abs=1e-3)
    assert igd(result.f, problem.front(500)) < (0.2 if algorithm == "epsilon_constraint" else 0.13)


@pytest.mark.parametrize("algorithm", ["weighted_sum", "nbi", "chebyshev"])
def test_a_convex_front_of_three_objectives(algorithm):
    """The Pareto set is the triangle between the three centres."""
    problem = pp.Problem(lambda x: ((x - np.eye(3)) ** 2).sum(axis=1), [-2] * 3, [2] * 3, 3)
    result = pp.minimize(problem, algorithm, points=15, seed=1001)
    assert len(result.x) == 15
    assert result.x.sum(axis=1) == pytest.approx(1, abs=1e-3)
    assert result.x.min() > -1e-3
    assert result.f.min(axis=0) == pytest.approx(0, abs=1e-5)

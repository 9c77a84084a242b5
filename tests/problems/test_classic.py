"""The ten small problems of the hybrid thesis."""

import math

import moocore
import numpy as np
import pytest

import paretopress as pp
from paretopress.indicators.distance import delta_2_thesis, delta_p

SIZES = {
    "binh": 669,
    "dent": 501,
    "fonseca": 501,
    "laumanns": 61,
    "lis": 133,
    "murata": 1000,
    "poloni": 1102,
    "rendon2": 501,
    "schaffer1": 201,
    "schaffer2": 1335,
}


@pytest.mark.parametrize(
    ("name", "x", "f"),
    [
        ("binh", [1, 2], [5, 25]),
        ("dent", [1, 1], [(5**0.5 + 1) / 2 + 0.85] * 2),
        ("dent", [1, 0], [2**0.5 + 0.85 / math.e + half for half in (0.5, -0.5)]),
        ("fonseca", [1, 0], [1 - math.exp(-1), 1 - math.exp(-5)]),
        ("laumanns", [1, 3], [10, 18]),
        ("lis", [0.5, -0.5], [0.5**0.125, 1]),
        ("murata", [4, 1.5], [4, 3]),
        ("poloni", [1, 2], [1, 25]),
        ("rendon2", [2, 1], [4, 5]),
        ("schaffer1", [3], [9, 1]),
        ("schaffer2", [0.5], [-0.5, 20.25]),
        ("schaffer2", [2.5], [0.5, 6.25]),
        ("schaffer2", [3.25], [0.75, 3.0625]),
        ("schaffer2", [6], [2, 1]),
    ],
)
def test_values(name, x, f):
    assert pp.problem(name).evaluate(x) == pytest.approx(f)


@pytest.mark.parametrize("name", SIZES)
def test_the_pareto_set_is_even_and_ordered(name):
    problem = pp.problem(name)
    x, f = problem.pareto_set(200), problem.front(200)
    assert x.shape == (200, problem.n_var)
    assert ((problem.lower <= x) & (x <= problem.upper)).all()
    assert (np.diff(f[:, 0]) > 0).all()
    assert (np.diff(f[:, 1]) < 0).all()
    gaps = np.sort(np.linalg.norm(np.diff(f, axis=0), axis=1))
    within_pieces = gaps[:-1] if name in ("poloni", "schaffer2") else gaps
    assert within_pieces == pytest.approx(np.median(gaps), rel=0.02)


@pytest.mark.parametrize("name", SIZES)
def test_the_front_agrees_with_a_search_of_the_box(name):
    problem = pp.problem(name)
    sides = zip(np.maximum(problem.lower, -5), np.minimum(problem.upper, 5), strict=True)
    axes = [np.linspace(low, high, 121 if problem.n_var == 2 else 2001) for low, high in sides]
    grid = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, problem.n_var)
    found = moocore.filter_dominated(np.array([problem.evaluate(x) for x in grid]))
    front = problem.front(2000)
    span = np.ptp(front, axis=0)
    assert not (found[:, None] < front - 1e-6 * span).all(axis=2).any()
    assert (front <= found[:, None] + 2e-3 * span).all(axis=2).any(axis=1).all()


@pytest.mark.parametrize(("name", "size"), SIZES.items())
def test_the_thesis_front_has_the_thesis_size(name, size):
    front = pp.problem(name).front(sampling="thesis")
    assert len(moocore.filter_dominated(front)) == len(front) == size


@pytest.mark.parametrize("name", sorted(set(SIZES) - {"dent"}))
def test_the_thesis_front_measures_like_the_original(name, shared):
    original = np.loadtxt(shared / "reference-fronts" / f"{name}.dat")
    original *= -1 if name == "poloni" else 1
    problem = pp.problem(name)
    ours, even = problem.front(sampling="thesis"), problem.front(20)
    assert delta_p(ours, original) < 2e-3 * np.ptp(original, axis=0).max()
    assert delta_2_thesis(even, ours) == pytest.approx(delta_2_thesis(even, original), rel=0.1)

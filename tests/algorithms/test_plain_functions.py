"""A plain function gets a whole generation from one callback. Nothing else may tell."""

import math
from fractions import Fraction

import numba
import numpy as np
import pytest

import paretopress as pp

BUFFER, SHARED = np.empty(2), [0.0, 0.0]


def values(x):
    return x[0], 1 - x[0] + x[1] * x[1]


COMPILED = numba.njit(values)


def refill(target, x):
    target[:] = values(x)
    return target


def scribbling(x):
    found = values(x)
    x[:] = 9
    return found


def solve(function, **more):
    problem = pp.Problem(function, [0, 0], [1, 1], 2, **more)
    return pp.minimize(problem, "nsga2", population=150, evaluations=530)


@pytest.mark.parametrize(
    "function",
    [
        values,
        scribbling,
        lambda x: np.array(values(x)),
        lambda x: np.array([values(x)]),
        lambda x: np.array(values(x), ">f8"),
        lambda x: np.array(values(x)[::-1])[::-1],
        lambda x: [[value] for value in values(x)],
        lambda x: [Fraction(value) for value in values(x)],
        lambda x: refill(BUFFER, x),
        lambda x: refill(SHARED, x),
    ],
)
def test_any_way_to_return_the_values_gives_the_run_of_a_compiled_function(function):
    expected, found = solve(COMPILED), solve(function)
    assert (found.x.tobytes(), found.f.tobytes()) == (expected.x.tobytes(), expected.f.tobytes())


@pytest.mark.parametrize(
    "wrong", [None, 1.0, [1.0], [1, 2, 3], np.ones(3), ["a", "b"], {0: 1, 1: 2}]
)
def test_a_wrong_return_in_the_middle_of_a_generation_is_refused(wrong):
    with pytest.raises(pp.EvaluationError, match=r"must return 2 objectives.*x = \[0\.9"):
        solve(lambda x: wrong if x[0] > 0.9 else values(x))


def test_each_call_is_counted_and_a_failure_stays_with_its_row():
    calls = []

    def failing(x):
        calls.append(x[0])
        return values(x) if x[0] < 0.7 else [math.sqrt(-1), 0]

    result = solve(failing, on_error="fail")
    assert (result.evaluations, result.failed) == (len(calls), sum(x >= 0.7 for x in calls))
    assert result.evaluations == 530
    np.testing.assert_array_equal(result.f, [values(x) for x in result.x])

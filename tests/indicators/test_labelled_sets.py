"""Every public indicator gives labelled arguments, in any order, the value of plain arrays."""

import inspect

import numpy as np
import pandas as pd
import pytest

import paretopress as pp
from paretopress import indicators
from paretopress.errors import InputError

NAMES, MAXIMIZE = ["cost", "yield", "mass"], [False, True, False]
POINTS = {"reference_point": [3, -1, 4], "utopian_point": [0, 3, -1]}
SETS = ("front", "reference", "a", "b", "weights")


def arguments(name, rng):
    taken = inspect.signature(getattr(indicators, name)).parameters
    sets = {key: rng.random((6, 3)) * [1, 2, 3] for key in SETS if key in taken}
    points = {key: np.array(point) for key, point in POINTS.items() if key in taken}
    return sets | points | {"maximize": np.array(MAXIMIZE)}


def shuffled(array, rng):
    order = rng.permutation(NAMES).tolist()
    if array.ndim == 1:
        series = pd.Series(array, NAMES)[order]
        return [series, series.to_dict()][rng.integers(2)]
    table = pd.DataFrame(array, columns=NAMES)[order]
    return [table, table.to_dict("list"), table.to_dict("records")][rng.integers(3)]


@pytest.mark.parametrize("name", indicators.__all__)
def test_the_order_of_labels_changes_no_value(name):
    rng, indicator = np.random.default_rng(1), getattr(indicators, name)
    is_sampled = name == "hypervolume_estimate"
    for _ in range(3 if is_sampled else 10):
        plain = arguments(name, rng)
        labelled = {key: shuffled(value, rng) for key, value in plain.items()}
        assert indicator(**labelled) == pytest.approx(
            indicator(**plain), 1e-3 if is_sampled else 1e-12
        )


@pytest.mark.parametrize("name", indicators.__all__)
def test_other_labels_and_words_for_directions_are_refused(name):
    rng, indicator = np.random.default_rng(1), getattr(indicators, name)
    labelled = {key: shuffled(value, rng) for key, value in arguments(name, rng).items()}
    with pytest.raises(InputError, match='lacks "mass", and has the unknown "size"'):
        indicator(**labelled | {"maximize": {"cost": False, "yield": True, "size": False}})
    for words in ("min", ["min", "max", "min"]):
        with pytest.raises(InputError, match="True or False, not 'min'"):
            indicator(**labelled | {"maximize": words})


def test_reordered_columns_and_points():
    a = pd.DataFrame({"cost": [0.0, 1.0], "mass": [10.0, 5.0]})
    assert indicators.igd(a, a[["mass", "cost"]]) == 0
    assert indicators.hypervolume(a, pd.Series({"mass": 11, "cost": 2})) == 7
    assert indicators.hypervolume(a, pd.Series([2, 11])) == 7
    bare = pd.DataFrame(a.to_numpy())
    assert indicators.igd(bare, bare[[1, 0]]) == indicators.igd(bare[[1, 0]], bare) == 0


def test_a_results_table_is_not_taken_for_a_minimised_one():
    problem = pp.Problem(lambda x: (x[0], x[0]), [0], [1], maximize={"cost": False, "yield": True})
    result = pp.minimize(problem, "nsga2", evaluations=100)
    table, point = result.to_frame()[["yield", "cost"]], {"yield": -1, "cost": 2}
    volume = indicators.hypervolume(result.f, [2, 1])
    assert indicators.hypervolume(result, point) == volume
    assert indicators.hypervolume(table, point, maximize=[True, False]) == pytest.approx(volume)
    with pytest.raises(InputError, match='maximises "yield"'):
        indicators.hypervolume(table, point)

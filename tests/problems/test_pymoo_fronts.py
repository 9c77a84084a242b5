"""Which front a problem of pymoo's is measured against."""

import urllib.request

import moocore
import numpy as np
import pytest
from pymoo.core.problem import Problem
from pymoo.problems import get_problem
from pymoo.problems.many import DTLZ2, WFG4
from pymoo.problems.multi import BNH, ZDT1

import paretopress as pp
from paretopress.sources.pymoo_problems import as_problem, problem_from
from paretopress.support.simplex import lattice


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("wfg1", {"n_var": 24, "n_obj": 2}),
        ("wfg2", {"n_var": 24, "n_obj": 2}),
        ("wfg9", {"n_var": 38, "n_obj": 10}),
        ("wfg6", {"n_var": 12, "n_obj": 3, "k": 6}),
        ("dtlz1", {"n_var": 12, "n_obj": 8}),
        ("dtlz7", {"n_var": 22, "n_obj": 3}),
        ("zdt3", {"n_var": 7}),
        ("mw8", {"n_var": 15, "n_obj": 4}),
    ],
)
def test_a_problem_that_we_have_gets_our_front(name, sizes):
    ours = pp.problem(name, **sizes).front()
    np.testing.assert_array_equal(as_problem(name, sizes).front(), ours)
    np.testing.assert_array_equal(problem_from(get_problem(name, **sizes)).front(), ours)
    assert moocore.is_nondominated(ours).all()


def test_compare_measures_pymoos_problem_as_ours():
    both = {"ours": "wfg2", "theirs": get_problem("wfg2", n_var=24, n_obj=2)}
    found = pp.compare(both, ["nsga2"], evaluations=100, seeds=2, indicators=["igd"]).values
    ours, theirs = (found[found["problem"] == name]["value"].to_numpy() for name in both)
    np.testing.assert_allclose(theirs, ours, rtol=1e-9)


class Counted(ZDT1):
    calls = 0

    def _evaluate(self, x, out, *arguments, **keywords):
        self.calls += len(x)
        super()._evaluate(x, out, *arguments, **keywords)


class Shifted(WFG4):
    def _evaluate(self, x, out, *arguments, **keywords):
        super()._evaluate(x, out, *arguments, **keywords)
        out["F"] += 1


class Floored(DTLZ2):
    """It differs from DTLZ2 only near the optimum."""

    def g2(self, x):
        return np.maximum(super().g2(x), 0.01)


class Doubled(ZDT1):
    def _evaluate(self, x, out, *arguments, **keywords):
        super()._evaluate(x, out, *arguments, **keywords)
        out["F"] *= 2

    def _calc_pareto_front(self):
        return 2 * super()._calc_pareto_front()


class Own(Problem):
    def __init__(self, front, n_obj=2):
        super().__init__(n_var=n_obj, n_obj=n_obj, xl=0, xu=1)
        self.stated, self.calls = front, 0

    def _evaluate(self, x, out, *arguments, **keywords):
        self.calls += 1

    def _calc_pareto_front(self):
        return np.array(self.stated)


def with_bounds(problem, upper):
    problem.xu = problem.xu * upper
    return problem


def test_a_subclass_gets_our_front_only_if_it_is_the_same_function():
    counted = Counted()
    np.testing.assert_array_equal(problem_from(counted).front(), pp.problem("zdt1").front())
    assert counted.calls == 20
    assert problem_from(Doubled()).front().max() == 2
    for changed in (Shifted(24, 2), Floored(), with_bounds(ZDT1(), 0.5)):
        assert not problem_from(changed).has_front


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("dtlz5", {"n_obj": 5}),  # only a curve of the front
        ("wfg3", {"n_var": 24, "n_obj": 3}),
        ("c3dtlz1", {}),  # infeasible
        ("dc1dtlz3", {}),
        ("srn", {}),  # without its two ends
        ("kursawe", {}),  # downloads
        ("zcat1", {}),
    ],
)
def test_a_wrong_or_remote_front_is_not_used(name, sizes, monkeypatch):
    asked = []
    monkeypatch.setattr(urllib.request, "urlretrieve", lambda *what: asked.append(what))
    assert not as_problem(name, sizes).has_front
    assert not asked


def test_a_front_that_random_designs_beat_is_not_used(monkeypatch):
    right = as_problem("bnh", {}).front()
    monkeypatch.setattr(BNH, "_calc_pareto_front", lambda _self: right + 0.2)
    assert not as_problem("bnh", {}).has_front


@pytest.mark.parametrize(
    ("front", "n_obj", "is_used"),
    [
        ([[0, 1], [0.5, 0.5], [0.5, 0.5], [1, 0]], 2, True),
        ([[0, 1], [0.5, 1], [1, 0]], 2, False),
        ([[0, 1], [0, 2]], 2, False),
        ([[0, 1], [np.nan, 0]], 2, False),
        ([[0, 1, 2]], 2, False),
        ([[3]], 1, True),
        (lattice(3, 12), 3, True),
        (lattice(8, 4), 8, False),
    ],
)
def test_a_users_front_is_checked_without_an_evaluation(front, n_obj, is_used):
    theirs = Own(front, n_obj)
    assert problem_from(theirs).has_front == is_used
    assert theirs.calls == 0


@pytest.mark.parametrize(
    ("name", "options"),
    [("c1dtlz3", {}), ("dtlz4", {"alpha": 10}), ("sdtlz1", {}), ("c3dtlz4", {})],
)
def test_pymoo_is_asked_for_even_directions_of_many_objectives(name, options):
    theirs = get_problem(name, n_var=14, n_obj=8, **options)
    few = theirs.pareto_front(np.eye(8)) if name != "sdtlz1" else None
    front = problem_from(theirs).front()
    front /= front.max(axis=0)
    assert (front > 1e-9).all(axis=1).mean() > 0.8
    np.testing.assert_allclose(np.bincount(front.argmax(axis=1)) / len(front), 1 / 8, rtol=0.02)
    assert few is None or theirs.pareto_front() is few


def test_zdt5_has_its_31_points():
    front = as_problem("zdt5", {"normalize": False}).front()
    np.testing.assert_allclose(front, [[k, 10 / k] for k in range(1, 32)])

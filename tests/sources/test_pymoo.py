import numpy as np
import pytest
from projects import Project

import paretopress as pp
from paretopress.sources.pymoo_bridge import as_algorithm

GEARS = """
    from pymoo.core.problem import ElementwiseProblem

    class Gears(ElementwiseProblem):
        def __init__(self):
            super().__init__(n_var=2, n_obj=2, xl=1, xu=5, vtype=int)

        def _evaluate(self, x, out, *args, **kwargs):
            out["F"] = [abs(x[0] / x[1] - 1.41421), len(range(x.sum()))]
"""
MY_GA = """
    from pymoo.algorithms.moo.nsga2 import NSGA2

    class MyGA(NSGA2):
        def __init__(self, **options):
            super().__init__(pop_size=50, **options)
"""


def small(x):
    return x[0], 1 - x[0] ** 0.5 + x[1:].sum()


def run(function, name, seed=1, n_constr=0):
    problem = pp.Problem(function, [0] * 4, [1] * 4, 2, n_constr)
    return pp.minimize(
        problem, as_algorithm(name), evaluations=1000, seed=seed, history=False, pop_size=20
    ).f


def test_spea2_does_not_remember_other_runs():
    run(lambda x: (-1e4 + 1e3 * x[0], small(x)[1]), "SPEA2")
    t = np.linspace(0, 1, 200)
    found = [pp.indicators.igd(run(small, "SPEA2", s), np.c_[t, 1 - t**0.5]) for s in (1, 2, 3)]
    assert found == pytest.approx([0.0221, 0.0210, 0.0213], abs=5e-5)


def test_nsga3_repeats_where_violations_tie():
    def tied(x):
        return *small(x), float(x[1] > 0.3)

    np.testing.assert_array_equal(run(tied, "NSGA3", n_constr=1), run(tied, "NSGA3", n_constr=1))


def test_one_study_can_go_from_two_objectives_to_three(tmp_path):
    study = """
        {seeds: 1, evaluations: 200, problems: [zdt1, dtlz2],
         algorithms: [{name: spea2, pymoo: SPEA2, options: {pop_size: 20}}]}
    """
    assert Project(tmp_path, study).analyse().values("igd_plus").keys() == {"zdt1", "dtlz2"}


@pytest.mark.parametrize("reference", ["my_ga.MyGA", "my_ga.py:MyGA"])
def test_whole_numbers_stay_whole_and_a_users_class_is_watched(reference, tmp_path):
    study = f"""
        {{seeds: 1, evaluations: 100, problems: [{{name: gears, pymoo: "q.py:Gears"}}],
         algorithms: [{{name: mine, pymoo: "{reference}"}}]}}
    """
    project = Project(tmp_path, study, q_py=GEARS, my_ga_py=MY_GA).analyse()
    result = pp.read_runs(*project.run_files()).results[1]
    np.testing.assert_array_equal(result.x, result.x.round())
    np.testing.assert_array_equal(result.f[:, 1], result.x.sum(axis=1))
    project.edit("50", "20", "my_ga.py")
    assert project.redone() == ["gears"]


def test_a_front_that_pymoo_has_offline_is_used(tmp_path):
    study = """
        seeds: 1
        evaluations: 300
        algorithms: [nsga2]
        problems:
          - zdt1
          - {name: theirs, pymoo: zdt1}
          - {name: many, pymoo: dtlz2, n_obj: 5}
          - {name: download, pymoo: welded_beam}
    """
    project = Project(tmp_path, study).analyse()
    instances = project.plan().studies["s"].comparisons["main"].instances
    assert [instance.has_front for instance in instances] == [True, True, True, False]
    values = project.values("igd_plus")
    assert values["theirs"] == pytest.approx(values["zdt1"], rel=0.05)

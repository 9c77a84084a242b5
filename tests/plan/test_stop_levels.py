"""A stop at a value of the objective needs no true front."""

from projects import Project

from paretopress.report.setup.algorithms import _settings

STUDY = """
seeds: 2
evaluations: 2000
population: 20
problems:
  - {name: p, function: p.py:f, lower: [0], upper: [1], objectives: [{name: gain, maximize: true}]}
algorithms: [{name: nsga2, stop: {indicator: best, below: 0.9, every: 20}}]
"""


def test_a_run_stops_above_a_level_of_its_own_problem(tmp_path):
    project = Project(tmp_path, STUDY, p_py="def f(x):\n    return x[0]\n")
    tables = " ".join(project.tables().values())
    assert (project.csv("indicators")["evaluations"] < 2000).all()
    assert min(project.values()["p"]) > 0.9
    assert "true front to start or stop" not in tables
    (runs,) = project.plan().studies["s"].comparisons["main"].cells.values()
    assert "the best value is above 0.9" in _settings(runs, is_constrained=False)["stop"]

"""Names, signs, truth values and time limits in study files."""

import pytest
from projects import Project

import paretopress as pp
from paretopress.errors import UserError

OWN = """
    import paretopress as pp

    def labelled(x):
        return {"mass": 1000 + x[0], "cost": 1 - x[0]}

    def per_cent(x):
        return [100 - ((x - 0.3) ** 2).sum() * 100]

    unnamed = pp.Problem(labelled, [0], [1], 2)
    named = pp.Problem(labelled, [0], [1], objectives=["mass", "cost"])
    most = pp.Problem(per_cent, [0] * 5, [1] * 5, 1, maximize=[True], front=[[100.0]])
"""
BOUNDS = "lower: [0], upper: [1]"


def project(folder, problem, algorithm="options: {population: 4}", budget=8, seeds=1):
    study = f"""
        seeds: {seeds}
        evaluations: {budget}
        indicators: [best]
        problems: [{{name: p, {problem}}}]
        algorithms: [{{name: nsga2, {algorithm}}}]
    """
    return Project(folder, study, p_py=OWN)


def runs(made):
    stored = (pp.read_runs(file) for file in made.analyse().run_files())
    return [run for file in stored for run in file.results.values()]


@pytest.mark.parametrize("function", [f"p.py:labelled, {BOUNDS}", "p.py:unnamed"])
def test_a_studys_names_find_the_objectives(tmp_path, function):
    made = project(tmp_path, f"function: {function}, objectives: [cost, mass]").analyse()
    assert made.values()["p"][0] < 1
    made.edit("[cost, mass]", "[mass, cost]")
    assert made.redone() == ["p"]
    assert made.values()["p"][0] > 1000


def test_a_study_cannot_put_a_problems_names_on_other_objectives(tmp_path):
    with pytest.raises(UserError, match="in the order mass and cost"):
        project(tmp_path, "function: p.py:named, objectives: [cost, mass]").plan()


def test_a_run_on_a_maximised_objective_stops_above_the_level(tmp_path):
    stop = "options: {population: 20}, stop: {indicator: best, below: 99.9, every: 20}"
    made = project(tmp_path, "function: p.py:most", stop, budget=2000, seeds=2)
    assert [20 < run.evaluations < 2000 for run in runs(made)] == [True, True]
    assert min(made.values()["p"]) > 99.9
    made.edit("indicator: best", "indicator: violation")
    with pytest.raises(UserError, match="cannot stop on violation"):
        made.plan()


def program(folder, script, keys):
    made = project(folder, f"command: [./sim.sh], {BOUNDS}, n_obj: 2, {keys}")
    return made.write_all({"sim.sh": f"#!/bin/sh\n{script}\n"})


def test_a_program_may_not_print_a_truth_value_as_a_constraint(tmp_path):
    with pytest.raises(UserError, match=r"sim\.sh returned the truth value True as constraint 1"):
        program(tmp_path, "echo 1 2 true", "n_constr: 1").analyse()


SLOW_AT_ITS_BEST = '[ "$1" = 0.1 ] && { sleep 1.5; echo 0 0; exit; }; echo 1 2'


def test_without_a_limit_only_runs_that_met_one_are_redone(tmp_path):
    made = program(tmp_path, SLOW_AT_ITS_BEST, "start: [[0.1]], timeout: 1").analyse()
    assert made.values() == {"p": [1]}
    made.edit(", timeout: 1", "")
    assert made.plan().all_runs()[0][0].settings.problem.build().function.timeout is None
    assert made.redone() == ["p"]
    assert made.values() == {"p": [0]}

    made = program(tmp_path / "quick", SLOW_AT_ITS_BEST, "timeout: 60").analyse()
    made.edit(", timeout: 60", "")
    assert made.redone() == []
    made.edit("n_obj: 2", "n_obj: 2, timeout: 30")
    assert made.redone() == ["p"]

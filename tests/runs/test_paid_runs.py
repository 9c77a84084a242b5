"""In a study: outages, larger budgets, noise, known designs, and the designs on offer."""

import json

import moocore
import numpy as np
import pytest
from projects import Project

import paretopress as pp
from paretopress.errors import EvaluationError

STUDY = """
    seeds: 1
    evaluations: 100
    indicators: [best, hypervolume]
    problems: [{name: p, function: p.py:f, lower: [0, 0], upper: [1, 1], n_obj: 2}]
    algorithms: [{name: nsga2, options: {population: 10}}]
"""
SLOW = """
    import os, time

    def f(x):
        time.sleep(0.002)
        values = float(os.environ.get("LOAD", 1)) * x[0], 1 - x[0] + x[1] / 50
        with open("calls.log", "a") as log:
            print(*values, file=log)
        return values
"""
PROGRAM = """#!/bin/sh
echo x >> calls.log
sleep 0.002
n=$(wc -l < calls.log)
[ $n -gt 10 ] && [ $n -le 102 ] && { echo "licence server down" >&2; exit 1; }
echo "$1" "$2"
"""


def calls(project):
    return len(project.read("calls.log").splitlines())


def stored(project):
    return pp.read_runs(max(files := project.run_files(), key=files.get)).results[1]


def test_an_outage_is_not_stored_and_the_run_goes_on_from_its_last_good_call(tmp_path):
    study = STUDY.replace("function: p.py:f", "command: [./sim.sh]")
    project = Project(tmp_path, study).write_all({"sim.sh": PROGRAM})
    with pytest.raises(EvaluationError, match=r"last 90 of 100 calls.*licence server down.*outage"):
        project.analyse()
    assert not project.run_files()
    before = calls(project)
    assert (stored(project.analyse()).failed, calls(project) - before) == (0, 90)


def test_a_file_that_runs_read_and_write_redoes_them_only_after_an_edit(tmp_path):
    function = """
        import json

        def f(x):
            settings = json.load(open("settings.json"))
            with open("settings.json", "w") as file:
                json.dump(settings | {"calls": settings.get("calls", 0) + 1}, file)
            return settings["k"] + x[0], 1 - x[0]
    """
    project = Project(tmp_path, STUDY, p_py=function, settings_json='{"k": 1}').analyse()
    project.edit("seeds: 1", "seeds: 2")
    assert (project.redone(), project.redone()) == (["p"], [])
    assert json.loads(project.read("settings.json"))["calls"] == 200
    project.write("settings.json", '{"k": 100}')
    assert (project.redone(), project.redone()) == (["p"], [])
    assert min(project.values()["p"]) >= 100


def test_a_larger_budget_pays_only_for_the_rest_unless_the_function_has_changed(
    tmp_path, monkeypatch
):
    project = Project(tmp_path, STUDY, p_py=SLOW).analyse()
    project.edit("evaluations: 100", "evaluations: 120")
    assert (stored(project.analyse()).evaluations, calls(project)) == (120, 120)
    monkeypatch.setenv("LOAD", "100")
    project.edit("evaluations: 120", "evaluations: 130")
    result = stored(project.analyse())
    assert result.f[:, 0].tolist() == (100 * result.x[:, 0]).tolist()


@pytest.mark.parametrize(
    ("algorithm", "words"),
    [("rvea", "spreads its schedule"), ("nsga2", '"population" has changed')],
)
def test_what_keeps_a_larger_budget_from_going_on_is_said(algorithm, words, tmp_path):
    study = STUDY.replace("{name: nsga2, options: {population: 10}}", algorithm)
    project = Project(tmp_path, study.replace("100", "60"), p_py=SLOW).analyse()
    project.edit("evaluations: 60", "evaluations: 70")
    assert any(words in sentence for sentence in project.analyse().causes)


@pytest.mark.parametrize("workers", [1, 2])
def test_noise_is_independent_in_each_evaluation(workers, tmp_path):
    function = """
        import random, numpy as np
        sources = np.random.default_rng(0), np.random.RandomState(0), random.Random(0), np.random

        def f(x):
            with open("calls.log", "a") as log:
                print(*(source.random() for source in sources), file=log)
            return x[0], 1 - x[0]
    """
    study = STUDY.replace("seeds: 1", "seeds: 3").replace(
        "n_obj: 2", f"n_obj: 2, workers: {workers}"
    )
    assert (
        len(set(Project(tmp_path, study, p_py=function).analyse().read("calls.log").split()))
        == 1200
    )


def test_the_population_is_scored_but_the_best_of_all_is_offered(tmp_path):
    project = Project(tmp_path, STUDY, p_py=SLOW).analyse()
    best = moocore.filter_dominated(np.loadtxt(tmp_path / "calls.log"))
    np.testing.assert_allclose(project.csv("designs")[["f1", "f2"]], sorted(best.tolist()))
    assert len(stored(project).f) <= 10 < len(best)


def test_a_small_budget_sets_the_population_of_ours_and_of_pymoos(tmp_path):
    pytest.importorskip("pymoo")
    algorithms = (
        "nsga2, paes, {name: theirs, pymoo: NSGA2}, {name: spea2, options: {population: 50}}"
    )
    study = STUDY.replace("{name: nsga2, options: {population: 10}}", algorithms)
    cells = Project(tmp_path, study, p_py=SLOW).plan().studies["s"].comparisons["main"].cells
    assert [runs.population for runs in cells.values()] == [16, 100, 16, 50]


@pytest.mark.parametrize(
    "known", ["old.csv", "[{x1: 0.5, x2: 0, f1: 0.25, f2: 0.25}, {x2: 1, x1: 1, f2: 9, f1: 9}]"]
)
def test_known_designs_cost_nothing(known, tmp_path):
    table = "x1;x2;f2;f1;who\n0,5;0;0,25;0,25;A\n1;1;failed;failed;B\n0,1;0,1;;;C\n"
    study = STUDY.replace("n_obj: 2", f"n_obj: 2, known: {known}")
    project = Project(tmp_path, study, p_py=SLOW, old_csv=table).analyse()
    assert calls(project) == 100
    assert [0.25, 0.25] in stored(project).f.tolist()
    assert [0.25, 0.25] in project.csv("designs")[["f1", "f2"]].to_numpy().tolist()
    project.edit("0,25;A", "0,2;A", "old.csv")
    assert project.redone() == ["p"] * (known == "old.csv")


@pytest.mark.parametrize("keys", ["", ", vectorized: true"])
def test_a_program_gets_a_permutation_as_one_word_and_a_log_scale_as_its_value(keys, tmp_path):
    program = """#!/bin/sh
        show() { echo "$1" >> calls.log; echo "${1%% *}" "$2"; }
        [ $# = 2 ] && show "$1" "$2" || while IFS=, read -r a b; do show "$a" "$b"; done
    """
    variables = "variables: {order: {permutation: 4}, rate: {real: [1e-6, 1], log: true}}"
    study = STUDY.replace(
        "function: p.py:f, lower: [0, 0], upper: [1, 1]", f"command: [./sim.sh], {variables}{keys}"
    )
    project = Project(tmp_path, study).write_all({"sim.sh": program})
    tables, designs = project.tables(), project.csv("designs")
    assert {"".join(sorted(line.split())) for line in project.read("calls.log").splitlines()} == {
        "0123"
    }
    assert (designs.order[0][0], designs.f1[0], designs.f2[0]) == ("0", 0, designs.rate[0])
    assert designs.rate[0] < 1e-4
    assert designs.order[0] in tables["p_recommended"]
    (tmp_path / "results/s/designs.csv").rename(tmp_path / "old.csv")
    project.edit("n_obj: 2", "n_obj: 2, known: old.csv")
    assert project.analyse().csv("designs").rate[0] <= designs.rate[0]

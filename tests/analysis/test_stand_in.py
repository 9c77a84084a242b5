"""Where runs stand in for a true front: one stand-in in a study, and no stray point in it."""

import moocore
import numpy as np
import pytest
from projects import ROOT, Project

import paretopress as pp
from paretopress.analysis.stand_in import stand_in
from paretopress.support.far_out import far_out

ABSURD = {
    "a penalty": lambda m, size: [0.0, *[0.5] * (m - 2), size],
    "penalties in all but one": lambda m, size: [0.0, *[size] * (m - 1)],
    "a marker for missing": lambda m, size: [-size, *[0.5] * (m - 1)],
    "markers in all": lambda m, size: [-size] * m,
    "zeros": lambda m, size: [0.0] * m,
    "both ways": lambda m, size: [-size, *[size] * (m - 1)],
}


def table(runs):
    m = len(runs["good"][0][0])
    rows = [
        f"{name},p,{i},{','.join(map(repr, map(float, point)))}"
        for name, fronts in runs.items()
        for i, front in enumerate(fronts)
        for point in front
    ]
    return "\n".join([f"algorithm,problem,run,{','.join(names(m))}", *rows])


def names(m):
    return [f"f{k + 1}" for k in range(m)]


def analysed(folder, runs):
    study = f"problems: [{{name: p, objectives: {names(len(runs['good'][0][0]))}}}]\nfronts: r.csv"
    return Project(
        folder, f"{study}\nindicators: [igd_plus, hypervolume, igd]", r_csv=table(runs)
    ).analyse()


def test_a_penalty_value_leaves_the_other_runs_their_values(tmp_path):
    lines = (ROOT / "tests/fixtures/penalty_point.csv").read_text().splitlines()
    study = "problems: [{name: pen, objectives: [f1, f2]}]\nfronts: r.csv"
    usual = [line for line in lines if float(line.split(",")[-1].replace("f2", "0")) < 1e9]
    assert len(usual) == len(lines) - 1
    clean = Project(tmp_path, study, r_csv="\n".join(usual)).analyse().csv("indicators")
    project = Project(tmp_path, study, r_csv="\n".join(lines)).analyse()
    assert project.csv("indicators")["value"].tolist() == clean["value"].tolist()
    volumes = clean.query("indicator == 'hypervolume'").groupby("algorithm")["value"].median()
    assert volumes.round(3).to_dict() == {"good": 0.510, "bad": 0.252}
    assert set(project.csv("tests")["outcome"]) == {"better"}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", ABSURD)
def test_one_absurd_point_turns_no_clear_loss_into_a_tie(tmp_path, kind, seed):
    rng = np.random.default_rng([seed, len(kind)])
    m, size = 2 + seed % 2, 10.0 ** rng.choice([2, 4, 10, 30, 150])
    runs = {
        name: [
            0.1 + shift + rng.dirichlet(np.ones(m), 25) + rng.uniform(0, 0.02) for _ in range(12)
        ]
        for name, shift in (("good", 0), ("bad", 0.15), ("third", 0.05))
    }
    holder = rng.choice(list(runs))
    runs[holder][0] = np.vstack([runs[holder][0], ABSURD[kind](m, size)])
    tests = (
        analysed(tmp_path, runs).csv("tests").query("a == 'good/imported' and b == 'bad/imported'")
    )
    assert tests["outcome"].tolist() == ["better"] * 3


@pytest.mark.parametrize("m", [2, 3, 5])
def test_a_penalty_in_every_run_sets_no_scale(m):
    rng = np.random.default_rng(m)
    fronts = [rng.dirichlet(np.ones(m), 20) for _ in range(5)]
    marked = [
        np.c_[rng.dirichlet(np.ones(m - 1), 20) / 2 - 0.5, np.full(20, 999.0)] for _ in fronts
    ]
    front, left_out = stand_in(fronts + marked)
    assert front.tolist() == stand_in(fronts)[0].tolist()
    assert left_out > 0


@pytest.mark.parametrize(
    "name", ["zdt3", "zdt6", "poloni", "schaffer2", "dtlz7", "mw5", "uf5", "uf6"]
)
def test_no_point_of_a_broken_front_is_far_out(name):
    assert not far_out(pp.problem(name).front()).any()


@pytest.mark.parametrize("seed", range(20))
def test_ordinary_runs_stand_in_whole_in_any_units(seed):
    rng = np.random.default_rng(seed)
    m = 2 + seed % 4
    units = 10.0 ** rng.integers(-9, 9, m)
    fronts = [
        units * (rng.dirichlet(np.ones(m), 30) + rng.exponential(0.1, (30, m))) for _ in range(8)
    ]
    front, left_out = stand_in(fronts)
    assert sorted(front.tolist()) == sorted(moocore.filter_dominated(np.vstack(fronts)).tolist())
    assert left_out == 0


def test_a_long_tail_and_a_run_that_is_far_ahead_belong_to_the_front():
    x = np.geomspace(1e-6, 1, 60)
    assert not far_out(np.c_[x, 1 / x]).any()
    line = np.c_[np.linspace(0, 1, 8), np.linspace(1, 0, 8)]
    assert stand_in([line, *(100 * line + 200 + k for k in range(9))])[0].tolist() == line.tolist()


STUDY = """
seeds: 3
evaluations: 300
population: 20
indicators: [igd, hypervolume]
problems: [re21]
algorithms: [nsga2, {name: nsga2, variant: b, options: {eta_mutation: 5}}, {name: nsga2, variant: c, options: {eta_crossover: 2}}]
comparisons:
  one: {algorithms: [nsga2/standard, nsga2/b]}
  two: {algorithms: [nsga2/standard, nsga2/c]}
"""  # noqa: E501


def test_a_run_has_one_value_in_a_study(tmp_path):
    def standard(project):
        rows = project.csv("indicators").query("variant == 'standard'")
        return rows.groupby("comparison")["value"].agg(list).to_dict()

    project = Project(tmp_path, STUDY).analyse()
    split = standard(project)
    project.write("config/studies/s.yaml", STUDY.partition("comparisons:")[0])
    assert split["one"] == split["two"] == standard(project.analyse())["main"]

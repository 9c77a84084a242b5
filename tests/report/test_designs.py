"""The designs of a study, and its report where there is nothing to compare."""

import csv
import itertools
import json
import re
from contextlib import chdir

import numpy as np
import pytest
from projects import RANDOM_SEARCH, Project

from paretopress.report.page import write_page

OWN = """
import paretopress as pp
from paretopress.errors import FailedEvaluation

PRICE = {"steel": 1, "=gold": 3}

def values(d):
    price = PRICE[d["metal"]]
    return d["seed"] * price + 1 / 3, d["seed"] * price**0.5 + price, 2 - d["seed"]

def fragile(d):
    if d["seed"] == 4:
        raise FailedEvaluation("no mesh at 100%")
    return values(d)

def posed(function):
    variables = {"seed": pp.Integer(1, 5), "metal": pp.Choice(list(PRICE))}
    names = {"objectives": ["cost", "metal"], "maximize": [False, True]}
    return pp.Problem(function, n_obj=2, n_constr=1, variables=variables, **names)

pipe, failing = posed(values), posed(fragile)
never = posed(lambda d: (*values(d)[:2], 7 - d["seed"] + PRICE[d["metal"]]))
line = lambda x: (x[0], 1 - x[0])
"""
SEARCH = "{name: rs, function: search.py:rs}"
FEW = "{name: few, function: search.py:rs, options: {share: 0.5}}"
PIPE = "{name: pipe, function: own.py:pipe}"
LINE = "{name: line, function: own.py:line, lower: [0], upper: [1], objectives: [a, b]}"


def project_of(folder, problems, more="", algorithms=SEARCH, seeds=1, **files):
    study = f"seeds: {seeds}\nevaluations: 120\nproblems: [{problems}]\n"
    study += f"algorithms: [{algorithms}]\n{more}"
    return Project(folder, study, own_py=OWN, search_py=RANDOM_SEARCH, **files)


def rows_of(project, problem):
    rows = csv.DictReader(project.read("results/s/designs.csv").splitlines())
    return [row for row in rows if row["problem"] == problem]


def page_data(project):
    with chdir(project.folder):
        write_page(project.plan())
    page = project.read("results/report.html")
    return json.loads(re.search(r'application/json">(.*?)</script>', page)[1])


def test_the_designs_are_those_that_enumeration_finds(tmp_path):
    more = "decimals: 0\nnormalize: true\ncomparisons: {a: {}, b: {first_seed: 2}}"
    project = project_of(tmp_path, f"{PIPE}, {LINE}", more, seeds=2).analyse()
    prices = {"steel": 1, "'=gold": 3}
    feasible = {
        (str(n), metal): (n * price + 1 / 3, n * price**0.5 + price)
        for n, (metal, price) in itertools.product(range(2, 6), prices.items())
    }
    front = {
        x: f
        for x, f in feasible.items()
        if not any(g != f and g[0] <= f[0] and g[1] >= f[1] for g in feasible.values())
    }
    rows = rows_of(project, "pipe")
    designs = [(row["seed (variable)"], row["metal"]) for row in rows]
    assert sorted(designs) == sorted(front)
    assert [(float(row["cost"]), float(row["metal (objective)"])) for row in rows] == [
        *map(front.get, designs)
    ]
    cost, gain = np.array([*map(front.get, designs)]).T
    worst = np.maximum((cost - cost.min()) / np.ptp(cost), (gain.max() - gain) / np.ptp(gain))
    assert [row["recommended"] == "True" for row in rows] == [*(worst == worst.min())]
    line = rows_of(project, "line")
    assert {row["seed"] for row in line} == {"1", "2", "3"}
    assert len({row["x1"] for row in line}) == len(line) == 3 * 120  # all that were evaluated
    assert all(row["x1"] == row["a"] and row["cost"] == "" for row in line)
    assert (
        len(json.loads(project.read("results/s/statistics.json"))["designs"]["line"]["runs"]) == 3
    )


def test_one_absurd_design_neither_decides_nor_flattens(tmp_path, paper):
    steps = "{name: steps, function: steps.py:steps, variables: {k: {integer: [0, 11]}}, n_obj: 2}"
    code = "steps = lambda d: (d['k'] / 10, 1 - d['k'] / 10) if d['k'] <= 10 else (-0.01, 1e10)"
    project = project_of(tmp_path, steps, "figures: [fronts]", seeds=2, steps_py=code)
    text, _ = paper(project)
    assert project.csv("designs").query("recommended")["k"].item() == 5
    assert "Of these, 1 lies far from the others" in text
    captions = project.read("results/s/figures/designs/figures.list")
    assert "11 of the 12 non-dominated designs" in captions
    data = page_data(project)
    assert [row["far"] for row in data["designs"][0]["rows"]] == [True] + [False] * 11
    (problem,) = data["studies"][0]["comparisons"][0]["problems"]
    assert (problem["outside"], problem["view"]) == (1, [[0, 0], [1, 1]])


def test_imported_points_are_named_where_they_dominate_but_displace_no_design(tmp_path):
    other = "{name: other, results: {files: other.txt}}"
    project = project_of(tmp_path, LINE, "", f"{SEARCH}, {other}", other_txt="0.2 0.2\n0.9 0.15")
    rows = rows_of(project.analyse(), "line")
    assert len(rows) == 120
    for row in rows:
        assert row["dominated_by"] == "other/imported" * (0.2 <= float(row["a"]) <= 0.8)


def test_a_built_in_problem_has_designs_only_where_nothing_is_compared(tmp_path):
    alone = project_of(tmp_path / "alone", "{name: zdt1, n_var: 3}").analyse()
    designs = alone.csv("designs")
    assert designs["x1"].equals(designs["f1"])
    assert not designs["recommended"].any()
    assert alone.values("igd_plus")["zdt1"][0] > 0  # against the true front
    two = f"{SEARCH}, {FEW}"
    compared = project_of(tmp_path / "two", "zdt1", algorithms=two).analyse()
    assert compared.csv("designs").empty
    assert compared.csv("tests").empty  # one run against one


@pytest.mark.parametrize("algorithms", [SEARCH, f"{SEARCH}, {FEW}"], ids=["alone", "compared"])
def test_only_the_users_own_problem_gets_a_recommendation(tmp_path, paper, algorithms):
    problems = "re21, {name: lent, pymoo: truss2d}, {name: mine, pymoo: 'mine.py:Mine'}"
    code = "from pymoo.problems.multi import BNH\nclass Mine(BNH): pass"
    project = project_of(tmp_path, problems, "figures: [fronts]", algorithms, mine_py=code)
    text, tables = paper(project)
    assert re.findall(r"For (\w+), we", text) == re.findall(r"Designs for (\w+)", text) == ["mine"]
    assert {name for name in tables if "--" not in name} == {"mine_recommended", "mine_designs"}
    assert list(project.csv("designs").query("recommended")["problem"]) == ["mine"]
    assert [designs["label"] for designs in page_data(project)["designs"]] == ["mine"]


@pytest.mark.parametrize("algorithm", [SEARCH, "{name: other, results: {files: other.txt}}"])
def test_no_run_is_measured_against_itself(tmp_path, algorithm):
    more = "indicators: [igd_plus, hypervolume, hypervolume_ratio, r2, points, gap, size]\n"
    more += "own_indicators:\n  gap: {function: i.py:gap, better: lower}\n"
    more += "  size: {function: i.py:size, better: higher}"
    code = "gap = lambda f, front: f.min() - front.min()\nsize = lambda f, front: len(f)"
    files = {"i_py": code, "other_txt": "0 1\n1 0"}
    project = project_of(tmp_path, LINE, more, algorithm, **files)

    def measured():
        return set(project.analyse().csv("indicators").dropna(subset="value")["indicator"])

    assert measured() == {"points", "size"}
    project.edit("seeds:", "reference_point: [2, 2]\nseeds:")
    assert measured() == {"points", "size", "hypervolume"}


def test_the_report_on_one_run(tmp_path, paper):
    problems = "{name: pipe, function: own.py:failing}, {name: never, function: own.py:never}"
    project = project_of(
        tmp_path, problems, "snapshots: 2\nindicators: [igd_plus, hypervolume, spacing]"
    )
    text, tables = paper(project)
    assert r"\title{Results for pipe and never}" in text
    assert not re.search(r"\b(compar\w+|ties|ranks?|Wilcoxon|union)\b", text)
    assert "would be measured against itself" in text
    assert "whose worst objective is least bad" in text
    assert "2 variables (1 integer and 1 categorical)" in text
    assert not tables & {"main--igd_plus", "main--hypervolume", "never_recommended"}
    assert project.csv("runtime").empty
    assert set(project.csv("anytime").query("problem == 'pipe'")["indicator"]) == {"spacing"}
    assert rows_of(project, "never") == []
    infeasible = project.read("results/s/tables/never_infeasible.tex")
    assert re.search(r"seed & 5 .*metal & steel .*Violation & 3\.00", infeasible, re.DOTALL)
    troubles = project.read("results/s/tables/main--troubles.tex")
    counts = re.findall(r"(?:failed evaluations|no mesh at 100\\%”) & (\d+)", troubles)
    assert len(counts) == 2
    assert counts[0] == counts[1]
    assert troubles.count("no feasible point") == 1
    assert "least violation 3.00" in troubles
    pipe, never = page_data(project)["designs"]
    assert [row["f"][1] for row in pipe["rows"]] == [
        float(row["metal (objective)"]) for row in rows_of(project, "pipe")
    ]
    assert never["recommended"] is None
    assert never["choice"]["head"] == ["", "Infeasible"]


def test_a_chapter_for_many_runs_builds_with_one(tmp_path, paper):
    two = f"{SEARCH}, {FEW}"
    project = project_of(tmp_path, LINE, "figures: []\nchapter: own.tex", two)
    project.write("manuscript/own.tex", '<< study.ref("main--wilcoxon") >>')
    text, _ = paper(project)
    assert "omitted for too few runs" in text
    assert f"20 of the {len(project.csv('designs'))} non-dominated designs" in text
    project.write("manuscript/own.tex", '<< study.ref("main--wilcoxen") >>')
    with pytest.raises(ValueError, match="wilcoxen"):
        paper(project)

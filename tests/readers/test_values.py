"""Tables of indicator values, and of published numbers."""

import io
import math
from itertools import product

import numpy as np
import pandas as pd
import pytest
from projects import Project, values_table
from saving import workbook

import paretopress as pp

LONG = "algorithm,problem,indicator,value\n"
TWO = {("a", "p", "igd"): [0.1, 0.2], ("b", "p", "igd"): [0.3]}


@pytest.mark.parametrize(
    ("content", "keys"),
    [
        (LONG + "a,p,IGD,0.1\nA,P,igd,0.2\nb,p,IGD,0.3\n", {}),
        ("algorithm,problem,run,IGD\na,p,1,0.1\na,p,2,0.2\nb,p,1,0.3\n", {}),
        ("problem,run,a,b\np,1,0.1,0.3\np,2,0.2,\n", {"indicator": "IGD"}),
        ("problem,a,b\np,0.1,0.3\np,0.2,\n,0,0\n", {"indicator": "IGD"}),
        ("problem,a IGD,b IGD\np,0.1,0.3\np,0.2,\n", {}),
        ("algorithm,run 1,run 2\na,0.1,0.2\nb,0.3,\n", {"indicator": "IGD", "problem": "p"}),
        (workbook(IGD=[["problem", "a", "b"], ["p", 0.1, 0.3], ["p", 0.2], ["Mean", 9, 9]]), {}),
        (
            "algorithm,problem,run,gen,IGD\na,p,1,1,9\na,p,1,2,0.1\na,p,2,2,0.2\nb,p,1,2,0.3\n",
            {},
        ),
        (
            "who,problem,F,y\na,p,0.5,0.1\na,p,0.5,0.2\na,p,0.9,9\nB2,p,0.5,0.3\n",
            {
                "roles": {"who": "algorithm"},
                "where": {"F": 0.5},
                "columns": {"y": "igd"},
                "names": {"B2": "b"},
            },
        ),
    ],
    ids=range(9),
)
def test_long_and_wide_tables_give_the_same_values(content, keys, folder):
    assert folder.table(content, **keys) == TWO


RUNS = pd.DataFrame(
    product(["NSGA-II", "mine"], ["ZDT1", "ZDT2"], [0, 1]), columns=["algorithm", "problem", "seed"]
).assign(IGD=np.arange(1, 9) / 16, HV=np.arange(9, 17) / 32)
KEYS = ["algorithm", "problem", "seed"]


@pytest.mark.parametrize("writer", ["to_csv", "to_excel"])
@pytest.mark.parametrize(
    ("frame", "are_means"),
    [
        (RUNS, False),
        (RUNS.set_index(KEYS), False),
        (RUNS.melt(KEYS), False),
        (RUNS.pivot(index=["problem", "seed"], columns="algorithm"), False),
        (RUNS.pivot(index=["algorithm", "seed"], columns="problem"), False),
        (RUNS.groupby(KEYS[:2])[["IGD", "HV"]].agg(["mean", "std"]), True),
        (RUNS.pivot_table(["IGD", "HV"], "problem", "algorithm"), True),
    ],
    ids=range(7),
)
def test_what_pandas_makes_of_a_table_of_runs(frame, are_means, writer, folder):
    getattr(frame, writer)(stream := io.BytesIO())
    assert folder.table(stream.getvalue()) == {
        (*cell, ours): [runs[name].mean()] if are_means else runs[name].tolist()
        for cell, runs in RUNS.groupby(KEYS[:2])
        for name, ours in (("IGD", "igd"), ("HV", "hypervolume"))
    }


def test_files_of_one_value_a_line_take_their_names_from_their_paths(folder):
    folder.save({"a/p/IGD": "0.1\n0.2\n", "b/p/IGD": "0,3\n", "b/p/FUN0.csv": "1,2\n"})
    assert folder.values(values="{algorithm}/{problem}/{indicator}") == TWO


def test_an_algorithm_may_be_named_like_a_total(folder):
    found = folder.table(LONG + "a,p,IGD,0.1\nAll,p,IGD,0.2\nAll,p,IGD,0.3\nTotal,,,0.6\n")
    assert found == {("a", "p", "igd"): [0.1], ("All", "p", "igd"): [0.2, 0.3]}


def test_a_run_that_lacks_one_indicator_stays_a_run(folder):
    found = folder.table("algorithm,problem,HV,IGD\na,p,0.0,\na,p,0.5,0.1\n")
    assert found["a", "p", "igd"] == pytest.approx([math.nan, 0.1], nan_ok=True)


def test_reference_points_may_differ_in_length_but_have_no_holes(folder):
    def points(text):
        study = {"problems": ["zdt1", "dtlz2"], "algorithms": ["nsga2"]}
        comparison = folder.save({"r": text}).plan(**study, reference_point={"file": "r"})
        return [instance.reference_point for instance in comparison.instances]

    assert points("Problem;f2;f1;f3\nZDT1;2,5;1;\nDTLZ2;2;1;3\n") == [(1, 2.5), (1, 2, 3)]
    with pytest.raises(pp.InputError, match="r, line 2: the point lacks a value"):
        points("problem,f1,f2,f3\nzdt1,,1,2\ndtlz2,1,2,3\n")


def test_names_and_sizes_that_differ_stay_apart(folder):
    rows = "a,MaF1_5,3,0.1\na,MaF15,3,0.2\na,MaF15,10,0.3\n"
    assert folder.table(f"algorithm,problem,M,IGD\n{rows}") == {
        ("a", "MaF1_5", "igd"): [0.1],
        ("a", "MaF15_M3", "igd"): [0.2],
        ("a", "MaF15_M10", "igd"): [0.3],
    }


def test_an_indicator_that_the_study_does_not_use_is_skipped(folder):
    folder.save({"v.csv": LONG + "a,p,HV,0.5\na,p,Time,1.5\n"})
    assert folder.values(values="v.csv", indicators=["HV"]) == {("a", "p", "hypervolume"): [0.5]}
    assert "rows dropped: 1 (Time, which no comparison uses)" in folder.account
    with pytest.raises(pp.InputError, match=r'line 3: unknown indicator "Time".*"indicators"'):
        folder.values(values="v.csv")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            LONG + "MOEAD-D,p,IGD,0.1\nMOEA-DD,p,IGD,0.2\n",
            'line 3: .* one algorithm or two.*"names"',
        ),
        (
            "algorithm,problem,N,IGD\na,p,50,.1\na,p,50,.2\na,p,99,.3\na,p,99,.4\n",
            '"N" .* might tell',
        ),
        ("algorithm,problem,run,IGD\na,p,1,0.1\na,p,1,0.2\n", "line 3: run 1 .* is given twice"),
        ("algorithm,case,indicator,value,F\na,p,IGD,0.1,0.5\n", 'no column is named "problem"'),
        ("problem,a,b\np,0.1,0.2\n", 'no column is named "indicator".*state the file\'s'),
        (
            "problem,indicator,F,a\np,IGD,0.5,0.1\nq,IGD,0.5,0.2\n",
            '"F" may not be of any algorithm',
        ),
        (LONG + "a,p,IGD,0.1\n**a**,p,IGD,0.2\n", "line 3: .* one algorithm or two"),
        (LONG + "=1+1,p,IGD,0.1\n", "line 2: the algorithm needs a name that begins with none"),
    ],
    ids=range(8),
)
def test_what_might_merge_or_mislead_is_refused(content, message, folder):
    with pytest.raises(pp.InputError, match=f"file.*{message}"):
        folder.table(content)


def published(folder, content, **keys):
    study = {"problems": ["zdt1"], "algorithms": ["nsga2"], "indicators": ["igd"]}
    folder.save({"p": content}).plan(**study, published=[{"file": "p"} | keys])
    (number,) = folder.study.published
    assert (number.problem, number.indicator, number.a) == ("zdt1", "igd", "nsga2/standard")
    return number


@pytest.mark.parametrize(
    ("content", "deviation"),
    [
        ("problem,indicator,algorithm,mean\nZDT1,IGD,NSGA-II,4.81e-3\n", None),
        ("problem,indicator,algorithm,mean\nZDT1,IGD,nsga2,4.81e-3 (2.1e-4) +\n", 2.1e-4),
        ("problem;algorithm;IGD\nZDT1;NSGAII;0,00481 ± 0,00021\n".encode("cp1252"), 2.1e-4),
        ("problem,algorithm,IGD mean,IGD std\nZDT1,nsga2,0.00481,0.00021\n", 2.1e-4),
        ("Problem,M,D,nsga2\nZDT1,2,30,4.81e-3\nZDT1,2,100,9.9\nZDT2,2,30,9.9\n", None),
        (
            "| Problem | NSGA-II |\n|---|---|\n| ZDT1 | **4.81e-3 (2.1e-4)** ≈ |\n|+/-/=|0/0/1|",
            2.1e-4,
        ),
        (",NSGA-II,All\n,-,-\nZDT1,4.81e-03_{2.1e-04},9\nAll,9,9\n", 2.1e-4),
        (",ZDT1\nNSGA-II,4.81e-3\n", None),
        (workbook(IGD=[["Problem", "NSGAII"], ["ZDT1", "4.81e-3 (2.10e-4) -"]]), 2.1e-4),
    ],
    ids=range(9),
)
def test_published_numbers_are_read_as_papers_print_them(content, deviation, folder):
    number = published(folder, content)
    assert (number.mean, number.rounding, number.deviation) == (4.81e-3, 1e-5, deviation)


def test_what_stands_in_brackets_is_a_deviation_only_where_it_can_be(folder):
    table = "problem,algorithm,median\nZDT1,nsga2,0.5 (0.1349)\n"
    assert published(folder, table).deviation == pytest.approx(0.1)
    assert published(folder, table, spread="error", runs=100).deviation == pytest.approx(1.349)
    with pytest.raises(pp.InputError, match=r'line 2: .* may be a rank; say "spread: none"'):
        published(folder, table.replace("0.1349", "2"))


def test_a_published_table_of_another_size_is_not_held_against_ours(folder):
    with pytest.raises(pp.InputError, match=r"line 2: ZDT1 has M = 2, D = 10 here, but .* D = 30"):
        published(folder, "Problem,M,D,nsga2\nZDT1,2,10,4.81e-3\n")


def test_our_own_indicators_can_be_imported(tmp_path, folder):
    study = "problems: [zdt1]\nalgorithms: [nsga2]\nevaluations: 300\nindicators: [igd]"
    ours = Project(tmp_path / "ours", study).analyse()
    found = folder.table(ours.read("results/s/indicators.csv").replace(",300,", ",200,", 9))
    assert found == {("nsga2/standard", "zdt1", "igd"): pytest.approx(ours.values("igd")["zdt1"])}


def test_a_missing_cell_is_shown_as_missing_and_not_tested(tmp_path):
    cells = {("a", "p"): range(1, 9), ("b", "p"): range(11, 19), ("a", "q"): range(1, 9)}
    project = Project(tmp_path, "values: v.csv", v_csv=values_table(cells))
    tables = project.tables()
    assert "no igd of b on q" in project.plan().studies["s"].notices[0]
    assert "has no value on q, and is not tested there" in tables["main--igd"]
    assert "0 or 8" not in "".join(tables.values())


def test_an_infeasible_run_ranks_last_and_a_failed_one_has_no_value(folder):
    rows = "a,p,ok,0.1,0.5\na,p,infeasible,0.01,0.9\na,p,failed,0.2,0.4\n"
    found = folder.table(f"algorithm,problem,status,IGD,HV\n{rows}")
    assert found["a", "p", "igd"] == pytest.approx([0.1, math.inf, math.nan], nan_ok=True)
    assert found["a", "p", "hypervolume"] == pytest.approx([0.5, 0, math.nan], nan_ok=True)

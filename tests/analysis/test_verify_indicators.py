"""`verify` when the indicators change, with records of this release and of both earlier ones.

`snakemake expect` of 0.1 and of 0.2 wrote the fixtures, for `study("igd, gd, spacing")`.
"""

import json

import pytest
from projects import ROOT, Project

from paretopress.analysis.measure import measure
from paretopress.analysis.verify import verify, write_expected
from paretopress.errors import InputError
from paretopress.runs import machine

EXPECTED = "results/expected/s.csv"
SIZES = {"igd": 0.3, "gd": 0.1, "spacing": 0.02, "igd_plus": 0.25}
ROWS = [
    f"{algorithm},{problem},{name},{run},{size * (1 + run / 7 + len(algorithm + problem) / 11):.9f}"
    for algorithm in ("a", "bb")
    for problem in ("p", "qqq")
    for name, size in SIZES.items()
    for run in range(1, 9)
]
VALUES = "\n".join(["algorithm,problem,indicator,run,value", *ROWS])
OLD = ["0.1", "0.2"]


def study(indicators):
    return f"values: [values.csv]\nindicators: [{indicators}]\n"


def measured(project, indicators):
    project.write("config/studies/s.yaml", study(indicators))
    planned = project.plan().studies["s"]
    measure(planned.comparisons["main"])
    return [planned]


def refusal(project, indicators):
    with pytest.raises(InputError) as error:
        verify(measured(project, indicators))
    return str(error.value)


@pytest.fixture(params=[*OLD, "present"])
def project(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    project = Project(tmp_path, "", values_csv=VALUES)
    project.is_old = request.param in OLD
    if project.is_old:
        record = (ROOT / f"tests/fixtures/expected_{request.param}.csv").read_text("utf-8")
        record = record.replace(" avx512", " ")  # or the first release's need not be exact
        project.write(EXPECTED, record)
        monkeypatch.setattr(machine, "arithmetic", json.loads(record.partition("\n")[0][1:]).copy)
    else:
        write_expected(measured(project, "igd, gd, spacing"))
    return project


@pytest.mark.parametrize("order", ["igd, gd, spacing", "spacing, igd, gd", "igd, spacing, gd"])
def test_the_order_of_the_indicators_does_not_matter(project, order):
    assert verify(measured(project, order)) == "s: 4 cells are as expected, bit for bit."


def test_a_new_indicator_moves_no_cell(project):
    message = refusal(project, "igd_plus, igd, gd, spacing")
    assert "gd and spacing are unchanged, and igd_plus is new." in message.replace("gd, igd", "gd")
    assert "moved" not in message and "4 cells are as expected" in message


def test_an_indicator_that_is_gone(project):
    later, first = refusal(project, "igd, spacing"), refusal(project, "gd, spacing")
    assert " was " not in later + first
    if project.is_old:
        assert "the mean igd is still 0.5474, but" in later and "is new or is gone" in later
        assert "igd is gone, and the record names no other" in first and "moved" not in first
    else:
        assert "igd and spacing are unchanged, and gd is gone." in later
        assert "gd and spacing are unchanged, and igd is gone." in first


def test_a_second_indicator_that_moves_alone(project):
    project.edit("\na,p,gd,1,0.1", "\na,p,gd,1,8.1", "values.csv")
    message = refusal(project, "igd, gd, spacing, igd_plus")
    said = (
        "the mean igd is still 0.5474" if project.is_old else "the mean gd was 0.1825, and is 1.182"
    )
    assert message.startswith("1 cell moved") and f"main p a/imported: {said}" in message
    assert "igd_plus is new" in message and "gd are unchanged" not in message


def test_values_that_move_about_the_same_mean(project):
    project.edit("\na,p,igd,1,0.39740", "\na,p,igd,1,0.39741", "values.csv")
    assert "still 0.5474" in refusal(project, "igd, gd, spacing")


def test_igd_is_unchanged_and_gd_is_new(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runs = "{seeds: 5, evaluations: 1000, problems: [mw3], algorithms: [nsga2], indicators: [igd]}"
    project = Project(tmp_path, runs).analyse()
    write_expected([project.plan().studies["s"]])
    project.edit("[igd]", "[igd, gd]")
    with pytest.raises(InputError, match=r"s: main: igd is unchanged, and gd is new\."):
        verify([project.analyse().plan().studies["s"]])

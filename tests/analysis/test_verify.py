"""`verify` across platforms. On a like one, it is also tested on the real workflow."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from projects import Project, values_table

import paretopress as pp
from paretopress.analysis import expected
from paretopress.analysis.measure import measure
from paretopress.analysis.verify import verify, write_expected
from paretopress.pipeline.direct import complete_runs
from paretopress.plan import layout
from paretopress.runs import machine

STUDY = "{seeds: 20, evaluations: 3000, problems: [zdt1, zdt2], algorithms: [mocde/pe, nsga2]}"


def test_another_platform_forgives_other_random_numbers_but_not_another_algorithm(
    tmp_path, monkeypatch
):
    project = Project(tmp_path, STUDY).analyse()
    monkeypatch.chdir(tmp_path)
    write_expected([project.plan().studies["s"]])

    def check():
        return verify([project.analyse().plan().studies["s"]])

    project.edit("seeds: 20", "seeds: 20, first_seed: 100")
    with pytest.raises(pp.InputError, match="4 cells moved"):
        check()
    project.edit('"processor": "', '"processor": "another ', "results/expected/s.csv")
    assert "0 are equal to rounding (7 digits), 4 are only statistically alike and 0" in check()
    project.edit("mocde/pe", "{name: mocde, variant: pe, options: {crossover: printed}}")
    with pytest.raises(
        pp.InputError, match=r"(?s)2 cells moved.*zdt1 mocde/pe: .*the mean igd_plus was"
    ):
        check()

    located = complete_runs()[0].studies["s"]
    write_expected([located])
    assert verify([located]) == "s: 4 cells are as expected, bit for bit."
    for record in tmp_path.glob("results/runs/nsga2/**/*.provenance"):
        record.write_text(record.read_text().replace(machine.processor(), "A cluster's"))
    assert "the stored runs include some from A cluster's, " in verify([located])


EXPECTED = "results/expected/s.csv"
RUNS = np.random.default_rng(0).normal(1, 0.05, (2, 20))
WAS = dict.fromkeys(("exact", "rounded", "close", "alike", "worse"), RUNS[0]) | {"lone": [1.0]}
NOW = WAS | {"rounded": np.nextafter(RUNS[0], 2), "close": RUNS[0] + 1e-6, "alike": RUNS[1]}
NOW |= {"worse": 2 * RUNS[0], "lone": [1000.0]}


@pytest.fixture
def project(tmp_path, monkeypatch):
    def table(cells):
        return values_table({("a", problem): values for problem, values in cells.items()})

    project = Project(tmp_path, "values: [values.csv]", values_csv=table(WAS))
    monkeypatch.chdir(tmp_path)
    write_expected([measured(project)])
    project.write("values.csv", table(NOW))
    return project


def measured(project):
    study = project.plan().studies["s"]
    measure(study.comparisons["main"])
    return study


def verdicts(study):
    with pytest.raises(pp.InputError) as error:
        verify([study])
    listed = pd.read_csv(layout.VERIFIED)
    return str(error.value), dict(zip(listed["problem"], listed["agreement"], strict=True))


def test_each_cell_gets_the_closest_agreement_that_can_be_shown(project, monkeypatch):
    study = measured(project)
    message, found = verdicts(study)
    assert message.startswith("5 cells moved.")
    assert "rounded a/imported: is equal to rounding (7 digits), but not to the bit" in message
    assert "so each cell must be exact" in message
    alike = dict.fromkeys(("close", "alike"), "statistically alike")
    others = {"worse": "different", "lone": "untested"}
    assert found == {"rounded": "equal to rounding"} | alike | others

    project.edit('"numpy": "', '"numpy": "0.', EXPECTED)
    message, again = verdicts(study)
    assert (again, message[:13]) == (found, "1 cell moved.")
    assert f'another platform: numpy was "0.{np.__version__}" and is "{np.__version__}".' in message
    assert re.findall(r"(\d) (?:is|are) (\w+)", message.partition("Of 6 cells")[2])[:5] == [
        *(("1", "exact"), ("1", "equal"), ("2", "only"), ("1", "not"), ("1", "different"))
    ]

    # The first release wrote two columns fewer.
    platform = project.read(EXPECTED).partition("\n")[0]
    table = pd.read_csv(EXPECTED, skiprows=1, dtype=str).drop(columns=["finite", "rounded"])
    project.write(EXPECTED, f"{platform}\n{table.to_csv(index=False)}")
    message, found = verdicts(study)
    assert found == alike | dict.fromkeys(("rounded", "close"), "same mean") | others
    assert "cannot show rounding" in message
    for processor, moved in (("avx avx2", "5 cells"), ("avx avx2 avx512f", "1 cell")):
        here = json.loads(platform[1:]) | {"processor": processor}
        monkeypatch.setattr(machine, "arithmetic", here.copy)
        project.edit(project.read(EXPECTED).partition("\n")[0], f"# {json.dumps(here)}", EXPECTED)
        assert verdicts(study)[0].startswith(moved)


def test_a_damaged_expected_file_is_named(project):
    study, whole = project.plan().studies["s"], project.read(EXPECTED)
    for damaged, cause in (
        ("", "first line"),
        (f"<<<<<<< HEAD\n{whole}", "first line"),
        (whole.replace(",digest,", ",other,"), 'no column "digest"'),
        (whole.replace(",20,", ",many,"), "many"),
        (whole[:-20], "row 6"),
        (whole + whole.splitlines()[-1], "row 7"),
    ):
        project.write(EXPECTED, damaged)
        with pytest.raises(pp.InputError, match=f"s.csv is damaged .*{cause}"):
            expected.read(study)

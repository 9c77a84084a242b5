"""A new sample of a front redoes the runs that read it, and no others."""

import pytest
from projects import Project

import paretopress as pp
from paretopress.problems import dtlz

STUDY = """
    seeds: 1
    evaluations: 200
    indicators: [igd]
    algorithms: [%s]
    problems:
      - {name: dtlz2, n_obj: [2, 3]}
      - {name: theirs, pymoo: dtlz2, n_obj: 3}
      - {name: other, pymoo: bnh}
      - {name: mine, function: mine.py:posed}
"""
MINE = "import paretopress as pp; posed = pp.problem('dtlz3')"


@pytest.mark.parametrize(
    ("algorithm", "redone"),
    [
        ("nsga2", []),
        ("{name: nsga2, stop: {indicator: igd, below: 0.3}}", ["dtlz2_m3", "mine", "theirs"]),
    ],
)
def test_only_runs_that_read_a_changed_sample_are_redone(tmp_path, monkeypatch, algorithm, redone):
    with monkeypatch.context() as earlier:
        earlier.setattr(dtlz, "FRONT_REVISIONS", {})
        project = Project(tmp_path, STUDY % algorithm, mine_py=MINE).analyse()
    assert project.redone() == redone


def test_each_release_that_moved_a_sample_counts():
    assert [pp.problem("wfg4", n_obj=m).front_revision for m in (2, 3, 10)] == [2, 3, 3]
    assert [pp.problem("dtlz1", n_obj=m).front_revision for m in (2, 3, 4)] == [1, 1, 2]

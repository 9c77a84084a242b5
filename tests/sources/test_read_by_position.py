"""Values that were stored by position, and are now read by their labels."""

import json
import zlib

import pandas as pd
import pytest
from projects import Project

import paretopress as pp
from paretopress.support.returns import Returns
from paretopress.support.written_labels import written_labels

NAMES = ["cost", "mass"]
SMALL = {"evaluations": 8, "population": 4}


def swapped(x):
    return pd.Series({"mass": 1000 + x[0], "cost": 1 - x[0]})


def indexed(x):
    return pd.Series([1000 + x[0], 1 - x[0]], index=["mass", "cost"])


def selected(x):
    return pd.DataFrame(dict(mass=1000 + x, cost=1 - x))[["cost", "mass"]]  # noqa: C408


def picked(x):
    found = {"mass": 1000 + x[0], "cost": 1 - x[0]}
    return found["cost"], found["mass"]


def test_labels_are_found_in_a_functions_text():
    inline = pp.Problem(lambda x: pd.Series({"mass": 1, "cost": x}), [0], [1], objectives=NAMES)
    for function in (swapped, indexed, inline.function):
        assert written_labels(function, NAMES) == ("mass", "cost")
    assert written_labels(selected, NAMES) == ("cost", "mass")
    assert written_labels(picked, NAMES) == written_labels(print, NAMES) == ()


def test_a_table_of_one_column_is_read_by_the_labels_of_its_rows():
    returns = Returns("f", tuple(NAMES), 0, are_named=True)
    assert returns.vector(swapped([0.25]).to_frame()).tolist() == [0.75, 1000.25]
    assert returns.vector(pd.DataFrame([1.0, 2.0])).tolist() == [1, 2]


def without_names(journal):
    """As version 0.2 wrote it."""
    records = [json.loads(line) for line in journal.read_text().splitlines()]
    kept = ({k: v for k, v in record.items() if k not in ("names", "crc")} for record in records)
    texts = [json.dumps(record)[:-1] for record in kept if record]
    journal.write_text("".join(f'{t}, "crc": {zlib.crc32(t.encode())}}}\n' for t in texts))


@pytest.mark.parametrize("is_older", [False, True])
def test_a_journal_by_position_is_not_replayed_under_other_names(tmp_path, is_older):
    journal = tmp_path / "journal"
    pp.minimize(pp.Problem(swapped, [0], [1], 2), "nsga2", journal=journal, **SMALL)
    if is_older:
        without_names(journal)
    named = pp.Problem(swapped, [0], [1], objectives=NAMES)
    with pytest.warns(UserWarning, match="the objectives' order changed"):
        assert pp.minimize(named, "nsga2", journal=journal, **SMALL).f[:, 0].max() < 1
    same = pp.Problem(swapped, [0], [1], objectives=NAMES[::-1])
    assert pp.minimize(same, "nsga2", journal=journal, **SMALL).f[:, 0].min() > 1000


OWN = """
    import pandas as pd

    def swapped(x):
        return pd.Series({"mass": 1000 + x[0], "cost": 1 - x[0]})

    def straight(x):
        return pd.Series({"cost": 1 - x[0], "mass": 1000 + x[0]})
"""
STUDY = """
    seeds: 1
    evaluations: 8
    indicators: [best]
    problems:
      - {name: swapped, function: p.py:swapped, lower: [0], upper: [1], n_obj: 2}
      - {name: straight, function: p.py:straight, lower: [0], upper: [1], n_obj: 2}
    algorithms: [{name: nsga2, options: {population: 4}}]
"""


def test_only_the_misread_runs_of_version_0_2_are_redone(tmp_path, monkeypatch):
    with monkeypatch.context() as older:  # which stored no labels
        older.setattr(Returns, "names", ("f1", "f2"))
        made = Project(tmp_path, STUDY, p_py=OWN).analyse()
    made.edit("n_obj: 2", "objectives: [cost, mass]")
    assert made.redone() == ["swapped"]
    assert [values[0] < 1 for values in made.values().values()] == [True, True]
    assert made.redone() == []

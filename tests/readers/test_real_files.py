"""Files as other tools saved them, against those tools' own readers."""

import re
from ast import literal_eval

import moocore
import numpy as np
import pandas as pd
import pytest

import paretopress as pp


@pytest.fixture
def real(shared):
    return shared / "real-files"


def test_moocores_table_of_seven_algorithms(real, folder):
    file, names = real / "moocore/tpls50x20_1_MWT.csv", ["Makespan", "WeightedTardiness"]
    found = folder.fronts(problems=[{"name": "p", "objectives": names}], fronts=str(file))
    assert len(found) == 7
    for algorithm, rows in pd.read_csv(file).groupby("algorithm"):
        assert found[algorithm, "p"] == [f[names].values.tolist() for _, f in rows.groupby("run")]


def test_moocores_compressed_sets(real, folder):
    file = real / "moocore/wrots_l100w10_dat.xz"
    with pytest.raises(pp.InputError, match='"layout: sets"'):
        folder.runs(files=str(file))
    rows = moocore.read_datasets(file)
    expected = [rows[rows[:, 2] == run, :2].tolist() for run in np.unique(rows[:, 2])]
    assert folder.runs(files=str(file), layout="sets") == expected


def _exact(text):
    return float(text or "nan")


def test_optunas_trials(real, folder):
    names = ["values_0", "values_1"]
    trials = pd.read_csv(real / "optuna/trials.csv", converters=dict.fromkeys(names, _exact))
    done = trials.query("state == 'COMPLETE'")
    is_feasible = [max(literal_eval(g)) <= 0 for g in done["system_attrs_constraints"]]
    (run,) = folder.runs(files=str(real / "optuna/trials.csv"))
    assert run[:-1] == done.loc[is_feasible, names].values.tolist()
    assert np.isnan(run[-1]).all()
    assert not all(is_feasible)


def test_moea_frameworks_negated_front(real, folder):
    file = str(real / "moea-framework/Kita.pf")
    kita = {"name": "kita", "objectives": [{"name": n, "maximize": True} for n in "ab"]}
    with pytest.raises(pp.InputError, match='"negated: true"'):
        folder.runs(problem=kita | {"front": file}, files=file, negated=True)
    front = {"file": file, "negated": True}
    (run,) = folder.runs(problem=kita | {"front": front}, files=file, negated=True)
    assert run == np.loadtxt(file).tolist()
    assert pp.indicators.igd(run, folder.study.comparisons["main"].instances[0].front) == 0


def test_jmetals_files_of_one_value_a_line(real, folder):
    entry = {"file": f"{real}/jmetal/{{indicator}}", "algorithm": "MOEAD", "problem": "DTLZ2"}
    found = folder.values(values=entry, own_indicators={"EP": {"better": "lower"}})
    assert {key[2]: values for key, values in found.items()} == {
        ours: np.loadtxt(real / "jmetal" / name).tolist()
        for name, ours in (("HV", "hypervolume"), ("EP", "EP"), ("IGD+", "igd_plus"))
    }


def test_saes_table_and_its_list_of_directions(real, folder):
    file = real / "saes/swarmIntelligence.csv"
    rows = pd.read_csv(file, converters={"MetricValue": _exact}).query("MetricName == 'HV'")
    expected = rows.groupby(["Algorithm", "Instance"])["MetricValue"].agg(list).to_dict()
    found = folder.values(values=str(file), indicators=["HV"])
    assert {key[:2]: values for key, values in found.items()} == expected
    with pytest.raises(pp.InputError, match="holds no row of numbers"):
        folder.values(values=str(real / "saes/multiobjectiveMetrics.csv"))


def test_platemos_workbook(real, folder):
    file = real / "platemo/finaligdTable.xlsx"
    found = folder.values(values={"file": str(file), "indicator": "IGD"})
    cells = pd.read_excel(file, dtype={"M": str}).dropna().melt(["Problem", "M"])
    assert len(found) == 64
    assert found == {(a, f"{p}_M{m}", "igd"): [value] for p, m, a, value in cells.values}


def test_borgs_metrics_give_each_runs_last_snapshot(real, folder):
    entry = {"file": f"{real}/borg/{{algorithm}}/S*.metrics", "problem": "lake"}
    assert folder.values(values=entry, indicators=["hypervolume", "spacing"]) == {
        (name, "lake", indicator): [
            np.loadtxt(real / f"borg/{name}/S{seed}.metrics")[-1, column] for seed in (1, 2, 3)
        ]
        for name in ("DPS", "IT")
        for indicator, column in (("hypervolume", 0), ("spacing", 3))
    }


@pytest.mark.parametrize(
    ("name", "columns"), [("borg/DPS.resultfile", [7, 8, 9, 10]), ("pisa/dtlz_output.txt", [2, 3])]
)
def test_a_table_with_no_header_is_refused_with_its_objectives_columns(name, columns, real, folder):
    """Borg writes variables and objectives; PISA an index, objectives and variables."""
    problem = {"name": "p", "objectives": [f"f{i + 1}" for i in range(len(columns))]}
    with pytest.raises(pp.InputError, match=re.escape(f'"columns: {columns}"')):
        folder.runs(problem=problem, files=str(real / name))
    expected = np.loadtxt(real / name)[:, np.array(columns) - 1].tolist()
    assert folder.runs(problem=problem, files=str(real / name), columns=columns) == [expected]


def test_iohexperimenters_log_has_a_header_above_each_run(real, folder):
    file = real / "iohinspector/NSGA_ZDT1.dat"
    runs = file.read_text().split("evaluations raw_y F2\n")[1:]
    expected = [np.loadtxt(run.splitlines())[:, 1:].tolist() for run in runs]
    assert [len(run) for run in expected] == [2010] * 5
    assert folder.runs(problem="zdt1", files=str(file)) == folder.runs(files=str(file)) == expected
    (cell,) = folder.study.comparisons["main"].cells.values()
    assert cell.stated.evaluations == (2010,) * 5


def test_the_instances_of_cocos_archive_are_problems_of_their_own(real, folder):
    file = str(real / "coco/bbob-biobj_f01_d02_nondom_all.adat")
    f = np.loadtxt(file, comments="%")[:, 1:3].tolist()
    with pytest.raises(pp.InputError, match=r'"instance" tells problems apart.*"names: {1: toy}"'):
        folder.runs(files=file)
    assert folder.runs(files=file, names={"1": "toy"}) == [f[:4]]
    assert folder.runs(files=file, where={"instance": 2}) == [f[4:]]
    assert folder.runs(files=file, layout="sets", columns=[2, 3]) == [f[:4], f[4:]]


def test_the_courses_files_give_its_hypervolumes(shared, folder):
    course = shared / "course-nsga2"
    known = pd.read_csv(course / "indicators.csv").query("population == 40 and generations == 100")
    known = known.set_index(["problem", "file"])["hypervolume"]
    files = list(course.glob("*/P40G100/all*"))
    assert len(files) == 6
    for history in files:
        final = history.with_name("final_pop_" + history.name.rpartition("_")[2])
        for (front,) in (
            folder.runs(files=str(history), layout="deb", population=40),
            folder.runs(files=str(final)),
        ):
            expected = known[history.parts[-3], history.name]
            assert pp.indicators.hypervolume(front, [1.1, 1.1]) == pytest.approx(expected, rel=1e-5)

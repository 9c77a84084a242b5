"""The snapshots of a run are no runs."""

import numpy as np
import pytest

import paretopress as pp

CELL = {"algorithm": "a", "problem": "p", "indicator": "IGD"}
HISTORY = [0.01 + 0.5 / 2**i for i in range(9)]


def lines(values):
    return "".join(f"{value}\n" for value in values)


def igd(folder, files, **keys):
    files = files if isinstance(files, dict) else {"r1": files}
    return folder.save(files).values(values=[{"file": "r*"} | CELL | keys])["a", "p", "igd"]


def test_a_file_for_each_run_gives_its_last_row(folder):
    finals = {"A": [0.51, 0.52, 0.53], "B": [0.61, 0.62, 0.63]}
    for name, own in finals.items():
        for seed, final in enumerate(own):
            rows = (f"{final - 0.3 / 2**i:.5f} {0.1 / (i + 1):.5f}" for i in range(7))
            text = f"#Hypervolume Spacing\n{lines(rows)}{final} 0.01\n"
            folder.save({f"data/{name}/S{seed}.metrics": text})
    entry = {"file": "data/{algorithm}/S*.metrics", "problem": "lake"}
    assert folder.values(values=[entry], indicators=["hypervolume"]) == {
        (name, "lake", "hypervolume"): own for name, own in finals.items()
    }


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("NFE,value\n100,0.3\n200,0.2\n300,0.25\n", [0.25]),
        ("gen,value\n1,0.3\n2,0.2\n1,0.4\n2,0.1\n", [0.2, 0.1]),
        ("evaluations,IGD\n100,0.3\n200,0.2\n300,0.25\n", [0.25]),
        ("FE,value\n500,0.3\n500,0.2\n", [0.3, 0.2]),
        ("FE,value\n25010,0.3\n25040,0.2\n25020,0.4\n", [0.3, 0.2, 0.4]),
    ],
)
def test_a_rising_count_dates_snapshots(content, expected, folder):
    folder.save({"r": content})
    found = folder.values(values=[{"file": "r"} | CELL], indicators=["igd"])
    assert found == {("a", "p", "igd"): expected}


@pytest.mark.parametrize(
    ("files", "finals"),
    [
        ({"r1": lines(HISTORY)}, HISTORY[-1:]),
        ({"r1": f"{lines(HISTORY)}\n{lines(HISTORY[:-1])}"}, HISTORY[:-3:-1]),
        ({f"r{i}": lines([0.9, 0.8, 0.7, 0.1 * i]) for i in (1, 2, 4)}, [0.1, 0.2, 0.4]),
    ],
)
def test_rows_that_may_be_either_are_refused_with_the_key(files, finals, folder):
    with pytest.raises(pp.InputError, match=r'"rows: snapshots".*"rows: runs"'):
        igd(folder, files)
    assert igd(folder, files, rows="snapshots") == finals
    assert igd(folder, files, rows="runs") == [float(v) for t in files.values() for v in t.split()]


def test_files_that_are_named_for_generations_are_not_pooled(folder):
    with pytest.raises(pp.InputError, match="r_gen10 and r_gen20 look like two snapshots"):
        igd(folder, {"r_gen10": "0.5\n", "r_gen20": "0.2\n"})


def test_a_named_run_with_several_rows_needs_the_key(folder):
    table = "run,value\n1,0.3\n1,0.2\n2,0.5\n2,0.4\n"
    with pytest.raises(pp.InputError, match=r'given twice.*"rows: snapshots"'):
        igd(folder, table)
    assert igd(folder, table, rows="snapshots") == [0.2, 0.4]


@pytest.mark.parametrize("seed", range(10))
def test_independent_runs_are_told_from_a_noisy_history(seed, folder):
    rng = np.random.default_rng(seed)
    runs = rng.lognormal(size=rng.integers(5, 200)).tolist()
    assert igd(folder, lines(runs)) == runs
    history = rng.lognormal(sigma=0.2, size=60) / np.arange(1, 61)
    with pytest.raises(pp.InputError, match="rows: snapshots"):
        igd(folder, lines(history))


def test_a_commented_header_is_a_header(folder):
    keys = {"algorithm": "a", "problem": "p", "columns": {"mine": "igd"}}
    assert folder.table("# other mine\n0.5 0.1\n", **keys) == {("a", "p", "igd"): [0.1]}
    with pytest.raises(pp.InputError, match='"header: true"'):
        igd(folder, "# this that\n0.5 0.1\n0.7 0.2\n")
    assert igd(folder, {}, header=True, roles={"2": "value"}) == [0.1, 0.2]


def test_blocks_of_points_that_comments_date_are_one_run(folder):
    run = "# gen = 1\n5 5\n6 4\n# gen = 2\n{} 2\n"
    assert folder.runs(run.format(1) + run.format(3)) == [[[1, 2]], [[3, 2]]]
    (cell,) = folder.study.comparisons["main"].cells.values()
    assert cell.stated.generations == (2, 2)


def test_evaluations_that_begin_anew_part_two_runs(folder):
    run = "1,1,4\n2,2,3\n3,3,2\n"
    with pytest.raises(pp.InputError, match=r'line 5: "evals" repeats here.*"layout: sets"'):
        folder.runs(f"evals,cost,time\n{run}{run}")
    assert folder.runs(layout="sets") == [[[1, 4], [2, 3], [3, 2]]] * 2

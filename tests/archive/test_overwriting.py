"""No command overwrites or removes a file that it did not write."""

import zipfile
from importlib.metadata import version
from pathlib import Path

import pytest

from paretopress.archive.wheel import WHEEL
from paretopress.cli import main

MODEL = """
import pathlib, paretopress as pp
def f(x):
    pathlib.Path("%s").write_text("mine")
    return x[0], 1 - x[0]
P = pp.Problem(f, [0], [1], 2)
def once(problem, rng):
    problem.evaluate(rng.random(1))
"""


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.py").write_text(MODEL % "paid")


def solve(*flags):
    return main(["solve", "m.py:P", "m.py:once", "--evaluations", "1", *flags])


@pytest.mark.parametrize(
    ("name", "output"),
    [("front.csv", "front.csv"), ("front.pdf", "front.csv"), ("a.pdf", "a.txt"), ("a", "a/b.csv")],
)
def test_solve_refuses_before_it_evaluates(name, output):
    Path(name).write_text("mine")
    assert solve("--output", output) == 1
    assert Path(name).read_text() == "mine" and not Path("paid").exists()


def test_solve_replaces_its_own_files_until_they_are_edited():
    assert solve() == 0
    first = Path("front.csv").read_text()
    Path("front.pdf").unlink()
    assert solve("--seed", "2") == solve("--seed", "3") == 0
    assert Path("front.csv").read_text() != first
    Path("front.csv").write_text(first + "a remark")
    assert solve() == 1 and Path("front.csv").read_text().endswith("a remark")


def test_a_file_that_comes_during_the_run_stays_and_so_does_the_run():
    Path("m.py").write_text(MODEL % "front.csv")
    assert solve() == 0
    assert Path("front.csv").read_text() == "mine" and Path("front-2.csv").read_text()[:2] == "f1"


def test_new_pin_and_prune_keep_the_users_files(capsys):
    Path("m.py").unlink()
    Path(".gitignore").write_text("mine")
    assert main(["new", "."]) == 0 and Path(".gitignore").read_text() == "mine"
    pins = Path("requirements.txt")
    ours, own = pins.read_text(), "# mine\nNumPy>=2  # for the new API\nnot-installed==1\n"
    pins.write_text(ours.replace(f"scipy=={version('scipy')}", "scipy==0.1") + own)
    assert main(["pin"]) == 0 and pins.read_text() == ours + own
    for text in (own, ours + "numpy<2\n"):
        pins.write_text(text)
        assert main(["pin"]) == 1 and pins.read_text() == text

    pins.write_text(ours)
    with zipfile.ZipFile(WHEEL, "a") as wheel:
        wheel.writestr("paretopress/patch.py", "")
    patched = Path(WHEEL).read_bytes()
    assert main(["pin"]) == 1 and Path(WHEEL).read_bytes() == patched

    (mine := Path("results/runs/mine/seeds_1-5.npz")).parent.mkdir(parents=True)
    mine.write_text("mine")
    capsys.readouterr()
    assert main(["prune"]) == 0 and str(mine) not in capsys.readouterr().out

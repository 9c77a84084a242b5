"""A study that cannot fit in memory is refused before any run."""

from types import SimpleNamespace

import psutil
import pytest
from projects import Project

from paretopress import InputError

FRONTS = "seeds: {}\nproblems: [zdt1, {{name: zdt2, n_var: 998}}]\nalgorithms: [nsga2]"


@pytest.fixture(autouse=True)
def _one_gigabyte(monkeypatch):
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=10**9))
    monkeypatch.setattr(psutil, "swap_memory", lambda: SimpleNamespace(total=0))


def test_the_fronts_of_one_problem(tmp_path):
    Project(tmp_path, FRONTS.format(1000)).plan()
    message = "line 1: seeds: the 10,000 runs on zdt2 would take 8 GB .* this machine has 1 GB"
    with pytest.raises(InputError, match=message):
        Project(tmp_path, FRONTS.format(10_000)).plan()


def test_the_values_of_many_comparisons(tmp_path):
    comparisons = ", ".join(f"c{i}: {{}}" for i in range(30))
    study = "seeds: 100000\npopulation: 4\nproblems: [zdt1]\nalgorithms: [nsga2]\n"
    with pytest.raises(InputError, match="line 5: comparisons: its 6,000,000 values of indicators"):
        Project(tmp_path, f"{study}comparisons: {{{comparisons}}}").plan()


def test_a_billion_seeds(tmp_path):
    with pytest.raises(InputError, match="seeds: should be less than or equal to 100000"):
        Project(tmp_path, FRONTS.format(10**9)).plan()

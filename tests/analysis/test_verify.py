"""The statistical form of `verify`. The exact form is tested on the real workflow."""

import pytest
from projects import Project

import paretopress as pp
from paretopress.analysis.verify import verify, write_expected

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
    assert "within sampling error" in check()
    project.edit("mocde/pe", "{name: mocde, variant: pe, options: {crossover: printed}}")
    with pytest.raises(
        pp.InputError, match=r"(?s)2 cells moved.*zdt1 mocde/pe: the mean igd_plus was"
    ):
        check()

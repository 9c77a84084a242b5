"""Files that a user puts among the results."""

import pytest
from projects import Project

from paretopress.support.listing import write_listed

STUDY = """
    seeds: 2
    evaluations: 8
    export: true
    figures: []
    problems: [zdt1]
    algorithms: [{name: nsga2, options: {population: 4}}]
"""
MINE = (
    "manuscript/letter.tex",
    "s/export/main/notes.txt",
    "s/tables/mine.tex",
    "s/figures/designs/mine.pdf",
)


def test_a_job_removes_only_what_it_wrote(tmp_path):
    listing = tmp_path / "tables.list"
    write_listed(listing, {"old.tex": ("", ""), "kept.tex": ("", "")}, "*.tex")
    (tmp_path / "mine.tex").touch()
    listing.unlink()  # as Snakemake does
    write_listed(listing, {"kept.tex": ("", "")}, "*.tex")
    assert {file.name for file in tmp_path.glob("*.tex")} == {"kept.tex", "mine.tex"}


@pytest.mark.stress
def test_a_rebuild_removes_its_stale_files_and_none_of_the_users(tmp_path):
    project = Project(tmp_path, STUDY, config="supplement: true")
    project.snakemake()
    results = tmp_path / "results"
    stale = [*results.glob("s/export/main/*/*/seed2.out"), results / "manuscript/supplement.tex"]
    assert [file.exists() for file in stale] == [True, True]
    project.write_all({f"results/{name}": "mine" for name in MINE})
    project.edit("seeds: 2", "seeds: 1")
    project.edit("supplement: true", "supplement: false", "config/config.yaml")
    project.snakemake()
    assert [project.read(f"results/{name}") for name in MINE] == ["mine"] * len(MINE)
    assert not any(file.exists() for file in stale)
    assert len(list(results.glob("s/export/main/*/*/seed1.out"))) == 1
    assert project.jobs() == {}

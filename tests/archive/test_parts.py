import gzip
import io
import subprocess
import tomllib
import zipfile
from pathlib import Path

import numpy as np
import pytest
import yaml
from projects import ROOT

from paretopress import __version__
from paretopress.archive import pins
from paretopress.archive.mentions import named_but_absent, rule_inputs
from paretopress.archive.privacy import check_privacy, without_authors
from paretopress.archive.selection import Reason, Selection
from paretopress.archive.wheel import SHIPPED
from paretopress.errors import InputError
from paretopress.plan.paper import Author, Paper
from paretopress.report.byline import name_parts

ANONYMOUS = Paper(authors=(Author("Première Exemple"), Author("示例作者")), anonymous=True)


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, "utf-8")


def zipped(content):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("inner", content)
    return file.getvalue()


def as_array(text):
    np.save(file := io.BytesIO(), np.array(text))
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.tex", rb"by Premi{\`e}re~Exemple"),
        ("a.json", rb'"Exemple, Premi\u00e8re"'),
        ("a.txt", "PREMIÈRE\nEXEMPLE".encode("utf-16")),
        ("a.csv", "Première Exemple".encode("cp1252")),
        ("a.md", "由示例作者编写".encode()),
        ("a.xlsx", zipped("<dc:creator>Premi&#232;re Exemple</dc:creator>")),
        ("a.npz", zipped(as_array("Première Exemple"))),
        ("a.csv.gz", gzip.compress(b"premiere.exemple", mtime=0)),
        ("premiere_exemple.txt", b""),
    ],
)
def test_a_name_is_found_however_it_is_written(name, content):
    with pytest.raises(InputError, match=name):
        check_privacy({name: content}, ANONYMOUS, ())


def test_an_address_is_found_in_latex():
    paper = Paper(authors=(Author("Some One", email="a_b@example.org"),), anonymous=True)
    with pytest.raises(InputError, match="a_b@example"):
        check_privacy({"a.tex": rb"Write to a\_b@example.org"}, paper, ())


def test_a_citation_or_a_family_name_gets_a_warning():
    files = {"own.bib": b"author = {Exemple, Premiere}", "a.tex": b"\nAs Exemple shows; exemples"}
    assert check_privacy(files, ANONYMOUS, ()) == [
        'a.tex, line 2 holds "exemple"',
        'own.bib, line 1 holds "Première Exemple"',
    ]


def test_the_projects_path_is_refused_in_code_and_told_elsewhere():
    files = {"a.py": f'\nopen("{Path.cwd()}/data.csv")'.encode()}
    assert check_privacy(files, Paper(), ()) == ["a.py, line 2 holds the project's path"]
    with pytest.raises(InputError, match=r"a\.py, line 2"):
        check_privacy(files, Paper(), {"a.py"})


@pytest.mark.parametrize(
    "text",
    [
        "Authors: [A,\n  B]\nstudies: [s]\n",
        "studies: [s]\r\nauthors:\r\n- name: A\r\n  email: a",
        "  authors:\n    - A\n    # - B\n  studies: [s]\n",
        "{authors: [A], studies: [s]}",
    ],
)
def test_authors_are_cut_from_any_layout(text):
    write({"config.yaml": text})
    assert yaml.safe_load(without_authors(Path("config.yaml"))) == {"authors": [], "studies": ["s"]}


def test_names_are_split_for_the_citation():
    names = ("First M. Author", "First van der Author Jr.", "Double Author, First", "Author")
    assert [tuple(name_parts(name).values()) for name in names] == [
        ("First M.", "", "Author", ""),
        ("First", "van der", "Author", "Jr."),
        ("First", "", "Double Author", ""),
        ("", "", "Author", ""),
    ]


def test_git_decides_what_is_ignored_unless_it_ignores_the_whole_project():
    write({".gitignore": "*.csv\ninner/\n", "kept.csv": "", "lost.csv": "", "inner/a.csv": ""})
    subprocess.run("git init -q && git add -f kept.csv", shell=True, check=True)
    (outer := Selection(Path())).add_folder()
    (inner := Selection(Path("inner"))).add_folder()
    assert (list(outer.members), list(inner.members)) == (["kept.csv"], ["a.csv"])
    assert outer.left_out["lost.csv"] is Reason.IGNORED


def test_files_that_are_named_but_not_watched():
    rule = 'rule own:\n    input:\n        "raw.csv", "results/s/tests.csv",\n    log: "a.log"\n'
    write({"Snakefile": rule, "p.py": 'h5py.File("big.h5")', ".gitignore": "*.h5\n"})
    write(dict.fromkeys(["raw.csv", "results/s/tests.csv", "a.log", "big.h5"], ""))
    assert list(rule_inputs(["Snakefile"], ["s"])) == ["raw.csv"]
    (selection := Selection(Path())).add_folder()
    assert list(named_but_absent(["Snakefile", "p.py"], selection)) == [
        "p.py names big.h5, which is left out: it is ignored by git."
    ]


def test_new_pins_replace_only_the_lines_that_they_cover():
    lines = ["NumPy>=2  # old", "paretopress", "# mine", "not-installed==1", "-r more.txt", ""]
    assert list(filter(pins.Pins({"numpy": "2"}, []).lacks, lines)) == lines[2:5]


def test_the_repositorys_metadata_agree():
    build = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
    assert list(build["targets"]["wheel"]["force-include"]) == [n.rstrip("/") for n in SHIPPED]
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == __version__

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
from paretopress.archive.mentions import named_by, with_included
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
        check_privacy({name: content}, ANONYMOUS, (), ())


def test_an_address_is_found_in_latex():
    paper = Paper(authors=(Author("Some One", email="a_b@example.org"),), anonymous=True)
    with pytest.raises(InputError, match="a_b@example"):
        check_privacy({"a.tex": rb"Write to a\_b@example.org"}, paper, (), ())


def test_a_citation_passes_but_a_family_name_must_be_allowed():
    files = {"own.bib": b"author = {Exemple, Premiere}", "a.py": b"# Exemple et al.; exemples"}
    assert check_privacy(files, ANONYMOUS, (), files) == [
        'own.bib, line 1 holds "Première Exemple"'
    ]
    files = {"LICENSE": b"Copyright Exemple", "b.txt": b"Premiere Exemple"}
    with pytest.raises(InputError, match='LICENSE, line 1 holds "exemple"'):
        check_privacy(files, ANONYMOUS, (), files)
    with pytest.raises(InputError, match=r"--allow:\n  b.txt, line 1 holds [^\n]*$"):
        check_privacy(files, ANONYMOUS, (), files, ["Exemple"])


def test_the_projects_path_is_refused_in_code_and_told_elsewhere():
    files = {"a.py": f'\nopen("{Path.cwd()}/data.csv")'.encode()}
    assert check_privacy(files, Paper(), (), files) == ["a.py, line 2 holds the project's path"]
    with pytest.raises(InputError, match=r"a\.py, line 2"):
        check_privacy(files, Paper(), {"a.py"}, files)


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
    (outer := Selection(Path())).sweep(".")
    (inner := Selection(Path("inner"))).sweep(".")
    assert (list(outer.members), list(inner.members)) == (["kept.csv"], ["a.csv"])
    assert outer.left_out["lost.csv"] is Reason.IGNORED


RULES = """
from tools.units import inch
rule own:
    input:
        "raw.csv", "results/s/tests.csv", expand("series/{n}.dat", n=[1, 2]), "meshes",
    output:
        "old.csv",
    log: "a.log"
    shell:
        "bash scripts/fit.sh {input} > {output}"  # unlike "notes.txt"
"""


def test_files_that_are_named_but_not_watched():
    code = {
        "scripts/fit.sh": 'Rscript "$(dirname $0)/fit.R" 2> errors.txt',
        "scripts/fit.R": 'read.csv(file.path("tables", "steel.csv"))',
        "tools/units.py": "from . import metric",
    }
    named = ["raw.csv", "series/1.dat", "meshes/a/b.msh", "tools/metric.py", "tables/steel.csv"]
    others = ["results/s/tests.csv", "a.log", "old.csv", "notes.txt", "errors.txt", "calls.csv"]
    others += ["tools/deploy.py", "tables/salaries.csv", "series/plan.txt"]
    module = (
        '''"""See "notes.txt"."""\nh5py.File("big.h5"), open("calls.csv", "a"), f"series/{n}"'''
    )
    write(
        {"Snakefile": RULES, "p.py": module} | code | dict.fromkeys([*named, *others, "big.h5"], "")
    )
    found = named_by(["Snakefile", "p.py"], ["p.py"], ["s"])
    assert {name for name in found if Path(name).is_file()} == {*code, *named, "big.h5"}


def test_only_the_templates_in_use_are_needed():
    write({"manuscript/a.tex": '<% include "parts/b.tex" %>', "manuscript/parts/b.tex": ""})
    write({"manuscript/cover-letter.tex": ""})
    assert with_included(["a.tex", "main.tex"]) == {"manuscript/a.tex", "manuscript/parts/b.tex"}


def test_the_repositorys_metadata_agree():
    build = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
    assert list(build["targets"]["wheel"]["force-include"]) == [n.rstrip("/") for n in SHIPPED]
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == __version__

"""The venue's keys, templates and references between the documents, without running TeX."""

import json
from pathlib import Path

import pytest
from projects import Project

from paretopress.cli import main
from paretopress.errors import InputError
from paretopress.plan.paper import Author
from paretopress.plan.project import plan_project
from paretopress.report.anonymity import without_paths
from paretopress.report.byline import Byline
from paretopress.report.cross_references import resolve
from paretopress.report.escape import breakable, latex


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Project(tmp_path, "problems: [zdt1]\nalgorithms: [paes]\nevaluations: 100")


def planned(project, config, **overrides):
    project.write("config/config.yaml", f"studies: [s]\n{config}")
    return plan_project(overrides)


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ("authors: [{name: A, orcid: 0000-0002-1825-0098}]", "line 2.*last digit does not fit"),
        ("authors: [{name: A, orcid: none}]", "line 2.*is no ORCID"),
        ("abstract: summary.tex", "line 2.*no file manuscript/summary.tex"),
        ("format: png", "line 2.*format"),
    ],
)
def test_wrong_front_matter_is_refused_before_any_run(project, config, message):
    with pytest.raises(InputError, match=message):
        planned(project, config)


def test_notices_name_a_missing_country_and_an_idle_frame(project):
    project.write("manuscript/main.tex", "")
    orcid = "https://orcid.org/0000-0002-1825-0097"
    plan = planned(
        project, f"format: acm\nauthors: [{{name: A, affiliation: Lab, orcid: {orcid}}}]"
    )
    assert plan.paper.authors[0].orcid == "0000-0002-1825-0097"
    idle, country = plan.notices
    assert idle.startswith('manuscript/main.tex is the frame of "format: plain"')
    assert 'there is none for "Lab"' in country


def test_a_key_under_own_may_have_the_name_of_one_of_ours(project):
    project.write("own.smk", 'config["format"]')
    plan = planned(project, "format: ieee\nown: {format: png}")
    assert (plan.own_config["format"], plan.paper.venue.name) == ("png", "ieee")


def test_template_copies_the_formats_frame_and_never_overwrites(project, capsys):
    project.write("config/config.yaml", "format: lncs")
    assert main(["template"]) == 0
    assert "{llncs}" in project.read("manuscript/frames/lncs.tex")
    project.write("manuscript/frames/lncs.tex", "edited")
    assert main(["template", "methods", "lncs"]) == 1
    assert main(["template", "../Snakefile"]) == 1
    assert [file.read_text() for file in Path("manuscript").rglob("*.*")] == ["edited"]
    assert main(["template", "--list"]) == 0
    assert "format: lncs; this project has its own" in capsys.readouterr().out


def test_running_heads_are_short():
    authors = tuple(Author(f"Author {n}") for n in range(12))
    byline = Byline("A question of some length? And then a subtitle that goes on and on", authors)
    assert byline.short_title == "A question of some length?"
    assert byline.short_authors == "Author 0 et al."
    assert Byline("word " * 30, authors[:2]).short_title == "word " * 9 + "word…"


@pytest.mark.parametrize(("kind", "wanted"), [("article", "2 1.1 2"), ("IEEEtran", "II I-A 2")])
def test_references_are_counted_as_latex_counts(kind, wanted):
    table = r"\begin{table*}%s\caption{C}%s\end{table*}"
    files = {"t.tex": (table % ("", "") + table % (r"\addtocounter{table}{-1}", "")).encode()}
    body = r"""\section*{No}\section{A}\subsection{B}\label{b}\input{t} % \input{t}
        \begin{align}\begin{cases}a\\b\end{cases}\\ c\label{e}\end{align}
        \begin{enumerate}\item\label{i}\end{enumerate}"""
    main = rf"\documentclass{{{kind}}}\begin{{document}}{body}" + table % ("", r"\label{t}")
    supplement = resolve(main, r"\ref{t} \ref{b} \ref{e}", files)["supplement"]
    assert supplement.replace("{", "").replace("}", "") == wanted
    for reference in (r"\pageref{t}", r"\ref{i}"):
        with pytest.raises(InputError, match="crosses between"):
            resolve(main, reference, files)


def test_an_anonymous_paper_hides_paths_in_every_spelling(tmp_path, monkeypatch):
    (folder := tmp_path / "my_étude--2").mkdir()
    monkeypatch.chdir(folder)
    text = f"no file {folder}/data.csv or /home/some_one/x, but a/home/b"
    for spelt in (text, json.dumps(text), latex(breakable(text))):
        assert "nofile…/data.csvor…/x,buta/home/b" in without_paths(spelt).replace(" ", "")

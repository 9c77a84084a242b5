"""A project's own frame, and references between the two documents."""

import re

import numpy as np
import pytest
from projects import Project, needs_tex, values_table
from venues import inspection
from venues.submission import PROBLEMS, build, configured

from paretopress.errors import InputError
from paretopress.plan.paper import VENUES

pytestmark = needs_tex

OWN_FRAME = r"""
\documentclass{article}
\usepackage{lmodern,amsmath,graphicx,booktabs,longtable,array,pdflscape,hyperref}
\usepackage[table]{xcolor}
\title{<< title >>}\author{<< authors | join(", ") >>}
\begin{document}\maketitle
\begin{abstract}<< abstract >>\end{abstract}
<% for part in chapters %><< part.body >><% endfor %>
\end{document}
"""
CHAPTER = r"""
    <% set supplement %>
    Back to << study.ref("main--igd") >>, Section~\ref{deep} and \eqref{second}.
    << study.show("main--igd") >><< study.show("main--ranks") >>
    <% endset %>
    \section{Results}\subsection{One}\subsection{Two}\label{deep}
    On to << study.ref("main--ranks") >> in Section~\ref{s:appendix}.
    \begin{align} a \\ b \nonumber \\ c \label{second} \end{align}
    Here they are Section~\ref{deep} and \eqref{second}.
    << study.show("main--igd") >>
"""


def small(folder, problems, chapter=""):
    rng = np.random.default_rng(0)
    samples = {(a, p): rng.normal(5 + i, 1, 12) for i, a in enumerate("ABCDE") for p in problems}
    study = "values: v.csv\npairs: control\ntables: [journal, ranks]\nfigures: []\n"
    project = Project(folder, study + "chapter: c.tex" * bool(chapter), v_csv=values_table(samples))
    project.write("manuscript/c.tex", chapter)
    return project.analyse()


@pytest.fixture
def project(tmp_path):
    return small(tmp_path, ["P1", "P2", "P3"], CHAPTER)


def test_an_own_frame_with_another_class_gets_tables_for_its_columns(tmp_path, monkeypatch):
    project = small(tmp_path, PROBLEMS[:60])
    project.write("manuscript/main.tex", OWN_FRAME.replace("{article}", "{IEEEtran}"))
    configured(
        project, authors=["First Author"], keywords=["sample word"], abstract="My own 100% text."
    )
    notices = build(project)
    assert len(notices) == 1
    assert 'manuscript/main.tex does not print "keywords"' in notices[0]
    assert inspection.faults_in_log(project.read("results/.logs/manuscript.latex.log")) == []
    assert r"\begin{table*}" in project.read("results/s/tables/main--igd.tex")
    pdf = tmp_path / "results/manuscript.pdf"
    assert inspection.small_type(inspection.pages_of(pdf)) == []
    assert all(text in inspection.text_of(pdf) for text in ("FirstAuthor", "Myown100%text."))
    monkeypatch.setattr("paretopress.report.own_page._measure", pytest.fail)  # it is cached
    build(configured(project, title="Another"), ())


def test_a_frame_that_would_lose_text_is_refused(project):
    project.write("manuscript/main.tex", OWN_FRAME)
    with pytest.raises(InputError, match=r"main\.tex leaves out the text for the supplement"):
        build(project)
    with pytest.raises(InputError, match=r"main\.tex cannot make a supplement"):
        build(configured(project, supplement=True))


@pytest.mark.parametrize("venue", VENUES)
def test_a_paper_without_authors_names_nobody(project, venue):
    build(configured(project, format=venue, title="Just a title"))
    text = inspection.text_of(project.folder / "results/manuscript.pdf")
    assert re.search(r"(?i)Justatitle[1I]\.?Experimental", text)


def test_a_number_that_a_frame_would_make_wrong_is_refused(project):
    project.write("manuscript/frames/macros.tex", r"\renewcommand{\thetable}{\Alph{table}}")
    with pytest.raises(InputError, match="refers to 's:main--igd' as 1"):
        build(configured(project, supplement=True))


def test_references_cross_in_both_directions_and_a_stale_supplement_goes(project):
    build(configured(project, format="ieee", supplement=True))
    main, supplement = (project.folder / f"results/{n}.pdf" for n in ("manuscript", "supplement"))
    assert "OntoTableS1inSectionS1." in inspection.text_of(main)
    assert "HeretheyareSectionII-Band(2)." in inspection.text_of(main)
    assert "BacktoTableI,SectionII-Band(2)." in inspection.text_of(supplement)
    assert re.search(r"(?i)ContentsS1S\.{9}.*TABLES1Meanranks", inspection.text_of(supplement))
    build(configured(project), ("tables", "paper"))
    assert not list(project.folder.glob("results/**/supplement.[pt]*"))


@pytest.mark.parametrize(("apart", "pdf"), [(False, "manuscript"), (True, "supplement")])
def test_a_sections_text_for_the_supplement_is_printed(project, apart, pdf):
    project.write("manuscript/end.tex", "Short.<% set supplement %>At more length.<% endset %>")
    build(configured(project, sections=["end.tex"], supplement=apart))
    assert "Atmorelength." in inspection.text_of(project.folder / f"results/{pdf}.pdf")

import re
from contextlib import chdir

import pypdf
import pytest
from projects import ROOT, Project

from paretopress.cli import main

README = ROOT / "README.md"
PAGES = [README, *sorted(ROOT.glob("docs/*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def words_of_paper(project):
    pages = pypdf.PdfReader(project.folder / "results/manuscript.pdf").pages
    return " ".join(word for page in pages for word in page.extract_text().split())


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md"], ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    links = r'(?:\]\(|<img src=")(?!http)([^)"#\s]*)#?([^)"\s]*)[)"]'
    for name, anchor in re.findall(links, page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


def test_the_index_lists_every_page():
    index = README.read_text("utf-8").partition("## The manual")[2]
    assert set(re.findall(r"\(docs/(.*?)\)", index)) == {page.name for page in PAGES[1:]}


@pytest.mark.stress
def test_the_readmes_study_makes_a_paper_with_the_manuals_section(tmp_path):
    (study,) = blocks(README, "yaml")
    (section,) = blocks(ROOT / "docs/templates.md", "latex")
    assert len(study.splitlines()) <= 10
    project = Project(tmp_path, "")
    project.write("config/config.yaml", "studies: [example]\nsections: [discussion.tex]")
    project.write("config/studies/example.yaml", study)
    project.write("manuscript/discussion.tex", section)
    project.snakemake()
    words = words_of_paper(project)
    assert "on every problem” holds" in words
    assert "Against NSGA-II, mocDE wins on all 6 problems" in words


def test_check_prints_what_the_page_on_study_files_says(tmp_path, capsys):
    page = ROOT / "docs/study-files.md"
    (tmp_path / "settings.yaml").write_text(blocks(page, "yaml")[0], "utf-8")
    with chdir(tmp_path):
        assert main(["check", "settings.yaml"]) == 0
    assert [capsys.readouterr().out] == blocks(page, "text")

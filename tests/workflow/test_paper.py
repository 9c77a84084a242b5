"""The PDF, with and without TeX, and the web page, on a study made of hard cases."""

import re
import shutil
import subprocess
from pathlib import Path

import pypdf
import pytest
from playwright.sync_api import sync_playwright
from projects import Project, needs_tex

NASTY = r"my_alg & co 50% <b>\input{x}"
STUDY = f"""
    title: 'Costs in $ #1 </script>'
    seeds: 6
    seeds_per_job: 6
    evaluations: 400
    snapshots: 3
    indicators: [igd_plus, hypervolume, spacing]
    tables: [journal, summary, wilcoxon, ranks, parameters]
    problems:
      - {{name: zdt1, n_var: 5, reference_point: [0, 0]}}
      - dtlz2
      - {{name: dtlz2, id: five, n_obj: 5, label: Five ~objectives^}}
      - {{name: point, function: own.py:point, lower: [0], upper: [1], objectives: [cost $x$, b_1]}}
    algorithms:
      - {{name: paes, label: '{NASTY}'}}
      - {{name: nsga2, options: {{population: [10, 12, 14, 16, 18, 20, 22, 24, 26, 28]}}}}
      - {{name: other, results: {{files: "data/{{problem}}.txt", layout: sets}}}}
    comparisons:
      two: {{algorithms: [paes, other], problems: [zdt1, point],
            figures: [fronts, boxplots, ranks, attainment]}}
      twelve: {{figures: [boxplots, ranks], indicators: [igd_plus, coverage]}}
      many: {{algorithms: [paes], problems: [five], figures: [fronts, anytime]}}
    claims:
      bold: {{a: paes, text: '{NASTY} wins'}}
    published: [{{file: paper.csv, tables: {{"1_a&b": two}}}}]
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(
        tmp_path_factory.mktemp("paper"),
        STUDY,
        "authors: [Zoë & Łukasz]",
        own_py="point = lambda x: (x[0], x[0])",
        paper_csv="table,problem,algorithm,indicator,median\n1_a&b,zdt1,paes,igd_plus,0.1",
    )
    for problem, n_obj in (("zdt1", 2), ("dtlz2", 3), ("five", 5), ("point", 2)):
        project.write(
            f"data/{problem}.txt", "\n\n".join(" ".join([v] * n_obj) for v in ("0.7", "0.8", "nan"))
        )
    project.snakemake()
    return project


def text_of(pdf):
    return re.sub(r"\s+", "", "".join(page.extract_text() for page in pypdf.PdfReader(pdf).pages))


def test_ties_missing_values_and_empty_runs_in_the_tables(project):
    def row(table, start):
        return next(
            r
            for r in project.read(f"results/s/tables/{table}.tex").splitlines()
            if r.startswith(start)
        )

    tied = row("two--hypervolume", "ZDT1")  # nothing lies inside the reference point
    assert "textbf" not in tied
    assert "=" in tied
    assert row("two--spacing", "point").startswith(r"point & –\textsuperscript{(6)}")
    assert r"\textsuperscript{(1)}" in row("two--igd_plus", "ZDT1")
    assert "runs with no feasible point" in project.read("results/s/tables/two--troubles.tex")
    assert "non-dominated union of all runs" in project.read("results/s/tables/two--igd_plus.tex")
    assert "too few problems" in project.read("results/manuscript/manuscript.tex")
    assert "too few runs" in project.read("results/s/tables/twelve--wilcoxon.tex")
    tests = project.csv("tests")
    has_no_values = tests["runs_a"] * tests["runs_b"] == 0
    assert has_no_values.equals(tests["p_holm"].isna())
    assert set(tests["outcome"][has_no_values]) == {"untested"}


@needs_tex
def test_the_latex_folder_builds_elsewhere_without_a_fault(project, tmp_path):
    folder = shutil.copytree(project.folder / "results/manuscript", tmp_path / "overleaf")
    subprocess.run(
        ["latexmk", "-pdf", "-interaction=nonstopmode", "manuscript"],
        cwd=folder,
        check=True,
        capture_output=True,
    )
    log = (folder / "manuscript.log").read_text(errors="replace")
    assert not re.findall(
        r"Overfull.*|.*undefined.*|.*too large.*|.*multiply defined.*|Missing character.*", log
    )
    assert "pdfTeX" in pypdf.PdfReader(project.folder / "results/manuscript.pdf").metadata.producer
    assert text_of(folder / "manuscript.pdf").count(NASTY.replace(" ", "")) > 10


def test_without_tex_the_pdf_has_the_same_content(project, tmp_path):
    bare = Project(tmp_path / "bare", "")
    shutil.copytree(project.folder, bare.folder, dirs_exist_ok=True)
    (tmp_path / "bin").mkdir()
    for program in ("bash", "which"):
        (tmp_path / "bin" / program).symlink_to(shutil.which(program))
    bare.environment["PATH"] = str(tmp_path / "bin")
    bare.snakemake("--forcerun", "manuscript")
    pdf, usual = (p.folder / "results/manuscript.pdf" for p in (bare, project))
    assert "Typst" in pypdf.PdfReader(pdf).metadata.creator
    text, usual_text = text_of(pdf), text_of(usual)
    assert NASTY.replace(" ", "") in text
    assert "PARETOPRESS" not in text
    assert set(re.findall(r"(?:Table|Figure)\d+:", text)) == set(
        re.findall(r"(?:Table|Figure)\d+:", usual_text)
    )
    printed = re.findall(
        r"\b\d\.\d{3,}\b", "".join(map(Path.read_text, bare.folder.glob("results/s/tables/*.tex")))
    )
    assert len(printed) > 100
    assert all(value in text for value in printed)


def test_figures_are_vector_and_hold_every_label(project):
    figures = list(project.folder.glob("results/s/figures/*.pdf"))
    assert len(figures) > 8
    for figure in figures:
        page, places = pypdf.PdfReader(figure).pages[0], []
        page.extract_text(
            visitor_text=lambda text, at, *_, places=places: text.strip() and places.append(at[4:])
        )
        assert not page.images
        assert places
        assert all(
            0 <= x <= page.mediabox.width and 0 <= y <= page.mediabox.height for x, y in places
        ), figure
    assert NASTY.replace(" ", "") in text_of(
        project.folder / "results/s/figures/two--critical_difference.pdf"
    )


@pytest.fixture(scope="module")
def page(project):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("Chromium is not installed")
    faults = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium, args=["--disable-quic", "--enable-unsafe-swiftshader"]
        )
        page = browser.new_context(offline=True).new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on(
            "request",
            lambda r: r.url.startswith(("file:", "data:", "blob:")) or faults.append(r.url),
        )
        page.goto((project.folder / "results/report.html").as_uri())
        yield page
        browser.close()
    assert faults == []


def cells(page, table, what="textContent"):
    script = f"rows => rows.map(row => [...row.cells].map(cell => cell.{what}))"
    return page.eval_on_selector_all(f"#{table} tbody tr", script)


def test_the_page_opens_on_the_verdicts_and_prints_names_as_typed(project, page):
    verdict = "holds" if project.csv("claims")["holds"].item() else "fails"
    claim = cells(page, "verdicts")[0]
    assert claim[0].startswith(f"{NASTY} winsTested: {NASTY} is significantly better than other")
    assert claim[1] == verdict
    assert page.text_content("#verdicts h3") == "Costs in $ #1 </script>"
    assert NASTY in page.locator("#fronts .legendtext").all_text_contents()


def test_the_pages_numbers_equal_the_csvs(project, page):
    values = project.csv("indicators").query("comparison == 'twelve'")
    tests = project.csv("tests").query("comparison == 'twelve' and a == 'paes/standard'")
    page.select_option("#comparison", "twelve")
    for problem in ("zdt1", "dtlz2", "five", "point"):
        page.select_option("#problem", problem)
        runs = values[values["problem"] == problem].groupby(["algorithm", "variant"], sort=False)[
            "value"
        ]
        shown = cells(page, "cell-table", "dataset.value")
        assert [float(row[1]) for row in shown] == pytest.approx(
            [v.median() for _, v in runs], rel=1e-12
        )
        assert [
            float(row[1].replace("−", "-")) for row in cells(page, "cell-table")
        ] == pytest.approx(list(runs.median()), rel=5e-3)
        assert [float(row[6]) for row in shown[1:]] == list(
            tests[tests["problem"] == problem]["p_holm"]
        )


def test_the_page_shows_ties_and_missing_values(page):
    page.select_option("#comparison", "two")
    page.select_option("#problem", "zdt1")
    page.select_option("#indicator", "hypervolume")
    assert cells(page, "cell-table")[1][5] == "no significant difference"
    assert page.locator("#cell-table .best").count() == 0
    page.select_option("#indicator", "spacing")
    assert cells(page, "median-table")[1][1] == "– [6]"


def test_tables_sort_and_fronts_zoom_and_turn(page):
    page.select_option("#comparison", "twelve")
    page.select_option("#problem", "zdt1")
    for descending in (False, True):
        page.click("#cell-table th:nth-child(2) button")
        medians = [float(row[1]) for row in cells(page, "cell-table", "dataset.value")]
        assert medians == sorted(medians, reverse=descending)
    for problem, view in (("zdt1", "xaxis.range"), ("dtlz2", "scene._scene.getCamera().eye")):
        page.select_option("#problem", problem)
        page.locator("#fronts").scroll_into_view_if_needed()
        script = f"JSON.stringify(document.getElementById('fronts')._fullLayout.{view})"
        before, box = page.evaluate(script), page.locator("#fronts").bounding_box()
        page.mouse.move(box["x"] + 150, box["y"] + 80)
        page.mouse.down()
        page.mouse.move(box["x"] + 280, box["y"] + 160, steps=5)
        page.mouse.up()
        page.wait_for_function(f"before => {script} !== before", arg=before)


def test_the_page_names_the_recommended_design(project, page):
    design = project.csv("designs").query("recommended").squeeze()
    shown = dict(cells(page, "design-choice"))
    assert float(shown["x₁"]) == pytest.approx(design["x1"], rel=1e-3)
    assert float(shown["cost $x$ (min.)"]) == pytest.approx(design["cost $x$"], rel=1e-3)
    hover = page.evaluate("document.getElementById('design-front').data.at(-1).text[0]")
    assert hover.startswith(f"Design {design['design']} (")
    assert "<b>" not in hover


def test_a_table_of_values_alone_ends_in_a_paper(tmp_path):
    rows = (
        f"{a},P{p},HV,{r},{(r * 7 + p) % 5 + i}"
        for i, a in enumerate("AB")
        for p in range(3)
        for r in range(4 + i)
    )
    table = "\n".join(["Algorithm,Instance,MetricName,ExecutionId,MetricValue", *rows])
    project = Project(tmp_path, "values: saes.csv", saes_csv=table)
    assert "run" not in project.jobs()
    assert "ThebestmeanrankbyHVisthatofB" in text_of(tmp_path / "results/manuscript.pdf")

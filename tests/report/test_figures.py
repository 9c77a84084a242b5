"""Figures show the numbers of the results, within the page, in colours that can be told apart."""

import os
import shutil
import subprocess
import sys
from contextlib import chdir
from io import BytesIO
from itertools import combinations, pairwise
from pathlib import Path
from textwrap import dedent

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb, to_rgba
from matplotlib.image import imread
from matplotlib.patches import PathPatch
from matplotlib.transforms import IdentityTransform
from projects import Project, values_table
from pypdf import PdfReader
from scipy.ndimage import binary_dilation

from paretopress.plan.palette import COLOURS
from paretopress.plan.paper import VENUES
from paretopress.report.exhibits import Exhibit
from paretopress.report.figures import comparison_figures
from paretopress.report.figures.canvas import Canvas
from paretopress.report.figures.lettering import Lettering
from paretopress.report.figures.plot import Plot
from paretopress.report.figures.scales import Scale, spanning
from paretopress.report.figures.style import GREY, as_pdf, looks_of
from paretopress.report.methods import Methods

NAMES = ["Ours", "A rival with a rather long name", "Cost $5_a", "D"]
PROBLEMS = ["P1", "P2", "P3", "P4", "P5"]
RUNS = """
    seeds: 3
    evaluations: 400
    population: 20
    indicators: [igd_plus]
    problems: [zdt1, {name: dtlz2, n_obj: 5, id: dtlz2_5}]
    algorithms: [nsga2, paes]
    figures: [fronts]
"""


def drawn(project, venue="plain"):
    with chdir(project.folder):
        plan = project.plan()
        (comparison,) = plan.studies["s"].comparisons.values()
        figures = comparison_figures(comparison, plan.colours, VENUES[venue].page)
        return {one.name: one.figure for one in figures}


@pytest.fixture(scope="module")
def samples():
    rng = np.random.default_rng(3)
    return {
        (name, problem): 10.0 ** (3 * row - 6) * rng.lognormal(0.1 * place * (row - 1), 0.2, 21)
        for row, problem in enumerate(PROBLEMS)
        for place, name in enumerate(NAMES)
    }


@pytest.fixture(scope="module")
def imported(tmp_path_factory, samples):
    folder = tmp_path_factory.mktemp("imported")
    return Project(folder, "values: v.csv\npairs: all", v_csv=values_table(samples)).analyse()


def test_the_heat_map_counts_the_wins_in_the_tests(imported):
    tests = imported.csv("tests")
    ids = list(dict.fromkeys([*tests["a"], *tests["b"]]))
    wins = np.zeros((4, 4))
    for row in tests.query("outcome != 'tie'").itertuples():
        winner, loser = (row.a, row.b) if row.outcome == "better" else (row.b, row.a)
        wins[ids.index(winner), ids.index(loser)] += 1
    counts = [w for w in words_of(drawn(imported)["wins_igd"]) if w.colour != "black"]
    counts.sort(key=lambda word: (round(word.y), word.x))
    assert not np.array_equal(wins, wins.T)
    assert [float(word.piece.text) for word in counts] == list(wins[~np.eye(4, dtype=bool)])


def test_the_figures_of_a_comparison_neither_load_nor_credit_seaborn(imported):
    code = """
        import sys
        from paretopress.plan.project import plan_project
        from paretopress.report.figures import draw_figures
        plan = plan_project({})
        draw_figures(plan.studies["s"].comparisons["main"], plan.colours, plan.paper.venue.page)
        print({"seaborn", "scipy.stats"} & sys.modules.keys())
    """
    command = [sys.executable, "-c", dedent(code)]
    assert subprocess.check_output(command, cwd=imported.folder, text=True) == "set()\n"
    for name, is_credited in (("main--wins_igd", False), ("agreement", True)):
        exhibit = Exhibit(name, "", "", Path(), "A caption.")
        assert ("seaborn" in Methods([], [exhibit]).drawing_libraries) == is_credited


def words_of(figure):
    (lettering,) = (artist for artist in figure.artists if isinstance(artist, Lettering))
    return lettering.placed


def test_a_box_spans_the_quartiles_by_the_ticks_under_it(tmp_path):
    samples = {("A", "P"): np.arange(21.0) ** 2 + 300, ("B", "P"): np.arange(21.0) * 9 + 400}
    project = Project(tmp_path, "values: v.csv", v_csv=values_table(samples)).analyse()
    figure = drawn(project)["boxplots_igd"]
    ticks = [w for w in words_of(figure) if w.piece.text.isdigit()]
    middles = [w.x + w.piece.width / 2 for w in ticks]
    value_at = np.poly1d(np.polyfit(middles, [int(w.piece.text) for w in ticks], 1))
    boxes = [a for a in figure.artists if isinstance(a, PathPatch) and a.get_fill()]
    for box, values in zip(boxes, samples.values(), strict=True):
        edges = value_at(box.get_path().vertices[:, 0])
        assert [edges.min(), edges.max()] == pytest.approx(np.quantile(values, [0.25, 0.75]))


@pytest.mark.parametrize("venue", ["ieee", "lncs"])
def test_a_figure_fits_its_page_and_its_words_fit_the_figure(imported, venue):
    for name, figure in drawn(imported, venue).items():
        assert figure.get_figwidth() * 72.27 <= VENUES[venue].page.width, name
        renderer = FigureCanvasAgg(figure).get_renderer()
        for piece, x, y, angle, _ in words_of(figure):
            style = {"fontproperties": piece.font, "rotation": angle, "rotation_mode": "anchor"}
            text = figure.text(x, figure.bbox.height - y, piece.text, **style)
            text.set_transform(IdentityTransform())
            box, edge = text.get_window_extent(renderer), figure.bbox.padded(3)
            assert text.get_fontsize() >= 7
            assert edge.contains(*box.p0) and edge.contains(*box.p1), (name, text)


def test_the_panels_of_a_problem_share_their_axes_and_have_readable_labels(tmp_path):
    figure = drawn(Project(tmp_path, RUNS).analyse())["highlight"]
    dots = [a for a in figure.artists if isinstance(a, PathPatch) and a.get_capstyle() == "round"]
    left, right = (a.get_path().vertices for a in dots if a.get_edgecolor() == to_rgba(GREY))
    assert np.ptp(right - left, axis=0) == pytest.approx([0, 0], abs=0.011)
    words = [(w.piece.text, w.piece.drop > 0) for w in words_of(figure)]
    assert {(("f", False), ("1", True)), (("f", False), ("5", True))} <= set(pairwise(words))
    assert ("DTLZ2 (M = 5)", False) in words
    assert not {"f1", "dtlz2_5"} & {text for text, _ in words}
    assert b"/Type3" not in as_pdf(figure)


def picture(draw):
    canvas = Canvas(120, 90)
    x, y = Scale(-1, 11), Scale(0.5, 200, log=True)
    draw(Plot(canvas, x, y, (20, 10, 80, 60)))
    command = ["pdftoppm", "-r", "600", "-png"]
    png = subprocess.check_output(command, input=as_pdf(canvas.figure))
    return imread(BytesIO(png))[..., 0] < 0.5


X = np.arange(12.0)
Y = np.array([1, 3, 9, np.nan, 20, 900, 50, 7, -2, 4, 30, 8])
TURNED = {"rotation": 90, "rotation_mode": "anchor", "ha": "right", "va": "baseline"}
DRAWINGS = {
    "line": (
        lambda plot: plot.line(X, Y, color="black"),
        lambda plot: plot.axes().plot(X, Y, color="black"),
    ),
    "dots": (
        lambda plot: plot.dots(X, Y, "black", 9),
        lambda plot: plot.axes().plot(X, Y, "ko", ms=9, mew=0),
    ),
    "band": (
        lambda plot: plot.band(X, Y / 3, 2 * Y, "black", 1),
        lambda plot: plot.axes().fill_between(X, Y / 3, 2 * Y, color="black", linewidth=0),
    ),
    "text": (
        lambda plot: plot.canvas.text(60 - 0.34 * 7, 9, "AVATAR, 10⁻³", "right", turned=True),
        lambda plot: plot.canvas.figure.text(0.5, 0.9, "AVATAR, 10⁻³", **TURNED),
    ),
}


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="Poppler is not installed")
@pytest.mark.parametrize("kind", DRAWINGS)
def test_a_plot_draws_what_matplotlibs_axes_do(kind):
    ours, theirs = map(picture, DRAWINGS[kind])
    assert theirs.sum() > 1000
    assert not (ours & ~binary_dilation(theirs, iterations=2)).any()
    assert not (theirs & ~binary_dilation(ours, iterations=2)).any()


def test_the_excerpt_of_the_font_serves_common_text_and_outlives_the_cache(tmp_path):
    code = """
        import shutil, sys
        from paretopress.report.figures.canvas import Canvas
        from paretopress.report.figures.style import as_pdf
        canvas = Canvas(99, 20)
        canvas.text(50, 5, "Δp, à 10⁻³")
        canvas.text(50, 15, "Жук")
        before = as_pdf(canvas.figure)
        shutil.rmtree(sys.argv[1], ignore_errors=True)
        assert as_pdf(canvas.figure) == before
        sys.stdout.buffer.write(before)
    """
    (tmp_path / "file").touch()
    for cache, fonts in ((tmp_path / "cache", 2), (tmp_path / "file/unwritable", 0)):
        environment = os.environ | {"PARETOPRESS_CACHE": str(cache)}
        pdf = subprocess.check_output([sys.executable, "-c", dedent(code), cache], env=environment)
        assert PdfReader(BytesIO(pdf)).pages[0].extract_text().split() == [
            "Δp,",
            "à",
            "10⁻³",
            "Жук",
        ]
        assert len(list(cache.glob("fonts/*.ttf"))) == fonts


@pytest.mark.parametrize("seed", range(20))
def test_a_tick_says_where_it_stands(seed):
    rng = np.random.default_rng(seed)
    size, log = 10.0 ** rng.integers(-9, 9), seed % 3 == 0
    values = size * (10 ** rng.uniform(0, 4, 2) if log else rng.normal(rng.choice([0, 300]), 1, 2))
    scale = spanning(values, log=log)
    ticks = scale.ticks(90, across=seed % 2 == 0)
    assert ticks
    for tick in ticks:
        plain = tick.label.translate(str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789", ","))
        if tick.label[-1] in "⁰¹²³⁴⁵⁶⁷⁸⁹":
            plain = plain.replace("×10", "e") if "×" in plain else plain.replace("10", "1e", 1)
        assert 90 * scale.shares(float(plain)) == pytest.approx(tick.at, abs=0.1)


def lab(colour, cone=None):
    """CIELAB, as seen without the long or the medium cones: they are taken to equal each other."""
    rgb = np.array(to_rgb(colour))
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    if cone is not None:
        share = (0.11, 0.29)[cone]  # of red in what red and green merge to
        linear[:2] = share * linear[0] + (1 - share) * linear[1]
    to_xyz = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])
    xyz = to_xyz @ linear
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize(("cone", "least"), [(None, 30), (0, 15), (1, 15)])
def test_the_colours_stay_apart_also_for_the_red_green_blind(cone, least):
    distances = [np.linalg.norm(lab(a, cone) - lab(b, cone)) for a, b in combinations(COLOURS, 2)]
    assert min(distances) > least


def test_no_two_of_twenty_algorithms_look_alike():
    names = [str(k) for k in range(20)]
    places = {name: k % len(COLOURS) for k, name in enumerate(names)}
    looks = looks_of(dict(zip(names, names, strict=True)), places).values()
    assert len({(look.colour, look.marker) for look in looks}) == 20
    assert len({(look.colour, look.dashes) for look in looks}) == 20

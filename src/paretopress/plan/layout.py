"""Where results lie. The rules pass "{study}" and the like, to get patterns."""

from pathlib import Path

RESULTS = Path("results")
RUNS = RESULTS / "runs"
RUN_FOLDER = f"{RUNS}/{{algorithm}}/{{variant}}/{{problem}}"
EXPECTED = RESULTS / "expected"
VERIFIED = RESULTS / "verify.csv"
PROVENANCE = RESULTS / "provenance.json"
SETTINGS = RESULTS / ".settings"
STATE = Path(".snakemake/paretopress")  # all of it can be lost at no cost but time
REPORT = RESULTS / "report.html"
CSV_FILES = (
    "indicators",
    "tests",
    "ranks",
    "posthoc",
    "pairwise",
    "anytime",
    "runtime",
    "claims",
    "replication",
    "designs",
)


def kernel_mark(kernel: str) -> str:
    return f"{STATE}/compiled/{kernel}"


def run_file(folder: str, first: object, last: object) -> str:
    return f"{folder}/seeds_{first}-{last}.npz"


def log(job: str) -> str:
    """Where a job that fails leaves its message."""
    return f"{RESULTS}/.logs/{job}.log"


def provenance(study: str | None = None) -> Path:
    """Of the whole paper, or of one study's own."""
    return RESULTS / study / PROVENANCE.name if study else PROVENANCE


def measures(study: str, comparison: str) -> Path:
    return RESULTS / study / "measures" / f"{comparison}.json"


def statistics(study: str) -> Path:
    return RESULTS / study / "statistics.json"


def csv_file(study: str, name: str) -> Path:
    return RESULTS / study / f"{name}.csv"


def footprint(study: str) -> Path:
    return RESULTS / study / "footprint.json"


def tables(study: str) -> Path:
    return RESULTS / study / "tables"


def table_list(study: str) -> Path:
    """The files of a study's tables, whose number depends on its results."""
    return tables(study) / "tables.list"


def figures(study: str) -> Path:
    return RESULTS / study / "figures"


def figure_list(study: str, comparison: str) -> Path:
    """The files and captions of a comparison's figures, whose number depends on its results."""
    return figures(study) / f"{comparison}.list"


def agreement_list(study: str) -> Path:
    """Like a comparison's list of figures. No comparison's name holds a dot."""
    return figure_list(study, "agreement.figure")


def design_figure_list(study: str) -> Path:
    """The fronts of a study's designs belong to no comparison, and have a folder of their own."""
    return figures(study) / "designs" / "figures.list"


def export(study: str, comparison: str) -> Path:
    """Lists the exported files, which lie in a folder of its name."""
    return RESULTS / study / "export" / f"{comparison}.list"


def paper(study: str | None = None) -> Path:
    return manuscript(study).with_suffix(".pdf")


def supplement(study: str | None = None) -> Path:
    """Its sources lie among the manuscript's."""
    return paper(study).with_name("supplement.pdf")


def manuscript(study: str | None = None) -> Path:
    """The folder of LaTeX sources, of the whole paper or of one study. The PDF lies beside it."""
    return (RESULTS / study if study else RESULTS) / "manuscript"


def failed_build(sources: Path, document: str) -> Path:
    """Snakemake deletes the main source when its job fails, so a copy is kept beside the folder."""
    return sources.with_name(f"{document}-failed")


def latex_log(sources: Path, document: str) -> Path:
    """LaTeX's log of the last build that succeeded, such as results/.logs/manuscript.latex.log."""
    return sources.with_name(".logs") / f"{document}.latex.log"

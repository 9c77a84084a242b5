"""The results that go into an archive: those that the project as it stands would give."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from paretopress.archive.needs import stored_files
from paretopress.errors import InputError
from paretopress.pipeline.status import Status
from paretopress.plan import layout
from paretopress.plan.records import Project, Study
from paretopress.runs.causes import explain
from paretopress.runs.inventory import Inventory
from paretopress.support.wording import plural

_SLACK = 2.0  # seconds, since a copy of the project dates its files in any order


def lacking_runs(inventory: Inventory) -> str:
    """What the workflow would have to run, and why; empty if nothing."""
    due = sum(len(need.due) for need in inventory.needs.values())
    causes = {sentence for sentences in explain(inventory).values() for sentence in sentences}
    lines = [cause.removeprefix("Redoing ") for cause in sorted(causes)]
    return "\n  ".join([f"{plural(due, 'run')} missing or outdated", *lines]) if due else ""


def refuse_unfinished(project: Project, inventory: Inventory, status: Status) -> None:
    advice = 'run "snakemake", with any --config moved to config/config.yaml, and pack again'
    if lacking := lacking_runs(inventory):
        raise InputError(f"the results are not complete; {advice}. There are {lacking}")
    for study in project.studies.values():
        if not all(_is_fresh(status, file) for file in _measures(study)):
            raise InputError(f"the indicators of {study.name} are not up to date; {advice}")


def run_files(inventory: Inventory) -> Iterator[Path]:
    """With what lies beside them, such as their times."""
    stored = defaultdict[Path, set[str]](set)
    for path in (Path(file.path) for file in stored_files(inventory)):
        stored[path.parent].add(path.stem)
    for folder, stems in stored.items():
        for file in folder.iterdir():
            is_own = file.name.partition(".")[0] in stems or file.name == "origin.json"
            if is_own and file.suffix != ".damaged":
                yield file


def products(project: Project, status: Status) -> tuple[list[Path], list[Path]]:
    """The paper and its tables and figures: the current files, and those that are not."""
    current: list[Path] = []
    outdated: list[Path] = []

    def take(output: Path, inputs: Iterable[Path], files: Iterable[Path]) -> Path:
        inputs = list(inputs)
        if _is_fresh(status, output, inputs) and not {*inputs} & {*outdated}:
            current.extend(filter(Path.is_file, files))
        else:
            outdated.append(output)
        return output

    parts, findings = list(map(Path, project.assets)), []
    for name, study in project.studies.items():
        tables = (layout.csv_file(name, kind) for kind in layout.CSV_FILES)
        findings.append(statistics := take(layout.statistics(name), _measures(study), tables))
        lists = {layout.table_list(name): statistics, layout.design_figure_list(name): statistics}
        for comparison in study.comparisons.values():
            lists[layout.figure_list(name, comparison.stem)] = layout.measures(
                name, comparison.stem
            )
        parts += [take(file, [source], _listed(file)) for file, source in lists.items()]
        parts += [take(file, [], _listed(file)) for file in study.figure_lists]
    supplement = [layout.supplement()] * project.paper.supplement
    take(layout.paper(), parts, [layout.paper(), *supplement, layout.PROVENANCE])
    take(layout.REPORT, findings, [layout.REPORT])
    return current, outdated


def _measures(study: Study) -> list[Path]:
    return [layout.measures(study.name, c.stem) for c in study.comparisons.values()]


def _is_fresh(status: Status, output: Path, inputs: Iterable[Path] = ()) -> bool:
    if not output.exists() or not status.is_current(str(output)):
        return False
    made = output.stat().st_mtime + _SLACK
    return all(file.exists() and file.stat().st_mtime <= made for file in inputs)


def _listed(listing: Path) -> Iterator[Path]:
    for name in json.loads(listing.read_bytes()):
        if name.endswith((".tex", ".pdf")):
            yield listing.parent / name

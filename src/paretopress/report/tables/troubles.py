"""What went wrong in a comparison's runs."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from paretopress.analysis.findings import Compared
from paretopress.evaluation.result import ALL_TRIED, FAILURE, NO_FEASIBLE_POINT
from paretopress.report.anonymity import masked_notes
from paretopress.report.tables.model import Cell, Table, texts
from paretopress.support.wording import number

Trouble = tuple[str, int]


def trouble_tables(found: Compared) -> Iterator[Table]:
    labels, listed = found.comparison.labels, troubles(found)
    rows = [
        [
            *texts(labels[contender], labels[problem], what),
            Cell(f"{count:,}", is_number=True),
        ]
        for contender in found.ids
        for problem in found.problems
        for what, count in listed.get((contender, problem), ())
    ]
    if rows:
        head = texts("Algorithm", "Problem", "Trouble", "Count")
        caption = "What went wrong in the runs."
        note = "The counts are summed over the runs. No run was dropped because of these troubles."
        shares = {0: 0.24, 1: 0.24, 2: 0.42}
        yield Table("troubles", caption, [head], [rows], stubs=2, wrapped=shares, note=note)


def troubles(found: Compared) -> dict[tuple[str, str], list[Trouble]]:
    """By contender and instance."""
    cells = defaultdict(list)
    for run in found.rows["runs"]:
        notes = masked_notes(run["notes"], found.comparison.unnamed)
        cells[run["contender"], run["problem"]].append(run | {"notes": notes})
    return {cell: [t for t in _of_runs(runs) if t[1]] for cell, runs in cells.items()}


def _of_runs(runs: list[dict[str, Any]]) -> Iterator[Trouble]:
    empty = [run for run in runs if run["points"] == 0]
    known = sorted(run["violation"] for run in empty if "violation" in run)
    ends = " to ".join(dict.fromkeys(map(number, known[:1] + known[-1:])))
    yield "runs with no feasible point" + f" (least violation {ends})" * bool(known), len(empty)
    yield "failed evaluations", sum(run["failed"] for run in runs)
    notes: Counter[str] = Counter()
    for run in runs:
        notes.update(run["notes"])
    for note, count in notes.most_common():
        if note.startswith(FAILURE):
            yield f"of those, with “{note.removeprefix(FAILURE)}”", count
    for note, count in notes.items():
        if not note.startswith(FAILURE) and note not in (NO_FEASIBLE_POINT, ALL_TRIED):
            yield note, count

"""The files of `results/expected/`: a line on the platform, then a row for each indicator of
each cell. Earlier releases wrote one row for a cell, whose digests cover all of its indicators."""

import json
import math
from itertools import chain, combinations, islice, permutations
from pathlib import Path
from typing import Any

import pandas as pd

from paretopress.analysis.samples import Measures
from paretopress.errors import InputError
from paretopress.plan import layout
from paretopress.plan.records import Study
from paretopress.runs import machine, provenance
from paretopress.support.atomic import write_file
from paretopress.support.digests import digest

KEY = ["comparison", "problem", "contender"]
DIGITS = 7  # significant ones, to which values are "equal to rounding"
MEAN_FORMAT = "%.4g"
ELSEWHERE = "runs made elsewhere"
_NUMBERS = ["runs", "finite", "mean", "deviation"]
_COLUMNS = [*KEY, "indicator", *_NUMBERS, "digest", "rounded"]
_ADDED = ("finite", "rounded")  # since the first release
_MOST_TRIED, _MOST_PROBES = 400, 12  # lists of indicators, and cells to try each on
Platform = dict[str, str]
Row = tuple[Any, ...]


def write(study: Study) -> None:
    table = summary(study).to_csv(index=False, float_format=MEAN_FORMAT, lineterminator="\n")
    write_file(file_of(study), f"# {json.dumps(platform_of(study))}\n{table}")


def read(study: Study) -> tuple[Platform, pd.DataFrame]:
    """Files of earlier releases lack the column `finite`, and the first also `rounded`."""
    path, advice = file_of(study), '"snakemake expect" writes it'
    if not path.is_file():
        raise InputError(f"{path} does not exist; {advice}")
    try:
        with path.open(encoding="utf-8-sig") as file:
            platform = _platform(file.readline())
            kinds = dict.fromkeys(_COLUMNS, str) | dict.fromkeys(_NUMBERS, float)
            cells = pd.read_csv(file, dtype=kinds, keep_default_na=False, na_values=[""])
        if lacking := [name for name in _COLUMNS if name not in (*cells, *_ADDED)]:
            raise ValueError(f'it has no column "{lacking[0]}"')
        filled = cells.drop(columns=["mean", "deviation"]).notna().all(axis=1)
        key = KEY if is_by_cell(cells) else [*KEY, "indicator"]
        for row in cells.index[~filled | cells.duplicated(key)]:
            raise ValueError(f"row {row + 1} of its cells is incomplete, or repeats an earlier one")
    except ValueError as error:
        cause = " ".join(str(error).split())
        raise InputError(f"{path} is damaged ({cause}). Restore it; or {advice} anew.") from None
    return platform, cells


def is_by_cell(record: pd.DataFrame) -> bool:
    """Whether an earlier release wrote it."""
    return "finite" not in record


def platform_of(study: Study) -> Platform:
    """Of this machine, and of those stored runs that say that another one made them."""
    here = machine.environment(machine.NUMERICAL)
    runs = provenance.of_studies([study])["runs"]
    others = sorted({_described(made) for made in runs} - {_described(here)})
    return machine.arithmetic() | ({ELSEWHERE: "; ".join(others)} if others else {})


def summary(study: Study) -> pd.DataFrame:
    rows: list[Row] = []
    for comparison in study.comparisons.values():
        measures = Measures(comparison)
        for contender, problem in comparison.cells:
            rows += (_row(measures, problem, contender, [i.name]) for i in comparison.unary)
    return pd.DataFrame(rows, columns=_COLUMNS)


def summary_by_cell(
    study: Study, record: pd.DataFrame
) -> tuple[pd.DataFrame, dict[str, list[str]]]:
    """As the release of this record would write it. Also each comparison's indicators there.

    The record names only the first. The others are known where some cell's digest bears them out.
    """
    rows: list[Row] = []
    recorded = {}
    for comparison in study.comparisons.values():
        measures, own = Measures(comparison), record[record["comparison"] == comparison.name]
        if shown := _recorded_indicators(measures, own):
            recorded[comparison.name] = shown
        names = shown or [indicator.name for indicator in comparison.unary]
        if not shown and len(own) and (first := own["indicator"].iloc[0]) in names:
            names.sort(key=lambda name: name != first)
        rows += (_row(measures, problem, c, names) for c, problem in comparison.cells)
    return pd.DataFrame(rows, columns=_COLUMNS), recorded


def _recorded_indicators(measures: Measures, record: pd.DataFrame) -> list[str]:
    """Those of the present ones, in their order then, that give the most digests of the record."""
    others = [indicator.name for indicator in measures.comparison.unary]
    cells = [
        c for c in record.itertuples() if (c.contender, c.problem) in measures.comparison.cells
    ]
    if not cells or (first := cells[0].indicator) not in others:
        return []
    others.remove(first)
    probes = cells[:: math.ceil(len(cells) / _MOST_PROBES)]

    def fits(names: list[str], cell: Any) -> bool:
        return digest(_values(measures, cell.problem, cell.contender, names))[:8] == cell.digest

    if all(fits([first, *others], cell) for cell in probes):
        return [first, *others]
    sizes = range(len(others), -1, -1)
    in_order = (rest for size in sizes for rest in combinations(others, size))
    reordered = (rest for size in sizes for rest in permutations(others, size))
    lists = [[first, *rest] for rest in islice(chain(in_order, reordered), _MOST_TRIED)]
    best = max(lists, key=lambda names: sum(fits(names, cell) for cell in probes))
    return best if any(fits(best, cell) for cell in cells) else []


def _row(measures: Measures, problem: str, contender: str, names: list[str]) -> Row:
    """The digests cover all of these indicators, and the rest is of the first."""
    sample = measures.sample(problem, names[0], contender)
    deviation = sample.finite.std(ddof=1) if sample.finite.size > 1 else math.nan
    values = _values(measures, problem, contender, names)
    return (
        *(measures.comparison.name, problem, contender, names[0]),
        *(sample.values.size, sample.finite.size, sample.mean, deviation),
        *(digest(values)[:8], digest(_rounded(values))[:6]),
    )


def _values(measures: Measures, problem: str, contender: str, names: list[str]) -> list[Any]:
    values = [measures.sample(problem, name, contender).values.tolist() for name in names]
    if any(measures.is_withheld(problem, name) for name in names):
        values.append(measures.instances[problem]["medians"].get(contender))  # its front
    return values


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_rounded(item) for item in value]
    return f"{value + 0.0:.{DIGITS}g}" if isinstance(value, float) else value  # -0 is 0


def _platform(line: str) -> Platform:
    try:
        return {str(key): str(value) for key, value in json.loads(line.removeprefix("#")).items()}
    except (ValueError, AttributeError):
        raise ValueError("its first line does not describe a platform") from None


def _described(made: provenance.Made) -> str:
    python = ".".join(made["python"].split(".")[:2])
    versions = (f"{name} {made['packages'].get(name)}" for name in machine.NUMERICAL)
    return ", ".join([made["processor"], made["platform"], f"python {python}", *versions])


def file_of(study: Study) -> Path:
    return layout.EXPECTED / f"{study.name}.csv"

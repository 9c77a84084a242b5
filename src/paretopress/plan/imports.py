"""Check results from elsewhere: files of fronts, and tables of indicator values."""

import glob
import re
from collections import defaultdict
from pathlib import Path

from paretopress.config import schema
from paretopress.errors import InputError
from paretopress.plan.context import PlanFiles
from paretopress.plan.indicators import find_indicator
from paretopress.plan.records import ImportedFronts, ImportedValues, Indicator, Instance
from paretopress.readers.delimited import fold
from paretopress.readers.fronts import read_fronts
from paretopress.readers.values import read_values
from paretopress.support.fingerprint import file_digest


def imported_fronts(
    entry: schema.Imported, instance: Instance, watched: PlanFiles
) -> ImportedFronts:
    if not instance.objectives:
        raise InputError(f'list {instance.id} under "problems", with its "objectives"')
    # Other tools write ZDT1 where we write zdt1.
    any_case = "".join(
        f"[{c.lower()}{c.upper()}]" if c.isalpha() else glob.escape(c) for c in instance.id
    )
    pattern = entry.files.replace("{problem}", any_case)
    watched.names.add(pattern)
    files = sorted(glob.glob(pattern), key=_natural)  # noqa: PTH207  (the pattern may be absolute)
    if not files:
        raise InputError(f"no file matches {entry.files.replace('{problem}', instance.id)}")
    settings = entry.model_dump(exclude={"files"})
    settings["population"] = entry.population or (instance.shape[0] if instance.shape else None)
    for file in files:
        read_fronts(
            watched.file(file),
            instance.objectives,
            entry.layout,
            entry.columns,
            settings["population"],
        )
    return ImportedFronts(tuple((file, file_digest(Path(file))) for file in files), settings)


class ValueTables:
    """The values of all imported tables, by algorithm and problem."""

    def __init__(self) -> None:
        self.algorithms: dict[str, str] = {}  # the first spelling of each name
        self.problems: dict[str, str] = {}
        self.indicators: dict[str, None] = {}
        self._cells: dict[tuple[str, str], dict[str, dict[str, float]]] = defaultdict(dict)

    def read(self, file: Path, known: dict[str, Indicator]) -> None:
        for row in read_values(file):
            try:
                indicator = find_indicator(row.indicator, known)
            except InputError as error:
                fix = 'A new one needs its direction under "own_indicators"'
                raise InputError(f"{file}, line {row.line}: {error} ({fix})") from None
            if indicator.binary:
                raise InputError(f"{file}, line {row.line}: binary indicators need the fronts")
            self.algorithms.setdefault(fold(row.algorithm), row.algorithm)
            self.problems.setdefault(fold(row.problem), row.problem)
            self.indicators[indicator.name] = None
            runs = self._cells[fold(row.algorithm), fold(row.problem)].setdefault(
                indicator.name, {}
            )
            run = row.run or str(len(runs) + 1)
            if run in runs:
                raise InputError(f"{file}, line {row.line}: run {run} of this cell is given twice")
            runs[run] = row.value

    def cell(self, algorithm: str, instance: Instance, wanted: list[str]) -> ImportedValues:
        found = self._cells.get((fold(algorithm), fold(instance.id)), {})
        for name in wanted:
            if name not in found:
                raise InputError(
                    f"the imported values hold no {name} of {algorithm} on {instance.id}"
                )
        names = sorted({run for name in wanted for run in found[name]}, key=_natural)
        numbered = all(name.isdecimal() for name in names)
        seeds = {name: int(name) if numbered else i + 1 for i, name in enumerate(names)}
        return ImportedValues({n: {seeds[r]: v for r, v in found[n].items()} for n in wanted})


def _natural(name: str) -> list[tuple[int, str]]:
    """FUN2 before FUN10."""
    return [
        (int(part), "") if part.isdecimal() else (-1, part) for part in re.split(r"(\d+)", name)
    ]

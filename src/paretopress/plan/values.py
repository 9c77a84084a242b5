"""Check tables of indicator values from elsewhere."""

from collections import defaultdict
from pathlib import Path

from paretopress.errors import InputError
from paretopress.plan.indicators import find_indicator
from paretopress.plan.records import Indicator, Instance
from paretopress.readers.delimited import fold
from paretopress.readers.values import read_values
from paretopress.sources.imported import ImportedValues, natural_order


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
        names = sorted({run for name in wanted for run in found[name]}, key=natural_order)
        numbered = all(name.isdecimal() for name in names)
        seeds = {name: int(name) if numbered else i + 1 for i, name in enumerate(names)}
        return ImportedValues({n: {seeds[r]: v for r, v in found[n].items()} for n in wanted})

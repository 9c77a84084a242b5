"""The columns of a table of points that no heading and no key explains."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from paretopress.readers.columns import extras, feasibility, statements
from paretopress.readers.columns.roles import IGNORED, Columns
from paretopress.readers.fronts.parting import Parting
from paretopress.readers.names import fold
from paretopress.readers.options import Wanted
from paretopress.readers.tables.vocabulary import usual_role
from paretopress.support.arrays import Ints

_RUN = re.compile(r"(?i)(run|seed|rep)\W?_?\d+")
_VARIED = 50  # values among the first hundred rows, which then name no groups
_KINDS = "runs, algorithms, problems, generations or feasibility"
_CHOICES = ("run", "variable", "algorithm", "problem", "generation", "constraint", "feasible")


class Unexplained:
    """Each gets a harmless role, or joins the doubts of its table."""

    def __init__(self, columns: Columns, wanted: Wanted, parting: Parting) -> None:
        self.columns, self.table, self.wanted = columns, columns.table, wanted
        self._parting = parting
        self.traits: dict[int, list[str]] = {}  # columns with one value for each run
        self.lone: list[int] = []  # those of them that may be constraints of runs with one row

    def check_harmless(self, column: int, runs: list[Ints]) -> None:
        """Under a heading such as "name" or "note" may stand algorithms, problems or runs."""
        table, known = self.table, {name for _, name in self.wanted.others}

        def are_names(cells: Collection[str]) -> bool:
            return len(cells) > 1 and any(fold(c) in known or _RUN.fullmatch(c) for c in cells)

        firsts = set(table.first_cells(column))
        if len(firsts) > _VARIED and not are_names(firsts):
            return
        extra = extras.Extra(table, column, self.columns.rows)
        for run in runs:
            names = [] if extra.is_numeric else table.labels(column).among(run)
            if are_names(names) or self._parting.marks_fronts(extra, run):
                extras.doubt(self.columns, column, extra.samples(run), _KINDS, _CHOICES)

    def settle(self, runs: list[Ints]) -> None:
        columns, table = self.columns, self.table
        runs = [run for run in runs if len(run)]
        free = [extras.Extra(table, c, columns.rows) for c in columns.free] if runs else []
        if free and not table.header and free[0].column == 0 and free[0].is_index(runs):
            columns.roles[free.pop(0).column] = "counter"
        may_be_broken = self.wanted.may_have_constraints and not feasibility.is_known(columns)
        for extra in free:
            if not table.header and len(free) == self.wanted.n_var > 1:
                columns.roles[extra.column] = "variable"
            elif extra.is_constant(runs):
                self._settle_constant(extra, runs, may_be_broken)
            else:
                self._settle_varying(extra, runs, may_be_broken)

    def _settle_constant(self, extra: extras.Extra, runs: list[Ints], may_be_broken: bool) -> None:
        column = extra.column
        self.traits[column] = [extra.text(run[0]) for run in runs]
        role = usual_role(self.table.heading(column))[0]
        if role not in statements.SETTINGS or not extra.is_numeric:
            role = f"{IGNORED}, as it is constant in each run"
            if may_be_broken and max(map(len, runs)) == 1 and self._may_constrain(extra, runs):
                self.lone.append(column)
        self.columns.roles[column] = role

    def _settle_varying(self, extra: extras.Extra, runs: list[Ints], may_be_broken: bool) -> None:
        columns, column = self.columns, extra.column
        grouped = [run for run in runs if extra.forms_groups(run, are_rows_named=False)]
        parted = [r for r in grouped if not (extra.is_scattered(r) and self._parting.is_front(r))]
        if parted:
            extras.doubt(columns, column, extra.samples(parted[0]), _KINDS, _CHOICES)
        elif grouped and not (may_be_broken and (extra.values(columns.rows) <= 0).any()):
            columns.reading.notice(
                self.table.place,
                f'"{self.table.name(column)}" is taken for a variable, as the rows form one '
                'front; "roles" confirms or corrects that',
            )
        elif may_be_broken and self._may_constrain(extra, runs):
            feasibility.doubt(columns, column, bool((extra.values(columns.rows) > 0).all()))
        columns.roles.setdefault(column, "variable" if extra.is_numeric else IGNORED)

    def _may_constrain(self, extra: extras.Extra, runs: list[Ints]) -> bool:
        """Any numbers may. Without headings, the tools' customs and the signs must decide."""
        if not extra.is_numeric:
            return False
        if self.table.header:
            longest = max(runs, key=len)
            return len(longest) < 3 or not extra.counts(longest)
        if any(map(extra.looks_like_violation, runs)):
            return True
        first = min(self.columns.of("objective"))
        if extra.column < first and first > 1:
            return False  # Borg and MOEA Framework write the variables first
        return bool((extra.values(self.columns.rows) <= 0).any())


def doubt_traits(files: Sequence[Unexplained]) -> None:
    """A column that is constant within runs may still tell two algorithms' runs apart."""
    texts: dict[str, list[str]] = {}
    for file in files:
        for column, own in file.traits.items():
            texts.setdefault(file.table.name(column), []).extend(own)
    for file in files:
        for column in file.traits:
            own = texts.pop(file.table.name(column), [])
            if extras.differ_in_kind(own):
                extras.doubt(file.columns, column, own, _KINDS, _CHOICES)
            elif column in file.lone and len(set(own)) > 1:
                feasibility.doubt(file.columns, column, not np.char.startswith(own, "-").any())

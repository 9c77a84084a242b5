"""Other tools' fronts: the feasible points of each run of one algorithm on one problem."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from paretopress.errors import InputError
from paretopress.readers.columns import extras, feasibility, statements, suspicions
from paretopress.readers.columns.roles import DATING, IGNORED, Columns
from paretopress.readers.fronts import deb, objectives
from paretopress.readers.fronts.moea_framework import ResultFile
from paretopress.readers.fronts.parting import Parting, empty_sets
from paretopress.readers.fronts.selection import pick_rows
from paretopress.readers.names import fold
from paretopress.readers.options import FrontOptions, Source, Wanted
from paretopress.readers.reading import Reading
from paretopress.readers.stated import Stated, together
from paretopress.readers.tables.cache import Tables
from paretopress.readers.tables.vocabulary import usual_role
from paretopress.support.arrays import Floats, Ints

_TELLING = ("algorithm", "problem", "run", *DATING, "state", *feasibility.TELLING)
_ROLES = (*_TELLING, "variant", "n_obj", "n_var", "variable", "population")
_RUN = re.compile(r"(?i)(run|seed|rep)\W?_?\d+")
_VARIED = 50  # values among the first hundred rows, which then name no groups
_KINDS = "runs, algorithms, problems, generations or feasibility"
_CHOICES = ("run", "variable", "algorithm", "problem", "generation", "constraint", "feasible")


class Run(NamedTuple):
    f: Floats  # in the file's own signs; a failed evaluation is a row of NaN
    origin: tuple[object, ...]  # equal for runs that were read from the same cells


def read_fronts(
    sources: Sequence[Source],
    wanted: Wanted,
    options: FrontOptions,
    tables: Tables,
    reading: Reading,
) -> tuple[list[Run], Stated]:
    files = [_File(source, wanted, options, tables, reading) for source in sources]
    chosen = set(pick_rows([file.columns for file in files], wanted))
    files = [file for file in files if file.columns in chosen]
    runs = [run for file in files for run in file.runs()]
    if not runs:
        raise InputError(f'{sources[0].path}: "where" leaves no row')
    _refuse_kinds_of_runs(files)
    return runs, together([file.stated for file in files])


def algorithms_in(source: Source, options: FrontOptions, tables: Tables) -> list[str]:
    columns = Columns(tables.read(source, options), source, options, Reading())
    columns.recognise(("algorithm", "variant", "problem", "run"))
    columns.select()
    if columns.names("algorithm") is None and len(columns.table):
        columns.table.fail_header(
            'no column names the algorithm; give one that role under "roles", or put {algorithm} '
            "in the path"
        )
    return columns.present("algorithm")


class _File:
    def __init__(
        self,
        source: Source,
        wanted: Wanted,
        options: FrontOptions,
        tables: Tables,
        reading: Reading,
    ) -> None:
        self.wanted, self.options, self.reading = wanted, options, reading
        self.table = table = tables.read(
            source, options, [*wanted.objectives, *map(str, options.columns or [])]
        )
        self.columns = Columns(table, source, options, reading)
        self.columns.refuse_other_roles(_ROLES, "fronts")
        self.traits: dict[int, list[str]] = {}  # columns with one value for each run
        self.stated = Stated()  # once its runs are read
        self._is_debs = options.layout == "deb" or (
            options.layout != "sets" and deb.has_header(table)
        )
        moea = ResultFile(table)
        self._moea = moea if moea.is_one and not self._is_debs else None
        self._objectives = self._find_objectives() if len(table) else []
        signs = wanted.signs(options.negated)
        self._parting = Parting(self.columns, options, self._objectives, signs)
        self.columns.select()

    def runs(self) -> list[Run]:
        table, columns = self.table, self.columns
        if self._moea:
            self._moea.check_header(self.wanted, self.options.negated)
        if len(table):
            table.require_whole(columns.rows)
            if self.options.columns is None:
                objectives.refuse_further_objectives(columns, self._objectives)
                suspicions.check_objectives(columns, self._objectives)
            suspicions.check_numbers(columns, self._objectives)
            feasibility.settle_roles(columns)
            columns.settle_selecting()
            columns.recognise(("variable", "counter", "remark", "unit"))
        runs = self._runs()
        self._settle_extras(runs)
        self.stated = self._stated(runs)
        columns.describe()
        found = [Run(self._points(rows), self._origin(rows)) for rows in runs]
        if not len(table):
            self.reading.notice(table.place, "with no point, this counts as a run that found none")
        for run, rows in zip(found, runs, strict=True):
            suspicions.refuse_sum(table, run.f, rows)
        return found

    def _stated(self, runs: list[Ints]) -> Stated:
        columns = self.columns
        stated = statements.effort(columns, runs)
        if self._moea and self._moea.evaluations:
            stated = replace(stated, evaluations=self._moea.evaluations)
        elif not stated.evaluations and all(map(self._parting.lists_trials, runs)):
            stated = replace(stated, evaluations=tuple(map(len, runs)))
        units = (statements.unit_of(columns, column, columns.rows) for column in self._objectives)
        return replace(stated, units=tuple(units) or ("",) * len(self.wanted.objectives))

    def _find_objectives(self) -> list[int]:
        columns, names, keys = self.columns, self.wanted.objectives, self.options.columns
        placed = None
        if self._is_debs:
            placed = deb.lay_out(columns, len(names))
        elif self._moea and keys is None:
            placed = self._moea.lay_out(columns, len(names))
        if keys is not None:
            found: list[int] | None = objectives.stated_objectives(columns, keys, names)
        elif placed is not None:
            found = objectives.take_objectives(columns, placed, names)
        else:
            found = objectives.named_objectives(columns, names)
        columns.recognise(_TELLING)
        if columns.has("algorithm"):
            columns.recognise(("variant",))
        if columns.of("problem"):  # or M and D would as likely be a mass and a diameter
            columns.recognise(("n_obj", "n_var"))
        self._recognise_trials()
        return found or objectives.placed_objectives(columns, names)

    def _recognise_trials(self) -> None:
        """A trial is a run to some tools, and one evaluation to others."""
        for column in self.columns.free:
            if usual_role(self.table.heading(column))[0] == "trial":
                codes = self.table.labels(column, as_written=False).codes
                if len(np.unique(codes)) < len(codes) and not self.columns.of("run"):
                    self.columns.roles[column] = "run"

    def _runs(self) -> list[Ints]:
        columns, options = self.columns, self.options
        if self._moea:
            empty_sets(self.table, list(self.table.gaps()), options.empty_sets)
            return self._moea.runs(columns, options)
        if not len(self.table):
            return [columns.rows]
        if self._is_debs:
            return deb.last_generations(columns, options.population, self.wanted.shape)
        parting = self._parting
        runs = parting.runs()
        for run in runs:
            parting.refuse_restarts(run)
        runs = [parting.last_generation(run) for run in runs]
        for column in columns.of("counter", "remark"):
            self._check_harmless(column, [run for run in runs if len(run) > 1])
        return runs

    def _check_harmless(self, column: int, runs: list[Ints]) -> None:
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
                extras.refuse(self.columns, column, extra.samples(run), _KINDS, _CHOICES)

    def _settle_extras(self, runs: list[Ints]) -> None:
        columns, table = self.columns, self.table
        runs = [run for run in runs if len(run)]
        free = columns.free if runs else []
        are_variables = not table.header and len(free) == self.wanted.n_var > 1
        may_be_broken = self.wanted.may_have_constraints and not columns.of(*feasibility.TELLING)
        for column in free:
            extra = extras.Extra(table, column, columns.rows)
            if are_variables:
                columns.roles[column] = "variable"
            elif extra.is_constant(runs):
                self.traits[column] = [extra.text(run[0]) for run in runs]
                role = usual_role(table.heading(column))[0]
                if role not in statements.SETTINGS or not extra.is_numeric:
                    role = f"{IGNORED}, as it is constant in each run"
                columns.roles[column] = role
            else:
                for run in runs:
                    is_violation = may_be_broken and extra.looks_like_violation(run)
                    if is_violation or self._may_part(extra, run):
                        extras.refuse(columns, column, extra.samples(run), _KINDS, _CHOICES)
                columns.roles[column] = "variable" if extra.is_numeric else IGNORED

    def _may_part(self, extra: extras.Extra, run: Ints) -> bool:
        is_index = extra.column == 0 and not self.table.header and extra.counts(run)
        if is_index or not extra.forms_groups(run, are_rows_named=False):
            return False
        if not (extra.is_scattered(run) and self._parting.is_front(run)):
            return True
        self.reading.notice(
            self.table.place,
            f'"{self.table.name(extra.column)}" is taken for a variable, as the rows form one '
            'front; "roles" confirms or corrects that',
        )
        return False

    def _points(self, rows: Ints) -> Floats:
        table, reading = self.table, self.reading
        if not len(rows):
            return np.empty((0, len(self.wanted.objectives)))
        if self._moea:
            infeasible = self._moea.infeasible(self.columns, rows)
            reading.drop(infeasible.sum(), "infeasible")
            rows = rows[~infeasible]
        failed = 0
        if told := feasibility.outcomes(self.columns, rows):
            reading.drop(told.infeasible.sum(), "infeasible")
            reading.drop(told.unfinished.sum(), "unfinished")
            rows, failed = rows[~np.any(told, axis=0)], int(told.failed.sum())
        f = np.empty((len(rows) + failed, len(self._objectives)), order="F")
        f[len(rows) :] = np.nan
        for i, column in enumerate(self._objectives):
            f[: len(rows), i] = table.numbers(column, rows)
        if not (is_finite := np.isfinite(f)).all():
            reading.drop((~is_finite.all(axis=1)).sum(), "failed evaluations")
            has_values = is_finite.any(axis=0)
            if len(rows) > 1 and has_values.any() and np.isnan(f[:, has_values.argmin()]).all():
                name = table.name(self._objectives[has_values.argmin()])
                table.fail(rows[0], f'the objective "{name}" has no value in this whole run')
        return f

    def _origin(self, rows: Ints) -> tuple[object, ...]:
        return self.table.place, int(rows[-1]) if len(rows) else -1, *self._objectives


def _refuse_kinds_of_runs(files: list[_File]) -> None:
    """A column that is constant within runs may still tell two algorithms' runs apart."""
    texts: dict[str, list[str]] = {}
    for file in files:
        for column, own in file.traits.items():
            texts.setdefault(file.table.name(column), []).extend(own)
    for file in files:
        for column in file.traits:
            own = texts.pop(file.table.name(column), [])
            if extras.differ_in_kind(own):
                extras.refuse(file.columns, column, own, _KINDS, _CHOICES)

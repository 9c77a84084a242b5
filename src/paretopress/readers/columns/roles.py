"""Give each column of a table its role, and each row its names."""

import re
from collections.abc import Collection, Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

import numpy as np

from paretopress.errors import unknown
from paretopress.readers.names import fold, one_or_two, undecorated, without_unit, words
from paretopress.readers.options import Source, TableOptions
from paretopress.readers.reading import Reading, some
from paretopress.readers.tables.cells import is_number, is_total
from paretopress.readers.tables.rows import grouped
from paretopress.readers.tables.table import Labels, Table
from paretopress.readers.tables.vocabulary import usual_role
from paretopress.support.arrays import Bools
from paretopress.support.spreadsheet import looks_like_formula

IGNORED, SELECTING = "ignored", "selects rows"
NAMING = ("table", "algorithm", "variant", "problem", "indicator", "n_obj", "n_var", "run")
DATING = ("generation", "evaluations")  # what may tell the snapshots of a run apart
_WHOLE = ("n_obj", "n_var", *DATING, "count", "budget", "generations", "population")
_SINGLE = {*NAMING, *_WHOLE, "value"} - {"run"}
_PARTING = ("algorithm", "problem", "run", *DATING)


class Doubt(NamedTuple):
    """Why a column stops the import, and what would settle it."""

    cause: str
    roles: Sequence[str] = ()  # the likeliest first
    samples: Sequence[str] = ()  # of its values, if they may pick rows
    remedy: str = ""


class Columns:
    """The roles of one table's columns, and the rows that are still in play."""

    def __init__(self, table: Table, source: Source, options: TableOptions, reading: Reading):
        self.table, self.source, self.options, self.reading = table, source, options, reading
        self.roles: dict[int, str] = {}
        self.shown: dict[int, str] = {}  # how `describe` names a column, if not by its heading
        self.doubts: dict[int, Doubt] = {}
        self.rows = table.rows
        self._names: dict[str, Labels | None] = {}
        for key, role in [*options.roles.items(), *((key, IGNORED) for key in options.ignore)]:
            for column in self.find(key) if len(table) else []:
                if self.roles.setdefault(column, role) != role and not _is_pattern(key):
                    table.fail_header(f'"{key}" is given two roles')
        self.stated = set(self.roles)
        self._selecting = {self.one(key): kept for key, kept in options.where.items() if len(table)}
        reading.files[table.place] = None
        for text in table.skipped:
            reading.notice(table.place, f"{text} were skipped")
        titles = [title for title in table.titles if not re.match("#|//|%|sep=", title)]
        reading.skipped |= dict.fromkeys(f'the title "{title[:40]}"' for title in titles)

    def find(self, key: str | int) -> list[int]:
        """The columns with this heading, this pattern of headings, or this number from 1."""
        table, everything = self.table, range(self.table.width)
        found: list[int] = []
        if isinstance(key, str):
            headings = [table.name(column) for column in everything]
            for spelt in (str, fold, lambda heading: fold(without_unit(heading))):
                wanted = key if spelt is str else fold(key)
                found = found or [c for c in everything if spelt(headings[c]) == wanted]
            if not found and _is_pattern(key):
                found = [c for c in everything if fnmatchcase(headings[c].lower(), key.lower())]
                # "g*" means g1 and g2, and not the generation.
                found = [c for c in found if usual_role(headings[c])[0] not in _PARTING] or found
        number = re.fullmatch(r"(?:column ?)?([0-9]{1,6})", str(key).lower())
        if not found and number and 0 < int(number[1]) <= table.width:
            found = [int(number[1]) - 1]
        if not found:
            table.fail_header(unknown("column", key, map(table.name, everything)))
        return found

    def one(self, key: str | int) -> int:
        first, *others = self.find(key)
        if others:
            self.table.fail_header(f'two columns are named "{key}"; give the number of one')
        return first

    def of(self, *roles: str) -> list[int]:
        return sorted(column for column, role in self.roles.items() if role in roles)

    @property
    def free(self) -> list[int]:
        return [column for column in range(self.table.width) if column not in self.roles]

    def has(self, role: str) -> bool:
        return bool(self.of(role)) or role in self.source.names

    def counting(self, role: str) -> int | None:
        """The column with this role. That of the evaluations may be an indicator's as well."""
        held = self.of("value") if role == "evaluations" else []
        alike = [c for c in held if usual_role(self.table.heading(c))[0] == role]
        return next(iter(self.of(role) or alike), None)

    @property
    def dating(self) -> int | None:
        """The column that may tell snapshots apart."""
        return next((c for role in DATING if (c := self.counting(role)) is not None), None)

    def recognise(self, roles: Collection[str]) -> None:
        """Give these roles to the free columns whose headings are usual for them."""
        table, stated = self.table, {self.roles[column] for column in self.stated}
        usual = [(usual_role(table.heading(c)), c) for c in self.free] if table.header else []
        for (role, _), column in sorted(usual):
            if role not in roles or (role in _WHOLE and not self.is_whole(column)):
                continue
            if role == "unit" and any(map(is_number, table.first_cells(column))):
                continue
            if role in _SINGLE and (taken := self.of(role)):
                if role not in stated and fold(table.heading(taken[0])) == fold(
                    table.heading(column)
                ):
                    table.fail_header(f'two columns are named "{table.heading(column)}"')
            else:
                self.roles[column] = role

    def doubt(self, column: int, doubt: Doubt) -> None:
        """Reading goes on, so that one refusal can name all such columns."""
        self.doubts.setdefault(column, doubt)
        self.roles[column] = "unclear"

    def refuse_other_roles(self, roles: Collection[str], what: str) -> None:
        for key, role in self.options.roles.items():
            if role not in roles:
                self.table.fail_header(f'the role "{role}" of "{key}" does not apply to {what}')

    def select(self) -> None:
        """Apply `where`, and drop the rows that sum up others."""
        table = self.table
        for column, kept in self._selecting.items():
            labels = (
                self._filled(column) if self.roles.get(column) in NAMING else table.labels(column)
            )
            wanted = {comparable(name) for name in kept}
            self.keep(labels.mask(lambda n, w=wanted: comparable(n) in w, self.rows), "by where")  # type: ignore[misc]
        leading = [0] * (self.roles.get(0) not in ("algorithm", "indicator", "table", "variable"))
        for column in dict.fromkeys([*leading, *self.of("problem", "run")]) if len(table) else []:
            if column not in self._selecting and not table.is_numeric(column):
                totals = table.labels(column).mask(is_total, self.rows)
                if totals.any():
                    line = table.line(self.rows[totals.argmax()])
                    self.reading.notice(table.place, f"totals were skipped, from line {line} on")
                    self.keep(~totals, "totals")

    def settle_selecting(self) -> None:
        """`where` is role enough for a column that it leaves one value in."""
        for column, kept in self._selecting.items():
            if len(kept) == 1:
                self.roles.setdefault(column, SELECTING)

    def is_selected_by(self, role: str) -> bool:
        return any(column in self._selecting for column in self.of(role))

    def keep(self, kept: Bools, reason: str = "") -> None:
        if not kept.all():
            self.reading.drop((~kept).sum() * bool(reason), reason)
            self.rows = self.rows[kept]

    def names(self, role: str) -> Labels | None:
        """What each row is called in this role: by its columns, or by the file's path or sheet."""
        if role not in self._names:
            self._names[role] = self._read_names(role)
        return self._names[role]

    def present(self, role: str) -> list[str]:
        """The names among the rows in play. An empty file has the one that its path gives."""
        if (labels := self.names(role)) is None:
            return []
        return labels.among(self.rows) if len(self.table) else list(filter(None, labels.names))

    def describe(self) -> None:
        by_role: dict[str, list[str]] = {}
        for column, role in sorted(self.roles.items()):
            by_role.setdefault(role, []).append(self.shown.get(column, self.table.name(column)))
        parts = [f"{role} = {some(names, 6)}" for role, names in by_role.items()]
        if parts:
            self.reading.columns["; ".join(parts)] = None

    def is_whole(self, column: int) -> bool:
        return all(_is_whole(cell) or is_total(cell) for cell in self.table.first_cells(column))

    def _read_names(self, role: str) -> Labels | None:
        table, given = self.table, self.source.names.get(role)
        columns = self.of(role) if len(table) else []
        if role == "algorithm" and len(table) and (columns or given):
            columns += self.of("variant")
        parts = [self._filled(column) for column in columns]
        if given is not None and (role == "run" or not len(table) or not self.of(role)):
            parts.insert(0, Labels([given], np.zeros(len(table), np.int8)))
        if not parts:
            return None
        joint = "/" if role == "algorithm" and self.of("variant") else "_"
        labels = parts[0] if len(parts) == 1 else _joined(parts, joint)
        if role in ("algorithm", "against", "problem", "indicator"):
            labels = Labels([renamed(name, self.options) for name in labels.names], labels.codes)
        self._check_names(role, labels, given if self.of(role) and role != "run" else None)
        return labels

    def _check_names(self, role: str, labels: Labels, given: str | None) -> None:
        def is_unfit(name: str) -> bool:
            return not name or (role not in ("run", "table") and looks_like_formula(name))

        if role not in ("table", "against", "n_obj", "n_var") and any(map(is_unfit, labels.names)):
            for row in self.rows[labels.mask(is_unfit, self.rows)][:1]:
                needs = "a name that begins with none of = + - @" if labels.at(row) else "a name"
                self.table.fail(row, f'the {role} needs {needs}, not "{labels.at(row)}"')
        folded = set(map(fold, labels.names)) if role in ("algorithm", "problem") else set()
        for name in labels.names if folded else []:
            if (plain := undecorated(name)) != name and fold(plain) in folded:
                for row in self.rows[labels.mask(name.__eq__, self.rows)][:1]:
                    self.table.fail(row, one_or_two(role, plain, name))
        for name in labels.among(self.rows) if given is not None else []:
            if fold(renamed(given or "", self.options)) not in (
                fold(name),
                fold(name.split("/")[0]),
            ):
                column = self.table.name(self.of(role)[0])
                self.table.fail_header(
                    f'the {role} is "{name}" in the table, but "{given}" by its place or key; '
                    f'say "ignore: [{column}]" if the latter is right'
                )

    def _filled(self, column: int) -> Labels:
        """A name that stands once, above blank or merged cells, holds for those rows too."""
        role = self.roles[column]
        labels = self.table.labels(column, as_written=role not in ("run", "n_obj", "n_var"))
        if "" not in labels.names or role in ("variant", "against"):
            return labels
        is_named = labels.codes != labels.names.index("")
        inner = [c for c in self.of(*NAMING) if c > column and self.roles[c] != "variant"]
        if is_named.all() or not is_named[0] or not self._is_named_once(column):
            return labels
        is_row = np.zeros(len(is_named), bool) if inner else np.full(len(is_named), role == "run")
        for other in inner:
            is_row |= self.table.labels(other, False).mask(bool, self.table.rows)
        above = np.maximum.accumulate(np.where(is_named, self.table.rows, 0))
        return Labels(labels.names, np.where(is_row, labels.codes[above], labels.codes))

    def _is_named_once(self, column: int) -> bool:
        """Whether it never repeats a name directly, except under a new name to its left."""
        rows = self.table.rows
        labels = self.table.labels(column, False)
        named = rows[labels.mask(bool, rows)]
        repeated = named[1:][labels.codes[named[1:]] == labels.codes[named[:-1]]]
        outer = [self.table.labels(c, False) for c in self.of(*NAMING) if c < column]
        return not repeated.size or any(
            o.mask(bool, repeated).all() and not o.mask(bool, rows).all() for o in outer
        )


def renamed(name: str, options: TableOptions) -> str:
    """As the key `names` has it. An exact spelling goes first, so that it can part two alike."""
    if name in options.names or not options.names:
        return options.names.get(name, name)
    alike = (new for old, new in options.names.items() if words(old) == words(name))
    return next(alike, name)


def _joined(parts: list[Labels], joint: str) -> Labels:
    codes, names = np.zeros(len(parts[0].codes), int), []
    for i, rows in enumerate(grouped([part.codes for part in parts], np.arange(len(codes)))):
        codes[rows] = i
        texts = [part.at(rows[0]) for part in parts]
        names.append(joint.join(filter(None, texts)) if texts[0] else "")
    return Labels(names, codes)


def _is_whole(cell: str) -> bool:
    if re.fullmatch(r"[0-9]([.,][0-9]+)?[eE]\+?[0-9]+", cell):
        return float(cell.replace(",", ".")).is_integer()
    return bool(re.fullmatch(r"(\d*|[1-9]\d{0,2}([ ,'’]\d{3})+)([.,]0*)?", cell))


def _is_pattern(key: str) -> bool:
    return "*" in key or "?" in key


def comparable(text: str) -> str | float:
    """1e4 selects 10000."""
    try:
        return float(text.replace(",", ".")) if is_number(text) else fold(text)
    except ValueError:
        return fold(text)

"""Find the columns that hold a problem's objectives."""

import re
from collections.abc import Collection, Sequence
from difflib import SequenceMatcher
from typing import NoReturn

import moocore
import numpy as np

from paretopress.errors import InputError
from paretopress.readers.columns.extras import Extra
from paretopress.readers.columns.roles import Columns, Doubt
from paretopress.readers.names import bare, fold, without_unit, words
from paretopress.readers.reading import some
from paretopress.readers.tables.vocabulary import IOH_FIRST, NUMBERED_OBJECTIVE, usual_role
from paretopress.readers.units import are_at_odds, split_unit

OBJECTIVE = "objective"
_GLANCE = 500  # rows


def take_objectives(columns: Columns, found: Sequence[int], names: Sequence[str]) -> list[int]:
    for column, name in zip(found, names, strict=True):
        heading = columns.table.name(column)
        if columns.roles.setdefault(column, OBJECTIVE) != OBJECTIVE or found.count(column) > 1:
            columns.table.fail_header(f'"{heading}" is given two roles')
        columns.shown[column] = heading if fold(heading) == fold(name) else f"{heading} as {name}"
    return list(found)


def stated_objectives(
    columns: Columns, keys: Sequence[int | str], names: Sequence[str]
) -> list[int]:
    if len(keys) != len(names):
        raise InputError(f"columns must name one column for each of {len(names)} objectives")
    found, table = [columns.one(key) for key in keys], columns.table
    if table.header and not table.heading(0) and 0 in found:
        table.fail_header(
            'column 1 is the index; "columns" counts from 1, or takes headings in quotes'
        )
    return take_objectives(columns, found, names)


def named_objectives(
    columns: Columns, names: Sequence[str], converted: Collection[str]
) -> list[int] | None:
    """By their own names, or as f1, f2 and the like. None if the header names none of them."""
    if not columns.table.header:
        return None
    numbered = _numbered(columns, names)
    own = [_by_name(columns, name, name in converted) for name in names]
    is_generic = all(name == f"f{i + 1}" for i, name in enumerate(names))
    found = [
        numbered.get(i) if column is None or (is_generic and numbered) else column
        for i, column in enumerate(own)
    ]
    if all(column is None for column in found):
        return None
    if lacking := [name for name, column in zip(names, found, strict=True) if column is None]:
        _refuse(columns, names, f"no column is named {some(lacking)}")
    return take_objectives(columns, [column for column in found if column is not None], names)


def doubt_further_objectives(columns: Columns, found: Sequence[int]) -> None:
    """A file with f1 to f3 is not of a problem with two objectives."""
    table = columns.table
    family = {m[1] for c in found if (m := NUMBERED_OBJECTIVE.fullmatch(bare(table.heading(c))))}
    for column in columns.free:
        match = NUMBERED_OBJECTIVE.fullmatch(bare(table.heading(column)))
        if match and match[1] in family and not np.isnan(table.numbers(column, columns.rows)).all():
            cause = f"looks like a further objective, but the problem has {len(found)}"
            columns.doubt(column, Doubt(cause, remedy="correct the problem"))


def placed_objectives(columns: Columns, names: Sequence[str]) -> list[int]:
    """By position, where nothing in the file speaks against it."""
    table = columns.table
    free = [column for column in columns.free if not _is_empty(columns, column)]
    if table.header and len(free) != len(names):
        harmless = ("variable", "counter", "remark")
        free = [c for c in free if usual_role(table.heading(c))[0] not in harmless]
    if len(free) != len(names):
        hint = "" if table.header else _likely_columns(columns, free, len(names))
        table.fail(
            0,
            f"the file has {len(free)} column{'s' * (len(free) != 1)}"
            f"{' that could be objectives' * bool(table.header)}, but the problem {len(names)} "
            f'objectives; choose them with "columns"{hint}',
        )
    headings = [table.heading(column) for column in free]
    for place, heading in enumerate(headings if table.header else []):
        is_matlabs = heading == f"Var{place + 1}" and len(free) == table.width
        if usual_role(heading)[0] in ("variable", "counter") and not is_matlabs:
            _refuse(columns, names, f'"{table.name(free[place])}" does not look like an objective')
        for i, name in enumerate(names):
            if _resemble(heading, name) and not _resemble(heading, names[place]) and i != place:
                _refuse(columns, names, f'"{heading}" resembles {name}, but stands elsewhere')
    for title in table.titles if not table.header and len(names) > 1 else []:
        places = [re.search(rf"(?<!\w){re.escape(name)}(?!\w)", title, re.I) for name in names]
        if all(places) and (at := [place.start() for place in places if place]) != sorted(at):
            _refuse(columns, names, f'the line "{title[:60]}" names them in another order')
    if table.header and not all(heading.isdecimal() for heading in headings):
        taken = (f'"{heading}" for {name}' for heading, name in zip(headings, names, strict=True))
        columns.reading.notice(
            table.place, f'by position, we took {some(taken)}; "columns" confirms or corrects that'
        )
    return take_objectives(columns, free, names)


def _likely_columns(columns: Columns, free: list[int], n_obj: int) -> str:
    """Without a header, the objectives stand first, after an index, or last."""
    table, rows = columns.table, columns.table.rows[:_GLANCE]
    if len(free) <= n_obj or not all(map(table.is_numeric, free)):
        return ""
    if len(free) == n_obj + 1 and (table.numbers(free[-1], rows) == 0).any():
        return ', or say "layout: deb" for rows that end in a violation'
    start = int(Extra(table, free[0], rows).is_index([rows]))
    fronts = []
    for own in dict.fromkeys((tuple(free[start : start + n_obj]), tuple(free[-n_obj:]))):
        f = np.nan_to_num(np.column_stack([table.numbers(column, rows) for column in own]))
        if n_obj > 1 and moocore.is_nondominated(f, keep_weakly=True).mean() > 0.8:
            fronts.append([column + 1 for column in own])
    return f', as in "columns: {fronts[0]}", which form a front' if len(fronts) == 1 else ""


def _by_name(columns: Columns, name: str, is_converted: bool) -> int | None:
    """With or without its unit, and under Optuna's `values_`."""
    table = columns.table
    for plain in (str, without_unit, _unprefixed, lambda text: split_unit(_unprefixed(text))[0]):
        found = [c for c in columns.free if fold(plain(table.heading(c))) == fold(plain(name))]
        if len(found) > 1:
            table.fail_header(f'two columns are named "{name}"; choose by number with "columns"')
        if found:
            heading = table.heading(found[0])
            if are_at_odds(split_unit(name)[1], split_unit(heading)[1]) and not is_converted:
                table.fail_header(
                    f'"{heading}" and "{name}" differ in their units; convert the column with '
                    '"factors"'
                )
            return found[0]
    return None


def _unprefixed(heading: str) -> str:
    return re.sub(r"(?i)^values?_", "", heading)


def _numbered(columns: Columns, names: Sequence[str]) -> dict[int, int]:
    """The column of each objective's place, for headings such as f1, f2 or values_0, values_1."""
    families: dict[str, dict[int, int]] = {}
    for column in columns.free:
        heading = columns.table.heading(column)
        if heading == IOH_FIRST:
            families.setdefault("f", {})[1] = column
        elif match := NUMBERED_OBJECTIVE.fullmatch(bare(split_unit(heading)[0])) or (
            NUMBERED_OBJECTIVE.fullmatch(bare(heading))
        ):
            if families.setdefault(match[1], {}).setdefault(int(match[2]), column) != column:
                columns.table.fail_header(f'two columns are named "{heading}"')
        elif len(names) == 1 and bare(heading) in ("value", "f", "objective", "fitness"):
            families[heading] = {1: column}
    if not families or (len(families) > 1 and "f" not in families):
        return {}
    family = families.get("f") or next(iter(families.values()))
    return {number - (0 not in family): column for number, column in family.items()}


def _is_empty(columns: Columns, column: int) -> bool:
    table = columns.table
    is_blank = not any(table.first_cells(column))
    return (
        not table.heading(column)
        and is_blank
        and not table.labels(column).mask(bool, table.rows).any()
    )


def _resemble(heading: str, name: str) -> bool:
    one, other = fold(without_unit(heading)), fold(without_unit(name))
    if len(other) < 3 or len(one) < 3:
        return other in words(heading) or one == other[:1]
    return one in other or other in one or SequenceMatcher(None, one, other).ratio() > 0.75


def _refuse(columns: Columns, names: Sequence[str], cause: str) -> NoReturn:
    table = columns.table
    table.fail_header(
        f'{cause}; list the column of each objective ({some(names)}) under "columns". '
        f"The file has: {some(map(table.name, range(table.width)))}"
    )

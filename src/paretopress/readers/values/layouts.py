"""Find the columns of a table that hold indicator values, and what each is of.

A long table has one, and columns for the algorithm, the problem and the indicator. A wide one has a
column for each algorithm, problem, indicator or run.
"""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NoReturn

from paretopress.readers.columns.doubts import refuse_unclear, yaml_key
from paretopress.readers.columns.roles import DATING, IGNORED, Columns, Doubt, renamed
from paretopress.readers.columns.statements import SETTINGS
from paretopress.readers.names import bare, fold, without_unit
from paretopress.readers.options import Spread, ValueOptions
from paretopress.readers.reading import some
from paretopress.readers.tables.cells import is_figure, is_total
from paretopress.readers.tables.headers import commented_header
from paretopress.readers.tables.vocabulary import usual_role
from paretopress.readers.units import is_common_unit, split_unit
from paretopress.support.spreadsheet import looks_like_formula

_SPREADS: dict[Spread, str] = {
    "deviation": "deviation|std|sd|stdev|stddev|standarddeviation|sigma|σ",
    "iqr": "iqr|interquartilerange",
    "error": "sem|se|stderr|standarderror",
}
_ANY_SPREAD = "|".join(_SPREADS.values())
_EXTREMES = "min|max|best|worst|q1|q3|rank|p|pvalue|sign|variance"
_AVERAGE = re.compile(r"(?i)^(mean|median|avg)[\s_.-]+|[\s_.(-]+(mean|median|avg)\)?(\W.*)?$")
_SETTING = re.compile(r"n|year")
_RUN = re.compile(r"(run|seed|rep|trial|r|)([0-9]{1,9})")
_OF_LONG_TABLES = (usual_role("value"), usual_role("MetricValue"))
_COSTS = ("evaluations", "points")  # indicators, and also what any table may list beside one


@dataclass(frozen=True)
class Knowledge:
    """What the study knows of indicators and problems."""

    indicator: Callable[[str], str | None]  # its name for any spelling
    used: Sequence[str] | None  # None where it takes all indicators that the tables have
    problems: Collection[str] = ()  # folded
    spellings: Collection[str] = ()  # of the indicators, which show a row to be a header


@dataclass(frozen=True)
class ValueColumn:
    column: int
    names: dict[str, str] = field(default_factory=dict)  # that its heading gives, by role
    is_median: bool = False
    spread: tuple[int, Spread] | None = None


def find_value_columns(
    columns: Columns, options: ValueOptions, study: Knowledge
) -> list[ValueColumn]:
    table, stated = columns.table, columns.of("value")
    found = [ValueColumn(columns.one(key), {"indicator": i}) for key, i in options.columns.items()]
    columns.roles |= {value.column: "value" for value in found}
    lacking = [role for role in ("algorithm", "problem") if not columns.has(role)]
    if len(lacking) > 1 or (lacking and found):
        _refuse_lack(columns, lacking[0])
    if not found:
        found = _unstated(columns, options, study, stated, lacking)
    if not found:
        refuse_unclear([columns])
    if not columns.has("indicator") and not all("indicator" in value.names for value in found):
        indicator = _implied_indicator(columns, study)
        found = [replace(value, names={"indicator": indicator} | value.names) for value in found]
    columns.roles |= {value.column: "value" for value in found}
    for value in found:
        if value.names:
            columns.shown[value.column] = _shown(table.name(value.column), value.names)
    return [_with_statistics(columns, value, options) for value in found]


def _unstated(
    columns: Columns,
    options: ValueOptions,
    study: Knowledge,
    stated: list[int],
    lacking: list[str],
) -> list[ValueColumn]:
    table = columns.table
    numeric = stated or _numeric_columns(columns, options.average)
    stems = {column: renamed(_stem(table.heading(column)), options) for column in numeric}
    known = {c: name for c, stem in stems.items() if (name := _indicator(stem, study))}
    plain = [c for c in numeric if usual_role(table.heading(c))[0] == "value"]
    if lacking and not table.header:
        _refuse_lack(columns, lacking[0])
    if lacking:
        others = stated or [
            c for c in numeric if c not in plain and not _is_aside(table.heading(c))
        ]
        is_long = any(usual_role(table.heading(c)) in _OF_LONG_TABLES for c in plain)
        if is_long or set(others) <= known.keys() or _of_runs(columns, others, False):
            _refuse_lack(columns, lacking[0])
        for column in (c for c in numeric if c not in others and is_total(table.heading(c))):
            columns.roles[column] = IGNORED
            columns.reading.notice(
                table.place, f'the column "{table.name(column)}" was skipped, as it sums up others'
            )
        return _across(columns, {c: stems[c] for c in others}, lacking[0], study)
    is_costs = all(name in _COSTS for name in known.values())
    if (
        known
        and not columns.of("indicator")
        and not (is_costs and (plain or columns.has("indicator")))
    ):
        return _of_indicators(columns, known, numeric, study)
    if len(stated) == 1:
        return [ValueColumn(stated[0])]
    if plain and not stated:
        return [ValueColumn(_average_column(columns, plain, options.average))]
    others = [c for c in numeric if not _is_aside(table.heading(c)) or not table.header]
    if (runs := _of_runs(columns, others, True)) and not columns.has("run"):
        return runs
    if len(others) == 1 and not columns.of("algorithm", "problem", "indicator"):
        return [ValueColumn(others[0])]
    if others and table.header and not columns.has("indicator"):
        return _of_indicators(columns, {}, numeric, study)
    likeliest = yaml_key(table.name(others[-1] if others else table.width - 1))
    table.fail_header(
        f'no column is named "value" ({_headings(columns)}); name the one that holds the numbers, '
        f'as in "roles: {{{likeliest}: value}}"'
    )


def _of_runs(columns: Columns, numeric: list[int], may_be_bare: bool) -> list[ValueColumn]:
    """Headed "run 1", "run 2"; or by bare numbers, if all are."""
    found = {c: run for c in numeric if (run := _RUN.fullmatch(bare(columns.table.heading(c))))}
    if not (may_be_bare and 1 < len(found) == len(numeric)):
        found = {column: run for column, run in found.items() if len(run[1]) > 1}
    return [ValueColumn(column, {"run": run[2]}) for column, run in found.items()]


def _numeric_columns(columns: Columns, average: str | None) -> list[int]:
    """The free ones, without the spreads and extremes of others, and with one average of each."""
    table = columns.table
    found = [
        column
        for column in columns.free
        if any(map(is_figure, table.first_cells(column)))
        or (table.heading(column) and not any(table.first_cells(column)))
        or usual_role(table.heading(column))[0] == "value"
    ]
    stems = {bare(_stem(table.heading(column))) for column in found}
    statistic = re.compile(rf"(.+?)({_ANY_SPREAD}|{_EXTREMES})|({_ANY_SPREAD}|{_EXTREMES})(.+)")
    unwanted = "mean" if average == "median" else "median"
    for column in list(found):
        heading = table.heading(column)
        match = statistic.fullmatch(bare(heading)) if re.search(r"[\s_.(-]", heading) else None
        twins = [c for c in found if fold(_stem(table.heading(c))) == fold(_stem(heading))]
        is_other_average = (
            len(twins) > 1 and unwanted in fold(heading) and heading != _stem(heading)
        )
        if (
            is_other_average
            or re.fullmatch(_ANY_SPREAD, bare(heading))
            or (match and (match[1] or match[4]) in stems)
        ):
            found.remove(column)
    return found


def _across(
    columns: Columns, stems: dict[int, str], role: str, study: Knowledge
) -> list[ValueColumn]:
    """A column for each algorithm or problem, whose heading may name the indicator too."""
    fixed = [column for column in stems if _may_be_setting(columns, column)]
    for column, stem in stems.items():
        is_odd = column in fixed and len(fixed) < len(stems) and column not in columns.stated
        if is_odd or not stem or looks_like_formula(stem):
            remedy = f'give the role "value" to each {role}\'s column'
            roles = ("run", "evaluations", "population")
            columns.doubt(column, Doubt(f"may not be of any {role}", roles, remedy=remedy))
    stems = {column: stem for column, stem in stems.items() if column not in columns.doubts}
    pairs = {column: _split(stem, study) for column, stem in stems.items()}
    if all(pairs.values()) and not columns.of("indicator"):
        found = [
            ValueColumn(c, {role: renamed(p[0], columns.options), "indicator": p[1]})
            for c, p in pairs.items()
            if p
        ]
    else:
        found = [ValueColumn(column, {role: stem}) for column, stem in stems.items()]
    return _distinct(columns, found)


def _of_indicators(
    columns: Columns, known: dict[int, str], numeric: list[int], study: Knowledge
) -> list[ValueColumn]:
    table = columns.table
    strangers = [
        column
        for column in numeric
        if column not in known
        and not _is_aside(table.heading(column))
        and not (known and (columns.is_whole(column) or _may_be_setting(columns, column)))
    ]
    if not known or study.used is None:
        remedy = (
            'give an indicator its direction under "own_indicators", our name under "names", or '
            'the role "value"; list the "indicators" to use'
        )
        for column in strangers:
            columns.doubt(column, Doubt("is of no indicator that we know", remedy=remedy))
    found = [ValueColumn(c, {"indicator": name}) for c, name in known.items()]
    return _distinct(columns, found)


def _distinct(columns: Columns, found: list[ValueColumn]) -> list[ValueColumn]:
    seen: dict[tuple[str, ...], int] = {}
    for value in found:
        first = seen.setdefault(tuple(map(fold, value.names.values())), value.column)
        if first != value.column:
            one, other = columns.table.name(first), columns.table.name(value.column)
            columns.table.fail_header(
                f'the columns "{one}" and "{other}" are named alike; rename one under "names", '
                'or list its number under "ignore"'
            )
    return found


def _average_column(columns: Columns, plain: list[int], average: str | None) -> int:
    """The column of that average, or one whose name says nothing against it."""
    table = columns.table
    names = {column: bare(without_unit(table.heading(column))) for column in plain}
    for column in plain:
        if list(names.values()).count(names[column]) > 1:
            table.fail_header(f'two columns are named "{table.heading(column)}"')
    usual = min(plain, key=lambda column: usual_role(table.heading(column))[1])
    named = next((column for column in plain if names[column] == average), None)
    other = "median" if average == "mean" else "mean"
    if average and named is None and names[usual] == other:
        table.fail_header(f"the table has {other}s, but no {average}s")
    chosen = usual if named is None else named
    columns.roles |= {column: IGNORED for column in plain if column != chosen}
    return chosen


def _with_statistics(columns: Columns, value: ValueColumn, options: ValueOptions) -> ValueColumn:
    """Adds the column of its deviations, or else of its IQRs or standard errors."""
    table, heading = columns.table, columns.table.heading(value.column)
    is_plain = usual_role(heading)[0] == "value"
    stem = "" if is_plain else re.escape(re.sub("mean|median|avg$|^avg", "", bare(heading)))
    value = replace(value, is_median="median" in fold(heading))
    for kind, names in _SPREADS.items() if table.header else []:
        spelling = re.compile(f"{stem}(?:{names})|(?:{names}){stem}")
        found = [c for c in columns.free if spelling.fullmatch(bare(table.heading(c)))]
        if len(found) > 1:
            table.fail_header('two columns give a spread; list one under "ignore"')
        if found:
            columns.roles[found[0]] = options.spread or kind
            return replace(value, spread=(found[0], kind))
    return value


def _implied_indicator(columns: Columns, study: Knowledge) -> str:
    """That of the sheet's or the file's name, or else the only one of the study."""
    table = columns.table
    stem = Path(columns.source.path).name.partition(".")[0]
    for name in (table.sheet, stem):
        if own := study.indicator(renamed(name, columns.options)):
            return own
    context = " ".join([table.sheet, stem, *table.titles])
    tokens = re.findall(r"[A-Z]+(?![a-z])\+?|[A-Za-z][a-z]*\+?", context) + re.findall(
        r"[A-Za-z]+\+?", context
    )
    mentioned = {study.indicator(token) for token in tokens} - {None, "best", *_COSTS}
    if study.used is None or len(study.used) != 1 or not mentioned <= set(study.used):
        _refuse_lack(columns, "indicator")
    columns.reading.notice(
        table.place,
        f"the table names no indicator, so we took the study's only one, {study.used[0]}; "
        '"indicator" confirms or corrects that',
    )
    return study.used[0]


def _refuse_lack(columns: Columns, role: str) -> NoReturn:
    columns.table.fail_header(
        f'no column is named "{role}" ({_headings(columns)}); give one that role under "roles", '
        f'state the file\'s "{role}", or put {{{role}}} in its path'
    )


def _stem(heading: str) -> str:
    """ "HV" for "HV mean" or "HV ↑"."""
    return _AVERAGE.sub("", heading.rstrip(" ↑↓")).strip() or heading


def _indicator(stem: str, study: Knowledge) -> str | None:
    """The one of this name, with or without a common unit."""
    name, unit = split_unit(stem)
    return study.indicator(stem) or (study.indicator(name) if is_common_unit(unit) else None)


def _split(stem: str, study: Knowledge) -> tuple[str, str] | None:
    """ "NSGA-II HV" or "HV_nsga2" into the name and the indicator."""
    for joint in re.finditer(r"[\s_]+", stem):
        left, right = stem[: joint.start()], stem[joint.end() :]
        for name, indicator in ((left, right.strip("()")), (right, left)):
            if name and (own := study.indicator(indicator)):
                return name, own
    return None


def _is_aside(heading: str) -> bool:
    role = usual_role(heading)[0]
    return (
        role in ("counter", "remark", *DATING, *SETTINGS)
        or is_total(heading)
        or bool(_SETTING.fullmatch(bare(heading)))
    )


def _may_be_setting(columns: Columns, column: int) -> bool:
    """It holds whole numbers, or one number again and again."""
    cells = list(filter(None, columns.table.first_cells(column)))
    is_one = len(cells) > 1 and len(set(cells)) == 1 and bool(re.match("[0.,]*[1-9]", cells[0]))
    return is_one or (bool(cells) and columns.is_whole(column))


def _headings(columns: Columns) -> str:
    table = columns.table
    if table.header:
        return some(filter(None, table.header))
    if table.titles and commented_header(table.titles[-1], table.separator, table.width, bool):
        return f'no header, unless you say "header: true" for "{table.titles[-1][:40]}"'
    return "no header"


def _shown(heading: str, names: dict[str, str]) -> str:
    others = [name for name in names.values() if fold(name) != fold(heading)]
    return f"{heading} ({', '.join(others)})" if others else heading

"""Tables of a problem's designs: the ones to choose from, and the front from end to end."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from paretopress.analysis.designs import Answer, Design
from paretopress.analysis.findings import Findings
from paretopress.report.designs import objective_names, rule, spelt
from paretopress.report.tables.model import Cell, Row, Table, texts
from paretopress.report.tables.symbols import as_symbols
from paretopress.support.wording import number, plural

_MOST_DESIGNS = 20
_MOST_ROWS, _MOST_COLUMNS, _MOST_DIGITS = 100, 12, 200  # of variables
_DIGITS = "Digits"
_IN_FULL = "The file designs.csv has every design and variable at full precision."


class _Column(NamedTuple):
    """One variable or objective, over some designs."""

    name: str
    cells: Row


def design_tables(findings: Findings) -> Iterator[Table]:
    for answer in findings.answers:
        yield from filter(None, [choice_table(answer), _front_table(answer)])


def choice_table(answer: Answer) -> Table | None:
    """A column for each design, so that any number of long names fits."""
    label, objectives = answer.instance.label, as_symbols(answer.legend.objectives, "f")
    if answer.designs:
        name, titles, rows = "recommended", ["Recommended"], [answer.recommended]
        caption = f"{label}: the recommended design"
        if len(answer.designs) > 1:
            titles += [f"Best {objective}" for objective in objectives]
            rows += answer.best
            caption += ", and the best design for each objective"
        note = f"{rule(answer)} {_IN_FULL}"
        shown = [answer.designs[row] for row in rows]
        about = [texts("Design", *(row + 1 for row in rows))]
    elif nearest := answer.nearest:
        name, titles, shown = "infeasible", ["Infeasible"], [nearest]
        caption = f"{label}: the least infeasible design"
        note = (
            "This design breaks the constraints, and is not recommended. Its violation is the sum "
            "of the amounts by which it misses them."
        )
        about = [texts("Violation", number(nearest.violation))]
    else:
        return None
    variables = _variables(answer, shown)
    if len(variables) > _MOST_ROWS:
        note += f" Only the first {_MOST_ROWS} of {len(variables):,} variables are shown."
    groups = [
        [[Cell(name), *(replace(c, is_number=False) for c in cells)] for name, cells in part]
        for part in (_objectives(answer, shown), variables[:_MOST_ROWS])
        if part
    ]
    about.append(texts("Found by", *(answer.labels[d.contender] for d in shown)))
    about.append(texts("Seed" if variables else "Run", *(design.seed for design in shown)))
    head = texts("", *titles)
    return Table(f"{answer.stem}_{name}", f"{caption}.", [head], groups, about, note=note)


def _front_table(answer: Answer) -> Table | None:
    count = len(answer.designs)
    if count < 2:
        return None
    rows = answer.thinned(_MOST_DESIGNS)
    shown = [answer.designs[row] for row in rows]
    which = f"{'both' if count == 2 else f'all {count}'} non-dominated designs"
    if len(rows) < count:
        which = f"{len(rows)} of the {count:,} non-dominated designs, spread over the front"
    variables, note = _narrowed(answer, shown)
    columns = [*_objectives(answer, shown), *variables]
    body = [
        [
            replace(cell, bold=row == answer.recommended)
            for cell in (Cell(str(row + 1), is_number=True), *(c.cells[i] for c in columns))
        ]
        for i, row in enumerate(rows)
    ]
    head = texts("Design", *(column.name for column in columns))
    caption = f"{answer.instance.label}: {which}."
    note = f"The recommended design is bold.{note} {_IN_FULL}"
    digits = {len(columns): 0.8} if columns[-1].name == _DIGITS else {}
    return Table(f"{answer.stem}_designs", caption, [head], [body], wrapped=digits, note=note)


def _narrowed(answer: Answer, shown: list[Design]) -> tuple[list[_Column], str]:
    """The variables that a page has room for, and what the note must say of the others."""
    columns, legend = _variables(answer, shown), answer.legend
    if len(columns) <= _MOST_COLUMNS:
        return columns, ""
    values = answer.variables(shown)
    bits = [k for k in legend.whole if all(row[k] in (0, 1) for row in values)]
    bits = bits if 1 < len(bits) <= _MOST_DIGITS else []
    others = [column for k, column in enumerate(columns) if k not in bits]
    kept, note = others if len(others) <= _MOST_COLUMNS else [], ""
    if left := len(others) - len(kept):
        note += f" There is no room for {plural(left, 'variable')}."
    if bits:
        words = (textwrap.wrap("".join(str(int(row[k])) for k in bits), 5) for row in values)
        cells = [Cell(" ".join(word)) for word in words]
        kept = [*kept, _Column(_DIGITS, cells)]
        first, last = (columns[k].name for k in (bits[0], bits[-1]))
        note += (
            f" The digits are the {len(bits)} variables that are 0 or 1, from {first} to {last}."
        )
    return kept, note


def _objectives(answer: Answer, shown: list[Design]) -> list[_Column]:
    values = answer.objectives(shown).T.tolist()
    legend = replace(answer.legend, objectives=tuple(as_symbols(answer.legend.objectives, "f")))
    pairs = zip(objective_names(legend), values, strict=True)
    return [_column(name, column) for name, column in pairs]


def _variables(answer: Answer, shown: list[Design]) -> list[_Column]:
    legend, values = answer.legend, answer.variables(shown)
    return [
        _column(name, [row[k] for row in values], k in legend.options | legend.permutations)
        for k, name in enumerate(as_symbols(legend.variables, "x"))
    ]


def _column(name: str, values: Sequence[object], is_option: bool = False) -> _Column:
    words = spelt(values, is_option)
    return _Column(name, [Cell(word, is_number=not is_option) for word in words])

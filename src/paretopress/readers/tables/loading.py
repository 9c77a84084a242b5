"""The one way in: from a file in any of the usual forms to its table."""

from itertools import takewhile
from pathlib import Path

import numpy as np

from paretopress.errors import InputError
from paretopress.readers import formats
from paretopress.readers.names import fold, without_unit
from paretopress.readers.options import TableOptions
from paretopress.readers.tables import coco, markdown, workbook
from paretopress.readers.tables.cells import Notation, count_up, is_figure
from paretopress.readers.tables.headers import Unclear, commented_header, count_footers, find_head
from paretopress.readers.tables.lines import Lines
from paretopress.readers.tables.separators import SPACE, find_separator, split, trimmed
from paretopress.readers.tables.table import Table
from paretopress.readers.tables.vocabulary import is_usual
from paretopress.readers.text import table_text
from paretopress.support.arrays import Ints

_SAMPLE = 100  # rows, from which the form of a table is told
_SAMPLE_BYTES = 1 << 17
_MOST_COLUMNS = 100_000
_LONGEST_TITLE = 4_000


def sheets_of(path: Path) -> list[str]:
    data = formats.read_bytes(path, formats.MOST_BYTES)
    if not formats.is_zip(data):
        raise InputError(f'{path}: this is no workbook, so "sheet" does not apply')
    return workbook.sheet_names(path, data)


def load(
    path: Path,
    sheet: str | None,
    options: TableOptions,
    names: frozenset[str],
    separator: str | None,
) -> Table:
    data = formats.read_bytes(path, formats.MOST_BYTES)
    if formats.is_zip(data):
        (sheet, data), separator = workbook.sheet_text(path, data, sheet), "\t"
    elif sheet is not None:
        raise InputError(f'{path}: this is no workbook, so "sheet" does not apply')
    else:
        data = table_text(path, data, options.encoding)
        formats.refuse_markup(path, data)
        if (tabbed := coco.as_tabs(data) or markdown.as_tabs(path, data)) is not None:
            data, separator = tabbed, "\t"
    place = f"{path}, sheet {sheet}" if sheet else str(path)
    return _parse(place, sheet or "", Lines(data), separator, options, names)


def _parse(
    place: str,
    sheet: str,
    text: Lines,
    separator: str | None,
    options: TableOptions,
    names: frozenset[str],
) -> Table:
    def is_known(heading: str) -> bool:
        return is_usual(heading) or not names.isdisjoint(
            map(fold, (heading, without_unit(heading)))
        )

    content, has_header = text.content, options.header
    first_lines = _sampled(text, content)
    separator = separator or find_separator(first_lines[:40] + _sampled(text, content[40:][-10:]))
    rows = [split(line, separator) for line in first_lines]
    for line, row in zip(content[:_SAMPLE].tolist(), rows, strict=False):
        if len(row) > _MOST_COLUMNS:
            raise InputError(
                f"{place}, line {text.number(line)}: this has more than {_MOST_COLUMNS:,} cells; "
                "give each point or run a row of its own"
            )
    commented = None
    if has_header and rows and all(map(is_figure, trimmed(rows[0]))) and not count_up(rows[0]):
        above = filter(None, (text[line].strip() for line in reversed(range(content[0]))))
        commented = commented_header(next(above, ""), separator, len(trimmed(rows[0])), bool)
    try:
        head = find_head(rows, separator, is_known, False if commented else has_header)
    except Unclear as doubt:
        line = text.number(content[doubt.args[0]])
        raise InputError(
            f"{place}, line {line}: this could be pandas' numbers for the columns, or data; "
            'say "header: true" or "header: false"'
        ) from None
    if head.names is None and head.first == len(rows) > 0:
        line = content[min(1, len(rows) - 1)]
        raise InputError(f"{place}: the file holds no row of numbers; see {_quoted(text, line)}")
    lines, header_line = content[head.first :], content[head.row] if rows else 0
    repeats = text.copies(header_line) if head.names else lines[:0]
    lines = np.setdiff1d(lines, repeats, assume_unique=True) if repeats.size else lines
    width = len(head.names or trimmed(rows[head.first])) if rows else 0
    last_rows = [split(line, separator) for line in _sampled(text, lines[-_SAMPLE:][::-1])][::-1]
    footers = last_rows[len(last_rows) - count_footers(last_rows, width, separator) :]
    end = len(lines) - len(
        [*takewhile(lambda row: options.choices.isdisjoint(row[:1]), footers[::-1])]
    )
    skipped = [f"the units in {_quoted(text, content[head.first - 1])}"] if head.units else []
    skipped += [f"the totals or remarks from {_quoted(text, line)} on" for line in lines[end:][:1]]
    lines = lines[:end]
    sample = [split(line, separator) for line in _sampled(text, lines)]
    before = (text[line].strip() for line in range(header_line if rows else len(text)))
    titles = list(filter(None, before))
    table = Table(
        place=place,
        text=text,
        lines=lines,
        separator=separator,
        sample=sample,
        notation=Notation().with_evidence({cell for row in sample for cell in row[:200]}),
        header=head.names or commented,
        header_line=text.number(header_line),
        titles=[title[:_LONGEST_TITLE] for title in titles],
        sheet=sheet,
        repeats=np.searchsorted(lines, repeats),
        skipped=skipped,
        units=_units(rows[head.first - 1], width, separator) if head.units else {},
    )
    if table.header is None and has_header is None and titles and len(table):
        table.header = commented_header(titles[-1], separator, table.width, is_known)
    return table


def _units(row: list[str], width: int, separator: str) -> dict[int, str]:
    """Where spaces part the cells, the first columns may have none."""
    return dict(enumerate(row, max(width - len(row), 0) if separator == SPACE else 0))


def _sampled(text: Lines, lines: Ints) -> list[str]:
    """The first few; fewer if they are long."""
    found, size = [], 0
    for line in lines[:_SAMPLE].tolist():
        found.append(text[line])
        if (size := size + len(found[-1])) > _SAMPLE_BYTES and len(found) > 4:
            break
    return found


def _quoted(text: Lines, line: int) -> str:
    shown = " ".join(text[line].split())
    return f'line {text.number(line)} ("{shown if len(shown) <= 50 else shown[:47] + "..."}")'

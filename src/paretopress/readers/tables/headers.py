"""Tell a table's header from its titles, its units and its first row of numbers."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import zip_longest
from typing import NamedTuple

from paretopress.readers.names import fold
from paretopress.readers.tables.cells import count_up, is_figure, is_missing, is_number, is_total
from paretopress.readers.tables.separators import SPACE, split, trimmed, usual_width

Cells = list[str]
_MOST_TITLES = 60
_UNIT = re.compile(r"\(.*\)|\[.*\]|(in )?[^\s#]{1,12}")
_TYPED_DIGITS = 3
_FULL_DIGITS = 16  # Python prints a float with 17 at most; MATLAB and spreadsheets stop at 15


class Head(NamedTuple):
    """Rows are counted among those that are neither blank nor comments."""

    names: Cells | None
    row: int  # of the header; without one, of the first numbers
    first: int  # of the first numbers
    units: bool = False  # the row before them gives units


class Unclear(Exception):
    """The row that this carries could be pandas' numbers for the columns, or data."""


def find_head(
    rows: list[Cells], separator: str, is_known: Callable[[str], bool], stated: bool | None
) -> Head:
    """`is_known` tells the headings that the reader has a use for."""
    width = _width(rows)
    first = next((i for i, row in enumerate(rows) if _is_data(trimmed(row), width)), len(rows))
    if stated is False:
        return Head(None, first, first)
    names = [_headings(row, separator) for row in rows[:_MOST_TITLES]]
    if 1 < first <= len(names) and any(map(is_known, names[first - 1])):
        levelled = _of_levels(names[:first], width)
        if levelled:
            return Head(levelled, first - 1, first)
    scores = {}
    for i, row in enumerate(names):
        known = sum(map(is_known, row))
        # Lines such as "alpha, 0.05" may stand above a header that is beyond doubt.
        is_early = i <= first or (known > 1 and all(map(_is_setting, names[:i])))
        if is_early and _may_be_header(row, known, width, separator):
            scores[i] = known, not _are_units(row) or row[0][:1].isalpha(), i
    if scores:
        best = max(scores, key=scores.__getitem__)
        known = scores[best][0]
        # Words above nothing may be a program's last complaint, and no header of an empty run.
        is_doubted = first == len(rows) and known < min(2, len(names[best]))
        if not is_doubted and (known or not _counts_columns(names, first)):
            return _below(names, rows, best, width)
    if (
        first < len(rows)
        and count_up(rows[first])
        and _lacks_index(rows[first], rows[first + 1 :], width)
    ):
        return Head(["", *rows[first]], first, first + 1)
    if first < len(rows) and (stated or _is_pandas_header(rows, first, separator)):
        return Head(trimmed(rows[first]), first, first + 1)
    # A first row with a missing or mistyped value must not pass for a title.
    return Head(None, first, first)


def commented_header(
    comment: str, separator: str, width: int, is_known: Callable[[str], bool]
) -> Cells | None:
    """As NumPy's `savetxt` writes one. Between spaces, only a known name tells it from prose."""
    text = re.sub(r"^\s*(#+|%+|//)", "", comment)
    for between in dict.fromkeys((separator, ",", SPACE)):
        names = _headings(split(text, between), between)
        is_prose = any(is_figure(name) or name.endswith((":", "=")) for name in names)
        is_parted_alike = between == separator != SPACE and width > 1
        if len(names) == width and not is_prose and (is_parted_alike or any(map(is_known, names))):
            return names
    return None


def count_footers(rows: list[Cells], width: int, separator: str) -> int:
    """The rows at a table's end that sum it up, or comment on it."""
    blank = [i for i, cell in enumerate(rows[0] + [""]) if not cell] if rows else []
    labels = [
        next(filter(is_total, (row[i] for i in blank if i < len(row))), next(filter(None, row), ""))
        for row in rows
    ]
    end = len(rows)
    while end and (is_total(labels[end - 1]) or _is_remark(rows[end - 1], width, separator)):
        end -= 1
    while end < len(rows) and labels.count(labels[end]) > 1:  # an algorithm may be named "Sum"
        end += 1
    return len(rows) - end if end else 0


def _is_remark(row: Cells, width: int, separator: str) -> bool:
    cells = trimmed(row)
    if width < 2 or not cells or not re.match(r"\W*[^\W\d]", cells[0]) or is_figure(cells[0]):
        return False
    if separator == SPACE:
        return len(cells) != width and not any(is_figure(c) and "." in c for c in cells)
    return len(cells) == 1


def _width(rows: list[Cells]) -> int:
    data = [cells for row in rows if _is_data(cells := trimmed(row))]
    surest = [cells for cells in data if is_figure(cells[0]) or _has_fraction(cells)]
    return usual_width(surest or data or map(trimmed, rows))


def _is_data(cells: Cells, width: int | None = None) -> bool:
    """A title may hold a year or a version. It seldom has a fraction and the table's width too."""
    numeric = [is_figure(cell) or is_missing(cell) for cell in cells]
    figures = [cell for cell in cells if is_figure(cell)]
    if all(numeric):
        return True
    if len(cells) == 1:
        return width in (None, 1) and bool(re.match(r"[-+]?\d*[.,]\d|#", cells[0]))
    has_fraction = _has_fraction(figures)
    looks_it = has_fraction or (numeric[-1] and len(cells) > 2) or 2 * len(figures) > len(cells)
    if width is None:
        return looks_it
    if len(cells) == width:
        return bool(figures) and (looks_it or numeric[0])
    return looks_it and len(figures) > 1 and (has_fraction or numeric[0])


def _has_fraction(row: Cells) -> bool:
    return any(is_figure(cell) and not cell.isdecimal() for cell in row)


def _headings(row: Cells, separator: str) -> Cells:
    """Where spaces part the cells, "time (s)" is still one."""
    names: Cells = []
    for cell in trimmed(row):
        if separator == SPACE and names and re.fullmatch(r"\(.*\)|\[.*\]", cell):
            names[-1] += f" {cell}"
        else:
            names.append(" ".join(cell.split()))
    return names


def _may_be_header(row: Cells, known: int, width: int, separator: str) -> bool:
    numbers = [cell for cell in row if is_figure(cell)]
    if numbers and not (known and count_up(numbers) and len(row) >= width):
        return False
    if separator == SPACE and any(cell.endswith((":", "=")) for cell in row):
        return False
    if len(row) < min(width, 2) or (not numbers and _is_data(row, 1) and len(row) == 1):
        return False
    if all(map(is_missing, row)):
        return False
    if separator == SPACE:
        return len(row) == width or known > 1 or (known > 0 and len(row) == width - 1 > 1)
    return len(row) == width or known > 0


def _counts_columns(names: list[Cells], first: int) -> bool:
    return first < len(names) and names[first][:1] == [""] and count_up(names[first][1:])


def _is_setting(row: Cells) -> bool:
    """Or a title, with a date in it."""
    return not row or (not is_figure(row[0]) and (len(row) <= 3 or not _has_fraction(row)))


def _below(names: list[Cells], rows: list[Cells], best: int, width: int) -> Head:
    """The header at this row, with a second tier, row names and units if it has them."""
    header, last = names[best], best
    for upper in (best - 1, best):
        if upper >= 0 and upper + 1 < len(names) and _are_tiers(names[upper], names[upper + 1]):
            header, last = _joined(names[upper], names[upper + 1]), upper + 1
            break
    data = rows[last + 1 :]
    units = len(data) > 1 and _are_units(trimmed(data[0])) and _stands_out(data[0], data[1:])
    if len(data) > 1 and not data[0][0] and set(data[0]) == {"", "-"}:  # quantities with no unit
        units = not all(map(is_figure, trimmed(data[1])))
    data = data[units:]
    header = [""] * _lacks_index(header, data, width) + header
    return Head(header, last, last + 1 + units, units)


def _lacks_index(header: Cells, data: list[Cells], width: int) -> bool:
    """R and printed data frames give the row names no heading."""
    return len(header) == width - 1 and count_up([row[0] for row in data[:5]])


def _of_levels(rows: list[Cells], width: int) -> Cells | None:
    """pandas writes the names of an index on a row of their own, below the columns' levels."""
    *above, index = rows
    start = len(index)
    levels = [row for row in above[-2:] if start < len(row) and sum(map(bool, row[:start])) < 2]
    if start >= width or not levels or levels[-1] != above[-1] or len(above[-1]) != width:
        return None
    names, group = list(index), ""
    for column in range(start, width):
        group = "".join(levels[0][column : column + 1]) or group
        names.append(" ".join([group, levels[-1][column]][: len(levels)]).strip())
    return names


def _are_tiers(upper: Cells, lower: Cells) -> bool:
    """As an algorithm's name above "mean" and "std"."""
    below, above = ([fold(cell) for cell in row if cell] for row in (lower, upper[1:]))
    if any(map(is_figure, upper + lower)) or len(set(below)) == len(below):
        return False
    return 1 < len(set(above)) < len(lower) - 1


def _joined(upper: Cells, lower: Cells) -> Cells:
    names, counts, group = [], Counter(lower), ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or group
        names.append(f"{group} {below}".strip() if below and counts[below] > 1 else below or above)
    return names


def _are_units(row: Cells) -> bool:
    cells = [cell for cell in row if not is_missing(cell)]
    return bool(cells) and all(_UNIT.fullmatch(c) and not is_figure(c) for c in cells)


def _stands_out(row: Cells, others: list[Cells]) -> bool:
    """It has text above numbers, and shares no name with the rows of data."""
    columns = zip_longest(*others, fillvalue="")
    pairs = [(c, set(column)) for c, column in zip(row, columns, strict=False) if not is_missing(c)]
    above_text = [cell for cell, column in pairs if not any(map(is_figure, column))]
    is_plain = all(re.fullmatch(r"(?i)\(.*\)|\[.*\]|units?", cell) for cell in above_text)
    return is_plain and len(above_text) < len(pairs)


def _is_pandas_header(rows: list[Cells], row: int, separator: str) -> bool:
    """pandas heads unnamed columns 0, 1, 2. But (0, 1) is also an end of ZDT1's front."""
    rows = rows[row:]
    first = trimmed(rows[0])
    has_index = first[:1] == [""]
    if first[has_index:] != [str(i) for i in range(len(first) - has_index)]:
        return False
    cells = [cell for row in rows[1:] for cell in row if is_number(cell) and cell[-1].isdigit()]
    if has_index or (not cells and len(first) == 1):
        return has_index
    if not cells:  # a frame with no row
        raise Unclear(row)
    whole = [cell for cell in cells if re.fullmatch(r"[-+]?\d+", cell)]
    digits = max(
        len(re.sub(r"\D", "", cell.lower().partition("e")[0]).lstrip("0")) for cell in cells
    )
    is_pythons = not whole and all(map(_is_repr, cells))
    if is_pythons and (digits >= _FULL_DIGITS or any(cell[-2:] in (".0", ",0") for cell in cells)):
        return True
    fits = len(first) > 1 and all(_is_trade_off(row, len(first)) for row in rows[1:])
    if not whole and not fits and len(first) > 1:
        return True
    is_signed = len(whole) == len(cells) and any(cell.startswith("-") for cell in cells)
    is_typed = fits and digits <= _TYPED_DIGITS
    if (fits and whole and not is_signed) or (separator == SPACE and (is_typed or whole)):
        return False
    raise Unclear(row)


def _is_repr(cell: str) -> bool:
    text = cell.replace(",", ".").lower()
    try:
        return repr(float(text)) == text
    except ValueError:
        return False


def _is_trade_off(row: Cells, width: int) -> bool:
    """Whether the row neither dominates (0, 1, …) nor is dominated by it."""
    try:
        gaps = [float(cell.replace(",", ".")) - i for i, cell in enumerate(row[:width])]
    except ValueError:
        return True
    return not gaps or min(gaps) < 0 < max(gaps) or not any(gaps)

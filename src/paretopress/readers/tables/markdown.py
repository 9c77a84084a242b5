"""A table in Markdown. It becomes tab-separated text on the same lines; prose becomes comments."""

import csv
import io
import re
from pathlib import Path

from paretopress.errors import InputError

_RULE = re.compile(r"[ \t|:+=]*+-[-: \t|+=]*+")
_LONGEST = 400  # of a cell that may hold a name or a number
_EMPHASIS = re.compile(r"(\*{1,3}|_{1,3}|`|\$)(\S(?:.{0,200}?\S)??)\1(?!\w)")


def as_tabs(path: Path, data: bytes) -> bytes | None:
    """None if the text has no such table."""
    head = data[: 1 << 20]
    if b"|" not in head or not any(map(_is_rule, head.decode(errors="ignore").splitlines())):
        return None
    lines = data.decode().replace("\r", "").split("\n")
    rules = [i for i in range(1, len(lines)) if _is_rule(lines[i]) and "|" in lines[i - 1]]
    if not rules:
        return None
    end = next((i for i in range(rules[0], len(lines)) if "|" not in lines[i]), len(lines))
    while later := [i for i in range(end, len(lines)) if lines[i].strip()][:1]:
        if not lines[later[0]].lstrip().startswith("|"):
            break
        end = later[0] + 1  # rows that go on after a blank line
    for second in (i for i in rules[1:] if i >= end or not lines[i - 2].strip()):
        raise InputError(f"{path}, line {second}: a second table begins; give each its own file")
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for i, line in enumerate(lines):
        if rules[0] - 1 <= i < end and not _is_rule(line):
            writer.writerow(_cells(line))
        elif i >= end and line.lstrip().startswith("|"):
            raise InputError(f"{path}, line {i + 1}: this row stands apart from the table")
        else:
            text.write(f"# {line}\n" if line.strip() and not _is_rule(line) else "\n")
    return text.getvalue().encode()


def _is_rule(line: str) -> bool:
    return "|" in line and bool(_RULE.fullmatch(line))


def _cells(line: str) -> list[str]:
    inner = re.sub(r"^\||(?<!\\)\|$", "", line.strip())
    return [_plain(cell.strip()) for cell in re.split(r"(?<!\\)\|", inner)]


def _plain(cell: str) -> str:
    cell = re.sub(r"</?(b|i|u|em|strong|sup|sub)>", "", re.sub(r"<br\s*/?>", " ", cell))
    while len(cell) < _LONGEST and (emphasis := _EMPHASIS.match(cell)):
        cell = emphasis[2] + cell[emphasis.end() :]
    return re.sub(r"\\([|_*#+-])", r"\1", cell)

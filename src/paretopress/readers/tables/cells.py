"""What the text of one cell means."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from paretopress.readers.names import bare

MISSING = ("", "na", "n/a", "#n/a", "<na>", "null", "none", "-", "--", "–", "—")
_EXPONENT = r"(?:[ed][-+−–]?\d{1,4})"
_POWER = re.compile(r"\s?(?:[×x*·]|\\times|\\cdot)\s?10\^\{?([-+−–]?\d{1,4})\}?")
_GROUPED = r"[1-9]\d{0,2}(?:(?:[, '’]\d{3})+(?:\.\d+)?|(?:[. '’]\d{3})+(?:,\d+)?)"
_DIGITS = rf"(?:(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:{_EXPONENT}|{_POWER.pattern})?|{_GROUPED})"
_NUMBER = re.compile(rf"[-+−–]?(?:{_DIGITS}|inf|infinity|∞|nan)", re.IGNORECASE | re.ASCII)
_SIGNS = "-+=≈~*†‡−–↑↓▲▼•∘"
_SUMMARY = re.compile(
    rf"(?P<centre>{_NUMBER.pattern})\s*"
    rf"(?:(?:\(|_\{{)\s*±?\s*(?P<bracket>{_NUMBER.pattern})\s*[)}}]"
    rf"|(?:±|\+/?-|\\pm)\s*(?P<beside>{_NUMBER.pattern}))?"
    rf"\s*(?:[{_SIGNS}]{{1,3}}|\([{_SIGNS}]\))?",
    re.IGNORECASE | re.ASCII,
)
_EITHER = re.compile(r"[-+−–]?[1-9]\d{0,2}[.,]\d{3}")  # a thousand, or one and a bit
_TOTALS = re.compile(
    r"(sub|grand)?totals?|sum|summary|overall|all|count"
    r"|(mean|average|avg|median|friedman)(rank(s|ing)?)?"
    r"|rank|std(dev)?|sd|stdev|iqr|min(imum)?|max(imum)?|\d\d%|w(ins?)?/\w+/\w+|b(etter)?/\w+/\w+"
    rf"|[{_SIGNS}](/[{_SIGNS}])+|summe|gesamt|mittelwert|suma|media|promedio|moyenne"
)
_LONGEST = 400


class Figure(NamedTuple):
    """A number as a paper prints it."""

    value: float
    last_digit: float = 0.0  # the unit of the last printed digit
    spread: float = math.nan  # what stands in brackets or after ±
    may_be_rank: bool = False  # a whole number in brackets after a fraction


def is_number(text: str) -> bool:
    return len(text) < _LONGEST and bool(_NUMBER.fullmatch(text))


def is_figure(text: str) -> bool:
    """A number, maybe with its spread and the sign of a test."""
    return len(text) < _LONGEST and bool(_SUMMARY.fullmatch(text))


def is_missing(text: str) -> bool:
    return text.lower() in MISSING


def is_total(text: str) -> bool:
    """Whether this labels a row that sums up others."""
    return bool(_TOTALS.fullmatch(bare(text)))


def count_up(cells: list[str]) -> bool:
    """From 0 or from 1, as an index does."""
    runs = ([str(i + start) for i in range(len(cells))] for start in (0, 1))
    return len(cells) > 1 and cells in runs


@dataclass(frozen=True)
class Notation:
    """What the unambiguous numbers of a table show about its points and commas."""

    decimal_marks: frozenset[str] = frozenset()
    groups_digits: bool = False

    def with_evidence(self, cells: Iterable[str]) -> "Notation":
        marks, groups = set(self.decimal_marks), self.groups_digits
        for cell in cells:
            if summary := len(cell) < _LONGEST and _SUMMARY.fullmatch(cell):
                for text in filter(None, summary.group("centre", "bracket", "beside")):
                    mark, is_grouped = _decimal_mark(text)
                    marks.update(mark)
                    groups = groups or is_grouped
        return Notation(frozenset(marks), groups)

    @property
    def has_commas(self) -> bool:
        return self.decimal_marks == {","}

    def number(self, text: str) -> float:
        """NaN if the cell says that it is missing. A `ValueError` says what is wrong."""
        if is_missing(text):
            return math.nan
        if not is_number(text):
            raise ValueError("is not a number")
        return float(self._plain(text))

    def figure(self, text: str) -> Figure:
        if is_missing(text):
            return Figure(math.nan)
        if not (summary := len(text) < _LONGEST and _SUMMARY.fullmatch(text)):
            raise ValueError("is not a number")
        centre, spread = self._plain(summary["centre"]), summary["bracket"] or summary["beside"]
        if not math.isfinite(value := float(centre)):
            return Figure(value)
        last_digit = float(f"1e{Decimal(centre).as_tuple().exponent}")
        may_be_rank = last_digit < 1 and bool(re.fullmatch(r"[1-9]\d?", summary["bracket"] or ""))
        return Figure(value, last_digit, self.number(spread or ""), may_be_rank)

    def _plain(self, text: str) -> str:
        mark, _ = _decimal_mark(text)
        if _EITHER.fullmatch(text):
            own = text[-4]
            if self.decimal_marks - {own}:
                is_grouped = self.groups_digits and len(self.decimal_marks) == 1
                mark = "" if is_grouped else self._doubt(own)
            else:
                mark = own if self.decimal_marks or own == "." else self._doubt(own)
        elif mark == "," and "." in self.decimal_marks:
            self._doubt(mark)
        grouping = " '’" + ".,".replace(mark, "")
        text = _POWER.sub(r"e\1", text.lower()).translate(str.maketrans("−–d", "--e", grouping))
        return text.replace(",", ".").replace("∞", "inf")

    def _doubt(self, mark: str) -> str:
        """A point beside other points is a decimal point, whatever else the table holds."""
        if mark == "." and "." in self.decimal_marks:
            return mark
        raise ValueError(
            f"has a {'comma' if mark == ',' else 'point'} that could mark decimals or thousands; "
            "write all numbers with a decimal point and no grouping"
        )


def _decimal_mark(text: str) -> tuple[str, bool]:
    """The mark that a number shows to be decimal, if any; and whether it groups with the other."""
    marks = [c for c in text if c in ".,"]
    if not marks or _EITHER.fullmatch(text):
        return "", False
    if len(marks) == 1 or marks[0] != marks[-1]:
        return marks[-1], len(marks) > 1
    return ".,".replace(marks[0], ""), True

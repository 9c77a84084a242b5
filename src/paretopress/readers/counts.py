"""The budgets and populations that a cell, a line of text or a name states."""

import re
from collections.abc import Iterator

from paretopress.readers.tables.vocabulary import usual_role

_COUNT = r"\d{1,3}(?:[,'_]\d{3}| 000){1,4}|\d{1,3}(?:\.\d{1,3})?(?:[eE]\+?\d|[kKM])|\d{1,15}"
_WORD = "[A-Za-z_]{1,20}"
_AFTER_KEY = re.compile(rf"\b([A-Za-z][A-Za-z_ ]{{0,60}}?)(?:\s*[=:]\s*|\s+)({_COUNT})(?!\w|\.\d)")
_LEAD_IN = re.compile(r"(?i).*\b(with|and|an?|the|after|at|using) (?=.)| of$")
# Not "every 100 evaluations", which is no budget.
_BEFORE_KEY = re.compile(
    rf"(?i)(?:^|[#/;(]|,\s|\b(?:after|with|of|for|and)\s)\s?({_COUNT}) "
    rf"((?:function |fitness )?{_WORD})\b(?!\s*[=:]?\s*\d)"
)
_BUDGET = "(?:max_?)?(?:n?fes?|(?:n_?)?evals|evaluations|budget)"
_IN_NAME = re.compile(
    rf"(?i)(?<![a-z0-9])(?=(?:{_BUDGET} ?[_=-]? ?({_COUNT})|({_COUNT})[ _-]?{_BUDGET})(?![a-z0-9]))"
)
_ROUND = 50  # any other number in a name is more likely a run or a year


def count_of(text: str) -> int | None:
    """25000 for "25,000", "25_000", "2.5e4" or "25k"."""
    if not re.fullmatch(_COUNT, text):
        return None
    digits = re.sub("[,'_ ]", "", text).lower()
    return round(float(digits.replace("k", "e3").replace("m", "e6")))


def counts_in(line: str) -> Iterator[tuple[str, int | None]]:
    """With their roles, from "N = 100", "a budget of 10k" or "after 250 generations"."""
    for key, number in _AFTER_KEY.findall(line):
        yield usual_role(_LEAD_IN.sub("", key))[0], count_of(number)
    for number, key in _BEFORE_KEY.findall(line):
        yield usual_role(key)[0], count_of(number)


def budget_in(name: str) -> int | None:
    """Of a path, a sheet or a heading, such as "FE5000/a.csv" or "NSGA-II (10k evals)"."""
    counts = (count_of(one or other) for one, other in reversed(_IN_NAME.findall(name)))
    return next((count for count in counts if count and count % _ROUND == 0), None)

"""A journal's lines as stretches: the evaluations that were made under one state of things."""

import math
from dataclasses import dataclass, field
from typing import Any

from paretopress.evaluation.journal_file import Record
from paretopress.evaluation.outage import is_suspicious
from paretopress.evaluation.watcher import Doubt


@dataclass(eq=False)
class Stretch:
    number: int
    notes: list[Record] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    is_outdated: bool = False  # a check has found so, under some later state
    doubt: Doubt = Doubt.NONE
    cause: str = ""

    def noted(self, key: str) -> list[Any]:
        return [note[key] for note in self.notes if key in note]


def stretches_in(lines: list[Record]) -> list[Stretch]:
    """Each "state" begins one. Version 0.2 noted none, so its lines are all in the first."""
    stretches = [Stretch(0)]
    for line in lines:
        if "state" in line:
            stretches.append(Stretch(len(stretches)))
        (stretches[-1].records if "x" in line else stretches[-1].notes).append(line)
        for number in line.get("outdated", ()):
            stretches[number].is_outdated = True
        for number in line.get("retry", ()):
            stretches[number].records = [r for r in stretches[number].records if not has_failed(r)]
        if "outage" in line:
            drop_last(stretches, line["outage"])
    return stretches


def has_failed(record: Record) -> bool:
    return not all(map(math.isfinite, record.get("values", ())))


def outage_at_end(lines: list[Record], stretches: list[Stretch]) -> int:
    """The failures at the end that may be an outage's, and that no run has found to be real."""
    last = next((line for line in reversed(lines) if "x" in line or "real failures" in line), {})
    failures = [has_failed(record) for stretch in stretches for record in stretch.records]
    streak = failures[::-1].index(False) if False in failures else len(failures)
    return streak if "x" in last and is_suspicious(streak, sum(failures), len(failures)) else 0


def drop_last(stretches: list[Stretch], failures: int) -> None:
    for stretch in reversed(stretches):
        while failures and stretch.records and has_failed(stretch.records[-1]):
            stretch.records.pop()
            failures -= 1

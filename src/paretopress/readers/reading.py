"""How an import was understood, for `paretopress check`."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from paretopress.errors import InputError
from paretopress.support.wording import listing

_MOST_NAMED = 8


class Absent(InputError):
    """These files hold nothing of a problem. Those of another entry may."""


@dataclass
class Reading:
    files: dict[str, None] = field(default_factory=dict)
    columns: dict[str, None] = field(default_factory=dict)  # a line for each layout
    dropped: Counter[str] = field(default_factory=Counter)  # rows, by the reason
    skipped: dict[str, None] = field(default_factory=dict)  # titles and the like
    notices: dict[str, dict[str, None]] = field(default_factory=dict)  # the places of each
    _is_taken: dict[str, dict[str, bool]] = field(default_factory=dict)  # by role and name

    def note_names(self, role: str, present: Iterable[str], taken: Collection[str]) -> None:
        """Rows that one problem leaves may be taken by the next."""
        own = self._is_taken.setdefault(role, {})
        own |= {name: own.get(name, False) or name in taken for name in present}

    def drop(self, count: int, reason: str) -> None:
        if count:
            self.dropped[reason] += int(count)

    def notice(self, place: str, text: str) -> None:
        """What the workflow says too, because a result hangs on it."""
        self.notices.setdefault(text, {})[place] = None

    def details(self) -> list[str]:
        lines = [f"files: {some(self.files, 3)}", *(f"columns: {c}" for c in self.columns)]
        if self.dropped:
            counts = (f"{count:,} ({reason})" for reason, count in self.dropped.items())
            lines.append(f"rows dropped: {', '.join(counts)}")
        for role, names in self._is_taken.items():
            if others := [name for name, is_taken in names.items() if not is_taken]:
                lines.append(f"rows left to other {role}s: {some(others)}")
        if self.skipped:
            lines.append(f"skipped: {some(self.skipped, 3)}")
        return lines

    def notice_lines(self) -> list[str]:
        return [f"{some(places, 3)}: {text}." for text, places in self.notices.items()]


def some(names: Iterable[str], most: int = _MOST_NAMED) -> str:
    """A list that stays short."""
    names = list(names)
    if len(names) <= most:
        return listing(names)
    return listing([*names[: most - 1], f"{len(names) - most + 1:,} more"])

"""What all imports of a study share: finding their files, and the account of how each was read."""

from collections.abc import Iterator
from pathlib import Path

from paretopress.errors import InputError
from paretopress.plan.context import PlanFiles
from paretopress.readers import formats
from paretopress.readers.options import Source
from paretopress.readers.patterns import Choices, Pattern
from paretopress.readers.reading import Reading
from paretopress.readers.tables.cache import Tables
from paretopress.support.digests import file_digest

_PACKED = (".gz", ".xz", ".bz2")


class Imports:
    def __init__(self, watched: PlanFiles) -> None:
        self.tables, self._watched = Tables(), watched
        self._paths: dict[str, list[str]] = {}
        self._sheets: dict[str, list[str]] = {}
        self._digests: dict[str, str] = {}
        self._readings: dict[str, Reading] = {}
        self._counts: dict[str, dict[str, None]] = {}

    def reading(self, title: str) -> Reading:
        return self._readings.setdefault(title, Reading())

    def count(self, title: str, line: str) -> None:
        """Adds to the account what the import gave."""
        self._counts.setdefault(title, {})[line] = None

    def account(self) -> Iterator[str]:
        for title, reading in self._readings.items():
            yield title
            yield from (f"  {line}" for line in (*reading.details(), *self._counts.get(title, {})))

    def notices(self) -> list[str]:
        together = Reading()
        for reading in self._readings.values():
            for text, places in reading.notices.items():
                together.notices.setdefault(text, {}).update(places)
        return together.notice_lines()

    def paths(self, pattern: Pattern) -> list[str]:
        """All that may match. The plan is made anew when they change."""
        if pattern.wildcards not in self._paths:
            self._watched.names.add(pattern.wildcards)
            self._paths[pattern.wildcards] = pattern.paths()
        return self._paths[pattern.wildcards]

    def sheets(self, path: str, pattern: Pattern) -> list[str]:
        if pattern.is_literal:
            return [pattern.text]
        if path not in self._sheets:
            from paretopress.readers.tables.loading import sheets_of

            self._sheets[path] = sheets_of(Path(path))
        return self._sheets[path]

    def digest(self, path: str) -> str:
        if path not in self._digests:
            file = self._watched.file(path)
            formats.check_size(file, formats.MOST_BYTES)
            self._digests[path] = file_digest(file)
        return self._digests[path]

    def sources(
        self, file: str, sheet: str | None, choices: Choices, likely: Choices, reading: Reading
    ) -> list[Source]:
        """Each file or sheet that fits, with the names that stand for the placeholders."""
        pattern, found = Pattern.of_files(file), []
        if pattern.is_literal:
            self._watched.file(file)
        for path in self.paths(pattern):
            if (names := pattern.names(path, choices, likely)) is None:
                reading.skipped[f"the file {path}"] = None
            elif sheet is None:
                found.append(Source(path, None, names))
            else:
                for title in self.sheets(path, sheets := Pattern(sheet)):
                    if (more := sheets.names(title, choices, likely)) is None:
                        reading.skipped[f"the sheet {title}"] = None
                    else:
                        found.append(Source(path, title, names | more))
        if not found:
            hint = '; a new indicator needs "own_indicators"' * (
                "{indicator}" in file + (sheet or "")
            )
            raise InputError(f"no file matches {file}{f', sheet {sheet}' * bool(sheet)}{hint}")
        refuse_copies(found)
        return found


def refuse_copies(sources: list[Source]) -> None:
    paths = {source.path for source in sources}
    for path in (path for path in paths for end in _PACKED if path + end in paths):
        raise InputError(f"{path} and its compressed copy both match; narrow the pattern")

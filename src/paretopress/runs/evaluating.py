"""How a run of users' code gets its values: through workers and a journal, under watch."""

import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from paretopress.evaluation.function import Function
from paretopress.evaluation.journal import Journal
from paretopress.evaluation.journal_file import Record
from paretopress.evaluation.surroundings import Surroundings
from paretopress.evaluation.watcher import Doubt, Watcher
from paretopress.evaluation.workers import Workers
from paretopress.plan.settings import RunSettings
from paretopress.problems.base import Problem
from paretopress.runs.context import Errand
from paretopress.runs.origin import Origin
from paretopress.runs.revisions import parts_imported_by
from paretopress.runs.stopwatch import Stopwatch
from paretopress.sources.program import has_timed_out
from paretopress.support.processes import Child
from paretopress.usercode.watch import Watch

_REVIEW_EVERY = 1.0  # seconds. A program can change a file with no event that we would hear.
_OURS = ("config", "manuscript", "profiles", "results", "workflow", "Snakefile")


class Evaluation(Watcher):
    """Of one run. What its workers read counts as read by the run."""

    def __init__(
        self, settings: RunSettings, errand: Errand, watch: Watch, generators: Sequence[Any]
    ) -> None:
        self._settings, self._errand, self._watch = settings, errand, watch
        self.generators = generators
        self._imported: dict[tuple[Path, ...], set[str]] = {}
        self._journal: Journal | None = None
        self._noted: Origin | None = None
        self._mark: object = None
        self._reviewed = 0.0
        self.notices: list[str] = []
        self.stopwatch = Stopwatch()

    @property
    def has_replayed(self) -> bool:
        return bool(self._journal and self._journal.replayed)

    @property
    def journaled(self) -> int:
        return self._journal.replayed + self._journal.written if self._journal else 0

    def source(self, problem: Problem) -> Function | Journal:
        errand = self._errand
        function = (
            Workers(problem, errand.workers, errand.seed, self)
            if errand.workers
            else Function(problem)
        )
        if errand.journal is not None:
            with self.paused():
                self._surroundings = Surroundings([Path.cwd()], _is_watched_anyway)
            self._noted, self._mark = None, None
            self._journal = Journal(function, errand.journal, self, keeps_all=False)
        return self._journal or function

    def paused(self) -> AbstractContextManager[None]:
        return self._watch.paused()

    def admit(self, lines: list[Record], problem: Problem) -> list[Record]:
        # A call that was cut off says nothing about the design, once there is no limit.
        is_limited = bool(self._settings.problem.settings().get("timeout"))
        return [line for line in lines if is_limited or not has_timed_out(line.get("failed", ""))]

    def doubt(self, notes: list[Record]) -> tuple[Doubt, str]:
        """A journal that rests on anything which was seen to change is not even opened."""
        return self._surroundings.doubt(notes)

    def notes(self) -> list[Record]:
        notes: list[Record] = []
        if self._noted is None:
            rewritten = set(map(str, self._watch.seen().rewritten))
            outputs = self._surroundings.changed_files() - rewritten
            notes.append(self._surroundings.note(outputs, rewritten))
        mark, now = self._watch.mark(), time.monotonic()
        if mark != self._mark or now - self._reviewed > _REVIEW_EVERY:
            self._mark, self._reviewed = mark, now
            if (origin := self._origin()) != self._noted:
                self._noted = origin
                notes.append({"origin": origin.as_json()})
        return notes

    def start_worker(self, serve: Callable[[Watcher, Connection], None]) -> Child:
        def watched(connection: Connection) -> None:
            self._watch.go_on_in_fork()
            serve(self, connection)

        with self._watch.forking():
            return Child(watched)

    def news(self) -> Any:
        return self._watch.news(), self.stopwatch.news()

    def hear(self, news: Any) -> None:
        seen, pauses = news
        self._watch.absorb(seen)
        self.stopwatch.hear(pauses)

    def warn(self, message: str) -> None:
        self.notices.append(message)

    def _origin(self) -> Origin:
        """Of the evaluations so far. An edit to the algorithm's own code leaves them as good."""
        settings, known = self._settings, self._errand.known
        apart = self._watch.code_only_of(settings.algorithm.file, settings.problem.file)
        seen = self._watch.seen(without=apart)
        if (code := tuple(seen.code)) not in self._imported:
            with self._watch.paused():
                self._imported[code] = parts_imported_by(code)
        versions = self._errand.versions
        parts = {
            name: versions[name] for name in versions.keys() & (seen.parts | self._imported[code])
        }
        inputs = seen.with_earlier(known.inputs)
        return Origin(dict(sorted((known.parts | parts).items())), inputs)


def _is_watched_anyway(path: Path) -> bool:
    """Code, and the files of the workflow itself."""
    return path.suffix in (".py", ".smk") or (path.parent == Path.cwd() and path.name in _OURS)

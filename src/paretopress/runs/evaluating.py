"""How a run of users' code gets its values: through workers and a journal, under watch."""

from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from paretopress.algorithms.core.caller import Caller
from paretopress.algorithms.running.workers import Overseer, Workers
from paretopress.plan.settings import RunSettings
from paretopress.problems.base import Problem
from paretopress.runs.context import Errand
from paretopress.runs.journaling import RunJournal
from paretopress.runs.origin import Origin
from paretopress.runs.revisions import parts_imported_by
from paretopress.runs.stopwatch import Stopwatch
from paretopress.support.processes import Child
from paretopress.usercode.watch import Watch


class Evaluation(Overseer):
    """Of one run. What its workers read counts as read by the run."""

    def __init__(
        self, settings: RunSettings, errand: Errand, watch: Watch, generators: Sequence[Any]
    ) -> None:
        self._settings, self._errand, self._watch = settings, errand, watch
        self._generators = generators
        self._imported: dict[tuple[Path, ...], set[str]] = {}
        self._journal: RunJournal | None = None
        self.notices: list[str] = []
        self.stopwatch = Stopwatch()

    @property
    def has_replayed(self) -> bool:
        return bool(self._journal and self._journal.replayed)

    def caller(self, problem: Problem) -> Caller:
        errand = self._errand
        inner = Workers(problem, errand.workers, errand.seed, self) if errand.workers else None
        if errand.journal is None:
            return inner or Caller(problem)
        self._journal = RunJournal(
            inner or Caller(problem),
            self._generators,
            errand.journal,
            self._watch,
            self._origin,
            is_limited=bool(self._settings.problem.settings().get("timeout")),
        )
        return self._journal

    def fork(self, serve: Callable[[Connection], None]) -> Child:
        def watched(connection: Connection) -> None:
            self._watch.go_on_in_fork()
            serve(connection)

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

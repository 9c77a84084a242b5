"""A few readable lines in place of Snakemake's paragraph for each job. Its log file keeps those."""

import contextlib
import logging
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator

from paretopress.pipeline.long_runs import LongRuns
from paretopress.runs.unfinished import all_folders
from paretopress.support.processes import INTERRUPTED
from paretopress.support.wording import abridged

# Snakemake's logger, its events and the starts of its messages. A test guards each.
LOGGER = "snakemake.logging"
CHATTER = (
    *("job_info", "job_started", "job_finished"),
    *("progress", "resources_info", "workflow_started"),
)
NOISE = (
    *("Touching output", "Select jobs", "Execute ", "Using shell"),
    *("Assuming unrestricted", "Building DAG", "Complete log", "Elapsed time"),
)
NOTHING_TO_DO = "Nothing to be done"

_LOOK_EVERY, _LINE_EVERY = 0.25, 1.75  # seconds
_SHOWN_ERRORS, _SHOWN_ACTIVITIES = 5, 2
_LOG = logging.getLogger(LOGGER)


class Progress(logging.Filter):
    """Filters the terminal's log, says what is being waited for, and at the end what came of it."""

    def __init__(self) -> None:
        super().__init__()
        self.errors: list[str] = []
        self.succeeded = False
        self.last_words: list[str] = []
        self._long_runs, self._ended = LongRuns(), threading.Event()
        self._said: set[str] = set()
        self._failed_logs: set[str] = set()
        self._activities: list[str] = []
        self._has_begun = False  # never under --quiet, which keeps the list of jobs from us
        self._count = self._line = ""
        self._start = self._shown = self._active = time.monotonic()

    def attach(self, is_brief: bool, other_work: Callable[[], str]) -> None:
        """`other_work` says what goes on while no job is being done through this process."""
        self._long_runs.clear()
        threading.Thread(target=self._follow, args=[other_work], daemon=True).start()
        for handler in _LOG.handlers:
            if is_brief and getattr(handler, "stream", None) in (sys.stderr, sys.stdout):
                handler.addFilter(self)

    def say(self, sentences: Iterable[str]) -> None:
        """Put each in the terminal and in the log file, once."""
        for sentence in sentences:
            if sentence not in self._said:
                self._said.add(sentence)
                _LOG.warning(sentence)

    @contextlib.contextmanager
    def doing(self, activity: str) -> Iterator[None]:
        self._activities.append(activity)
        try:
            yield
        finally:
            self._active = time.monotonic()
            self._activities.remove(activity)

    def filter(self, record: logging.LogRecord) -> bool:
        event, message = event_of(record), str(record.msg)
        if event == "run_info" and not self._has_begun:
            self._has_begun, self._active = True, time.monotonic()
        if event == "progress":
            done, total = record.__dict__["done"], record.__dict__["total"]
            self._count, self.succeeded = f"{done} of {total} jobs  ", done == total
            if self.succeeded:
                self._show("")
        if event == "job_error":
            return self._failed_logs.isdisjoint(getattr(record, "log", ()))
        self.succeeded |= message.startswith(NOTHING_TO_DO)
        is_ours = event == "error" and "JobFailed" in message
        if event in CHATTER or is_ours or message.startswith(NOISE):
            return False
        self._long_runs.make_room()
        return True

    def fail(self, message: str, log: str) -> None:
        """Snakemake's own paragraph on the job with this log is then left out."""
        if not self.errors and message != INTERRUPTED:
            self._long_runs.make_room()
            print(f"error: {message}", file=sys.stderr, flush=True)  # at once; all come at the end
        self.errors.append(message)
        self._failed_logs.add(log)

    def finish(self) -> None:
        self._ended.set()
        self._long_runs.stop()
        errors = [error for error in dict.fromkeys(self.errors) if error != INTERRUPTED]
        for error in errors[:_SHOWN_ERRORS]:
            print(f"error: {error}", file=sys.stderr)
        if len(errors) > _SHOWN_ERRORS:
            print(f"... and {len(errors) - _SHOWN_ERRORS} more errors.", file=sys.stderr)
        if self.errors:
            kept = "jobs and slow evaluations" if any(all_folders()) else "jobs"
            print(f"Finished {kept} are kept; the same command goes on from here.", file=sys.stderr)
        sys.stderr.flush()
        for line in dict.fromkeys(self.last_words):
            print(line)

    def _follow(self, other_work: Callable[[], str]) -> None:
        while not self._ended.wait(_LOOK_EVERY):
            self._long_runs.look()
            now, activities = time.monotonic(), list(self._activities)
            if not self._has_begun or self.succeeded or now - self._shown < _LINE_EVERY:
                continue
            if activities:
                self._show("; ".join(abridged(activities, _SHOWN_ACTIVITIES)))
            elif now - self._active >= _LINE_EVERY and not self.errors:
                self._show(other_work())

    def _show(self, activity: str) -> None:
        if (line := f"{self._count}{activity}".rstrip()) != self._line:
            self._line, self._shown = line, time.monotonic()
            self._long_runs.make_room()
            sys.stderr.write(f"{self._shown - self._start:5.0f} s  {line}\n")


def event_of(record: logging.LogRecord) -> str:
    return str(getattr(record, "event", "")).rpartition(".")[2].lower()

"""Follows a run for whoever has started it: the library, or the workflow."""

import warnings
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from multiprocessing.connection import Connection
from typing import Any

from paretopress.evaluation.journal_file import JournalFile, Record
from paretopress.problems.base import Problem
from paretopress.support.processes import Child


class Watcher:
    """Knows what the evaluations rest on, here and in workers. This one knows nothing."""

    def paused(self) -> AbstractContextManager[None]:
        """Around our own use of files."""
        return nullcontext()

    def start_worker(self, serve: Callable[[Connection], None]) -> Child:
        return Child(serve)

    def news(self) -> Any:
        """In a worker, after each call: what `hear` is to get in the parent."""

    def hear(self, news: Any) -> None:
        pass

    def warn(self, message: str) -> None:
        warnings.warn(message, stacklevel=1)

    def open(self, file: JournalFile, problem: Problem) -> list[Record]:
        """The lines of this journal that still hold."""
        raise NotImplementedError

    def journal_lines(self) -> list[Record]:
        """What a journal must note before its next evaluation."""
        return []

    def close(self, file: JournalFile) -> None:
        pass

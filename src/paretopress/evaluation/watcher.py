"""Follows a run for whoever has started it: the library, or the workflow."""

import warnings
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from enum import IntEnum
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

from paretopress.evaluation.journal_file import Record
from paretopress.problems.base import Problem
from paretopress.support.processes import Child


class Doubt(IntEnum):
    """About evaluations that were made earlier."""

    NONE = 0
    SLIGHT = 1  # something has changed that might matter
    GRAVE = 2  # data that the function names, which may be a mere clock or count
    EDITED = 3  # its code, or a file that it was seen to read


class Watcher:
    """Knows what the evaluations rest on, here and in workers. This one knows nothing."""

    generators: Sequence[Any] = ()
    """The user's own sources of random numbers."""

    def paused(self) -> AbstractContextManager[None]:
        """Around our own use of files."""
        return nullcontext()

    def start_worker(self, serve: Callable[["Watcher", Connection], None]) -> Child:
        return Child(partial(serve, self))

    def news(self) -> Any:
        """In a worker, after each call: what `hear` is to get in the parent."""

    def hear(self, news: Any) -> None:
        pass

    def warn(self, message: str) -> None:
        warnings.warn(message, stacklevel=1)

    def header(self, problem: Problem) -> Record:
        """Of a new journal."""
        return {"problem": problem.name, "names": problem.returns.names}

    def admit(self, lines: list[Record], problem: Problem) -> list[Record]:
        """Those of a journal's lines that may serve. It raises if the journal is another's."""
        return lines

    def doubt(self, notes: list[Record]) -> tuple[Doubt, str]:
        """With its cause, about evaluations that came with these notes."""
        raise NotImplementedError

    def notes(self) -> list[Record]:
        """What a journal must note before its next evaluation. The first note is a "state"."""
        raise NotImplementedError

    def last_notes(self) -> list[Record]:
        return []

    def close(self) -> None:
        pass

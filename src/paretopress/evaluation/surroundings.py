"""What might matter to a function, though nobody has seen it read: by compiled code, say.

A change to any of this casts doubt on a journal, so that some of its values are checked.
"""

import os
import re
import sys
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from functools import cache
from itertools import islice
from pathlib import Path

from paretopress.evaluation.journal_file import Record
from paretopress.evaluation.watcher import Doubt
from paretopress.support.digests import digest, file_digest
from paretopress.support.memo import signature

_MOST_ENTRIES = 2000
_SMALL = 2**16  # bytes. A larger file is known by its size and date.
# What differs between two terminals, notebooks or jobs on one set-up.
_FLEETING = re.compile(
    r"_|(OLD)?PWD|SHLVL|PS\d|COLUMNS|LINES|DISPLAY|WINDOWID|STY|HOSTNAME|TE?MP(DIR)?|MAKE\w+"
    r"|(SSH|XDG|DBUS|TERM|TMUX|ITERM|GNOME|KONSOLE|WT|VSCODE|JPY|SLURM|PYTEST|SNAKEMAKE)(_.*)?"
)
_BY_PRODUCTS = re.compile(r"\..*|~\$.*|__pycache__|node_modules|.*\.(journal|ipynb|pyc)")
_CAUSES = {
    "environment": "an environment variable changed",
    "packages": "the installed packages changed",
    "folder": "a file nearby changed",
}


class Surroundings:
    """The environment, the installed packages, and the files in and below some folders."""

    def __init__(self, folders: Iterable[Path], is_spared: Callable[[Path], bool]) -> None:
        self._folders, self._is_spared = list(dict.fromkeys(folders)), is_spared
        # Only a digest is stored, since variables hold secrets.
        self._environment = digest(
            sorted(p for p in os.environ.items() if not _FLEETING.fullmatch(p[0]))
        )
        self._before = {name: signature(name) for name in self._files()}

    def changed_files(self) -> set[str]:
        """Since this was made. After a function's first call, they are its outputs."""
        return {name for name in self._files() if signature(name) != self._before.get(name)}

    def note(self, outputs: Collection[str], further: Collection[str] = ()) -> Record:
        """For a journal. `further` files count even if they lie elsewhere."""
        listed = {"outputs": sorted(outputs)[:_MOST_ENTRIES], "further": sorted(further)}
        return {"state": self._state(**listed) | listed}

    def doubt(self, notes: list[Record]) -> tuple[Doubt, str]:
        if not (then := notes and notes[0].get("state")):
            return Doubt.SLIGHT, "paretopress was upgraded"
        now = self._state(then["outputs"], then["further"])
        changed = [_CAUSES[key] for key in now if now[key] != then[key]]
        return (Doubt.SLIGHT, changed[0]) if changed else (Doubt.NONE, "")

    def _state(self, outputs: Collection[str], further: Collection[str]) -> dict[str, str]:
        names = sorted({*self._files(), *further} - set(outputs))
        return {
            "environment": self._environment,
            "packages": digest(_packages()),
            "folder": digest([(name, _mark(Path(name))) for name in names]),
        }

    def _files(self) -> Iterator[str]:
        entries = islice(self._entries(), _MOST_ENTRIES)
        return (short_name(entry.path) for entry in entries if entry.is_file())

    def _entries(self) -> Iterator[os.DirEntry[str]]:
        """The nearest first."""
        waiting = deque(self._folders)
        while waiting:
            entries = []
            with suppress(OSError), os.scandir(waiting.popleft()) as found:
                entries = sorted(found, key=lambda entry: entry.name)
            if any(entry.name in ("pyvenv.cfg", "conda-meta") for entry in entries):
                continue
            for entry in entries:
                if not (_BY_PRODUCTS.fullmatch(entry.name) or self._is_spared(Path(entry.path))):
                    waiting += [Path(entry.path)] if entry.is_dir() else []
                    yield entry


def short_name(path: str | Path) -> str:
    """From the working folder if it lies there, so that a project can be moved."""
    return os.path.abspath(path).removeprefix(os.getcwd() + os.sep)  # noqa: PTH100, PTH109


def _mark(file: Path) -> object:
    with suppress(OSError):
        status = file.stat()
        return file_digest(file) if status.st_size <= _SMALL else (status.st_size, status.st_mtime)
    return None


@cache
def _packages() -> list[str]:
    """The names of their records hold their versions."""
    return sorted({record.name for place in sys.path for record in Path(place).glob("*.dist-info")})

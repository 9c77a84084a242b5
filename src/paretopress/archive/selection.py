"""Which files of a folder go into an archive, and why the others do not."""

import glob
import os
from collections.abc import Iterator, Sequence
from enum import Enum
from fnmatch import fnmatch
from pathlib import Path

from paretopress.archive import git
from paretopress.archive.members import Members, is_archive
from paretopress.archive.sensitive import is_named_like_a_secret
from paretopress.plan import layout

OUR_MARK = "Written by paretopress pack, which writes it anew unless this line is removed."
_CACHES = ("__pycache__", "node_modules", "*.egg-info", "*.py[co]", "*.nb[ic]", "*~", "~$*")
_LOGS = ("*.log", "slurm-*.out", "nohup.out")


class Reason(Enum):
    """The gravest come first."""

    OUTSIDE = "outside the project"
    ENVIRONMENT = "in a virtual environment"
    ODD = "neither a file nor a folder, or a link in a circle"
    EXCLUDED = "named by --exclude"
    SENSITIVE = "like a secret"
    HIDDEN = "hidden"
    IGNORED = "ignored by git"
    ARCHIVE = "an earlier archive"
    CACHE = "a cache or a backup"
    LOG = "a log"
    RESULT = "outdated, or not needed from results/"
    UNNEEDED = "not needed (--include adds it)"


BARRED = {Reason.OUTSIDE, Reason.ENVIRONMENT, Reason.ODD}
"""These hold even for a file that the user names."""
PRIVATE = {Reason.SENSITIVE, Reason.HIDDEN, Reason.IGNORED}
"""These hold even for a file that the project needs, until the user names it."""


class Selection:
    def __init__(
        self, root: Path, included: Sequence[str] = (), excluded: Sequence[str] = ()
    ) -> None:
        self.members: Members = {}
        self.left_out: dict[str, Reason] = {}
        self._root = root.resolve()
        self.included, self.excluded = (list(map(self._relative, n)) for n in (included, excluded))
        self._ignored = git.ignored(self._root)
        self._repositories = {self._root}

    def add(self, name: str) -> None:
        self.members[name] = self._root / name
        self.left_out.pop(name, None)

    def leave_out(self, name: str, reason: Reason) -> None:
        self.members.pop(name, None)
        self.left_out[name] = reason

    def sweep(self, name: str) -> None:
        """A file or a whole folder, as far as nothing speaks against it.

        A link within the project is stored as a copy, since not every tool restores links.
        """
        is_folder = (self._root / name).is_dir()
        own = f"{os.path.normpath(name)}/" if is_folder else os.path.normpath(name)
        if reasons := self.objections(own):
            if own not in self.members:
                self.left_out[own] = gravest(reasons)
            return
        if own != "./":
            self.add(own)
        for entry in sorted(os.listdir(self._root / name)) if is_folder else ():  # noqa: PTH208
            if f"{own}{entry}" != f"./{layout.RESULTS}":
                self.sweep(own + entry)

    def objections(self, name: str) -> set[Reason]:
        """To this path, to a folder above it, or to where a link leads."""
        path = Path(os.path.normpath(self._root / name))
        real = Path(os.path.realpath(path))
        results = Path(os.path.realpath(self._root / layout.RESULTS))
        if real.is_relative_to(results):  # a cluster may keep it on another disk
            real = self._root / layout.RESULTS / real.relative_to(results)
        if not (path.is_relative_to(self._root) and real.is_relative_to(self._root)):
            return {Reason.OUTSIDE}
        steps = {step for end in (path, real) for step in (end, *end.parents)}
        inner = sorted(step for step in steps if self._root in step.parents)
        found = {reason for step in inner for reason in self._own_objections(step)}
        if any(real == above.resolve() for above in path.parents if real != path):
            found.add(Reason.ODD)
        return found & BARRED if self.is_included(name) else found

    def is_included(self, name: str) -> bool:
        """Whether the user has named this very file, to have it packed whatever it looks like."""
        return name in self.included and name not in self.excluded

    def is_withheld(self, name: str) -> bool:
        """Whether the user has named this file, or its ignored folder, to have it left out."""
        folders = (str(f) for f in Path(name).parents if self._root / f in self._ignored)
        names = {self._relative(name), Path(name).name, *folders}
        return not names.isdisjoint(self.excluded) and not self.is_included(name)

    def is_excluded(self, name: str) -> bool:
        return any(fits(name, pattern) for pattern in self.excluded)

    def rest(self) -> dict[str, Reason]:
        """What is neither packed nor left out yet. A folder stands for all that it holds."""
        held = {str(above) for name in self.members for above in Path(name, "*").parents}
        folders = (name for name in held if not Path(name).is_relative_to(layout.RESULTS))
        entries = (e for name in folders for e in (self._root / name).glob("*"))
        names = {self._relative(str(entry)) + "/" * entry.is_dir() for entry in entries}
        return {
            name: gravest(self.objections(name) | {Reason.UNNEEDED})
            for name in names - self.left_out.keys()
            if name.rstrip("/") not in held
        }

    def _relative(self, name: str) -> str:
        return os.path.relpath(self._root / name, self._root)

    def _own_objections(self, path: Path) -> Iterator[Reason]:
        name = str(path.relative_to(self._root))
        if not path.is_dir() and not path.is_file():
            yield Reason.ODD
            return
        if path not in self._repositories and (path / ".git").exists():
            self._repositories.add(path)
            self._ignored |= git.ignored(path)
        if (path / "pyvenv.cfg").exists() or (path / "conda-meta").exists():
            yield Reason.ENVIRONMENT
        if self.is_excluded(name):
            yield Reason.EXCLUDED
        if is_named_like_a_secret(path):
            yield Reason.SENSITIVE
        if path.name.startswith("."):
            yield Reason.HIDDEN
        # Ordinary projects ignore all results. To name an ignored folder is to mean what it holds.
        is_meant = Path(name).is_relative_to(layout.RESULTS) or name in self.included
        if path in self._ignored and not is_meant:
            yield Reason.IGNORED
        if (path.suffix == ".zip" and is_archive(path)) or is_ours(path / "README.md"):
            yield Reason.ARCHIVE
        if _is_one_of(path, _CACHES) or (path / "CACHEDIR.TAG").exists():
            yield Reason.CACHE
        if _is_one_of(path, _LOGS):
            yield Reason.LOG


def gravest(reasons: set[Reason]) -> Reason:
    return next(reason for reason in Reason if reason in reasons)


def is_litter(path: Path) -> bool:
    return _is_one_of(path, (*_CACHES, *_LOGS))


def matches(*patterns: str) -> Iterator[str]:
    for pattern in patterns:
        yield from map(os.path.normpath, sorted(glob.glob(pattern, recursive=True)))  # noqa: PTH207


def fits(name: str, pattern: str) -> bool:
    """Whether the pattern is the path or the bare name of this file, or of a folder above it."""
    steps = (step for step in (Path(name), *Path(name).parents) if step.name)
    return any(n == pattern or fnmatch(n, pattern) for s in steps for n in (str(s), s.name))


def is_ours(path: Path) -> bool:
    """Whether an earlier `pack` wrote this text file."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return OUR_MARK.encode() in file.readline(200)


def _is_one_of(path: Path, patterns: Sequence[str]) -> bool:
    return any(fnmatch(path.name, pattern) for pattern in patterns)

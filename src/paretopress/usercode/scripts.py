"""The files behind a call of another program. What it opens cannot be seen, so they are inferred:
the program, the files that its arguments name, the scripts beside its scripts, and whatever these
scripts mention by name."""

import os
import re
import shutil
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from paretopress.usercode.inputs import MODULE, PROGRAM, first_line, is_python
from paretopress.usercode.places import importable, is_by_product, is_in_environment, is_users_code

_SUFFIXES = {".py", ".sh", ".bash", ".r", ".jl", ".m", ".pl", ".rb", ".js", ".lua", ".tcl", ".awk"}
# Like libraries, these differ from machine to machine, and are not the user's work.
_INTERPRETER = re.compile(
    r"(python|pypy|perl|ruby|lua|tclsh)[\d.]*|Rscript|julia|node|java|octave|matlab|bash|sh|env"
    r"|mpirun|mpiexec|srun|uv|conda"
)
_SYSTEM_PROGRAMS = ("/bin", "/sbin", "/usr/bin", "/usr/sbin")
_WORD = re.compile(r"[^\s=,;:|&<>()\[\]{}'\"`$]+")
_QUOTED = re.compile(r"""(["'])([^"'\n]{1,250})\1""")
# As in `>> name` and `open("name", "a")`.
_WRITTEN = re.compile(
    r"""(?:>|\btee(?: -a)?) *["']?([\w./-]+)|([^"'\n]+)["'], *(?:mode=)?["'][wa]b?["']"""
)
_IMPORT = re.compile(r"^\s*(?:import|from)\s+(\w+)", re.MULTILINE)
_MOST_DEPTH = 4
_MOST_BYTES = 4 << 20


class Call:
    def __init__(self, words: Iterable[str], folder: Path, spared: Collection[Path]) -> None:
        """`spared` has other work in the study, so it counts only where a script mentions it."""
        self.anchors: set[str] = set()
        self._folder = folder
        pieces = {piece for word in words for piece in (word, *_WORD.findall(word))}
        named = {file for piece in pieces for file in self._named(piece)}
        beside = {file for script in filter(is_script, named) for file in self._beside(script)}
        self.files = self._with_mentioned(named) | beside.difference(spared)

    def _named(self, word: str) -> list[Path]:
        return [*_files(self._folder, word), *self._program(word), *self._module(word)]

    def _beside(self, script: Path) -> Iterator[Path]:
        """A shell script may start any other; the rest import their own language."""
        if not is_in_environment(script) or script.is_relative_to(self._folder):
            language = ".py" if is_python(script) else script.suffix.lower()
            for file in filter(is_script, _listed(script.resolve().parent)):
                if language in ("", ".sh", ".bash", file.suffix.lower()):
                    yield file

    def _with_mentioned(self, files: set[Path]) -> set[Path]:
        found, waiting = set(files), list(files)
        while waiting:
            if is_script(file := waiting.pop()):
                new = set(self._mentioned(file)) - found
                found |= new
                waiting += new
        return found

    def _mentioned(self, script: Path) -> Iterator[Path]:
        with script.open(encoding="utf-8", errors="replace") as stream:
            text = stream.read(_MOST_BYTES)
        words = {*_WORD.findall(text), *(match[1] for match in _QUOTED.findall(text))}
        written = Counter(a or b for a, b in _WRITTEN.findall(text))
        words -= {word for word, times in written.items() if times >= text.count(word)}
        home, names = script.resolve().parent, set(re.findall(r"[\w-]+", text))
        for word in words:
            yield from _files(self._folder, word)
            yield from _files(home, word.lstrip("/"))
        if is_python(script):
            yield from (file for name in _IMPORT.findall(text) for file in self._module(name))
        else:
            yield from (file for word in words for file in self._program(word))
        is_shared = is_in_environment(home) and not home.is_relative_to(self._folder)
        for start in set() if is_shared else {home, self._folder}:
            for entry in _entries(start, words):
                if entry.name in words and entry.is_file():
                    yield from _files(entry.parent, entry.name)
                elif entry.stem in names and not is_by_product(Path(entry.name)):
                    yield from _scripts(entry)

    def _program(self, word: str) -> Iterator[Path]:
        found = "/" not in word and not _INTERPRETER.fullmatch(word) and shutil.which(word)
        if found and str(Path(found).parent) not in _SYSTEM_PROGRAMS:
            self.anchors.add(PROGRAM + word)
            yield Path(found).resolve()

    def _module(self, word: str) -> Iterator[Path]:
        """As `python -m word` or an import would find it."""
        name = word.partition(".")[0]
        if name.isidentifier():
            yield from _files(self._folder, f"{word.replace('.', '/')}.py")
            yield from _files(self._folder, f"{word.replace('.', '/')}/__main__.py")
            if place := importable(name):
                self.anchors.add(MODULE + name)
                yield from _scripts(place)


def is_script(path: Path) -> bool:
    try:
        has_mark = path.is_file() and not path.suffix and first_line(path).startswith(b"#!")
        return has_mark or (path.suffix.lower() in _SUFFIXES and path.is_file())
    except OSError:
        return False


def _files(folder: Path, word: str) -> Iterator[Path]:
    path = Path(os.path.normpath(folder / word))
    is_tool = _INTERPRETER.fullmatch(path.name) or str(path.parent) in _SYSTEM_PROGRAMS
    if not is_tool and path.suffix != ".log" and os.path.isfile(path):  # noqa: PTH113  (pathlib raises for a long word)
        yield path


def _entries(start: Path, words: set[str]) -> Iterator[Path]:
    """What lies in `start` and in the folders that the words lead to, in one piece or several."""
    whole = (Path(os.path.normpath(start / w)) for w in words if "/" in w and w[0] != "/")
    folders = {start, *filter(os.path.isdir, whole)}
    for _ in range(_MOST_DEPTH):
        entries = [entry for folder in folders for entry in _listed(folder)]
        yield from entries
        folders = {entry for entry in entries if entry.name in words and entry.is_dir()}


def _listed(folder: Path) -> list[Path]:
    return list(folder.iterdir()) if os.access(folder, os.R_OK | os.X_OK) else []


def _scripts(place: Path) -> Iterator[Path]:
    found = place.rglob("*") if place.is_dir() else [place]
    return (file for file in found if is_users_code(file) and is_script(file))

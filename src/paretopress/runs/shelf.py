"""All run files of a project, whichever studies made them."""

import contextlib
import json
import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from paretopress.plan import layout
from paretopress.runs.header import DamagedRunFile, Header, LaterFormat, read_header
from paretopress.runs.origin import Origin
from paretopress.support.atomic import write_file
from paretopress.support.memo import remembered

ORIGIN_FILE = "origin.json"
"""Lies beside files of version 0.1, which have no origins of their own."""
_NAME = re.compile(r"seeds_\d+-\d+\.npz")
_FOLDER = re.compile(r"(?P<base>(?P<names>.*)\.[0-9a-f]+)(-(?P<round>\d+))?", re.DOTALL)


@dataclass(eq=False)
class StoredFile:
    path: str
    header: Header
    origins: list[tuple[Origin, list[int]]] | None
    objection: str = ""
    """Why a file of version 0.1 cannot be used, once that has been looked into."""

    @property
    def folder(self) -> str:
        return self.path.rpartition("/")[0]

    def vouch(self, origin: Origin, for_good: bool) -> None:
        self.origins = [(origin, list(self.header.spent))]
        if for_good:
            write_file(Path(self.folder, ORIGIN_FILE), json.dumps(origin.as_json(), indent=1))


@dataclass
class Shelf:
    files: list[StoredFile] = field(default_factory=list)
    damaged: list[str] = field(default_factory=list)
    foreign: list[str] = field(default_factory=list)  # of a later format

    def paths(self) -> set[str]:
        return {*(file.path for file in self.files), *self.damaged, *self.foreign}


def read_shelf() -> Shelf:
    shelf = Shelf()
    for folder, _, names in os.walk(layout.RUNS, followlinks=True):
        for path in (f"{folder}/{name}" for name in sorted(filter(_NAME.fullmatch, names))):
            try:
                shelf.files.append(stored_file(Path(path)))
            except DamagedRunFile:
                shelf.damaged.append(path)
            except LaterFormat:
                shelf.foreign.append(path)
            except FileNotFoundError:  # a live workflow is at work here
                continue
    return shelf


def stored_file(path: Path) -> StoredFile:
    header = remembered(read_header, path)
    file = StoredFile(str(path), header, header.origins)
    if file.origins is None:
        with contextlib.suppress(FileNotFoundError, ValueError, KeyError):
            file.vouch(remembered(_read_origin, path.with_name(ORIGIN_FILE)), for_good=False)
    return file


def split_folder(folder: str) -> tuple[str, str, int]:
    """The folder without its key; without its round; and the round, which counts from 1."""
    found = _FOLDER.fullmatch(folder)
    return (
        (found["names"], found["base"], int(found["round"] or 1)) if found else (folder, folder, 1)
    )


def _read_origin(path: Path) -> Origin:
    return Origin.from_json(json.loads(path.read_bytes()))

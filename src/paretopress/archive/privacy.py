"""Keep this machine's paths out of every archive, and the authors out of an anonymous one."""

import io
import json
import os
import re
import zipfile
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

import numpy as np
import yaml

from paretopress.archive.citation import name_parts
from paretopress.archive.members import Member
from paretopress.archive.searching import Mark, Weight, fold, search
from paretopress.archive.wheel import WHEEL
from paretopress.errors import InputError
from paretopress.plan import layout
from paretopress.plan.paper import Paper
from paretopress.readers.text import read_text
from paretopress.readers.yaml_file import MOST_BYTES
from paretopress.runs.shelf import StoredFile
from paretopress.support import git
from paretopress.support.wording import abridged
from paretopress.usercode.inputs import ABSENT

_PROJECT = "the project's path"
_GAP = r"[\W_]{0,12}"
_MOST_SHOWN = 20


def without_authors(config: Path) -> bytes:
    """The rest of the file stays as it was typed."""
    text = read_text(config, MOST_BYTES)
    root = yaml.compose(text.replace("\xa0", " "), yaml.SafeLoader)
    for key, value in root.value if root else ():
        if key.value.strip().lower() == "authors":
            start, end = key.start_mark.index, value.end_mark.index
            gap = re.search(r"(\n *)?\Z", text[start:end])  # a block ends where the next key begins
            return f"{text[:start]}authors: []{gap and gap[0]}{text[end:]}".encode()
    return text.encode()


def without_paths(file: StoredFile) -> Member:
    """A run records even the files outside the project that it looked for in vain."""
    inputs = (pair for origin, _ in file.header.origins or () for pair in origin.inputs.items())
    if not any(was == ABSENT and item.anchor.startswith("/") for item, was in inputs):
        return Path(file.path)
    copy = io.BytesIO()
    with zipfile.ZipFile(file.path) as old, zipfile.ZipFile(copy, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name == "origins.npy":
                records = json.loads(str(np.load(io.BytesIO(content))))
                for record in records:
                    record["inputs"] = [r for r in record["inputs"] if not r[2].startswith("/")]
                np.save(array := io.BytesIO(), np.array(json.dumps(records, sort_keys=True)))
                content = array.getvalue()
            new.writestr(zipfile.ZipInfo(name), content)
    return copy.getvalue()


def check_privacy(members: Mapping[str, Member], paper: Paper, code: Collection[str]) -> list[str]:
    """Refuse what must not be there, and return warnings of what might not be meant."""
    marks = [*_paths(), *(_identities(paper) if paper.anonymous else ())]
    faults: dict[str, str] = {}
    doubts: dict[str, str] = {}
    for name in sorted(members):
        is_ours = name == WHEEL or Path(name).is_relative_to(layout.RESULTS)
        own = [mark for mark in marks if mark.weight is Weight.SURE or not is_ours]
        for mark, place in search(name, members[name], own):
            # One may cite one's own work, and our wheel may do so too.
            may_cite = name == WHEEL or name.endswith(".bib")
            is_fault = paper.anonymous and mark.weight > Weight.HINT and not may_cite
            is_fault |= mark.what == _PROJECT and name in code
            (faults if is_fault else doubts).setdefault(place, f"{place} holds {mark.what}")
    if faults:
        heading = (
            'the archive would not be anonymous. Edit these, or leave them out with "--exclude":'
            if paper.anonymous
            else "these would not work in another folder. Write paths from the project's folder:"
        )
        raise InputError("\n  ".join([heading, *abridged(list(faults.values()), _MOST_SHOWN)]))
    return abridged(list(doubts.values()), _MOST_SHOWN)


def _paths() -> Iterator[Mark]:
    shown = os.environ.get("PWD", "")  # as the shell has it, through links
    folders = {str(Path.cwd()): _PROJECT, os.path.expanduser("~"): "a path in your home folder"}  # noqa: PTH111
    if os.path.realpath(shown) == str(Path.cwd()):
        folders[shown] = _PROJECT
    for folder, what in folders.items():
        if len(path := fold(folder)) > 1 and path.startswith("/"):
            end = r"(?![\w.-])" if path.count("/") > 1 else "/"  # </root> is no path
            yield Mark(what, rf"(?<![\w.<}})-]){re.escape(path)}{end}", path)


def _identities(paper: Paper) -> Iterator[Mark]:
    """The config's, and git's, since an anonymous paper need not list its authors."""
    committer = git.ask("config", "user.name") or ""
    names = [author.name for author in paper.authors] + [committer] * (" " in committer)
    for name in filter(None, names):
        yield from _name(name)
    remote = re.search(
        r"[^/:]+/[^/]+?(?=(\.git)?/?$)", git.ask("remote", "get-url", "origin") or ""
    )
    exact = [git.ask("config", "user.email"), remote and remote[0], *_commits()]
    for author in paper.authors:
        exact += [author.email, author.orcid]
        yield from _phrase(author.thanks)
        for place in author.affiliations:
            for part in dict.fromkeys([place.institution, *place.institution.split(",")]):
                yield from _phrase(part, is_whole=part == place.institution)
    for text in filter(None, exact):
        yield Mark(f'"{text}"', rf"(?<![a-z\d]){re.escape(fold(text))}", fold(text))


def _commits() -> list[str]:
    """The latest, as short as people write them, unless that could be any number."""
    commits = (git.ask("rev-list", "-20", "HEAD") or "").split()
    return [c[:12] if c[:7].replace("e", "").isdigit() else c[:7] for c in commits]


def _name(name: str) -> Iterator[Mark]:
    yield from _phrase(name)
    parts, what = name_parts(name), f'"{name}"'
    given, family = _words(parts["given-names"]), _words(parts["family-names"])
    if not given or not family:
        return
    last = _GAP.join(family)
    either = f"{given[0]}{_GAP}{last}|{last}{_GAP}{given[0]}"
    is_long = len(given[0]) > 1 and len(given[0] + last) > 6
    yield Mark(what, _bounded(either), family[0], Weight.SURE if is_long else Weight.LIKELY)
    initial = rf"{given[0][0]}\.(?:[ ~-]*\w\.)*[ ~]+(?:[a-z]{{2,3}} )*{last}"
    yield Mark(what, _bounded(initial), family[0], Weight.LIKELY)
    yield Mark(f'"{parts["family-names"]}"', _bounded(last), family[0], Weight.HINT)


def _phrase(text: str, is_whole: bool = True) -> Iterator[Mark]:
    if words := _words(text):
        is_telling = (len(words) > 1 and len("".join(words)) > 6) or not fold(text).isascii()
        weight = Weight.SURE if is_telling else Weight.LIKELY if is_whole else Weight.HINT
        pattern = _bounded(_GAP.join(words)) + r"(?! licen[cs]e)"  # the MIT's is anyone's
        yield Mark(f'"{text.strip()}"', pattern, max(words, key=len), weight)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(text))


def _bounded(pattern: str) -> str:
    """Only Latin letters bar a match, since some scripts have no spaces between words."""
    return f"(?<![a-z])(?:{pattern})(?![a-z])"

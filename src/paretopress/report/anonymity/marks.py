"""What to search for: the spellings of the authors, and of this machine's folders."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from paretopress.plan.paper import Author
from paretopress.report.anonymity.searching import Mark, Weight, fold
from paretopress.report.byline import name_parts

PROJECT = "the project's path"
_GAP = r"[\W_]{0,12}"


def of_folders() -> Iterator[Mark]:
    shown = os.environ.get("PWD", "")  # as the shell has it, through links
    folders = {str(Path.cwd()): PROJECT, os.path.expanduser("~"): "a path in your home folder"}  # noqa: PTH111
    if os.path.realpath(shown) == str(Path.cwd()):
        folders[shown] = PROJECT
    for folder, what in folders.items():
        if len(path := fold(folder)) > 1 and path.startswith("/"):
            end = r"(?![\w.-])" if path.count("/") > 1 else "/"  # </root> is no path
            yield Mark(what, rf"(?<![\w.<}})-]){re.escape(path)}{end}", path)


def of_authors(authors: Iterable[Author]) -> Iterator[Mark]:
    for author in authors:
        yield from of_name(author.name)
        yield from _phrase(author.thanks)
        for place in author.affiliations:
            for part in dict.fromkeys([place.institution, *place.institution.split(",")]):
                yield from _phrase(part, is_whole=part == place.institution)
        yield from of_exact([author.email, author.orcid])


def of_exact(texts: Iterable[str | None]) -> Iterator[Mark]:
    for text in filter(None, texts):
        yield Mark(f'"{text}"', rf"(?<![a-z\d]){re.escape(fold(text))}", fold(text))


def of_name(name: str) -> Iterator[Mark]:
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

"""What to search for: the spellings of the authors, and of this machine's folders."""

import contextlib
import getpass
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from paretopress.plan.paper import Author
from paretopress.report.anonymity.searching import Mark, Weight, fold
from paretopress.report.anonymity.words import is_common, is_shared
from paretopress.report.byline import name_parts
from paretopress.support import git

PROJECT = "the project's path"
_GAP = r"[\W_]{0,12}"
_NO_LICENCE = r"(?! licen[cs]e)"  # the MIT's is anyone's
_REGISTERED = re.compile(r"([^.]+)\.(?:(?:ac|co|com|edu|gov|net|org)\.)?[^.]+$")
_UNIT = re.compile(r"\s*(?:department|dept|faculty|school|chair|division)\.? (?:of|for) ")


def of_folders() -> Iterator[Mark]:
    shown = os.environ.get("PWD", "")  # as the shell has it, through links
    folders = {str(Path.cwd()): PROJECT, os.path.expanduser("~"): "a path in your home folder"}  # noqa: PTH111
    if os.path.realpath(shown) == str(Path.cwd()):
        folders[shown] = PROJECT
    for folder, what in folders.items():
        if len(path := fold(folder)) > 1 and path.startswith("/"):
            end = r"(?![\w.-])" if path.count("/") > 1 else "/"  # </root> is no path
            yield Mark(what, rf"(?<![\w.<}})-]){re.escape(path)}{end}", path)


def of_identity(authors: Iterable[Author]) -> list[Mark]:
    """The config's, and those of git and the system: an anonymous paper need not list authors."""
    committer = git.ask("config", "user.name") or ""
    people = [*authors, Author(committer * (" " in committer), email=_git_address())]
    names = {word for person in people for word in _words(person.name)}
    places = {w for p in people for place in p.affiliations for w in _words(place.institution)}
    found = [mark for person in people for mark in _of_author(person)]
    users = _logins() | {committer}
    for person in people:
        user, _, domain = fold(person.email).rpartition("@")
        users.update(user.split("+"))
        found += _of_domain(domain, places)
    for user in sorted(map(fold, users)):
        found += _of_user(user, names)
    remote = re.search(
        r"[^/:]+/[^/]+?(?=(\.git)?/?$)", git.ask("remote", "get-url", "origin") or ""
    )
    return [*found, *_exact([remote and remote[0], *_commits()])]


def _git_address() -> str:
    address = git.ask("config", "user.email") or ""
    return address if "@" in address else ""


def _logins() -> set[str]:
    logins = {Path(os.path.expanduser("~")).name}  # noqa: PTH111
    with contextlib.suppress(KeyError, OSError):  # a container's user may have no name
        logins.add(getpass.getuser())
    return logins


def _commits() -> list[str]:
    """The latest, as short as people write them, unless that could be any number."""
    commits = (git.ask("rev-list", "-20", "HEAD") or "").split()
    return [c[:12] if c[:7].replace("e", "").isdigit() else c[:7] for c in commits]


def _of_author(author: Author) -> Iterator[Mark]:
    citable = [*_of_name(author.name)]
    for place in author.affiliations:
        citable += _phrase(place.institution)
        for part in place.institution.split(","):
            words = _words(part)
            if _UNIT.match(fold(part)) or all(map(is_common, words)):
                continue  # every university has one of that name
            citable += _phrase(part) if len(words) > 1 else ()
            citable += (mark for word in words for mark in _hint(word))
    yield from (replace(mark, is_citable=True) for mark in citable)
    yield from _phrase(author.thanks)
    yield from _exact([author.email, author.orcid])


def _of_name(name: str) -> Iterator[Mark]:
    yield from _phrase(name)
    parts, what = name_parts(name), f'"{name}"'
    given, family = _words(parts["given-names"]), _words(parts["family-names"])
    if not given or not family:
        return
    last = _GAP.join(family)
    either = f"{given[0]}{_GAP}{last}|{last}{_GAP}{given[0]}"
    is_long = len(given[0]) > 1 and len(given[0] + last) > 6
    yield Mark(what, _bounded(either), family[0], Weight.SURE if is_long else Weight.LIKELY)
    initial = rf"(?<![\w.]){given[0][0]}\.(?:[ ~-]*\w\.)*[ ~]+(?:[a-z]{{2,3}} )*{last}"
    yield Mark(what, _bounded(initial), family[0], Weight.LIKELY)
    for word in (*given, *family):
        yield from _hint(word)
    if len(family[-1]) > 4:
        yield from _hint(given[0][0] + family[-1])  # the usual form of a user name


def _of_user(user: str, names: set[str]) -> Iterator[Mark]:
    if len(user) < 2 or " " in user or user.isdigit() or is_shared(user):
        return
    what, name = f'"{user}"', re.escape(user)
    if len(user) > 4 and user not in names and not is_common(user):
        yield Mark(what, _bounded(name), user)
        return
    yield from _hint(user)
    # A short or common word is a user name only where one would stand.
    before = r"/(?:home\w*|users?|scratch|work|u|git\w+\.\w+)/|/~|\b(?:user(?:name)?|login)[=:] ?"
    pattern = rf"(?:{before}){name}(?![\w-])|(?<![\w.]){name}@(?=[a-z]{{2}})"
    yield Mark(what, pattern, user, Weight.LIKELY)


def _of_domain(domain: str, places: set[str]) -> Iterator[Mark]:
    """The registered part, such as uni.ac.uk of cs.uni.ac.uk, and its first word."""
    if (found := _REGISTERED.search(domain)) and not is_shared(label := found[1]):
        yield Mark(f'"{found[0]}"', _bounded(re.escape(found[0])), found[0], is_citable=True)
        for mark in _hint(label):
            weight = Weight.LIKELY if label in places and len(label) > 3 else Weight.HINT
            yield replace(mark, weight=weight, is_citable=True)


def _exact(texts: Iterable[str | None]) -> Iterator[Mark]:
    for text in filter(None, texts):
        yield Mark(f'"{text}"', rf"(?<![a-z\d]){re.escape(fold(text))}", fold(text))


def _phrase(text: str) -> Iterator[Mark]:
    words = _words(text)
    is_telling = (len(words) > 1 and len("".join(words)) > 6) or not fold(text).isascii()
    if words and (is_telling or not all(map(is_common, words))):
        weight = Weight.SURE if is_telling else Weight.LIKELY
        pattern = _bounded(_GAP.join(words)) + _NO_LICENCE
        yield Mark(f'"{text.strip()}"', pattern, max(words, key=len), weight)


def _hint(word: str) -> Iterator[Mark]:
    """A word by itself, which may well mean something else."""
    if len(word) > 2 and not word.isdigit() and not is_common(word):
        pattern = _bounded(re.escape(word))
        if len(word) < 5:  # or it would be found in checksums
            pattern = rf"(?<!\d){pattern}(?!\d)"
        yield Mark(f'"{word}"', pattern + _NO_LICENCE, word, Weight.HINT)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(text))


def _bounded(pattern: str) -> str:
    """Only Latin letters bar a match, since some scripts have no spaces between words."""
    return rf"(?:(?<![a-z])|(?<=\\[nt]))(?:{pattern})(?![a-z])"

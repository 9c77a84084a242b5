"""The authors and the title, in the shapes that the frames print."""

import re
import textwrap
import unicodedata
from dataclasses import dataclass
from itertools import takewhile

from paretopress.plan.paper import Affiliation, Author
from paretopress.support.wording import listing

_HEAD = 52  # letters that the narrowest running head holds, that of llncs
_ADDRESS = 40  # letters in a line under a name, so that two authors stand side by side
_SUFFIX = re.compile(r",? +([JS]r\.?|II|III|IV)$")


def name_parts(name: str) -> dict[str, str]:
    """The family name is what precedes a comma, follows a word such as "van", or comes last."""
    suffix = _SUFFIX.search(name)
    family, comma, given = _SUFFIX.sub("", name).partition(",")
    words = family.split()
    if not comma:
        first = list(takewhile(lambda word: not word.islower(), words[:-1]))
        given, words = " ".join(first), words[len(first) :]
    particle = list(takewhile(str.islower, words[:-1]))
    return {
        "given-names": given.strip(),
        "name-particle": " ".join(particle),
        "family-names": " ".join(words[len(particle) :]),
        "name-suffix": suffix[1] if suffix else "",
    }


def full_stop(text: str) -> str:
    return text if not text or text.endswith((".", "!", "?", "。")) else f"{text}."


@dataclass(frozen=True)
class AuthorView(Author):
    """Each class has commands for some of an author's details. The rest goes in a footnote."""

    @property
    def notes(self) -> str:
        return _sentences(self._email, self._orcid, self.thanks)

    @property
    def notes_beside_email(self) -> str:
        return _sentences(self._orcid, self.thanks)

    @property
    def footnote(self) -> str:
        """For a class that prints addresses under the affiliations."""
        return _sentences("" if self.affiliations else self._email, self.thanks)

    @property
    def address_lines(self) -> list[str]:
        lines = (
            textwrap.wrap(place, _ADDRESS * len(place) // _width(place), break_on_hyphens=False)
            for place in map(str, self.affiliations)
            if place
        )
        return [line for address in lines for line in address]

    @property
    def _email(self) -> str:
        return self.email and f"E-mail: {self.email}"

    @property
    def _orcid(self) -> str:
        return self.orcid and f"ORCID: {self.orcid}"


class Byline:
    def __init__(self, title: str, authors: tuple[Author, ...]) -> None:
        self.authors = [AuthorView(**vars(author)) for author in authors]
        self.affiliations = list(dict.fromkeys(p for a in authors for p in a.affiliations))
        self.without_country = [place for place in self.affiliations if not place.country]
        self.short_title = _short(title)
        names = listing(author.name for author in authors) if authors else ""
        is_short = len(authors) <= 1 or (len(authors) == 2 and _width(names) <= _HEAD)
        self.short_authors = _cut(names) if is_short else f"{_cut(authors[0].name, 44)} et al."

    def numbers(self, author: Author) -> str:
        return ",".join(str(self.affiliations.index(place) + 1) for place in author.affiliations)

    def members(self, place: Affiliation) -> list[str]:
        return [author.name for author in self.authors if place in author.affiliations]

    def emails(self, place: Affiliation) -> list[str]:
        """Each stands under its owner's first affiliation."""
        return [a.email for a in self.authors if a.email and a.affiliations[:1] == (place,)]


def _sentences(*texts: str) -> str:
    return " ".join(map(full_stop, filter(None, texts)))


def _short(title: str) -> str:
    """A long title without its subtitle, or else as many words of it as fit."""
    if _width(title) <= _HEAD:
        return title
    return _cut(re.split(r"(?<=[^:]{12})(?::|(?<=\?)) ", title)[0])


def _cut(text: str, most: int = _HEAD) -> str:
    if _width(text) <= most:
        return text
    while _width(text) > most - 2:
        text = text[:-1]
    return f"{(text.rpartition(' ')[0] or text).rstrip(',;: ')}…"


def _width(text: str) -> int:
    """Roughly, in small Latin letters."""

    def of(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF":
            return 2.2
        return 1.6 if letter.isupper() else 1.3 if letter > "\u036f" else 1

    return round(sum(map(of, text)))

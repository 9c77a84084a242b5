"""When two spellings are one name."""

import re
import unicodedata
from functools import lru_cache

# A sign stays, as in "F=-1" or the ablation "mocDE-".
_JOINT = re.compile(r"(?<=[^\W_])(?:[\s_]*-[\s_-]*)(?=[^\W_])|[\s_]+")
_LONGEST = 400  # the search for a unit is quadratic
_DASHES = str.maketrans("‐‑‒–—−", "------")
_STAGE = re.compile(r"(?i)(?<![a-z])(?:gen(?:eration)?|iter(?:ation)?|n?fes?|evals?)[ _-]?([0-9]+)")
_UNIT = re.compile(r"\s*(\(.*\)|\[.*\]|\s/\s.*)$")


def words(name: str) -> list[str]:
    plain = unicodedata.normalize("NFKC", name).translate(_DASHES).casefold()
    return [word for word in _JOINT.split(plain) if word]


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """A name without its letter case and spacing. Numbers stay apart: MaF1_5 is not MaF15."""
    folded = ""
    for word in words(name):
        folded += "_" * (folded[-1:].isdigit() and word[0].isdigit()) + word
    return folded


def are_spaced_alike(one: str, other: str) -> bool:
    """Of two names that fold alike: NSGA-II and NSGAII are, but MOEAD-D and MOEA-DD are not."""
    first, second = _joints(one), _joints(other)
    return first <= second or second <= first


def is_respelt(one: str, other: str) -> bool:
    """Whether they differ in no more than letter case, spaces, and the sign between two words."""
    return words(one) == words(other) or words("".join(one.split())) == words(
        "".join(other.split())
    )


def one_or_two(kind: str, one: str, other: str) -> str:
    return (
        f'"{one}" and "{other}" may be one {kind} or two; give them the same name or two '
        'different ones under "names"'
    )


def undecorated(name: str) -> str:
    """Without the markup, colour codes or last stop that copying leaves on it."""
    plain = re.sub(r"\x1b\[[0-9;]*m|</?\w+>|&nbsp;", "", name).rstrip(" .,;:")
    return re.sub(r"^([*_`'\"]+)(.+?)\1$", r"\2", plain)


def without_unit(heading: str) -> str:
    """As "time" for "time (s)"."""
    return (len(heading) < _LONGEST and _UNIT.sub("", heading)) or heading


def bare(heading: str) -> str:
    """Folded, and without the stops and brackets of "Std. dev." or "x[3]"."""
    return fold(re.sub(r"[.()\[\]#:]", " ", heading))


def stage_in(path: str) -> str:
    """The number in "gen10" or "NFE_5000", which dates a file or a sheet; otherwise empty."""
    return match[1] if (match := _STAGE.search(path)) else ""


def natural_order(name: str) -> list[tuple[int, str]]:
    """FUN2 before FUN10."""
    return [
        (int(part), "") if part.isdecimal() else (-1, part)
        for part in re.split(r"(\d{1,1000})", name)
    ]


def _joints(name: str) -> set[int]:
    lengths = [len(word) for word in words(name)]
    return {sum(lengths[:i]) for i in range(1, len(lengths))}

"""What `anonymous` does beyond the front matter: mask paths and messages, and refuse names."""

import io
import re
import sys
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cache, partial
from pathlib import Path

from paretopress.errors import InputError
from paretopress.evaluation.result import FAILURE
from paretopress.plan.paper import Author, Paper
from paretopress.report.anonymity import marks
from paretopress.report.anonymity.searching import Mark, Weight, fold, search
from paretopress.report.escape import latex
from paretopress.support.wording import listing

_BREAK = r"(?: |\u200b|\\u200b|\\-|\\allowbreak(?:\{\})?)*"  # long words are given places to break
_AUTHOR_FIELD = re.compile(rb"/Author\s*(?:\([^)]|<[0-9a-fA-F])|<dc:creator>|tEXtAuthor")


def without_paths(text: str) -> str:
    """LaTeX, Typst or JSON, with "…" for the project's folder and for anyone's home."""
    folders = {Path.cwd(), Path(sys.prefix), Path.home()}
    known = sorted((str(f) for f in folders if f.name), key=len, reverse=True)
    homes = [rf"{_spelt(root)}(?:[\w.-]|\\_)+" for root in ("/home/", "/Users/")]
    anywhere = "|".join(
        [*(rf"{_spelt(folder[:-1])}{_letter(folder[-1])}" for folder in known), *homes]
    )
    # A command that reads a file must keep its path.
    pattern = (
        rf"(\\(?:input|includegraphics)(?:\[[^]]*\])?\{{[^}}]*)|(?<![\w.])(?:{anywhere})(?!\w)"
    )
    return re.sub(pattern, lambda found: found[1] or "…", text)


def masked_notes(notes: Mapping[str, int], unnamed: tuple[Author, ...] | None) -> dict[str, int]:
    """A run's notes, with "…" for whatever a failure's message tells of the `unnamed` authors."""
    if unnamed is None:
        return dict(notes)
    return reworded(notes, lambda text: _masked(without_paths(text), _marks(unnamed, Path.cwd())))


def reworded(notes: Mapping[str, int], change: Callable[[str], str]) -> dict[str, int]:
    """With each failure's message changed. They are sorted, as in a run file."""
    counts: Counter[str] = Counter()
    for note, count in notes.items():
        is_failure = note.startswith(FAILURE)
        counts[FAILURE + change(note.removeprefix(FAILURE)) if is_failure else note] += count
    return dict(sorted(counts.items()))


def refuse_giveaways(
    paper: Paper, files: Mapping[str, bytes], ours: Collection[str] = ()
) -> list[str]:
    """Only the user can reword their own text. Returns notices of what may mean something else.

    In the files that are `ours`, a short name could stand by chance.
    """
    project = (mark for mark in marks.of_folders() if mark.what == marks.PROJECT)
    known = [*_marks(paper.authors, Path.cwd()), *project]
    faults, notices = [], []
    for name, content in files.items():
        telling = [mark for mark in known if mark.weight is Weight.SURE or name not in ours]
        doubts = []
        for mark, place in search(name, partial(io.BytesIO, content), telling):
            if mark.weight is Weight.HINT or (mark.is_citable and name.endswith(".bib")):
                doubts.append(mark.what)
            else:
                faults.append(f"{place} holds {mark.what}")
        if doubts:
            found = listing(dict.fromkeys(doubts))
            notices.append(f"The paper is to be anonymous, but {name} holds {found}.")
        elif _AUTHOR_FIELD.search(content):
            notices.append(
                f"The paper is to be anonymous, but the metadata of {name} names an author."
            )
    if faults:
        heading = (
            "the paper would not be anonymous. Reword these in your templates, studies or assets, "
            'or put them between "<% if not paper.anonymous %>" and "<% endif %>":'
        )
        raise InputError("\n  ".join([heading, *dict.fromkeys(faults)]))
    return notices


@cache
def _marks(authors: tuple[Author, ...], folder: Path) -> list[Mark]:
    """Git is asked once for each `folder`."""
    return marks.of_identity(authors)


def _masked(text: str, known: Iterable[Mark]) -> str:
    letters = [fold(letter) for letter in text]
    folded, places = "".join(letters), [i for i, own in enumerate(letters) for _ in own]
    shown = list(text)
    for mark in known:
        for found in re.finditer(mark.pattern, folded) if mark.needle in folded else ():
            for i in range(places[found.start()], places[found.end() - 1] + 1):
                shown[i] = "…"
    return re.sub("…+", "…", "".join(shown))


def _spelt(text: str) -> str:
    return "".join(_letter(letter) + _BREAK for letter in text)


def _letter(letter: str) -> str:
    forms = dict.fromkeys([latex(letter), letter, f"\\u{ord(letter):04x}"])
    return rf"(?:{'|'.join(map(re.escape, forms))})(?:\{{\}})?"

"""What `anonymous` does beyond the front matter: hide paths, and point out names that are left."""

import io
import re
import sys
from collections.abc import Collection, Iterator, Mapping
from functools import partial
from pathlib import Path

from paretopress.plan.paper import Paper
from paretopress.report.anonymity import marks
from paretopress.report.anonymity.searching import Weight, search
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


def giveaways(
    paper: Paper, files: Mapping[str, bytes], ours: Collection[str] = ()
) -> Iterator[str]:
    """Notices of what the user's own text and files tell. Only the user can reword those.

    In the files that are `ours`, a short name could stand by chance.
    """
    project = (mark for mark in marks.of_folders() if mark.what == marks.PROJECT)
    known = [*marks.of_authors(paper.authors), *project]
    for name, content in files.items():
        least = Weight.SURE if name in ours else Weight.LIKELY
        telling = [mark for mark in known if mark.weight >= least]
        hits = search(name, partial(io.BytesIO, content), telling)
        if found := dict.fromkeys(hit.mark.what for hit in hits):
            yield f"The paper is to be anonymous, but {name} holds {listing(found)}."
        elif _AUTHOR_FIELD.search(content):
            yield f"The paper is to be anonymous, but the metadata of {name} names an author."


def _spelt(text: str) -> str:
    return "".join(_letter(letter) + _BREAK for letter in text)


def _letter(letter: str) -> str:
    forms = dict.fromkeys([latex(letter), letter, f"\\u{ord(letter):04x}"])
    return rf"(?:{'|'.join(map(re.escape, forms))})(?:\{{\}})?"

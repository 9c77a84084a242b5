"""Keep this machine's paths out of every archive, and the authors out of an anonymous one."""

import re
from collections.abc import Collection, Mapping
from functools import partial
from pathlib import Path

import yaml

from paretopress.archive.members import Member, files_of, opened
from paretopress.archive.sensitive import holds_any
from paretopress.archive.wheel import WHEEL
from paretopress.errors import InputError
from paretopress.plan import layout
from paretopress.plan.paper import Paper
from paretopress.readers.text import read_text
from paretopress.readers.yaml_file import MOST_BYTES
from paretopress.report.anonymity import marks
from paretopress.report.anonymity.searching import Weight, fold, search
from paretopress.support.wording import abridged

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


def refuse_copied_secrets(
    members: Mapping[str, Member], users: Collection[str], secrets: Collection[str]
) -> None:
    """Our own files can have one only from the user's, as a run has its study's settings."""
    ours = {name: m for name, m in files_of(members).items() if name not in users and name != WHEEL}
    texts = (name for name in ours if "/figures/" not in name)  # those are slow, and only labelled
    if found := [name for name in texts if secrets and holds_any(name, ours[name], secrets)]:
        heading = (
            "these results hold a secret of a file that you exclude, or of the environment. Keep "
            'it out of the studies, let your code read it, and run "snakemake":'
        )
        raise InputError("\n  ".join([heading, *abridged(found, _MOST_SHOWN)]))


def check_privacy(
    members: Mapping[str, Member],
    paper: Paper,
    code: Collection[str],
    users: Collection[str],
    allowed: Collection[str] = (),
) -> list[str]:
    """Refuse what must not be there, and return warnings of what might not be meant.

    `users` are the user's own files, and `allowed` the words that they know to be harmless.
    """
    identity = marks.of_identity(paper.authors) if paper.anonymous else ()
    harmless = {f'"{fold(word)}"' for word in allowed}
    wanted = [*marks.of_folders(), *(m for m in identity if fold(m.what) not in harmless)]
    faults: dict[str, str] = {}
    doubts: dict[str, str] = {}
    for name in sorted(members):
        is_ours = name not in users and name.startswith((WHEEL, f"{layout.RESULTS}/"))
        if is_ours and name.endswith((".pdf", ".html")):
            continue  # their sources were searched, and they hold references and others' code
        own = [mark for mark in wanted if mark.weight is Weight.SURE or not is_ours]
        for mark, place in search(name, partial(opened, members[name]), own):
            # One may cite one's own work, and our wheel may do so too.
            may_cite = mark.is_citable and (name == WHEEL or name.endswith(".bib"))
            is_fault = paper.anonymous and not may_cite
            is_fault |= mark.what == marks.PROJECT and name in code
            (faults if is_fault else doubts).setdefault(place, f"{place} holds {mark.what}")
    if faults:
        heading = (
            "the archive would not be anonymous. Edit these, or leave them out with --exclude. "
            "If a word gives nobody away, name it with --allow:"
            if paper.anonymous
            else "these would not work in another folder. Write paths from the project's folder:"
        )
        raise InputError("\n  ".join([heading, *abridged(list(faults.values()), _MOST_SHOWN)]))
    return abridged(list(doubts.values()), _MOST_SHOWN)

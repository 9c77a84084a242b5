"""Keep this machine's paths out of every archive, and the authors out of an anonymous one."""

import io
import json
import re
import zipfile
from collections.abc import Collection, Mapping
from functools import partial
from pathlib import Path

import numpy as np
import yaml

from paretopress.archive.members import Member, opened
from paretopress.archive.wheel import WHEEL
from paretopress.errors import InputError
from paretopress.plan import layout
from paretopress.plan.paper import Paper
from paretopress.readers.text import read_text
from paretopress.readers.yaml_file import MOST_BYTES
from paretopress.report.anonymity import marks
from paretopress.report.anonymity.searching import Weight, search
from paretopress.runs.shelf import StoredFile
from paretopress.support.wording import abridged
from paretopress.usercode.inputs import ABSENT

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
    wanted = [*marks.of_folders(), *(marks.of_identity(paper.authors) if paper.anonymous else ())]
    faults: dict[str, str] = {}
    doubts: dict[str, str] = {}
    for name in sorted(members):
        is_ours = name == WHEEL or Path(name).is_relative_to(layout.RESULTS)
        own = [mark for mark in wanted if mark.weight is Weight.SURE or not is_ours]
        for mark, place in search(name, partial(opened, members[name]), own):
            # One may cite one's own work, and our wheel may do so too.
            may_cite = name == WHEEL or name.endswith(".bib")
            is_fault = paper.anonymous and mark.weight > Weight.HINT and not may_cite
            is_fault |= mark.what == marks.PROJECT and name in code
            (faults if is_fault else doubts).setdefault(place, f"{place} holds {mark.what}")
    if faults:
        heading = (
            'the archive would not be anonymous. Edit these, or leave them out with "--exclude":'
            if paper.anonymous
            else "these would not work in another folder. Write paths from the project's folder:"
        )
        raise InputError("\n  ".join([heading, *abridged(list(faults.values()), _MOST_SHOWN)]))
    return abridged(list(doubts.values()), _MOST_SHOWN)

"""Take what the project needs and what the user names, but no secret that is not named."""

import shlex
from collections.abc import Collection
from pathlib import Path

from paretopress.archive.members import files_of
from paretopress.archive.selection import BARRED, PRIVATE, Reason, Selection, gravest, matches
from paretopress.archive.sensitive import first_secret, is_named_like_a_secret, values_of
from paretopress.archive.wheel import PARTS_OF_CHECKOUT, is_checkout
from paretopress.errors import InputError

_USUAL = (
    *("[Rr][Ee][Aa][Dd][Mm][Ee]*", "LICEN[CS]E*", "[Ll]icen[cs]e", "[Ll]icen[cs]e.md", "COPYING*"),
    *("[Ll]icen[cs]e.txt", "NOTICE*", "CITATION.cff", "requirements.txt", "config/*.schema.json"),
)


def choose(needed: Collection[str], selection: Selection) -> tuple[list[str], set[str]]:
    """Returns the needed files that the user withholds, and the secrets that must stay behind."""
    files = sorted(name for name in needed if Path(name).is_file())
    withheld = [name for name in files if selection.is_withheld(name)]
    secrets = values_of(name for name in files if not selection.is_included(name))
    _refuse_undecided([name for name in files if name not in withheld], selection, secrets)
    for name in (*matches(*_USUAL), *_asked_for(selection)):
        selection.sweep(name)
    for name, member in files_of(selection.members).items():
        if not selection.is_included(name) and first_secret(name, member, secrets):
            selection.leave_out(name, Reason.SENSITIVE)
    for name in needed:
        if name in withheld:
            selection.leave_out(name, Reason.EXCLUDED)
        elif name in files:
            selection.add(name)
        elif selection.objections(name) <= {Reason.IGNORED}:
            selection.add(f"{name}/")  # without what it holds
    return withheld, secrets


def _asked_for(selection: Selection) -> list[str]:
    names = list(PARTS_OF_CHECKOUT) if is_checkout() else []
    for pattern in selection.included:
        if not (found := [pattern] if Path(pattern).exists() else list(matches(pattern))):
            raise InputError(f'--include "{pattern}" fits no file; paths start at the project')
        if barred := selection.objections(pattern) & BARRED if found == [pattern] else None:
            raise InputError(f"{pattern} cannot be packed: it is {gravest(barred).value}")
        names += found
    return names


def _refuse_undecided(names: list[str], selection: Selection, secrets: Collection[str]) -> None:
    faults = {name: fault for name in names if (fault := _fault(name, selection, secrets))}
    if faults:
        example = shlex.quote(next(iter(faults)))
        heading = (
            "the project needs files that are not packed unasked. Give the path of each, as in "
            f"--exclude {example} if the reviewer is to supply it, or --include if it may be "
            "published:"
        )
        raise InputError("\n  ".join([heading, *faults.values()]))


def _fault(name: str, selection: Selection, secrets: Collection[str]) -> str | None:
    path, reasons = Path(name), selection.objections(name)
    if barred := reasons & BARRED:
        link = f" (a link to {path.resolve()})" if path.resolve() != path.absolute() else ""
        link = "" if name.startswith("../") else link
        return f"{name}{link} is {gravest(barred).value}; to pack it, copy it into the project"
    if path.is_absolute() or name.startswith("../"):
        return f"{name}: to pack it, name it by its path from the project's folder"
    if selection.is_included(name):
        return None
    if Reason.EXCLUDED in reasons:
        return f"{name} fits a pattern or a folder of --exclude"
    if is_named_like_a_secret(path):
        return f"{name} is named like a secret"
    if place := first_secret(name, path, secrets):
        return place
    if private := reasons & PRIVATE:
        return f"{name} is {gravest(private).value}"
    return None

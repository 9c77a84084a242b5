"""What an archive has besides the project: paretopress, the pins, a citation and a README."""

import os
import re
from dataclasses import dataclass, field
from fnmatch import fnmatch
from itertools import count
from pathlib import Path

from paretopress.archive import pins, wheel
from paretopress.archive.citation import CITATION, citation
from paretopress.archive.members import CHECKSUMS, Members, content
from paretopress.archive.needs import Needs
from paretopress.archive.readme import README, readme
from paretopress.archive.selection import Reason, is_ours
from paretopress.plan.project import CONFIG
from paretopress.plan.records import Project
from paretopress.report.title import title_of
from paretopress.support.wording import listing


@dataclass
class Contents:
    """An archive's members, and what the user is to be told of them."""

    members: Members
    left_out: dict[str, Reason]
    withheld: list[str]
    """Needed files that the reviewer must supply."""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def add_own_files(project: Project, needs: Needs, contents: Contents) -> None:
    _add_wheel(contents.members)
    pinned = _add_pins(needs, contents)
    _add_citation(project, contents)
    own_readme = _make_way_for_readme(contents)
    members, withheld = contents.members, contents.withheld
    members[README] = readme(project, members, needs, pinned, own_readme, withheld)
    if withheld:
        contents.notes.append(f"The README asks the reviewer to supply {listing(withheld)}.")


def _add_wheel(members: Members) -> None:
    for name in [name for name in members if fnmatch(name, wheel.ANY_WHEEL)]:
        del members[name]
    is_home = wheel.is_checkout()  # then the wheel must hold no more than the archive
    members[wheel.WHEEL] = wheel.wheel_of_checkout(members) if is_home else wheel.installed_wheel()


def _add_pins(needs: Needs, contents: Contents) -> pins.Pins:
    pinned = pins.pin_project(needs.packages, needs.code)
    if set(filter(str.strip, pins.own_requirements())) - set(pinned.text().splitlines()):
        _move_aside(pins.REQUIREMENTS, contents)
    contents.members[pins.REQUIREMENTS] = pinned.text().encode()
    contents.warnings += pinned.warnings()
    if needs.programs:
        names = listing(sorted(needs.programs))
        contents.warnings.append(f"A reader must have {names} on PATH; the README says so.")
    return pinned


def _add_citation(project: Project, contents: Contents) -> None:
    members, paper = contents.members, project.paper
    is_users = CITATION in members and not is_ours(Path(CITATION))
    if is_users and paper.anonymous:
        contents.notes.append(f"In place of your {CITATION}, the archive has one without authors.")
    if not is_users or paper.anonymous:
        members[CITATION] = citation(title_of(project), paper)
    if not (is_users or paper.anonymous or paper.authors):
        contents.warnings.append(f'{CONFIG} has no authors, so {CITATION} says "Anonymous".')
    if not any(name.upper().startswith(("LICEN", "COPYING")) for name in members):
        contents.notes.append("There is no LICENSE file to tell readers what they may reuse.")


def _make_way_for_readme(contents: Contents) -> str | None:
    """Returns the name that the user's own has now."""
    members = contents.members
    if is_ours(Path(README)):
        members.pop(CHECKSUMS, None)
    _move_aside(CHECKSUMS, contents)
    # A reader's file system may not tell readme.md from README.md.
    for name in [name for name in members if name.lower() == README.lower()]:
        if is_ours(Path(name)) or content(members[name]) == pins.starter_text(README).encode():
            del members[name]
        _move_aside(name, contents)
    return min((n for n in members if re.fullmatch(r"readme[\w.]*", n.lower())), default=None)


def _move_aside(name: str, contents: Contents) -> None:
    if name in contents.members:
        stem, suffix = os.path.splitext(name)  # noqa: PTH122
        others = (f"{stem}.own{n if n > 1 else ''}{suffix}" for n in count(1))
        new = next(other for other in others if other not in contents.members)
        contents.members[new] = contents.members.pop(name)
        contents.notes.append(f"Your {name} is {new} in the archive.")

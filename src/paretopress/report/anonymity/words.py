"""Words that give nobody away, even if an author's name, address or institution has them."""

import re
from functools import cache

from paretopress.config.shipped import ROOT
from paretopress.support.fingerprint import PACKAGE

# Of shared accounts and addresses, and of mail that anyone can have.
_ACCOUNTS = """
    admin administrator codespace contact debian docker ec2 guest hello info jovyan mail nobody
    noreply office root runner student ubuntu user users vagrant vscode www
    126 163 aol fastmail foxmail github gmail gmx googlemail hotmail icloud live me outlook posteo
    proton protonmail qq web yahoo yandex
"""
_INSTITUTIONS = """
    academy advanced aerospace agency applied architecture artificial arts automotive campus center
    central centre centro chair chemistry civil college company computer computing corp council
    departamento department dept division east eastern ecole economy electric energy engineering
    escuela faculty federal fur gmbh graduate group health hochschule hospital inc industrial
    industry institut institute instituto intelligence intelligent international istituto lab
    laboratoire laboratories laboratory labs limited llc ltd marine materials medicine ministry
    nacional national normal north northern nuclear ocean open politecnico polytechnic research
    royal school science sciences society software south southern state studies systems tech
    technische universidad universidade universita universitat universite universiteit university
    water west western das del della der des und
"""
_PROCESSORS = "amd apple arm intel"  # a paper names the one that made its runs
_SUBJECT = re.compile(r"\w{3,}(?:ics?|ical|olog(?:y|ies)|[st]ions?|[st]ional|ment(?:s|al)?)")


def is_shared(account: str) -> bool:
    """Whether many people have this user name or mail provider."""
    return account in _ACCOUNTS.split()


def is_common(word: str) -> bool:
    """For a folded word."""
    return word in _vocabulary() or bool(_SUBJECT.fullmatch(word))


@cache
def _vocabulary() -> frozenset[str]:
    """Our own code and templates serve as a dictionary of the field. Names there have capitals."""
    files = [*PACKAGE.rglob("*.py"), *(ROOT / "manuscript").rglob("*.tex")]
    text = " ".join(file.read_text("utf-8") for file in files)
    words = re.findall(r"(?<=\s)[a-z]+(?=[.,;:]?\s)", text)
    return frozenset([*words, *_INSTITUTIONS.split(), *_PROCESSORS.split()])

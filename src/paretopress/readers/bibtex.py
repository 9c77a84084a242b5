"""BibTeX files, as people and reference managers write them."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NoReturn

from paretopress.errors import InputError
from paretopress.readers.formats import read_bytes
from paretopress.readers.text import plain_text

_MOST_BYTES = 64 << 20
_OPENING = re.compile(r"%.*|@\s*(\w+)\s*([{(])|^[ \t]*@\w+[ \t]+\S+,$", re.M)
_GAP = re.compile(r"(?:\s+|%.*)*")
_WORD = re.compile(r"[^\s\"#%(),={}]+")
_KEY = re.compile(r"[^\s,{}=]+")
_DELIMITER = re.compile(r'[{}"]')
_DECLARED_ENCODING = re.compile(rb"^% Encoding: ((?:cp|windows-|iso)[-\w]+)", re.I | re.M)  # JabRef


class Abbreviation(str):
    """A name that the file does not define, such as `jan`. A style may."""


Value = tuple[str, ...]  # the parts that "#" joins


@dataclass(frozen=True)
class Entry:
    kind: str
    key: str
    fields: dict[str, Value]  # by their names in lower case
    line: int = field(compare=False)

    def text(self, name: str) -> str:
        return "".join(self.fields.get(name, ()))


@dataclass
class Bibliography:
    entries: dict[str, Entry] = field(default_factory=dict)  # by their keys in lower case
    preambles: list[Value] = field(default_factory=list)


def read_bibliography(path: Path) -> Bibliography:
    """Each entry stands alone: its `@string`s and its `crossref` are filled in."""
    reader = _Reader(path, _text(path))
    found = reader.read()
    found.entries = {key: reader.completed(entry) for key, entry in found.entries.items()}
    return found


def _text(path: Path) -> str:
    data = read_bytes(path, _MOST_BYTES)
    declared = _DECLARED_ENCODING.search(data[:200])
    return plain_text(path, data, declared[1].decode() if declared else None)


class _Reader:
    def __init__(self, path: Path, text: str) -> None:
        # Text from a web page has no-break spaces, at which BibTeX would not part the authors.
        self.path, self.text, self.at = path, text.replace("\xa0", " "), 0
        self.found = Bibliography()
        self.strings: dict[str, Value] = {}

    def read(self) -> Bibliography:
        line, counted = 1, 0
        while opening := _OPENING.search(self.text, self.at):
            self.at = opening.end()
            if opening[0].startswith("%"):
                continue
            line, counted = line + self.text.count("\n", counted, opening.start()), opening.start()
            if not opening[1]:
                self._fail('a "{" must follow the type of the entry', line)
            kind, closing = opening[1].lower(), "}" if opening[2] == "{" else ")"
            if kind == "comment":
                if closing == "}":
                    self._delimited("}")
            elif kind == "preamble":
                self.found.preambles.append(self._value())
            elif kind == "string":
                self.strings |= self._fields(closing, line)
            else:
                self._entry(kind, closing, line)
        return self.found

    def completed(self, entry: Entry) -> Entry:
        if not (name := entry.text("crossref").strip()):
            return entry
        if not (parent := self.found.entries.get(name.lower())):
            self._fail(f'the crossref of "{entry.key}" is "{name}", which is no entry', entry.line)
        fields = {"booktitle": parent.fields["title"]} if "title" in parent.fields else {}
        fields |= {key: value for key, value in parent.fields.items() if key != "doi"}
        fields |= entry.fields
        return replace(entry, fields={k: v for k, v in fields.items() if k != "crossref"})

    def _entry(self, kind: str, closing: str, line: int) -> None:
        key = self._take(_KEY)
        if not key or not (self._accepts(",") or self.text.startswith(closing, self.at)):
            self._fail("an entry must begin with its key, which has no spaces, and a comma", line)
        entry = Entry(kind, key, self._fields(closing, line), line)
        first = self.found.entries.setdefault(key.lower(), entry)
        if first.fields != entry.fields:
            self._fail(f'another entry has the key "{first.key}", on line {first.line}', line)

    def _fields(self, closing: str, line: int) -> dict[str, Value]:
        fields: dict[str, Value] = {}
        while not self._accepts(closing):
            name = self._take(_WORD)
            if name.startswith("@") or self.at == len(self.text):
                self._fail(f'this entry lacks a closing "{closing}"', line)
            if not name or not self._accepts("="):
                self._fail('expected a field, such as "year = 2020"')
            fields.setdefault(name.lower(), self._value())  # BibTeX keeps the first, too
            end = self.at
            if not self._accepts(",") and _WORD.match(self.text, self.at):
                if self.text[self.at] == "@":
                    continue
                end = len(self.text[:end].rstrip())
                self._fail(
                    f'after the field "{name}" a comma is missing, or its braces do not match',
                    self.text.count("\n", 0, end) + 1,
                )
        return fields

    def _value(self) -> Value:
        parts: list[str] = []
        while not parts or self._accepts("#"):
            if self._accepts("{"):
                parts.append(self._delimited("}"))
            elif self._accepts('"'):
                parts.append(self._delimited('"'))
            elif word := self._take(_WORD):
                own = word if word[0].isdigit() else Abbreviation(word)
                parts += self.strings.get(word.lower(), (own,))
            else:
                self._fail("a value is missing; write it in braces")
        return tuple(parts)

    def _delimited(self, closing: str) -> str:
        start, depth = self.at, 0
        for mark in _DELIMITER.finditer(self.text, start):
            if depth == 0 and mark[0] == closing:
                self.at = mark.end()
                return re.sub(r"[ \t\n]+", " ", self.text[start : mark.start()])
            depth += {"{": 1, "}": -1, '"': 0}[mark[0]]
            if depth < 0:
                break
        self._fail("a brace or quotation mark opens here, and is not closed")

    def _take(self, pattern: re.Pattern[str]) -> str:
        self._skip_gap()
        found = pattern.match(self.text, self.at)
        self.at = found.end() if found else self.at
        return found[0] if found else ""

    def _accepts(self, sign: str) -> bool:
        self._skip_gap()
        is_next = self.text.startswith(sign, self.at)
        self.at += is_next
        return is_next

    def _skip_gap(self) -> None:
        if gap := _GAP.match(self.text, self.at):
            self.at = gap.end()

    def _fail(self, cause: str, line: int = 0) -> NoReturn:
        line = line or self.text.count("\n", 0, self.at) + 1
        raise InputError(f"{self.path}, line {line}: {cause}")

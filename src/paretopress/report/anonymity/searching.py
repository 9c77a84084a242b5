"""Search files for words, however they are encoded, accented or escaped."""

import bz2
import codecs
import contextlib
import gzip
import html
import logging
import lzma
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import islice
from pathlib import Path
from typing import IO, NamedTuple

_BLOCK = 1 << 22  # bytes, and then the rest of the line
_MOST_HITS = 3  # of one mark in one block
_MOST_DEPTH = 2  # of zip files within zip files
_UNPACKERS = {".gz": gzip.open, ".tgz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}
_UNPACKING_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError)
_JSON_LETTER = re.compile(r"\\u([0-9a-fA-F]{4})")
_TEX_ACCENT = re.compile(
    r"""\\["'`^~=.]|\\[cvuHkr](?=[ {]) ?|\\(?=(?:[ilLoO]|ss|ae)\b|[_&%#])|[{}]"""
)
_TEX_ARGUMENT = re.compile(r"(\\[a-zA-Z]{3,})\{")
_CITATION = re.compile(
    r",? et al|(?:19|20)\d\d[a-z]*\b"  # the latter is a key
    r"|(?:(?:,| and| &) [\w-]+){0,3}(?:'s)?(?:,? \((?:19|20)\d\d|[ ~]?\\cite)"
)
_ACCENT = re.compile("[\u0300-\u036f]")
_PLAIN_LETTERS = str.maketrans({"ø": "o", "ł": "l", "ı": "i", "đ": "d", "æ": "ae"})


class Weight(IntEnum):
    HINT = 1  # it may well mean something else
    LIKELY = 2  # it tells in text that the user wrote, but can turn up by chance in other bytes
    SURE = 3


@dataclass(frozen=True)
class Mark:
    what: str
    pattern: str  # for folded text
    needle: str  # a part of every match, which is far quicker to look for
    weight: Weight = Weight.SURE
    is_citable: bool = False  # whether a reference to the authors' own work would hold it


class Hit(NamedTuple):
    mark: Mark
    place: str


class Text(NamedTuple):
    name: str
    line: int  # of its beginning; 0 if it was sifted from binary data
    text: str


def fold(text: str) -> str:
    """In lower case and without accents, be they Unicode's, LaTeX's, JSON's or HTML's."""
    if "&" in text:
        text = re.sub(r"&#?\w+;", lambda found: html.unescape(found[0]).replace("\n", " "), text)
    if "\\" in text:
        text = _JSON_LETTER.sub(lambda found: chr(max(int(found[1], 16), 32)), text)
        text = _TEX_ACCENT.sub("", _TEX_ARGUMENT.sub(r"\1 ", text).replace("}{", " "))
    if text.isascii():
        return text.lower()
    return _ACCENT.sub("", unicodedata.normalize("NFKD", text)).casefold().translate(_PLAIN_LETTERS)


def search(name: str, opener: Callable[[], IO[bytes]], marks: Sequence[Mark]) -> Iterator[Hit]:
    """The places of these marks in a file's name and content. A folder's name ends in "/"."""
    for mark in marks:
        if re.search(mark.pattern, fold(name)):
            yield Hit(mark, f"the name of {name}")
    if name.endswith("/"):
        return
    with opener() as file:
        for own, line, raw in texts(name, file):
            text = fold(raw)
            for mark in marks:
                if mark.needle in text and (line or mark.weight is Weight.SURE):
                    for found in islice(_matches(mark, text), _MOST_HITS):
                        number = line + text.count("\n", 0, found.start())
                        yield Hit(mark, f"{own}, line {number}" if line else own)


def _matches(mark: Mark, text: str) -> Iterator[re.Match[str]]:
    """One may cite oneself by the family name, as anyone else would."""
    for found in re.finditer(mark.pattern, text):
        if mark.weight > Weight.HINT or not _CITATION.match(text, found.end()):
            yield found


def texts(name: str, file: IO[bytes], depth: int = 0) -> Iterator[Text]:
    """All that can be read in a file, and in the files within it."""
    head = file.read(1024)
    file.seek(0)
    # What turns out to be no such container is searched as it is.
    with contextlib.suppress(OSError, EOFError, RuntimeError, ValueError, *_UNPACKING_ERRORS):
        if head.startswith(b"PK\3\4") and depth < _MOST_DEPTH:
            with zipfile.ZipFile(file) as archive:
                for entry in archive.infolist():
                    yield Text(name, 0, entry.filename)
                    with archive.open(entry) as inner:
                        yield from texts(f"{name}: {entry.filename}", inner, depth + 1)
            return
        if head.startswith(b"%PDF"):  # its bytes are searched as well
            yield Text(f"{name} (its text)", 1, _text_of_pdf(file))
        if unpack := _UNPACKERS.get(Path(name).suffix):
            with unpack(file) as inner:  # type: ignore[operator]
                yield from texts(f"{name} (unpacked)", inner, depth + 1)
            return
    file.seek(0)
    if head.startswith(b"\x93NUMPY") and re.search(rb"'descr': '.[biufc]\d", head):
        return
    if head.startswith(b"\x93NUMPY") and b"'descr': '<U" in head:
        text = file.read()[head.find(b"\n", 10) + 1 :].decode("utf-32-le", "replace")
        yield Text(name, 0, text)
    elif head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        yield Text(name, 1, file.read().decode("utf-16", "replace"))
    elif b"\0" in head or head.startswith(b"%PDF"):
        while block := file.read(_BLOCK) + file.readline(_BLOCK):
            yield Text(name, 0, block.replace(b"\0", b"").decode(errors="replace"))
    else:
        line = 1
        while block := file.read(_BLOCK) + file.readline(_BLOCK):
            yield Text(name, line, _decoded(block))
            line += block.count(b"\n")


def _text_of_pdf(file: IO[bytes]) -> str:
    import pypdf  # it is slow to load, and most projects have no PDF of their own

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        reader = pypdf.PdfReader(file)
        pages = [page.extract_text() for page in reader.pages]
        return "\n".join([*pages, *map(str, (reader.metadata or {}).values())])
    except Exception:  # a damaged or locked file fails in many ways
        return ""


def _decoded(block: bytes) -> str:
    try:
        return block.decode()
    except UnicodeDecodeError:
        return block.decode("cp1252", "replace")

"""From a file's bytes to its text."""

import re
from pathlib import Path

from charset_normalizer import CharsetMatch, from_bytes

from paretopress.errors import InputError
from paretopress.readers.formats import is_zip, read_bytes

# The rank of each, and the most disorder that a text in it may show. Left to choose among all code
# pages, or to rank these, the library garbles short tables, formulas and names such as ε-MOEA.
_ENCODINGS = {
    **dict.fromkeys(("utf_32", "utf_16", "ascii", "utf_8"), (1, 2.0)),
    "cp1252": (2, 0.2),
    **dict.fromkeys(("utf_16_le", "utf_16_be", "utf_32_le", "utf_32_be"), (3, 0.5)),
}
_LONE_RETURN = re.compile(r"\r(?!\n)")
_LINE_END = re.compile(r"\r\r?\n|\r")
_PADDING = "\x1a\x00"


def read_text(path: Path, most_bytes: int) -> str:
    return plain_text(path, read_bytes(path, most_bytes))


def plain_text(path: Path, data: bytes, encoding: str | None = None) -> str:
    """With "\\n" for every kind of line end."""
    if is_zip(data):
        raise InputError(f"{path}: this is a workbook or an archive; save it as plain text")
    return _LINE_END.sub("\n", _decoded(path, data, encoding, ""))


def table_text(path: Path, data: bytes, encoding: str | None) -> bytes:
    """As UTF-8, with LF or CRLF."""
    hint = ', or name it, as in "encoding: cp1252" (Western) or "encoding: cp1251" (Cyrillic)'
    text = _decoded(path, data, encoding, hint)
    for space in "\xa0\u2009\u202f":
        text = text.replace(space, " ")
    if "\r" in text and _LONE_RETURN.search(text):
        text = _LINE_END.sub("\n", text)
    if (place := text.find("\x00")) >= 0:
        line = text.count("\n", 0, place) + 1
        raise InputError(f"{path}, line {line}: this is binary data; save it as CSV or plain text")
    return text.encode(errors="replace")


def _decoded(path: Path, data: bytes, encoding: str | None, hint: str) -> str:
    if encoding:
        try:
            text = data.decode(encoding)
        except LookupError:
            raise InputError(f'{path}: "{encoding}" is no encoding of text') from None
        except UnicodeError as error:
            raise InputError(f"{path}: this is not {encoding} ({error})") from None
    else:
        text = str(_likeliest(path, data, hint))
    return text.replace("\ufeff", "").rstrip(_PADDING)  # joined files have a mark each


def encoding_of(path: Path, data: bytes) -> str:
    """One in which more text can be appended, and so with its byte order but no mark."""
    encoding = _likeliest(path, data, "").encoding
    if encoding in ("utf_16", "utf_32"):
        return encoding + ("_le" if data.startswith(b"\xff") else "_be")
    return "utf_8" if encoding == "ascii" else encoding


def _likeliest(path: Path, data: bytes, hint: str) -> CharsetMatch:
    matches = from_bytes(data, cp_isolation=list(_ENCODINGS), threshold=2.0)
    if not (fitting := [m for m in matches if m.chaos < _ENCODINGS[m.encoding][1]]):
        raise InputError(f"{path}: its encoding is unclear; save it as UTF-8{hint}")
    return min(fitting, key=lambda m: (_ENCODINGS[m.encoding][0], m.chaos))

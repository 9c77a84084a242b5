"""From a file's bytes to its text."""

import re
from pathlib import Path

from charset_normalizer import from_bytes

from paretopress.errors import InputError
from paretopress.readers.formats import is_zip, read_bytes

# Left to choose among all code pages, the library garbles short tables.
_ENCODINGS = "ascii utf_8 utf_16 utf_16_le utf_16_be utf_32 utf_32_le utf_32_be cp1252"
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
    text = _decoded(path, data, encoding, ', or name its code page, as in "encoding: cp1251"')
    for space in "\xa0\u2009\u202f":
        text = text.replace(space, " ")
    if _LONE_RETURN.search(text):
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
    elif (match := from_bytes(data, cp_isolation=_ENCODINGS.split()).best()) is not None:
        text = str(match)
    else:
        raise InputError(f"{path}: this is no text in Unicode or cp1252; save it as UTF-8{hint}")
    return text.replace("\ufeff", "").rstrip(_PADDING)  # joined files have a mark each

"""From a file's bytes to its text."""

import codecs
import re
from pathlib import Path

from paretopress.errors import InputError
from paretopress.readers.formats import is_zip, read_bytes

_LINE_END = r"\r\r?\n|\r"
_PADDING = "\x1a\x00"
_PIECE = 1 << 18  # bytes, which fit the processor's cache
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The dashes, the fixed space, ° ± and µ stand at these bytes in nearly all of Windows' code pages.
_SHARED_SIGNS = bytes(range(128)) + b"\x96\x97\xa0\xb0\xb1\xb5"


def read_text(path: Path, most_bytes: int) -> str:
    """The text of a UTF-8, UTF-16 or UTF-32 file, with "\\n" for every kind of line end."""
    data = read_bytes(path, most_bytes)
    if is_zip(data):
        raise InputError(f"{path}: this is a workbook or an archive; save it as plain text")
    text = _decoded(path, data, _encoding(data), "").rstrip(_PADDING)
    return re.sub(_LINE_END, "\n", text)


def table_text(path: Path, data: bytes, encoding: str | None) -> bytes:
    """As UTF-8, with LF or CRLF. A large ASCII file passes without a copy."""
    found = _encoding(data)
    if not data.isascii() or found != "utf-8":
        if encoding is None and found == "utf-8" and not data.translate(None, _SHARED_SIGNS):
            found = "cp1252"
        is_marked = data.startswith((codecs.BOM_UTF8, *(mark for mark, _ in _MARKS)))
        hint = ', or name its code page, as in "encoding: cp1252"'
        text = _decoded(path, data, found if is_marked else encoding or found, hint)
        data = re.sub("[\xa0\u2009\u202f]", " ", text).encode(errors="replace")
    data = data.rstrip(_PADDING.encode())
    if b"\r" in data and _has_lone_returns(data):
        data = re.sub(_LINE_END.encode(), b"\n", data)
    if (place := data.find(b"\x00")) >= 0:
        line = data.count(b"\n", 0, place) + 1
        raise InputError(f"{path}, line {line}: this is binary data; save it as CSV or plain text")
    return data


def _decoded(path: Path, data: bytes, encoding: str, hint: str) -> str:
    try:
        return data.decode(encoding).replace("\ufeff", "")  # joined files have a mark each
    except UnicodeDecodeError as error:
        # A code page cannot be told from the bytes, and a wrong guess would garble names.
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        if encoding == "utf-8" and b"\x00" in data[:1000]:
            raise InputError(f"{path}: this is binary data; save it as CSV or plain text") from None
        raise InputError(
            f"{path}, line {line}: the byte 0x{data[error.start]:02x} is not {encoding.upper()}; "
            f"save the file as UTF-8{hint}"
        ) from None
    except (LookupError, UnicodeError):
        raise InputError(f'{path}: "{encoding}" is no encoding of text') from None


def _has_lone_returns(data: bytes) -> bool:
    import numpy as np  # a study file is read without it

    characters = np.frombuffer(data, np.uint8)
    pieces = (characters[start : start + _PIECE + 1] for start in range(0, len(data), _PIECE))
    return data.endswith(b"\r") or any(
        ((piece[:-1] == ord("\r")) & (piece[1:] != ord("\n"))).any() for piece in pieces
    )


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    if head[1::2].count(0) > len(head) / 4:
        return "utf-16-le"
    return "utf-16-be" if head[0::2].count(0) > len(head) / 4 else "utf-8"

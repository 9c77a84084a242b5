"""Bytes that hold a JSON header and some arrays, and show whether they are whole.

In order: the mark; the version and the header's length, as little-endian 32-bit integers; the
header; each array's little-endian 64-bit values, row by row; the SHA-256 of all that.
"""

import hashlib
import json
import struct
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paretopress.errors import InputError

MARK = b"PPMOCDE\n"
NEWEST = 2  # 1 is mocDE's fixed memory. A change to a header, its arrays or their meaning needs 3.
_PREFIX = struct.Struct(f"<{len(MARK)}sII")
_CHECKSUM = hashlib.sha256().digest_size


def pack(header: dict[str, Any], state: tuple[Any, ...], version: int) -> bytes:
    text = json.dumps(header, sort_keys=True).encode()
    values = (array.astype(array.dtype.newbyteorder("<")).tobytes() for array in _arrays(state))
    content = b"".join([_PREFIX.pack(MARK, version, len(text)), text, *values])
    return content + hashlib.sha256(content).digest()


def unpack(data: bytes) -> tuple[int, dict[str, Any], bytes]:
    """The version, the header, and the bytes to `fill` a state with."""
    if not data.startswith(MARK):
        raise InputError("this is not a saved state of AskTell")
    if len(data) < _PREFIX.size + _CHECKSUM:
        raise InputError("the saved state is damaged: it is cut short")
    _, version, length = _PREFIX.unpack_from(data)
    if not 1 <= version <= NEWEST:
        raise InputError(f"the saved state has format {version}; this release reads up to {NEWEST}")
    content, end = data[:-_CHECKSUM], _PREFIX.size + length
    if hashlib.sha256(content).digest() != data[-_CHECKSUM:]:
        raise InputError("the saved state is damaged: its checksum does not match")
    try:
        return version, json.loads(content[_PREFIX.size : end]), content[end:]
    except ValueError:
        raise InputError("the saved state is damaged: its header is not JSON") from None


def fill(state: tuple[Any, ...], values: bytes) -> None:
    """Overwrite the arrays of `state`, which must have the shapes of those that were packed."""
    if len(values) != sum(array.nbytes for array in _arrays(state)):
        raise InputError("its arrays do not have the sizes that its header implies")
    start = 0
    for array in _arrays(state):
        array.flat[:] = np.frombuffer(values, array.dtype.newbyteorder("<"), array.size, start)
        start += array.nbytes


def _arrays(state: tuple[Any, ...]) -> Iterator[NDArray[Any]]:
    for part in state:
        yield from _arrays(part) if isinstance(part, tuple) else [part]

"""Files that are either whole or absent, whenever the process ends."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


@contextmanager
def drafting(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once the block has ended well."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with draft.open("wb") as file:
            yield file
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_file(
    path: Path, content: bytes | str, durable: bool = False, like: Path | None = None
) -> None:
    """`durable` also survives a power cut, at the price of waiting for the disk.

    The file gets the permissions of `like`.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with drafting(path) as file:
            file.write(content.encode() if isinstance(content, str) else content)
            if like:
                shutil.copymode(like, file.name)
            if durable:
                file.flush()
                os.fsync(file.fileno())
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None

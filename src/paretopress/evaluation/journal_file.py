"""A journal on disk: a header, then a line of JSON for each evaluation. See `docs/costly.md`."""

import contextlib
import json
import os
import time
import zlib
from io import FileIO
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from paretopress.errors import InputError

FORMAT = 1
KINDS = ("values", "jacobian", "hessians")
Record = dict[str, Any]
_OPENING = b'{"paretopress journal": '
_CHECK = b', "crc": '
_ATTEMPTS = 5
_SYNC_EVERY = 1.0  # seconds. A kill loses no line, and a power cut at most so much work.


class JournalFile:
    """One run at a time may have it open. Only a torn last line is ever overwritten."""

    def __init__(self, path: Path) -> None:
        self.path, self._synced, self._end = path, 0.0, 0
        self._is_torn = False
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file, and so cannot be a journal")
        self._lock = FileLock(
            path.resolve().with_name(f".{path.resolve().name}.lock"), thread_local=False
        )
        try:
            self._file = _created(path)
        except OSError as error:
            raise InputError(f"{path}: the journal cannot be opened: {error.strerror}") from None
        try:
            self._lock.acquire(blocking=False)
        except Timeout:
            self._file.close()
            raise InputError(f"{path}: another run is writing to this journal") from None

    def read(self) -> list[Record]:
        """The header and the records; or nothing, if not even the header was finished."""
        self._file.seek(0)
        if not _OPENING.startswith(opening := self._file.read(len(_OPENING))):
            raise InputError(f"{self.path} is not a journal, and was left alone; name another file")
        lines = (opening + self._file.readall()).split(b"\n")
        records = [_parsed(line) for line in lines]
        whole = max((i + 1 for i, record in enumerate(records) if record), default=0)
        if records[0] and records[0]["paretopress journal"] > FORMAT:
            raise InputError(f"{self.path}: the journal was written by a later release")
        last = max((i for i, line in enumerate(lines) if line.strip()), default=0)
        for i in (i for i in range(last) if not records[i] and lines[i].strip()):
            remedy = "delete that line, and its evaluation is done again" if i else "it is no use"
            raise InputError(f"{self.path}, line {i + 1}: the journal is damaged; {remedy}")
        self._end = len(b"\n".join(lines[:whole]))
        return [record for record in records if record]

    def mend(self) -> None:
        """Drop a torn last record, once it is certain that this run may use the journal."""
        self._file.truncate(self._end)
        self._write(b"\n" * (self._end > 0))

    def begin(self, header: Record) -> None:
        self.append([{"paretopress journal": FORMAT} | header])

    def append(self, records: list[Record]) -> None:
        texts = (json.dumps(record).encode()[:-1] for record in records)
        self._write(b"".join(b"%b%b%d}\n" % (text, _CHECK, zlib.crc32(text)) for text in texts))
        if time.monotonic() - self._synced > _SYNC_EVERY:
            with contextlib.suppress(OSError):  # not every file system can
                os.fsync(self._file.fileno())
            self._synced = time.monotonic()

    def close(self) -> None:
        self._file.close()
        self._lock.release()
        with contextlib.suppress(OSError):
            Path(self._lock.lock_file).unlink()

    def _write(self, content: bytes) -> None:
        if self._is_torn:  # a line after a torn one would turn it into damage
            raise InputError(f"{self.path}: the journal's last line was cut short; run again")
        try:
            self._is_torn = True
            while content:
                content = content[self._file.write(content) :]
            self._is_torn = False
        except OSError as error:
            raise InputError(
                f"{self.path}: the journal cannot be written: {error.strerror}. What it holds is "
                "safe; mend that, and run again"
            ) from None


def kind_of(record: Record) -> str:
    return next(kind for kind in KINDS if kind in record)


def _created(path: Path) -> FileIO:
    for _ in range(_ATTEMPTS):  # another job may be clearing away empty folders
        with contextlib.suppress(FileNotFoundError):
            path.parent.mkdir(parents=True, exist_ok=True)
            return path.open("a+b", buffering=0)
    return path.open("a+b", buffering=0)


def _parsed(line: bytes) -> Record | None:
    text, _, check = line.strip().rpartition(_CHECK)
    return json.loads(text + b"}") if text and check == b"%d}" % zlib.crc32(text) else None

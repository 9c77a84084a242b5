"""What an archive holds, and zip files whose bytes depend on nothing else."""

import hashlib
import io
import os
import shutil
import stat
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import BinaryIO

from paretopress.support.atomic import drafting

Member = Path | bytes
"""A file or folder on disk, or content that was made for the archive."""
Members = dict[str, Member]  # by their paths in the archive; a folder's ends in "/"

CHECKSUMS = "SHA256SUMS"
_COMMENT = b"Written by paretopress pack"


def opened(member: Member) -> BinaryIO:
    return io.BytesIO(member) if isinstance(member, bytes) else member.open("rb")


def content(member: Member) -> bytes:
    return member if isinstance(member, bytes) else member.read_bytes()


def files_of(members: Mapping[str, Member]) -> Members:
    return {name: members[name] for name in sorted(members) if not name.endswith("/")}


def is_executable(member: Member) -> bool:
    return isinstance(member, Path) and bool(member.stat().st_mode & stat.S_IXUSR)


def sha256(member: Member) -> bytes:
    with opened(member) as file:
        return hashlib.file_digest(file, "sha256").digest()  # type: ignore[call-overload]


def checksums(members: Mapping[str, Member]) -> bytes:
    """As `sha256sum` writes them: a line whose name needs escapes begins with a backslash."""
    lines = []
    for name, member in files_of(members).items():
        escaped = name.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r")
        lines.append("\\" * (escaped != name) + f"{sha256(member).hex()}  {escaped}\n")
    return "".join(lines).encode()


def write_zip(file: BinaryIO, members: Mapping[str, Member], comment: bytes = b"") -> None:
    with zipfile.ZipFile(file, "w") as archive:
        archive.comment = comment
        for name, member in members.items():
            entry = zipfile.ZipInfo(name)  # it has a fixed date
            entry.create_system = 3  # Unix, or the modes would be ignored
            if entry.is_dir():
                entry.external_attr = (stat.S_IFDIR | 0o755) << 16
                archive.writestr(entry, b"")
                continue
            entry.external_attr = (stat.S_IFREG | (0o755 if is_executable(member) else 0o644)) << 16
            entry.compress_type = zipfile.ZIP_DEFLATED
            entry.file_size = len(member) if isinstance(member, bytes) else member.stat().st_size
            with opened(member) as source, archive.open(entry, "w") as target:
                shutil.copyfileobj(source, target, 1 << 20)


def write_archive(path: Path, top: str, members: Mapping[str, Member]) -> None:
    """Whole or not at all. It is streamed, since the runs may be larger than the memory."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with drafting(path) as file:
        write_zip(file, {f"{top}/{name}": members[name] for name in sorted(members)}, _COMMENT)


def is_archive(path: Path) -> bool:
    """Whether `pack` wrote it, whatever its name is now."""
    if not path.is_file() or path.stat().st_size < len(_COMMENT):
        return False
    with path.open("rb") as file:
        is_zip = file.read(2) == b"PK"
        file.seek(-len(_COMMENT), os.SEEK_END)
        return is_zip and file.read() == _COMMENT


def is_untouched(path: Path) -> bool:
    """Whether it is an archive of ours, with nothing added or changed since."""
    if not is_archive(path):
        return False
    try:
        with zipfile.ZipFile(path) as archive:
            names = {n.partition("/")[2]: n for n in archive.namelist() if not n.endswith("/")}
            listed = archive.read(names.pop(CHECKSUMS))
            return listed == b"".join(checksums({n: archive.read(names[n])}) for n in sorted(names))
    except (KeyError, zipfile.BadZipFile):
        return False

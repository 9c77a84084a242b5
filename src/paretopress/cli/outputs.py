"""The CSV file and the plot of `solve`, which replace nothing but what it wrote itself.

A hidden file beside them has their digests, so that the CSV file itself stays plain.
"""

import os
from itertools import count
from pathlib import Path

from paretopress.errors import InputError
from paretopress.support.atomic import write_file
from paretopress.support.digests import file_digest
from paretopress.support.wording import listing


def check_free(table: Path) -> None:
    if not table.name or table.suffix.lower() == ".pdf":
        raise InputError("--output names the CSV file; the plot goes beside it")
    if taken := _taken(table):
        raise InputError(
            f"solve did not write {listing(map(str, taken))}, or it has been edited since. Move "
            "that away, or give another name with --output."
        )
    folder = next(above for above in table.absolute().parents if above.exists())
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"{table} cannot be written, since {folder} is no folder open to you")


def still_free(table: Path) -> Path:
    """Or else a numbered name: a file that came during the run must stay, and so must the run."""
    names = (table.with_stem(f"{table.stem}-{n}") if n > 1 else table for n in count(1))
    return next(name for name in names if not _taken(name))


def write_output(path: Path, content: bytes | str) -> None:
    write_file(path, content)
    record = _record(path)
    others = {name: own for name, own in _written(record).items() if name != path.suffix}
    digests = others | {path.suffix: file_digest(path)}
    write_file(record, "".join(f"{own} {suffix}\n" for suffix, own in digests.items()))


def _taken(table: Path) -> list[Path]:
    def is_ours(path: Path) -> bool:
        is_plain = path.is_file() and not path.is_symlink()
        return is_plain and _written(_record(path)).get(path.suffix) == file_digest(path)

    outputs = table, table.with_suffix(".pdf")
    return [path for path in outputs if os.path.lexists(path) and not is_ours(path)]


def _record(path: Path) -> Path:
    return path.with_name(f".{path.stem}.paretopress")


def _written(record: Path) -> dict[str, str]:
    """Digests, by the files' endings."""
    lines = record.read_text("utf-8", "replace").splitlines() if record.is_file() else []
    return {suffix: own for own, _, suffix in (line.partition(" ") for line in lines)}

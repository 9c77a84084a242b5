"""Which file holds which seeds. Files that exist are kept, whatever `seeds_per_job` is now."""

import os
import re
from pathlib import Path

_NAME = re.compile(r"seeds_(\d+)-(\d+)\.npz")
_ZIP_END = b"PK\x05\x06"


def block_name(seeds: range) -> str:
    return f"seeds_{seeds[0]}-{seeds[-1]}.npz"


def block_seeds(name: str) -> range:
    found = _NAME.fullmatch(name)
    return range(int(found[1]), int(found[2]) + 1) if found else range(0)


def stored_blocks(folder: Path) -> list[range]:
    try:
        names = os.listdir(folder)  # noqa: PTH208  (this is on the path of a call with nothing to do)
    except FileNotFoundError:
        return []
    return [seeds for seeds in map(block_seeds, names) if seeds]


def is_cut_short(file: Path) -> bool:
    """Whether the record that closes a zip file is missing."""
    with file.open("rb") as stream:
        stream.seek(max(stream.seek(0, os.SEEK_END) - 22, 0))
        return stream.read(4) != _ZIP_END


def cover(wanted: range, stored: list[range], seeds_per_job: int) -> list[range]:
    """Blocks that hold all `wanted` seeds: stored ones where possible, and new ones between."""
    waiting = sorted(stored, key=lambda block: (block.start, block.stop), reverse=True)
    blocks, seed = [], wanted.start
    while seed < wanted.stop:
        reached = []
        while waiting and waiting[-1].start <= seed:
            reached.append(waiting.pop())
        block = max(reached, key=lambda block: block.stop, default=range(0))
        if seed not in block:
            next_stored = waiting[-1].start if waiting else wanted.stop
            block = range(seed, min(seed + seeds_per_job, wanted.stop, next_stored))
        blocks.append(block)
        seed = block.stop
    return blocks

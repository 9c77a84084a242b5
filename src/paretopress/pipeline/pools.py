"""Where very many blocks of seeds are due, a few jobs share them.

A job costs Snakemake about as much as a run, and each choice of a job looks at all that wait. So
Snakemake is asked for only some blocks of a pool. The job of each does a share of the others first,
and takes them one by one, so that jobs side by side end together however unequal the blocks are.
"""

import contextlib
import math
from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from paretopress.plan import layout
from paretopress.plan.records import Comparison
from paretopress.runs.inventory import Inventory, Need

JOBS_PER_CORE = 32
_SURPLUS = 1.25  # of a share. The last jobs then have one block each, and leave no core waiting.


class DueBlock(NamedTuple):
    need: Need
    folder: str
    seeds: range

    @property
    def file(self) -> str:
        return layout.run_file(self.folder, self.seeds[0], self.seeds[-1])


class Pool:
    """All its blocks are stored once all its jobs have succeeded."""

    def __init__(self, blocks: list[DueBlock], jobs: int) -> None:
        self.blocks = blocks
        self.outputs = [block.file for block in blocks[-jobs:]]
        self._waiting = deque(blocks[:-jobs])
        self._share = math.ceil(_SURPLUS * len(self._waiting) / jobs)
        self._failed: dict[str, list[DueBlock]] = defaultdict(list)

    def share_of(self, output: str) -> Iterator[DueBlock]:
        """What the job of this output does before its own block. Threads may ask at once."""
        yield from self._failed.pop(output, ())
        with contextlib.suppress(IndexError):
            for _ in range(self._share):
                yield self._waiting.popleft()

    def note_failure(self, output: str, block: DueBlock) -> None:
        """For the job's next attempt, under `--retries`."""
        self._failed[output].append(block)


def form_pools(
    inventory: Inventory, comparisons: Iterable[Comparison], cores: int, apart: Collection[str]
) -> dict[str, Pool]:
    """By the file of each pooled block. The files `apart` keep jobs of their own.

    The blocks of a pool serve the same comparisons, so no target does a run that it does not need.
    """
    due = [
        DueBlock(need, need.folder, seeds)
        for need in inventory.needs.values()
        for seeds in need.due_blocks()
    ]
    size = len(due) / (JOBS_PER_CORE * cores)
    if size <= 1:
        return {}
    served = _comparisons_served(inventory, comparisons)
    alike = defaultdict(list)
    for block in (block for block in due if block.file not in apart):
        runs = block.need.runs
        alike[tuple(served[block.file]), runs.workers, runs.budget_from is None].append(block)
    pools = (
        Pool(blocks, jobs)
        for blocks in alike.values()
        if (jobs := max(math.ceil(len(blocks) / size), cores)) < len(blocks)
    )
    return {block.file: pool for pool in pools for block in pool.blocks}


def _comparisons_served(
    inventory: Inventory, comparisons: Iterable[Comparison]
) -> dict[str, list[int]]:
    """By run file: their numbers, also where it only sets a budget."""
    served = defaultdict(list)
    for number, comparison in enumerate(comparisons):
        cells = (runs for cell in comparison.runs for runs in (cell, cell.budget_from) if runs)
        for file in {block.file for runs in cells for block in inventory.blocks(runs)}:
            served[file].append(number)
    return served

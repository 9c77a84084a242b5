"""Which jobs of the rule `run` Snakemake is asked for, and which blocks each of them does."""

from collections.abc import Iterable
from typing import Any

from paretopress.pipeline.invocation import Invocation
from paretopress.pipeline.pools import DueBlock, Pool, form_pools
from paretopress.plan import layout
from paretopress.plan.records import Project, Runs
from paretopress.runs.inventory import Inventory
from paretopress.support.memo import signature
from paretopress.support.threads import processors


class RunJobs:
    def __init__(self, inventory: Inventory, project: Project, invocation: Invocation) -> None:
        self._inventory, self._is_brief = inventory, invocation.does_jobs_in_threads
        self.stored = inventory.shelf.paths()
        self._pools: dict[str, Pool] = {}
        if self._is_brief:
            comparisons = (c for s in project.studies.values() for c in s.comparisons.values())
            cores = min(invocation.cores, processors())
            self._pools = form_pools(inventory, comparisons, cores, {*invocation.targets})

    def files(self, cells: Iterable[Runs]) -> list[str]:
        """The inputs of a job that reads these cells.

        Snakemake tries a rule on each input, and only the newest stored file can make a job due.
        But without the default profile, another list of inputs would make it due as well.
        """
        blocks = (block for runs in cells for block in self._inventory.blocks(runs))
        files = list(dict.fromkeys(block.file for block in blocks))
        if not self._is_brief:
            return files
        stored = [file for file in files if file in self.stored]
        pools = dict.fromkeys(self._pools[file] for file in files if file in self._pools)
        return [
            *([max(stored, key=_written)] if stored else []),
            *(file for file in files if file not in self.stored and file not in self._pools),
            *(file for pool in pools for file in pool.outputs),
        ]

    def block(self, wildcards: Any) -> DueBlock | None:
        """The one that a job's output names; None if no study needs it."""
        folder, seeds = place(wildcards)
        need = self._inventory.need_of(folder)
        return DueBlock(need, folder, seeds) if need else None

    def pool(self, own: DueBlock) -> Pool:
        """Whose other blocks the job of this one may do."""
        pool = self._pools.get(own.file)
        return pool if pool and own.file in pool.outputs else Pool([own], jobs=1)


def place(wildcards: Any) -> tuple[str, range]:
    folder = layout.RUN_FOLDER.format(**dict(wildcards.items()))
    return folder, range(int(wildcards.first), int(wildcards.last) + 1)


def _written(file: str) -> int:
    found = signature(file)
    return found[1] if found else 0

"""What is up to date in `results/`, and what is due."""

import json
import operator
import os
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from paretopress.config.shipped import TEMPLATE_FOLDERS
from paretopress.pipeline import jobs, stamps
from paretopress.pipeline.prepared import Prepared
from paretopress.plan import layout
from paretopress.plan.records import Comparison, Runs
from paretopress.runs import provenance
from paretopress.runs.header import set_aside
from paretopress.runs.inventory import Inventory
from paretopress.runs.origin import Present
from paretopress.runs.shelf import Shelf
from paretopress.support.digests import digest, file_digest

Call = Callable[..., Any]  # has a function of `jobs` done


def take_inventory(
    prepared: Prepared,
    shelf: Shelf,
    call: Call = operator.call,
    *,
    writes: bool = False,
    anew: bool = False,
) -> Inventory:
    cells, context = prepared.project.all_runs(), prepared.context
    files = sorted({file for runs, _ in cells for file in runs.settings.files})
    while writes and shelf.damaged:
        set_aside(Path(shelf.damaged.pop()))
    return Inventory(
        cells,
        shelf,
        Present(context.parts),
        lambda asked: call(jobs.examine_old_runs, asked, files, context),
        writes=writes,
        anew=anew,
    )


class Status:
    def __init__(self, prepared: Prepared, inventory: Callable[[], Inventory]) -> None:
        """The inventory is taken only if some job reads runs."""
        self._prepared, self._inventory = prepared, inventory
        self._readers = {
            str(place(comparison.study, comparison.stem)): comparison
            for study in prepared.project.studies.values()
            for comparison in study.comparisons.values()
            for place in (layout.measures, layout.export)
        }

    def located(self, comparison: Comparison) -> Comparison:
        """With the files that hold each cell's runs."""
        cells = {
            place: self._inventory().located(cell) if isinstance(cell, Runs) else cell
            for place, cell in comparison.cells.items()
        }
        return replace(comparison, cells=cells)

    def key(self, output: str) -> str | None:
        """A digest of all that an output is made from, but its input files' contents."""
        if output == str(layout.PROVENANCE):
            return digest(self.provenance)
        key = self._prepared.keys.get(output)
        if comparison := self._readers.get(output):
            return digest([key, repr(list(map(self._inventory().blocks, comparison.runs)))])
        if key and output.endswith((".pdf", ".html")):
            return key + self._templates[output.endswith(".html")]
        return key

    def is_current(self, output: str) -> bool:
        runs = self._readers[output].runs if output in self._readers else []
        is_complete = all(self._inventory().is_complete(cell) for cell in runs)
        return is_complete and stamps.is_current(output, self.key(output) or "")

    @cached_property
    def provenance(self) -> str:
        origin = {"commit": provenance.commit(), "config": self._prepared.config}
        return json.dumps(origin | provenance.environment(), indent=2) + "\n"

    @cached_property
    def _templates(self) -> dict[bool, str]:
        """Of the web page, and of the paper."""
        files = sorted(f for folder in TEMPLATE_FOLDERS for f in folder.rglob("*") if f.is_file())
        return {
            is_page: digest([file_digest(f) for f in files if (f.parent.name == "page") == is_page])
            for is_page in (False, True)
        }


def backdate(output: str) -> None:
    """An output from a machine whose clock runs ahead would pass for newer than any change."""
    if Path(output).exists() and Path(output).stat().st_mtime > time.time() - 1:
        for file in (output, f"{output}/.snakemake_timestamp"):
            if Path(file).exists():
                os.utime(file, (time.time() - 60,) * 2)

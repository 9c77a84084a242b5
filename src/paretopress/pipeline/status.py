"""What is up to date in `results/`, and what is due."""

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
from paretopress.plan.records import Comparison, Project, Runs
from paretopress.runs import provenance
from paretopress.runs.context import Context
from paretopress.runs.header import set_aside
from paretopress.runs.inventory import Inventory
from paretopress.runs.origin import Present
from paretopress.runs.shelf import Shelf
from paretopress.runs.tree import read_tree
from paretopress.support.digests import digest, file_digest
from paretopress.usercode.rewritten import take_up_edits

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
    if writes:
        take_up_edits()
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
        self._provenances = {
            str(layout.provenance(only)): only for only in (None, *prepared.project.studies)
        }

    @cached_property
    def context(self) -> Context:
        return replace(self._prepared.context, tree=read_tree())

    def located(self, comparison: Comparison) -> Comparison:
        """With the files that hold each cell's runs."""

        def located(cell: Any) -> Any:
            return self._inventory().located(cell) if isinstance(cell, Runs) else cell

        cells = {place: located(cell) for place, cell in comparison.cells.items()}
        pooled = {name: tuple(map(located, own)) for name, own in comparison.pooled.items()}
        return replace(comparison, cells=cells, pooled=pooled)

    def located_project(self, only: str | None = None) -> Project:
        """With all its studies or with one, and the files that hold their runs."""
        studies = {
            name: replace(s, comparisons={n: self.located(c) for n, c in s.comparisons.items()})
            for name, s in self._prepared.project.studies.items()
            if only in (None, name)
        }
        return replace(self._prepared.project, studies=studies)

    def provenance(self, only: str | None = None) -> tuple[dict[str, Any], Project, str | None]:
        """The arguments of the job of this name."""
        return self._build, self.located_project(only), only

    def key(self, output: str) -> str | None:
        """A digest of all that an output is made from, but its input files' contents."""
        if output in self._provenances:
            only = self._provenances[output]
            measures = (o for o, c in self._readers.items() if only in (None, c.study))
            return digest([self._build, [self.key(o) for o in measures if o.endswith(".json")]])
        key = self._prepared.keys.get(output)
        if comparison := self._readers.get(output):
            return digest([key, repr(list(map(self._inventory().blocks, comparison.runs_read)))])
        if key and output.endswith((".pdf", ".html")):
            return key + self._templates[output.endswith(".html")]
        return key

    def is_current(self, output: str) -> bool:
        runs = self._readers[output].runs_read if output in self._readers else []
        is_complete = all(self._inventory().is_complete(cell) for cell in runs)
        return is_complete and stamps.is_current(output, self.key(output) or "")

    @cached_property
    def _build(self) -> dict[str, Any]:
        prepared = self._prepared
        return provenance.of_build(self.context, prepared.config, prepared.project.assets)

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
        os.utime(output, (time.time() - 60,) * 2)

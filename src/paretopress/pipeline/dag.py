"""What the rules ask: which files a job needs, and how to have it done."""

import atexit
import json
import logging
import os
import sys
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

from paretopress.config.shipped import TEMPLATE_FOLDERS
from paretopress.errors import UserError
from paretopress.pipeline.lock import take_lock
from paretopress.pipeline.plan_cache import cached_plan
from paretopress.pipeline.progress import Progress
from paretopress.pipeline.workers import INTERRUPTED, Workers
from paretopress.plan import layout
from paretopress.plan.records import Comparison, Runs, Study
from paretopress.runs import provenance
from paretopress.runs.blocks import block_name, cover, is_cut_short, stored_blocks
from paretopress.support.atomic import write_file
from paretopress.support.fingerprint import digest, file_digest


class JobFailed(Exception):
    """A job's fault, which the progress log reports by itself."""


class Pipeline:
    """The checked project in the current folder, as the rules see it."""

    def __init__(self, workflow: Any) -> None:
        self._workflow, self._workers, self._progress = workflow, Workers(), Progress()
        self._is_live = workflow.is_main_process and not workflow.output_settings.dryrun
        try:
            owns_results = workflow.is_main_process and take_lock()
            if self._is_live and not owns_results:
                raise UserError(f"another workflow is running in {Path.cwd()}; wait, or end it")
            self.project, self._keys = cached_plan(workflow.config, self._workers)
            if owns_results:  # a dry run beside a live workflow only looks
                self._drop_damaged_files()
                self._write_settings()
        except (UserError, OSError) as error:
            print(f"error: {error}", file=sys.stderr, flush=True)
            os._exit(1)  # Snakemake would bury the message in a traceback
        self.studies = self.project.studies

    def study(self, wildcards: Any) -> Study:
        return self.studies[wildcards.study]

    def comparison(self, wildcards: Any) -> Comparison:
        comparisons = self.study(wildcards).comparisons.values()
        return next(c for c in comparisons if c.stem == wildcards.comparison)

    def runs(self, wildcards: Any) -> Runs:
        return self._cells[
            f"results/runs/{wildcards.algorithm}/{wildcards.variant}/{wildcards.problem}"
        ]

    def run_files(self, *cells: Runs | None) -> list[str]:
        """The blocks of seeds that hold these cells."""
        return [
            f"{runs.folder}/{block_name(block)}"
            for runs in filter(None, cells)
            for block in cover(runs.seeds, self._blocks[runs.folder], len(runs.seeds))
        ]

    def kernels(self, runs: Runs | None = None) -> list[str]:
        """Marks that the kernels of a cell, or else those of the indicators, are in the cache."""
        names = ["indicators"] if runs is None or "stop" in runs.settings else []
        names += (
            [runs.settings[part].get("builtin") for part in ("algorithm", "problem")]
            if runs
            else []
        )
        return self._kernel_marks(filter(None, names))

    def footprint_kernels(self, study: Study) -> list[str]:
        names = {contender.partition("/")[0] for contender in (study.footprint or {})["algorithms"]}
        return self._kernel_marks(sorted(names))

    def settings(self, job: str) -> str:
        """A file that changes whenever the settings or the code behind a job do.

        Snakemake would forget `params` with its metadata, and does not see imported code.
        """
        return f"{layout.SETTINGS}/{job}"

    def measures(self, *studies: Study) -> list[Path]:
        return [layout.measures(s.name, c.stem) for s in studies for c in s.comparisons.values()]

    def parts(self, *studies: Study) -> list[Path]:
        """All that the chapters of these studies are made from."""
        parts = [layout.PROVENANCE, *map(Path, self.project.assets)]
        for study in studies:
            parts += [layout.statistics(study.name), layout.table_list(study.name)]
            parts += [layout.figure_list(study.name, c.stem) for c in study.comparisons.values()]
            parts += [layout.figure_list(study.name, "footprint")] * bool(study.footprint)
        return parts

    def products(self, *studies: Study) -> list[Path | str]:
        """All files of these studies. Snakemake remakes a lost one only if a target names it."""
        comparisons = [c for study in studies for c in study.comparisons.values()]
        return [
            *(file for c in comparisons for file in self.run_files(*c.runs)),
            *self.measures(*studies),
            *(layout.csv_file(study.name, kind) for study in studies for kind in layout.CSV_FILES),
            *(layout.export(c.study, c.stem) for c in comparisons if c.export),
            *self.parts(*studies),
        ]

    def do(self, function: str, *arguments: Any, about: object = "") -> Any:
        """Have a worker call a function of the package."""
        self._progress.latest = str(about)
        try:
            return self._workers.call(function, *arguments)
        except UserError as error:
            named = about and str(error) != INTERRUPTED
            message = f"{error} [{about}]" if named else str(error)
            self._progress.fail(message)
            raise JobFailed(message) from None

    def tell(self, message: str) -> None:
        """Print this when the call ends."""
        self._progress.last_words.append(message)

    def watch(self) -> None:
        """Take over the terminal's log. Call it once all of the package's rules are defined."""
        if not self._is_live:
            return
        self._progress.own_rules = {rule.name for rule in self._workflow.rules}
        for handler in logging.getLogger("snakemake.logging").handlers:
            if (
                handler.name == "DefaultStreamHandler"
                and not self._workflow.output_settings.verbose
            ):
                handler.addFilter(self._progress)
        atexit.register(self._finish)

    def lift_rate_limit(self) -> None:
        """Take the default profile's huge limit on jobs a second as none, which no flag can say.

        Under any limit, each round of Snakemake's scheduler books another a second later. The
        rounds then grow with the jobs done, until they fill a core.
        """
        limit = self._workflow.scheduling_settings.max_jobs_per_timespan
        if limit and limit.max_jobs >= 10_000:
            self._workflow.scheduler.job_rate_limiter = None

    def _kernel_marks(self, names: Iterable[str]) -> list[str]:
        return [layout.kernel_mark(self._keys[f"kernel/{name}"]) for name in names]

    def _finish(self) -> None:
        if self._progress.succeeded:
            targets = self._workflow.dag_settings.targets or ["all"]
            papers = [t for t in targets if t in self.studies] + [None] * bool(
                {"all", "paper"} & {*targets}
            )
            for paper in papers:
                self.tell(f"The paper is {layout.manuscript(paper).with_suffix('.pdf')}")
        self._progress.finish()

    @cached_property
    def _cells(self) -> dict[str, Runs]:
        return {runs.folder: runs for runs, _ in self._all_runs()}

    @cached_property
    def _blocks(self) -> dict[str, list[range]]:
        """For each folder: the blocks that it has, and those to be made."""
        blocks = defaultdict(list, self._stored)
        for runs, size in self._all_runs():
            known = blocks[runs.folder]
            blocks[runs.folder] = list({*known, *cover(runs.seeds, known, size)})
        return blocks

    @cached_property
    def _stored(self) -> dict[str, list[range]]:
        return {folder: stored_blocks(Path(folder)) for folder in self._cells}

    def _all_runs(self) -> list[tuple[Runs, int]]:
        return [
            (runs, study.seeds_per_job)
            for study in self.project.studies.values()
            for comparison in study.comparisons.values()
            for cell in comparison.runs
            for runs in filter(None, (cell, cell.budget_from))
        ]

    def _drop_damaged_files(self) -> None:
        """Snakemake trusts any file that exists."""
        for folder, blocks in self._stored.items():
            for block in list(blocks):
                if is_cut_short(file := Path(folder, block_name(block))):
                    print(f"{file} is cut short; its runs will be redone.", file=sys.stderr)
                    blocks.remove(block)
                    file.unlink()
        for listing in layout.RESULTS.glob("*/*/*.list"):
            try:
                whole = all(
                    (listing.parent / name).exists() for name in json.loads(listing.read_bytes())
                )
            except ValueError:
                whole = False
            if not whole:
                listing.unlink()

    def _write_settings(self) -> None:
        origin = {"commit": provenance.commit(), "config": self._keys["config"]}
        templates = sorted(
            f for folder in TEMPLATE_FOLDERS for f in folder.rglob("*") if f.is_file()
        )
        keys = {job: key for job, key in self._keys.items() if not job.startswith("kernel/")}
        keys["provenance"] = json.dumps(origin | provenance.environment(), indent=2) + "\n"
        keys["manuscript"] += digest([file_digest(f) for f in templates if f.parent.name != "page"])
        keys["report"] += digest([file_digest(f) for f in templates if f.parent.name == "page"])
        for job, key in keys.items():
            file = Path(self.settings(job))
            if not file.is_file() or file.read_bytes() != key.encode():
                write_file(file, key)

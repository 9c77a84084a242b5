"""What the rules ask: which files a job needs, and how to have it done."""

import atexit
import contextlib
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

from paretopress.errors import UserError
from paretopress.pipeline import jobs, stamps
from paretopress.pipeline.activities import activity
from paretopress.pipeline.invocation import Invocation
from paretopress.pipeline.lock import ANOTHER_IS_LIVE, take_lock
from paretopress.pipeline.pools import DueBlock
from paretopress.pipeline.prepared import Cache, Prepared
from paretopress.pipeline.progress import Progress
from paretopress.pipeline.run_jobs import RunJobs, place
from paretopress.pipeline.status import Status, backdate, take_inventory
from paretopress.pipeline.workers import Workers
from paretopress.plan import layout
from paretopress.plan.records import Comparison, Runs, Study
from paretopress.runs.causes import explain
from paretopress.runs.inventory import Inventory
from paretopress.runs.shelf import read_shelf
from paretopress.runs.unfinished import discard, folders_for
from paretopress.support import garbage
from paretopress.support.atomic import write_file
from paretopress.support.processes import INTERRUPTED
from paretopress.support.waiting import announced
from paretopress.usercode.inputs import Inputs, changes

_NOW = layout.STATE / "now"  # newer than every output
_MOST_THREADS = 8  # Snakemake lowers it to the cores that it has
_NO_FILE = f"{layout.STATE}/only what a study lacks is made"
_TAKEN_OVER = (
    "Runs stored by version 0.1 are used as they are. It did not record what they read, so an edit "
    "to a data file redoes them only if your code plainly names it, or depends_on does."
)
Ancient = Callable[[str], str]  # Snakemake's `ancient`


class JobFailed(Exception):
    """A job's fault, which the progress log reports by itself."""


class Pipeline:
    """The checked project in the current folder, as the rules see it.

    The rules reach all through this one name, since they share their globals with the user's.
    """

    jobs = jobs

    def __init__(self, workflow: Any, config: dict[str, Any], ancient: Ancient) -> None:
        """The arguments are Snakemake's globals of these names."""
        garbage.collect_rarely()
        self._call, self._ancient = Invocation(workflow), ancient
        self._workers = Workers(preloads=self._call.is_live and self._call.cores > 1)
        self._progress = Progress()
        self._read: Inputs = {}
        self._run_inputs: dict[str, list[str]] = {}
        with _ending_on_faults():
            self._lock = self._call.is_main and take_lock()
            if self._call.is_live and not self._lock:
                raise UserError(ANOTHER_IS_LIVE)
            if self._lock or not _NOW.exists():  # a dry run beside a live workflow only looks
                write_file(_NOW, str(time.time_ns()))
            self._cache, overrides = Cache(), dict(config)
            prepared = self._cache.plan(
                overrides, lambda: self._plan(overrides), keeps=self._call.is_live
            )
        self._prepared, self.project = prepared, prepared.project
        self.studies, self.page = self.project.studies, self.project.paper.venue.page
        self.colours = self.project.colours
        self.status = Status(prepared, lambda: self._inventory)
        self.context = self.status.context
        self.study_pattern = "|".join(self.studies)
        config.update(self.project.own_config)
        self._say(self.project.notices)
        if self._call.is_live:
            self._progress.attach(not self._call.is_verbose, self._other_work)
            atexit.register(self._finish)

    def study(self, wildcards: Any) -> Study:
        return self.studies[wildcards.study]

    def comparison(self, wildcards: Any) -> Comparison:
        comparisons = self.study(wildcards).comparisons.values()
        return next(c for c in comparisons if c.stem == wildcards.comparison)

    def located(self, wildcards: Any) -> Comparison:
        return self.status.located(self.comparison(wildcards))

    def measuring_threads(self, wildcards: Any) -> int:
        """Up to three objectives Python takes most of the time, and threads would only wait."""
        has_many = any(instance.n_obj > 3 for instance in self.comparison(wildcards).instances)
        return _MOST_THREADS if has_many else 1

    def changes(self, output: object) -> Callable[[Any], str]:
        """An input that is new if the settings, code or users' files behind `output` are.

        Snakemake would forget `params` with its metadata, and does not see imported code.
        """

        def input_for(wildcards: Any) -> str:
            name = str(output).format(**dict(wildcards.items()))
            self._call.lift_rate_limit()  # the scheduler's settings are not there any earlier
            if not self._call.is_main or self.status.is_current(name):
                return self._ancient(str(_NOW))
            if self._call.writes:
                backdate(name)
            return str(_NOW)

        return input_for

    def run_files(self, *cells: Runs) -> list[str]:
        """The inputs of a job that reads these cells."""
        return self._run_jobs.files(cells)

    def before_runs(self, wildcards: Any) -> list[str]:
        """The inputs of the rule `run`.

        A file that exists gets one that cannot be made. Snakemake then takes the file as given, and
        has no job that would ever redo or remove it.
        """
        folder, seeds = place(wildcards)
        if (file := layout.run_file(folder, seeds[0], seeds[-1])) in self._run_jobs.stored:
            return [] if file in self._call.targets else [_NO_FILE]
        if (own := self._run_jobs.block(wildcards)) is None:
            return [_NO_FILE]
        pool = self._run_jobs.pool(own)
        if (name := pool.outputs[0]) not in self._run_inputs:
            self._run_inputs[name] = self._prepare_for(pool.blocks)
        return [self._ancient(file) for file in self._run_inputs[name]]

    def before_compiling(self, wildcards: Any) -> list[str]:
        """A mark that exists has no job either. Once such a job is due, for new code in its rule
        say, Snakemake overlooks all that is due behind it."""
        mark = layout.kernel_mark(f"{wildcards.kernel}.{wildcards.code}")
        return [_NO_FILE] if Path(mark).exists() else []

    def run_threads(self, wildcards: Any) -> int:
        own = self._run_jobs.block(wildcards)
        return own.need.runs.workers if own else 1

    def kernels(self, *parts: str) -> list[str]:
        """Marks that the kernels of these parts are in the cache."""
        return [layout.kernel_mark(f"{part}.{self._prepared.kernels[part]}") for part in parts]

    def footprint_kernels(self, study: Study) -> list[str]:
        timed = study.footprint.algorithms if study.footprint else ()
        return self.kernels(*sorted({f"algorithms.{name.partition('/')[0]}" for name in timed}))

    def timings(self, study: Study) -> list[Path]:
        return [layout.footprint(study.name)] if study.footprint else []

    def measures(self, *studies: Study) -> list[Path]:
        return [layout.measures(s.name, c.stem) for s in studies for c in s.comparisons.values()]

    def supplements(self, study: str | None = None) -> list[Path]:
        return [layout.supplement(study)] if self.project.paper.supplement else []

    def parts(self, *studies: Study) -> list[Path]:
        """All that the chapters of these studies are made from."""
        only = studies[0].name if len(studies) == 1 < len(self.studies) else None
        parts = [layout.provenance(only), *map(Path, self.project.assets)]
        for study in studies:
            parts += [layout.statistics(study.name), layout.table_list(study.name)]
            parts += [layout.figure_list(study.name, c.stem) for c in study.comparisons.values()]
            parts += study.figure_lists
        return parts

    def products(self, *studies: Study) -> list[Path]:
        """All files of these studies. Snakemake remakes a lost one only if a target names it."""
        comparisons = [c for study in studies for c in study.comparisons.values()]
        return [
            *self.measures(*studies),
            *(layout.csv_file(study.name, kind) for study in studies for kind in layout.CSV_FILES),
            *(layout.export(c.study, c.stem) for c in comparisons if c.export),
            *self.parts(*studies),
        ]

    def do(self, output: Any, log: Any, job: Callable[..., Any], *arguments: Any) -> None:
        """Have a worker call a function of `jobs`, and stamp what it has made."""
        made = str(output[0]) if output else ""
        with self._reporting(log, made):
            if key := self.status.key(made):
                stamps.remove(made)
            inputs = self._have_done(made, job, *arguments)
            if key:
                stamps.write(made, key, inputs)

    def do_runs(self, wildcards: Any, threads: int, log: Any, job: Callable[..., Any]) -> None:
        """The job's share of its pool, and its own block if all that has succeeded: Snakemake
        would remove the output of a job that fails."""

        def do_block(block: DueBlock) -> None:
            with self._reporting(log, block.need.runs.title):
                order = self._inventory.order(*block, threads)
                self._have_done(block.file, job, order, self.context)

        own = self._run_jobs.block(wildcards)
        assert own is not None
        pool, failure = self._run_jobs.pool(own), None
        for block in pool.share_of(own.file):
            try:
                do_block(block)
            except JobFailed as error:
                if str(error) == INTERRUPTED:
                    raise
                pool.note_failure(own.file, block)
                failure = error
        if failure:
            raise failure
        do_block(own)

    def _have_done(self, made: str, job: Callable[..., Any], *arguments: Any) -> Inputs:
        """Returns the user's files that the job has read."""
        with self._progress.doing(activity(job, arguments[0], made)):
            finished = self._workers.call(job, *arguments) or jobs.Finished()
        for item, content in finished.inputs.items():
            self._read.setdefault(item, content)
        self._progress.last_words += finished.messages
        return finished.inputs

    @contextlib.contextmanager
    def _reporting(self, log: Any, about: str) -> Iterator[None]:
        try:
            yield
        except (UserError, OSError) as error:
            message = f"{error} [{about}]" if about and str(error) != INTERRUPTED else str(error)
            self._progress.fail(message, str(log[0]))
            with contextlib.suppress(OSError):
                write_file(Path(log[0]), f"{message}\n")
            raise JobFailed(message) from None

    def _plan(self, overrides: dict[str, Any]) -> Prepared:
        self._workers.start_two()
        with announced("Checking the studies, and planning their runs"):
            return self._workers.call(jobs.plan, overrides)

    def _prepare_for(self, blocks: list[DueBlock]) -> list[str]:
        """Say why they are redone, and return the files that they need."""
        kernels, setters = set(), {}
        for need, _, seeds in blocks:
            runs = need.runs
            self._say(self._causes.get(runs.key, ()))
            # Here, since a job on a cluster is not told that it is forced.
            if self._inventory.anew and self._call.writes:
                keys = self._inventory.keys_beside(runs)
                discard(folder for seed in seeds for folder in folders_for(runs, seed, keys))
            kernels.update(runs.settings.kernels)
            if setter := runs.budget_from and runs.budget_setter(seeds):
                setters[setter.key, setter.seeds] = setter
        return self.kernels(*sorted(kernels)) + self.run_files(*setters.values())

    def _other_work(self) -> str:
        if self._call.does_jobs_in_threads:
            return "doing rules of your own"
        return "doing jobs" if self._call.is_local else "waiting for the cluster's jobs"

    @cached_property
    def _inventory(self) -> Inventory:
        writes, anew = self._call.writes, self._call.forces_runs
        with _ending_on_faults(), announced("Finding out which stored runs still hold"):
            shelf = read_shelf()
            self._say(f"{path} is cut short or damaged, and is not used." for path in shelf.damaged)
            found = take_inventory(
                self._prepared, shelf, self._workers.call, writes=writes, anew=anew
            )
            if writes:
                self._cache.keep_memo()
        self._read |= found.present.relied_on  # one of the user's rules may yet change them
        self._say([_TAKEN_OVER] * any(runs.settings.files for runs in found.taken_over))
        return found

    @cached_property
    def _run_jobs(self) -> RunJobs:
        return RunJobs(self._inventory, self.project, self._call)

    @cached_property
    def _causes(self) -> dict[str, list[str]]:
        return explain(self._inventory)

    def _say(self, sentences: Iterable[str]) -> None:
        if self._call.is_main:
            self._progress.say(sentences)

    def _finish(self) -> None:
        for change in changes(self._read):
            advice = "run the same command again, to redo what depends on it"
            self._progress.last_words.append(f"{change} while the workflow ran; {advice}.")
        if self._progress.succeeded:
            targets = self._call.targets or ["all"]
            papers = [t for t in targets if t in self.studies]
            for paper in papers + [None] * bool({"all", "paper"} & {*targets}):
                beside = "".join(f", and its supplement {s}" for s in self.supplements(paper))
                self._progress.last_words.append(f"The paper is {layout.paper(paper)}{beside}")
        self._progress.finish()


@contextlib.contextmanager
def _ending_on_faults() -> Iterator[None]:
    try:
        yield
    except (UserError, OSError) as error:
        print(f"error: {error}", file=sys.stderr, flush=True)
        os._exit(1)  # Snakemake would bury the message in a traceback

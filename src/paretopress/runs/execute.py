"""Do the runs of one block of seeds."""

import contextlib
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path

from paretopress.errors import EvaluationError, UserError
from paretopress.plan.settings import RunSettings
from paretopress.runs import provenance, store
from paretopress.runs.context import Context, Errand, Order
from paretopress.runs.header import budget_of
from paretopress.runs.hosts import run_apart
from paretopress.runs.origin import Origin
from paretopress.runs.resuming import clear_away, find_journal, finished_run, settle
from paretopress.runs.solver import solver
from paretopress.runs.standings import posting, say
from paretopress.runs.stopwatch import Stopwatch
from paretopress.runs.store import Record, Time
from paretopress.runs.unfinished import folder_of, home_of
from paretopress.search.progress import one_follower
from paretopress.support.processes import INTERRUPTED
from paretopress.usercode.inputs import DECLARED, REWRITTEN, Input, Inputs, declared
from paretopress.usercode.rewritten import left_by_run

_Runner = Callable[[int], Record]
_WORTH_KEEPING = 1.0  # seconds of a run, which is then kept apart until its block is stored


def run_block(order: Order, context: Context) -> Inputs:
    """Run and store the seeds, and return what they were made from.

    If the user's code fails for some, the others are stored still.
    """
    runs, settings = order.runs, order.runs.settings
    inputs: Inputs = {}
    due = {seed: budget_of(order.budgets, seed) or 0 for seed in order.seeds}
    records = store.copies(order.spare)

    as_stored, home = settings.as_json() | {"evaluations": order.budgets}, home_of(runs)
    was_begun, is_built_in = home.exists(), settings.is_ours and runs.workers == 1

    @cache
    def runner(budget: int) -> _Runner:
        budgeted = replace(settings, evaluations=budget)
        if is_built_in:
            return _built_in_runner(order, budgeted, context)
        return _users_runner(order, budgeted, context)

    def run(seed: int) -> Record:
        start = time.monotonic()
        kept = finished_run(order, seed, due[seed], context) if was_begun else None
        record = kept or runner(due[seed])(seed)
        if seed != order.seeds[-1] and time.monotonic() - start >= _WORTH_KEEPING:
            # Another job may clear the folder away while it is still empty.
            with contextlib.suppress(FileNotFoundError):
                store.save(folder_of(runs, seed), as_stored, {seed: record})
        inputs.update(record.origin.inputs | inputs)
        return record

    errors = []
    with one_follower() if is_built_in else contextlib.nullcontext():  # the others are forked
        for seed in (seed for seed in order.seeds if seed not in records):
            try:
                records[seed] = run(seed)
            except UserError as error:
                errors.append(error)
                if isinstance(error, _Edited) or str(error) == INTERRUPTED:
                    break
    store.save(Path(order.folder), as_stored, records)
    for seed in records if home.exists() else ():
        clear_away(order, seed)
    if errors:
        more = f" {len(errors) - 1} more seeds failed too." if len(errors) > 1 else ""
        raise EvaluationError(f"{errors[0]}{more}")
    return inputs


class _Edited(UserError):
    """One paper must not mix the results of old and new code."""


def _built_in_runner(order: Order, settings: RunSettings, context: Context) -> _Runner:
    """For built-in parts alone, which need no process of their own."""
    solve = solver(settings)

    def run(seed: int) -> Record:
        inputs = declared(order.runs.depends_on)
        _refuse_edits(inputs, context.planned)
        stopwatch = Stopwatch()
        with posting(f"{order.runs.title}, seed {seed}"), stopwatch.running():
            result = solve(seed)
        origin = context.origin(settings.parts, inputs)
        return Record(result, origin, Time(stopwatch.seconds), provenance.of_run(context, origin))

    return run


def _users_runner(order: Order, settings: RunSettings, context: Context) -> _Runner:
    runs = order.runs
    versions = {name: part.version for name, part in context.parts.items()}
    # Even a single worker is forked, so that a noisy result does not depend on --cores.
    workers = min(runs.workers, order.threads) if runs.workers > 1 else 0

    def run(seed: int) -> Record:
        inputs = declared(runs.depends_on)
        _refuse_edits(inputs, context.planned)
        known = context.origin(settings.problem.parts, declared(runs.declared[0]))
        journal = None if settings.problem.IS_OURS else find_journal(order, seed, context)
        earlier = (journal and journal.origin) or Origin({}, {})
        read = {item: was for item, was in earlier.inputs.items() if item.kind != DECLARED}
        known = Origin(earlier.parts | known.parts, read | known.inputs)
        path = journal.path.absolute() if journal else None
        errand = Errand(f"{runs.title}, seed {seed}", seed, workers, path, known, versions)
        done = run_apart(settings, errand, context.spared)
        assert done.result is not None
        inputs |= done.seen.with_earlier(read)
        _refuse_edits(inputs, context.planned)
        inputs |= {Input(REWRITTEN, name): left_by_run(name) for name in done.seen.rewritten}
        if path:
            settle(path, done.journaled, done.result.evaluations, done.seconds)
        for notice in done.notices if seed == runs.seeds[0] else ():
            say(f"{runs.title}: {notice}.")
        origin = context.origin({*settings.parts, *done.seen.parts, *earlier.parts}, inputs)
        made = provenance.of_run(context, origin, done.libraries)
        taken = None if done.seconds is None else Time(done.seconds)
        return Record(done.result, origin, taken, made)

    return run


def _refuse_edits(inputs: Inputs, planned: Inputs) -> None:
    for item, content in inputs.items():
        is_code = item.kind == DECLARED or item.path.endswith(".py")
        if is_code and planned.get(item, content) != content:
            raise _Edited(f"{item} was edited while the workflow ran")

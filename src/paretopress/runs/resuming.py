"""Find what an interrupted job has left of a run, and whether it still holds."""

import contextlib
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import numpy as np

from paretopress.errors import InputError
from paretopress.evaluation.journal_file import JournalFile
from paretopress.plan import layout
from paretopress.plan.records import Block
from paretopress.runs import store
from paretopress.runs.context import Context, Order
from paretopress.runs.origin import Origin, Present
from paretopress.runs.shelf import stored_file
from paretopress.runs.standings import say
from paretopress.runs.unfinished import discard, folder_of, folders_for
from paretopress.support.wording import plural

KEPT = "0.journal"  # the first to be tried
_COSTLY = 0.01  # seconds for an evaluation
_SMALL = 2 * 10**6  # bytes


@dataclass(frozen=True)
class Resumable:
    """The journal that a run is to use. There may be no such file yet."""

    path: Path
    origin: Origin | None = None  # of its evaluations


def finished_run(order: Order, seed: int, budget: int, context: Context) -> store.Record | None:
    """A run that had ended when its job was killed over a later seed."""
    file = Path(layout.run_file(str(folder_of(order.runs, seed)), seed, seed))
    with contextlib.suppress(FileNotFoundError, InputError):
        header = stored_file(file).header
        if header.budget(seed) == budget and not header.objections(order.runs.settings, seed):
            record = store.copies([Block(str(file), (seed,))])[seed]
            if not Present(context.parts).changes(record.origin, order.runs.depends_on):
                return record
    return None


def find_journal(order: Order, seed: int, context: Context) -> Resumable:
    """An outdated journal stays until the run is stored, since an edit can be undone."""
    runs, own, present = order.runs, folder_of(order.runs, seed), Present(context.parts)
    about, objections = f"{runs.title}, seed {seed}", []
    for folder in folders_for(runs, seed, order.keys):
        for path in sorted(folder.glob("*.journal")):
            try:
                origin, evaluations = _survey(path)
                causes = present.changes(origin, runs.declared[0])
                if not causes and folder != own:
                    own.mkdir(parents=True, exist_ok=True)
                    path = path.rename(_unused(own))
                    discard([] if any(folder.glob("*.journal")) else [folder])
            except (InputError, OSError) as error:
                causes = [str(error)]
            if not causes:
                say(f"Resuming {about}, from a journal of {plural(evaluations, 'evaluation')}.")
                return Resumable(path, origin)
            objections += causes
    if objections:
        say(f"The journal of {about} is not used, because {objections[-1]}.")
    return Resumable(_unused(own))


def settle(journal: Path, held: int, evaluations: int, seconds: float | None) -> None:
    """After a run. Its journal stays if the run was costly, so that a larger budget can go on."""
    if not journal.exists():
        return
    is_costly = seconds is None or seconds >= _COSTLY * evaluations
    if 2 * held >= evaluations and (is_costly or journal.stat().st_size <= _SMALL):
        journal.replace(journal.with_name(KEPT))


def clear_away(order: Order, seed: int) -> None:
    """All that is left of a stored run, but the journal that `settle` has kept."""
    own = folder_of(order.runs, seed)
    if not (own / KEPT).exists():
        discard([own])
        return
    for file in (file for file in own.iterdir() if file.name != KEPT):
        file.unlink()


def _survey(path: Path) -> tuple[Origin, int]:
    with contextlib.closing(JournalFile(path)) as file:
        lines = file.read()
    records = [line for line in lines if "x" in line]
    # The cause may have lain outside the project, as a licence server does.
    if not any(np.isfinite(record.get("values", 0)).all() for record in records):
        path.unlink()
        raise InputError("none of its evaluations succeeded")
    origin = next(line["origin"] for line in reversed(lines) if "origin" in line)
    return Origin.from_json(origin), len(records)


def _unused(folder: Path) -> Path:
    return next(path for n in count(1) if not (path := folder / f"{n}.journal").exists())

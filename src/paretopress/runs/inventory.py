"""Which stored runs still hold for each cell, and which must be made.

A stored run serves any cell with its settings, whatever the names, for as long as all that it was
made from is unchanged. New runs go to new files, so nothing is ever overwritten.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from pathlib import Path

from paretopress.plan import layout
from paretopress.plan.records import Block, Runs
from paretopress.plan.settings import likeness
from paretopress.runs.context import Order
from paretopress.runs.header import Budgets, budget_of, matched_budgets
from paretopress.runs.origin import Origin, Present
from paretopress.runs.shelf import Shelf, StoredFile, split_folder, stored_file
from paretopress.runs.unfinished import home_of

Examine = Callable[[list[tuple[Runs, str]]], list[Origin | str]]
"""For cells, and the digests of code in files of version 0.1: an origin, or an objection."""


@dataclass
class Need:
    """The runs of all cells with one key."""

    runs: Runs  # the first of them, whose names new files carry
    evaluations: Budgets | None  # as far as they are known yet
    files: list[StoredFile]  # with these settings, the preferred ones last
    folder: str = ""
    stored: dict[int, StoredFile] = field(default_factory=dict)
    outdated: dict[int, list[str]] = field(default_factory=dict)  # with the causes
    due: dict[int, str] = field(default_factory=dict)  # with the files to be made
    usable: dict[tuple[int, int | None], str] | None = None  # once a job has asked

    def due_blocks(self) -> list[range]:
        return [range(block.seeds[0], block.seeds[-1] + 1) for block in _blocks(self.due)]


class Inventory:
    def __init__(
        self,
        cells: Sequence[tuple[Runs, int]],
        shelf: Shelf,
        present: Present,
        examine: Examine,
        *,
        writes: bool = False,
        anew: bool = False,
    ) -> None:
        """`cells` come with their seeds for a job. With `anew`, no stored run is used."""
        self.shelf, self.present, self.anew = shelf, present, anew
        self._by_pairing: dict[str, list[StoredFile]] = defaultdict(list)
        self._by_likeness: dict[str, list[StoredFile]] = defaultdict(list)
        self._rounds: dict[str, dict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
        for file in shelf.files:
            self._by_pairing[file.header.pairing].append(file)
        for path in shelf.paths():
            _, base, number = split_folder(path.rpartition("/")[0])
            self._rounds[base][number].add(path)
        self._matched: dict[tuple[str, range, bool], Budgets] = {}
        self.taken_over: list[Runs] = []  # from version 0.1, in this call
        self._match(cells)
        while doubtful := self._doubtful():
            asked = [(runs, file.header.settings["code"]) for file, runs in doubtful]
            for (file, runs), verdict in zip(doubtful, examine(asked), strict=True):
                if isinstance(verdict, str):
                    file.objection = verdict
                else:
                    file.vouch(verdict, for_good=writes)
                    self.taken_over.append(runs)
            self._match(cells)

    def blocks(self, runs: Runs) -> tuple[Block, ...]:
        need = self.needs[runs.key]
        return _blocks({s: need.due.get(s) or need.stored[s].path for s in runs.seeds})

    def is_complete(self, runs: Runs) -> bool:
        return self.needs[runs.key].due.keys().isdisjoint(runs.seeds)

    def located(self, runs: Runs) -> Runs:
        return replace(runs, blocks=self.blocks(runs))

    def need_of(self, folder: str) -> Need | None:
        base = split_folder(folder)[1]
        need = self.needs.get(base.rpartition(".")[2])
        return need if need and need.runs.folder == base else None

    def order(self, need: Need, folder: str, seeds: range, threads: int = 1) -> Order:
        """The runs that set its budget must be stored by now."""
        runs, spare = need.runs, {}
        budgets: Budgets | None = runs.settings.evaluations
        if runs.budget_from:
            budgets, usable = self._matched_budgets(runs, seeds), self._usable(need)
            spare = {s: file for s in seeds if (file := usable.get((s, budget_of(budgets, s))))}
        return Order(runs, folder, seeds, budgets, _blocks(spare), self.keys_beside(runs), threads)

    def keys_beside(self, runs: Runs) -> frozenset[str]:
        """Of the cells whose unfinished runs lie in the same folder as its own."""
        return self._keys_by_home.get(home_of(runs), frozenset())

    @cached_property
    def _keys_by_home(self) -> dict[Path, frozenset[str]]:
        keys = defaultdict(set)
        for key, need in self.needs.items():
            keys[home_of(need.runs)].add(key)
        return {home: frozenset(held) for home, held in keys.items()}

    def _matched_budgets(self, runs: Runs, seeds: range) -> Budgets:
        setter = runs.budget_setter(seeds)
        if (key := (setter.key, setter.seeds, runs.run_by_run)) not in self._matched:
            spent: dict[int, int] = {}
            for block in self.blocks(setter):
                header = stored_file(Path(block.file)).header
                spent |= {seed: header.spent[seed] for seed in block.seeds}
            self._matched[key] = matched_budgets(spent, runs.run_by_run)
        return self._matched[key]

    def _usable(self, need: Need) -> dict[tuple[int, int | None], str]:
        """The files of its current runs at any budget, by seed and budget."""
        if need.usable is None:
            need.usable = {
                (seed, file.header.budget(seed)): file.path
                for file in need.files
                for seed, causes in self._judged(file, need.runs)
                if not causes
            }
        return need.usable

    def _match(self, cells: Iterable[tuple[Runs, int]]) -> None:
        self.needs: dict[str, Need] = {}
        for runs, size in cells:
            if runs.key not in self.needs:
                self.needs[runs.key] = self._need(runs)
            need = self.needs[runs.key]
            if runs.workers > need.runs.workers:  # they are no part of the key
                need.runs = replace(need.runs, workers=runs.workers)
            lacking = [s for s in runs.seeds if s not in need.stored and s not in need.due]
            for seeds in _stretches(lacking, size):
                need.due |= dict.fromkeys(seeds, layout.run_file(need.folder, seeds[0], seeds[-1]))

    def _need(self, runs: Runs) -> Need:
        budgets = self._budgets(runs)

        def may_serve(file: StoredFile, seed: int) -> bool:
            return budget_of(budgets, seed) in (None, file.header.budget(seed))

        files = [f for f in self._alike(runs) if any(may_serve(f, s) for s in f.header.spent)]
        files.sort(key=lambda file: _preference(file, runs))
        need, whole = Need(runs, budgets, files), set()
        for file in files:
            judged = dict(self._judged(file, runs))
            is_own = split_folder(file.folder)[1] == runs.folder
            for seed in [s for s in judged if budget_of(budgets, s) != file.header.budget(s)]:
                del judged[seed]
                if is_own:
                    is_known = budget_of(budgets, seed) is not None
                    need.outdated[seed] = ["the budget changed"] if is_known else _FOLLOWS
            need.stored |= {seed: file for seed, causes in judged.items() if not causes}
            for seed, causes in judged.items():
                if causes and len(causes) <= len(need.outdated.get(seed, causes)):
                    need.outdated[seed] = causes
            if len(judged) == len(file.header.spent) and not any(judged.values()):
                whole.add(file.path)
        rounds = self._rounds[runs.folder]
        last = max(rounds, default=1)
        number = last if rounds[last] <= whole else last + 1
        need.folder = runs.folder + (f"-{number}" if number > 1 else "")
        return need

    def _budgets(self, runs: Runs) -> Budgets | None:
        if not (other := runs.budget_from):
            return runs.settings.evaluations
        if not runs.run_by_run and not self.is_complete(other):
            return None
        stored = self.needs[other.key].stored
        spent = {s: stored[s].header.spent[s] for s in (stored if runs.run_by_run else other.seeds)}
        return matched_budgets(spent, runs.run_by_run)

    def _alike(self, runs: Runs) -> list[StoredFile]:
        settings = runs.settings
        for file in self._by_pairing.pop(settings.pairing, []):
            self._by_likeness[likeness(file.header.settings, settings.defaults)].append(file)
        return self._by_likeness[settings.likeness]

    def _judged(self, file: StoredFile, runs: Runs) -> Iterator[tuple[int, list[str]]]:
        """Each seed of a file, with what keeps it from serving this cell."""
        if self.anew or file.origins is None:
            cause = "Snakemake was told to force them" if self.anew else file.objection
            yield from ((seed, [cause]) for seed in file.header.spent)
            return
        # A run that is older than a part went through what became its first revision.
        first = dict.fromkeys(runs.settings.algorithm.parts, "1")
        for origin, seeds in file.origins:
            whole = Origin(first | origin.parts, origin.inputs)
            changes = self.present.changes(whole, runs.depends_on)
            for seed in seeds:
                yield seed, changes + file.header.objections(runs.settings, seed)

    def _doubtful(self) -> list[tuple[StoredFile, Runs]]:
        """Files of version 0.1 that could spare work, and have not been looked into."""
        return [
            (file, need.runs)
            for need in self.needs.values()
            if need.due and not self.anew
            for file in need.files
            if file.origins is None and not file.objection
        ]


_FOLLOWS = ["the runs that set their budget are to be done"]


def _preference(file: StoredFile, runs: Runs) -> tuple[bool, int, str]:
    _, base, number = split_folder(file.folder)
    return base == runs.folder, number, file.path


def _blocks(files: dict[int, str]) -> tuple[Block, ...]:
    seeds = defaultdict(list)
    for seed, file in files.items():
        seeds[file].append(seed)
    return tuple(Block(file, tuple(held)) for file, held in seeds.items())


def _stretches(seeds: list[int], size: int) -> Iterator[list[int]]:
    """Consecutive seeds, at most `size` at a time."""
    for _, pairs in groupby(enumerate(seeds), key=lambda pair: pair[1] - pair[0]):
        stretch = [seed for _, seed in pairs]
        yield from (stretch[start : start + size] for start in range(0, len(stretch), size))

"""Say why stored runs are about to be redone."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from paretopress.plan.records import Runs
from paretopress.plan.settings import ROLES, essentials
from paretopress.runs.header import budget_of
from paretopress.runs.inventory import Inventory, Need
from paretopress.runs.shelf import StoredFile, split_folder
from paretopress.runs.unfinished import home_of
from paretopress.sources.base import Json

_SHOWN = 4


def explain(inventory: Inventory) -> dict[str, list[str]]:
    """For each cell's key, the sentences that concern it. One sentence can concern several."""
    taken = {file for need in inventory.needs.values() for file in need.files if need.evaluations}
    namesakes = defaultdict(list)
    for file in inventory.shelf.files:
        if file not in taken:
            namesakes[split_folder(file.folder)[0]].append(file)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for key, need in inventory.needs.items():
        if need.due:
            earlier = _earlier_settings(need, namesakes[split_folder(need.folder)[0]])
            for seed in need.due:
                if causes := need.outdated.get(seed) or earlier.get(seed):
                    counts[_some(causes, " and ")][key] += 1
    sentences = defaultdict(list)
    for cause, cells in counts.items():
        titles = _some([inventory.needs[key].runs.title for key in cells], ", ")
        total = cells.total()
        runs = "1 stored run" if total == 1 else f"{total:,} stored runs"
        for key in cells:
            sentences[key].append(f"Redoing {runs}, because {cause}: {titles}.")
    for key, need in inventory.needs.items():
        said = " ".join(sentences.get(key, ()))
        if obstacle := _obstacle(need.runs, said):
            sentences[key].append(f"{need.runs.title}: {obstacle}")
    return sentences


def _obstacle(runs: Runs, causes: str) -> str:
    """Why runs under another budget cannot go on from their journals, if they cannot."""
    if "the budget changed" not in causes or not home_of(runs).exists():
        return ""
    paid = "so these runs will ask for other designs than their journals hold, and pay for them"
    if runs.follows_budget:
        return f"the algorithm spreads its schedule over the whole budget, {paid}."
    if fitted := re.search(r'option "(population|pop_size|warm_up)" changed', causes):
        return f'"{fitted[1]}" has changed with the budget, {paid}. To go on, give its old value.'
    return ""


def _earlier_settings(need: Need, namesakes: list[StoredFile]) -> dict[int, list[str]]:
    """For each seed that was stored under these names: how the nearest settings differ."""
    settings = need.runs.settings
    wanted = _flat(essentials(settings.as_json(), settings.defaults))
    found: dict[int, list[str]] = {}
    for file in namesakes:
        stored = file.header.settings
        had = _flat(essentials(stored, settings.defaults))
        differing = [key for key in wanted | had if repr(wanted.get(key)) != repr(had.get(key))]
        for seed in file.header.spent:
            is_other = budget_of(need.evaluations, seed) != file.header.budget(seed)
            changed = differing + ["the budget"] * is_other
            if changed and len(changed) <= len(found.get(seed, changed)):
                found[seed] = [f"{what} changed" for what in changed]
    return found


def _flat(settings: Json) -> Json:
    flat = {f'"{key}"': _sorted(value) for key, value in settings.items() if key not in ROLES}
    return flat | {key: value for role in ROLES for key, value in _of(role, settings[role])}


def _of(role: str, settings: Json) -> Iterator[tuple[str, object]]:
    for key, value in settings.items():
        if key == "options":
            yield from ((f'the {role}\'s option "{k}"', _sorted(v)) for k, v in value.items())
        else:
            yield f'the {role}\'s "{key}"', value


def _sorted(value: object) -> object:
    return sorted(value.items()) if isinstance(value, dict) else value


def _some(items: list[str], between: str) -> str:
    more = f" and {len(items) - _SHOWN} more" if len(items) > _SHOWN else ""
    return between.join(items[:_SHOWN]) + more

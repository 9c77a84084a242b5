"""The seeds and the budget of each comparison, as the main text states them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from paretopress.plan.conditions import effort_of
from paretopress.plan.records import Comparison, Contender, Study
from paretopress.readers.stated import Stated
from paretopress.report.setup import algorithms
from paretopress.support.wording import listing, quoted, span

_MOST_SENTENCES = 4  # for one study; with more, a table is easier to read


class Effort(NamedTuple):
    """What some algorithms of a comparison share."""

    who: str  # empty for all that ran
    seeds: range
    budget: str


def efforts(study: Study) -> dict[Effort, list[Comparison]]:
    found = defaultdict(list)
    for comparison in study.comparisons.values():
        alike: dict[tuple[range, str], list[Contender]] = defaultdict(list)
        for contender in comparison.contenders:
            if cells := algorithms.runs_by_problem(comparison, contender):
                seeds = next(iter(cells.values())).seeds
                alike[seeds, _budget(comparison, contender)].append(contender)
        for shared, some in alike.items():
            others = [contender for contender in comparison.contenders if contender not in some]
            who = algorithms.labels(some, others) if len(alike) > 1 else ""
            found[Effort(who, *shared)].append(comparison)
    return found


def needs_table(study: Study) -> bool:
    return len(efforts(study)) > _MOST_SENTENCES


def in_sentences(studies: Sequence[Study]) -> list[str]:
    """For the studies that need no table. What holds for all of them is said once."""
    stated = [study for study in studies if not needs_table(study)]
    comparisons = [c for study in studies for c in study.comparisons.values()]
    has_imports = any(contender.imported for c in comparisons for contender in c.contenders)
    everyone = "each algorithm but the imported ones" if has_imports else "each algorithm"
    distinct = {effort for study in studies for effort in efforts(study)}
    if len(distinct) == 1:
        (effort,) = distinct
        sentences = [f"{everyone.capitalize()} {_ran(effort)}."]
        return [*sentences, f"The budget of a run is {effort.budget}."]
    sentences = []
    for study in stated:
        for effort, some in efforts(study).items():
            place = _place(study, some, names_study=len(studies) > 1)
            subject = effort.who or "each algorithm"
            if not effort.who and any(c.imported for one in some for c in one.contenders):
                subject = everyone
            opening = f"In {place}, {subject}" if place else subject
            sentences.append(f"{opening} {_ran(effort)} and a budget of {effort.budget}.")
    return sentences


def population_sentences(study: Study, names_study: bool) -> list[str]:
    """For a study whose other settings stand in tables."""
    alike = defaultdict(list)
    for comparison in study.comparisons.values():
        if sizes := populations([comparison]):
            alike[sizes].append(comparison)
    parts = [
        f"{sizes} in {place}" if (place := _place(study, some, names_study)) else sizes
        for sizes, some in alike.items()
    ]
    return [f"The size of the population or archive is {listing(parts)}."] if parts else []


def populations(comparisons: Sequence[Comparison]) -> str:
    """Such as "91 to 132"; empty if no algorithm has one."""
    sizes = [runs.population for c in comparisons for runs in c.runs if runs.population]
    return span(sizes) if sizes else ""


def of_imports(studies: Sequence[Study]) -> list[str]:
    """What the files and the study's keys state of the imported results' budgets."""
    stated: dict[str, list[Stated]] = defaultdict(list)
    for comparison in (c for study in studies for c in study.comparisons.values()):
        for contender in (contender for contender in comparison.contenders if contender.imported):
            cells = (comparison.cells[contender.id, t.id] for t in comparison.instances)
            stated[contender.label] += map(effort_of, cells)
    alike = defaultdict(list)
    for label, some in stated.items():
        alike[_stated_budget(some)].append(label)
    if list(alike) == [""]:
        return ["The budgets of the imported results are not known."]
    return [
        f"The budget of {listing(map(quoted, labels))} is {budget or 'not known'}."
        for budget, labels in alike.items()
    ]


def _stated_budget(some: list[Stated]) -> str:
    for unit in ("evaluations", "generations"):
        if counts := [count for stated in some for count in getattr(stated, unit)]:
            is_partial = not all(getattr(stated, unit) for stated in some)
            return f"stated as {span(counts)} {unit}" + (" on some problems" if is_partial else "")
    return ""


def _ran(effort: Effort) -> str:
    often = {1: "once", 2: "twice"}.get(len(effort.seeds), f"{len(effort.seeds):,} times")
    return f"ran {often} per problem, with {algorithms.seeds(effort.seeds)}"


def _place(study: Study, some: list[Comparison], names_study: bool) -> str:
    whole = f"the study “{study.title}”" if names_study else ""
    if len(some) == sum(bool(comparison.runs) for comparison in study.comparisons.values()):
        return whole
    return " of ".join(filter(None, [listing(f"“{c.title or c.name}”" for c in some), whole]))


def _budget(comparison: Comparison, contender: Contender) -> str:
    budgets = algorithms.budgets(comparison, contender)
    cells = algorithms.runs_by_problem(comparison, contender)
    if len(budgets) == 1:
        return next(iter(budgets))
    if algorithms.follows_shapes(comparison, contender):
        return "N × G evaluations in a case N×G"
    if len(budgets) > algorithms.MOST_EXCEPTIONS:
        counts = span(runs.settings.evaluations or 0 for runs in cells.values())
        return f"{counts} evaluations, depending on the problem"
    places = {text: algorithms.where(comparison.instances, some) for text, some in budgets.items()}
    return listing(f"{text} {place}" for text, place in places.items())

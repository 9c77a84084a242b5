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
    size: str  # of the population or archive; empty if the text has it among the other settings


def efforts(study: Study) -> dict[Effort, list[Comparison]]:
    """Comparisons that differ only in their range of populations count as one."""
    comparisons, sizes = defaultdict(list), defaultdict[object, list[int]](list)
    is_tabled = algorithms.in_sentences(study) is None
    for comparison in study.comparisons.values():
        alike: dict[tuple[range, str], list[Contender]] = defaultdict(list)
        for contender in comparison.contenders:
            if cells := algorithms.runs_by_problem(comparison, contender):
                seeds = next(iter(cells.values())).seeds
                alike[seeds, _budget(comparison, contender)].append(contender)
        for shared, some in alike.items():
            others = [contender for contender in comparison.contenders if contender not in some]
            who = algorithms.labels(some, others) if len(alike) > 1 else ""
            own = _sizes(comparison, some) if is_tabled else []
            key = (who, *shared), own[0] if len(set(own)) == 1 else None
            comparisons[key].append(comparison)
            sizes[key] += own
    return {
        Effort(*key[0], span(sizes[key]) if sizes[key] else ""): some
        for key, some in comparisons.items()
    }


def needs_table(study: Study) -> bool:
    return len(efforts(study)) > _MOST_SENTENCES


def in_sentences(studies: Sequence[Study]) -> list[str]:
    """For the studies that need no table. What holds for all of them is said once."""
    own = [(study, efforts(study)) for study in studies]
    distinct = {effort for _, found in own for effort in found}
    if len(distinct) == 1:
        (effort,) = distinct
        everyone = _everyone([c for study in studies for c in study.comparisons.values()])
        size = f", and its population or archive has the size {effort.size}" if effort.size else ""
        return [
            f"{everyone.capitalize()} {_ran(effort)}.",
            f"The budget of a run is {effort.budget}{size}.",
        ]
    sentences = []
    for study, found in (pair for pair in own if not needs_table(pair[0])):
        whole = f"the study “{study.title}”" if len(studies) > 1 else ""
        ran = sum(bool(comparison.runs) for comparison in study.comparisons.values())
        for effort, some in found.items():
            titles = listing(f"“{c.title or c.name}”" for c in some) if len(some) < ran else ""
            place = " of ".join(filter(None, [titles, whole]))
            whole = "that study" if whole else ""
            subject = effort.who or _everyone(some)
            opening = f"In {place}, {subject}" if place else subject
            size = f", a population or archive of {effort.size}," if effort.size else ""
            sentences.append(f"{opening} {_ran(effort)}{size} and a budget of {effort.budget}.")
    return sentences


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


def _everyone(comparisons: list[Comparison]) -> str:
    has_imports = any(contender.imported for c in comparisons for contender in c.contenders)
    return "each algorithm but the imported ones" if has_imports else "each algorithm"


def _sizes(comparison: Comparison, some: list[Contender]) -> list[int]:
    cells = (runs for c in some for runs in algorithms.runs_by_problem(comparison, c).values())
    return [runs.population for runs in cells if runs.population]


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

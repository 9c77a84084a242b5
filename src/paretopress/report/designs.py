"""What the paper and the page say of a problem's designs."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from paretopress.analysis.designs import Answer, Design
from paretopress.designs import RULE
from paretopress.evaluation.result import ALL_TRIED, FAILURE
from paretopress.plan.records import Instance
from paretopress.report.anonymity import masked_notes
from paretopress.support.legend import Legend
from paretopress.support.wording import (
    digits_to_tell_apart,
    listing,
    named,
    number,
    plural,
    quoted,
    share,
    with_verb,
)

_MOST_VALUES = 6  # in one sentence
_LARGEST_WHOLE = 1e9  # that is printed in full


def spelt(values: Sequence[Any], is_option: bool = False) -> list[str]:
    """The values of one variable or objective, with the digits that tell them apart."""
    if is_option:
        return [str(value) for value in values]
    if all(isinstance(v, int) or (v.is_integer() and abs(v) < _LARGEST_WHOLE) for v in values):
        return [f"{int(value):,}".replace("-", "−") for value in values]
    digits = digits_to_tell_apart(values, least=4, most=7)
    return [number(value, digits) for value in values]


def objective_names(legend: Legend) -> list[str]:
    pairs = zip(legend.objectives, legend.maximize, strict=True)
    return [f"{name} ({'max' if more else 'min'}.)" for name, more in pairs]


def kinds_of_variables(instance: Instance) -> str:
    """Such as "2 real, 1 integer and 1 categorical"."""
    legend = instance.legend
    if legend is None:
        return ""
    binary = sum(_is_binary(options) for options in legend.options.values())
    counts = {
        "real": len(legend.variables) - len(legend.whole),
        "integer": len(legend.whole) - len(legend.options) - len(legend.permutations),
        "binary": binary,
        "categorical": len(legend.options) - binary,
    }
    orders = (f"a permutation of {size:,}" for size in legend.permutations.values())
    return listing([*(f"{n:,} {kind}" for kind, n in counts.items() if n), *orders])


def _is_binary(options: Sequence[Any]) -> bool:
    return len(options) == 2 and all(isinstance(option, bool) for option in options)


def finder(answer: Answer, design: Design) -> str:
    return f"{answer.labels[design.contender]}, {'seed' if design.x else 'run'} {design.seed}"


def rule(answer: Answer) -> str:
    if len(answer.designs) > 1:
        return f"The recommended compromise is {RULE}."
    if answer.instance.n_obj == 1:
        return "With one objective, the best design that was found is recommended."
    return "The recommended design is the best found in every objective, so there is no trade-off."


def headline(answer: Answer) -> str:
    """One sentence, for an abstract."""
    label = quoted(answer.instance.label)
    if not answer.designs:
        nearest = answer.nearest
        least = f"; the least violation is {number(nearest.violation)}" if nearest else ""
        return f"For {label}, no run found a feasible design{least}."
    values = _objectives(answer, answer.designs[answer.recommended])
    if len(answer.designs) == 1:
        return f"For {label}, we recommend the best design found{values}."
    count = plural(len(answer.designs), "non-dominated design")
    return f"For {label}, we report {count} and recommend a compromise{values}."


def paragraphs(answer: Answer, explains: bool = True) -> list[str]:
    """`explains` adds the rule by which the design was chosen."""
    parts = (_setting(answer), _outcome(answer, explains), _runs(answer))
    return [" ".join(sentences) for sentences in parts if sentences]


def _objectives(answer: Answer, design: Design) -> str:
    names, values = answer.legend.objectives, answer.objectives([design])[0].tolist()
    return f", with {_assigned(names, [spelt([v])[0] for v in values])}" * (
        len(names) <= _MOST_VALUES
    )


def _assigned(names: Sequence[str], values: Sequence[str]) -> str:
    return listing(f"{name} = {value}" for name, value in zip(names, values, strict=True))


def _setting(answer: Answer) -> list[str]:
    instance = answer.instance
    if instance.legend is None:
        return [f"The fronts of {instance.label} were imported, so their variables are not known."]
    parts = [plural(instance.n_obj, "objective")]
    parts += [plural(instance.n_constr, "inequality constraint")] * bool(instance.n_constr)
    parts += [plural(instance.n_eq, "equality constraint")] * bool(instance.n_eq)
    kinds = kinds_of_variables(instance)
    variables = f"{plural(instance.n_var, 'variable')} ({kinds})"
    if " and " not in kinds:
        variables = f"{kinds} variable{'s' * (instance.n_var > 1)}"
    has = f"The problem has {variables}{', ' if parts[1:] else ' and '}{listing(parts)}."
    started = f"Its runs began from {plural(len(instance.start), 'known design')}."
    return [has, *[started] * bool(instance.start)]


def _outcome(answer: Answer, explains: bool) -> list[str]:
    by = named((answer.labels[run["contender"]] for run in answer.runs), "algorithm")
    runs = f"{plural(len(answer.runs), 'run')} of {by}"
    if not answer.designs:
        found = [f"No feasible design was found in {runs}, so none is recommended."]
        if nearest := answer.nearest:
            found.append(
                f"The design that came nearest is infeasible: it misses its constraints by "
                f"{number(nearest.violation)} in all."
            )
        return found + _beside_imports(answer)
    count, design = len(answer.designs), answer.designs[answer.recommended]
    return [
        f"In {runs}, {count:,} distinct feasible design{' is' if count == 1 else 's are'} "
        "non-dominated.",
        *_far_out(answer),
        *[rule(answer)] * explains,
        f"{'It is' if explains else 'We recommend'} design {answer.recommended + 1} "
        f"({finder(answer, design)}){_objectives(answer, design)}.",
        *_beside_imports(answer),
    ]


def _far_out(answer: Answer) -> list[str]:
    if not (count := int(answer.is_far_out.sum())):
        return []
    return [
        f"Of these, {with_verb(count, 'lies', 'lie')} far from the others in some objective; such "
        "a design sets no range, is never recommended, and is left out of the plot."
    ]


def _beside_imports(answer: Answer) -> list[str]:
    if not answer.imported:
        return []
    labels = named((answer.labels[point.contender] for point in answer.imported), "algorithm")
    text = f"The imported points of {labels} have no variables, so they are not among the designs"
    if not answer.designs:
        return [f"{text}, but they show that the problem has feasible ones."]
    count = sum(map(bool, answer.dominated_by))
    chosen = ", including the recommended one" * bool(answer.dominated_by[answer.recommended])
    return [f"{text}; they dominate {f'{count:,}' if count else 'none'} of them{chosen}."]


def _runs(answer: Answer) -> list[str]:
    found = []
    empty = [run for run in answer.runs if run["points"] == 0]
    if empty and answer.designs:
        known = [run["violation"] for run in empty if "violation" in run]
        least = f"; the least violation there is {number(min(known))}" if known else ""
        runs = share(len(empty), len(answer.runs), "run")
        found.append(f"No feasible point was found in {runs}{least}.")
    notes: Counter[str] = Counter()
    for run in answer.runs:
        notes.update(masked_notes(run["notes"], answer.unnamed))
    if failed := sum(run["failed"] for run in answer.runs):
        reasons = [(note, n) for note, n in notes.most_common() if note.startswith(FAILURE)]
        why = "".join(
            f"{f', {n:,} of them' * (n < failed)} with “{reason.removeprefix(FAILURE)}”"
            for reason, n in reasons[:1]
        )
        found.append(f"In all, {plural(failed, 'evaluation')} failed{why}.")
    if tried := notes[ALL_TRIED]:
        runs = "The run" if len(answer.runs) == 1 else f"Of the runs, {tried:,}"
        found.append(f"{runs} evaluated every possible design, and so ended before the budget.")
    return found

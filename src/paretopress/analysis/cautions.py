"""Where a comparison's numbers say less than they seem to."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from paretopress.analysis.nonparametric import least_signed_p
from paretopress.analysis.samples import Measures
from paretopress.analysis.significance import NO_VALUE
from paretopress.plan.records import Indicator
from paretopress.sources.imported import ImportedValues
from paretopress.support.wording import listing, named, plural, quoted

Row = dict[str, Any]
TESTS, RANKS = "tests", "ranks"  # what a caution bears on
_MOST_REASONS = 3  # that a note spells out


class Caution(NamedTuple):
    topic: str
    indicator: str
    text: str


def find_cautions(measures: Measures, tests: list[Row], posthoc: list[Row]) -> list[Caution]:
    found = []
    for indicator in measures.comparison.unary:
        own, across = ([r for r in t if r["indicator"] == indicator.name] for t in (tests, posthoc))
        texts = {TESTS: _of_tests(measures, own), RANKS: _of_ranks(measures, across)}
        found += [Caution(topic, indicator.name, t) for topic, some in texts.items() for t in some]
    return found


def about_values(measures: Measures, indicators: list[Indicator], problems: list[str]) -> list[str]:
    """Cautions on just these problems, since a table may show only some."""
    found: list[str] = []
    shown = list(filter(set(problems).__contains__, measures.problems))
    for indicator in (indicator for indicator in indicators if not indicator.binary):
        measured = [p for p in shown if measures.is_measured(p, indicator.name)]
        found += _of_volumes(measures, indicator, measured)
        found += _of_definitions(measures, indicator, problems)
    found += _of_withheld(measures, indicators, problems)
    found += about_obstacles(measures, indicators, shown)
    return list(dict.fromkeys(found))


def about_obstacles(
    measures: Measures, indicators: list[Indicator], problems: list[str]
) -> list[str]:
    """Where numbers are not alike, whether that keeps them from a test or is meant."""
    cases = defaultdict(list)
    for indicator in indicators:
        for problem in problems:
            for pair, obstacle in measures.obstacles(problem, indicator.name).items():
                cases[obstacle].append((problem, pair, indicator.label))
    texts = []
    for obstacle, some in cases.items():
        where, pairs, labels = (list(dict.fromkeys(part)) for part in zip(*some, strict=True))
        scope = f"in {listing(labels)} " if len(labels) < len(indicators) else ""
        ranks = "" if obstacle.allows_ranks else ", and nothing is ranked or marked best"
        texts.append(
            f"{scope}on {_some(measures, where)}, {_not_tested(measures, pairs)}{ranks}, because "
            f"{obstacle.reason}"
        )
    if len(texts) > _MOST_REASONS:
        texts[_MOST_REASONS:] = ["the file tests.csv gives the reasons for other untested pairs"]
    return [*texts, *measures.comparison.differences] if len(measures.ids) > 1 else texts


def _not_tested(measures: Measures, pairs: Iterable[tuple[str, str]]) -> str:
    (a, b), *others = dict.fromkeys(pairs)
    if others:
        return f"{plural(len(others) + 1, 'pair')} of algorithms are not tested"
    labels = measures.comparison.labels
    return f"{quoted(labels[a])} is not tested against {quoted(labels[b])}"


def _of_withheld(measures: Measures, indicators: list[Indicator], shown: list[str]) -> list[str]:
    cells = [(p, i.label) for p in shown for i in indicators if measures.is_withheld(p, i.name)]
    if not cells:
        return []
    problems, labels = zip(*cells, strict=True)
    return [
        f"on {_some(measures, list(problems))}, the study has no true front and only one run has "
        f"any point; that run has no {listing(dict.fromkeys(labels), 'or')}, as it would be "
        "measured against itself"
    ]


def _of_tests(measures: Measures, tests: list[Row]) -> Iterator[str]:
    if weak := [row for row in tests if row["outcome"] and not row["could_differ"]]:
        # A sign test rests on the runs of the side that varies.
        runs = min((max if r["is_sign_test"] else min)(r["runs_a"], r["runs_b"]) for r in weak)
        yield (
            f"there are too few runs ({runs}) for {'the' if weak == tests else 'some'} tests to "
            "reach significance after correction, however large the difference; such a tie says "
            "nothing"
        )
    if signed := [row["problem"] for row in tests if row["is_sign_test"]]:
        yield (
            f"on {_some(measures, signed)}, an algorithm gives the same result in all its runs, "
            "so a sign test compares its rival's runs with that value"
        )
    untested = defaultdict(list)
    for row in tests if measures.has_repeats else ():
        pair = row["problem"], row["indicator"], row["a"], row["b"]
        if row["reason"] and not measures.comparison.obstacle(*pair):  # those bear on the values
            untested[row["reason"]].append(row)
    for reason, rows in untested.items():
        where = _some(measures, [row["problem"] for row in rows])
        if reason == NO_VALUE:
            yield f"{reason} on {where}, and is not tested there"
        else:
            pairs = ((row["a"], row["b"]) for row in rows)
            yield f"on {where}, {_not_tested(measures, pairs)}, because {reason}"


def _of_ranks(measures: Measures, posthoc: list[Row]) -> Iterator[str]:
    count = posthoc[0]["problems"] if posthoc else 0
    if posthoc and least_signed_p(count) * len(posthoc) >= measures.comparison.alpha:
        yield (
            f"there are too few problems ({count}) for signed-rank tests to reach significance; "
            "read the mean ranks as a description"
        )


def _of_volumes(measures: Measures, indicator: Indicator, shown: list[str]) -> Iterator[str]:
    """Where most runs score 0, and why."""
    if not indicator.uses_point:
        return
    problems, runs, causes = [], 0, dict.fromkeys(_ZERO_CAUSES, 0)
    for problem in shown:
        samples = [measures.sample(problem, indicator.name, c) for c in measures.ids]
        points = [count for sample in samples for count in sample.points[sample.values == 0]]
        if 2 * len(points) > (total := sum(sample.values.size for sample in samples)):
            problems.append(problem)
            runs += total
            for count in points:
                causes["outside" if count > 0 else "empty" if count == 0 else "imported"] += 1
    if problems:
        why = "; ".join(f"{n:,} {_ZERO_CAUSES[cause]}" for cause, n in causes.items() if n)
        yield (
            f"most runs on {_some(measures, problems)} have hypervolume 0 "
            f"({sum(causes.values()):,} of {runs:,}), so it tells little there: {why}"
        )


_ZERO_CAUSES = {
    "outside": "found no point that dominates the reference point",
    "empty": "found no feasible point",
    "imported": "were imported so, which suggests that no point dominated the reference point",
}


def _of_definitions(measures: Measures, indicator: Indicator, problems: list[str]) -> Iterator[str]:
    """Against one reference front, IGD+ is never above IGD."""
    comparison = measures.comparison
    pair = {"igd", "igd_plus"}
    if indicator.name in pair and pair <= {i.name for i in comparison.unary}:
        both = [
            (value, cell.values["igd_plus"][run])
            for (_, problem), cell in comparison.cells.items()
            if isinstance(cell, ImportedValues) and problem in problems
            for run, value in cell.values["igd"].items()
            if run in cell.values["igd_plus"]
        ]
        if count := sum(igd < plus * (1 - 1e-9) for igd, plus in both):
            yield (
                f"the imported IGD is below IGD+ in {count:,} of {len(both):,} runs, which the "
                "usual definitions rule out; their source defines or scales one of them otherwise"
            )


def _some(measures: Measures, problems: list[str]) -> str:
    return named((measures.comparison.labels[problem] for problem in problems), "problem")

"""Tables of tests: on each problem, and across problems."""

from collections.abc import Iterator

from paretopress.analysis.cautions import RANKS, TESTS
from paretopress.analysis.findings import Compared
from paretopress.analysis.significance import tested_pairs
from paretopress.plan.records import Indicator
from paretopress.report.tables.common import cautions, direction
from paretopress.report.tables.model import Cell, Row, Table, numbers, texts
from paretopress.support.wording import MISSING, listing, p_value, plural


def _family(found: Compared, indicators: list[Indicator]) -> str:
    """With the cautions on those indicators' tests."""
    names = {indicator.name for indicator in indicators}
    sizes = {test["family"] for test in found.tests if test["indicator"] in names}
    scope = "one problem" if found.comparison.holm_family == "problem" else "all problems"
    size = "up to " * (len(sizes) > 1) + plural(max(sizes), "test")
    family = f"Holm's family is one indicator on {scope}: {size}."
    return " ".join([family, *cautions(found, TESTS, indicators)])


def wilcoxon_tables(found: Compared) -> Iterator[Table]:
    if found.tests:
        yield _totals(found)
        yield _details(found)


def _totals(found: Compared) -> Table:
    comparison, labels = found.comparison, found.comparison.labels
    rows = [
        texts(
            labels[a],
            labels[b],
            *("/".join(map(str, found.score(i.name, a, b))) for i in comparison.unary),
        )
        for a, b in tested_pairs(comparison)
    ]
    caption = (
        "The problems on which A wins, ties and loses against B, by Wilcoxon's rank-sum test at "
        f"{comparison.alpha:g}. {_family(found, comparison.unary)}"
    )
    head = texts("A", "B", *(indicator.label for indicator in comparison.unary))
    return Table("wilcoxon", caption, [head], [rows], stubs=2)


def _details(found: Compared) -> Table:
    comparison, indicator = found.comparison, found.comparison.unary[0]
    control, labels = comparison.control, comparison.labels
    tests = {
        (t["problem"], t["a"], t["b"]): t for t in found.tests if t["indicator"] == indicator.name
    }

    def cells(problem: str, rival: str) -> Row:
        test = tests.get((problem, control, rival)) or tests[problem, rival, control]
        effect, low, high = test["a12"], test["a12_low"], test["a12_high"]
        if test["a"] != control:
            effect, low, high = 1 - effect, 1 - high, 1 - low
        sign = found.outcome(problem, indicator.name, control, rival) or ""
        size = (
            f"{effect:.2f} [{low:.2f}, {high:.2f}]" if test["runs_a"] * test["runs_b"] else MISSING
        )
        return [*numbers(p_value(test["p_holm"])), *texts(size, sign.replace("-", "−"))]

    head = [
        [Cell(), *(Cell(labels[rival], 3) for rival in found.rivals)],
        texts("Problem", *["p (Holm)", "A12", ""] * len(found.rivals)),
    ]
    rows = [
        [Cell(labels[p]), *(c for rival in found.rivals for c in cells(p, rival))]
        for p in found.problems
    ]
    scores = (found.score(indicator.name, control, rival) for rival in found.rivals)
    foot = [Cell("Win/tie/loss"), *(Cell("/".join(map(str, score)), 3) for score in scores)]
    caption = (
        f"{labels[control]} against each rival in {direction(indicator)}: + where it wins, − where "
        "it loses. A12 is the chance that a run of it has the higher value, with a 95% bootstrap "
        f"interval. {_family(found, [indicator])}"
    )
    return Table("effects", caption, head, [rows], [foot], unit=3)


def rank_tables(found: Compared) -> Iterator[Table]:
    comparison, labels = found.comparison, found.comparison.labels
    indicators = [indicator for indicator in comparison.unary if found.ranking(indicator.name)]
    if not indicators or len(found.problems) < 2:
        return
    ranks = {(row["indicator"], row["contender"]): row["mean_rank"] for row in found.ranks}
    posthoc = {(r["indicator"], frozenset([r["a"], r["b"]])): r["p_holm"] for r in found.posthoc}

    def cells(name: str, contender: str) -> Row:
        all_ranks = [ranks[name, other] for other in found.ids]
        is_best = ranks[name, contender] == min(all_ranks) < max(all_ranks)
        p = posthoc.get((name, frozenset([contender, comparison.control])))
        return [
            *numbers(f"{ranks[name, contender]:.2f}", bold=is_best),
            *numbers("" if p is None else p_value(p)),
        ]

    head = [
        [Cell(), *(Cell(indicator.label, 2) for indicator in indicators)],
        texts("Algorithm", *["rank", "p"] * len(indicators)),
    ]
    rows = [
        [Cell(labels[c]), *(cell for i in indicators for cell in cells(i.name, c))]
        for c in found.ids
    ]
    friedman = [Cell(p_value(found.ranking(i.name)[0]["p"]), 2) for i in indicators]
    counts = {indicator.label: found.ranked_problems(indicator.name) for indicator in indicators}
    over = plural(len(found.problems), "problem")
    if {*counts.values()} != {len(found.problems)}:
        each = listing(f"{count} for {label}" for label, count in counts.items())
        over = f"the problems on which every algorithm has one ({each})"
    caption = (
        f"Mean ranks of the medians over {over}; 1 is best. p is from the "
        f"signed-rank test across problems against {labels[comparison.control]}, with Holm's "
        "correction."
    )
    foot = [[Cell("Friedman's p"), *friedman]]
    caption = " ".join([caption, *cautions(found, RANKS, indicators)])
    yield Table("ranks", caption, head, [rows], foot, unit=2)

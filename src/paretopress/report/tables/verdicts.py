"""A study's own tables: its claims, its check of published numbers, and memory and time."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from paretopress.analysis.findings import Findings
from paretopress.report.tables.model import Cell, Table, numbers, texts
from paretopress.report.wording import digits_to_tell_apart, number

VERDICTS = ("agrees", "better", "worse")


def claim_tables(findings: Findings) -> Iterator[Table]:
    groups = [
        [
            [
                Cell(row["text"]),
                Cell("holds" if row["holds"] else "fails", bold=True),
                Cell(row["evidence"]),
            ]
        ]
        for row in findings.claims.values()
    ]
    if groups:
        caption = f"{findings.study.title}: claims and their computed verdicts."
        head = texts("Claim", "Verdict", "Where the relation is met")
        yield Table("claims", caption, [head], groups, wrapped={0: 0.53, 2: 0.33})


def replication_tables(findings: Findings) -> Iterator[Table]:
    if findings.replication:
        yield _tally(findings)
    if any(row["verdict"] != "agrees" for row in findings.replication):
        yield _differences(findings)


def _tally(findings: Findings) -> Table:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for row in findings.replication:
        labels = findings.study.comparisons[row["comparison"]].labels
        kind = "binary, as A" if row["b"] else "unary"
        counts[f"{labels[row['a']]}\n{kind}"][row["verdict"]] += 1
    total = sum(counts.values(), Counter[str]())

    def figures(count: Counter[str]) -> list[Cell]:
        return numbers(
            *(f"{n:,}" for n in (count.total(), *(count[verdict] for verdict in VERDICTS)))
        )

    rows = [[*texts(*key.split("\n")), *figures(counts[key])] for key in sorted(counts)]
    caption = (
        "Published means against ours: those that agree, and those where ours is better or worse."
    )
    head = texts("Algorithm", "Indicators", "Means", "Agree", "Better", "Worse")
    return Table(
        "replication", caption, [head], [rows], [[*texts("All", ""), *figures(total)]], stubs=2
    )


def _differences(findings: Findings) -> Table:
    rows = []
    for row in (row for row in findings.replication if row["verdict"] != "agrees"):
        comparison = findings.study.comparisons[row["comparison"]]
        labels, values = (
            comparison.labels,
            [row[key] for key in ("published", "ours", "low", "high")],
        )
        who = " against ".join(labels[name] for name in (row["a"], row["b"]) if name)
        about = texts(
            row["table"], labels[row["problem"]], comparison.indicator(row["indicator"]).label, who
        )
        digits = digits_to_tell_apart(values[:2])
        rows.append([*about, *numbers(*(number(v, digits) for v in values)), Cell(row["verdict"])])
    head = texts(
        "Table", "Problem", "Indicator", "Algorithm", "Published", "Ours", "From", "To", "Ours is"
    )
    caption = "Every published mean that lies outside our interval."
    return Table("differences", caption, [head], [rows], stubs=4, unit=5, may_turn=True)


def footprint_tables(findings: Findings) -> Iterator[Table]:
    groups: dict[str, list[list[Cell]]] = defaultdict(list)
    for row in findings.footprint:
        sizes = (f"{row[key]:,}" for key in ("n_var", "vectors", "bytes", "bytes_with_archive"))
        times = (number(row[key] / 1000, 2) for key in ("median_ns", "p99_ns", "most_ns"))
        label = "" if groups[row["contender"]] else row["label"]
        groups[row["contender"]].append([Cell(label), *numbers(*sizes, *times)])
    if groups:
        head = texts(
            "Algorithm",
            "n",
            "Vectors of length n",
            "Bytes",
            "Bytes with archive",
            "Median step (μs)",
            "99th percentile (μs)",
            "Slowest (μs)",
        )
        caption = (
            "State and the time between two evaluations, with 100 points and two objectives. "
            "Vectors and bytes leave out the archive. Times are those of the machine that made "
            "this paper."
        )
        yield Table("timed_footprint", caption, [head], list(groups.values()))

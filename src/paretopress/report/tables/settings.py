"""Tables of what each algorithm ran with: on all problems, and on some of them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from paretopress.analysis.findings import Compared, Findings
from paretopress.plan.conditions import effort_of
from paretopress.plan.records import Comparison, Contender, Instance
from paretopress.report.citations.credits import is_named, of_algorithm
from paretopress.report.setup import algorithms, effort
from paretopress.report.setup.options import Phrases
from paretopress.report.tables.model import Row, Table, texts
from paretopress.report.tables.setup import heading
from paretopress.sources.pymoo_algorithms import PymooAlgorithm
from paretopress.support.wording import MISSING, listing, plural, sentence, span

_EACH = 12  # rows of several lines each; more would not fit a page
_HEAD = texts("Algorithm", "Runs and budget", "Settings")
_SHARES = {0: 0.17, 1: 0.19, 2: 0.56}
_Users = dict[str, list[Contender]]  # by a setting


def parameter_tables(found: Compared) -> Iterator[Table]:
    comparison = found.comparison
    contenders = comparison.contenders
    common = [_common(comparison, contender) for contender in contenders]
    groups = []
    for i, contender in enumerate(contenders):
        shown = _described(contender, common[i])
        follows = i % _EACH > 0 and contenders[i - 1].algorithm == contender.algorithm
        if follows and common[i - 1] and common[i - 1].keys() <= common[i].keys():
            shown = _as_above(common[i - 1], common[i])
        runs = _effort_below(found, contender, contenders[i - 1] if i % _EACH else None)
        groups.append([texts(contender.label, runs, shown)])
    caption = "Settings of the algorithms." + _symbols(groups)
    if by_problem := _table_by_problem(comparison):
        caption += " Another table has the settings that follow the problem."
    for start in range(0, len(groups), _EACH):
        name = "parameters" + (f"_{start // _EACH + 1}" if start else "")
        yield Table(name, caption, [_HEAD], groups[start : start + _EACH], wrapped=_SHARES)
    if by_problem:
        yield by_problem


def other_parameter_tables(findings: Findings) -> Iterator[Table]:
    """For the comparisons that ask for no such table, unless the running text states it all."""
    ran = [found for found in findings.comparisons.values() if found.comparison.runs]
    untabled = [found for found in ran if "parameters" not in found.comparison.tables]
    if not untabled or algorithms.in_sentences(findings.study) is not None:
        return
    stated: dict[tuple[str, str], Comparison] = {}
    groups = []
    for found in sorted(ran, key=lambda found: found in untabled):
        comparison, rows, above = found.comparison, [], None
        for i, contender in enumerate(comparison.contenders):
            common, rest = _common(comparison, contender), _by_problem(comparison, contender)
            shown = _described(contender, common) + rest
            first = stated.setdefault((contender.label, shown), comparison)
            if first is not comparison and not contender.imported:
                shown = f"As in “{first.title or first.name}”."
            elif above and above[0] == contender.algorithm and above[1].keys() <= common.keys():
                shown = _as_above(above[1], common) + rest
            above = (contender.algorithm, common) if common else None
            runs = _effort_below(found, contender, comparison.contenders[i - 1] if i else None)
            rows.append(texts(contender.label, runs, shown))
        if found in untabled:
            groups += [[heading(comparison, len(_HEAD)), rows[0]], *([row] for row in rows[1:])]
    caption = "Settings of the algorithms in the comparisons that have no table of their own."
    yield Table("other_parameters", caption + _symbols(groups), [_HEAD], groups, wrapped=_SHARES)


def effort_tables(findings: Findings) -> Iterator[Table]:
    """For the main text, where sentences would be too many."""
    if not effort.needs_table(findings.study):
        return
    found = effort.efforts(findings.study)
    head = texts("Comparisons", "Algorithms", "Seeds", "Budget")
    titles = ["; ".join(c.title or c.name for c in some) for some in found.values()]
    rows = [
        texts("" if title == above else title, own.who or "all", span(own.seeds), own.budget)
        for own, title, above in zip(found, titles, ["", *titles], strict=False)
    ]
    caption = f"{findings.study.title}: the seeds and budgets. A seed gives one run on a problem."
    if any(own.size for own in found):
        head += texts("Size")
        rows = [row + texts(own.size or MISSING) for row, own in zip(rows, found, strict=True)]
        caption += " Size is that of the population or archive."
    yield Table("runs", caption, [head], [rows], wrapped={0: 0.3, 1: 0.2, 3: 0.25})


def _symbols(groups: list[list[Row]]) -> str:
    has_n = any("1/n" in cell.text for rows in groups for row in rows for cell in row)
    return " The number of variables is n." * has_n


def _each(comparison: Comparison, contender: Contender) -> dict[str, Phrases]:
    """By problem, with the budget where that varies."""
    cells = algorithms.runs_by_problem(comparison, contender)
    each = algorithms.settings_by_problem(comparison, contender)
    budgets = {problem: algorithms.budget(comparison, runs) for problem, runs in cells.items()}
    if len(set(budgets.values())) > 1:
        return {problem: {" budget": budgets[problem]} | each[problem] for problem in each}
    return each


def _common(comparison: Comparison, contender: Contender) -> Phrases:
    """Directions depend on the number of objectives, and so always go by the problem."""
    first, *others = list(_each(comparison, contender).values()) or [{}]
    same = (key for key in first if all(other.get(key) == first[key] for other in others))
    return {key: first[key] for key in same if key != "directions"}


def _varying(comparison: Comparison, contender: Contender) -> dict[str, list[str]]:
    common = _common(comparison, contender)
    return {
        problem: [phrase for key, phrase in phrases.items() if key not in common]
        for problem, phrases in _each(comparison, contender).items()
    }


def _described(contender: Contender, phrases: Phrases) -> str:
    if contender.imported:
        return "Not known."
    credit, listed = of_algorithm(contender), "; ".join(phrases.values())
    if isinstance(contender.source, PymooAlgorithm):
        return f"The class {contender.source.reference.rpartition(':')[2]} for pymoo: {listed}."
    if credit.is_own:
        return listed or "None."
    return sentence(listed if is_named(credit, contender.label) else f"{credit.called}: {listed}")


def _as_above(above: Phrases, phrases: Phrases) -> str:
    changes = [phrase for key, phrase in phrases.items() if above.get(key) != phrase]
    return f"As above, but with {'; '.join(changes)}." if changes else "As above."


def _by_problem(comparison: Comparison, contender: Contender) -> str:
    varying = _varying(comparison, contender)
    alike = defaultdict(list)
    for instance in (instance for instance in comparison.instances if varying.get(instance.id)):
        alike["; ".join(varying[instance.id])].append(instance)
    places = ((algorithms.where(comparison.instances, some), text) for text, some in alike.items())
    return "".join(f" {sentence(f'{place}: {text}' if place else text)}" for place, text in places)


def _effort_below(found: Compared, contender: Contender, above: Contender | None) -> str:
    own = _effort(found, contender)
    is_repeated = above and not contender.imported and _effort(found, above) == own
    return "As above." if is_repeated else own


def _effort(found: Compared, contender: Contender) -> str:
    comparison = found.comparison
    if not (cells := list(algorithms.runs_by_problem(comparison, contender).values())):
        if any(effort_of(comparison.cells[contender.id, p]).is_average for p in found.problems):
            return "Imported averages"
        leading = comparison.unary[0].name
        runs = {found.sample(p, leading, contender.id).values.size for p in found.problems}
        *fewer, most = sorted(runs - {0} or runs)  # a missing cell has none
        return listing([*fewer, plural(most, "imported run")], "or")
    budgets = {cell.settings.evaluations or 0 for cell in cells}
    each = (
        f"{span(budgets)} evaluations"
        if len(budgets) > 1
        else algorithms.budget(comparison, cells[0])
    )
    return (
        f"{plural(len(cells[0].seeds), 'run')} of {each}, with {algorithms.seeds(cells[0].seeds)}"
    )


def _table_by_problem(comparison: Comparison) -> Table | None:
    by_instance: dict[str, _Users] = {t.id: defaultdict(list) for t in comparison.instances}
    for contender in comparison.contenders:
        for problem, phrases in _varying(comparison, contender).items():
            for phrase in phrases:
                by_instance[problem][phrase].append(contender)
    alike: list[tuple[_Users, list[Instance]]] = []
    for instance, users in zip(comparison.instances, by_instance.values(), strict=True):
        if same := next((instances for other, instances in alike if other == users), None):
            same.append(instance)
        elif users:
            alike.append((users, [instance]))
    groups = []
    for users, instances in alike:
        problems = algorithms.where(comparison.instances, instances).partition(" ")[2] or "all"
        rows = [
            texts(problems * (i == 0), phrase, _algorithms(comparison, some))
            for i, (phrase, some) in enumerate(users.items())
        ]
        groups += [rows[start : start + _EACH] for start in range(0, len(rows), _EACH)]
    caption = "Settings that follow the problem."
    caption += " A case N×G has a population of N and N × G evaluations." * bool(
        comparison.instances[0].shape
    )
    head, shares = texts("Problems", "Setting", "Algorithms"), {0: 0.16, 1: 0.48, 2: 0.28}
    return (
        Table("parameters_by_problem", caption, [head], groups, wrapped=shares) if groups else None
    )


def _algorithms(comparison: Comparison, some: Sequence[Contender]) -> str:
    ids = {contender.id for contender in some}
    others = [contender for contender in comparison.contenders if contender.id not in ids]
    if not others:
        return "all"
    return min(
        algorithms.labels(some, others), f"all but {algorithms.labels(others, some)}", key=len
    )

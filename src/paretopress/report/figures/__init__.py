"""All figures of a comparison. To add one, list here a function that yields `Drawn`s."""

from collections.abc import Callable, Iterator, Mapping

from paretopress.analysis.findings import Compared
from paretopress.analysis.samples import read_json
from paretopress.plan import layout
from paretopress.plan.paper import Page
from paretopress.plan.records import Comparison
from paretopress.report.figures import attainment, boxplots, curves, fronts, ranks, runtime, wins
from paretopress.report.figures.style import Drawn, Look, as_files, looks_of
from paretopress.support.listing import write_listed

_FIGURES: dict[str, Callable[[Compared, Mapping[str, Look], Page], Iterator[Drawn]]] = {
    "true_fronts": fronts.true_fronts,
    "fronts": fronts.median_fronts,
    "sets": fronts.pareto_sets,
    "boxplots": boxplots.boxplots,
    "ranks": ranks.critical_difference,
    "wins": wins.wins,
    "attainment": attainment.attainment,
    "anytime": curves.anytime,
    "runtime": runtime.runtime_profile,
    "sensitivity": curves.sensitivity,
}


def comparison_figures(
    comparison: Comparison, colours: Mapping[str, int], page: Page
) -> Iterator[Drawn]:
    found = Compared(comparison, read_json(layout.statistics(comparison.study)))
    looks = looks_of({c.id: c.label for c in comparison.contenders}, colours)
    for kind, draw in _FIGURES.items():
        if kind in comparison.figures:
            yield from draw(found, looks, page)


def draw_figures(comparison: Comparison, colours: Mapping[str, int], page: Page) -> None:
    # Two hyphens, so that the files of "main" are never taken for those of "main_2".
    prefix = f"{comparison.stem}--"
    files = as_files(comparison_figures(comparison, colours, page), prefix)
    write_listed(layout.figure_list(comparison.study, comparison.stem), files, f"{prefix}*.pdf")

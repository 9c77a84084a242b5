"""Refuse a study whose runs could be made, but never measured."""

from collections import Counter
from collections.abc import Collection

from paretopress.plan.records import Comparison, Instance, Runs
from paretopress.support.memory import NUMBER, check_fits

_ROW = 400  # bytes of one indicator of one run
# A front need not fill its population, but measuring holds it several times.
_DOUBT = 2


def check_fronts_fit(comparison: Comparison) -> None:
    """All runs on one problem are measured together."""
    instances = {instance.id: instance for instance in comparison.instances}
    counts, sizes = Counter[str](), Counter[str]()
    for (_, name), cell in comparison.cells.items():
        if isinstance(cell, Runs):
            counts[name] += len(cell.seeds)
            sizes[name] += len(cell.seeds) * _size_of_run(cell, instances[name])
    for name, size in sizes.most_common(1):
        advice = "give fewer seeds or snapshots, or fewer algorithms to a comparison"
        check_fits(size, f"the {counts[name]:,} runs on {name}", advice, _DOUBT)


def check_indicators_fit(comparisons: Collection[Comparison]) -> None:
    """All values of a study are tested together."""
    count = sum(len(c.unary) * len(runs.seeds) for c in comparisons for runs in c.runs)
    check_fits(count * _ROW, f"its {count:,} values of indicators", "split the study", _DOUBT)


def _size_of_run(runs: Runs, instance: Instance) -> int:
    population, settings = runs.in_effect.get("population"), runs.settings
    points = population if isinstance(population, int) and instance.n_obj > 1 else 1
    points = min(points, settings.evaluations or points)
    return NUMBER * points * (instance.n_var + instance.n_obj * (1 + settings.snapshots))

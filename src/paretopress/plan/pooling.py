"""Give each problem that lacks a true front one stand-in for the whole study."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from paretopress.plan.records import Comparison, Instance, Runs
from paretopress.sources.imported import ImportedFronts

_Fronts = Runs | ImportedFronts


def pool_fronts(comparisons: dict[str, Comparison]) -> dict[str, Comparison]:
    """Each comparison learns which cells of the others, and of other shapes, share its problems."""
    pools: dict[str, dict[str, _Fronts]] = defaultdict(dict)
    for comparison in comparisons.values():
        for instance in _lacking_fronts(comparison):
            pools[_problem(instance)] |= _cells(comparison, instance)

    def others(comparison: Comparison) -> Iterator[tuple[str, tuple[_Fronts, ...]]]:
        for instance in _lacking_fronts(comparison):
            own, pool = _cells(comparison, instance), pools[_problem(instance)]
            if own and (cells := tuple(cell for key, cell in pool.items() if key not in own)):
                yield instance.id, cells

    return {name: replace(c, pooled=dict(others(c))) for name, c in comparisons.items()}


def _lacking_fronts(comparison: Comparison) -> list[Instance]:
    return [instance for instance in comparison.instances if not instance.has_front]


def _problem(instance: Instance) -> str:
    """Two entries for one function, with two budgets say, are the same problem."""
    return repr(instance.source) if instance.source.RUNS else instance.declared_id


def _cells(comparison: Comparison, instance: Instance) -> dict[str, _Fronts]:
    """By a key that cells with the same runs share."""
    found: dict[str, _Fronts] = {}
    for contender in comparison.contenders:
        cell = comparison.cells[contender.id, instance.id]
        if isinstance(cell, Runs):
            found[f"{cell.key} {cell.seeds}"] = cell
        elif isinstance(cell, ImportedFronts):
            found[repr(cell)] = cell
    return found

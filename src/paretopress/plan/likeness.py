"""Hold the cells of a comparison against each other: refuse it, or say which pairs get no test."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple, NoReturn

from paretopress.config import schema
from paretopress.plan.conditions import (
    BOUNDED,
    Conditions,
    Difference,
    differences,
    doubt_of_scale,
    effort_differences,
    leaves_front_open,
    share_a_scale,
    unit_differences,
    with_keys,
)
from paretopress.plan.declarations import Declarations
from paretopress.plan.records import Comparison, Contender, Indicator, Instance, Obstacle, Runs
from paretopress.readers.stated import Stated
from paretopress.readers.units import split_unit
from paretopress.sources.imported import ImportedFronts, ImportedValues
from paretopress.support.validation import Place
from paretopress.support.wording import named

_AVERAGES = Obstacle("a table gives only averages, which are no runs", allows_ranks=True)
_TWO_SOURCES = Obstacle(
    'the hypervolumes come from two sources, and no "hypervolume_scale" says that they are alike'
)


class _Side(NamedTuple):
    contender: Contender
    conditions: Conditions
    place: Place  # of its entry in the study file
    table: schema.Values | None = None
    is_run: bool = False


def like_with_like(
    comparison: Comparison, study: schema.Study, declared: Declarations, of_points: Stated
) -> Comparison:
    check = _Check(comparison, study, declared)
    for instance in comparison.instances:
        check.units(instance, of_points)
        for indicator in comparison.indicators if check.has_imports else comparison.unary[:1]:
            check.cells(instance, indicator)
    check.scales()
    return replace(
        comparison,
        cells={key: check.with_keys(*key) for key in comparison.cells},
        unlike=check.unlike,
        differences=tuple(
            reason.replace(" (", f" on {named(labels, 'problem')} (", 1)
            for reason, labels in check.allowed.items()
        ),
        unstated_fronts=tuple(check.unstated_fronts),
    )


class _Check:
    def __init__(self, comparison: Comparison, study: schema.Study, declared: Declarations) -> None:
        self._comparison, self._tables, self._declared = comparison, study.values or [], declared
        self.has_imports = any(contender.imported for contender in comparison.contenders)
        self.unlike: dict[tuple[str, str, str, str], Obstacle] = {}
        self.allowed: dict[str, dict[str, None]] = defaultdict(dict)  # problems, by what differs
        self.unstated_fronts: dict[tuple[str, str, int], None] = {}
        self._volumes: dict[int, dict[str, float]] = defaultdict(dict)  # by table and instance

    def units(self, instance: Instance, of_points: Stated) -> None:
        """Those of the problem's objectives, of its true front and point, and of each import."""
        own = [split_unit(name)[1] for name in instance.objectives]
        files = [self._declared.fronts.true_fronts.get(instance.declared_id), of_points]
        cells = (self._comparison.cells[c.id, instance.id] for c in self._comparison.contenders)
        files += [cell.stated for cell in cells if isinstance(cell, ImportedFronts)]
        stated = [("the study", own), *((file.place, file.units) for file in files if file)]
        for (one, a), (other, b) in combinations(stated, 2):
            for difference in unit_differences(a, b):
                self._refuse(("problems",), f"{one} and {other}", instance, difference)

    def cells(self, instance: Instance, indicator: Indicator) -> None:
        sides = list(self._sides(instance, indicator))
        runs = [side.conditions.stated for side in sides if side.is_run]
        # An algorithm's own "evaluations" and options are what the study means to compare.
        for difference in effort_differences(*runs):
            if difference.condition == "evaluations":
                self.allowed[difference.reason][instance.label] = None
        for a, b in combinations(sides if self.has_imports else [], 2):
            if not (a.is_run and b.is_run):
                self._pair(a, b, instance, indicator)

    def scales(self) -> None:
        comparison = self._comparison
        for index, largest in self._volumes.items():
            volumes = [(comparison.instance(name), value) for name, value in largest.items()]
            if doubt := doubt_of_scale(self._tables[index], comparison, volumes):
                self._declared.file.fail(("values", index), f"{doubt.reason}; {doubt.remedy}")

    def with_keys(self, contender: str, instance: str) -> Runs | ImportedFronts | ImportedValues:
        cell = self._comparison.cells[contender, instance]
        if not isinstance(cell, ImportedValues):
            return cell
        own = self._comparison.instance(instance)
        stated = {
            name: with_keys(cell.stated[name], self._tables[indices[0]], own)
            for name, indices in cell.entries.items()
        }
        return replace(cell, stated=stated)

    def _sides(self, instance: Instance, indicator: Indicator) -> Iterator[_Side]:
        """One for each contender, or for each table that gives its values."""
        comparison = self._comparison
        for contender in comparison.contenders:
            cell = comparison.cells[contender.id, instance.id]
            if not isinstance(cell, ImportedValues):
                listed = self._declared.listed[contender.id]
                place = ("algorithms" if listed.entry else "fronts", listed.place)
                conditions = Conditions.of_fronts(cell, instance, comparison)
                yield _Side(contender, conditions, place, is_run=isinstance(cell, Runs))
                continue
            for index in cell.entries.get(indicator.name, ()):
                table, stated = self._tables[index], cell.stated[indicator.name]
                with self._declared.file.at("values", index):
                    conditions = Conditions.of_table(stated, table, instance, comparison)
                yield _Side(contender, conditions, ("values", index), table)

    def _pair(self, a: _Side, b: _Side, instance: Instance, indicator: Indicator) -> None:
        ours, source = sorted((a, b), key=lambda side: (side.table is not None, not side.is_run))
        for difference in differences(a.conditions, b.conditions, indicator, instance):
            if difference.condition in self._comparison.may_differ:
                self.allowed[difference.reason][instance.label] = None
            else:
                who = f"{a.contender.label} and {b.contender.label}"
                self._refuse(source.place, who, instance, difference)
        first, second = sorted((a.contender.id, b.contender.id))
        if a.conditions.stated.is_average or b.conditions.stated.is_average:
            self.unlike[instance.id, indicator.name, first, second] = _AVERAGES
        are_volumes = indicator.name == "hypervolume" and first != second
        tables = (a.table, b.table) if a.table and b.table else None
        if are_volumes and tables and not share_a_scale(*tables, self._comparison):
            self.unlike[instance.id, indicator.name, first, second] = _TWO_SOURCES
        if source.table and not ours.table:
            self._note_imported(source, instance, indicator)

    def _note_imported(self, side: _Side, instance: Instance, indicator: Indicator) -> None:
        """What only the numbers can show, of values that meet some that are measured here."""
        comparison, cell = self._comparison, self._comparison.cells[side.contender.id, instance.id]
        assert side.table and isinstance(cell, ImportedValues)
        if indicator.name == "hypervolume":
            largest = self._volumes[int(side.place[1])]
            values = (value for value in cell.values[indicator.name].values() if value > 0)
            largest[instance.id] = max([largest.get(instance.id, 0), *values])
        if indicator.name in BOUNDED and leaves_front_open(side.table, instance, comparison):
            size = max(side.conditions.stated.population, default=0)
            self.unstated_fronts[instance.id, side.contender.id, size] = None

    def _refuse(self, place: Place, who: str, instance: Instance, found: Difference) -> NoReturn:
        self._declared.file.fail(
            place, f"{who} cannot be compared on {instance.id}, as {found.reason}; {found.remedy}"
        )

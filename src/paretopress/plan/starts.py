"""A problem's `start` and `known` designs, from the study file or from a table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from paretopress.config import schema
from paretopress.errors import InputError
from paretopress.plan import layout
from paretopress.plan.imports import Imports
from paretopress.plan.records import Instance
from paretopress.problems.base import Problem
from paretopress.readers.entries import Misplaced, Spelt, unspelt
from paretopress.readers.options import TableOptions
from paretopress.search.start import checked_vector
from paretopress.support.legend import Legend
from paretopress.support.wording import listing, plural

if TYPE_CHECKING:
    from paretopress.readers.designs import Row


def with_start(
    instance: Instance, problem: Problem, given: schema.Start | list[Any], imports: Imports
) -> Instance:
    assert instance.legend is not None
    if isinstance(given, list):
        rows = [
            _vector(problem, _inline(design, instance.legend), ("start", i), "")
            for i, design in enumerate(given)
        ]
    else:
        title = f"First designs of {instance.id}, from {given.file}"
        try:
            read = list(_read(given, instance, imports, title))
        except InputError as error:
            raise Misplaced(("start",), str(error)) from None
        rows = [_vector(problem, design, ("start",), f"{place}: ") for place, design, _ in read]
        imports.count(title, plural(len(set(rows)), "distinct design"))
    return replace(instance, start=tuple(dict.fromkeys(rows)))


def with_known(
    instance: Instance, problem: Problem, given: schema.Start | list[Any], imports: Imports
) -> Instance:
    assert instance.legend is not None
    variables, rows = instance.legend.variables, []
    names = [*instance.legend.objective_columns, *problem.returns.numbered_constraints]
    if isinstance(given, list):
        for i, entry in enumerate(given):
            design = _inline(entry, instance.legend)
            if not isinstance(design, dict) or not design.keys() >= set(names):
                wanted = listing([*variables, *names])
                raise Misplaced(("known", i), f"give each design by name, with {wanted}")
            values = [design.pop(name) for name in names]
            if not all(type(value) in (int, float) for value in values):
                raise Misplaced(("known", i), f"{listing(names)} must be numbers")
            rows.append((*_vector(problem, design, ("known", i), ""), *map(float, values)))
        return replace(instance, known=tuple(rows))
    title = f"Known designs of {instance.id}, from {given.file}"
    try:
        read = list(_read(given, instance, imports, title, names))
    except InputError as error:
        raise Misplaced(("known",), str(error)) from None
    for place, design, measured in read:
        if measured is not None:
            rows.append((*_vector(problem, design, ("known",), f"{place}: "), *measured))
    if lacking := len(read) - len(rows):
        message = f"only rows with all values are used, which leaves out {plural(lacking, 'row')}"
        imports.reading(title).notice(given.file, message)
    imports.count(title, plural(len(rows), "design"))
    return replace(instance, known=tuple(rows))


def refuse_own_result(key: str, given: schema.Start | list[Any] | None, study: str) -> None:
    folder = Path(layout.RESULTS, study).resolve()
    if isinstance(given, schema.Start) and Path(given.file).resolve().is_relative_to(folder):
        raise Misplaced(
            (key,),
            f"this study rewrites {given.file}, so its runs would be redone at every call; copy "
            "the file out of that folder, and name the copy",
        )


def _read(
    given: schema.Start,
    instance: Instance,
    imports: Imports,
    title: str,
    values: Sequence[str] = (),
) -> Iterator[Row]:
    from paretopress.readers.designs import read_designs

    assert instance.legend is not None
    reading, options = imports.reading(title), given.options(TableOptions)
    for source in imports.sources(given.file, given.sheet, {}, {}, reading):
        imports.digest(source.path)
        yield from read_designs(
            source, options, instance.legend, instance.names, imports.tables, reading, values
        )


def _inline(design: Any, legend: Legend) -> Any:
    """With the option that each text stands for."""
    options = {legend.variables[k]: own for k, own in legend.options.items()}
    if isinstance(design, dict):
        return {name: _value(value, options.get(name)) for name, value in design.items()}
    if isinstance(design, list):
        return [_value(value, legend.options.get(k)) for k, value in enumerate(design)]
    return unspelt(design)


def _value(written: Any, options: tuple[Any, ...] | None) -> Any:
    if not options:
        return unspelt(written)
    from paretopress.readers.designs import option_named

    return option_named(
        written.text if isinstance(written, Spelt) else str(unspelt(written)), options
    )


def _vector(
    problem: Problem, design: Any, place: tuple[str | int, ...], line: str
) -> tuple[float, ...]:
    try:
        return design_vector(problem, design, line)
    except InputError as error:
        raise Misplaced(place, str(error)) from None


def design_vector(problem: Problem, design: Any, line: str) -> tuple[float, ...]:
    """Files and the plan know an option that is an object only by its plain name."""
    legend = problem.legend
    for k, names in legend.plain().options.items():
        key = legend.variables[k] if isinstance(design, dict) else k
        with suppress(LookupError, TypeError, ValueError):  # `checked_vector` words the fault
            design[key] = legend.options[k][names.index(design[key])]
    try:
        if not isinstance(design, list | dict):
            raise InputError(f"a design is a list of values, or values by name, not {design!r}")
        return tuple(checked_vector(problem, design).tolist())
    except InputError as error:
        raise InputError(f"{line}{error}") from None

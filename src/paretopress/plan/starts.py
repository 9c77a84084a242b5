"""A problem's known designs, from the study file or from a table."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from paretopress.config import schema
from paretopress.errors import InputError
from paretopress.plan import layout
from paretopress.plan.imports import Imports
from paretopress.plan.records import Instance
from paretopress.problems.base import Problem
from paretopress.readers.entries import Misplaced, Spelt, unspelt
from paretopress.readers.options import TableOptions
from paretopress.search.start import start_rows
from paretopress.support.legend import Legend
from paretopress.support.wording import plural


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
        title = f"Known designs of {instance.id}, from {given.file}"
        try:
            read = list(_read(given, instance, imports, title))
        except InputError as error:
            raise Misplaced(("start",), str(error)) from None
        rows = [_vector(problem, design, ("start",), f"{place}: ") for place, design in read]
        imports.count(title, plural(len(set(rows)), "distinct design"))
    return replace(instance, start=tuple(dict.fromkeys(rows)))


def refuse_own_result(given: schema.Start | list[Any] | None, study: str) -> None:
    folder = Path(layout.RESULTS, study).resolve()
    if isinstance(given, schema.Start) and Path(given.file).resolve().is_relative_to(folder):
        raise Misplaced(
            ("start",),
            f"this study rewrites {given.file}, so its runs would be redone at every call; copy "
            "the file out of that folder, and name the copy",
        )


def _read(
    given: schema.Start, instance: Instance, imports: Imports, title: str
) -> Iterator[tuple[str, list[Any]]]:
    from paretopress.readers.designs import read_designs

    assert instance.legend is not None
    reading, options = imports.reading(title), given.options(TableOptions)
    for source in imports.sources(given.file, given.sheet, {}, {}, reading):
        imports.digest(source.path)
        yield from read_designs(
            source, options, instance.legend, instance.names, imports.tables, reading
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
    """Files and the plan know an option that is an object only by its plain name."""
    legend = problem.legend
    for k, names in legend.plain().options.items():
        key = legend.variables[k] if isinstance(design, dict) else k
        with suppress(LookupError, TypeError, ValueError):  # `start_rows` words the fault
            design[key] = legend.options[k][names.index(design[key])]
    try:
        if not isinstance(design, list | dict):
            raise InputError(f"a design is a list of values, or values by name, not {design!r}")
        return tuple(start_rows(problem, [design])[0].tolist())
    except InputError as error:
        raise Misplaced(place, line + str(error).removeprefix("start, design 1: ")) from None

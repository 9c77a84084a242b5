"""Check a study's algorithms, and expand their grids."""

import inspect
import math
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from importlib.metadata import version
from itertools import product
from typing import Any

from pydantic import TypeAdapter, ValidationError

from paretopress import algorithms
from paretopress.algorithms.core.choice import choose_options
from paretopress.algorithms.core.own import check_parameters
from paretopress.config import schema
from paretopress.errors import InputError, unknown
from paretopress.plan.context import PlanFiles
from paretopress.plan.records import Contender, Instance, Settings
from paretopress.sources.build import build_algorithm
from paretopress.sources.pymoo_bridge import check_pymoo_options
from paretopress.support.fingerprint import digest, module_fingerprint

_RUN_KEYWORDS = {"variant", "evaluations", "seed", "snapshots", "stop", "stop_every"}


@dataclass(frozen=True)
class Recipe:
    """A contender, with what is needed to set up its runs."""

    contender: Contender
    entry: schema.Algorithm | None = None  # none for the algorithms of a table of values
    place: int = 0  # of the entry in the study file
    source: Settings | None = None
    code: str = ""

    def settings(self, instance: Instance) -> Settings:
        """The algorithm's complete settings, checked against this instance."""
        assert self.source is not None
        options = dict(self.contender.options)
        if "pymoo" in self.source:
            options |= {"pop_size": instance.shape[0]} if instance.shape else {}
            check_pymoo_options(self.source["pymoo"], instance.n_obj, options)
        elif callable(function := build_algorithm(self.source)):
            if instance.shape and "population" in inspect.signature(function).parameters:
                options["population"] = instance.shape[0]
            check_parameters(
                function, {k: v for k, v in options.items() if k != "external_archive"}
            )
        else:
            if instance.shape and "population" in options:
                options["population"] = instance.shape[0]
            chosen = choose_options(algorithms.algorithm(function), None, options)
            try:
                chosen.check(instance.n_var, instance.n_obj, instance.n_constr)
            except InputError as error:
                raise InputError(f"on {instance.id}: {error}") from None
        return self.source | {"options": options}


def plan_contenders(entry: schema.Algorithm, place: int, watched: PlanFiles) -> Iterator[Recipe]:
    given = [key for key in ("function", "pymoo", "results") if getattr(entry, key)]
    if len(given) > 1:
        raise InputError(f'give only one of "{given[0]}" and "{given[1]}"')
    if "/" in entry.name:
        raise InputError('write the part after "/" under the key "variant"')
    for key in sorted(_RUN_KEYWORDS & entry.options.keys()):
        raise InputError(f'"{key}" is a setting of the study, not an option of an algorithm')
    if given:
        yield from _own(entry, place, watched)
    else:
        yield from _builtin(entry, place, watched)


def _builtin(entry: schema.Algorithm, place: int, watched: PlanFiles) -> Iterator[Recipe]:
    name = entry.name.lower()
    module = algorithms.algorithm(name)
    variant = entry.variant or entry.base or next(iter(module.VARIANTS))
    variant = variant.lower() if variant.lower() in module.VARIANTS else variant
    is_changed = entry.model_fields_set - {"name", "variant", "label"}
    is_misspelt = not entry.base and get_close_matches(variant, module.VARIANTS, cutoff=0.8)
    if variant not in module.VARIANTS and (is_misspelt or not is_changed):
        raise InputError(unknown(f"variant of {name}", variant, module.VARIANTS))
    base = entry.base or (variant if variant in module.VARIANTS else None)
    fields = module.Options.model_fields
    spelling = {field.lower(): field for field in fields}
    options = {spelling.get(key.lower(), key): value for key, value in entry.options.items()}
    grid = {
        key: value
        for key, value in options.items()
        if isinstance(value, list)
        and not (key in fields and _accepts(fields[key].annotation, value))
    }
    label = entry.label or f"{algorithms.LABELS[name]} {variant}"
    code = digest([module_fingerprint(module.__name__), watched.data(entry.depends_on)])
    for varied, overrides in _expand(options, grid, entry.vary):
        complete = choose_options(module, base, overrides).model_dump(mode="json")
        contender = _contender(entry, name, variant, label, complete, varied)
        yield Recipe(contender, entry, place, {"builtin": name}, code)


def _own(entry: schema.Algorithm, place: int, watched: PlanFiles) -> Iterator[Recipe]:
    source: Settings | None = None
    code = ""
    if entry.function:
        source, code = {"function": entry.function}, watched.code(entry.function)
        build_algorithm(source)
    elif entry.pymoo:
        source = {"pymoo": entry.pymoo}
        build_algorithm(source)
        code = version("pymoo") + module_fingerprint("paretopress.sources.pymoo_bridge")
    variant = entry.variant or ("own" if entry.function else "pymoo" if entry.pymoo else "imported")
    label = entry.label or " ".join(filter(None, [entry.name, entry.variant]))
    grid = {key: value for key, value in entry.options.items() if isinstance(value, list)}
    for varied, options in _expand(entry.options, grid, entry.vary):
        contender = _contender(entry, entry.name, variant, label, options, varied)
        yield Recipe(
            contender, entry, place, source, digest([code, watched.data(entry.depends_on)])
        )


def _contender(
    entry: schema.Algorithm,
    name: str,
    variant: str,
    label: str,
    options: Settings,
    varied: Settings,
) -> Contender:
    changes = [f"{key}={_spelt(value)}" for key, value in varied.items()]
    return Contender(
        algorithm=name,
        variant=" ".join([variant, *changes]),
        label=" ".join([label, *changes]),
        options=options,
        varied=varied,
        grid=f"{name}/{variant}",
        reads_front=bool(entry.stop or entry.start_on_front),
        imported=bool(entry.results),
    )


def _expand(options: Settings, grid: Settings, vary: str) -> list[tuple[Settings, Settings]]:
    """For each variant: the values that tell it from the others, and all of its overrides."""
    for key in (key for key, values in grid.items() if not values):
        raise InputError(f"the list of values for {key} is empty")
    fixed = {key: value for key, value in options.items() if key not in grid}
    fixed |= {key: values[0] for key, values in grid.items() if len(values) == 1}
    grid = {key: values for key, values in grid.items() if len(values) > 1}
    sizes = [len(values) for values in grid.values()]
    count = math.prod(sizes) if vary == "together" else sum(sizes)
    if count > schema.MOST_VARIANTS:
        raise InputError(f"the grid has {count} variants; the limit is {schema.MOST_VARIANTS}")
    if vary == "together" or not grid:
        points = [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]
    else:
        points = [{key: value} for key, values in grid.items() for value in values]
    return [(point, fixed | point) for point in points]


def _accepts(kind: Any, value: Any) -> bool:
    try:
        TypeAdapter(kind).validate_python(value)
    except ValidationError:
        return False
    return True


def _spelt(value: Any) -> str:
    return (
        "none" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
    )

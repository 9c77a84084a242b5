"""From a variant's name and some overrides to checked, complete options."""

from collections.abc import Mapping, Sequence
from types import ModuleType
from typing import Any

import numpy as np
from pydantic import ValidationError

from paretopress.algorithms.core.options import BaseOptions
from paretopress.errors import InputError, unknown
from paretopress.support.about import announce_use
from paretopress.support.labels import aligned, labels_of
from paretopress.support.legend import Legend
from paretopress.support.validation import complaint


class OptionError(InputError):
    """One option is wrong. A study file uses `key` to name the line."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def by_position(options: Mapping[str, Any], legend: Legend) -> dict[str, Any]:
    """With each labelled vector or table in the problem's order, and numbers for names."""
    plain, objectives = dict(options), legend.objectives
    if isinstance(order := plain.get("order"), list | tuple):
        for name in (name for name in order if isinstance(name, str) and name not in objectives):
            raise OptionError("order", unknown("objective", name, objectives))
        plain["order"] = [objectives.index(k) + 1 if isinstance(k, str) else k for k in order]
    axes: dict[str, Sequence[str]] = {"start": legend.variables, "anchors": legend.variables}
    if labels_of(plain.get("tolerance")):  # one for each objective of `order` but the last
        order = plain.get("order")
        places = range(len(objectives)) if order is None else np.subtract(order, min(order))
        axes["tolerance"] = [objectives[k] for k in places[:-1] if k < len(objectives)]
    return {key: aligned(value, axes.get(key, objectives), key) for key, value in plain.items()}


def choose_options(
    module: ModuleType, variant: str | None, overrides: Mapping[str, Any]
) -> BaseOptions:
    """The options of `variant` (by default the recommended one), changed by `overrides`."""
    name = module.__name__.rpartition(".")[2]
    announce_use(f"algorithms.{name}")
    chosen = next(iter(module.VARIANTS)) if variant is None else str(variant).lower()
    if chosen not in module.VARIANTS:
        raise InputError(unknown(f"variant of {name}", variant, module.VARIANTS))
    for key in overrides:
        if key not in module.Options.model_fields:
            raise OptionError(key, unknown(f"option of {name}", key, module.Options.model_fields))
    try:
        return module.Options(**(module.VARIANTS[chosen] | dict(overrides)))
    except ValidationError as error:
        place, message = complaint(error, module.Options)
        key = str(place[0]) if place else ""
        raise OptionError(key, f"{name}: {key}{' ' * bool(key)}{message}") from None

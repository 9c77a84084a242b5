"""From a variant's name and some overrides to checked, complete options."""

from collections.abc import Mapping
from types import ModuleType
from typing import Any

from pydantic import ValidationError

from paretopress.algorithms.core.options import BaseOptions
from paretopress.errors import InputError, unknown
from paretopress.support.about import announce_use
from paretopress.support.validation import complaint


class OptionError(InputError):
    """One option is wrong. A study file uses `key` to name the line."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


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

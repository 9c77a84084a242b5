"""Algorithms by name. Each module of this folder is one; the folders hold what they share.

A module defines `ABOUT`; `Options`, a model of its settings; `VARIANTS`, named sets of them, with
the recommended one first; and `search(budget, rng, options)`, which returns `Points`.
"""

import pkgutil
from importlib import import_module
from types import ModuleType

from paretopress.errors import InputError, unknown

NAMES = tuple(module.name for module in pkgutil.iter_modules(__path__) if not module.ispkg)


def algorithm(name: str) -> ModuleType:
    """The module of a built-in algorithm."""
    if name not in NAMES:
        raise InputError(unknown("algorithm", name, NAMES))
    return import_module(f"{__name__}.{name}")

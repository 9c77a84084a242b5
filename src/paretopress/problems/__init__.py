"""Test problems by name. Each module of this folder but `base` and `variables` is a family.

A family has a function for each problem, which returns a `Problem`, and describes them in `ABOUT`.
It may name the `PACKAGE` that computes them, and have a `label` function of their options. Its
`FRONT_REVISIONS` have, for a problem, the number of objectives from which each release that sampled
the front anew did so.
"""

from __future__ import annotations

import inspect
import pkgutil
from collections.abc import Callable
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

from paretopress.errors import InputError, unknown
from paretopress.problems.base import Problem
from paretopress.support.about import announce_use
from paretopress.support.memory import NUMBER, check_fits

_MODULES = [module.name for module in pkgutil.iter_modules(__path__) if not module.ispkg]
_FAMILIES = [name for name in _MODULES if name not in ("base", "variables")]


def problem(name: str, **sizes: Any) -> Problem:
    """A test problem, such as `problem("dtlz2", n_var=20, n_obj=5)`."""
    key = str(name).lower()
    build: Callable[..., Problem] = getattr(family(str(name)), key)
    accepted = inspect.signature(build).parameters
    for size in sizes:
        if size not in accepted:
            raise InputError(unknown(f"setting of {key}", size, accepted))
        if size.startswith("n_") and isinstance(count := sizes[size], int | float):
            # Its bounds and kinds, and a copy of each in a run.
            check_fits(6 * NUMBER * count, f"{key} with {size}={count:,}", "choose a smaller one")
    announce_use(f"problems.{key}")
    built = build(**sizes)
    changes = getattr(family(key), "FRONT_REVISIONS", {}).get(key, ())
    built.front_revision = 1 + sum(built.n_obj >= least for least in changes)
    return built


def names() -> list[str]:
    return [name for module in _FAMILIES for name in import_module(f"{__name__}.{module}").ABOUT]


@cache
def family(name: str) -> ModuleType:
    """The module of a test problem. Most are named after it, which spares importing the others."""
    for likely in sorted(_FAMILIES, key=lambda module: not name.lower().startswith(module)):
        if name.lower() in (module := import_module(f"{__name__}.{likely}")).ABOUT:
            return module
    raise InputError(unknown("problem", name, names()))

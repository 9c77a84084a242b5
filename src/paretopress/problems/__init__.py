"""Test problems by name. To add one, write a function that returns a `Problem` and list it here."""

import inspect
from collections.abc import Callable
from importlib import import_module
from typing import Any

from paretopress.errors import InputError, unknown
from paretopress.problems.base import Problem

_FAMILIES = {
    "zdt": ["zdt1", "zdt2", "zdt3", "zdt4", "zdt6"],
    "dtlz": [f"dtlz{i}" for i in range(1, 8)],
    "wfg": [f"wfg{i}" for i in range(1, 10)],
    "uf": [f"uf{i}" for i in range(1, 11)],
    "cf": [f"cf{i}" for i in range(1, 11)],
    "classic": [
        *("binh", "dent", "fonseca", "laumanns", "lis", "murata", "poloni", "rendon2"),
        *("schaffer1", "schaffer2"),
    ],
    "scaled": ["scaled_zdt1", "scaled_dtlz2"],
    "single": ["onemax", "sphere", "rastrigin", "rosenbrock"],
}
MODULES = {name: f"{__name__}.{family}" for family, names in _FAMILIES.items() for name in names}


def problem(name: str, **sizes: Any) -> Problem:
    """A test problem, such as `problem("dtlz2", n_var=20, n_obj=5)`."""
    key = str(name).lower()
    if key not in MODULES:
        raise InputError(unknown("problem", name, MODULES))
    build: Callable[..., Problem] = getattr(import_module(MODULES[key]), key)
    accepted = inspect.signature(build).parameters
    for size in sizes:
        if size not in accepted:
            raise InputError(unknown(f"setting of {key}", size, accepted))
    return build(**sizes)

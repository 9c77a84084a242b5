"""pymoo's algorithms and operators by name, found without importing them all."""

import re
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import pymoo

from paretopress.errors import InputError, unknown

_FOLDERS = {"algorithm": "algorithms/moo", "decomposition": "decomposition"}


def class_named(role: str, name: str) -> Any:
    """`role` is "algorithm", or such as "crossover"."""
    homes = _homes(_FOLDERS.get(role, f"operators/{role}"))
    if name.lower() not in homes:
        raise InputError(unknown(f"pymoo {role}", name, [kind for _, kind in homes.values()]))
    module, kind = homes[name.lower()]
    try:
        return getattr(import_module(module), kind)
    except Exception as error:  # some of pymoo's modules raise bare exceptions for missing extras
        raise InputError(f"pymoo cannot load {name}: {error}") from None


@cache
def _homes(folder: str) -> dict[str, tuple[str, str]]:
    root, found = Path(pymoo.__file__).parent, {}
    for file in sorted((root / folder).rglob("*.py")):
        module = ".".join(file.relative_to(root.parent).with_suffix("").parts)
        for kind in re.findall(r"^class (\w+)", file.read_text("utf-8"), re.MULTILINE):
            found[kind.lower()] = module, kind
    return found

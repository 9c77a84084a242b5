"""The options by which a study chooses the operators of pymoo's algorithms, and sets them.

`{crossover: {name: SBX, eta: 5}}` is held as `{"crossover": "SBX", "crossover.eta": 5}`, so that a
list in either place makes a grid.
"""

import inspect
import math
from typing import Any

from paretopress.errors import InputError, unknown
from paretopress.sources.base import Json, Space, plain_defaults
from paretopress.sources.pymoo_catalogue import class_named

ROLES = ("sampling", "selection", "crossover", "mutation", "survival", "decomposition")
# These tie an operator to its algorithm or to the kind of variable, so its successor keeps them.
_WIRING = ("func_comp", "ref_dirs", "vtype", "repair")


def flattened(kind: Any, options: Json) -> Json:
    flat: Json = {}
    for key, value in options.items():
        if key in _roles(kind) and isinstance(value, dict):
            flat |= {key if k == "name" else f"{key}.{k}": v for k, v in value.items()}
        else:
            flat[key] = value
    return flat


def keywords_among(kind: Any, options: Json) -> Json:
    """The options that the class takes as they are."""
    return {k: v for k, v in options.items() if k.partition(".")[0] not in _roles(kind)}


def operator_settings(role: str, options: Json) -> Json:
    return {k.partition(".")[2]: v for k, v in options.items() if k.startswith(f"{role}.")}


def keywords_of(kind: Any) -> dict[str, inspect.Parameter]:
    """Those of a class and its bases, to which pymoo's classes hand on what they do not take."""
    found: dict[str, inspect.Parameter] = {}
    for base in kind.__mro__[:-1]:
        for key, parameter in list(inspect.signature(base.__init__).parameters.items())[1:]:
            if parameter.kind not in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL):
                found.setdefault(key, parameter)
    return found


def held(owner: Any, key: str) -> Any:
    value = getattr(owner, key, None)
    return getattr(value, "value", value)  # pymoo wraps the numbers that it can tune


def holder_of(algorithm: Any, role: str) -> Any:
    """The algorithm, or the part of it that has this operator. None if it has no such operator."""
    holders = algorithm, *(getattr(algorithm, key, None) for key in ("mating", "initialization"))
    for holder in holders:
        if getattr(holder, role, None) is not None:
            return holder
    # MOEA/D chooses its decomposition only when it sees the problem.
    return algorithm if role == "decomposition" and hasattr(algorithm, role) else None


def set_operators(algorithm: Any, space: Space, options: Json) -> None:
    for role in _roles(type(algorithm)):
        settings = operator_settings(role, options)
        if role not in options and not settings:
            continue
        holder = holder_of(algorithm, role)
        if holder is None:
            raise InputError(f"{type(algorithm).__name__} has no {role} that could be set")
        if space == "mixed" and role in ("crossover", "mutation"):
            raise InputError(f"the {role} cannot be set, since each kind of variable has its own")
        setattr(holder, role, _operator(role, getattr(holder, role), options.get(role), settings))


def _roles(kind: Any) -> list[str]:
    """A user's class may take a word of its own under one of these keys."""
    return [role for role in ROLES if plain_defaults(kind.__init__).get(role) is None]


def _operator(role: str, own: Any, name: Any, settings: Json) -> Any:
    if isinstance(name, str):
        kind, kept = class_named(role, name), list(_WIRING)
    elif name is None and own is not None:
        kind = type(own)
        kept = [*_WIRING, "prob", "prob_var", *inspect.signature(kind).parameters]
    else:
        raise InputError(f"give the {role} by its name in pymoo, or as {{name: ..., SETTING: ...}}")
    known = keywords_of(kind)
    settable = sorted(known.keys() - {"name", *_WIRING})
    keywords = {key: held(own, key) for key in kept if key in known and held(own, key) is not None}
    for key, value in settings.items():
        if key not in settable:
            raise InputError(unknown(f"setting of the {role} {kind.__name__}", key, settable))
        _check_value(f"{key} of the {role}", value, known[key])
    return kind(**keywords | settings)


def _check_value(what: str, value: Any, parameter: inspect.Parameter) -> None:
    """pymoo would run with a probability of 90, or take the word "no" for true."""
    is_number = type(value) in (int, float)
    if parameter.name.startswith("prob"):
        if not (is_number and 0 <= value <= 1):
            raise InputError(f"{what} must be a number from 0 to 1, not {value!r}")
    elif type(parameter.default) in (int, float):
        if not (is_number and 0 <= value < math.inf):
            raise InputError(f"{what} must be a number of at least 0, not {value!r}")
    elif isinstance(parameter.default, bool) and not isinstance(value, bool):
        raise InputError(f"{what} must be true or false, not {value!r}")

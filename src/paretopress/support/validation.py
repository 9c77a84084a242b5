"""Pydantic's complaints, in the words of a person who can mend them."""

from collections.abc import Iterable, Iterator
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from paretopress.errors import unknown

Place = tuple[str | int, ...]


def complaint(error: ValidationError, model: type[BaseModel]) -> tuple[Place, str]:
    """The most telling fault: the keys that lead to it, and its likely fix."""
    # A misspelt key also makes the right one missing; the misspelling is the cause.
    fault = max(error.errors(), key=lambda e: (e["type"] == "extra_forbidden", len(e["loc"])))
    place, keys = _follow(model, fault["loc"])
    if fault["type"] == "extra_forbidden":
        return (*place, fault["loc"][-1]), unknown("key", fault["loc"][-1], keys)
    if fault["type"] == "missing":
        return place, "this key is required"
    if fault["type"] == "value_error":
        return place, str(fault["ctx"]["error"])
    given = repr(fault["input"])
    wanted = dict.fromkeys(
        other["msg"].removeprefix("Input ").replace("a valid dictionary", "a set of keys")
        for other in error.errors()
        if _follow(model, other["loc"])[0] == place
    )
    return (
        place,
        f"{', or '.join(wanted)}, but is {given if len(given) < 60 else given[:57] + '...'}",
    )


def _follow(model: type[BaseModel], location: Iterable[str | int]) -> tuple[Place, list[str]]:
    """Drop the names of union members from a location, and list the keys known at its end."""
    place: list[str | int] = []
    kinds: list[Any] = [model]
    for part in location:
        fields = _fields(kinds)
        mappings = [k for k in _leaves(kinds) if getattr(k, "__origin__", None) is dict]
        if isinstance(part, int):
            place.append(part)
        elif part in fields:
            place.append(part)
            kinds = [fields[part]]
        elif mappings and "[" not in part:
            place.append(part)
            kinds = [get_args(mappings[0])[1]]
    return tuple(place), list(_fields(kinds))


def _fields(kinds: list[Any]) -> dict[str, Any]:
    models = [k for k in _leaves(kinds) if isinstance(k, type) and issubclass(k, BaseModel)]
    return {name: field.annotation for m in models for name, field in m.model_fields.items()}


def _leaves(kinds: Iterable[Any]) -> Iterator[Any]:
    for kind in kinds:
        if get_args(kind) and getattr(kind, "__origin__", None) is not dict:
            yield from _leaves(get_args(kind))
        else:
            yield kind

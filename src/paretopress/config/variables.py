"""The ways in which a study file may declare a variable, reduced to one."""

from typing import Any

from paretopress.errors import unknown
from paretopress.readers.entries import Spelt, unspelt

_KINDS = {
    "real": ("real", "float", "continuous", "double"),
    "integer": ("integer", "int"),
    "binary": ("binary", "bool", "boolean"),
    "choice": ("choice", "choices", "options", "categorical", "category", "enum", "values"),
    "permutation": ("permutation", "order"),
}
_OTHERS = {
    "type": ("type", "kind"),
    "lower": ("lower", "low", "min", "lb"),
    "upper": ("upper", "high", "max", "ub"),
    "bounds": ("bounds", "range"),
    "log": ("log", "log_scale", "logarithmic"),
    "size": ("size", "n", "items"),
}
_KIND_OF = {word: kind for kind, words in _KINDS.items() for word in words}
_KEY_OF = _KIND_OF | {word: key for key, words in _OTHERS.items() for word in words}
_FORMS = (
    "write {real: [0, 1]}, {integer: [1, 10]}, {choice: [steel, copper]}, {permutation: 8} or "
    "binary"
)


def by_name(given: Any) -> Any:
    """From a list of entries that each have a name, too."""
    if not isinstance(given, list):
        return given
    variables: dict[str, Any] = {}
    for entry in given:
        keys = dict(entry) if isinstance(entry, dict) else {}
        if named := [key for key in keys if key.lower() == "name" and len(keys) > 1]:
            name = keys.pop(named[0])
            keys = {name.text if isinstance(name, Spelt) else str(name): keys}
        if len(keys) != 1:
            raise ValueError('give each variable a line such as "width: {real: [0, 1]}"')
        for name in keys.keys() & variables.keys():
            raise ValueError(f'the variable "{name}" is given twice')
        variables |= keys
    return variables


def canonical(given: Any) -> dict[str, Any]:
    """One key, the kind, with its bounds or options. A `ValueError` says what is wrong."""
    if isinstance(given, list):
        if given and all(isinstance(option, str) for option in given):
            return {"choice": given}
        listed = ", ".join(item.text if isinstance(item, Spelt) else str(item) for item in given)
        kinds = ("real", "integer", "choice") if len(given) == 2 else ("choice",)
        fixes = " or ".join(f"{{{kind}: [{listed}]}}" for kind in kinds)
        raise ValueError(f"a bare list could be bounds or options; write {fixes}")
    if isinstance(given, str) and given.lower() in _KIND_OF:
        given = {"type": given}
    if not isinstance(given, dict) or not given:
        raise ValueError(f"this declares no variable; {_FORMS}")
    keys = _known_keys(given)
    kind = _kind(keys)
    if "log" in keys:
        if not isinstance(log := unspelt(keys.pop("log")), bool) or kind != "real":
            raise ValueError("only reals take a log scale; write {real: [1e-5, 0.1], log: true}")
        return {kind: _bounds(kind, keys), "log": log}
    if kind == "permutation":
        size = unspelt(keys.pop(kind, None) or keys.pop("size", None))
        if type(size) is not int or keys:
            raise ValueError("a permutation has just its number of items; write {permutation: 8}")
        return {kind: size}
    if kind == "binary":
        if unspelt(keys.pop(kind, True)) not in (True, None, {}, [], [0, 1]) or keys:
            raise ValueError('a binary variable has no bounds or options; write just "binary"')
        return {kind: True}
    if kind == "choice":
        if keys.keys() != {kind} or not isinstance(keys[kind], list):
            raise ValueError("a choice has options and no bounds; write {choice: [steel, copper]}")
        return keys
    return {kind: _bounds(kind, keys)}


def _known_keys(given: dict[str, Any]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for word, value in given.items():
        if (key := _KEY_OF.get(word.lower())) is None:
            raise ValueError(f"{unknown('key', word, [*_KINDS, *_OTHERS])} ({_FORMS})")
        if key in keys:
            raise ValueError(f'"{key}" is given twice')
        keys[key] = value
    return keys


def _kind(keys: dict[str, Any]) -> str:
    """Takes "type" out of the keys. Bounds alone make a real variable, as they do elsewhere."""
    kinds = [kind for kind in _KINDS if kind in keys]
    if "type" in keys:
        word = str(unspelt(keys.pop("type")))
        if word.lower() not in _KIND_OF:
            raise ValueError(unknown("type of variable", word, _KINDS))
        kinds.insert(0, _KIND_OF[word.lower()])
    for other in (kind for kind in kinds if kind != kinds[0]):
        raise ValueError(f'a variable cannot be both "{kinds[0]}" and "{other}"; {_FORMS}')
    return kinds[0] if kinds else "real"


def _bounds(kind: str, keys: dict[str, Any]) -> Any:
    if isinstance(inner := keys.get(kind), dict) and len(keys) == 1:
        keys = _known_keys(inner)
    bounds = None
    if keys.keys() == {"lower", "upper"}:
        bounds = [keys["lower"], keys["upper"]]
    elif keys.keys() in ({kind}, {"bounds"}):
        (bounds,) = keys.values()
    if not isinstance(bounds, list) or len(bounds) != 2:
        hint = "; a list of values is a {choice: [...]}" if isinstance(bounds, list) else ""
        raise ValueError(f"give one lower and one upper bound, as in {{{kind}: [0, 10]}}{hint}")
    if any(isinstance(bound, bool) for bound in unspelt(bounds)):
        raise ValueError("a bound must be a number")
    return unspelt(bounds)

"""The indicators that a study can name: the catalogue's and its own."""

from paretopress.config import schema
from paretopress.errors import InputError
from paretopress.indicators.catalogue import BINARY, UNARY
from paretopress.plan.context import find
from paretopress.plan.records import Indicator
from paretopress.readers.delimited import fold
from paretopress.sources.python import load_function


def builtin_indicators() -> dict[str, Indicator]:
    return {
        name: Indicator(
            name,
            entry.label,
            entry.meaning,
            entry.higher_is_better,
            name in BINARY,
            entry.uses_point,
        )
        for name, entry in (UNARY | BINARY).items()
    }


def own_indicator(name: str, entry: schema.Indicator) -> Indicator:
    if name in UNARY | BINARY:
        raise InputError("a built-in indicator has this name")
    if entry.function:
        load_function(entry.function)
    meaning = f"computed by {entry.function}" if entry.function else "as imported"
    higher = entry.better == "higher"
    return Indicator(name, entry.label or name, meaning, higher, own=True, function=entry.function)


def find_indicator(name: str, known: dict[str, Indicator]) -> Indicator:
    aliases = {alias: key for key, entry in UNARY.items() for alias in entry.aliases}
    is_own = any(fold(name) == fold(other) for other in known)
    return known[find("indicator", name if is_own else aliases.get(fold(name), name), known)]

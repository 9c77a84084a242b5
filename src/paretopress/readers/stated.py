"""What a file states about its numbers. This is plain data, and loads without NumPy."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from paretopress.errors import InputError
from paretopress.readers.units import are_at_odds


@dataclass(frozen=True)
class Stated:
    """Each is empty where the file does not say."""

    units: tuple[str, ...] = ()  # of each objective, or of the values; "" for one that has none
    evaluations: tuple[int, ...] = ()  # for each run that states them, at the row that was taken
    generations: tuple[int, ...] = ()  # likewise
    population: tuple[int, ...] = ()  # the distinct sizes
    others: tuple[tuple[str, str | float], ...] = ()  # columns such as "timeout", with their values
    is_average: bool = False
    unseen: int = field(default=0, compare=False)  # evaluations that may follow a run's last row
    place: str = field(default="", repr=False, compare=False)  # for messages, and in no digest


def together(parts: Sequence[Stated]) -> Stated:
    """Of files or rows that are read as one, and so must agree on their units."""
    units = []
    for own in zip_longest(*(part.units for part in parts), fillvalue=""):
        places = {unit: part.place for unit, part in zip(own, parts, strict=True) if unit}
        units.append(first := next(iter(places), ""))
        for other in places:
            if are_at_odds(first, other):
                raise InputError(
                    f'{places[first]} has the unit "{first}" where {places[other]} has "{other}", '
                    "though both are read alike; convert one of them, or give it an entry of its "
                    'own with "factors"'
                )
    return Stated(
        units=tuple(units),
        evaluations=tuple(count for part in parts for count in part.evaluations),
        generations=tuple(count for part in parts for count in part.generations),
        unseen=max(part.unseen for part in parts),
        population=tuple(sorted({size for part in parts for size in part.population})),
        others=tuple(dict.fromkeys(pair for part in parts for pair in part.others)),
        is_average=any(part.is_average for part in parts),
        place=next((part.place for part in parts if any(part.units)), parts[0].place),
    )

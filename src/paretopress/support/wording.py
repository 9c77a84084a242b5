"""Numbers and lists, as people read them."""

import math
from collections.abc import Iterable

MISSING = "–"


def number(value: float, digits: int = 3) -> str:
    """`value` to `digits` significant digits; with an exponent only if it is tiny or huge."""
    if math.isnan(value):
        return MISSING
    if math.isinf(value) or value == 0:
        return {math.inf: "∞", -math.inf: "−∞"}.get(value, "0")
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    if -4 <= int(power) < 6:
        return f"{value:,.{max(digits - 1 - int(power), 0)}f}".replace("-", "−")
    return f"{mantissa}e{int(power)}".replace("-", "−")


def digits_to_tell_apart(values: Iterable[float], least: int = 3, most: int = 6) -> int:
    """The fewest significant digits at which no two different values look alike."""
    distinct = {number(value, most): value for value in values if math.isfinite(value)}.values()
    for digits in range(least, most):
        if len({number(value, digits) for value in distinct}) == len(distinct):
            return digits
    return most


def p_value(p: float) -> str:
    return "1" if p >= 0.995 else number(p, 2)


def percentage(share: float) -> str:
    """With its sign, as a change is read."""
    if not math.isfinite(share):
        return number(share)
    rounded = number(100 * share, 2) if abs(share) >= 0.0005 else "0"
    return f"{'+' * (share >= 0.0005)}{rounded}%"


def sentence(clause: str) -> str:
    return f"{clause[:1].upper()}{clause[1:]}."


def listing(items: Iterable[object], last: str = "and") -> str:
    """ "a, b and c"; "none" for no items."""
    words = [str(item) for item in items]
    comma = "; " if any("," in word for word in words) else ", "
    return f" {last} ".join(filter(None, [comma.join(words[:-1]), *words[-1:]])) or "none"


def span(values: Iterable[int]) -> str:
    """ "3 to 7"; "3" if all are equal."""
    ordered = sorted(values)
    return " to ".join(dict.fromkeys(f"{end:,}" for end in (ordered[0], ordered[-1])))


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"

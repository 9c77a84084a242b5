"""The unit that a heading states, and when two spellings are one unit. Nothing is converted."""

import re
import unicodedata

_LONGEST = 400  # the search for a unit is quadratic
_MARKED = re.compile(r"(.+?)\s*(?:\((.*)\)|\[(.*)\]|\s/\s+(.*))")
_WIDE = str.maketrans("（）［］{}<>", "()[]()()")
_APPENDED = re.compile(r"(.+?)(?:[\s_]in[\s_]|[\s_,/:.-]+)([^\s_]+(?:_per_[^\s_]+)?)")
_STATISTIC = "(?:mean|median|avg|average|std|sd|iqr)"
_NO_UNIT = re.compile(
    r"(?i)[-–—↑↓]*|x|n/?a|none|units?|max|m(in|ax)imi[sz]ed?|(low|high|small|larg)er is better"
    rf"|{_STATISTIC}\b.*"
)
# By the symbol. Its letter case counts, as that of a word does not.
_WORDS = {
    "s": "sec second",
    "ms": "msec",
    "min": "min minute",
    "h": "hr hour",
    "d": "day",
    "wk": "week",
    "yr": "year",
    "m": "metre meter",
    "in": "inch inches",
    "ft": "foot feet",
    "g": "gram",
    "t": "tonne",
    "lb": "lb pound",
    "L": "l litre liter",
    "N": "newton",
    "Pa": "pascal",
    "J": "joule",
    "W": "watt",
    "V": "volt",
    "Hz": "hz hertz",
    "K": "kelvin",
    "°C": "degc celsius",
    "°F": "degf fahrenheit",
    "°": "deg degree",
    "rad": "radian",
    "B": "byte",
    "%": "pct percent",
    "€": "eur euro",
    "$": "usd dollar",
    "£": "gbp",
}
_SYMBOLS = {
    word + ending: symbol
    for symbol, words in _WORDS.items()
    for word in words.split()
    for ending in ("", "s")
}
_PREFIXES = {"nano": "n", "micro": "μ", "milli": "m", "centi": "c", "kilo": "k", "mega": "M"}
_SHOUTED = ("S", "MS", "H", "M", "MM", "CM", "KM", "G", "KG", "Kg")  # in headings in capitals
_COMMON = re.compile(
    r"(?i)([nμumckg]i?)?(s|m|g|l|pa|j|wh?|hz|b|[€$£]|eur|usd)[23]?|[km]?nm?"
    r"|min|h|d|wk|yr|in|ft|t|lb|v|k|°[cf]?|rad|%|bar|[pk]si|db|rpm|ppm|[km]ph|kmh|chf|jpy|cny"
)


def split_unit(name: str) -> tuple[str, str]:
    """As ("time", "ms") for "time (ms)", "time [ms]", "time / ms" or "time_ms"."""
    if len(name) > _LONGEST:
        return name, ""
    if marked := _MARKED.fullmatch(name.translate(_WIDE).rstrip(" ↑↓")):
        return marked[1], plain_unit(marked[2] or marked[3] or marked[4] or "")
    # Only a common unit can be told from the last word of a name, as in "stress_margin".
    if (appended := _APPENDED.fullmatch(name)) and is_common_unit(appended[2]):
        return appended[1], appended[2]
    return name, ""


def plain_unit(text: str) -> str:
    """Without its brackets. It is empty for what is no unit, such as a dash or "mean"."""
    text = re.sub(r"^[(\[](.*)[)\]]$", r"\1", text.strip()).strip().removeprefix("in ")
    if is_common_unit(rest := re.sub(rf"(?i)^{_STATISTIC}\W+(in )?", "", text)):
        text = rest  # as in "mean, ms"
    return "" if _NO_UNIT.fullmatch(text) else text


def is_common_unit(text: str) -> bool:
    return all(_COMMON.fullmatch(part) for part in _canonical(text).split("/"))


def is_same_unit(one: str, other: str) -> bool:
    """ "s" is "sec", but "mm" is neither "Mm" nor "m"."""
    return _canonical(one) == _canonical(other)


def are_at_odds(one: str, other: str) -> bool:
    """Whether both are stated, and differ."""
    return bool(one and other) and not is_same_unit(one, other)


def _canonical(unit: str) -> str:
    text = re.sub(r"[\s_]per[\s_]", "/", unicodedata.normalize("NFKC", unit))
    return re.sub(r"[\s^*·.]", "", re.sub(r"[^\W\d_]+", lambda word: _symbol(word[0]), text))


def _symbol(word: str) -> str:
    lower = word.lower()
    for prefix, letter in (("", ""), *_PREFIXES.items()):
        if lower.startswith(prefix) and (rest := lower.removeprefix(prefix)) in _SYMBOLS:
            return letter + _SYMBOLS[rest]
    if word in ("us", "um", "ug"):
        return f"μ{word[1]}"
    return lower if len(word) > 3 or word in _SHOUTED else word

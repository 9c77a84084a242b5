"""Tells designs that fail from a function that is down, as when its licence server is."""

_BY_CHANCE = 1e-3


def is_suspicious(streak: int, failed: int, evaluations: int) -> bool:
    """Whether a streak of failures at the end is unlikely, at the rate of failures before it."""
    rate = (failed - streak + 1) / (evaluations - streak + 2)
    return streak > 0 and (streak == evaluations or rate**streak < _BY_CHANCE)

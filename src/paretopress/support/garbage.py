"""How often Python looks for cycles. Imports and plans make many objects and hardly any garbage,
so at the usual pace the search takes a fifth of their time."""

import gc

_USUAL = gc.get_threshold()
_RARE = 50_000, 4, 4


def collect_rarely() -> None:
    gc.set_threshold(*_RARE)


def collect_as_usual() -> None:
    """For users' code, whose cycles may hold large arrays."""
    gc.set_threshold(*_USUAL)

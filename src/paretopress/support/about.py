"""What a built-in algorithm, problem or indicator says of itself."""

import sys
from dataclasses import KW_ONLY, dataclass

USE_EVENT = "paretopress.use"
MOCDE_THESIS = "Osorio Velázquez (2012), Evolución Diferencial Compacta Multi-Objetivo"
HYBRID_THESIS = "A thesis from ESFM, Instituto Politécnico Nacional, on NSGA-II + Pareto Tracer"


@dataclass(frozen=True)
class About:
    label: str
    """How tables and figures print it."""
    citation: str = ""
    """Authors (year), title."""
    _: KW_ONLY
    revision: int = 1
    """Raise it with any change that moves a result for the same settings and seed."""
    change: str = ""
    """What the latest revision changed. Users read it when their runs are redone."""


def announce_use(part: str) -> None:
    """Users' code can call on built-in parts by name; its runs then depend on their revisions."""
    sys.audit(USE_EVENT, part)

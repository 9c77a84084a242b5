"""What all figures share: how each algorithm looks, and how a figure becomes a PDF."""

import io
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from paretopress.plan.palette import COLOURS
from paretopress.report.figures.typeface import SIZE, restore_fonts

GREY = "#c4c4c4"
_MARKERS = "os^DvPX<>p*hd"
_DASHES = ((), (4, 1.5), (1, 1), (4, 1, 1, 1), (7, 1.5), (2, 2), (4, 1, 1, 1, 1, 1), (1, 2.5))

_SETTINGS: Any = {
    "font.size": SIZE,
    "lines.linewidth": 0.9,
    "lines.markersize": 2.8,
    "pdf.fonttype": 42,  # TrueType; publishers refuse Type 3
    "pdf.use14corefonts": False,
    "savefig.bbox": None,
    "text.parse_math": False,  # a label's $ is a dollar
    "text.usetex": False,
}
matplotlib.rcParams.update(_SETTINGS)


@dataclass(frozen=True)
class Drawn:
    name: str
    caption: str
    figure: Figure


@dataclass(frozen=True)
class Look:
    """How one contender is drawn, in every figure."""

    label: str
    colour: str
    marker: str
    dashes: tuple[float, ...] | None = ()  # solid; None for no line


def looks_of(labels: Mapping[str, str], places: Mapping[str, int]) -> dict[str, Look]:
    """Those who share a colour differ in marker and dashes."""
    looks, seen = {}, Counter[int]()
    for contender, label in labels.items():
        place = places[contender]
        marker = _MARKERS[(place + len(COLOURS) * seen[place]) % len(_MARKERS)]
        dashes = _DASHES[(place + 3 * seen[place]) % len(_DASHES)]
        looks[contender] = Look(label, COLOURS[place], marker, dashes)
        seen[place] += 1
    return looks


def as_pdf(figure: Figure) -> bytes:
    """It has no date, so equal figures are equal bytes."""
    restore_fonts()
    figure.savefig(content := io.BytesIO(), format="pdf", metadata={"CreationDate": None})
    return content.getvalue()


def as_files(figures: Iterable[Drawn], prefix: str = "") -> dict[str, tuple[bytes, str]]:
    """Each one's PDF and caption, by the name of its file."""
    return {f"{prefix}{d.name}.pdf": (as_pdf(d.figure), d.caption) for d in figures}

"""The font of a figure's text.

Matplotlib reads all of a font's 6,000 glyphs for each PDF that embeds a few, which takes longer
than to draw a small figure. So common text is set in an excerpt of the same font.
"""

import io
from functools import cache
from pathlib import Path

import fontTools
from fontTools import subset
from matplotlib import get_data_path
from matplotlib.font_manager import FontProperties

from paretopress.report.fonts import families_for
from paretopress.support.atomic import write_file
from paretopress.support.compiled import cache_root
from paretopress.support.digests import digest, file_digest

SIZE = 7  # of all text, in the PDF's points
_UPRIGHT, _SLANTED = "DejaVuSans.ttf", "DejaVuSans-Oblique.ttf"
_COMMON = frozenset(
    [*map(chr, [*range(0x20, 0x7F), *range(0xA1, 0x100)]), *"ΔΣεμ–—‘’“”†‡…−⁻⁰⁴⁵⁶⁷⁸⁹"]
)
_SLOW_TABLES = {"GSUB", "GPOS", "GDEF", "MATH", "FFTM"}  # the table "kern" has the kerning too


@cache
def font_for(text: str) -> FontProperties:
    if _COMMON.issuperset(text.replace("\n", "")):
        return common_font(SIZE)
    return FontProperties(family=families_for(text), size=SIZE)


@cache
def common_font(size: float, slanted: bool = False) -> FontProperties:
    return FontProperties(fname=_file(_SLANTED if slanted else _UPRIGHT), size=size)


def restore_fonts() -> None:
    """The cache may be deleted at any time."""
    for name in (_UPRIGHT, _SLANTED):
        _file(name)


def _file(name: str) -> Path:
    whole, excerpt = _paths(name)
    try:
        if not excerpt.is_file():
            write_file(excerpt, _excerpt_of(whole), durable=True)
    except OSError:
        return whole
    return excerpt


@cache
def _paths(name: str) -> tuple[Path, Path]:
    whole = Path(get_data_path(), "fonts", "ttf", name)
    key = digest([file_digest(whole), sorted(_COMMON | _SLOW_TABLES), fontTools.version])
    return whole, cache_root() / "fonts" / f"{whole.stem}.{key}.ttf"


@cache
def _excerpt_of(whole: Path) -> bytes:
    options = subset.Options(legacy_kern=True, notdef_outline=True, glyph_names=True)
    subsetter, content = subset.Subsetter(options), io.BytesIO()
    subsetter.populate(text="".join(_COMMON))
    with subset.load_font(whole, options) as font:
        for table in _SLOW_TABLES & {*font.keys()}:
            del font[table]
        subsetter.subset(font)
        font.save(content)
    return content.getvalue()

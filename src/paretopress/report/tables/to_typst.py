"""Tables as Typst, for machines without TeX. `exhibit` is defined in `manuscript/style.typ`."""

from paretopress.report.escape import typst
from paretopress.report.tables.columns import PADDING, UNIT_GAP
from paretopress.report.tables.fitting import GROUP_GAP, NOTE_GAP, Part
from paretopress.report.tables.metrics import BREAK, THIN
from paretopress.report.tables.model import Cell, Row, placed
from paretopress.report.tables.rows import LEADING
from paretopress.report.tables.symbols import runs

_BESIDE_RULE = 2.5
_ALIGN = "#let aligned(a, b) = context h(measure(a).width - measure(b).width)"
_CONTINUED = (
    "#counter(figure.where(kind: table)).update(n => n - 1)",
    '#set figure.caption(separator: " (continued): ")',
    "#set figure(outlined: false)",
)


def to_typst(part: Part, label: str) -> str:
    table, columns = part.table, part.columns
    leading = LEADING[columns.size]
    name = "none" if part.number else f"<{label}>"
    note_width = part.room if part.note_fills_line else columns.width
    note = _block(note_width, f"align(left)[{_text(table.note)}]")
    lines = [
        "#[",
        _ALIGN,
        *_CONTINUED * bool(part.number),
        f"#exhibit({name}, [{_text(table.caption)}], {columns.size}pt, {{",
        f"set text(top-edge: {0.7 * leading:.2f}pt, bottom-edge: -{0.3 * leading:.2f}pt)",
        "set text(hyphenate: false); set par(leading: 0pt, justify: false)",
        f"set block(spacing: {NOTE_GAP}pt)",
        "set sub(typographic: false); set super(typographic: false)",
        _block(columns.width, _table(part)),
        *[note] * bool(table.note),
        "})]\n",
    ]
    return "\n".join(lines)


def _block(width: float, body: str) -> str:
    """Typst's page may be a little narrower than the venue's, and its letters than our bounds."""
    return f"layout(page => block(width: calc.min({width:.1f}pt, page.width), {body}))"


def _table(part: Part) -> str:
    table, columns = part.table, part.columns
    widths = (
        f"{(width + 2 * PADDING) / columns.width:.2%}" if i in columns.wrapping else "auto"
        for i, width in enumerate(columns.widths)
    )
    gaps = (f"{1 + UNIT_GAP / 4 * (i in table.unit_starts)}fr" for i in range(1, table.columns))

    def space(height: float) -> str:
        return f"table.cell(colspan: {table.columns}, block(height: {height}pt)),"

    def rule(options: str) -> str:
        return f"{space(_BESIDE_RULE)} table.hline({options}), {space(_BESIDE_RULE)}"

    lines = [
        f"table(columns: ({', '.join(widths)},), column-gutter: ({', '.join(gaps) or '0pt'},),",
        f"stroke: none, align: left + top, inset: (x: {PADDING}pt, y: 0pt),",
        f"table.hline(stroke: 0.8pt), {space(_BESIDE_RULE)}",
    ]
    for row in table.head:
        lines.append(_row(part, row, is_heading=True))
        if row is not table.head[-1]:
            spans = ((at, at + c.span) for at, c in placed(row) if c.text and c.span > 1)
            rules = (f"table.hline(start: {at}, end: {end}, stroke: 0.3pt)," for at, end in spans)
            lines += [space(_BESIDE_RULE), *rules, space(_BESIDE_RULE)]
    for i, group in enumerate(table.groups):
        lines.append(space(GROUP_GAP) if i else rule("stroke: 0.5pt"))
        lines += [_row(part, row) for row in group]
    lines += [rule("stroke: 0.5pt")] * bool(table.foot) + [_row(part, row) for row in table.foot]
    return "\n".join([*lines, f"{space(_BESIDE_RULE)} table.hline(stroke: 0.8pt))"])


def _row(part: Part, row: Row, is_heading: bool = False) -> str:
    return " ".join(f"{_cell(part, at, cell, is_heading)}," for at, cell in placed(row))


def _cell(part: Part, column: int, cell: Cell, is_heading: bool) -> str:
    text = _bold("#linebreak()".join(map(_text, cell.text.split("\n"))), cell)
    text += f"#super({typst(cell.mark)})" if cell.mark else ""
    text += _text(f" {cell.spread}") if cell.spread else ""
    text += f"#h({THIN}em){_text(cell.sign.replace('-', '−'))}" if cell.sign else ""
    under = _text(cell.under)
    if indent := part.columns.indent(column, cell):
        space = f"#aligned([{_text(indent[0])}], [{_bold(_text(indent[1]), cell)}])"
        text, under = space + text, under and space + under
    text += f"#linebreak(){under}" if under else ""
    if cell.is_remark:  # without a width of its own, it would widen the last column
        text = f"#block(width: 100%)[{text}]"
    options = [f"colspan: {cell.span}"] * (cell.span > 1) + ["fill: luma(88%)"] * cell.shaded
    options += ["align: left + bottom"] * is_heading
    return f"table.cell({', '.join(options)})[{text}]" if options else f"[{text}]"


def _bold(text: str, cell: Cell) -> str:
    return f"#strong[{text}]" if cell.bold else text


def _text(text: str) -> str:
    def spelt(plain: str, subscript: str) -> str:
        if subscript:
            return f"#emph[{plain}]#sub[{subscript}]"
        return "#box()".join(f"#{typst(piece)}" for piece in plain.split(BREAK) if piece)

    return "".join(spelt(*run) for run in runs(text))

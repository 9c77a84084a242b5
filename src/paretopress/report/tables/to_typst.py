"""Tables as Typst, for machines without TeX. `exhibit` is defined in `manuscript/style.typ`."""

from paretopress.report.escape import typst
from paretopress.report.tables.fitting import Fitted, left_padding, placed, whole_part
from paretopress.report.tables.model import Cell, Row


def to_typst(fitted: Fitted, label: str) -> str:
    table, padding = fitted.table, left_padding(fitted.table)
    columns = [
        f"{table.wrapped[i]:.0%}" if i in table.wrapped else "auto" for i in range(table.columns)
    ]
    head = " ".join(_row(row, []) for row in table.head)
    lines = [f"table.header(table.hline(stroke: 0.8pt), {head} table.hline(stroke: 0.4pt)),"]
    for i, group in enumerate(table.groups):
        lines += [f"table.cell(colspan: {table.columns}, inset: 2pt)[],"] * (i > 0)
        lines += [_row(row, padding) for row in group]
    lines += ["table.hline(stroke: 0.4pt),"] * bool(table.foot) + [
        _row(row, padding) for row in table.foot
    ]
    flags = f"long: {str(fitted.is_long).lower()}, turned: {str(fitted.turned).lower()}"
    opening = f"#exhibit(<{label}>, {typst(table.caption)}, {fitted.size}pt, {flags}, table("
    return "\n".join(
        [opening, f"columns: ({', '.join(columns)},),", *lines, "table.hline(stroke: 0.8pt)))\n"]
    )


def _row(row: Row, padding: list[int]) -> str:
    return "".join(f"{_cell(cell, padding[at] if padding else 0)}, " for at, cell in placed(row))


def _cell(cell: Cell, padding: int) -> str:
    text = "\\ ".join(f"#{typst(line)}" for line in cell.text.split("\n"))
    text = f"#strong[{text}]" if cell.bold else text
    text = f"#text(size: 7pt)[{text}]" if cell.is_remark else text
    if cell.is_number and padding > len(whole_part(cell)):
        text = f"#hide[{'0' * (padding - len(whole_part(cell)))}]{text}"
    text += f"#super({typst(cell.mark)})" if cell.mark else ""
    options = [f"colspan: {cell.span}"] * (cell.span > 1) + ["fill: luma(88%)"] * cell.shaded
    return f"table.cell({', '.join(options)})[{text}]" if options else f"[{text}]"

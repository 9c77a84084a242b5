"""Tables as LaTeX. They need booktabs, longtable, pdflscape, graphicx and xcolor's `table`."""

from paretopress.report.escape import latex
from paretopress.report.tables.fitting import PADDING, Fitted, left_padding, placed, whole_part
from paretopress.report.tables.model import Cell, Row, Table

_SIZES = {9: r"\small", 8: r"\footnotesize", 7: r"\scriptsize"}


def to_latex(fitted: Fitted, label: str) -> str:
    table = fitted.table
    caption = rf"\caption{{{latex(table.caption)}}}\label{{{label}}}"
    style = rf"{_SIZES[fitted.size]}\setlength{{\tabcolsep}}{{{fitted.padding}pt}}"
    head, body = _head(table), _body(table, fitted.is_long)
    if fitted.is_long:
        lines = [
            rf"\begingroup{style}\setlength{{\LTcapwidth}}{{\linewidth}}",
            rf"\begin{{longtable}}{{{_columns(table)}}}",
            *(rf"{caption}\\", *head, r"\endfirsthead"),
            *(r"\caption[]{Continued.}\\", *head, r"\endhead", r"\bottomrule\endfoot"),
            *body,
            r"\end{longtable}\endgroup",
        ]
        lines = [r"\begin{landscape}", *lines, r"\end{landscape}"] if fitted.turned else lines
    else:
        lines = [
            *(r"\begin{table}[!htbp]", caption, rf"\centering{style}"),
            rf"\sbox0{{\begin{{tabular}}{{{_columns(table)}}}",
            *(*head, *body, r"\bottomrule", r"\end{tabular}}%"),
            r"\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi",
            r"\end{table}",
        ]
    return "\n".join(lines) + "\n"


def _columns(table: Table) -> str:
    def column(i: int) -> str:
        if i in table.wrapped:
            return rf">{{\raggedright\arraybackslash}}p{{{table.wrapped[i]}\linewidth}}"
        opens_unit = table.unit > 1 and i >= table.stubs and (i - table.stubs) % table.unit == 0
        return rf"@{{\hspace{{{4 * PADDING}pt}}}}l" if opens_unit else "l"

    return "".join(map(column, range(table.columns)))


def _head(table: Table) -> list[str]:
    lines = [r"\toprule"]
    for row in table.head:
        lines.append(_row(row, [], r"\\"))
        if row is not table.head[-1]:
            spans = [
                (at + 1, at + cell.span) for at, cell in placed(row) if cell.text and cell.span > 1
            ]
            lines.append("".join(rf"\cmidrule(r){{{first}-{last}}}" for first, last in spans))
    return [*lines, r"\midrule"]


def _body(table: Table, is_long: bool) -> list[str]:
    padding = left_padding(table)
    lines = []
    for i, group in enumerate(table.groups):
        lines += [r"\addlinespace"] * (i > 0)
        together = is_long and len(group) <= 16
        lines += [
            _row(row, padding, r"\\*" if together and row is not group[-1] else r"\\")
            for row in group
        ]
    return (
        lines + [r"\midrule"] * bool(table.foot) + [_row(row, padding, r"\\") for row in table.foot]
    )


def _row(row: Row, padding: list[int], end: str) -> str:
    return (
        " & ".join(_cell(cell, padding[at] if padding else 0) for at, cell in placed(row))
        + f" {end}"
    )


def _cell(cell: Cell, padding: int) -> str:
    if cell.is_remark:
        column = r">{\scriptsize\raggedright\arraybackslash}p{0.95\linewidth}"
        return rf"\multicolumn{{{cell.span}}}{{{column}}}{{{latex(cell.text)}}}"
    text = r"\\".join(map(latex, cell.text.split("\n")))
    if "\n" in cell.text:
        text = rf"\begin{{tabular}}[b]{{@{{}}l@{{}}}}{text}\end{{tabular}}"
    text = rf"\textbf{{{text}}}" if cell.bold else text
    if cell.is_number and (gap := _gap(whole_part(cell), padding)):
        text = rf"\phantom{{{gap}}}{text}"
    text += rf"\textsuperscript{{{latex(cell.mark)}}}" if cell.mark else ""
    text = rf"\cellcolor[gray]{{0.88}}{text}" if cell.shaded else text
    return rf"\multicolumn{{{cell.span}}}{{l}}{{{text}}}" if cell.span > 1 else text


def _gap(whole: str, padding: int) -> str:
    """Blank digits, with a comma wherever the longest number of the column has one."""
    return "".join("," if place % 4 == 0 else "0" for place in range(padding, len(whole), -1))

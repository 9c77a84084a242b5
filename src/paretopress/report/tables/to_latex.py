"""Tables as LaTeX. They need booktabs, array and xcolor's `table`, and work in any class."""

import re

from paretopress.report.escape import latex
from paretopress.report.tables.columns import PADDING, UNIT_GAP
from paretopress.report.tables.fitting import GROUP_GAP, NOTE_GAP, Part
from paretopress.report.tables.metrics import BREAK
from paretopress.report.tables.model import Cell, Row, placed
from paretopress.report.tables.rows import LEADING
from paretopress.report.tables.symbols import runs

_RAGGED = r">{\raggedright\arraybackslash}"
# A user's own frame may have two columns where the format has one.
_SPAN = r"\def\table{\csname table*\endcsname}\def\endtable{\csname endtable*\endcsname}"
_NARROWEST_COLUMN = 220
_ALIGN = r"\def\tblpad#1#2{{\sbox0{#1}\sbox2{#2}\leavevmode\kern\dimexpr\wd0-\wd2\relax}}"


def to_latex(part: Part, label: str) -> str:
    table, size = part.table, part.columns.size
    environment = "table*" if part.is_wide else "table"
    body = _body(part)
    width = f"{part.columns.width:.1f}pt"
    note_width = r"\linewidth" if part.note_fills_line else width
    note = rf"\parbox{{{note_width}}}{{\raggedright {_text(table.note)}}}"
    lines = [
        rf"\begin{{{environment}}}[{'!tp' if part.is_wide else '!htbp'}]",
        *_caption(part, label),
        rf"\centering\normalfont\fontsize{{{size}bp}}{{{LEADING[size]}pt}}\selectfont",
        rf"\frenchspacing\setlength{{\tabcolsep}}{{{PADDING}pt}}\def\arraystretch{{1}}",
        *[_ALIGN] * any(r"\tblpad" in line for line in body),
        rf"\begin{{tabular*}}{{{width}}}{{{_columns(part)}}}",
        *(*_head(part), *body, r"\bottomrule", r"\end{tabular*}\par"),
        *[rf"\vspace{{{NOTE_GAP - 1}pt}}{note}\par"] * bool(table.note),
        rf"\end{{{environment}}}",
    ]
    if not part.page.has_two_columns and part.columns.width > _NARROWEST_COLUMN:
        lines = [rf"\begingroup\ifdim\columnwidth<{width} {_SPAN}\fi", *lines, r"\endgroup"]
    return "\n".join([f"% At most {part.height:.0f} pt high.", *lines]) + "\n"


def height_in(text: str) -> float:
    """Of all the parts that `to_latex` has written into this text."""
    return sum(map(int, re.findall(r"^% At most (\d+) pt high", text, re.MULTILINE)))


def _caption(part: Part, label: str) -> list[str]:
    """A later part takes the first one's number, and has no label, link or line in a list."""
    caption = rf"\caption{{{_text(part.table.caption)}}}"
    if part.number == 0:
        return [rf"{caption}\label{{{label}}}"]
    return [
        r"\addtocounter{table}{-1}\let\tblnumber\thetable\let\tbllink\theHtable",
        rf"\def\thetable{{\tblnumber~(continued)}}\def\theHtable{{\tbllink.{part.number}}}",
        rf"\def\addcontentsline#1#2#3{{}}{caption}",
    ]


def _columns(part: Part) -> str:
    def column(i: int) -> str:
        width = part.columns.widths[i]
        kind = rf"{_RAGGED}p{{{width:.1f}pt}}" if i in part.columns.wrapping else "l"
        return kind + _gap(part, i + 1)

    first, *others = map(column, range(part.table.columns))
    return rf"!{{\extracolsep{{\fill}}}}{first}{''.join(others)}"


def _gap(part: Part, before: int) -> str:
    return rf"!{{\hspace{{{UNIT_GAP}pt}}}}" * (before in part.table.unit_starts)


def _head(part: Part) -> list[str]:
    lines = [r"\toprule"]
    for row in part.table.head:
        lines.append(_row(part, row, is_heading=True))
        if row is not part.table.head[-1]:
            spans = ((at, at + c.span) for at, c in placed(row) if c.text and c.span > 1)
            trimmed = (
                rf"\cmidrule(r{{{UNIT_GAP * (end in part.table.unit_starts)}pt}}){{{at + 1}-{end}}}"
                for at, end in spans
            )
            lines.append("".join(trimmed))
    return [*lines, r"\midrule"]


def _body(part: Part) -> list[str]:
    lines = []
    for i, group in enumerate(part.table.groups):
        lines += [rf"\addlinespace[{GROUP_GAP}pt]"] * (i > 0)
        lines += [_row(part, row) for row in group]
    foot = [_row(part, row) for row in part.table.foot]
    return lines + [r"\midrule"] * bool(foot) + foot


def _row(part: Part, row: Row, is_heading: bool = False) -> str:
    return " & ".join(_cell(part, at, cell, is_heading) for at, cell in placed(row)) + r" \\"


def _cell(part: Part, column: int, cell: Cell, is_heading: bool) -> str:
    columns = part.columns
    lines = [_bold(_text(line), cell) for line in cell.text.split("\n")]
    lines[-1] += rf"\textsuperscript{{{latex(cell.mark)}}}" if cell.mark else ""
    lines[-1] += f" {latex(cell.spread)}" if cell.spread else ""
    lines[-1] += rf"\,${cell.sign}$" if cell.sign else ""
    lines += [latex(cell.under)] if cell.under else []
    if len(lines) == 1 or (columns.is_paragraph(column, cell) and not is_heading):
        text = r"\newline ".join(lines)
    else:
        stack = r"\\".join(lines)
        text = (
            rf"\begin{{tabular}}[{'b' if is_heading else 't'}]{{@{{}}l@{{}}}}{stack}\end{{tabular}}"
        )
    if indent := columns.indent(column, cell):
        text = rf"\tblpad{{{latex(indent[0])}}}{{{_bold(latex(indent[1]), cell)}}}{text}"
    text = rf"\cellcolor[gray]{{0.88}}{text}" if cell.shaded else text
    if cell.is_remark:  # with no width of its own, it leaves the gaps between columns as they are
        box = rf"\parbox[t]{{{columns.width - 2 * PADDING:.1f}pt}}"
        text = rf"\rlap{{{box}{{\raggedright {text}\strut}}}}"
    if cell.span == 1:
        return text
    return rf"\multicolumn{{{cell.span}}}{{l{_gap(part, column + cell.span)}}}{{{text}}}"


def _bold(text: str, cell: Cell) -> str:
    return rf"\textbf{{{text}}}" if cell.bold and text else text


def _text(text: str) -> str:
    def spelt(plain: str, subscript: str) -> str:
        if subscript:
            return rf"\textit{{{plain}}}\textsubscript{{{subscript}}}"
        return r"\allowbreak{}".join(map(latex, plain.split(BREAK)))

    return "".join(spelt(*run) for run in runs(text))

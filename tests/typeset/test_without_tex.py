"""What the route without TeX sets, and how it refuses the rest."""

import re

import pytest
from typeset.documents import FRAME, set_section, set_source, text_of

from paretopress.errors import InputError

REFUSED = {
    r"We used \myalg{} here.": r"\myalg cannot be set. Mend its name, define it",
    r"And \emph{\foo{important 42}}.": r"\foo cannot be set",
    r"It costs \input{results/spread.tex} dollars.": 'no file "results/spread.tex". If it is yours',
    r"\includegraphics{absent}": 'no file "absent"',
    r"\begin{tikzpicture} \draw (0,0); \end{tikzpicture}": "the environment tikzpicture",
    r"So $a \foo b$ holds.": r"the formula $a \foo b$ cannot be set",
    r"So $\text{a \foo{3}}$ holds.": r"\foo cannot be set",
    r"So $\color{red} x$ holds.": r"\color within this formula",
    r"It weighs \SI{3}{\stone}.": r"\SI{3}{\stone} cannot be set",
    r"It is \num[round-mode=places]{3.14159}.": r"\num with options",
    r"\hbox to 3cm{raw}": r"\hbox cannot be set",
    r"\ifnum1>0 yes\fi": r"\ifnum cannot be set",
    r"See \ref{nowhere}.": 'refers to "nowhere", which it does not define. Add \\label',
    r"See \cite[p.~3]{nobody}.": '"nobody", which it does not define. Add it to manuscript/ref',
    r"R&D costs.": "& has a meaning in LaTeX",
    r"An \emph{open brace.": r"\emph opens something that no } closes",
    r"\begin{itemize}\item a \end{enumerate}": r"\begin{itemize} is ended by \end{enumerate}",
    r"\begin{tabular}{l} a & b \end{tabular}": "more than the table's 1 columns",
    r"\begin{tabular}{S} 1 \end{tabular}": 'a column of the type "S"',
    r"\begin{enumerate}[start=4] \item a \end{enumerate}": 'the options "start=4"',
    r"One\\[0, 1] is the range.": 'the length "0, 1"',
    r"\caption{Astray}": "outside a table or figure",
    r"\includegraphics{broken.png}": "Typst cannot set this",
    "A sign \U000f0000 of mine.": "no installed font has U+F0000",
}


@pytest.mark.parametrize(("text", "cause"), REFUSED.items())
def test_what_cannot_be_set_is_refused_with_the_templates_line(tmp_path, text, cause):
    with pytest.raises(InputError, match=rf"^manuscript/own\.tex, line 3: .*{re.escape(cause)}"):
        set_section(tmp_path, text, "typst", files={"broken.png": "no picture"})
    assert text in (tmp_path / "results/manuscript-failed/manuscript.tex").read_text("utf-8")


def test_a_macro_that_a_conditional_defines_is_not_guessed(tmp_path):
    preamble = r"\newif\iflong \iflong\def\cost{1}\else\def\cost{2}\fi"
    with pytest.raises(InputError, match=r"around the definition of this macro cannot be set"):
        set_section(tmp_path, r"It is \cost.", "typst", preamble)


def test_it_sets_quantities_pseudocode_pages_and_the_numbers_of_a_supplement(tmp_path):
    preamble = r"""\renewcommand{\thesection}{S\arabic{section}}\fancyhead{Lost}
        \renewcommand{\thetable}{S\arabic{table}}\renewcommand{\thefigure}{S\arabic{figure}}"""
    text = r"""At \SI{3.5}{\kilo\metre}, \citet[p.~3]{two} give Algorithm~\ref{a}, line~\ref{l}.
        See \ref{t}, \ref{f} and \ref{s} on page \pageref{s}, \pageref{t}.
        \begin{algorithm}\caption{Search}\label{a}\begin{algorithmic}[1] \Require $n$
        \For{each} \State step \label{l} \EndFor \end{algorithmic}\end{algorithm}
        \clearpage\subsection{Later}\label{s}
        \begin{longtable}{l}\caption{Long}\label{t}\\ Head\\ \endfirsthead Again\\ \endhead
        Row \end{longtable}
        \begin{figure}\caption{Empty}\label{f}\end{figure} \bibliography{own}"""
    entry = "@misc{two, author = {First Author and Writer, Second}, title = {T}, year = 2000}"
    reader, notices = set_section(tmp_path, text, "typst", preamble, {"own.bib": entry})
    for expected in (
        "At3.5km,AuthorandWriter[1,p.3]giveAlgorithm1,line2.SeeS1,S1andS1.1onpage2,2.",
        "Algorithm1SearchRequire:n1:foreachdo2:step3:endfor",
        "S1.1LaterTableS1:LongHeadRowFigureS1:Empty",
    ):
        assert expected in text_of(reader)
    assert [notice.partition(": ")[2] for notice in notices] == [
        r"without TeX, \fancyhead has no effect"
    ]


def test_an_own_style_is_used(tmp_path):
    source = r"\documentclass{article}\title{Word}\begin{document}\maketitle Text.\end{document}"
    (tmp_path / "manuscript").mkdir()
    style = "Mine: $title$ by $for(author)$$author$$sep$, $endfor$. $abstract$ $body$"
    (tmp_path / "manuscript/style.typ").write_text(style)
    reader, notices = set_source(tmp_path, source, "typst")
    assert text_of(reader).startswith("Mine:Wordby")
    assert "Text." in text_of(reader)
    assert notices == []


def test_a_venue_without_tex_gets_its_type_area_and_a_notice(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    plain = FRAME % ("", "Text.")
    source = plain.replace("article", "llncs")
    reader, notices = set_source(tmp_path, source, "auto", venue="lncs", plain=plain)
    assert re.fullmatch(
        "manuscript.pdf is not in the class llncs.* pdflatex is not installed.*-publishers.*",
        *notices,
    )
    starts = []
    reader.pages[0].extract_text(
        visitor_text=lambda text, at, *_: "Text" in text and starts.append(at[4])
    )
    assert starts == [pytest.approx((595.3 - 347) / 2, abs=1)]
    assert set_source(tmp_path, plain, "auto")[1] == []
    with pytest.raises(InputError, match="LaTeX cannot be used: pdflatex is not installed"):
        set_source(tmp_path, source, "latex")

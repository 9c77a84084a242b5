"""`designs.csv`: the designs of all of a study's problems, with a column for each name."""

import csv
import io
from collections.abc import Iterator, Sequence
from typing import Any

from paretopress.analysis.designs import Answer
from paretopress.support.legend import Legend
from paretopress.support.spreadsheet import as_text_cell

COLUMNS = ("problem", "comparison", "algorithm", "variant", "seed", "design", "recommended")
_DOMINATED = "dominated_by"


def designs_csv(answers: Sequence[Answer]) -> str:
    """Without pandas, which would make floats of the integers in a column with gaps."""
    headings = [_headings(answer.legend) for answer in answers]
    names = [name for part in zip(*headings, strict=True) for own in part for name in own]
    last = [_DOMINATED] * any(answer.imported for answer in answers)
    text = io.StringIO()
    columns = list(dict.fromkeys([*COLUMNS, *names, *last]))
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    for answer, (variables, objectives) in zip(answers, headings, strict=True):
        for row in _rows(answer, [*variables, *objectives]):
            writer.writerow({k: as_text_cell(v) if isinstance(v, str) else v for k, v in row})
    return text.getvalue()


def _headings(legend: Legend) -> tuple[list[str], list[str]]:
    """Of the variables and the objectives. A name that is taken gains what it is the name of."""
    taken = {*COLUMNS, _DOMINATED}

    def heading(name: str, kind: str) -> str:
        name = as_text_cell(name)
        while name in taken:
            name += f" ({kind})"
        taken.add(name)
        return name

    variables = [heading(name, "variable") for name in legend.variables]
    return variables, [heading(name, "objective") for name in legend.objectives]


def _rows(answer: Answer, headings: list[str]) -> Iterator[list[tuple[str, Any]]]:
    variables, objectives = answer.variables(answer.designs), answer.objectives(answer.designs)
    for i, design in enumerate(answer.designs):
        algorithm, _, variant = design.contender.partition("/")
        about = [answer.instance.id, design.comparison, algorithm, variant, design.seed]
        is_recommended = answer.recommends and i == answer.recommended
        values = [*about, i + 1, is_recommended, *variables[i], *objectives[i].tolist()]
        row = list(zip([*COLUMNS, *headings], values, strict=True))
        yield row + [(_DOMINATED, answer.dominated_by[i])] * bool(answer.imported)

"""What the web page shows of each problem's designs."""

from collections.abc import Sequence
from typing import Any

from paretopress.analysis.designs import Answer
from paretopress.analysis.findings import Findings
from paretopress.report.designs import finder, objective_names, paragraphs
from paretopress.report.tables.designs import choice_table

_MOST_NUMBERS = 500_000  # over all problems
_MOST_CELLS = 150_000  # of one table; a browser takes seconds to lay out more


def page_designs(findings: Sequence[Findings]) -> list[dict[str, Any]]:
    answers = [(found.study, answer) for found in findings for answer in found.answers]
    cells = min(_MOST_NUMBERS // max(len(answers), 1), _MOST_CELLS)
    return [
        {
            "id": f"{study.name}/{answer.instance.id}",
            "label": f"{study.title}: " * (len(findings) > 1) + answer.instance.label,
            "file": f"{study.name}/designs.csv",
        }
        | _answer(answer, cells)
        for study, answer in answers
    ]


def _answer(answer: Answer, cells: int) -> dict[str, Any]:
    most = max(cells // (answer.legend.n_var + answer.instance.n_obj + 2), 20)
    rows = answer.thinned(most)
    shown = [answer.designs[row] for row in rows]
    values = zip(answer.objectives(shown).tolist(), answer.variables(shown), strict=True)
    found = {
        "paragraphs": paragraphs(answer),
        "objectives": objective_names(answer.legend),
        "variables": answer.legend.variables,
        "count": len(answer.designs),
        "recommended": answer.recommended + 1 if shown else None,
        "rows": [
            {
                "number": row + 1,
                "by": finder(answer, design),
                "f": f,
                "far": bool(answer.is_far_out[row]),
                "x": [str(v) if k in answer.legend.options else v for k, v in enumerate(x)],
            }
            for row, design, (f, x) in zip(rows, shown, values, strict=True)
        ],
        "imported": answer.objectives(
            answer.near_imported[:: len(answer.near_imported) // most + 1]
        ).tolist(),
    }
    if table := choice_table(answer):
        lines = [[cell.text for cell in row] for row in (*table.head, *table.body, *table.foot)]
        caption = f"{table.caption} {table.note}"
        found["choice"] = {"caption": caption, "head": lines[0], "rows": lines[1:]}
    return found

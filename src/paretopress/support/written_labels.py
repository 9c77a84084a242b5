"""Version 0.2 read a Series or DataFrame by position, and kept no record of its labels."""

import ast
import inspect
import textwrap
from collections.abc import Sequence
from tokenize import TokenError
from typing import Any


def written_labels(function: Any, names: Sequence[str]) -> tuple[str, ...]:
    """The last labels with all `names` in the text of a function that makes such an object.

    To call the function would tell for certain, but a call may be costly.
    """
    if not names:
        return ()
    try:
        tree = ast.parse(textwrap.dedent(inspect.getsource(function)))
    except (OSError, SyntaxError, TokenError, TypeError):
        return ()
    own = next((n for n in ast.walk(tree) if isinstance(n, ast.FunctionDef | ast.Lambda)), tree)
    nodes = [node for node in ast.walk(own) if isinstance(node, ast.expr)]
    words = {getattr(node, key, "") for node in nodes for key in ("attr", "id")}
    if words.isdisjoint({"Series", "DataFrame"}):
        return ()
    nodes.sort(key=lambda node: (node.lineno, node.col_offset), reverse=True)
    return next((labels for labels in map(_labels, nodes) if set(labels) >= set(names)), ())


def _labels(node: ast.expr) -> tuple[str, ...]:
    if isinstance(node, ast.Call):
        return tuple(str(keyword.arg) for keyword in node.keywords)
    entries = node.keys if isinstance(node, ast.Dict) else getattr(node, "elts", ())
    return tuple(str(getattr(entry, "value", "")) for entry in entries)

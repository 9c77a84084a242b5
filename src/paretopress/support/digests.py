"""Short hashes of data, files and Python code. They are the same on every machine and Python."""

import ast
import hashlib
import json
from contextlib import suppress
from pathlib import Path

_LENGTH = 16
_NO_MEANING = ("ctx", "kind", "type_comment", "type_ignores")


def digest(value: object) -> str:
    """Of plain data."""
    text = json.dumps(value, sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()[:_LENGTH]


def file_digest(path: Path) -> str:
    """Of a file's bytes."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:_LENGTH]


def content_digest(name: str) -> str:
    """Of a file that may be gone."""
    with suppress(OSError):
        return file_digest(Path(name))
    return "absent"


def code_digest(tree: ast.AST) -> str:
    """Of what code does, without its comments, docstrings and layout.

    `ast.dump` and `ast.unparse` will not do, since their text differs between Pythons.
    """
    words = []
    waiting: list[object] = [tree]
    while waiting:  # generated formulas nest deeper than recursion may
        item = waiting.pop()
        if isinstance(item, ast.AST):
            fields = _fields(item)
            words.append(" ".join([type(item).__name__, *fields]))
            waiting += fields.values()
        elif isinstance(item, list):
            words.append(f"[{len(item)}]")
            waiting += item
        else:
            words.append(ascii(item))
    return digest(words)


def is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _fields(node: ast.AST) -> dict[str, object]:
    fields = {}
    for name in node._fields:
        if name in _NO_MEANING or (value := getattr(node, name, None)) is None:
            continue
        if isinstance(node, ast.JoinedStr):  # some Pythons pad an f-string with empty pieces
            value = [piece for piece in value if getattr(piece, "value", None) != ""]
        elif name == "body" and isinstance(value, list):
            value = [item for item in value if not is_docstring(item)]
        if value != []:
            fields[name] = value
    return fields

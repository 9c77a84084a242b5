"""The data files that code plainly reads, found without calling it."""

import ast
import contextlib
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

_READS = re.compile(r"open|load\w*|read\w*|genfromtxt|fromfile")
_WRITES = re.compile(r"save\w*|write\w*|to_\w+|dump|touch|unlink")
_WRITING_MODE = re.compile(r"[rbt]*[wax+][bt+]*")


def evident_reads(code: Iterable[Path]) -> set[Path]:
    """Files named in a call that reads, and in none that writes."""
    read: set[Path] = set()
    written: set[Path] = set()
    for file in code:
        with contextlib.suppress(OSError, SyntaxError, ValueError):
            tree = ast.parse(file.read_bytes())
            values = {
                target.id: node.value
                for node in ast.walk(tree)
                if isinstance(node, ast.Assign)
                for target in node.targets
                if isinstance(target, ast.Name)
            }
            for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
                verb = getattr(call.func, "attr", getattr(call.func, "id", ""))
                if _READS.fullmatch(verb) or _WRITES.fullmatch(verb):
                    texts = list(_texts(call, values))
                    writes = _WRITES.fullmatch(verb) or any(map(_WRITING_MODE.fullmatch, texts))
                    (written if writes else read).update(_files(texts, file.parent))
    return read - written


def _texts(node: ast.AST, values: dict[str, ast.expr]) -> Iterator[str]:
    """The strings of an expression, in their order, with those of the variables that it uses."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif isinstance(node, ast.Name) and node.id in values:
        yield from _texts(values[node.id], {k: v for k, v in values.items() if k != node.id})
    for child in ast.iter_child_nodes(node):
        yield from _texts(child, values)


def _files(texts: list[str], home: Path) -> Iterator[Path]:
    """A path may be written in pieces, as in `HERE / "data" / "loads.csv"`."""
    for end in range(len(texts)):
        for start in range(max(end - 3, 0), end + 1):
            for folder in (Path.cwd(), home):
                path = os.path.normpath(folder.joinpath(*texts[start : end + 1]))
                if os.path.isfile(path):  # noqa: PTH113  (pathlib raises for a long text)
                    yield Path(path)

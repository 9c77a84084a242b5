"""The data files that code plainly reads, found without calling it."""

import ast
import contextlib
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

_READS = re.compile(r"load\w*|read\w*|genfromtxt|fromfile")
_WRITES_ARGUMENT = re.compile(r"save\w*|to_\w+|dump")
_WRITES_ITSELF = re.compile(r"write_text|write_bytes|touch|unlink")
_WRITING_MODE = re.compile(r"[rbt]*[wax+][bt+]*")


def evident_reads(code: Iterable[Path], options: Mapping[str, object]) -> set[Path]:
    """Files named in a call that reads, and in none that writes."""
    files: dict[bool, set[Path]] = {False: set(), True: set()}
    for file in code:
        with contextlib.suppress(OSError, SyntaxError, ValueError):
            tree = ast.parse(file.read_bytes())
            values = dict(_assigned(tree))
            values |= {k: ast.Constant(v) for k, v in options.items() if isinstance(v, str)}
            for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
                for writes, path in _uses(call):
                    files[writes].update(_files(list(_texts(path, values)), file.parent))
    return files[False] - files[True]


def _assigned(tree: ast.AST) -> Iterator[tuple[str, ast.expr]]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Assign):
            yield from ((t.id, node.value) for t in node.targets if isinstance(t, ast.Name))
        elif isinstance(node, ast.arguments):
            names = (argument.arg for argument in reversed(node.args))
            yield from zip(names, reversed(node.defaults), strict=False)


def _uses(call: ast.Call) -> Iterator[tuple[bool, ast.AST]]:
    """Whether the call writes, and each expression that may name its file."""
    verb = getattr(call.func, "attr", getattr(call.func, "id", ""))
    if verb == "open":
        modes = [*call.args, *(word.value for word in call.keywords if word.arg == "mode")]
        texts = (str(mode.value) for mode in modes if isinstance(mode, ast.Constant))
        yield any(map(_WRITING_MODE.fullmatch, texts)), call
    elif _READS.fullmatch(verb):
        yield False, call
    elif _WRITES_ITSELF.fullmatch(verb):
        yield True, call.func
    elif _WRITES_ARGUMENT.fullmatch(verb):
        yield from ((True, argument) for argument in call.args[:1])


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

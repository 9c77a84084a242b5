"""Digests of code and settings, which tell the DAG and Numba's cache what has changed.

Neither notices an edit to an imported module by itself. A fingerprint covers a file and every
local file that it imports, and ignores comments, docstrings, layout and modification times.
"""

import ast
import hashlib
import json
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
_Import = tuple[int, str, tuple[str, ...]]  # leading dots, module, imported names


def digest(value: object) -> str:
    """A short hash of plain data."""
    text = json.dumps(value, sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def file_digest(path: Path) -> str:
    """A short hash of a file's bytes."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]


def module_fingerprint(*modules: str) -> str:
    """The fingerprint of modules of this package, given by their dotted names."""
    return fingerprint(*(file for name in modules for file in _locate(name, PACKAGE.parent)))


def shallow_fingerprint(*modules: str) -> str:
    """As `module_fingerprint`, but without what the modules import."""
    return digest([_read(file)[0] for name in modules for file in _locate(name, PACKAGE.parent)])


def fingerprint(*files: Path) -> str:
    """The fingerprint of Python files and of all that they import locally."""
    return digest(sorted(_read(file)[0] for file in sources(*files)))


def sources(*files: Path) -> set[Path]:
    """`files` with every file of this package or of their own folder that they import."""
    found: set[Path] = set()
    waiting = [file.resolve() for file in files]
    while waiting:
        file = waiting.pop()
        if file not in found:
            found.add(file)
            waiting.extend(_imported(file, [start.resolve().parent for start in files]))
    return found


def _imported(file: Path, folders: list[Path]) -> Iterator[Path]:
    ours = file.is_relative_to(PACKAGE)
    for dots, module, names in _read(file)[1]:
        if dots:
            roots = [file.parents[dots - 1]]
        elif module.partition(".")[0] == PACKAGE.name:
            roots = [PACKAGE.parent]
        else:
            roots = [] if ours else [file.parent, *folders]
        for root in roots:
            for name in names or ("",):
                # The package's front door leads everywhere; a user's file depends on what it names.
                targets = _locate(f"{module}.{name}", root) or _locate(module, root)
                yield from (target for target in targets if target != PACKAGE / "__init__.py")


def _locate(module: str, root: Path) -> list[Path]:
    base = root.joinpath(*module.strip(".").split("."))
    candidates = (base.with_name(f"{base.name}.py"), base / "__init__.py")
    return [path for path in candidates if path.is_file()][:1]


def _read(file: Path) -> tuple[str, list[_Import]]:
    status = file.stat()
    return _parse(file, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=1024)
def _parse(file: Path, *_version: int) -> tuple[str, list[_Import]]:
    tree = ast.parse(file.read_bytes(), filename=str(file))
    imports: list[_Import] = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            imports += [(0, alias.name, ()) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            imports.append((node.level, node.module or "", tuple(a.name for a in node.names)))
        elif isinstance(node, ast.Module | ast.FunctionDef | ast.ClassDef):
            node.body = [statement for statement in node.body if not _is_docstring(statement)]
    return digest(ast.unparse(tree)), imports


def _is_docstring(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)

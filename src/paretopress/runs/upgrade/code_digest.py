"""The digest of a run's code, as version 0.1 computed it. Never change what this computes.

`modules.json` has each module of that version: its digest, or two where Pythons wrote its f-strings
differently, and the modules that it imported.
"""

import ast
import json
from collections.abc import Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path

from paretopress import problems
from paretopress.plan.records import Runs
from paretopress.sources.base import Json
from paretopress.support.digests import digest, file_digest, is_docstring

_SPELLINGS = (0, -1)


def code_digests(runs: Runs) -> Iterator[str]:
    """All that this cell could have had."""
    settings = runs.settings.as_json()
    for spelling in _SPELLINGS:
        problem = _problem(settings["problem"], spelling)
        algorithm, engine = _algorithm(settings["algorithm"], spelling), _engine(spelling)
        codes = zip((problem, algorithm), runs.declared, strict=True)
        yield digest([*(digest([code, _data(names)]) for code, names in codes), engine])


def users_files(file: Path) -> set[Path]:
    return {found for found in _reach(file.resolve()) if isinstance(found, Path)}


def _problem(settings: Json, spelling: int) -> str:
    if "builtin" in settings:
        family = problems.family(settings["builtin"]).__name__.partition(".")[2]
        return _fingerprint(family, spelling)
    if "command" in settings:
        return _data(tuple(w for w in settings["command"] if len(w) < 250 and Path(w).is_file()))
    file = (settings.get("function") or settings["pymoo"]).rpartition(":")[0]
    own = _fingerprint(Path(file).resolve(), spelling) if file else ""
    return version("pymoo") + own if "pymoo" in settings else own


def _algorithm(settings: Json, spelling: int) -> str:
    if "builtin" in settings:
        return _fingerprint(f"algorithms.{settings['builtin']}", spelling)
    if "pymoo" in settings:
        return version("pymoo") + _fingerprint("study.pymoo_bridge", spelling)
    return _fingerprint(Path(settings["function"].rpartition(":")[0]).resolve(), spelling)


def _engine(spelling: int) -> str:
    drivers = [_modules()[name][0][spelling] for name in ("optimize", "study.run", "study.build")]
    return _fingerprint("algorithms.core.own", spelling) + digest(drivers)


def _data(names: tuple[str, ...]) -> str:
    return digest([file_digest(Path(name)) for name in names])


def _fingerprint(start: str | Path, spelling: int) -> str:
    """Of a module of the package, or of a user's file."""
    return digest(
        sorted(
            digest(ast.unparse(_tree(item)))
            if isinstance(item, Path)
            else _modules()[item][0][spelling]
            for item in _reach(start)
        )
    )


def _reach(start: str | Path) -> set[str | Path]:
    found: set[str | Path] = set()
    waiting = [start]
    while waiting:
        if (item := waiting.pop()) not in found:
            found.add(item)
            if isinstance(item, Path):
                waiting += _imported(item, Path(start).parent)
            else:
                waiting += _modules()[item][1]
    return found


def _imported(file: Path, home: Path) -> Iterator[str | Path]:
    for node in ast.walk(_tree(file)):
        if isinstance(node, ast.Import):
            wanted = [(alias.name, alias.name) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = node.module or ""
            wanted = [(f"{module}.{alias.name}", module) for alias in node.names]
        else:
            continue
        dots = getattr(node, "level", 0)
        for names in wanted:
            if not dots and names[1].partition(".")[0] == "paretopress":
                ours = (name.partition(".")[2] for name in names)
                yield from [name for name in ours if name in _modules()][:1]
            else:
                for root in [file.parents[dots - 1]] if dots else [file.parent, home]:
                    yield from [found for name in names for found in _files(name, root)][:1]


def _files(module: str, root: Path) -> list[Path]:
    base = root.joinpath(*module.strip(".").split("."))
    return [f for f in (base.with_name(f"{base.name}.py"), base / "__init__.py") if f.is_file()]


def _tree(file: Path) -> ast.AST:
    try:
        tree = ast.parse(file.read_bytes())
    except SyntaxError:  # in a file that only a call would import; no digest will match
        return ast.Module([], [])
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.FunctionDef | ast.ClassDef):
            node.body = [statement for statement in node.body if not is_docstring(statement)]
    return tree


@cache
def _modules() -> dict[str, tuple[list[str], list[str]]]:
    return json.loads(Path(__file__).with_name("modules.json").read_bytes())

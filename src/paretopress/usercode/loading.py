"""Find and load what a study file names as `file.py:name`."""

import sys
from functools import cache
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

from paretopress.algorithms.core.blame import describe
from paretopress.errors import InputError, unknown
from paretopress.support.fingerprint import digest


def source_file(reference: str) -> Path:
    file, colon, name = reference.rpartition(":")
    if not colon or not file.endswith(".py") or not name.isidentifier():
        raise InputError(f'expected "file.py:name", not "{reference}"')
    if not Path(file).is_file():
        raise InputError(f"there is no file {file}; paths start at the project's folder")
    return Path(file)


def load(reference: str) -> Any:
    file, name = source_file(reference), reference.rpartition(":")[2]
    module = _module(file.resolve(), file.stat().st_mtime_ns)
    if not hasattr(module, name):
        public = [known for known in vars(module) if not known.startswith("_")]
        raise InputError(unknown(f"name in {file}", name, public))
    return getattr(module, name)


@cache
def _module(file: Path, _modified: int) -> ModuleType:
    spec = spec_from_file_location(f"{file.stem}_{digest(str(file))}", file)
    assert spec is not None
    module = sys.modules[spec.name] = module_from_spec(spec)
    if str(file.parent) not in sys.path:
        sys.path.append(str(file.parent))  # so that it can import its neighbours
    try:
        # From the source, since cached bytecode misses an edit made within the same second.
        exec(compile(file.read_bytes(), file, "exec"), vars(module))
    except SyntaxError as error:
        raise InputError(f"{error.filename}, line {error.lineno}: {error.msg}") from None
    except (Exception, SystemExit) as error:
        raise InputError(describe(error)) from None
    return module

"""The installed version of each package that a project needs."""

import contextlib
import json
import re
import sys
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from packaging.requirements import InvalidRequirement, Requirement
from packaging.utils import canonicalize_name

from paretopress.config.shipped import ROOT
from paretopress.errors import InputError
from paretopress.readers.text import read_text

REQUIREMENTS = "requirements.txt"
PYTHON = "{}.{}".format(*sys.version_info)
_HEADING = "# Pinned by paretopress"
_IMPORT = re.compile(
    r"""(?:^|[;:]) *(?:from +(\w+)[\w.]* +import\b|import +([\w., ]+))"""
    r"""|(?:import_module\(["']|\bpython[\d.]* +-m +)(\w+)""",
    re.MULTILINE,
)


@dataclass(frozen=True)
class Pins:
    versions: dict[str, str]
    unlisted: list[str]
    """Installed from a folder, a repository or a file, so that no index need have that version."""

    def text(self, more: Iterable[str] = ()) -> str:
        heading = f"{_HEADING} for Python {PYTHON}. Install these with the wheel in vendor/."
        pins = (f"{name}=={version}" for name, version in sorted(self.versions.items()))
        return "\n".join([heading, *pins, *more]) + "\n"

    def warnings(self) -> list[str]:
        return [f"{name} was installed from no index, and has no pin." for name in self.unlisted]

    def replaces(self, line: str) -> bool:
        """Whether the line is our heading, or a bare pin of one of these packages."""
        found = re.fullmatch(r"([\w.-]+)==[\w.!]+", line.strip())
        is_pin = found is not None and canonicalize_name(found[1]) in self.versions
        return is_pin or line.startswith(_HEADING)


def pin(packages: Iterable[str] = (), modules: Collection[str] = ()) -> Pins:
    """paretopress's dependencies, these packages and those of these modules, with all of theirs."""
    asked = ["paretopress", *packages]
    found = _closure(asked)
    if unknown := [m for m in modules if canonicalize_name(m) not in found]:
        providers = metadata.packages_distributions()  # slow, so only where it is needed
        found = _closure(asked + [name for m in unknown for name in providers.get(m, ())])
    del found["paretopress"]
    origins = {name: _origin(package) for name, package in found.items()}
    # A label such as +cpu is known only to the index that it came from.
    versions = {n: found[n].version.partition("+")[0] for n, url in origins.items() if not url}
    own = f"{Path.cwd().as_uri()}/"
    return Pins(
        versions, sorted(n for n, u in origins.items() if u and not f"{u}/".startswith(own))
    )


def pin_project(packages: Iterable[str], code: Iterable[str]) -> Pins:
    """Also what the project's `code` imports, and what its requirements name."""
    texts = (Path(name).read_text("utf-8", "replace") for name in code)
    modules = {module for text in texts for module in _imports(text)} - sys.stdlib_module_names
    return pin([*packages, *own_requirements()], modules - {"paretopress"})


def renewed(pinned: Pins) -> str:
    """The project's file with new pins. Every line that is not one of ours stays."""
    lines = own_requirements()
    if any(lines) and not any(line.startswith(_HEADING) for line in lines):
        raise InputError(
            f"paretopress did not write {REQUIREMENTS}, and leaves it as it is. To have the pins "
            f'put in it, begin it with the line "{_HEADING}".'
        )
    kept = [line for line in lines if line.strip() and not pinned.replaces(line)]
    for asked in filter(None, map(_requirement, kept)):
        version = pinned.versions.get(canonicalize_name(asked.name))
        applies = not asked.marker or asked.marker.evaluate()
        if version and applies and not asked.specifier.contains(version, prereleases=True):
            raise InputError(
                f'{REQUIREMENTS} asks for "{asked}", but {version} is installed; mend either'
            )
    return pinned.text(kept)


def starter_text(name: str) -> str:
    """A file of a new project, which names the Python that the pins are for."""
    return (ROOT / "starter" / name).read_text("utf-8").replace("{python}", PYTHON)


def own_requirements() -> list[str]:
    """The lines of the project's file, with continued ones joined."""
    file = Path(REQUIREMENTS)
    return read_text(file, 1 << 24).replace("\\\n", " ").splitlines() if file.is_file() else []


def _imports(text: str) -> Iterator[str]:
    """A pattern, since rule files and shell scripts are no Python."""
    for groups in _IMPORT.findall(text.replace("\t", " ")):
        yield from re.findall(r"(?:^|,) *(\w+)", "".join(groups))


def _closure(lines: Iterable[str]) -> dict[str, metadata.Distribution]:
    found: dict[str, metadata.Distribution] = {}
    waiting, seen = [(line, "") for line in lines], set()
    while waiting:
        line, extra = waiting.pop()
        asked = _requirement(line)
        if asked is None or (asked.marker and not asked.marker.evaluate({"extra": extra})):
            continue
        name = canonicalize_name(asked.name)
        with contextlib.suppress(metadata.PackageNotFoundError):
            for own in {"", *asked.extras}:
                if (name, own) not in seen:
                    seen.add((name, own))
                    found[name] = metadata.distribution(name)
                    waiting += [(need, own) for need in found[name].requires or ()]
    return found


def _requirement(line: str) -> Requirement | None:
    try:
        return Requirement(re.split(r"\s(?:#|--)", line)[0].strip())
    except InvalidRequirement:
        return None


def _origin(package: metadata.Distribution) -> str:
    """Conda's packages name the folder that they were built in."""
    if "conda" in (package.read_text("INSTALLER") or ""):
        return ""
    return json.loads(package.read_text("direct_url.json") or "{}").get("url", "")

"""Where the rules, templates and studies lie: inside a wheel, or at the top of a checkout."""

from pathlib import Path

from paretopress.errors import InputError

_IN_WHEEL = Path(__file__).parents[1] / "_shipped"
ROOT = _IN_WHEEL if _IN_WHEEL.is_dir() else Path(__file__).parents[3]
TEMPLATE_FOLDERS = (Path("manuscript"), ROOT / "manuscript")  # a project's own go first


def find_template(name: str) -> Path:
    for folder in TEMPLATE_FOLDERS:
        if (folder / name).is_file():
            return folder / name
    raise InputError(f"there is no file manuscript/{name}")


def shipped_studies() -> list[str]:
    return sorted(file.stem for file in (ROOT / "config/studies").glob("*.yaml"))

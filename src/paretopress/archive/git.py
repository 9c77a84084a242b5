"""What git ignores in a folder. It need not be a repository."""

import shutil
import tempfile
from pathlib import Path

from paretopress.errors import InputError
from paretopress.support.git import ask

GITIGNORE = ".env\n.snakemake/\n.venv/\n__pycache__/\n/results/*\n!/results/expected/\n"
"""A new project's."""
_LIST_IGNORED = ("ls-files", "-z", "--others", "--ignored", "--directory")


def ignored(folder: Path) -> set[Path]:
    """The files and folders that git ignores here, or would if this were a repository."""
    rules = folder / ".gitignore"
    if not shutil.which("git"):
        if rules.is_file() and rules.read_bytes() != GITIGNORE.encode():
            raise InputError(
                f"{rules} may name files that must stay private; install git to apply it"
            )
        return set()
    listed = None
    if ask("check-ignore", ".", folder=folder) is None:  # or else all that is here would be
        listed = ask(*_LIST_IGNORED, "--exclude-standard", folder=folder)
    if listed is None:
        with tempfile.TemporaryDirectory() as scratch:
            ask("init", "--bare", folder=Path(scratch))
            place = f"--git-dir={scratch}", "--work-tree=."
            listed = ask(
                *place, *_LIST_IGNORED, "--exclude-per-directory=.gitignore", folder=folder
            )
    if listed is None:
        raise InputError(f"git cannot tell which files it ignores in {folder}")
    paths = {folder / name for name in listed.split("\0") if name}
    # Git also lists a folder that no rule names, if it ignores each file there.
    return paths - {above for path in paths for above in path.parents}

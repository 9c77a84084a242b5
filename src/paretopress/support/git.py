"""Ask Git about a folder, which need not be a repository."""

import os
import subprocess
from pathlib import Path

# In a hook, these would turn a call on another folder to the user's repository.
_OF_A_HOOK = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE")


def ask(*arguments: str, folder: Path = Path()) -> str | None:
    """What Git prints; None if it fails or is not installed."""
    command = ["git", "--no-optional-locks", *arguments]  # the user may be committing just now
    environment = {key: value for key, value in os.environ.items() if key not in _OF_A_HOOK}
    try:
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return os.fsdecode(done.stdout).removesuffix("\n")

"""What made a set of results. It loads without NumPy, since every call of the workflow asks."""

import os
import platform
import subprocess
from importlib.metadata import version
from typing import Any

PACKAGES = (
    "paretopress",
    "snakemake",
    "numpy",
    "scipy",
    "numba",
    "llvmlite",
    "moocore",
    "matplotlib",
)
_NUMERICAL = ("numpy", "scipy", "numba", "llvmlite", "moocore")
_CPU_SWITCHES = (
    "OPENBLAS_CORETYPE",
    "NUMBA_CPU_NAME",
    "NPY_DISABLE_CPU_FEATURES",
    "GLIBC_TUNABLES",
)


def commit() -> str:
    try:
        found = subprocess.run(
            ["git", "rev-parse", "HEAD"], capture_output=True, text=True, check=True
        )
    except (OSError, subprocess.CalledProcessError):
        return "none"
    return found.stdout.strip()


def environment() -> dict[str, Any]:
    """The platform and the packages' versions."""
    return {
        "platform": " ".join([platform.system(), platform.machine(), *platform.libc_ver()]).strip(),
        "python": platform.python_version(),
        "packages": {name: version(name) for name in PACKAGES},
    }


def arithmetic() -> dict[str, str]:
    """All that can change the last bit of a result. Two platforms are alike if this is equal."""
    from llvmlite.binding import get_host_cpu_features, get_host_cpu_name

    vector_units = (name for name, has in get_host_cpu_features().items() if has and "avx" in name)
    return (
        {
            "platform": environment()["platform"],
            "python": ".".join(platform.python_version_tuple()[:2]),
        }
        | {"processor": " ".join([get_host_cpu_name(), *sorted(vector_units)])}
        | {name: version(name) for name in _NUMERICAL}
        | {name: os.environ[name] for name in _CPU_SWITCHES if name in os.environ}
    )

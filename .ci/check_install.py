"""Install the package outside the checkout, and follow docs/tutorial.md there, to the letter."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pypdf

ROOT = Path(__file__).resolve().parents[1]
UV = Path(sys.executable).with_name("uv")


def run(*command: object, **options: object) -> None:
    subprocess.run(list(map(str, command)), check=True, **options)


def follow_tutorial(folder: Path, environment: dict[str, str]) -> None:
    """Run each `sh` block, and write each block that follows a line ending in `name`:."""
    text = (ROOT / "docs/tutorial.md").read_text("utf-8")
    script = ["set -e"]
    for name, kind, block in re.findall(
        r"(?:`([^`\n]+)`:\n\n)?```(\w+)\n(.*?)```", text, re.DOTALL
    ):
        redirect = ">>" if name == "Snakefile" else ">"
        script.append(block if kind == "sh" else f"cat {redirect} {name} <<'END'\n{block}END")
    run("bash", "-c", "\n".join(script), cwd=folder, env=environment)


with tempfile.TemporaryDirectory() as scratch:
    home = Path(scratch, "mi artículo")
    python = home / "env/bin/python"
    pins = home / "pins.txt"
    run(UV, "build", "--quiet", "--wheel", "--out-dir", home, ROOT)
    pins.write_text(
        "\n".join(
            re.findall(r"^(\S+==.*) \\$", (ROOT / "requirements.lock").read_text(), re.MULTILINE)
        )
    )
    run(UV, "venv", "--quiet", "--python", sys.executable, home / "env")
    install = UV, "pip", "install", "--quiet", "--python", python
    run(
        *install,
        "--compile-bytecode",
        "--constraint",
        pins.name,
        next(home.glob("*.whl")),
        cwd=home,
    )
    path = [
        str(python.parent),
        *(p for p in os.environ["PATH"].split(os.pathsep) if not p.startswith(str(ROOT))),
    ]
    environment = os.environ | {"PATH": os.pathsep.join(path)}

    follow_tutorial(home, environment)
    for project, words in (("first", "Hill climber"), ("beam", "cheapest beam")):
        pages = pypdf.PdfReader(home / project / "results/manuscript.pdf").pages
        assert words in " ".join(page.extract_text() for page in pages).replace("\n", " "), project

    run(*install, "--reinstall-package", "paretopress", f"paretopress @ git+{ROOT.as_uri()}")
    run("paretopress", "new", "again", "--study", "hybrid", cwd=home, env=environment)
    run(
        "snakemake",
        "--dry-run",
        "--quiet",
        "all",
        cwd=home / "again",
        env=environment,
        stdout=subprocess.DEVNULL,
    )
print("Both installations work.")

"""The `paretopress` command. Studies themselves are run by `snakemake`."""

import argparse
import contextlib
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from paretopress import __version__
from paretopress.errors import UserError
from paretopress.support.waiting import announced

_ACTIVITIES = {
    "new": "Writing the project, with a wheel of paretopress",
    "list": "Loading all algorithms, problems and indicators",
    "check": "Checking the studies, and planning their runs",
    "prune": "Planning every study, to see which runs it needs",
    "pack": "Collecting the project's files, and trying them in another folder",
    "suggest": "Reading the table, and choosing the next designs",
    "pin": "Finding the packages that the project uses",
    "template": "Finding the templates",
}


def main(arguments: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # users' names, on an ASCII terminal
    try:
        activity = _ACTIVITIES.get(args.command)
        with announced(activity) if activity else contextlib.nullcontext():
            answer = _run(args)
        print(answer)
    except (UserError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


def _run(args: argparse.Namespace) -> str:
    """Each command imports only what it needs, so that the light ones answer at once."""
    if args.command == "new":
        from paretopress.cli.new import new_project

        return new_project(args.folder, args.study)
    if args.command == "solve":
        with announced("Loading the algorithms and the plotting library"):
            from paretopress.cli.solve import solve

        return solve(args)
    if args.command == "suggest":
        from paretopress.cli.suggest import suggest

        return suggest(args.problem, args.table, args.count)
    if args.command == "prune":
        from paretopress.cli.prune import prune

        os.chdir(args.folder)
        return prune(args.remove)
    if args.command in ("pack", "pin"):
        from paretopress.cli.pack import pack, pin

        if args.command == "pin":
            return pin()
        return pack(args.output, args.include, args.exclude, args.allow)
    if args.command == "template":
        from paretopress.cli.template import copy_templates, list_templates

        return list_templates() if args.list else copy_templates(args.names)
    from paretopress.cli import describe

    if args.command == "list":
        return describe.catalogue(args.kind)
    if args.path.is_dir():
        os.chdir(args.path)
        return describe.check_project()
    return describe.check_study(args.path)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="paretopress", description=__doc__)
    parser.add_argument("--version", action="version", version=f"paretopress {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    new = commands.add_parser("new", help="write a small project that ends in a PDF")
    new.add_argument("folder", type=Path)
    new.add_argument("--study", action="append", default=[], help="start from this shipped study")

    listing = commands.add_parser("list", help="list what a study can name")
    listing.add_argument(
        "kind", nargs="?", choices=["algorithms", "problems", "indicators", "studies"]
    )

    check = commands.add_parser("check", help="check a project or a study file, and count its runs")
    check.add_argument("path", type=Path, nargs="?", default=Path())

    prune = commands.add_parser("prune", help="list the runs and caches that no study needs")
    prune.add_argument("folder", type=Path, nargs="?", default=Path())
    prune.add_argument("--remove", action="store_true", help="remove what is listed")

    pack = commands.add_parser("pack", help="write an archive from which the paper can be rebuilt")
    pack.add_argument(
        "-o",
        "--output",
        type=Path,
        default=Path("results/archive.zip"),
        metavar="FILE.zip",
        help="by default %(default)s",
    )
    for flag, value, purpose in (
        ("--include", "PATH", "a file, folder or pattern to add; a secret only by its own path"),
        ("--exclude", "PATH", "a file, folder or pattern to leave out; a needed file by its path"),
        ("--allow", "WORD", "a word that gives no author of an anonymous paper away"),
    ):
        pack.add_argument(flag, action="append", default=[], metavar=value, help=purpose)

    commands.add_parser("pin", help="renew the project's requirements.txt and vendor/")

    template = commands.add_parser("template", help="copy templates into manuscript/, to edit")
    template.add_argument("names", nargs="*", help="by default the frame of the project's format")
    template.add_argument("--list", action="store_true", help="list the templates, and copy none")

    suggest = commands.add_parser("suggest", help="append the next designs to a table of results")
    suggest.add_argument("problem", type=Path, help="a YAML file with the variables and objectives")
    suggest.add_argument("table", type=Path, help="a CSV file or an .xlsx workbook; it may be new")
    suggest.add_argument("-n", "--count", type=int, default=8, help="by default %(default)s")

    solve = commands.add_parser("solve", help="do one run, and write its front as CSV and a plot")
    solve.add_argument("problem", help="a test problem, or file.py:name of a paretopress.Problem")
    solve.add_argument("algorithm", help="algorithm, algorithm/variant, or file.py:name")
    solve.add_argument("--evaluations", type=int, default=20_000)
    solve.add_argument("--seed", type=int, default=1)
    solve.add_argument("--n-var", type=int, help="for a scalable test problem")
    solve.add_argument("--n-obj", type=int, help="for a scalable test problem")
    solve.add_argument("--set", action="append", default=[], metavar="OPTION=VALUE")
    solve.add_argument(
        "--output", type=Path, default=Path("front.csv"), help="the plot goes beside it"
    )
    return parser

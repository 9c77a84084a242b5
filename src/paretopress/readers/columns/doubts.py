"""One refusal for all unclear columns, with the keys that settle them."""

import json
import re
from collections.abc import Sequence

from paretopress.readers.columns.roles import Columns, Doubt
from paretopress.readers.reading import some
from paretopress.support.wording import listing

_SIGNS = '"constraint" is met where <= 0, and "constraint_ge" where >= 0'


def refuse_unclear(files: Sequence[Columns]) -> None:
    unclear: dict[str, Doubt] = {}
    for file in files:
        for column, doubt in sorted(file.doubts.items()):
            unclear.setdefault(file.table.name(column), doubt)
    if unclear:
        table = next(file.table for file in files if file.doubts)
        table.fail_header(f"{_causes(unclear)}. {_remedies(unclear)}")


def _causes(unclear: dict[str, Doubt]) -> str:
    by_cause: dict[str, list[str]] = {}
    for name, doubt in unclear.items():
        samples = some(dict.fromkeys(text or "blank" for text in doubt.samples), 4)
        shown = f'"{name}" ({samples})' if doubt.samples else f'"{name}"'
        by_cause.setdefault(doubt.cause, []).append(shown)
    return "; ".join(
        f"{'each of the columns' if len(names) > 1 else 'the column'} {listing(names)} {cause}"
        for cause, names in by_cause.items()
    )


def _remedies(unclear: dict[str, Doubt]) -> str:
    remedies = list(dict.fromkeys(doubt.remedy for doubt in unclear.values() if doubt.remedy))
    if choices := {yaml_key(name): doubt.roles for name, doubt in unclear.items() if doubt.roles}:
        roles = dict.fromkeys(role for own in choices.values() for role in own)
        pairs = ", ".join(f"{name}: {own[0]}" for name, own in choices.items())
        signs = f"; {_SIGNS}" if "constraint" in roles else ""
        remedies.append(
            f'say what {"each" if len(choices) > 1 else "it"} is, as in "roles: {{{pairs}}}" '
            f"(choose from {', '.join(roles)}{signs})"
        )
    if firsts := [
        f"{yaml_key(n)}: {yaml_key(d.samples[0])}" for n, d in unclear.items() if d.samples
    ]:
        remedies.append(f'pick rows with "where: {{{", ".join(firsts)}}}"')
    text = f'{"; ".join(remedies)}; or say "ignore: [{", ".join(map(yaml_key, unclear))}]"'
    return text[0].upper() + text[1:]


def yaml_key(text: str) -> str:
    """As YAML needs it between braces."""
    if re.fullmatch(r"-?\w[\w .()/+-]*", text):
        return text
    return json.dumps(text, ensure_ascii=False)

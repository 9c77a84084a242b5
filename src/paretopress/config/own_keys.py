"""Tell the user's own config keys from ours, and from misspellings of ours."""

import glob
import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from paretopress.config import schema
from paretopress.errors import InputError, unknown
from paretopress.readers.yaml_file import YamlFile
from paretopress.support.validation import complaint

RULE_FILES = ("Snakefile", "*.smk", "rules/**/*.smk", "workflow/Snakefile", "workflow/**/*.smk")
_READ = re.compile(r"""\bconfig(?:\[|\.get\()\s*["']?([\w.-]+)""")
_ADVICE = 'A key for your own rules goes under "own" in config/config.yaml'


@dataclass(frozen=True)
class CheckedConfig:
    ours: schema.Config
    own: dict[str, Any]
    """What the user's rules find in Snakemake's `config`."""
    notices: list[str]


def check_config(file: YamlFile, overrides: Mapping[str, Any]) -> CheckedConfig:
    """`overrides` come from `--config`, `--configfile` and the user's `configfile:`."""
    read = _read_by_rules()
    own = {key: file.data.pop(key) for key in list(file.data) if key in read and not _is_ours(key)}
    for key in (key for key in file.data if not _is_ours(key)):
        file.fail((key,), f"{unknown('key', key, schema.Config.model_fields)} ({_ADVICE})")
    config = file.checked(schema.Config)
    given = {key.lower(): value for key, value in overrides.items() if _is_ours(key)}
    if isinstance(given.get("own"), dict):
        given["own"] = config.own | given["own"]
    try:
        config = schema.Config.model_validate(config.model_dump() | given)
    except ValidationError as error:
        place, message = complaint(error, schema.Config)
        raise InputError(f"--config {place[0]}: {message}") from None
    known = read | config.own.keys()
    notices = [_stranger(key) for key in overrides if not _is_ours(key) and key not in known]
    section = {key: overrides.get(key, value) for key, value in config.own.items()}
    own = {key: overrides.get(key, value) for key, value in own.items()}
    return CheckedConfig(config, own | section | {"own": section}, notices)


def _is_ours(key: object) -> bool:
    return str(key).lower() in schema.Config.model_fields


def _stranger(key: str) -> str:
    if get_close_matches(str(key).lower(), schema.Config.model_fields, cutoff=0.8):
        raise InputError(f"--config: {unknown('key', key, schema.Config.model_fields)} ({_ADVICE})")
    if str(key).lower() in schema.Study.model_fields:
        raise InputError(f'--config: "{key}" can be set only in a study file ({_ADVICE})')
    return f'"{key}" is no config key of paretopress, and is left to your own rules.'


def _read_by_rules() -> set[str]:
    files = (Path(f) for pattern in RULE_FILES for f in glob.glob(pattern, recursive=True))  # noqa: PTH207
    return {key for file in files for key in _READ.findall(file.read_text("utf-8", "replace"))}

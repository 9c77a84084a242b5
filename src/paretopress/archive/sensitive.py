"""What looks like a secret: by a file's name, or by its content."""

import os
import re
from collections.abc import Collection, Iterable, Iterator
from fnmatch import fnmatch
from pathlib import Path

from paretopress.archive.members import Member, opened
from paretopress.report.anonymity.searching import texts
from paretopress.report.anonymity.words import is_common

_NAMES = (
    *("*.pem", "*.key", "*.p12", "*.pfx", "*.ppk", "*.jks", "*.keystore", "*.kdbx", "*.keytab"),
    *("*.env", ".env*", "*.lic", "licen[cs]e.dat", "id_[rd]sa", "id_ecdsa", "id_ed25519"),
    *("*netrc", "*htpasswd", "*pgpass", "kaggle.json", "service[-_]account*", "client_secret*"),
)
_KIND = (
    r"(?:pass(?:word|wd|phrase)|(?:admin|db|ftp|proxy|smtp|ssh|user)[_-]?pass|[_-]pwd|secret|token"
    r"|credentials?|creds|(?:api|access|account|auth|client|licen[cs]e|private|secret)[_ -]?key)"
)
# These short words tell only as the whole name of a setting: not in low_pass, $PWD or a sentence.
_KEY = rf"(?:{_KIND}|(?<![\w$-])(?<!\w )(?:pass|pwd|auth))"
_VALUE = r"""(?P<value>(?![\s),+])[^"'\n{}$<>]{4,})"""
_BARE = r"""(?P<value>[^\s"'{}$<>()\[\],;&|*`\\=-][^\s"'{}<>()\[\],;&`\\]{3,})"""
_ANYWHERE = {
    "a key's private part": r"-----BEGIN [A-Z ]*PRIVATE KEY|PuTTY-User-Key-File-\d",
    "a token": (
        r"(?<![\w+/-])(?P<value>(?:gh[pousr]_|github_pat_|glpat-|hf_|xox[abprs]-|[sr]k_live_|sk-"
        r"|pypi-|AIza)(?=[\w-]*\d)[\w-]{20,}|A[KS]IA[A-Z\d]{16}\b|eyJ[\w-]{8,}\.eyJ[\w.-]{8,})"
    ),
    "a password in an address": r"://[^\s/:@\"']*:(?P<value>[^\s/@\"'{}$<>]{3,})@",
    "an authorisation": r"\b(?:Bearer|Basic) (?P<value>(?=[\w.+/=-]*[\d_-])[\w.+/=-]{12,})",
}
_SETTING = "a password, token or key"
_QUOTED = (
    rf"""(?i){_KEY}(?:["']\]?)?(?: *: *str)? *(?::=|<-|[:=]) *[bru]?["']{_VALUE}["']""",
    rf"""(?i)(?:environ\.\w+|getenv)\(["']\w*{_KIND}["'], *["']{_VALUE}["']""",
    rf"""(?i)--[\w-]*{_KIND}(?:["'], *["']|, *["']?|[= ]["']?){_BARE}""",
    rf"""(?i)[?&]\w*{_KIND}={_BARE}""",
    rf"""(?i){_KIND}>(?P<value>[^\s<>{{}}$]{{4,}})</""",
)
_UNQUOTED = (
    rf"""(?i){_KEY}={_BARE}(?![^\s"',;&])""",
    rf"""(?im){_KEY} *[:=] +{_BARE}[ \t\r]*(?:[,}}#;]|$)""",
)
# In these a bare word is a variable or prose.
_CODE = (".py", ".smk", ".ipynb", ".r", ".jl", ".m", ".js", ".c", ".cpp", ".tex", ".bib")
_HARMLESS = re.compile(
    r"(?i:none|null|true|false|\W+|(.)\1+|[\w./~-]+\.(?:json|pem|key|txt|ya?ml|lic|env))"
    r"|[A-Z_]*(?:TOKEN|KEY|PASSWORD|SECRET)\.?"  # a placeholder, or the name of a variable
)
_WORD = re.compile(r"""(?<![^\s"'=,:])[^\s"'=,:{}\[\]]{5,}+(?!["']? *[:=] *[^\s=])""")
_NUMBER = re.compile(r"[\d.e+-]+", re.IGNORECASE)
_SHORTEST = 8  # letters; fewer could stand anywhere by chance
_SMALL = 1 << 16  # bytes; a larger file is data


def is_named_like_a_secret(path: Path) -> bool:
    name = path.name.lower()
    stem = name.lstrip(".").partition(".")[0]
    if name.endswith(_CODE):  # tokens.py may well be a parser's
        return stem in ("secret", "secrets", "credentials", "passwords")
    return any(fnmatch(name, own) for own in _NAMES) or bool(re.search(rf"{_KIND}s?\d*$", stem))


def is_secret(file: Path) -> bool:
    return is_named_like_a_secret(file) or bool(first_secret(str(file), file))


def first_secret(name: str, member: Member, known: Collection[str] = ()) -> str | None:
    """Where the first one stands and what it is, without telling it."""
    return next((place for place, _ in _secrets(name, member, known)), None)


def holds_any(name: str, member: Member, known: Collection[str]) -> bool:
    with opened(member) as file:
        return any(value in text for _, _, text in texts(name, file) for value in known)


def values_of(names: Iterable[str]) -> set[str]:
    """The secrets of these files and of the environment, to be known again elsewhere."""
    values = {v for key, v in os.environ.items() if re.search(rf"(?i){_KIND}$", key)}
    for file in map(Path, names):
        own = {value for _, value in _secrets(str(file), file) if value}
        if not own and is_named_like_a_secret(file):
            own = {word for word in words_of(file) if not word.isalpha()}
        values |= own
    telling = (value for value in values if len(value) >= _SHORTEST and not is_common(value))
    return {value for value in telling if not _HARMLESS.fullmatch(value)}


def words_of(file: Path) -> set[str]:
    """Whatever in it could be a secret. In a small file of settings that is any odd word."""
    values = {value for _, value in _secrets(str(file), file) if value}
    if file.stat().st_size > _SMALL or file.suffix.lower() in _CODE:
        return values
    words = _WORD.findall(re.sub("-----.*-----", "", file.read_text("utf-8", "replace")))
    return values | {w for w in words if not is_common(w) and not _NUMBER.fullmatch(w)}


def without_secrets(message: str, known: Collection[str]) -> str:
    found = (value for _, _, value in _in_text(message, is_code=False))
    for value in sorted({*known, *filter(None, found)}, key=len, reverse=True):
        message = message.replace(value, "…")
        # A long message was cut short, perhaps within the secret.
        start = message.rfind(value[:_SHORTEST])
        if start >= 0 and value.startswith(message[start:]):
            message = f"{message[:start]}…"
    return message


def _secrets(name: str, member: Member, known: Collection[str] = ()) -> Iterator[tuple[str, str]]:
    is_code = name.lower().endswith((*_CODE, "snakefile"))
    with opened(member) as file:
        for own, line, text in texts(name, file):
            copies = [(text.find(v), "another file's secret", v) for v in known if v in text]
            for start, what, value in (*_in_text(text, is_code or not line), *copies):
                number = line + text.count("\n", 0, start)
                yield f"{own}, line {number} holds {what}" if line else f"{own} holds {what}", value


def _in_text(text: str, is_code: bool) -> Iterator[tuple[int, str, str]]:
    patterns = list(_ANYWHERE.items())
    if re.search("pass|pwd|auth|secret|token|cred|key", text.lower()):  # most data has none
        settings = _QUOTED if is_code else (*_QUOTED, *_UNQUOTED)
        patterns += [(_SETTING, pattern) for pattern in settings]
    for what, pattern in patterns:
        for found in re.finditer(pattern, text):
            value = found.groupdict().get("value", "")
            if not _HARMLESS.fullmatch(value):
                yield found.start(), what, value

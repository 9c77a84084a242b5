"""COCO's logs as plain tables. Comments give their headings, and the instance of each block."""

import re

_HEADINGS = re.compile(rb"^% function eval(?:_number|uation) \| (.*?)\r?$", re.M)
_INSTANCE = re.compile(rb"^(% instance = (\d+).*\n)", re.M)
_COUNTED = re.compile(rb"(\d{1,4}) (objective|variable)s?")
_ROW_END = re.compile(rb"(?<=\w)\t?\r?$", re.M)


def is_log(titles: list[str]) -> bool:
    return any(_INSTANCE.match(f"{title}\n".encode()) for title in titles)


def as_tabs(data: bytes) -> bytes | None:
    """With the instance as a last column. None for any other text. Each line keeps its number."""
    if not (_INSTANCE.search(data[:1000]) and (described := _HEADINGS.search(data[:1000]))):
        return None
    header = [b"evaluations"]
    for part in described[1].split(b" | "):
        if counted := _COUNTED.fullmatch(part):
            letter = b"f" if counted[2] == b"objective" else b"x"
            header += [b"%s%d" % (letter, i + 1) for i in range(int(counted[1]))]
        else:
            header.append(part)
    data = data.replace(described[0], b"\t".join(header), 1)
    start, *blocks = _INSTANCE.split(data)
    parts = [start]
    for comment, instance, rows in zip(blocks[::3], blocks[1::3], blocks[2::3], strict=True):
        parts += [comment, _ROW_END.sub(b"\t" + instance, rows)]
    return re.sub(rb"(?m)^(evaluations\t.*\t)\d+$", rb"\1instance", b"".join(parts), count=1)

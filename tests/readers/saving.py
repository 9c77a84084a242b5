"""The ways in which people and their programs save a table."""

import bz2
import csv
import gzip
import io
import lzma
from dataclasses import dataclass

import openpyxl

SAVED = {
    "plain": lambda text: text.encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16 without a mark": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
}
STYLES = ("{!r}", "{:.6f}", "{:.8e}", "{:.4E}", "{:.7g}")


@dataclass(frozen=True)
class Number:
    text: str

    @property
    def value(self):
        return float(self.text)


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


class Saver:
    """One way, for all files of a study. An empty row stands for a blank line."""

    def __init__(self, rng, has_header, has_empty_cells=True):
        kinds = [",", ",", ";", "\t", "|", "xlsx"] + ["markdown"] * has_header
        self.kind = rng.choice(kinds + [" "] * (not has_empty_cells))
        self.has_decimal_commas = self.kind in ";\t" and rng.random() < 0.4
        self.quoting = csv.QUOTE_ALL if rng.random() < 0.15 else csv.QUOTE_MINIMAL
        self.encoding = rng.choice(["utf-8"] * 3 + ["utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
        self.line_end = rng.choice(["\n", "\n", "\r\n", "\r"])
        self.pack = rng.choice([bytes] * 6 + [gzip.compress, bz2.compress, lzma.compress])
        self.title = rng.choice([""] * 5 + ["Résultats du 3 mai 2024", "# made by run.py, v1.2"])
        self.case = rng.choice([str] * 3 + [str.upper, str.lower])
        self.ending = rng.choice(["\n", "\n", "", "\n\n"])

    def __repr__(self):
        return repr(vars(self))

    def bytes(self, header, rows):
        rows = [[self.case(heading) for heading in header], *rows] if header else rows
        if self.kind == "xlsx":
            # The library writes 16 digits, so longer numbers are stored as text.
            cells = [[_stored(cell) for cell in row] for row in rows]
            return workbook(Sheet1=[[self.title], []] * bool(self.title) + cells)
        texts = [[self._text(cell) for cell in row] for row in rows]
        if self.kind == "markdown":
            texts.insert(1, [":---"] * len(header))
            body = "".join(f"| {' | '.join(row)} |\n" if row else "\n" for row in texts)
        else:
            stream = io.StringIO()
            writer = csv.writer(
                stream, delimiter=self.kind, quoting=self.quoting, lineterminator="\n"
            )
            writer.writerows(texts)
            body = stream.getvalue()
        text = f"{self.title}\n\n" * bool(self.title) + body.rstrip("\n") + self.ending
        return self.pack(text.replace("\n", self.line_end).encode(self.encoding))

    def _text(self, cell):
        if isinstance(cell, Number):
            return cell.text.replace(".", "," if self.has_decimal_commas else ".")
        return str(cell)


def _stored(cell):
    if isinstance(cell, Number):
        return cell.value if float(f"{cell.value:.15g}") == cell.value else cell.text
    return None if cell == "" else cell

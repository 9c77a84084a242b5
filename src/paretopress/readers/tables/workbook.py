"""Excel's workbooks. A sheet becomes tab-separated text with a line for each of its rows."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from paretopress.errors import InputError, unknown
from paretopress.readers import formats
from paretopress.readers.names import fold

_MOST_ROWS = 1 << 20  # Excel's own limit
_OTHER_ZIPS = {
    "content.xml": "an OpenDocument file, which is not read; save it as .xlsx or CSV",
    "workbook.bin": "a binary workbook, which is not read; save it as .xlsx or CSV",
    "document.xml": "a Word document, which is not read; copy its table into a spreadsheet",
    ".npy": "a NumPy archive, which is not read; write each front with numpy.savetxt",
    "": "a ZIP archive; unpack it, and name the files in it",
}


def sheet_names(path: Path, data: bytes) -> list[str]:
    """The visible sheets that hold anything."""
    with _opened(path, data) as book:
        return _filled(book)


def sheet_text(path: Path, data: bytes, wanted: str | None) -> tuple[str, bytes]:
    """The name of the sheet, and its text."""
    with _opened(path, data) as book:
        name = _chosen(path, book, wanted)
        text, formulas = _text(path, book[name], set())
    if formulas:  # only a second pass tells a formula with no stored value from an empty cell
        with _opened(path, data, computed=True) as book:
            text, _ = _text(path, book[name], formulas)
    return name, text


@contextmanager
def _opened(path: Path, data: bytes, computed: bool = False) -> Iterator[Any]:
    import openpyxl

    try:
        _check_archive(path, data)
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
            with closing(book):
                for sheet in book.worksheets:
                    sheet.reset_dimensions()  # some programs state them wrongly
                yield book
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError(f"{path}: the workbook is damaged or cut short ({error})") from None


def _check_archive(path: Path, data: bytes) -> None:
    """`zipfile` unpacks no more than a member states, so the stated sizes are a true bound."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members, names = archive.infolist(), archive.namelist()
    if not any(name.endswith("workbook.xml") for name in names):
        ending = next((e for e in _OTHER_ZIPS if any(name.endswith(e) for name in names)), "")
        raise InputError(f"{path}: this is {_OTHER_ZIPS[ending]}")
    if sum(member.file_size for member in members) > formats.MOST_BYTES:
        formats.refuse_size(path, formats.MOST_BYTES, is_packed=True)


def _filled(book: Any) -> list[str]:
    return [
        sheet.title
        for sheet in book.worksheets
        if sheet.sheet_state == "visible"
        and any(row.count(None) < len(row) for row in _rows(sheet, values_only=True))
    ]


def _chosen(path: Path, book: Any, wanted: str | None) -> str:
    names = [sheet.title for sheet in book.worksheets]
    if wanted is not None:
        matches = [wanted] if wanted in names else [n for n in names if fold(n) == fold(wanted)]
        if len(matches) != 1:
            raise InputError(f"{path}: {unknown('sheet', wanted, names)}")
        return matches[0]
    filled = _filled(book)
    if len(filled) > 1:
        raise InputError(
            f"{path}: several sheets hold data ({', '.join(filled)}); name one under "
            '"sheet", or say what tells them apart, as in sheet: "{problem}"'
        )
    return (filled or names)[0]


def _text(
    path: Path, sheet: Any, formulas: set[tuple[int, int]]
) -> tuple[bytes, set[tuple[int, int]]]:
    """Also where the sheet has formulas. Those in `formulas` must have values."""
    text, found = io.StringIO(), set()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for number, row in enumerate(_rows(sheet), start=1):
        cells = [""] * len(row)
        for column, cell in enumerate(row):
            if cell.data_type == "f":
                found.add((number, column))
            elif cell.value is not None:
                cells[column] = " ".join(str(cell.value).split())
            elif formulas and cell.data_type == "n" and (number, column) in formulas:
                raise InputError(
                    f"{path}, sheet {sheet.title}, row {number}: the formula in column "
                    f"{column + 1} has no stored value; open the workbook and save it again"
                )
        writer.writerow(cells)
        if text.tell() > formats.MOST_BYTES:
            formats.refuse_size(path, formats.MOST_BYTES, is_packed=True)
    return text.getvalue().encode(errors="replace"), found


def _rows(sheet: Any, values_only: bool = False) -> Iterator[Any]:
    return islice(sheet.iter_rows(values_only=values_only), _MOST_ROWS)

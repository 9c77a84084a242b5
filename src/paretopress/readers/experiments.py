"""A user's table of experiments: its rows, and new ones after them, written as the others are."""

import csv
import io
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from paretopress.errors import InputError
from paretopress.readers import formats
from paretopress.readers.columns.roles import Columns
from paretopress.readers.designs import Row, design_table, named_columns, read_designs
from paretopress.readers.options import Source, TableOptions
from paretopress.readers.reading import Reading
from paretopress.readers.tables.cache import Tables
from paretopress.readers.tables.table import Table
from paretopress.readers.text import encoding_of
from paretopress.support.atomic import write_file
from paretopress.support.legend import Legend
from paretopress.support.spreadsheet import as_text_cell
from paretopress.support.workbook_rows import new_workbook, with_rows

_SEPARATORS = (",", ";", "\t", "|")


class Sheet:
    """A CSV file or a sheet of a workbook. It may not exist yet."""

    def __init__(self, path: Path, options: TableOptions, legend: Legend, values: Sequence[str]):
        self._path, self._options = path, options
        self._headings = [*legend.variables, *values]
        self._data = formats.read_bytes(path, formats.MOST_BYTES) if path.exists() else b""
        self._table: Table | None = None
        self._places = list(range(len(legend.variables)))
        self.rows: list[Row] = []
        reading = Reading()
        if self._data.strip():
            source, tables = Source(str(path)), Tables()
            options = replace(options, header=True)
            self._table = table = design_table(source, options, legend, tables, values)
            if not table.sheet and table.separator not in _SEPARATORS:
                raise InputError(f"{path}: part its cells with commas, semicolons or tabs")
            found = named_columns(Columns(table, source, options, Reading()), self._headings)
            self._places = found[: len(legend.variables)]
            if len(table):
                self.rows = read_designs(
                    source, options, legend, [path.stem], tables, reading, values
                )
        self.notices = reading.notice_lines()

    def append(self, designs: list[list[Any]]) -> None:
        """No byte of a text file changes, and no cell of a workbook."""
        table, path = self._table, self._path
        rows = [dict(zip(self._places, design, strict=True)) for design in designs]
        if table is None:
            rows.insert(0, dict(enumerate(self._headings)))
        if formats.is_zip(self._data) or (table is None and path.suffix.lower() == ".xlsx"):
            data, sheet = (self._data, table.sheet) if table else new_workbook()
            last = (table.line(len(table) - 1) if len(table) else table.header_line) if table else 0
            content = with_rows(data, sheet, rows, last)
        else:
            content = self._with_lines(rows)
        if path.exists() and path.read_bytes() != self._data:
            raise InputError(f"{path} was changed meanwhile, and is left as it is; try again")
        try:
            write_file(path.resolve(), content, durable=True, like=path if path.exists() else None)
        except PermissionError:
            raise InputError(f"{path} cannot be written; close it in your spreadsheet") from None

    def _with_lines(self, rows: list[dict[int, Any]]) -> bytes:
        table, data = self._table, self._data
        if table is None:
            separator = "\t" if self._path.suffix.lower() == ".tsv" else ","
            text = _lines(rows, len(self._headings), separator, False, "\n")
            return text.encode("ascii" if text.isascii() else "utf-8-sig")  # so that Excel knows
        if any("totals" in words for words in table.skipped):
            raise InputError(
                f"{self._path}: new rows would stand below {table.skipped[-1]}; move those to "
                "another file"
            )
        encoding = self._options.encoding or encoding_of(self._path, data)
        before = data.decode(encoding)
        line_end = next((end for end in ("\r\n", "\r") if end in before), "\n")
        marks = table.notation.decimal_marks
        has_commas = marks == {","} or (not marks and table.separator == ";")
        text = _lines(rows, table.width, table.separator, has_commas, line_end)
        text = text if before.endswith(("\n", "\r")) else line_end + text
        try:
            return data + text.encode(encoding)
        except UnicodeError as error:
            raise InputError(f"{self._path}: save it as UTF-8, for {error}") from None


def _lines(
    rows: list[dict[int, Any]], width: int, separator: str, has_commas: bool, line_end: str
) -> str:
    def cell(value: Any) -> str:
        if not isinstance(value, float):
            return as_text_cell(value) if isinstance(value, str) else str(value)
        text = repr(value)
        if len(text.partition(".")[2]) == 3:  # such as 1.250, which could be a thousand and more
            text += "0"
        return text.replace(".", ",") if has_commas else text

    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator=line_end)
    writer.writerows([cell(row.get(column, "")) for column in range(width)] for row in rows)
    return text.getvalue()

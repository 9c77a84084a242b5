"""Add rows to a workbook. Saving it with openpyxl would lose its charts and formulas' values."""

import io
import posixpath
import zipfile
from typing import Any
from xml.dom import minidom

_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def new_workbook() -> tuple[bytes, str]:
    """With the name of its sheet."""
    import openpyxl

    book = openpyxl.Workbook()
    book.save(content := io.BytesIO())
    return content.getvalue(), book.sheetnames[0]


def with_rows(workbook: bytes, sheet: str, rows: list[dict[int, Any]], last: int) -> bytes:
    """Write cells, by their columns from 0, into the rows after `last`, which counts from 1.

    Rows that are there already keep their formats and formulas. One that has anything in these
    columns is passed over.
    """
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(content, "w") as new:
        part = _part_of(old, sheet)
        document = minidom.parseString(old.read(part))
        _add(document, rows, last)
        for member in old.infolist():
            is_changed = member.filename == part
            new.writestr(member, document.toxml("UTF-8") if is_changed else old.read(member))
    return content.getvalue()


def _part_of(archive: zipfile.ZipFile, sheet: str) -> str:
    book = next(name for name in archive.namelist() if name.endswith("workbook.xml"))
    folder, name = posixpath.split(book)
    sheets = _all(minidom.parseString(archive.read(book)), "sheet")
    own = next(entry for entry in sheets if entry.getAttribute("name") == sheet)
    links = minidom.parseString(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    targets = {k.getAttribute("Id"): k.getAttribute("Target") for k in _all(links, "Relationship")}
    target = posixpath.join(folder, targets[own.getAttributeNS(_RELATIONS, "id")])
    return posixpath.normpath(target).lstrip("/")


def _add(document: Any, rows: list[dict[int, Any]], last: int) -> None:
    from openpyxl.utils.cell import get_column_letter

    (data,) = _all(document, "sheetData")
    present = _numbered(_all(data, "row"), int)
    for values in rows:
        while True:
            last += 1
            row = present.get(last) or _insert(data, present, last, "row", str(last))
            cells = _numbered(_all(row, "c"), _column_of)
            if not any(k + 1 in cells and cells[k + 1].childNodes for k in values):
                break
        if row.hasAttribute("spans"):
            row.removeAttribute("spans")
        for column, value in sorted(values.items()):
            place = f"{get_column_letter(column + 1)}{last}"
            _write(cells.get(column + 1) or _insert(row, cells, column + 1, "c", place), value)
    for extent in _all(document, "dimension"):  # it is optional, and no longer true
        extent.parentNode.removeChild(extent)


def _write(cell: Any, value: Any) -> None:
    if isinstance(value, str):  # a text of its own is never taken for a formula
        kind, inner = "inlineStr", _child(_child(cell, "is"), "t")
    else:
        kind, inner = "b" if isinstance(value, bool) else "n", _child(cell, "v")
    cell.setAttribute("t", kind)
    inner.appendChild(cell.ownerDocument.createTextNode(str(int(value) if kind == "b" else value)))


def _numbered(elements: list[Any], number_of: Any) -> dict[int, Any]:
    """One that does not state its place follows the one before it."""
    found, number = {}, 0
    for element in elements:
        number = number_of(element.getAttribute("r")) if element.hasAttribute("r") else number + 1
        found[number] = element
    return found


def _column_of(place: str) -> int:
    from openpyxl.utils.cell import coordinate_to_tuple

    return int(coordinate_to_tuple(place)[1])


def _insert(parent: Any, present: dict[int, Any], number: int, tag: str, place: str) -> Any:
    element = present[number] = _child(parent, tag)
    element.setAttribute("r", place)
    if later := [other for other in present if other > number]:
        parent.insertBefore(element, present[min(later)])
    return element


def _child(parent: Any, tag: str) -> Any:
    name = f"{parent.prefix}:{tag}" if parent.prefix else tag
    return parent.appendChild(parent.ownerDocument.createElementNS(parent.namespaceURI, name))


def _all(parent: Any, tag: str) -> list[Any]:
    return list(parent.getElementsByTagNameNS("*", tag))

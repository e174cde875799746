"""What python-calamine does not tell of a sheet.

It gives a blank for an error such as #DIV/0! and for a formula that was never calculated, knows no merged cells in an
ods file, and sets aside memory for a whole sheet before its size can be asked.
"""

import io
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from scenarios.tables.merged import Place, Span
from scenarios.tables.sizes import check_size

UNCALCULATED = "a formula that was never calculated"

# A formula, an error, or a cell past column Z or the millionth row. A sheet with none needs no closer look.
_NOTABLE = re.compile(rb"""<(?:\w+:)?f[\s/>]|t=["']e["']|r=["'][A-Z](?:[A-Z]|\d{7})""")
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


@dataclass
class Markup:
    """`height` and `width` reach to the furthest cell that was seen to hold anything."""

    faults: dict[Place, str] = field(default_factory=dict)
    merges: list[Span] = field(default_factory=list)
    height: int = 0
    width: int = 0

    def add(self, row: int, column: int, fault: str | None = None) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
        if fault:
            self.faults[row, column] = fault


def xls_markup(data: bytes) -> dict[str, Markup]:
    import xlrd

    found = {}
    for sheet in xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True).sheets():
        found[sheet.name] = markup = Markup()
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    markup.add(row, column, xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#VALUE!"))
    return found


def xlsx_markup(archive: ZipFile) -> dict[str, Markup]:
    parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}

    def read(part: str) -> bytes:
        return archive.read(parts[posixpath.normpath(posixpath.join("/xl", part))[1:].lower()])

    book = fromstring(read("workbook.xml"))
    targets = {link.get("Id"): link.get("Target", "") for link in fromstring(read("_rels/workbook.xml.rels"))}
    is_stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    return {
        sheet.attrib["name"]: _xlsx_sheet(read(targets[link]), is_stale=is_stale)
        for sheet in book.iterfind("{*}sheets/{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id") and link in targets
    }


def _xlsx_sheet(xml: bytes, *, is_stale: bool) -> Markup:
    markup, results = Markup(), {}
    for row, column, cell in _xlsx_cells(xml) if _NOTABLE.search(xml) else ():
        parts = {part.tag.rpartition("}")[2]: part.text for part in cell}
        value, kind = parts.get("v"), cell.get("t")
        # A formula may well give empty text.
        if "f" in parts and not value and "is" not in parts and not (kind == "str" and "v" in parts):
            markup.add(row, column, UNCALCULATED)
        elif value or "is" in parts:
            markup.add(row, column, value if kind == "e" else None)
            if "f" in parts:
                results[row, column] = value
    # Some programs write 0 for every formula, and ask the spreadsheet to calculate when it opens the file.
    if is_stale and set(results.values()) == {"0"}:
        markup.faults |= dict.fromkeys(results, UNCALCULATED)
    return markup


def _xlsx_cells(xml: bytes) -> Iterator[tuple[int, int, Element]]:
    """A row or a cell that does not state its place follows the one before."""
    from openpyxl.utils import coordinate_to_tuple

    row = 0
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag.endswith("}row"):
            row, column = int(element.get("r", row + 1)), 0
            for cell in element:
                row, column = coordinate_to_tuple(place) if (place := cell.get("r")) else (row, column + 1)
                yield row - 1, column - 1, cell
            element.clear()


def ods_markup(archive: ZipFile, name: str) -> dict[str, Markup]:
    found, markup, row = {}, Markup(), 0
    for _, element in iterparse(io.BytesIO(archive.read("content.xml"))):
        if element.tag == f"{_TABLE}table-row":
            rows = range(row, row := row + _times(element, "rows-repeated"))
            _ods_row(element, rows, markup, name)
            element.clear()
        elif element.tag == f"{_TABLE}table":
            found[element.get(f"{_TABLE}name", "")], markup, row = markup, Markup(), 0
    return found


def _ods_row(cells: Element, rows: range, markup: Markup, name: str) -> None:
    """Rows and cells that are alike are written once, with their number."""
    column = 0
    for cell in cells:
        columns = range(column, column := column + _times(cell, "columns-repeated"))
        kinds = {kind for attribute, kind in cell.items() if attribute.endswith("}value-type")}
        shown = cell.find("{*}p")
        if "error" in kinds:
            fault = (shown is not None and shown.text) or "#VALUE!"
        else:
            fault = UNCALCULATED if cell.get(f"{_TABLE}formula") and not kinds and shown is None else ""
        if not (kinds or fault):
            continue
        markup.add(rows[-1], columns[-1])
        check_size(name, markup.height, markup.width)
        if fault:
            markup.faults |= dict.fromkeys(product(rows, columns), fault)
        down, across = _times(cell, "rows-spanned") - 1, _times(cell, "columns-spanned") - 1
        if down or across:
            markup.merges += [((top, left), (top + down, left + across)) for top, left in product(rows, columns)]


def _times(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))

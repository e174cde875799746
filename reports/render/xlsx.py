"""A workbook: the report's words on the first sheet, then a sheet for each table, with numbers as numbers."""

import io
import math
import re
from collections.abc import Iterator

from openpyxl import Workbook
from openpyxl.cell import Cell as SheetCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from reports import numbers, palette, product
from reports.document import (
    Block,
    Bullets,
    Cell,
    Column,
    Document,
    Heading,
    Headline,
    KeyFigures,
    Notice,
    Paragraph,
    Table,
    Value,
    heading,
)
from reports.errors import ReportError
from reports.language import tr, using
from reports.render import layout, words
from reports.render.text import printable, width
from reports.render.workbook_errors import NO_ROOM, why_unsaved

HEADER_ROW = 3
_TEXT_WIDTH = 110
_NAVY = palette.NAVY[1:]
_PLAIN, _BOLD = Font(name="Calibri", size=11), Font(name="Calibri", size=11, bold=True, color=_NAVY)
_TITLE = Font(name="Calibri", size=14, bold=True, color=_NAVY)
_LINK = Font(name="Calibri", size=11, underline="single", color=palette.BLUE[1:])
_MARKS = {None: _PLAIN, "best": _BOLD, "broken": Font(name="Calibri", size=11, italic=True, color=palette.RED[1:])}


def render(document: Document) -> bytes:
    book = Workbook()
    book.properties.creator = f"{product.NAME} {product.version()}"
    front = book.active
    front.title = tr("Report")
    front.sheet_view.showGridLines = False
    for letter, characters in zip("ABCD", (_TEXT_WIDTH, 16, 14, 40), strict=True):
        front.column_dimensions[letter].width = characters
    _put(front, 1, 1, document.title, _TITLE)
    _put(front, 2, 1, document.subtitle)
    for title, blocks in layout.sections(document):
        _put(front, front.max_row + 2, 1, title, _TITLE)
        for placed in blocks:
            if isinstance(placed.block, Table):
                _add_table(book, placed.block, placed.number)
            elif isinstance(placed.block, KeyFigures):
                _add_key_figures(front, placed.block)
            for text, font in _words(placed.block):
                _put(front, front.max_row + 1, 1, text, font).alignment = Alignment(wrap_text=True, vertical="top")
                front.row_dimensions[front.max_row].height = 15 * math.ceil(width(text) / _TEXT_WIDTH) + 3
    for sheet in book:
        sheet.sheet_view.rightToLeft = layout.is_right_to_left(document)
    buffer = io.BytesIO()
    try:
        book.save(buffer)
    except NO_ROOM as error:
        raise ReportError(f"Cannot make the workbook, as {why_unsaved(error)}.") from error
    return buffer.getvalue()


def _words(block: Block) -> Iterator[tuple[str, Font]]:
    match block:
        case Headline(text) | Heading(text):
            yield text, _BOLD
        case Notice(text, "warning"):
            yield f"{words.warning()} {text}", _PLAIN
        case Paragraph(text) | Notice(text):
            yield text, _PLAIN
        case Bullets(items):
            yield from ((f"• {item}", _PLAIN) for item in items)


def _add_key_figures(sheet: Worksheet, block: KeyFigures) -> None:
    for figure in block.figures:
        row = sheet.max_row + 1
        value = _value(figure.value, figure.format)
        entries: list[Value] = [figure.label, value, figure.shown_unit, figure.note]
        for index, entry in enumerate(entries, start=1):
            _put(sheet, row, index, entry)
        sheet.cell(row, 2).number_format = _number_format(Column("", figure.format), Cell(value))


def _add_table(book: Workbook, table: Table, number: int) -> None:
    # Sheets are named by number: a title may hold a user's text, and a sheet's name may not hold just anything.
    label = printable(words.table(number))
    sheet, title = book.create_sheet(re.sub(r"[^\w ]", "", label).strip()), f"{label} {table.title}"
    link = _put(book.active, book.active.max_row + 1, 1, title, _LINK)
    link.hyperlink = Hyperlink(ref=link.coordinate, location=f"'{sheet.title}'!A1")
    _put(sheet, 1, 1, title, _BOLD)
    texts = table.texts()
    for index, column in enumerate(table.columns, start=1):
        name = tr("{group}: {title}", group=column.group, title=column.title) if column.group else column.title
        header = _put(sheet, HEADER_ROW, index, heading(name, numbers.scaled_unit(column.unit)), _BOLD)
        header.alignment = Alignment(wrap_text=True, vertical="top", horizontal="right" if column.format else None)
        header.border = Border(bottom=Side(style="thin", color=_NAVY))
        longest = max(width(row[index - 1]) for row in texts)
        sheet.column_dimensions[get_column_letter(index)].width = min(max(longest + 2, 18), 70)
    for row_number, row in enumerate(table.cells(), start=HEADER_ROW + 1):
        for index, (column, cell) in enumerate(row, start=1):
            written = _put(
                sheet, row_number, index, _value(cell.value, cell.format or column.format), _MARKS[cell.mark]
            )
            if written.data_type == "n":
                written.number_format = _number_format(column, cell)
            if cell.mark == "broken":
                written.number_format = ("@" if written.data_type == "s" else written.number_format) + '"†"'
            if cell.shade:
                written.fill = PatternFill("solid", fgColor=palette.SHADES[cell.shade][1:])
    if table.note:
        _put(sheet, sheet.max_row + 2, 1, table.note)
    sheet.freeze_panes = sheet.cell(HEADER_ROW + 1, 2)


def _put(sheet: Worksheet, row: int, column: int, value: Value, font: Font = _PLAIN) -> SheetCell:
    cell = sheet.cell(row, column)
    cell.font = font
    if isinstance(value, str):
        cell.value = printable(value)
        cell.data_type = "s"  # Left to itself, openpyxl takes =1+1 for a formula and #N/A for an error.
        cell.quotePrefix = value.startswith(("=", "+", "-", "@"))
    elif value is not None and math.isfinite(value):
        cell.value = float(value)
    return cell


def _value(value: Value, format: numbers.Format | None) -> Value:
    """Every digit, but for a ceiling: that is the advice as printed, and a spreadsheet might round it up."""
    if format is numbers.ceiling and isinstance(value, float) and math.isfinite(value):
        with using("en"):
            return float(numbers.ceiling(value).replace(",", ""))
    return value


def _number_format(column: Column, cell: Cell) -> str:
    """Shows about the digits that the report prints; the cell itself keeps them all."""
    if column.scale > 1 and not cell.format:
        return "#,##0"
    if (cell.format or column.format) is numbers.year:
        return "0"
    with using("en"):
        text = column.text(cell)
    if text.startswith(("<", ">")):
        return "0.00%" if text.endswith("%") else "General"
    if not (found := re.fullmatch(r"[-+]?[\d,]+(\.\d+)?(%?)( .*)?", text)):
        return "General"
    decimals = "." + "0" * (len(found[1]) - 1) if found[1] and not found[3] else ""
    return f"#,##0{decimals}{found[2]}"

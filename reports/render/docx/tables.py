"""Word's tables: their headings repeat on each page, no row is split, and a short table stays whole."""

from collections.abc import Sequence

from docx.document import Document as File
from docx.shared import Mm, RGBColor
from docx.table import Table as Grid
from docx.table import _Cell, _Row

from reports import palette
from reports.document import Cell, Column, KeyFigures, Table
from reports.render import layout
from reports.render.docx.paragraphs import Writer, element
from reports.render.text import printable

WIDTH = Mm(174)
_MOST_KEY_FIGURES = 4


def add_table(file: File, writer: Writer, table: Table, *, has_note: bool) -> None:
    grid = _grid(file, writer, "ReportTable", layout.widths(table))
    grid._tbl.tblPr.append(element("tblCaption", val=printable(table.title)))
    if groups := layout.groups(table):
        cells, first = _row(grid, heading=True).cells, 0
        for name, unit, span in groups:
            cell = cells[first].merge(cells[first + span - 1]) if span > 1 else cells[first]
            _heading(writer, cell, "TableGroup" if name else "TableText", name, unit, element("bottom", val="nil"))
            cell._tc.get_or_add_tcPr().append(element("vAlign", val="bottom"))
            first += span
    styles, cells = _styles(table.columns), _row(grid, heading=True).cells
    for cell, style, column, unit in zip(cells, styles, table.columns, layout.units(table), strict=True):
        rule = element("bottom", val="single", sz=4, color=palette.NAVY[1:])
        _heading(writer, cell, style, column.title, unit, *[element("top", val="nil")] * bool(groups), rule)
    last, is_short = len(table.rows) - 1, len(table.rows) <= layout.SHORT_TABLE
    for index, entries in enumerate(table.cells()):
        keep = has_note if index == last else is_short or index in (0, last - 1)
        for cell, style, (column, entry) in zip(_row(grid).cells, styles, entries, strict=True):
            _entry(writer, cell, style, column.text(entry), entry, keep)


def add_key_figures(file: File, writer: Writer, block: KeyFigures) -> None:
    across = min(len(block.figures), _MOST_KEY_FIGURES)
    grid = _grid(file, writer, "KeyFigures", [1] * across)
    for first in range(0, len(block.figures), across):
        for cell, figure in zip(_row(grid).cells, block.figures[first:], strict=False):
            _shade(cell, palette.PALE)
            writer.start(cell.paragraphs[0], "KeyFigure", figure.label)
            line = writer.start(cell.add_paragraph(), "KeyFigure")
            writer.add(line, figure.text, "KeyNumber")
            writer.add(line, " ")
            writer.add(line, figure.shown_unit)
            if figure.note:
                writer.start(cell.add_paragraph(), "KeyFigure", figure.note)


def _grid(file: File, writer: Writer, style: str, shares: Sequence[float]) -> Grid:
    grid = file.add_table(0, len(shares))
    grid._tbl.tblStyle_val = style
    grid.autofit = False
    if writer.right_to_left:
        grid._tbl.bidiVisual_val = True
    for column, share in zip(grid.columns, shares, strict=True):
        column.width = Mm(WIDTH.mm * share / sum(shares))
    return grid


def _row(grid: Grid, *, heading: bool = False) -> _Row:
    row = grid.add_row()
    row._tr.get_or_add_trPr().extend([element("cantSplit"), *[element("tblHeader")] * heading])
    return row


def _styles(columns: Sequence[Column]) -> list[str]:
    """Words that follow a number stand off from it."""
    return [
        "TableNumber" if column.format else "TableRemark" if before.format else "TableText"
        for before, column in zip([columns[0], *columns], columns, strict=False)
    ]


def _heading(writer: Writer, cell: _Cell, style: str, title: str, unit: str, *borders: object) -> None:
    cell._tc.get_or_add_tcPr().append(element("tcBorders", *borders))
    paragraph = writer.start(cell.paragraphs[0], style, keep=True)
    writer.add(paragraph, title, "Strong")
    if unit:
        writer.add(paragraph, "\n")
        writer.add(paragraph, unit, "Unit")


def _entry(writer: Writer, cell: _Cell, style: str, text: str, entry: Cell, keep: bool) -> None:
    paragraph = writer.start(cell.paragraphs[0], style, keep=keep)
    if entry.colour:
        swatch = paragraph.add_run("● ").font
        swatch.color.rgb, swatch.rtl = RGBColor.from_string(entry.colour[1:].upper()), writer.right_to_left or None
    writer.add(paragraph, text, (entry.mark or "").title())
    if entry.mark == "broken":
        writer.add(paragraph, "†", "Broken")
    if entry.shade:
        _shade(cell, palette.SHADES[entry.shade])


def _shade(cell: _Cell, colour: str) -> None:
    cell._tc.get_or_add_tcPr().append(element("shd", val="clear", color="auto", fill=colour[1:]))

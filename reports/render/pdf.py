"""An A4 PDF, set by Typst from templates/report.typ."""

from dataclasses import asdict
from typing import Any

from reports import numbers, palette, product
from reports.document import Document, Explorer, Figure, KeyFigures, Preformatted, Table
from reports.render import layout, typesetting, words
from reports.render.text import Isolator, printable


def render(document: Document, *, system_fonts: bool = True) -> bytes:
    return typesetting.pdf("report.typ", document, _describe(document), system_fonts=system_fonts)


def _describe(document: Document) -> dict[str, Any]:
    in_files = Isolator(document.names)  # A file runs from left to right in every language.
    return {
        "title": document.title,
        "subtitle": document.subtitle,
        "footer": [document.title, document.subtitle, f"{product.NAME} {product.version()}"],
        "warning": words.warning(),
        "plain": {"title": printable(f"{document.title}: {document.subtitle}"), "page": words.page()},
        "digits": [numbers.year(digit) for digit in range(10)],
        "short-table": layout.SHORT_TABLE,
        "sections": [
            {"title": title, "blocks": [_block(b, in_files) for b in blocks if not isinstance(b.block, Explorer)]}
            for title, blocks in layout.sections(document)
        ],
    }


def _block(placed: layout.Placed, in_files: Isolator) -> dict[str, Any]:
    content: dict[str, Any]
    match block := placed.block:
        case Table():
            parts = [_table(part) for part in layout.parts(block)]
            long = len(block.rows) * len(parts) > layout.SHORT_TABLE
            label = words.table(placed.number)
            content = {"label": label, "title": block.title, "note": block.note, "parts": parts, "long": long}
        case Figure():
            content = {
                "label": words.figure(placed.number),
                "caption": block.caption,
                "plain": {"alt": printable(block.alt)},
                **typesetting.drawings(block),
            }
        case KeyFigures():
            content = {
                "figures": [
                    {"label": k.label, "text": k.text, "unit": k.shown_unit, "note": k.note} for k in block.figures
                ]
            }
        case Preformatted():
            lines, rest = layout.listing(block)
            note = words.lines_left_out(rest) if rest else ""
            content = {"title": block.title, "plain": {"text": in_files("\n".join(lines))}, "note": note}
        case _:
            content = asdict(block)
    return {"kind": placed.kind, **content}


def _table(table: Table) -> dict[str, Any]:
    return {
        "groups": layout.groups(table),
        "columns": [
            {"title": column.title, "unit": unit, "words": column.format is None, "width": width}
            for column, unit, width in zip(table.columns, layout.units(table), layout.widths(table), strict=True)
        ],
        "rows": [
            [
                {
                    "text": column.text(cell),
                    "mark": cell.mark,
                    "colour": cell.colour,
                    "fill": palette.SHADES[cell.shade] if cell.shade else None,
                }
                for column, cell in row
            ]
            for row in table.cells()
        ],
    }

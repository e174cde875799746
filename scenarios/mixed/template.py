"""The empty workbook: a sheet for each table, and one that explains the headers."""

import io

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font

from scenarios.mixed.columns import LAYOUTS

_ADVICE = (
    "Fill in the sheets stocks, fleets and catches. Then give this file to harvest init --from.",
    "Only these are needed: each stock's growth_rate, carrying_capacity and biomass, each fleet's effort, and the "
    "catches. Leave the other columns empty if you do not know them.",
    "Use one unit of mass and one currency throughout. A header may state its unit, as in catch (t) or price (EUR/t).",
)
_BOLD = Font(bold=True)


def empty_workbook() -> bytes:
    book = Workbook()
    guide = book.active
    guide.title = "guide"
    for advice in _ADVICE:
        guide.append([None, None, advice])
    for layout in LAYOUTS:
        guide.append([])
        guide.append([layout.name, None, layout.row])
        for cell in guide[guide.max_row]:
            cell.font = _BOLD
        for heading in sorted(layout.headings, key=lambda heading: not heading.usual):
            guide.append([heading.role.name, None if heading.usual else "may be added", heading.meaning])
        sheet = book.create_sheet(layout.name)
        sheet.freeze_panes = "A2"
        for index, heading in enumerate((heading for heading in layout.headings if heading.usual), start=1):
            cell = sheet.cell(1, index, heading.role.name)
            cell.font, cell.comment = _BOLD, Comment(heading.meaning, "Harvest Planner", height=110, width=300)
            sheet.column_dimensions[cell.column_letter].width = 20
    for letter, width in zip("ABC", (20, 15, 110), strict=True):
        guide.column_dimensions[letter].width = width
    for cell in guide["C"]:
        cell.alignment = Alignment(wrap_text=True, vertical="top")
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()

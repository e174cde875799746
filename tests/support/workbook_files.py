"""One description of a workbook, saved as xlsx, xls or ods by three libraries that the product does not read with."""

import datetime

import openpyxl
import xlwt
from odf import table as ods
from odf.opendocument import OpenDocumentSpreadsheet
from odf.text import P
from openpyxl.utils import range_boundaries

FORMATS = ("xlsx", "xls", "ods")
ERROR = "#DIV/0!"
_CALC = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"


def save(path, sheets, merges=()):
    """`sheets` has rows by title. `merges`, such as "A2:A4", are on each."""
    spans = [[side - 1 for side in range_boundaries(merge)] for merge in merges]
    {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods}[path.suffix](sheets, spans).save(str(path))
    return path


def _xlsx(sheets, spans):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for left, top, right, bottom in spans:
            sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    return book


def _xls(sheets, spans):
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title, cell_overwrite_ok=True)
        for down, row in enumerate(rows):
            for across, value in enumerate(row):
                if value == ERROR:
                    sheet.row(down).set_cell_error(across, ERROR)
                elif isinstance(value, datetime.date):
                    sheet.write(down, across, value, xlwt.easyxf(num_format_str="DD/MM/YYYY"))
                elif value is not None:
                    sheet.write(down, across, value)
        for left, top, right, bottom in spans:
            sheet.merge(top, bottom, left, right)
    return book


def _ods(sheets, spans):
    book = OpenDocumentSpreadsheet()
    for title, rows in sheets.items():
        book.spreadsheet.addElement(sheet := ods.Table(name=title))
        for down, row in enumerate(rows):
            sheet.addElement(cells := ods.TableRow())
            for across, value in enumerate(row):
                around = [span for span in spans if span[0] <= across <= span[2] and span[1] <= down <= span[3]]
                is_covered = around and around[0][:2] != [across, down]
                cells.addElement(cell := _ods_cell(ods.CoveredTableCell if is_covered else ods.TableCell, value))
                for left, top, right, bottom in () if is_covered else around:
                    cell.setAttribute("numberrowsspanned", bottom - top + 1)
                    cell.setAttribute("numbercolumnsspanned", right - left + 1)
            cells.addElement(ods.TableCell(numbercolumnsrepeated=16_000))
        # LibreOffice writes out the empty rest of a sheet.
        sheet.addElement(rest := ods.TableRow(numberrowsrepeated=1_000_000))
        rest.addElement(ods.TableCell(numbercolumnsrepeated=16_384))
    return book


def _ods_cell(kind, value):
    if value is None:
        return kind()
    if str(value).startswith("="):
        return kind(formula=f"of:{value}")
    if value == ERROR:
        cell = kind(formula="of:=1/0", valuetype="string", stringvalue="")
        cell.setAttrNS(_CALC, "value-type", "error")
    elif isinstance(value, datetime.date):
        cell = kind(valuetype="date", datevalue=value.isoformat())
    else:
        cell = kind(valuetype="string") if isinstance(value, str) else kind(valuetype="float", value=value)
    cell.addElement(P(text=str(value)))
    return cell

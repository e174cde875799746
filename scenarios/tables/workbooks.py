"""The sheets of an xlsx, xls or ods workbook, as rows of values."""

import io
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from scenarios.errors import InputError
from scenarios.tables.merged import Span
from scenarios.tables.sheet_markup import Markup, ods_markup, xls_markup, xlsx_markup
from scenarios.tables.sizes import MAX_BYTES, check_size, too_large

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Sheet:
    title: str
    name: str  # with the file's, as messages call it
    rows: list[list[Any]]  # from A1, all of one width
    merges: list[Span]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def sheets(data: bytes, name: str, wanted: str | None) -> Iterator[Sheet]:
    """The visible sheets, or the one that is wanted."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        markup = _markup(data, name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        pages = [page for page in book.sheets_metadata if page.typ == SheetTypeEnum.WorkSheet]
        visible = [page.name for page in pages if page.visible == SheetVisibleEnum.Visible]
        for title in visible if wanted is None else [_titled(wanted, [page.name for page in pages], name)]:
            own, called = markup[title], name if len(pages) == 1 else f"{name}, sheet {title}"
            check_size(called, own.height, own.width)
            page = book.get_sheet_by_name(title)
            rows = _with_faults(page.to_python(skip_empty_area=False), own, called)
            yield Sheet(title, called, rows, page.merged_cell_ranges or own.merges)
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException:  # Zip, XML and Rust code each fail in their own way, and a Rust panic is no Exception.
        raise InputError(
            f"{name} is damaged, has a password, or is not an xlsx, xls or ods workbook. "
            "Save it again as .xlsx or CSV, with no password."
        ) from None


def _markup(data: bytes, name: str) -> dict[str, Markup]:
    if data.startswith(_COMPOUND_FILE):
        return xls_markup(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
            raise too_large(name, f"{MAX_BYTES // 10**6} MB unpacked")
        return ods_markup(archive, name) if "content.xml" in archive.namelist() else xlsx_markup(archive)


def _titled(wanted: str, titles: list[str], name: str) -> str:
    for title in titles:
        if title.strip().casefold() == wanted.strip().casefold():
            return title
    raise InputError(f"{name} has no sheet {wanted!r}. Its sheets are: {', '.join(titles)}.")


def _with_faults(rows: list[list[Any]], markup: Markup, name: str) -> list[list[Any]]:
    height, width = max(len(rows), markup.height), max(len(rows[0]) if rows else 0, markup.width)
    check_size(name, height, width)
    if markup.faults:
        rows += [[] for _ in range(height - len(rows))]
        for row in rows:
            row += [""] * (width - len(row))
        for (down, across), text in markup.faults.items():
            rows[down][across] = text
    return rows

"""From a file or a DataFrame to a grid of cells, before anything is known of what they mean."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from scenarios.errors import InputError
from scenarios.text import decode, read_bytes

MAX_BYTES = 100_000_000
MAX_CELLS = 30_000_000
MAX_COLUMNS = 5_000
TOP_ROWS = 60
UNCALCULATED = "a formula that was never calculated"

_SEPARATORS = ("\t", ";", ",", "|", "؛", "،", "，")
_FORMULA_WITHOUT_VALUE = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)


@dataclass(frozen=True)
class Cells:
    """One column, with each distinct value held once: a million measured fish have few lengths and fewer dates."""

    codes: NDArray[np.intp]
    values: NDArray[np.object_]  # str, or float where the source itself holds a number; "" is a blank

    @classmethod
    def of(cls, column: Any) -> "Cells":
        codes, values = pd.factorize(column, use_na_sentinel=False)
        return cls(codes, np.array([_cell(value) for value in np.asarray(values, dtype=object)], dtype=object))

    def __getitem__(self, row: int) -> str | float:
        return self.values[self.codes[row]]

    def take(self, rows: NDArray[Any]) -> "Cells":
        codes, used = pd.factorize(self.codes[rows])
        return Cells(codes, self.values[used])

    def where(self, test: Callable[[Any], bool]) -> NDArray[np.bool_]:
        return np.fromiter(map(test, self.values), dtype=bool, count=len(self.values))[self.codes]

    def filled(self) -> NDArray[np.bool_]:
        return (self.values != "")[self.codes]


@dataclass(frozen=True)
class Grid:
    """Row i of every column is row i + 1 as a spreadsheet shows it."""

    name: str
    columns: list[Cells]
    separator: str | None = None
    fields: tuple[int, ...] = ()  # of each of the top rows of a text file
    first_row: int = 1
    sheet: str | None = None

    @property
    def height(self) -> int:
        return len(self.columns[0].codes) if self.columns else 0

    def row(self, index: int) -> list[str | float]:
        return [column[index] for column in self.columns]


def grids(source: str | Path | pd.DataFrame, sheet: str | None, encoding: str | None, name: str = "") -> Iterator[Grid]:
    """The source's grids: one, or one for each visible sheet of a workbook."""
    if isinstance(source, pd.DataFrame):
        yield _from_frame(source, name)
        return
    path = Path(source)
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(b"PK\x03\x04"):
        yield from _from_workbook(data, path.name, sheet)
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path.name} is an old .xls workbook or has a password. Save it as .xlsx or CSV, with none.")
    else:
        yield _from_text(_decoded(data, path.name, encoding), path.name)


def _too_large(name: str, limit: str) -> InputError:
    return InputError(f"{name} is larger than the limit of {limit}. Keep only the rows and columns that are needed.")


def _check_size(name: str, height: int, width: int) -> None:
    if width > MAX_COLUMNS:
        raise _too_large(name, f"{MAX_COLUMNS:,} columns")
    if height * width > MAX_CELLS:
        raise _too_large(name, f"{MAX_CELLS:,} cells")


def _cell(value: object) -> str | float:
    if isinstance(value, str):
        return value.strip()
    if value is None or pd.isna(value) is True:
        return ""
    if isinstance(value, int | float | np.integer | np.floating) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat(" ")
    return value.isoformat() if isinstance(value, date) else str(value)


def _from_frame(frame: pd.DataFrame, title: str) -> Grid:
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(drop=any(name in frame.columns for name in frame.index.names))
    _check_size(title, *frame.shape)
    columns = []
    for position, header in enumerate(frame.columns):
        cells = Cells.of(frame.iloc[:, position])
        codes = np.concatenate([[len(cells.values)], cells.codes])
        columns.append(Cells(codes, np.append(cells.values, np.array([_cell(header)], dtype=object))))
    return Grid(title, columns, first_row=0)


def _decoded(data: bytes, name: str, encoding: str | None) -> str:
    try:
        text = decode(data, name) if encoding is None else data.decode(encoding).removeprefix("\ufeff")
    except (LookupError, UnicodeError):
        raise InputError(f"{name} cannot be read as {encoding}. Try utf-8, cp1252, cp1256 or gb18030.") from None
    if "\0" in text:
        raise InputError(f"{name} is not a table. Give a CSV, TSV or xlsx file.")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\n\x1a")


def _from_text(text: str, name: str) -> Grid:
    if not text.strip():
        raise InputError(f"{name} is empty.")
    sample = text[:2_000_000]
    declared = re.match(r'"?sep=(.)', sample, re.IGNORECASE)
    separator = declared[1] if declared else _likeliest_separator(sample)
    fields = [len(record) for record in _records(sample, separator)]
    if not separator.isascii():
        text, separator = text.replace(separator, "\x1f"), "\x1f"
    # One column to spare shows a row that has more cells than the header.
    width = max(fields, default=1) + 1
    _check_size(name, text.count("\n"), width - 1)
    try:
        frame = pd.read_csv(
            io.BytesIO(text.encode("utf-8", "replace")),
            sep=separator,
            header=None,
            names=range(width),
            index_col=False,
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except pd.errors.ParserError as error:
        raise InputError(_explain(str(error), name)) from None
    return Grid(name, [Cells.of(frame.pop(column)) for column in range(width)], separator, tuple(fields))


def _records(sample: str, separator: str) -> list[list[str]]:
    try:
        return list(islice(csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True), 4 * TOP_ROWS))
    except (csv.Error, ValueError):
        return []


def _likeliest_separator(sample: str) -> str:
    """The one that cuts the most rows into equal parts. A decimal comma cuts the data but not the header."""
    unquoted = re.sub(r'"[^"]*"', "", sample[:200_000])

    def rows_alike(separator: str) -> int:
        records = _records(sample, separator) if separator in unquoted else []
        widths = Counter(len(record) for record in records if len(record) > 1)
        worded = [len(record) for record in records if any(re.search(r"[^\W\d_eE]", cell) for cell in record)]
        return max((count for width, count in widths.items() if width in worded), default=0)

    scores = {separator: rows_alike(separator) for separator in _SEPARATORS}
    best = max(scores, key=lambda separator: scores[separator])
    if scores[best]:
        return best
    # A single column, unless the header has more cells than any row.
    return "\t"


def _explain(message: str, name: str) -> str:
    if found := re.search(r"in line (\d+)", message):
        return f"{name}, row {found[1]}: more cells than the header has. Put quotes around a cell that holds a comma."
    if found := re.search(r"starting at row (\d+)", message):
        return f"{name}, row {int(found[1]) + 1}: a quotation mark opens and is never closed. Remove or close it."
    return f"{name} is not a table that can be read. Save it again as CSV or xlsx."


def _from_workbook(data: bytes, name: str, sheet: str | None) -> Iterator[Grid]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
                raise _too_large(name, f"{MAX_BYTES // 10**6} MB unpacked")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for page in _chosen(book.worksheets, name, sheet):
            with warnings.catch_warnings(action="ignore"):
                grid = _from_sheet(page, name if len(book.worksheets) == 1 else f"{name}, sheet {page.title}")
            yield grid
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in zip, XML or openpyxl code, each in its own way
        raise InputError(f"{name} is damaged or is not an xlsx workbook. Save it again as .xlsx or CSV.") from None


def _chosen(pages: list[Any], name: str, sheet: str | None) -> list[Any]:
    if sheet is None:
        return [page for page in pages if page.sheet_state == "visible"]
    if named := [page for page in pages if page.title.strip().casefold() == sheet.strip().casefold()]:
        return named
    raise InputError(f"{name} has no sheet {sheet!r}. Its sheets are: {', '.join(page.title for page in pages)}.")


def _from_sheet(page: Any, name: str) -> Grid:
    from openpyxl.utils import coordinate_to_tuple

    page.reset_dimensions()  # the size that a sheet declares is often wrong
    rows: list[list[object]] = []
    width = 0
    for values in page.iter_rows(values_only=True):
        row = list(values)
        while row and row[-1] is None:
            row.pop()
        rows.append(row)
        width = max(width, len(values))
        _check_size(name, len(rows), width if row else 1)
    with page._get_source() as xml:
        for reference in _FORMULA_WITHOUT_VALUE.findall(xml.read()):
            down, across = coordinate_to_tuple(reference.decode())
            rows[down - 1] += [None] * (across - len(rows[down - 1]))
            rows[down - 1][across - 1] = UNCALCULATED
    while rows and not rows[-1]:
        rows.pop()
    frame = pd.DataFrame(rows, dtype=object)
    return Grid(name, [Cells.of(frame[column]) for column in frame.columns], sheet=page.title)

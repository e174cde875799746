"""From a file or a DataFrame to a grid of cells, before anything is known of what they mean."""

import csv
import io
import re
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
from scenarios.tables.merged import Merged, spread
from scenarios.tables.sizes import MAX_BYTES, check_size
from scenarios.tables.workbooks import Sheet, is_workbook, sheets
from scenarios.text import decode, read_bytes

TOP_ROWS = 60

_SEPARATORS = ("\t", ";", ",", "|", "؛", "،", "，")


@dataclass(frozen=True)
class Cells:
    """One column, with each distinct value held once: a million measured fish have few lengths and fewer dates."""

    codes: NDArray[np.intp]
    values: NDArray[np.object_]  # str, or float where the source itself holds a number; "" is a blank

    @classmethod
    def of(cls, column: Any) -> "Cells":
        if isinstance(column, np.ndarray) and column.dtype == object:
            # pandas compares a column of nothing but text by its letters, which would lose the marks on merged cells.
            codes, values = pd.factorize(np.append(column, np.array([object()])), use_na_sentinel=False)
            codes, values = codes[:-1], values[:-1]
        else:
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
    header: int | None = None  # the index of its row, where that is known

    @property
    def height(self) -> int:
        return len(self.columns[0].codes) if self.columns else 0

    def row(self, index: int) -> list[str | float]:
        return [column[index] for column in self.columns]


@dataclass(frozen=True)
class Opened:
    """A source that was read already, for a caller that had to see its cells first."""

    grids: tuple[Grid, ...]


def grids(
    source: str | Path | pd.DataFrame | Opened, sheet: str | None, encoding: str | None, name: str = ""
) -> Iterator[Grid]:
    """The source's grids: one, or one for each visible sheet of a workbook."""
    if isinstance(source, Opened):
        yield from source.grids
        return
    if isinstance(source, pd.DataFrame):
        yield _from_frame(source, name)
        return
    path = Path(source)
    data = read_bytes(path, MAX_BYTES)
    if is_workbook(data):
        yield from map(_from_sheet, sheets(data, path.name, sheet))
    else:
        yield _from_text(_decoded(data, path.name, encoding), path.name)


def _cell(value: object) -> str | float:
    if isinstance(value, str):
        return value if isinstance(value, Merged) else value.strip()
    if isinstance(value, float) and isinstance(value, Merged):
        return value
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
    check_size(title, *frame.shape)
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
        raise InputError(f"{name} is not a table. Give a CSV or TSV file, or a workbook.")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\n\x1a")


def _from_text(text: str, name: str) -> Grid:
    if not text.strip():
        raise InputError(f"{name} is empty.")
    sample = text[:2_000_000]
    declared = re.match(r'"?sep=(.)', sample, re.IGNORECASE)
    separator = declared[1] if declared else _likeliest_separator(sample)
    fields = [len(record) for record in _records(sample, separator)]
    # pandas splits quickly only at an ASCII character.
    plain = separator if separator.isascii() else "\x1f"
    text = text.replace(separator, plain)
    # One column to spare shows a row that has more cells than the header.
    width = max(fields, default=1) + 1
    check_size(name, text.count("\n"), width - 1)
    try:
        frame = pd.read_csv(
            io.BytesIO(text.encode("utf-8", "replace")),
            sep=plain,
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
        headers = {len(record) for index, record in enumerate(records) if index == 0 or _may_be_header(record)}
        return max((count for width, count in widths.items() if width in headers), default=0)

    scores = {separator: rows_alike(separator) for separator in _SEPARATORS}
    best = max(scores, key=lambda separator: scores[separator])
    if scores[best]:
        return best
    # A single column, unless the header has more cells than any row.
    return "\t"


def _may_be_header(record: list[str]) -> bool:
    """With a word in it, or with nothing but years, dates or length classes."""
    cells = [cell for cell in record if cell]
    return any(re.search(r"[^\W\d_eE]", cell) for cell in cells) or (
        len(cells) > 1 and all(re.fullmatch(r"[12]\d{3}|\d+(?:[-/]\d+)+", cell) for cell in cells)
    )


def _explain(message: str, name: str) -> str:
    if found := re.search(r"in line (\d+)", message):
        return f"{name}, row {found[1]}: more cells than the header has. Put quotes around a cell that holds a comma."
    if found := re.search(r"starting at row (\d+)", message):
        return f"{name}, row {int(found[1]) + 1}: a quotation mark opens and is never closed. Remove or close it."
    return f"{name} is not a table that can be read. Save it again as CSV or xlsx."


def _from_sheet(sheet: Sheet) -> Grid:
    spread(sheet.rows, sheet.merges)
    columns = [Cells.of(np.array(column, dtype=object)) for column in zip(*sheet.rows, strict=True)]
    return Grid(sheet.name, columns, sheet=sheet.title)

"""The quick way into a large, plain CSV file: pandas reads its numbers as numbers."""

import csv
import io
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from scenarios.tables import numbers
from scenarios.tables.grid import Cells, Grid
from scenarios.tables.sizes import MAX_BYTES, MAX_CELLS, MAX_COLUMNS
from scenarios.text import read_bytes

LEAST_BYTES = 2_000_000
_SAMPLE = 50_000


def plain_grid(path: Path) -> Grid | None:
    """None unless the file is large, in UTF-8, with a header in its first line and a decimal mark beyond doubt."""
    data = read_bytes(path, MAX_BYTES)
    if len(data) < LEAST_BYTES or b"\0" in data:
        return None
    try:
        lines = data[:_SAMPLE].rpartition(b"\n")[0].decode("utf-8-sig").splitlines()
        separator = max(",;\t", key=lines[0].count)
        header, *sample = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        mark = numbers.shown_mark(numbers.tidy(cell) for row in sample for cell in row)
        is_plain = len(header) > 1 and all(header) and {len(row) for row in sample} == {len(header)}
        if not is_plain or (mark, separator) in ((None, ";"), (",", ",")):
            return None
        if len(header) > MAX_COLUMNS or len(header) * data.count(b"\n") > MAX_CELLS:
            return None
        with warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning):
            frame = pd.read_csv(
                io.BytesIO(data),
                sep=separator,
                decimal=mark or ".",
                header=None,
                skiprows=1,
                keep_default_na=False,
                na_values=[""],
                skip_blank_lines=False,
                skipinitialspace=True,
            )
    except (ValueError, IndexError, csv.Error):  # the careful reader says what is wrong
        return None
    columns = [_cells(title.strip(), frame.pop(index)) for index, title in enumerate(header)]
    return Grid(path.name, columns, separator, (len(header),))


def _is_padded(cells: str) -> bool:
    return " \0" in cells or "\0 " in cells


def _cells(header: str, column: Any) -> Cells:
    cells = np.asarray(column)
    is_numbering = cells.dtype.kind == "i" and (cells[1:] > cells[:-1]).all()
    codes, distinct = (np.arange(len(cells)), cells) if is_numbering else pd.factorize(cells)
    values = np.empty(len(distinct) + 2, dtype=object)
    values[:2] = header, ""  # a blank has the code -1
    if distinct.dtype.kind in "iuf":
        values[2:] = distinct.astype(float)
    elif pd.api.types.infer_dtype(distinct) == "string" and not _is_padded("\0".join(["", *distinct, ""])):
        values[2:] = distinct
    else:
        values[2:] = [cell if type(cell) is float else str(cell).strip() for cell in distinct]
    return Cells(np.concatenate([[0], codes + 2]), values)

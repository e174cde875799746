"""Tables as CSV files that are safe to open in a spreadsheet and that read back exactly."""

import codecs
import hashlib
import re
from collections.abc import Iterator, Mapping
from typing import BinaryIO, Literal

import pandas as pd

ColumnType = Literal["integer", "number", "boolean", "date", "text", "text or null"]

# A spreadsheet runs text that starts so as a formula. Leading apostrophes count too, so that the guard can be undone.
_FORMULA = re.compile(r"^(?='*[=+\-@\t\r])")
_GUARD = re.compile(r"^'(?='*[=+\-@\t\r])")
_TYPES: dict[str, ColumnType] = {"i": "integer", "u": "integer", "f": "number", "b": "boolean", "M": "date"}
# As text, a table is several times its size in memory, so only so many rows are text at once.
_ROWS = 50_000


def column_types(table: pd.DataFrame) -> dict[str, ColumnType]:
    """What each column holds, which a CSV file cannot say: a stock named 2020 is text."""
    return {
        str(name): _TYPES.get(column.dtype.kind, "text or null" if column.isna().any() else "text")
        for name, column in table.infer_objects().items()
    }


def to_csv(table: pd.DataFrame) -> Iterator[bytes]:
    """The file, in pieces: every digit of every number. The index is left out."""
    table = table.rename(columns=str)
    texts = [name for name, kind in column_types(table).items() if kind.startswith("text")]
    header = [_FORMULA.sub("'", name) for name in table.columns]
    # Without a byte-order mark, Excel on Windows garbles Persian and Chinese; with one, some scripts trip.
    if not all(str(text).isascii() for own in (header, *(table[name].unique() for name in texts)) for text in own):
        yield codecs.BOM_UTF8
    for first in range(0, max(len(table), 1), _ROWS):
        guarded = table.iloc[first : first + _ROWS].copy()
        for name in texts:
            guarded[name] = _substitute(_FORMULA, "'", guarded[name])
        guarded.columns = header
        yield guarded.to_csv(index=False, header=not first, lineterminator="\r\n").encode()


class Digest:
    """A hash that is blind to what version control and editors change unasked: line ends and the byte-order mark."""

    def __init__(self) -> None:
        self._hash, self._mark, self._line_ends = hashlib.sha256(), codecs.BOM_UTF8, b""

    def add(self, piece: bytes) -> bytes:
        """Takes in the next piece of a file, and hands it on."""
        text = self._line_ends + piece.removeprefix(self._mark).replace(b"\r", b"")
        self._hash.update(kept := text.rstrip(b"\n"))
        self._mark, self._line_ends = b"", text[len(kept) :]
        return piece

    def __str__(self) -> str:
        return self._hash.hexdigest()


def from_csv(file: BinaryIO, types: Mapping[str, ColumnType]) -> pd.DataFrame:
    """The table that `to_csv` was given."""
    if not types:
        return pd.DataFrame()
    parts = []
    with pd.read_csv(file, dtype=str, keep_default_na=False, na_values=[""], chunksize=_ROWS) as texts:
        for text in texts:
            parts.append(part := text.rename(columns=lambda name: _GUARD.sub("", name)))
            for name, kind in types.items():
                part[name] = _typed(part[name], kind)
    return pd.concat(parts, ignore_index=True)


def _typed(column: pd.Series, kind: ColumnType) -> pd.Series:
    gaps = column.isna().any()
    match kind:
        case "integer":
            return column.astype("Int64" if gaps else "int64")
        case "boolean":
            return column.map({"True": True, "False": False}).astype("boolean" if gaps else bool)
        case "date":
            return pd.to_datetime(column)
        case "number":  # Through Python's float, which is exact where pandas's fast parser may be a bit out.
            return column.astype(object).astype(float)
        case "text":
            column = column.fillna("")
    return _substitute(_GUARD, "", column).astype(column.dtype)


def _substitute(pattern: re.Pattern[str], replacement: str, column: pd.Series) -> pd.Series:
    return column.map({value: pattern.sub(replacement, str(value)) for value in column.dropna().unique()})

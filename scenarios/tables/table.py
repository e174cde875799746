"""A table whose header is understood, and columns that read their cells as numbers, names or years."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from scenarios.errors import InputError, Mistake
from scenarios.tables import numbers
from scenarios.tables.grid import Cells
from scenarios.tables.headers import CURRENCY_SIGNS, key
from scenarios.tables.merged import MAY_BE_A_TOTAL, may_be_totals
from scenarios.tables.numbers import Mark
from scenarios.tables.sheet_markup import UNCALCULATED
from scenarios.tables.years import parse_year

MAX_LISTED = 10
_CURRENCY = re.compile(f"[{CURRENCY_SIGNS}]")
_PER_CENT = re.compile("[%٪％]|per ?cent(age)?|درصد|百分比", re.IGNORECASE)


def as_text(cell: str | float) -> str:
    if isinstance(cell, str):
        return " ".join(unicodedata.normalize("NFC", numbers.visible(cell)).split())
    return f"{cell:.15g}"


def _is_percentage(cell: object) -> bool:
    return isinstance(cell, str) and bool(_PER_CENT.search(cell))


def listed(items: Iterable[object], most: int = MAX_LISTED) -> str:
    """`a, b and c`, cut short when there are many."""
    texts = [str(item) for item in items]
    if len(texts) > most:
        return f"{', '.join(texts[:most])} and {len(texts) - most:,} more"
    return f"{', '.join(texts[:-1])} and {texts[-1]}" if len(texts) > 1 else "".join(texts)


@dataclass(frozen=True)
class Notation:
    """What the whole table says of its decimal mark, for a column that does not show its own."""

    chosen: Mark | None
    shown: Mark | None
    separator: str | None


@dataclass(frozen=True, eq=False)
class Column:
    """A column's cells, one for each of the table's rows. An unreadable cell raises an InputError that names it."""

    source: str
    header: str  # as written
    label: str  # the header without its unit
    unit: str
    role: str | None
    qualifier: str  # "longline" in "cpue_longline"
    named: bool  # the user named it for its role
    rows: NDArray[np.intp] = field(repr=False)
    cells: Cells = field(repr=False)
    notation: Notation = field(repr=False)

    def place(self, index: int) -> str:
        """Where the table's row `index` of this column is in the user's file."""
        return f"{self.source}, row {self.rows[index]}, column {self.header!r}"

    def refuse(self, bad: NDArray[np.bool_], problem: str) -> None:
        """Raise if any row is `bad`, naming the cells. `problem` follows the value: "is negative. Correct it."."""
        if not len(found := np.flatnonzero(bad)):
            return
        lines = [f"{self.place(index)}: {self._shown(index)} {problem}" for index in found[:MAX_LISTED]]
        if len(found) > MAX_LISTED:
            lines.append(f"The same holds for {len(found) - MAX_LISTED:,} more rows.")
        raise InputError(map(Mistake, lines))

    def _shown(self, index: int) -> str:
        text = as_text(self.cells[index])
        return repr(text if len(text) <= 60 else f"{text[:57]}...") if text else "a blank"

    def distinct(self) -> tuple[NDArray[np.intp], list[str]]:
        """Codes and distinct texts, so that `texts[codes[i]]` is row i. A workbook's dates come as ISO dates."""
        return self.cells.codes, [as_text(value) for value in self.cells.values]

    def texts(self) -> NDArray[np.object_]:
        """Each cell's text; a blank is the empty string."""
        codes, texts = self.distinct()
        return np.array(texts, dtype=object)[codes]

    def years(self) -> NDArray[np.float64]:
        """Each cell's year, or the opening year of its season; a blank is NaN."""
        codes, texts = self.distinct()
        years = np.array([parse_year(text) if text else np.nan for text in texts], dtype=float)
        unread = np.isnan(years) & np.array([bool(text) for text in texts])
        self.refuse(unread[codes], "is not a year. Write a year (2019) or a season (2019/20), with one row for each.")
        return years[codes]

    def numbers(self) -> NDArray[np.float64]:
        """Each cell's number. A blank, `NA`, `-` and their like are NaN."""
        values = self._plain_numbers()
        if values is None:
            values = self._written_numbers()
        self.refuse(np.isinf(values)[self.cells.codes], "is not a finite number. Correct it or leave the cell empty.")
        totals = may_be_totals(self.role, self.cells.values, self.cells.codes, values)
        self.refuse(totals[self.cells.codes], MAY_BE_A_TOTAL)
        return values[self.cells.codes]

    @property
    def has_percentages(self) -> bool:
        return self._headed_per_cent or bool(self.cells.where(_is_percentage).any())

    @property
    def _headed_per_cent(self) -> bool:
        return bool(_PER_CENT.search(self.header))

    def shares(self) -> NDArray[np.float64]:
        """Each cell's number, or a hundredth of it if the cell or the header says per cent."""
        values, marked = self._without(_PER_CENT).numbers(), self.cells.where(_is_percentage)
        # A workbook's cell that shows 17% holds 0.17.
        if self._headed_per_cent and 0 < np.fmax.reduce(np.abs(values[~marked]), initial=0) < 1:
            raise InputError(
                f"{self.source}, column {self.header!r}: the header says per cent, but every value is under 1. "
                "If 0.17 means 17%, take the per cent out of the header; otherwise write % in each cell."
            )
        return np.where(marked | self._headed_per_cent, values / 100, values)

    def money(self) -> NDArray[np.float64]:
        """Each cell's number. A spreadsheet saves a currency's sign with it."""
        signs = sorted({sign for cell in self.cells.values for sign in _CURRENCY.findall(str(cell))})
        if len(signs) > 1:
            raise InputError(f"{self.source}, column {self.header!r} has amounts in {listed(signs)}. Use one currency.")
        return self._without(_CURRENCY).numbers()

    def _without(self, sign: re.Pattern[str]) -> "Column":
        bare = [sign.sub("", cell).strip() if isinstance(cell, str) else cell for cell in self.cells.values]
        return replace(self, cells=Cells(self.cells.codes, np.array(bare, dtype=object)))

    def _plain_numbers(self) -> NDArray[np.float64] | None:
        """The quick way, for cells that are numbers as a program writes them."""
        values = self.cells.values
        text = "\n".join(value for value in values if isinstance(value, str))
        point_is_decimal = self.notation.chosen == "." or (
            self.notation.chosen is None and self.notation.shown != "," and self.notation.separator == ","
        )
        if "_" in text or not text.isascii() or ("." in text and not point_is_decimal):
            return None
        try:
            return np.where(values == "", np.nan, values).astype(float)
        except ValueError:
            return None

    def _written_numbers(self) -> NDArray[np.float64]:
        cells = self.cells.values
        texts = [numbers.tidy(cell) if isinstance(cell, str) else "" for cell in cells]
        mark = self._decimal_mark(texts)
        values = np.array([np.nan if isinstance(cell, str) else cell for cell in cells], dtype=float)
        unread = np.zeros(len(cells), dtype=bool)
        for index, text in enumerate(texts):
            if text not in numbers.MISSING:
                value = numbers.parse(text, mark)
                values[index], unread[index] = (np.nan, True) if value is None else (value, False)
        self.refuse((cells == UNCALCULATED)[self.cells.codes], "has no value. Open the workbook in Excel and save it.")
        other = np.array([bad and numbers.is_number(text) for bad, text in zip(unread, texts, strict=True)])
        self.refuse(other[self.cells.codes], f"does not use this column's decimal mark, {mark!r}. Use one throughout.")
        self.refuse(unread[self.cells.codes], "is not a number. Correct it, or leave the cell empty if it is unknown.")
        return values

    def _decimal_mark(self, texts: list[str]) -> Mark:
        notation = self.notation
        mark = notation.chosen or numbers.shown_mark(texts) or notation.shown or numbers.mark_from_sizes(texts)
        if mark is not None:
            return mark
        # Spreadsheets separate by commas only where the decimal mark is a point, and by semicolons mostly where not.
        doubtful = {",": "", ";": ".,"}.get(notation.separator or "", ",")
        unsure = np.array([numbers.is_ambiguous(text) and text[-4] in doubtful for text in texts], dtype=bool)
        first = unsure[self.cells.codes]
        first[np.argmax(first) + 1 :] = False
        self.refuse(
            first,
            "could be in thousands or have three decimals, and no other cell tells which. "
            "Give --decimal point or --decimal comma.",
        )
        return "."


@dataclass(frozen=True, eq=False)
class Table:
    """The data rows of a file, without its titles, empty rows, totals and footnotes."""

    name: str
    rows: NDArray[np.intp]  # each row's number in the user's file
    columns: tuple[Column, ...]
    notes: tuple[str, ...]  # what was left out, to tell the user

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, role: str) -> bool:
        return bool(self.all(role))

    def __getitem__(self, role: str) -> Column:
        """The first column that plays a role."""
        if columns := self.all(role):
            return columns[0]
        raise missing_role(self.name, role, [column.header for column in self.columns])

    def get(self, role: str) -> Column | None:
        return next(iter(self.all(role)), None)

    def is_filled(self, role: str) -> bool:
        """Whether a column plays the role, and holds anything."""
        return any(column.cells.filled().any() for column in self.all(role))

    def all(self, role: str | None) -> list[Column]:
        """Every column that plays a role; with None, those that play none, such as a wide table's dates."""
        return [column for column in self.columns if column.role == role]

    def headed(self, header: str) -> Column:
        """The column that the user calls by its header, with or without the unit."""
        headers = [column.header for column in self.columns]
        return self.columns[find_header(self.name, header, headers, [column.label for column in self.columns])]


def find_header(source: str, wanted: str, headers: Sequence[str], labels: Sequence[str]) -> int:
    for names, form in ((headers, str.strip), (headers, key), (labels, key)):
        found = [index for index, name in enumerate(names) if form(name) == form(wanted) != ""]
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(f"{source} has {len(found)} columns headed {wanted!r}. Give each its own header.")
    nearest = difflib.get_close_matches(wanted, headers, n=1)
    hint = f"Did you mean {nearest[0]!r}?" if nearest else f"Its columns are {_quoted(headers)}."
    raise InputError(f"{source} has no column {wanted!r}. {hint}")


def missing_role(source: str, role: str, headers: Sequence[str]) -> InputError:
    nearest = difflib.get_close_matches(role, [header.casefold() for header in headers], n=1, cutoff=0.5)
    example = next((header for header in headers if header.casefold() in nearest), "HEADER")
    return InputError(
        f"{source} has no column for {role}. Its columns are {_quoted(headers)}. "
        f'Head one of them {role!r}, or name it with --column "{role}={example}".'
    )


def _quoted(headers: Sequence[str]) -> str:
    return listed((repr(header[:40]) for header in headers if header), most=15) or "not headed"

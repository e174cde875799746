"""Columns of months, quarters and dates, for tables that have several rows in a year."""

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from scenarios.tables.dates import DateError, month_number, parse_dates
from scenarios.tables.numbers import tidy
from scenarios.tables.table import Column
from scenarios.tables.years import is_plain_year

_ISO = re.compile(r"((?:1[3489]|20)\d\d)[-/](0[1-9]|1[0-2])[-/](?:0[1-9]|[12]\d|3[01])(?:[ T].*)?")
_QUARTER = re.compile(r"(?:q|qtr|quarter|t|第) ?([1-4])(?:季度)?")
_YEAR_AND_QUARTER = re.compile(r"(\d{4})[-/ ]?q([1-4])|q([1-4])[-/ ]?(\d{4})")
_YEAR_AND_MONTH = re.compile(r"(?<=^\d{4})m(?=\d\d?$)")


def years_and_months(column: Column) -> tuple[NDArray[np.float64], NDArray[np.intp] | None]:
    """Each row's year and, if the column holds more than years, the month (for a quarter, its last; 0 if unknown)."""
    if (found := dated(column)) is None:
        return column.years(), None
    return found


def dated(column: Column) -> tuple[NDArray[np.float64], NDArray[np.intp]] | None:
    """None unless the column holds dates, months of a year, or quarters of a year."""
    codes, cells = column.cells.codes, column.cells.values
    if _ISO.fullmatch(str(cells[-1])) and len(str(cells[-1])) > 10:  # with the time of day, every cell may differ
        days, cells = pd.factorize(np.array([cell[:10] if type(cell) is str else cell for cell in cells], dtype=object))
        codes = days[codes]
    texts = [cell if isinstance(cell, str) else f"{cell:.15g}" for cell in cells]
    if 2 * sum(is_plain_year(text) or not text for text in texts[:500]) > len(texts[:500]):
        return None
    found = [_quickly(text) for text in texts]
    if rest := [index for index, pair in enumerate(found) if pair is None]:
        if (slowly := _as_dates([_YEAR_AND_MONTH.sub("-", texts[index].lower()) for index in rest])) is None:
            return None
        for index, pair in zip(rest, slowly, strict=True):
            found[index] = pair
    years, months = np.array(found, dtype=float).T
    return years[codes], months.astype(np.intp)[codes]


def _quickly(text: str) -> tuple[float, int] | None:
    if iso := _ISO.fullmatch(text):
        return int(iso[1]), int(iso[2])
    if quarter := _YEAR_AND_QUARTER.fullmatch(tidy(text)):
        return int(quarter[1] or quarter[4]), 3 * int(quarter[2] or quarter[3])
    return None


def _as_dates(texts: list[str]) -> list[tuple[float, int]] | None:
    """Only the year and the month matter. If no date shows the order, the month is the part that varies more."""
    readings = []
    for order in (None, "dmy", "mdy"):
        try:
            dates = parse_dates(texts, order=order)
        except DateError:
            continue
        readings.append([(date.year or np.nan, date.month) if date else (np.nan, 0) for date in dates])
        if order is None:
            break
        if not all(re.search(r"\d{4}", text) for text in texts if text):  # 01/02/03: the year too is in doubt
            return None
    return max(readings, key=lambda pairs: len(set(pairs)), default=None)


def months_of(column: Column) -> NDArray[np.intp]:
    """Each row's month or quarter as a number; 0 if it is neither."""
    if (found := dated(column)) is not None and found[1].any():
        return found[1]
    codes, texts = column.distinct()
    return np.array([_month(text) for text in texts], dtype=np.intp)[codes]


def _month(text: str) -> int:
    if quarter := _QUARTER.fullmatch(tidy(text)):
        return 3 * int(quarter[1])
    return (month_number(text) or (0,))[0]

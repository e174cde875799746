"""Years and fishing seasons. Any calendar will do, and a season is known by the year in which it opens."""

import re

from scenarios.tables.numbers import tidy

_DECORATION = re.compile(r"^(?:fy|سال)\s*|\s*(?:年度|年|\*+)$")
_YEAR = re.compile(r"(\d{1,4}|[12][,.]\d{3})(?:[.,]0+)?")
_SEASON = re.compile(r"(\d{2}|\d{4})\s*[-/–—_~]\s*(\d{1,2}|\d{4})")
_TIME_OF_DAY = re.compile(r"[ t]\d{1,2}:\d\d.*$")


def parse_year(cell: str) -> int | None:
    """The year of `2019`, `۱۳۹۸`, `2019年`, `2019/20`, `1399-1400` or a whole date; None for anything else."""
    text = _DECORATION.sub("", tidy(cell))
    if year := _YEAR.fullmatch(text):
        return int(re.sub("[,.]", "", year[1]))
    if season := _SEASON.fullmatch(text):
        # Right-to-left writers put the closing year first: 99-1398.
        return _opening(season[1], season[2]) or _opening(season[2], season[1])
    parts = re.findall(r"\d+|[^\W\d_年月日]+", _TIME_OF_DAY.sub("", text))
    years = [part for part in parts if part.isdecimal() and len(part) == 4]
    return int(years[0]) if len(parts) == 3 and len(years) == 1 else None


def is_plain_year(cell: str) -> bool:
    """Whether the cell is a year or a season, and nothing finer."""
    text = _DECORATION.sub("", tidy(cell))
    return bool(_YEAR.fullmatch(text) or _SEASON.fullmatch(text)) and parse_year(cell) is not None


def _opening(first: str, second: str) -> int | None:
    if len(first) < len(second) == 4 and int(first) == (int(second) - 1) % 10 ** len(first):
        return int(second) - 1
    follows = len(first) >= len(second) and (int(first) + 1) % 10 ** len(second) == int(second)
    return int(first) if follows else None

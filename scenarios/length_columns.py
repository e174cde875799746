"""The columns of a table of fish beside their lengths: dates, sexes, groups and units."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from scenarios.errors import InputError, suggest
from scenarios.tables.dates import CALENDARS, Date, DateError, looks_like_date, month_number, parse_dates
from scenarios.tables.headers import Role, key, words
from scenarios.tables.numbers import MISSING, tidy
from scenarios.tables.table import Column, Table, listed
from scenarios.tables.years import parse_year


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


ROLES = (
    Role(
        "length",
        _words(
            "lengths, len, fork length, total length, standard length, carapace length, carapace width, mantle length, "
            "shell length, body length, fish length, length class, length group, mid length, mid lengths, midpoint, "
            "size class, tl, fl, sl, طول, طول کل, طول چنگالی, طول استاندارد, طول کاراپاس, طول ماهی, طبقه طولی, "
            "کلاس طولی, گروه طولی, 体长, 全长, 叉长, 长度, 体长组, 组中值, 壳长, 胴长, 體長"
        ),
        weak=_words("size, l, cl, ml, class, bin, اندازه"),
    ),
    Role("lower", _words("lower limit, lower length, length from, min length, from, حد پایین, 下限")),
    Role("upper", _words("upper limit, upper length, length to, max length, to, حد بالا, 上限")),
    Role(
        "count",
        _words(
            "counts, frequency, freq, number of fish, no of fish, fish count, number caught, number measured, "
            "تعداد, فراوانی, تعداد ماهی, 数量, 尾数, 频数, 频率, 个数, 數量"
        ),
        weak=_words("n, number, numbers, catch, abundance, percent"),
    ),
    Role(
        "weight",
        _words(
            "wt, total weight, body weight, whole weight, fish weight, mass, وزن, وزن کل, وزن بدن, 体重, 重量, 體重"
        ),
        weak=_words("w, tw, bw"),
    ),
    Role("sex", _words("gender, جنس, جنسیت, 性别, 性別")),
    Role("species", _words("گونه, 种类, 物种, 鱼种")),
    Role("group", weak=_words("location, site, area, region, منطقه, محل, 地点, 海域, 区域")),
    Role(
        "date",
        _words(
            "dates, sample date, sampling date, date sampled, catch date, capture date, date time, "
            "تاریخ, تاریخ صید, تاریخ نمونه برداری, 日期, 采样日期, 采样时间"
        ),
        weak=_words("timestamp, زمان, 时间"),
    ),
    Role("year", _words("yr, سال, 年, 年份")),
    Role("month", _words("ماه, 月, 月份")),
    Role("day", _words("روز, 日")),
)
_SPELLINGS = {
    "mm": "millimetre, millimetres, millimeter, millimeters, میلی متر, 毫米",
    "cm": "centimetre, centimetres, centimeter, centimeters, سانتی متر, سانت, 厘米, 公分",
    "m": "metre, metres, meter, meters, متر, 米",
    "in": "inch, inches",
    "mg": "milligram, milligrams, میلی گرم, 毫克",
    "g": "gr, gram, grams, گرم, 克",
    "kg": "kgs, kilogram, kilograms, کیلوگرم, کیلو, 千克, 公斤",
    "lb": "lbs, pound, pounds",
    "female": "f, females, ماده, 雌, 雌性",
    "male": "males, نر, 雄, 雄性",
    "unknown": "u, unsexed, undetermined, indeterminate, نامعلوم, 未知",
}
_STANDARD = {key(word): name for name, words in _SPELLINGS.items() for word in (name, *_words(words))}
_MASS = re.compile(
    r"\b(?:[mk]?gs?|kilos?|(?:kilo)?grams?|[mk]?t|tonnes?|tons?|lbs?|pounds?|weights?|wt|(?:bio)?mass"
    r"|وزن|وزنی|کیلو|کیلوگرم|گرم|تن)\b|吨|噸|克|公斤|重量"
)
_NUMBERS = re.compile(r"\b(?:numbers?|individuals|frequency|frequencies|counts?|تعداد|فراوانی)\b|尾|数量|频")
_KINDS_OF_FISH = frozenset(_words("species, stock, taxon, scientific, گونه, ذخیره"))
NOT_FISH = (
    "Weights by length give too low a mortality: divide each by the weight of one fish of that length, "
    "and head the result 'count'."
)

Name = TypeVar("Name", bound=Hashable)


class Notes(NamedTuple):
    """What the reader has to tell the user."""

    notes: list[str]
    warnings: list[str]


@dataclass(frozen=True, eq=False)
class Labels(Generic[Name]):
    """A label for each record, as its place in `names`; -1 where it has none."""

    names: tuple[Name, ...]
    codes: NDArray[np.intp]

    @classmethod
    def of(cls, values: Sequence[Name | None], codes: NDArray[np.intp]) -> "Labels[Name]":
        """From `values[codes]`, in which values may repeat or be None."""
        used = {values[code] for code in np.unique(codes)}
        names = sorted((value for value in used if value is not None), key=str)
        place: dict[Name | None, int] = {name: index for index, name in enumerate(names)}
        return cls(tuple(names), np.array([place.get(value, -1) for value in values], dtype=np.intp)[codes])

    def take(self, kept: NDArray[np.bool_]) -> "Labels[Name]":
        return Labels(self.names, self.codes[kept])

    def repeated(self, times: int) -> "Labels[Name]":
        return Labels(self.names, np.tile(self.codes, times))

    def marks(self, name: Name) -> NDArray[np.bool_]:
        return self.codes == (self.names.index(name) if name in self.names else -2)


def unit(column: Column | None, given: str | None, known: Mapping[str, float], option: str, table: Table) -> str | None:
    """The unit that the header, a column of units or the option states. They must agree."""
    chosen = given and _STANDARD.get(key(given))
    if given and chosen not in known:
        raise InputError(f"{option} {given} is not a unit that is known here: {suggest(given, known)}")
    if column is None:
        return None
    stated = next((name for name in (_STANDARD.get(key(part)) for part in _parts(column.unit)) if name in known), None)
    stated = stated or _unit_in_rows(table, known)
    if stated and chosen and stated != chosen:
        raise InputError(f"{column.source}: the unit of {column.header!r} contradicts {option} {given}. Correct one.")
    return stated or chosen or None


def standard_unit(text: str) -> str | None:
    return _STANDARD.get(key(text))


def _unit_in_rows(table: Table, known: Mapping[str, float]) -> str | None:
    """The unit that a column of its own gives in every row."""
    for column in table.all(None):
        if len(column.cells.values) > len(_STANDARD):
            continue
        units = {standard_unit(text) or "" for text in column.distinct()[1] if text}
        # M and G alone are more often a sex or a gear.
        if units <= known.keys() and (units - {"m", "g"} or "unit" in key(column.header)):
            if len(units) > 1:
                raise InputError(
                    f"{table.name}: the column {column.header!r} gives {listed(sorted(units))}. Convert all to one."
                )
            return next(iter(units), None)
    return None


def is_mass(text: str) -> bool:
    """Whether a header, a title or a label speaks of weight, other than as what a number is raised to or taken per."""
    spoken = " ".join(words(re.split(r"/\s*(?![吨噸克千公])|\bper\b", text)[0])).casefold()
    bracketed = " ".join(words(" ".join(re.findall(r"[(\[（]([^/()\[\]]*)[)\]）]", text)))).casefold()
    return bool(_MASS.fullmatch(bracketed) or (_MASS.search(spoken) and not _NUMBERS.search(spoken)))


def refuse_mass(source: str, texts: Iterable[str]) -> None:
    for text in filter(is_mass, texts):
        raise InputError(f"{source}: {text[:80]!r} speaks of weight, not of numbers of fish. {NOT_FISH}")


def holds_numbers(column: Column) -> bool:
    texts = [text for text in column.distinct()[1][:200] if text]
    return bool(texts) and 2 * sum(bool(re.fullmatch(r"[\d.,٫٬ ]+", text)) for text in texts) > len(texts)


def _parts(unit: str) -> list[str]:
    """`FL, mm` holds a unit too."""
    return [unit, *unit.replace(",", " ").split()[::-1]]


def sex_of(text: str) -> str | None:
    name = {"♀": "female", "♂": "male", "m": "male", "?": "unknown"}.get(tidy(text)) or _STANDARD.get(key(text))
    return name if name in ("female", "male", "unknown") else None


def sexes(column: Column, said: Notes) -> Labels[str]:
    codes, texts = column.distinct()
    names = [sex_of(text) or ("unknown" if tidy(text) in MISSING else text.casefold()) for text in texts]
    found = Labels.of(names, codes)
    if others := [name for name in found.names if sex_of(name) is None]:
        said.notes.append(f"Sexes written {listed(map(repr, others))} are not read as female (F) or male (M).")
    return found


def refuse_mixed_species(table: Table) -> None:
    others = [column for column in table.all(None) if _KINDS_OF_FISH & set(words(column.header.casefold()))]
    for column in (*table.all("species"), *others):
        if len(names := {key(name): name for name in labels(column).names}) > 1:
            raise InputError(
                f"{table.name} holds more than one species or stock: {listed(names.values())}. "
                f"Save each in a table of its own; if they are one, remove the column {column.header!r}."
            )


def labels(column: Column) -> Labels[str]:
    codes, texts = column.distinct()
    return Labels.of([text or None for text in texts], codes)


def date_headers(headers: Sequence[str]) -> dict[int, str]:
    """By their place, those that are dates. Beside 2012/13, 2011/12 is no month but a season, known by its start."""
    dates = {index: header for index, header in enumerate(headers) if looks_like_date(header)}
    seasons = {
        index: str(year)
        for index, header in enumerate(headers)
        if re.fullmatch(r"\d{4}\s*[-/–]\s*\d+", header) and (year := parse_year(header))
    }
    return dict(sorted((dates | seasons).items())) if seasons.keys() - dates.keys() else dates


def dates_in_headers(columns: Sequence[Column], rows: int, order: str | None, calendar: str | None) -> Labels[Date]:
    texts = date_headers([column.header for column in columns])
    try:
        dates = parse_dates([texts[index] for index in range(len(columns))], order=order, calendar=calendar)
    except DateError as error:
        column = columns[error.index]
        raise InputError(f"{column.source}: the header {column.header!r} {error}") from None
    return Labels.of(dates, np.arange(len(columns)).repeat(rows))


def dates_in_rows(
    table: Table, measured: NDArray[np.bool_], order: str | None, calendar: str | None, said: Notes
) -> Labels[Date] | None:
    """From the date column, or else from whichever of year, month and day there are."""
    column = table.get("date") or table.get("month") or table.get("year")
    if column is None:
        return None
    codes, texts = column.distinct()
    if column.role == "month" and all(month_number(text) or tidy(text) in MISSING for text in _used(codes, texts)):
        codes, texts, calendar = _joined(table, calendar)
    elif column.role == "year":
        years, codes = np.unique(np.nan_to_num(column.years()), return_inverse=True)
        texts = [f"{year:.0f}" if year else "" for year in years]
    else:
        used, codes = np.unique(codes, return_inverse=True)
        texts = [texts[code] for code in used]
    try:
        dates = Labels.of(parse_dates(texts, order=order, calendar=calendar), codes)
    except DateError as error:
        first = int(np.argmax(codes == error.index))
        raise InputError(f"{column.place(first)}: {texts[error.index][:60]!r} {error}") from None
    undated = (dates.codes < 0) & measured
    if not dates.names:
        return None
    if 2 * undated.sum() > measured.sum():
        raise InputError(
            f"{column.place(int(undated.argmax()))}: this and most other rows have no date. "
            "If a date holds for the rows below it, fill it down."
        )
    if undated.any():
        rows = listed(column.rows[undated])
        said.warnings.append(f"Fish without a date are left out of the growth analysis: {table.name}, row {rows}.")
    return dates


def _used(codes: NDArray[np.intp], texts: Sequence[str]) -> list[str]:
    return [texts[code] for code in np.unique(codes)]


def _joined(table: Table, calendar: str | None) -> tuple[NDArray[np.intp], list[str], str | None]:
    """Year, month and day columns as one column of dates, and the calendar that the months' names belong to."""
    codes, texts = table["month"].distinct()
    months = [month_number(text) or (0, None) for text in texts]
    calendar = next((CALENDARS[solar] for _, solar in months if solar is not None), calendar)
    nothing = np.zeros(len(table))
    year = table["year"].years() if "year" in table else nothing
    day = np.nan_to_num(table["day"].numbers()) if "day" in table else nothing
    if "day" in table:
        table["day"].refuse(~np.isin(day, range(32)), "is not a day of the month. Correct it.")
    month = np.array([number for number, _ in months])[codes]
    stamps = np.where(month > 0, np.nan_to_num(year * 10_000 + month * 100 + day), 0).astype(int)
    distinct, codes = np.unique(stamps, return_inverse=True)
    return codes, [_spelt(stamp // 10_000, stamp // 100 % 100, stamp % 100, calendar) for stamp in distinct], calendar


def _spelt(year: int, month: int, day: int, calendar: str | None) -> str:
    return str(Date(int(year), int(month), int(day), calendar == "solar-hijri")) if month else ""

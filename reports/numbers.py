"""How numbers are rounded for readers. Data files keep every digit; only documents and the terminal use these.

Each is rounded once, whatever the language, and then written in the current language's digits and signs.
"""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal

from reports.language import current, isolate, tr, tr_count, tr_in, tr_later, without_marks
from reports.language.numerals import ENGLISH_SCALES, local, scales

Format = Callable[[float], str]

MISSING = "–"

# The default units, and those of the examples and the commonest tables. Any other is the scenario's own text.
_UNITS = {
    *(tr_later("t"), tr_later("tonnes"), tr_later("kg"), tr_later("units")),
    *(tr_later("days"), tr_later("hours"), tr_later("hauls"), tr_later("trips"), tr_later("vessels")),
    *(tr_later("CNY"), tr_later("EUR"), tr_later("IRR"), tr_later("USD")),
}
#: The units of effort that `assess` and `estimate` write when no effort was recorded.
PERCENT_EFFORT = tr_later("% of the {year} rate")
PERCENT_OF_MSY_EFFORT = tr_later("% of the effort at MSY")
_PERCENT_EFFORT = re.compile(PERCENT_EFFORT.format(year=r"(\d{1,4})"))
_MYRIAD = 10**4


def is_missing(value: object) -> bool:
    """None and NaN both mean that there is no number."""
    return value is None or (isinstance(value, float) and math.isnan(value))


def significant(value: float, figures: int = 3, *, rounding: str = ROUND_HALF_UP) -> str:
    """To so many significant figures, with separators and trailing zeros: 1234.5 is 1,230 and 0.5 is 0.500."""
    return _written(_rounded(value, figures, rounding))


def ratio(value: float) -> str:
    """Two significant figures, three when the first is 1: 0.35776 is 0.36, 0.202 is 0.20, 1.168 is 1.17."""
    if not math.isfinite(value) or value == 0:
        return significant(value)
    two, three = (float(_rounded(value, figures)) for figures in (2, 3))
    if f"{abs(three):e}".startswith("1"):
        return significant(three, 3)
    return significant(two, 3 if f"{abs(two):e}".startswith("1") else 2)  # 0.996 is 1.00, like 1.004.


def percent(share: float) -> str:
    """A share as a percentage, rounded as a ratio: 0.09546 is 9.5%."""
    return ratio(100 * share) + local("%") if math.isfinite(share) else _not_finite(share)


def stated_percent(share: float) -> str:
    """A share that someone set, without the zeros of an estimate: 0.05 is 5%, and 0.1515 is 15.15%."""
    return amount(100 * share) + local("%")


def change(share: float) -> str:
    """A relative change with its sign: +12.3%, -27%. Under 0.005% it is arithmetic noise, and 0%."""
    if abs(share) < 5e-5:
        return local("0%")
    return (local("+") if share > 0 else "") + percent(share)


def signed(value: float) -> str:
    """A change in an amount, to three significant figures: +1,230."""
    return (local("+") if value > 0 else "") + significant(value, 3)


def chance(probability: float) -> str:
    """A probability as a percentage that never rounds to impossible or certain: 4.7%, >99%, <0.1%."""
    if 0 < probability < 0.001:
        return tr("<0.1%")
    if 0.99 < probability < 1:
        return tr(">99%")
    return percent(probability)


def p_value(p: float) -> str:
    """To three decimals, and never as zero: 0.042, <0.001."""
    return tr("<0.001") if p < 0.001 else fixed(3)(p)


def amount(value: float, unit: str = "") -> str:
    """A mass, an effort or a count, to four significant figures: 264,768.2 is 264,800 t."""
    return _with_unit(_rounded(value, 4).normalize(), unit)


def ceiling(value: float, unit: str = "") -> str:
    """An amount that must not be exceeded, so rounded down: 264,768.2 is 264,700 t."""
    # A solver leaves a quota of 250,000 at 249,999.999, which must not become 249,900.
    forgiven = value + abs(value) * 1e-8
    return _with_unit(_rounded(forgiven, 4, ROUND_FLOOR).normalize(), unit)


def percent_at_most(share: float) -> str:
    """An upper bound as a percentage, so rounded up: 0.0000731 is 0.0074%, and 0.0001 is 0.01%."""
    return _written(_rounded(100 * share, 2, ROUND_CEILING).normalize()) + local("%")


def money(value: float, currency: str = "") -> str:
    """A sum of money for a sentence: 1.957e9 is 1.96 billion CNY, and 66,979 is 66,980 CNY."""
    if (factor := money_scale(value)) == 1:
        return amount(value, currency)
    return _joined(significant(value / factor, 3), scaled_unit(currency, factor))


def money_scale(value: float) -> int:
    """The power of ten in which a sum is spoken of: none under a million."""
    if not math.isfinite(value) or abs(value) < 999_950:
        return 1
    return max(factor for factor in scales() if factor <= abs(float(f"{value:.3g}")))


def fixed(decimals: int) -> Format:
    """The format with so many decimals, which lines a column up: fixed(1)(1234.56) is 1,234.6."""

    def format_fixed(value: float) -> str:
        return local(f"{value:z,.{decimals}f}") if math.isfinite(value) else _not_finite(value)

    return format_fixed


def whole(value: float) -> str:
    """A count, with separators."""
    return fixed(0)(value)


def year(value: float) -> str:
    """A year, or any other whole number that takes no separator."""
    return local(f"{value:.0f}")


def largest(values: Iterable[float | None]) -> float:
    """The greatest magnitude among the finite values; 0 if there is none."""
    return max((abs(value) for value in values if value is not None and math.isfinite(value)), default=0.0)


def scale(values: Iterable[float | None]) -> int:
    """The power of ten by which to divide a column or an axis, so that it needs at most five digits."""
    top = largest(values)
    return next((factor for factor in scales() if top / factor < 100_000), max(scales()))


def scaled_unit(unit: str, factor: int = 1) -> str:
    """The unit of values that were divided by `factor`: thousand t, million CNY. A scale in the unit is taken in."""
    own, bare = _own_scale(without_marks(unit))
    if own * factor in scales() and (own > 1 or bare in _UNITS):
        unit, factor = bare, own * factor
    return _joined(scales()[factor], _unit_name(unit))


def count(number: int, noun: str, plural: str = "") -> str:
    """1 year, 5 years: in English only. A sentence that is translated uses `tr_count`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def ordinal(number: int) -> str:
    """1st, 2nd, 11th. Other languages get the bare number, and their sentences supply the rest."""
    if not current().is_english:
        return whole(number)
    return f"{number}{'th' if number % 100 in (11, 12, 13) else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"


def listing(items: Iterable[str], *, most: int = 6) -> str:
    """a, b and c; a long list ends in 'and 12 others'."""
    words = list(items)
    if len(words) > most:
        words = [*words[: most - 1], tr_count("{count} other", "{count} others", len(words) - most + 1)]
    if len(words) > 1:
        words = [isolate(word) for word in words]
    if current().is_english:
        return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
    from babel.lists import format_list

    return format_list(words, locale=current().locale)


def series(items: Iterable[str]) -> str:
    """a; b; c: for items that may have commas of their own."""
    return tr_in("between the items of a series", "; ").join(map(isolate, items))


def year_spans(years: Iterable[int]) -> str:
    """1998–2001, 2005 and 2007."""
    spans: list[list[int]] = []
    for each in sorted(set(map(int, years))):
        if spans and each == spans[-1][1] + 1:
            spans[-1][1] = each
        else:
            spans.append([each, each])
    texts = (year(first) if first == last else tr("{first}–{last}", first=first, last=last) for first, last in spans)
    return listing(texts, most=200)


def _rounded(value: float, figures: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    # Twelve digits, so that 0.145 is a tie, as it is written, and not 0.14499999999999999.
    number = Decimal(f"{value:z.12g}")
    if not number.is_finite() or number == 0:
        return number
    rounded = number.quantize(Decimal(1).scaleb(number.adjusted() - figures + 1), rounding)
    if rounded.adjusted() > number.adjusted():  # 9.996 has become 10.00, which is a figure too many
        rounded = rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - figures + 1))
    return rounded


def _written(number: Decimal) -> str:
    if not number.is_finite():
        return _not_finite(float(number))
    return local(f"{number:,f}" if -7 < number.adjusted() < 18 else f"{number:e}")


def _not_finite(value: float) -> str:
    return MISSING if math.isnan(value) else "∞" if value > 0 else local("-∞")


def _unit_name(unit: str) -> str:
    if found := _PERCENT_EFFORT.fullmatch(unit):
        return tr(PERCENT_EFFORT, year=int(found[1]))
    return tr(unit) if unit in _UNITS or unit == PERCENT_OF_MSY_EFFORT else unit


def _own_scale(unit: str) -> tuple[int, str]:
    """thousand t is 1,000 and t."""
    word, _, rest = unit.partition(" ")
    return next(((size, rest) for size, name in ENGLISH_SCALES.items() if name and name == word), (1, unit))


def _with_unit(number: Decimal, unit: str) -> str:
    """A language that counts in myriads says 26.47万吨 for 264,700 t."""
    if unit and _MYRIAD in scales() and number.is_finite():
        own, unit = _own_scale(unit)
        factor = max(size for size in scales() if size == 1 or size <= abs(number * own))
        return _joined(_written((number * own / factor).normalize()), scaled_unit(unit, factor))
    return _joined(_written(number), scaled_unit(unit))


def _joined(first: str, unit: str) -> str:
    if not first or not unit:
        return first or unit
    if unit.startswith("%"):
        return first + local("%") + unit[1:]
    space = "" if unicodedata.east_asian_width(unit[0]) == "W" else " "
    return f"{isolate(first)}{space}{isolate(unit)}"

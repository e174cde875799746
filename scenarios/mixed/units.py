"""The units that the headers state. Nothing is converted, so they must agree."""

import re
from collections.abc import Iterator, Mapping

from scenarios.errors import InputError
from scenarios.mixed.columns import LAYOUTS
from scenarios.tables.headers import words
from scenarios.tables.table import Column, Table

_MASSES = {
    word: unit
    for unit, spellings in {
        "t": "t mt tonne tonnes ton tons تن 吨",
        "kg": "kg kgs kilo kilogram kilograms کیلوگرم کیلو 千克 公斤",
        "kt": "kt 千吨",
        "万吨": "万吨",
        "lb": "lb lbs",
    }.items()
    for word in spellings.split()
}
_THOUSAND = {"000", "1000", "thousand", "هزار"}
_PER = re.compile(r"/|\bper\b|\bبر\b", re.IGNORECASE)


def units_of(tables: Mapping[str, Table], others: Mapping[str, str]) -> dict[str, str]:
    """The scenario's `units`, as far as they are stated. `others` holds units of mass by where they were stated."""
    stated, currency = dict(others), ""
    for column, is_price in _measured(tables):
        money, *per = _PER.split(column.unit, maxsplit=1) if is_price else ("", column.unit)
        stated[f"{column.source}, column {column.header!r}"] = "".join(per)
        currency = currency or (money.strip() if not _mass(money) else "")
    masses = {mass: place for place, unit in stated.items() if (mass := _mass(unit))}
    if len(masses) > 1:
        (one, here), (other, there), *_ = masses.items()
        raise InputError(
            f"{here} goes by {one}, but {there} by {other}. Nothing is converted: give every mass, and every price, "
            "for the same unit."
        )
    return {key: unit for key, unit in (("mass", next(iter(masses), "")), ("currency", currency)) if unit}


def _measured(tables: Mapping[str, Table]) -> Iterator[tuple[Column, bool]]:
    for layout in LAYOUTS:
        for heading in layout.headings if layout.name in tables else ():
            if heading.kind in ("mass", "price") and (column := tables[layout.name].get(heading.role.name)):
                yield column, heading.kind == "price"


def _mass(unit: str) -> str:
    parts = [word.casefold() for word in words(unit)]
    mass = next((_MASSES[part] for part in parts if part in _MASSES), "")
    return {"t": "kt", "kg": "t"}.get(mass, mass) if _THOUSAND & set(parts) else mass

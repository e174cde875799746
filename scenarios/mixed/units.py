"""The units that the headers state. Nothing is converted, so they must agree."""

import re
from collections.abc import Iterator, Mapping

from scenarios.errors import InputError
from scenarios.mixed.columns import LAYOUTS
from scenarios.tables.masses import mass_unit
from scenarios.tables.table import Column, Table

_PER = re.compile(r"/|\bper\b|\bبر\b", re.IGNORECASE)


def units_of(tables: Mapping[str, Table], others: Mapping[str, str]) -> dict[str, str]:
    """The scenario's `units`, as far as they are stated. `others` holds units of mass by where they were stated."""
    stated, currency = dict(others), ""
    for column, is_price in _measured(tables):
        money, *per = _PER.split(column.unit, maxsplit=1) if is_price else ("", column.unit)
        stated[f"{column.source}, column {column.header!r}"] = "".join(per)
        currency = currency or (money.strip() if not mass_unit(money) else "")
    masses = {mass: place for place, unit in stated.items() if (mass := mass_unit(unit))}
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

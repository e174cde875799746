"""Matches the names in one table with those in another."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from scenarios.errors import Mistake
from scenarios.mixed.rows import Row
from scenarios.tables.headers import spelling


def respelt(names: Iterable[str], known: Collection[str]) -> dict[str, str]:
    """Each name as `known` spells it, where only letter case or the keyboard differs; otherwise as it is."""
    alike: dict[str, list[str]] = {}
    for name in known:
        alike.setdefault(spelling(name), []).append(name)
    return {name: same[0] if len(same := alike.get(spelling(name), [])) == 1 else name for name in names}


def repeats(rows: Sequence[Row], names: Sequence[str], remedy: str) -> Iterator[Mistake]:
    """`names` says what each row is about."""
    first: dict[str, Row] = {}
    for name, row in zip(names, rows, strict=True):
        if (earlier := first.setdefault(name, row)) is not row:
            yield row.mistake("", f"{name} is in row {earlier.table.rows[earlier.index]} too: {remedy}")

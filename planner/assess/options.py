"""The options of `assess` and `estimate`, checked, whether they come as numbers or as typed text."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from planner.assess.effort import fleet_number
from planner.assess.reading.labels import LONGEST_NAME
from scenarios.errors import InputError, suggest
from scenarios.quantities import number, whole_number
from scenarios.tables.headers import key
from scenarios.tables.table import listed
from scenarios.text import plain_digits

T = TypeVar("T")
Amount = float | str
ByFleet = Amount | Mapping[str, Amount]

LEAST_DRAWS, MOST_DRAWS = 20, 1_000_000
MOST_LAG = 20
MOST_CREEP = 0.2
STATE_SPACE, LIKELIHOOD = METHODS = ("state-space", "likelihood")
_LIST_OR_NUMBER = re.compile(r"\d+,\d\d?|0,\d+|\d{1,3}(,\d{3})+(\.\d*)?")


def _read(option: str, value: Any, convert: Callable[[Any], T]) -> T:
    try:
        return convert(value)
    except ValueError as error:
        raise InputError(f"{option} is {value!r}: {error}.") from None


def amount(option: str, value: Any, *, zero: bool = False) -> float:
    result = _read(option, value, number)
    if result < 0 or (result == 0 and not zero):
        raise InputError(f"{option} is {value}, but must be {'zero or more' if zero else 'above zero'}.")
    return result


def amounts(option: str, values: Amount | Iterable[Amount] | None, *, zero: bool = False) -> list[float]:
    """One value or several, in rising order; text may hold a list, as in `2.8,3.0,3.2`."""
    if values is None:
        return []
    found = []
    for value in values if isinstance(values, Iterable) and not isinstance(values, str) else [values]:
        if isinstance(value, str) and _LIST_OR_NUMBER.fullmatch(plain_digits(value)):
            raise InputError(
                f"{option} {value} could be one number or several. Write one number without a comma, "
                f"or give {option} once for each."
            )
        parts = re.split(r"\s*[,;،]\s*", plain_digits(value)) if isinstance(value, str) else [value]
        found += [amount(option, part, zero=zero) for part in parts]
    return sorted(set(found))


def whole(option: str, value: Any, least: int, most: float = math.inf) -> int:
    result = _read(option, value, whole_number)
    if not least <= result <= most:
        span = f"{least} or more" if most == math.inf else f"from {least} to {most:,}"
        raise InputError(f"{option} is {value}, but must be {span}.")
    return result


def choice(option: str, value: str, choices: Sequence[str]) -> str:
    if (word := str(value).strip().lower()) not in choices:
        raise InputError(f"{option} is {value!r}: {suggest(word, choices)}")
    return word


def stock_name(text: str) -> str:
    """On one line, and short enough for a scenario."""
    return " ".join(text.split())[:LONGEST_NAME] or "stock"


def by_fleet(option: str, value: ByFleet | None, fleets: tuple[str, ...]) -> list[float] | None:
    """One amount for each fleet, in their order."""
    if value is None:
        return None
    if not isinstance(value, Mapping):
        return [amount(option, value, zero=True)] * len(fleets)
    given = {fleet_number(fleets, str(name), option): amount(option, each, zero=True) for name, each in value.items()}
    if missing := [fleet for index, fleet in enumerate(fleets) if index not in given]:
        raise InputError(f"{option} is not given for {listed(missing)}. Add {option} {missing[0]}=AMOUNT.")
    return [given[index] for index in range(len(fleets))]


def of_these(option: str, value: ByFleet | None, names: Iterable[str], known: Sequence[str]) -> ByFleet | None:
    """Of amounts by name, those for `names`. Each must be for one of the `known` fleets or stocks."""
    if not isinstance(value, Mapping):
        return value
    keys, wanted = ({key(name) or name for name in own} for own in (known, names))
    for name in map(str, value):
        if (key(name) or name) not in keys:
            kind = "stock" if option == "--price" else "fleet"
            raise InputError(f"{option} names the {kind} {name!r}, but the table's {kind}s are {listed(known, 20)}.")
    return {name: each for name, each in value.items() if (key(str(name)) or name) in wanted}


def has_fleet(fleets: tuple[str, ...], standard: str | None, known: Sequence[str]) -> bool:
    """Whether the standard fleet, which must be one of the `known`, fishes this stock."""
    return standard is not None and known[fleet_number(tuple(known), standard, "--standard")] in fleets


def typed_by_fleet(option: str, texts: Sequence[str] | None) -> ByFleet | None:
    """`--cost 5`, or `--cost boats=5 --cost ships=80`; or likewise by stock or by index."""
    if not texts:
        return None
    if len(texts) == 1 and "=" not in texts[0]:
        return texts[0]
    pairs = {name.strip(): value for name, _, value in (text.rpartition("=") for text in texts)}
    if "" in pairs or len(pairs) < len(texts):
        if option == "--price":
            raise InputError("Give --price once for all stocks, or once for each, as in --price hake=2500.")
        if option == "--index-timing":
            raise InputError(f"Give {option} once for all indices, or once for each, as in {option} survey=0.8.")
        raise InputError(f"Give {option} once for all fleets, or once for each, as in {option} boats=120.")
    return pairs


def covariate(text: str) -> tuple[str, int, bool]:
    """The header, the lag and whether it enters alone, from `rainfall`, `rainfall:1` or `rainfall:1:alone`."""
    found = re.fullmatch(r"(.*?)(?::\s*(-?\d+))?(:\s*alone)?", text.strip(), re.IGNORECASE | re.DOTALL)
    assert found is not None
    return found[1], whole(f"The lag in --covariate {text}", found[2] or 0, 0, MOST_LAG), bool(found[3])


def factors(effort: Sequence[str]) -> list[str]:
    """The headers whose product is effort, from `boats*days` or from a list."""
    texts = [effort] if isinstance(effort, str) else effort
    return [header.strip() for text in texts for header in re.split("[*×]", text) if header.strip()]


def creep(value: Amount | None) -> float:
    rate = _read("--creep", value or 0, number)
    if abs(rate) > MOST_CREEP:
        raise InputError(f"--creep is {value}, but is a yearly rate of at most {MOST_CREEP:.0%}, as in --creep 3%.")
    return rate


def timing(value: ByFleet | None) -> dict[str, float]:
    """The share of the year gone, by the index's name. The empty name stands for all."""
    given = {} if value is None else value if isinstance(value, Mapping) else {"": value}
    shares = {str(name): amount("--index-timing", share, zero=True) for name, share in given.items()}
    if (late := max(shares.values(), default=0)) > 1:
        raise InputError(
            f"--index-timing is {late:g}, but is the share of the year gone, from 0 to 1. "
            "For the middle of October, give 0.8."
        )
    return shares


def price(value: Amount | None, cost: object) -> float | None:
    if value is None and cost is not None:
        raise InputError("--cost needs --price too, to tell what the catch earns.")
    return None if value is None else amount("--price", value)

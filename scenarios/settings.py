"""Values that may be given once, by name, by year, or by name and then by year.

After validation a name is a `str` key and a year an `int` key, so a stock called 2020 is never taken for a year.
"""

import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler, ValidationError, ValidationInfo
from pydantic_core import InitErrorDetails, core_schema

from scenarios.errors import suggest
from scenarios.quantities import Quantity, quantity, split, whole_number
from scenarios.text import plain_digits

#: A quantity, None, or a mapping from names or years to these.
Setting = Any
Kind = Literal["stock", "fleet", "impact"]

FIRST_YEAR, LAST_YEAR = 0, 9999
# No plan is this long, and Solar Hijri years are further than this from Gregorian ones.
_ANOTHER_CALENDAR = 400
_SPAN_OF_YEARS = re.compile(r"(\d{4})\s*[-–~]\s*(\d{4})")


def each(entries: Mapping[str, Any], read: Callable[[str, Any], tuple[Any, Any]]) -> dict[Any, Any]:
    """Reads every entry of a mapping, and raises all the mistakes together, each under its own key."""
    result: dict[Any, Any] = {}
    errors: list[InitErrorDetails] = []
    for key, value in entries.items():
        try:
            result.update([read(str(key), value)])
        except ValidationError as nested:
            errors += [_located((key, *e["loc"]), e["input"], e["ctx"]["error"]) for e in nested.errors()]
        except ValueError as error:
            errors.append(_located((key,), value, error))
    if errors:
        raise ValidationError.from_exception_data("setting", errors)
    return result


def _located(place: tuple[str | int, ...], found: Any, error: ValueError) -> InitErrorDetails:
    return InitErrorDetails(type="value_error", loc=place, input=found, ctx={"error": error})


class KeyMistake(ValueError):
    """The key is at fault, not its value."""


def known_name(name: str, kind: Kind, names: Collection[str]) -> str:
    if names and name not in names:
        raise KeyMistake(f"there is no {kind} called '{name}': {suggest(name, names)}")
    return name


def _as_year(key: str) -> int | None:
    try:
        year = whole_number(key)
    except ValueError:
        return None
    return year if FIRST_YEAR <= year <= LAST_YEAR else None


@dataclass(frozen=True)
class Accepts:
    """Annotates a field with the forms that its setting may take."""

    units: Sequence[str] = ()
    by: Kind | None = None
    by_year: bool = True
    optional: bool = True
    """Whether null is allowed, and so whether a schedule may begin after the first year."""
    least: float = 0.0
    most: float = math.inf
    """The largest plain number."""
    positive: bool = False
    whole: bool = False
    is_amount: bool = False
    """Of fish, effort, jobs or money, so that a bare percentage cannot be what was meant."""

    def read(self, value: Any, context: Mapping[str, Any]) -> Setting:
        if self.by == "impact" and value is not None and not context.get("impact", True):
            raise ValueError("no fleet has any impacts: give them to the fleets first, as in impacts: {turtles: 0.002}")
        if self.by and value == {}:
            return None
        if not (self.by and isinstance(value, Mapping)):
            return self._schedule(value, context)
        kind, names = self.by, context.get(self.by, ())
        unnamed = all(str(key) not in names for key in value)
        if (
            self.by_year
            and unnamed
            and all(_as_year(key) is not None or _SPAN_OF_YEARS.fullmatch(key) for key in map(str, value))
        ):
            return self._schedule(value, context)
        return each(value, lambda name, item: (known_name(name, kind, names), self._schedule(item, context)))

    def _schedule(self, value: Any, context: Mapping[str, Any]) -> Setting:
        if not (self.by_year and isinstance(value, Mapping) and value):
            return self._single(value)
        steps = dict(sorted(each(value, self._step).items()))
        if len(steps) < len(value):
            raise ValueError("a year is given twice: keep one")
        start = context.get("start_year", min(steps))
        if far := [year for year in steps if abs(year - start) > _ANOTHER_CALENDAR]:
            raise ValueError(f"{far[0]} is far from start_year, which is {start}: set both in the same calendar")
        if not self.optional and min(steps) > start:
            raise ValueError(f"the first value is for {min(steps)}: add one for start_year, {start}")
        return steps

    def _step(self, key: str, value: Any) -> tuple[int, Quantity | None]:
        if span := _SPAN_OF_YEARS.fullmatch(key):
            raise KeyMistake(f"each value holds until the next: write {{{span[1]}: ..., {int(span[2]) + 1}: ...}}")
        if (year := _as_year(key)) is None:
            raise KeyMistake(f"'{key}' is not a year: write each year in which the value changes, as {{2030: ...}}")
        if isinstance(value, Mapping) and self.by:
            raise ValueError(f"put the {self.by} first and the year inside it: {{name: {{{year}: ...}}}}")
        return year, self._single(value)

    def _single(self, value: Any) -> Quantity | None:
        if self.optional and (value is None or str(value).casefold() == "none"):
            return None
        if self.by_year and isinstance(value, list):
            raise ValueError("give each value the year from which it holds, as in {2030: ..., 2031: ...}")
        if self.is_amount and isinstance(value, str) and plain_digits(value).endswith("%"):
            remedy = " or ".join(f"{value} {unit}" for unit in self.units) or "an amount"
            raise ValueError(f"a percentage of what? Write {remedy}")
        result = whole_number(value) if self.whole else quantity(value, self.units)
        amount, unit = split(result)
        if amount < self.least or (self.positive and amount == 0):
            raise ValueError(f"must be {'above' if self.positive else 'at least'} {self.least:g}")
        if not unit and amount > self.most:
            hint = f": for a percentage write {amount:g}%" if self.most <= 10 and amount <= 100 else ""
            raise ValueError(f"must be at most {self.most:g}{hint}")
        return result

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        def validate(value: Any, info: ValidationInfo) -> Setting:
            return self.read(value, info.context or {})

        return core_schema.with_info_plain_validator_function(validate)

    def __get_pydantic_json_schema__(self, schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        types = ["number", "string", *["null"] * self.optional]
        form: dict[str, Any] = {"type": types}
        for _ in range(self.by_year + bool(self.by)):
            form = {"type": [*types, "object"], "additionalProperties": form}
        return form | ({"x-by": self.by} if self.by else {})


def amounts(setting: Setting) -> list[Quantity]:
    """Every quantity in a setting."""
    if isinstance(setting, Mapping):
        return [amount for item in setting.values() for amount in amounts(item)]
    return [] if setting is None else [setting]


def is_by_name(setting: Setting) -> bool:
    return isinstance(setting, Mapping) and isinstance(next(iter(setting)), str)


def steps(setting: Setting, name: str = "", default: Quantity | None = None) -> list[tuple[int, Quantity | None]]:
    """For one stock or fleet, each value with the year from which it holds. What the setting omits has the default."""
    own = setting.get(name, default) if is_by_name(setting) else setting
    return [(FIRST_YEAR, default), *own.items()] if isinstance(own, Mapping) else [(FIRST_YEAR, own)]

"""Numbers as people type them (`5%`, `2/3`, `1,497,446`), and multiples of a reference point (`0.9 MSY`)."""

import math
import re
from collections.abc import Sequence
from numbers import Real
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from scenarios.errors import suggest
from scenarios.text import plain_digits

#: A number, or text in the form that `quantity` writes: `MCY`, `0.9 MSY`.
Quantity = float | str

LARGEST = 1e30
SMALLEST = 1e-30

_MYRIADS = {"万": 1e4, "亿": 1e8}
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([, '’]\d{3})+(\.\d*)?")
_TWO_READINGS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_MULTIPLE = re.compile(r"(?P<amount>.*?)\s*(?:[*×x]|of)?\s*(?P<unit>[A-Za-z_]+)")


def number(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real | str):
        raise ValueError("expected a number")
    try:
        result = _from_text(plain_digits(value)) if isinstance(value, str) else float(value)
    except OverflowError:
        result = math.inf
    if result and not SMALLEST <= abs(result) <= LARGEST:
        raise ValueError(f"expected a finite number, of a size between {SMALLEST:g} and {LARGEST:g}")
    return result


def _from_text(text: str) -> float:
    if _TWO_READINGS.fullmatch(text):
        raise ValueError(f"the comma has two readings: write {text.replace(',', '')} or {text.replace(',', '.')}")
    if text.count("%") == 1 and text.endswith("%"):
        return float(f"{_from_text(text[:-1].strip()) / 100:.15g}")
    if text[-1:] in _MYRIADS and text[-2:-1].isdigit():
        return float(f"{_from_text(text[:-1]) * _MYRIADS[text[-1]]:.15g}")
    if text.count("/") == 1:
        top, bottom = (_from_text(part.strip()) for part in text.split("/"))
        if not bottom:
            raise ValueError("this divides by zero")
        return top / bottom
    try:
        return float(re.sub("[, '’]", "", text) if _GROUPED.fullmatch(text) else text.replace(",", "."))
    except ValueError:
        raise ValueError("expected a number, such as 1500, 1.7e-5, 5% or 2/3, with no unit") from None


def whole_number(value: Any) -> int:
    if isinstance(value, int) and not isinstance(value, bool):
        return value
    if (result := number(value)) != int(result):
        raise ValueError("expected a whole number")
    return int(result)


def quantity(value: Any, units: Sequence[str]) -> Quantity:
    """A number, or a multiple of one of `units`."""
    match = _MULTIPLE.fullmatch(plain_digits(value)[:100]) if units and isinstance(value, str) else None
    if match is None:
        return number(value)
    unit = next((unit for unit in units if unit.casefold() == match["unit"].replace("_", "").casefold()), None)
    if unit is None:
        raise ValueError(
            f"expected a number with no unit, or a multiple of a reference point: {suggest(match['unit'], units)}"
        )
    return join(number(match["amount"] or 1), unit)


def split(value: Quantity) -> tuple[float, str]:
    """The amount and its unit, which is empty for a plain number."""
    if not isinstance(value, str):
        return value, ""
    amount, _, unit = value.rpartition(" ")
    return float(amount or 1), unit


def join(amount: float, unit: str) -> Quantity:
    if not unit:
        return amount
    return unit if amount == 1 else f"{amount!r} {unit}".replace(".0 ", " ")


def _switch(value: Any) -> bool:
    """null lifts a switch, as it does any other limit."""
    word = str(value).strip().casefold()
    if word not in ("true", "yes", "on", "false", "no", "off", "none"):
        raise ValueError("write true or false")
    return word in ("true", "yes", "on")


_typed_number = BeforeValidator(number, json_schema_input_type=float | str)
Number = Annotated[float, _typed_number]
Positive = Annotated[float, Field(gt=0), _typed_number]
NonNegative = Annotated[float, Field(ge=0), _typed_number]
Share = Annotated[float, Field(ge=0, le=1), _typed_number]
FractionUnderOne = Annotated[float, Field(ge=0, lt=1), _typed_number]
Switch = Annotated[bool, BeforeValidator(_switch, json_schema_input_type=bool | str | None)]
Whole = Annotated[int, BeforeValidator(whole_number)]

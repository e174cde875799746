"""Sentences that results keep: the English text, with the code and the facts from which to word it again.

A module of `reports` that is called messages.py words them, one function each:

    @message
    def overfishing(stocks: list[str], excess: float) -> str:
        return tr("Fishing pressure on {stocks} is ...", stocks=numbers.listing(stocks), ...)

The function's name is the code, and its parameters are the facts. Stored folders hold both, so neither may change,
though the words may, and a parameter with a default may be added.
"""

import dataclasses
import importlib
import inspect
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache, wraps
from pathlib import Path
from typing import Any, ParamSpec, Self

from reports.language.languages import PLAIN, current, using
from reports.language.sentences import isolate

Facts = ParamSpec("Facts")

_wordings: dict[str, Callable[..., str]] = {}
_UNKNOWN = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError)
"""What comes of a code or facts that this version lacks, as when a later one wrote them."""


class Message(str):
    """To a program it is the English sentence. Any operation on it gives a plain string, which stays English."""

    code: str
    arguments: dict[str, Any]

    def __new__(cls, text: str, code: str, arguments: dict[str, Any]) -> Self:
        self = super().__new__(cls, text)
        self.code, self.arguments = code, arguments
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, (str(self), self.code, self.arguments)


def message(wording: Callable[Facts, str]) -> Callable[Facts, Message]:
    """The facts may be text, numbers, None, other messages, and lists and dicts of these."""
    code, signature = wording.__name__, inspect.signature(wording)
    if _wordings.setdefault(code, wording).__module__ != wording.__module__:
        raise ValueError(f"two messages have the code {code}")

    @wraps(wording)
    def make(*args: Facts.args, **kwargs: Facts.kwargs) -> Message:
        arguments = _plain(signature.bind(*args, **kwargs).arguments)
        with using(PLAIN):
            return Message(_wordings[code](**arguments), code, arguments)

    return make


def translated(text: str) -> str:
    """A message in the current language. Other text, such as the user's own or an old folder's, stays as it is."""
    if isinstance(text, Message) and current() != PLAIN:
        with suppress(*_UNKNOWN):
            return _wording(text.code)(**text.arguments)
    return isolate(str(text))


def worded(entries: Iterable[Mapping[str, Any]]) -> Iterator[Message]:
    """The message that each code and its arguments make today, leaving out any that make none."""
    for entry in entries:
        with suppress(*_UNKNOWN):
            yield message(_wording(entry["code"]))(**_decoded(entry["arguments"]))


def codes(value: Any) -> dict[str, Any]:
    """For summary.json: the code and arguments of each message within a value, by its English text."""
    return {str(each): _encoded(each) for each in _within(value)}


def restored(value: Any, stored: Mapping[str, Any]) -> Any:
    """The value, with a message again in the place of each text for which `codes` gave one."""
    if isinstance(value, str):
        return Message(value, stored[value]["code"], _decoded(stored[value]["arguments"])) if value in stored else value
    if isinstance(value, dict):
        return {key: restored(item, stored) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(restored(item, stored) for item in value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        names = [field.name for field in dataclasses.fields(value) if field.init]
        return dataclasses.replace(value, **{name: restored(getattr(value, name), stored) for name in names})
    return value


def _within(value: Any) -> Iterator[Message]:
    if isinstance(value, Message):
        yield value
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _within(item)
    elif dataclasses.is_dataclass(value):
        yield from _within([getattr(value, field.name) for field in dataclasses.fields(value)])


def _plain(fact: Any) -> Any:
    """As it will be when it is read back, so that a message is worded the same before and after."""
    if hasattr(fact, "tolist"):  # numpy's and pandas's
        fact = fact.tolist()
    if fact is None or isinstance(fact, str | int | float):
        return fact
    if isinstance(fact, Mapping):
        return {str(key): _plain(item) for key, item in fact.items()}
    return [_plain(item) for item in fact]


def _encoded(message: Message) -> dict[str, Any]:
    def encoded(fact: Any) -> Any:
        if isinstance(fact, Message):
            return {"$message": str(fact), **_encoded(fact)}
        if isinstance(fact, float) and not math.isfinite(fact):
            return {"$number": str(fact)}
        if isinstance(fact, dict):
            return {key: encoded(item) for key, item in fact.items()}
        return [encoded(item) for item in fact] if isinstance(fact, list) else fact

    return {"code": message.code, "arguments": encoded(message.arguments)}


def _decoded(fact: Any) -> Any:
    if not isinstance(fact, dict):
        return [_decoded(item) for item in fact] if isinstance(fact, list) else fact
    if "$message" in fact:
        return Message(fact["$message"], fact["code"], _decoded(fact["arguments"]))
    return float(fact["$number"]) if "$number" in fact else {key: _decoded(item) for key, item in fact.items()}


def _wording(code: str) -> Callable[..., str]:
    if code not in _wordings:
        _import_wordings()
    return _wordings[code]


@cache
def _import_wordings() -> None:
    package = Path(__file__).parents[1]
    for path in sorted(package.rglob("messages.py")):
        importlib.import_module(".".join(path.relative_to(package.parent).with_suffix("").parts))

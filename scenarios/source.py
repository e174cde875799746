"""Reading a file or a mapping into a schema, with every mistake traced to its line."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from scenarios.errors import FULL_WIDTH, InputError, Mistake, suggest
from scenarios.section import Section
from scenarios.settings import KeyMistake
from scenarios.tables import workbooks
from scenarios.text import decode_with_guess, read_bytes
from scenarios.yaml_text import MOST_BYTES, MOST_DEPTH, KeyPath, parse

File = str | os.PathLike[str]
Input = File | Mapping[str, Any]
S = TypeVar("S", bound=Section)


@dataclass(frozen=True)
class Source:
    """Raw data, and where each key of it was written."""

    data: Mapping[str, Any]
    file: Path | None = None
    lines: Mapping[KeyPath, int] = field(default_factory=dict)
    repeats: tuple[Mistake, ...] = ()
    guesses: tuple[tuple[str, str, str], ...] = ()
    """For a file that is not in UTF-8: its name, the code page that it was read in, and a name as that gives it."""
    text: str | None = None
    """What the data were read from, if that was text."""
    within: Path | None = None
    """The folder outside which no file that the data name is read."""

    @property
    def directory(self) -> Path:
        """Where the names of other files start from."""
        return self.file.parent if self.file else Path()

    def path_of(self, name: str) -> Path:
        """Of a file that the data name."""
        return confined(self.directory / name, self.within)

    def mistake(self, path: KeyPath, message: str) -> Mistake:
        """A mistake at `path`, on the line of the nearest key that was written."""
        line = next((self.lines[path[:n]] for n in range(len(path), 0, -1) if path[:n] in self.lines), None)
        return Mistake(message, str(self.file) if self.file else None, line, ".".join(map(str, path)) or None)

    def validate(self, schema: type[S], found: Iterable[Mistake] = (), **context: Any) -> S:
        """The data in the schema. Mistakes already `found` are reported together with those that it finds."""
        mistakes = [*self.repeats, *found]
        try:
            value = schema.model_validate(self.data, context=schema.context(self.data) | context)
        except ValidationError as error:
            mistakes += self._explain(error.errors(), schema)
        if mistakes:
            raise InputError(sorted(dict.fromkeys(mistakes), key=lambda mistake: mistake.line or 0))
        return value

    def _explain(self, errors: list[ErrorDetails], schema: type[Section]) -> Iterator[Mistake]:
        unknown = {
            error["loc"]: _unknown_key(str(error["loc"][-1]), error["input"], _keys_at(schema, error["loc"][:-1]))
            for error in errors
            if error["type"] == "extra_forbidden"
        }
        hints = {(place[:-1], message) for place, message in unknown.items()}
        for error in errors:
            place = error["loc"]
            if error["type"] == "missing" and (place[:-1], f"unknown key: did you mean '{place[-1]}'?") in hints:
                continue
            yield self.mistake(self._written(error), unknown.get(place) or _message(error, schema))

    def _written(self, error: ErrorDetails) -> KeyPath:
        """The error's path without the labels that pydantic adds for unions and keys."""
        path: list[str | int] = []
        data: Any = self.data
        for step in error["loc"]:
            if isinstance(data, Mapping) and str(step) in data:
                data = data[str(step)]
                path.append(str(step))
            elif isinstance(data, list) and isinstance(step, int) and step < len(data):
                data = data[step]
                path.append(step)
        return (*path, error["loc"][-1]) if error["type"] == "missing" else tuple(path)


def confined(path: Path, folder: Path | None) -> Path:
    if folder and ("\0" in str(path) or not Path(os.path.realpath(path)).is_relative_to(folder.resolve())):
        raise InputError(f"{path.name} is outside the working folder: copy it into the folder, and name the copy")
    return path


def read(given: Input) -> Source:
    if isinstance(given, Mapping):
        return Source(_with_text_keys(given))
    if isinstance(given, str) and "\n" in given:
        return parsed(given, None)
    if not isinstance(given, str | os.PathLike):
        raise InputError(
            f"expected a YAML file, its text or a mapping, not {type(given).__name__}: write results to a folder first"
        )
    file = Path(given)
    if file.suffix.lower() in (".csv", ".tsv", *workbooks.SUFFIXES):
        raise InputError([Mistake("this is a table, not a scenario: `harvest assess` makes one from it", str(file))])
    text, code_page = decode_with_guess(read_bytes(file, MOST_BYTES), str(file))
    source = parsed(text, file)
    # No rule tells every code page from every other, but whoever wrote a name can.
    if code_page and (name := next(_foreign_texts(source.data), None)):
        return replace(source, guesses=((file.name, code_page, name[:60]),))
    return source


def _foreign_texts(data: Any) -> Iterator[str]:
    """The keys and values that depend on the code page."""
    if isinstance(data, str) and not data.isascii():
        yield data
    elif isinstance(data, Mapping | list | tuple):
        for item in data.items() if isinstance(data, Mapping) else data:
            yield from _foreign_texts(item)


def parsed(text: str, file: Path | None) -> Source:
    data, lines, repeats = parse(text, name := str(file or "the text"))
    if not isinstance(data, dict):
        raise InputError([Mistake("holds no `key: value` lines: `harvest init` writes an example", name)])
    return Source(data, file, lines, tuple(repeats), text=text)


def load(given: Input, schema: type[S]) -> tuple[S, Source]:
    source = read(given)
    return source.validate(schema), source


def _with_text_keys(data: Any, depth: int = 0) -> Any:
    if depth > MOST_DEPTH:
        raise InputError(f"the input is nested more than {MOST_DEPTH} deep")
    if isinstance(data, Mapping):
        return {str(key): _with_text_keys(value, depth + 1) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_with_text_keys(item, depth + 1) for item in data]
    return os.fspath(data) if isinstance(data, os.PathLike) else data


def _sections_at(annotation: Any, path: KeyPath) -> Iterator[type[BaseModel]]:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is None and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        fields = {info.alias or name: info for name, info in annotation.model_fields.items()}
        if not path:
            yield annotation
        elif path[0] in fields:
            yield from _sections_at(fields[str(path[0])].annotation, path[1:])
    else:
        for argument in arguments:
            yield from _sections_at(argument, path[1:] if origin in (dict, list, tuple) else path)


def _keys_at(schema: type[Section], path: KeyPath) -> dict[str, str | None]:
    """The keys allowed at `path`, with their descriptions."""
    return {
        info.alias or name: info.description
        for section in _sections_at(schema, path)
        for name, info in section.model_fields.items()
    }


def _unknown_key(key: str, value: Any, allowed: Mapping[str, str | None]) -> str:
    if value is None and key.replace(".", "").isdigit():
        return "inside { }, a comma ends a value: write numbers without commas"
    if ":" in key:
        return "put a space after the colon"
    return f"unknown key: {suggest(key, allowed)}" if allowed else "unknown key: remove it"


_REMEDIES = {
    "greater_than": "must be above {gt:,.10g}",
    "greater_than_equal": "must be at least {ge:,.10g}",
    "less_than": "must be under {lt:,.10g}",
    "less_than_equal": "must be at most {le:,.10g}",
    "too_short": "needs at least {min_length}",
    "too_long": "is over the limit of {max_length:,} entries: split the work between several files",
    "dict_type": "expected `name: value` entries, indented or inside {{ }}",
    "model_type": "expected `key: value` entries, indented or inside {{ }}",
    "string_type": "expected text: put quotes around it",
    "literal_error": "choose from {expected}",
    "value_error": "{error}",
}


def _fits(value: float, most: float, kind: str) -> bool:
    return value < most or (value == most and kind == "less_than_equal")


def _message(error: ErrorDetails, schema: type[Section]) -> str:
    kind, found, place = error["type"], error["input"], error["loc"]
    if kind == "missing":
        meaning = _keys_at(schema, place[:-1]).get(str(place[-1]))
        return f"missing: add it. {meaning or ''}".strip()
    try:
        remedy = _REMEDIES[kind].format(**error.get("ctx", {}))
    except (KeyError, TypeError, ValueError):
        remedy = error["msg"][:1].lower() + error["msg"][1:]
    most = error.get("ctx", {}).get("le" if kind == "less_than_equal" else "lt", math.inf)
    if most <= 1 and isinstance(found, int | float) and found != most and _fits(found / 100, most, kind):
        remedy += f": for a percentage write {found:g}%"
    key_at_fault = place[-1:] == ("[key]",) or isinstance(error.get("ctx", {}).get("error"), KeyMistake)
    if isinstance(found, str) and "：" in found and kind != "value_error":
        remedy = FULL_WIDTH
    if key_at_fault or isinstance(found, Mapping | BaseModel):
        return remedy
    shown = "nothing" if found is None else f"{found:.12g}" if isinstance(found, float) else repr(found)
    return f"found {shown if len(shown) <= 60 else shown[:57] + '...'}; {remedy}"

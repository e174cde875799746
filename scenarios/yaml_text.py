"""YAML as people type it.

YAML's own rules read `no` as false, `010` as eight and `1e-5` as text, and let a repeated key replace the first.
Here a key is always text, a value is a number only when written as a decimal, and every key remembers its line.
"""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from scenarios.errors import FULL_WIDTH, InputError, Mistake

KeyPath = tuple[str | int, ...]

MOST_BYTES = 5_000_000
MOST_DEPTH = 20
LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)

_INTEGER = re.compile(r"[-+]?(0|[1-9][0-9]{0,17})")
_YEAR = re.compile(r"[1-9][0-9]{0,3}")
_DECIMAL = re.compile(r"[-+]?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_ODD_INDENT = re.compile(r"^[ \t\u00a0\u3000]+", re.MULTILINE)
_ODD_SPACE_AFTER_KEY = re.compile(r"(?<=:)[\u00a0\u3000]")
_MARKDOWN_FENCE = re.compile(r"^```\w*[ \r]*$", re.MULTILINE)


def tidied(text: str) -> str:
    """Without the tabs, odd spaces and Markdown fences that come with pasted text."""
    text = _ODD_INDENT.sub(lambda indent: " " * len(indent[0].expandtabs(4)), text.rstrip("\x1a"))
    return _ODD_SPACE_AFTER_KEY.sub(" ", _MARKDOWN_FENCE.sub("", text))


def parse(text: str, file: str) -> tuple[Any, dict[KeyPath, int], list[Mistake]]:
    """The data, the line of each key, and the keys that were repeated."""
    text = tidied(text)
    reader = _Reader(yaml.parse(text, Loader=LOADER), file)
    try:
        return reader.document(), reader.lines, reader.repeats
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        began = f" ({error.context} from line {error.context_mark.line + 1})" if error.context_mark else ""
        remedy = "check the indentation and brackets, put a space after each colon, and quote text that holds ': '"
        if line and any("：" in each.partition("#")[0] for each in text.splitlines()[max(line - 2, 0) : line]):
            remedy = FULL_WIDTH
        raise InputError([Mistake(f"not valid YAML: {error.problem}{began}; {remedy}", file, line)]) from None
    except yaml.YAMLError:
        raise InputError([Mistake("holds control characters: save it as plain UTF-8 text", file)]) from None


def dump(data: Any) -> str:
    """YAML that `parse` reads back as the same data."""
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=110)


def dump_inline(value: Any) -> str:
    """One value, on one line."""
    options: dict[str, Any] = {"sort_keys": False, "allow_unicode": True, "default_flow_style": True, "width": 10**9}
    return yaml.dump([_with_plain_years(value)], Dumper=_Dumper, **options).strip()[1:-1]


def _with_plain_years(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return {int(key) if _YEAR.fullmatch(str(key)) else key: _with_plain_years(own) for key, own in value.items()}


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_text(self, text: str) -> yaml.ScalarNode:
        return self.represent_scalar("tag:yaml.org,2002:str", text, style=None if scalar(text) == text else "'")


_Dumper.add_representer(str, _Dumper.represent_text)
_Dumper.add_representer(tuple, _Dumper.represent_list)


def scalar(text: str) -> Any:
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _DECIMAL.fullmatch(text) else _WORDS.get(text.lower(), text)


class _Reader:
    """Builds the data from the parser's events, so that size and depth are refused before they cost anything."""

    def __init__(self, events: Iterator[Any], file: str) -> None:
        self.events, self.file = events, file
        self.lines: dict[KeyPath, int] = {}
        self.repeats: list[Mistake] = []
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        self.size = 0
        self.deepest = 0

    def document(self) -> Any:
        data = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                another = self.node(next(self.events), ())
                if data is not None and another is not None:
                    raise self.refusal(event, "a second document starts here: keep one to a file")
                data = another if data is None else data
        return data

    def refusal(self, event: Any, message: str) -> InputError:
        return InputError([Mistake(message, self.file, event.start_mark.line + 1)])

    def count(self, event: Any, size: int, depth: int) -> None:
        self.size += size
        self.deepest = max(self.deepest, depth)
        if depth > MOST_DEPTH:
            raise self.refusal(event, f"nested more than {MOST_DEPTH} deep: check the brackets and indentation")
        if self.size > MOST_BYTES:
            raise self.refusal(event, f"with its aliases written out the file is over {MOST_BYTES / 1e6:.0f} MB")

    def node(self, event: Any, path: KeyPath) -> Any:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refusal(event, f"*{event.anchor} names no anchor that is complete above it")
            value, size, height = self.anchors[event.anchor or ""]
            self.count(event, size, len(path) + height)
            return value
        if event.tag and event.tag.rpartition(":")[2] not in ("!", "str", "int", "float", "map", "seq", "null"):
            raise self.refusal(event, f"tags such as {event.tag} are not read: remove it, or quote the text")
        size_before, deepest_before, self.deepest = self.size, self.deepest, 0
        self.count(event, 1 + len(getattr(event, "value", "")), len(path))
        if isinstance(event, yaml.ScalarEvent):
            value = event.value if event.style or (event.tag or "").endswith("str") else scalar(event.value)
        else:
            value = self.mapping(path) if isinstance(event, yaml.MappingStartEvent) else self.sequence(path)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.size - size_before, self.deepest - len(path))
        self.deepest = max(self.deepest, deepest_before)
        return value

    def sequence(self, path: KeyPath) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            self.lines[(*path, len(items))] = event.start_mark.line + 1
            items.append(self.node(event, (*path, len(items))))
        return items

    def mapping(self, path: KeyPath) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key, line = self.key(event, path), event.start_mark.line + 1
            value = self.node(next(self.events), (*path, key))
            if key == "<<" and not getattr(event, "style", None):
                for source in value if isinstance(value, list) else [value]:
                    if not isinstance(source, dict):
                        raise self.refusal(event, "<< must be followed by the alias of a mapping")
                    merged = source | merged
            elif key in entries:
                message = f"given twice, here and on line {self.lines[(*path, key)]}: keep one, or rename it"
                self.repeats.append(Mistake(message, self.file, line, ".".join(map(str, (*path, key)))))
            else:
                entries[key], self.lines[(*path, key)] = value, line
        return merged | entries

    def key(self, event: Any, path: KeyPath) -> str:
        value = self.node(event, path)
        if isinstance(value, dict | list):
            raise self.refusal(event, "a key must be a name: put quotes around one that starts with [ or {")
        return str(getattr(event, "value", value))

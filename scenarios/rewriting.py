"""Changes a YAML text to hold other data, and leaves every other character of it as it was written.

A round trip through a YAML library would respace the file, and read `no` and `010` by rules other than ours.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

import yaml

from scenarios.errors import InputError
from scenarios.yaml_text import LOADER, dump, dump_inline, parse, tidied

_COMMENT = re.compile(r"(?:^|(?<=\s))#.*", re.MULTILINE)
_SPACE_BEFORE_COMMENT = re.compile(r" {2,}(?=#)")
# A change to an anchored value reaches its aliases, which the next pass puts back.
_PASSES = 3


def rewrite(text: str, data: Mapping[str, Any]) -> str:
    """An entry that is removed stays as a comment if it has comments of its own."""
    newline = "\r\n" if "\r\n" in text else "\n"
    text = edited = tidied(text).replace("\r\n", "\n").removesuffix("\n") + "\n"
    with suppress(InputError, yaml.YAMLError):
        for _ in range(_PASSES):
            held = parse(edited, "")[0]
            if held == data and _order(held) == _order(data):
                return edited.replace("\n", newline)
            edited = _Editor(edited).holding(held, data)
    comments = "".join(f"{comment}\n" for comment in _COMMENT.findall(text))
    return (comments + dump(dict(data))).replace("\n", newline)


def _order(data: Mapping[str, Any]) -> list[list[str]]:
    policies = data.get("policies")
    return [list(policies)] if isinstance(policies, Mapping) else []


@dataclass
class _Node:
    start: int
    end: int
    text: str = ""
    is_block: bool = False
    entries: list[tuple["_Node", "_Node"]] = field(default_factory=list)
    """Of a mapping: its keys and values."""


class _Editor:
    def __init__(self, text: str) -> None:
        self.text = text
        self._line_starts = [0, *accumulate(map(len, text.splitlines(keepends=True)))]

    def holding(self, old: Mapping[str, Any], new: Mapping[str, Any]) -> str:
        events = yaml.parse(self.text, Loader=LOADER)
        root = self._node(next(event for event in events if isinstance(event, yaml.NodeEvent)), events)
        start, end, written = (self._block if root.is_block else self._flow)(root, old, new)
        return self.text[:start] + written + self.text[end:]

    def _node(self, event: Any, events: Iterator[Any]) -> _Node:
        start, end = self._offset(event.start_mark), self._offset(event.end_mark)
        if not isinstance(event, yaml.CollectionStartEvent):
            return _Node(start, start + len(self.text[start:end].rstrip()), getattr(event, "value", ""))
        children = []
        while not isinstance(last := next(events), yaml.CollectionEndEvent):
            children.append(self._node(last, events))
        is_mapping = isinstance(event, yaml.MappingStartEvent)
        entries = list(zip(children[::2], children[1::2], strict=True)) if is_mapping else []
        end = self._offset(last.end_mark) if event.flow_style else children[-1].end
        return _Node(start, end, is_block=not event.flow_style, entries=entries)

    def _offset(self, mark: Any) -> int:
        return self._line_starts[mark.line] + mark.column

    def _line_start(self, offset: int) -> int:
        return self.text.rfind("\n", 0, offset) + 1

    def _line_end(self, offset: int) -> int:
        return self.text.index("\n", offset) + 1

    def _block(self, node: _Node, old: Mapping[str, Any], new: Mapping[str, Any]) -> tuple[int, int, str]:
        """The whole lines that a mapping takes, and what replaces them. The lines above an entry move with it."""
        start = end = self._line_start(node.entries[0][0].start)
        indent = " " * (node.entries[0][0].start - start)
        names, kept, above = _successors(node, old, new), {}, ""
        for key, value in node.entries:
            first, last = self._line_start(key.start), self._line_end(value.end)
            above, end = above + self.text[end:first], last
            if (name := names.get(key.text)) is None:
                above += _as_comments(self.text[first:last], indent)
                continue
            if name == "<<" or _is_same(old[key.text], new[name]):
                rest = self.text[key.end : last]
            else:
                rest = self._block_value(key, value, old[key.text], new[name], indent)
            kept[name], above = above + indent + self._key(key, name) + rest, ""
        written = [kept.get(name) or _entry(name, new[name], indent) for name in _written(kept, old, new, node)]
        return start, end, "".join(written) + above

    def _block_value(self, key: _Node, value: _Node, old: Any, new: Any, indent: str) -> str:
        """From the end of the key to the end of the value's last line."""
        last = self._line_end(value.end)
        if value.entries and isinstance(new, Mapping) and new:
            start, end, written = (self._block if value.is_block else self._flow)(value, old, new)
            return self.text[key.end : start] + written + self.text[end:last]
        if value.is_block:
            return f": {dump_inline(new)}\n" + _as_comments(self.text[self._line_start(key.start) : last], indent)
        lead, written, rest = self.text[key.end : value.start], dump_inline(new), self.text[value.end : last]
        if gap := _SPACE_BEFORE_COMMENT.match(rest):  # the comment keeps its column
            rest = " " * max(2, gap.end() + value.end - value.start - len(written)) + rest[gap.end() :]
        return (lead if lead[-1:].isspace() else ": ") + written + rest

    def _flow(self, node: _Node, old: Mapping[str, Any], new: Mapping[str, Any]) -> tuple[int, int, str]:
        """What lies between a mapping's braces, and what replaces it."""
        start = end = node.entries[0][0].start
        names, kept, gaps = _successors(node, old, new), {}, []
        for key, value in node.entries:
            gaps.append(self.text[end : key.start])
            end = value.end
            if (name := names.get(key.text)) is None:
                continue
            if name == "<<" or _is_same(old[key.text], new[name]):
                rest = self.text[key.end : end]
            elif value.entries and isinstance(new[name], Mapping) and new[name]:
                first, last, written = self._flow(value, old[key.text], new[name])
                rest = self.text[key.end : first] + written + self.text[last:end]
            else:
                rest = f": {dump_inline(new[name])}"
            kept[name] = self._key(key, name) + rest
        entries = [kept.get(name) or dump_inline({name: new[name]})[1:-1] for name in _written(kept, old, new, node)]
        spare = "".join(gap for gap in gaps[len(entries) :] if "#" in gap).replace(",", "", 1)
        gaps += [", "] * len(entries)
        return start, end, "".join(gap + entry for gap, entry in zip(gaps, entries, strict=False)) + spare

    def _key(self, key: _Node, name: str) -> str:
        return self.text[key.start : key.end] if name == key.text else _key(name)


def _successors(node: _Node, old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, str]:
    """What each written key that stays is now called. One whose value is in its place under a new key was renamed."""
    pairs = zip(old, new, strict=False)
    renamed = {was: now for was, now in pairs if was not in new and now not in old and old[was] == new[now]}
    return {key.text: key.text for key, _ in node.entries if key.text in new or key.text == "<<"} | renamed


def _written(kept: Mapping[str, str], old: Mapping[str, Any], new: Mapping[str, Any], node: _Node) -> list[str]:
    """The keys to write, in order. What `<<` brings in needs no entry while it is unchanged."""
    merged = old.keys() - {key.text for key, _ in node.entries}
    return ["<<"] * ("<<" in kept) + [name for name in new if name not in merged or old[name] != new[name]]


def _is_same(old: Any, new: Any) -> bool:
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        return list(old) == list(new) and all(_is_same(old[key], new[key]) for key in old)
    return old == new


def _key(name: str) -> str:
    return dump_inline({name: 0})[1:-4]


def _entry(name: str, value: Any, indent: str) -> str:
    """A new entry: on one line, unless it is a section or holds further mappings."""
    if isinstance(value, Mapping) and value and (not indent or any(isinstance(own, Mapping) for own in value.values())):
        return f"{indent}{_key(name)}:\n" + "".join(_entry(key, own, f"{indent}  ") for key, own in value.items())
    return f"{indent}{_key(name)}: {dump_inline(value)}\n"


def _as_comments(lines: str, indent: str) -> str:
    if not _COMMENT.search(lines):
        return ""
    return "".join(f"{indent}# {line.removeprefix(indent)}".rstrip() + "\n" for line in lines.splitlines())

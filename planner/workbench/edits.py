"""The changes that a page asks for. Applying one twice does no harm, so a page may repeat what was not answered."""

from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, Literal

from pydantic import BaseModel, Field

import planner
from planner.wording import tr
from planner.workbench import names

Path = tuple[str, ...]

_NAMED = ("stocks", "fleets", "policies")


class Edit(BaseModel):
    """`type`, `word` and `lines` take what was typed in a field, as a value, as text, or as a list of texts."""

    do: Literal["type", "word", "lines", "set", "remove", "rename", "move", "restore"]
    path: Path = Field(min_length=1, max_length=8)
    value: Any = None
    position: int | None = Field(None, ge=0)
    spread: tuple[Any, dict[str, Any]] | None = None
    """If the key above still holds the first, a single value, it becomes the second, a value for each name."""


@dataclass
class Edited:
    scenario: "planner.ScenarioFile"
    typed: dict[Path, str] = field(default_factory=dict)
    """Each field as it was typed."""
    refused: dict[Path, str] = field(default_factory=dict)
    """The new names that could not be given, and why."""
    renamed: dict[Path, str] = field(default_factory=dict)


def applied(scenario: "planner.ScenarioFile", edits: list[Edit]) -> Edited:
    edited, data = Edited(scenario), _apart(scenario.data)
    for edit in edits:
        if edit.do == "restore":
            edited = Edited(planner.read_scenario(scenario.file, text=str(edit.value), within=scenario.within))
            data = _apart(edited.scenario.data)
        else:
            _apply(edit, data, edited)
    if edits:
        edited.scenario = edited.scenario.with_data(data)
    return edited


def _apart(data: Any) -> Any:
    """A copy in which no two places share a value, as YAML's aliases do."""
    return {key: _apart(value) for key, value in data.items()} if isinstance(data, dict) else deepcopy(data)


def _apply(edit: Edit, data: dict[str, Any], edited: Edited) -> None:
    parent, key, text = _parent(data, edit), edit.path[-1], str(edit.value).strip()
    match edit.do:
        case "type" | "word" | "lines":
            edited.typed[edit.path] = str(edit.value)
            if not text:
                parent.pop(key, None)
            elif edit.do == "lines":
                parent[key] = [line.strip() for line in text.splitlines() if line.strip()]
            else:
                parent[key] = text if edit.do == "word" else planner.ScenarioFile.value_of(text)
        case "set":
            parent[key] = deepcopy(edit.value)
            edited.typed = {path: own for path, own in edited.typed.items() if path[: len(edit.path)] != edit.path}
        case "remove":
            impacts = names.impacts(data)
            parent.pop(key, None)
            _follow(data, edit.path, None)
            for impact in set(impacts) - set(names.impacts(data)):
                names.follow(data, "impact", impact, None)
        case "rename":
            _rename(parent, edit.path, text, edited)
            if edited.renamed.get(edit.path) == text:
                _follow(data, edit.path, text)
    if edit.position is not None and key in parent:
        items = [item for item in parent.items() if item[0] != key]
        _refill(parent, [*items[: edit.position], (key, parent[key]), *items[edit.position :]])
    _prune(data, edit.path[:-1])


def _follow(data: dict[str, Any], path: Path, name: str | None) -> None:
    if len(path) == 2 and path[0] in ("stocks", "fleets"):
        names.follow(data, path[0].removesuffix("s"), path[1], name)


def _parent(data: dict[str, Any], edit: Edit) -> dict[str, Any]:
    for depth, key in enumerate(edit.path[:-1], start=2):
        if edit.spread and depth == len(edit.path) and data.get(key) == edit.spread[0]:
            data[key] = deepcopy(edit.spread[1])
        if not isinstance(data.get(key), dict):
            data[key] = {}
        data = data[key]
    return data


def _rename(parent: dict[str, Any], path: Path, name: str, edited: Edited) -> None:
    edited.refused.pop(path, None)
    edited.typed.pop(path, None)
    if path[-1] not in parent or name == path[-1]:
        return
    if not name or name in parent:
        edited.typed[path] = name
        edited.refused[path] = tr("Give a name that no other has.")
        return
    _refill(parent, [(name if key == path[-1] else key, value) for key, value in parent.items()])
    edited.renamed[path] = name


def _refill(mapping: dict[str, Any], items: list[tuple[str, Any]]) -> None:
    mapping.clear()
    mapping.update(items)


def _prune(data: dict[str, Any], path: Path) -> None:
    """Removes the headings that were left empty. A stock, a fleet, a policy and a policy's rule stay."""
    for depth in range(len(path), 0, -1):
        parent = data
        for key in path[: depth - 1]:
            parent = parent[key]
        if parent[path[depth - 1]] or (path[0] in _NAMED and (depth <= 2 or path[2:depth] == ("rule",))):
            return
        del parent[path[depth - 1]]

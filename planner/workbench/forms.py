"""Forms made from the scenario's schema, so that a new key gets its field with no work here."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any
from urllib.parse import quote

import planner
from planner.wording import available, tr
from planner.workbench import labels
from planner.workbench.edits import Edited, Path
from planner.workbench.names import BY, impacts
from planner.workbench.rewording import reworded

Node = Mapping[str, Any]

#: For these a single value is the whole fishery's, and not each fleet's.
_OF_THE_WHOLE = ("min_profit", "min_jobs")
_AMOUNT = re.compile(r"(?P<top>\d*\.?\d+(?:e[-+]?\d+)?)?(?:/(?P<bottom>[1-9]\d*))?\s*(?P<unit>%|[A-Za-z]+)?")
_MOST_WEIGHT = 3
_ABSENT: Any = object()


@dataclass(frozen=True)
class Slider:
    value: float
    most: float
    step: float
    unit: str


@dataclass
class Field:
    path: Path
    label: str
    help: str = ""
    note: str = ""
    do: str = "type"
    """The kind of edit that it makes."""
    text: str = ""
    default: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    slider: Slider | None = None
    by: str = ""
    parts: list["Field"] = field(default_factory=list)
    """Its value for each stock or fleet; or the fields of a group, which has no `do`."""
    spread: tuple[Any, dict[str, Any]] | None = None
    mistakes: list[str] = field(default_factory=list)

    @property
    def id(self) -> str:
        return f"{self.do or 'group'}:{'/'.join(quote(key, safe='') for key in self.path)}"

    @property
    def key(self) -> str:
        return self.path[-1]

    @property
    def edit(self) -> dict[str, Any]:
        return {"do": self.do, "path": self.path} | ({"spread": self.spread} if self.spread else {})

    @property
    def limit(self) -> str:
        """The key of the limit that it sets, if it is the whole of one."""
        return self.key if self.path[-2:-1] == ("limits",) and self.do else ""

    @property
    def is_prominent(self) -> bool:
        """Whether it is in force or often wanted. The others are folded away."""
        is_inherited = self.path[0] == "policies" and self.path[2] in ("limits", "objective")
        has_effect = self.default not in ("", "0") and not self.choices
        return self.is_used or (not is_inherited and (has_effect or self.key in labels.USUAL))

    @property
    def is_used(self) -> bool:
        return bool(self.text or self.mistakes) or any(part.is_used for part in self.parts)


@dataclass(frozen=True)
class Grid:
    sheets: dict[str, str]
    """The keys that have a value for each stock, and so a grid of their own."""
    columns: list[Field]
    rows: list[tuple[Field, list[Field]]]


@cache
def _schema() -> Node:
    return planner.schema()


def _resolved(node: Node) -> Node:
    """With its reference followed, and with the types of all its alternatives."""
    branches = [_resolved(branch) for branch in node.get("anyOf", ())]
    branches += [_resolved(_schema()["$defs"][node["$ref"].rpartition("/")[2]])] if "$ref" in node else []
    merged = {key: value for own in (*branches, node) for key, value in own.items() if key not in ("anyOf", "$ref")}
    stated = [own.get("type", []) for own in (*branches, node)]
    return merged | {"type": {kind for own in stated for kind in ([own] if isinstance(own, str) else own)} - {"null"}}


@cache
def _node(path: Path) -> Node:
    if not path:
        return _resolved(_schema())
    parent = _node(path[:-1])
    return _resolved(parent["properties"][path[-1]] if "properties" in parent else parent["additionalProperties"])


def _general(path: Path) -> Path:
    """Without the name of the stock, fleet or policy."""
    return (path[0], "", *path[2:]) if len(path) > 1 and path[0] in ("stocks", "fleets", "policies") else path


def keys_of(path: Path) -> list[str]:
    """Without those that a person does not set: constants, and lists of records."""
    keys = _node(_general(path))["properties"].items()
    return [key for key, own in keys if "const" not in own and own.get("items", {}).get("type") != "object"]


class Form:
    """Makes a scenario's fields, and then puts each mistake beside the field that it concerns."""

    def __init__(self, edited: Edited) -> None:
        self.edited, self.data = edited, edited.scenario.data
        self._made: dict[str, Field] = {}

    def value(self, path: Path, otherwise: Any = None) -> Any:
        found: Any = self.data
        for key in path:
            if not isinstance(found, Mapping) or key not in found:
                return otherwise
            found = found[key]
        return found

    def names(self, *path: str) -> list[str]:
        return list(found) if isinstance(found := self.value(path), Mapping) else []

    def field(self, path: Path, inherited: Any = _ABSENT, *, slides: bool = False) -> Field:
        node, value = _node(_general(path)), self.value(path, _ABSENT)
        help_ = labels.in_prose(tr(node["description"])) if "description" in node else ""
        made = Field(path, labels.of_key(_general(path)), help_)
        if "properties" in node:
            return self._kept(self._group(made, node, value, slides))
        if isinstance(node.get("default"), Mapping) and "additionalProperties" in node:
            return self._kept(self._entries(made, node["default"], value))
        default = node.get("default") if inherited is _ABSENT else inherited
        made.text, made.default = self._text(path, value), "" if default is None else _shown(default)
        if path == ("language",):
            made.choices = {code: own.name for code, own in available().items()}
        elif "enum" in node or "boolean" in node["type"]:
            made.choices = {str(own): labels.of_choice(str(own)) for own in node.get("enum", ("true", "false"))}
        elif "array" in node["type"]:
            made.do, made.default = "lines", ""
            made.text = "\n".join(map(str, value)) if isinstance(value, list) else made.text
        elif node["type"] == {"string"}:
            made.do, made.text = "word", "" if value is None else made.text
        elif names := self._names_by(by := self._by(_general(path))):
            made = self._by_name(made, by, names, value, default)
        for own in (made, *made.parts) if slides and not made.choices else ():
            own.slider = _slider(own.text or own.default)
        return self._kept(made)

    def weights(self, path: Path) -> Field:
        group = self.field(path)
        for part in group.parts:
            amount = (_slider(part.text) or Slider(0, 0, 0, "")).value
            part.slider = Slider(amount, max(_MOST_WEIGHT, math.ceil(amount)), 0.05, "")
        return group

    def name_field(self, path: Path) -> Field:
        refused = [self.edited.refused[path]] if path in self.edited.refused else []
        text = self.edited.typed.get(path, path[-1])
        return self._kept(Field(path, tr("Name"), do="rename", text=text, mistakes=refused))

    def grid(self, section: str, sheet: str | None, everything: bool) -> Grid:
        """A row for each stock or fleet. Unless `everything`, only the keys that are needed or in use have a column."""
        names, node, stocks = self.names(section), _node((section, "")), self.names("stocks")
        used = {key for name in names for key in self.names(section, name)} | {*node["required"], *labels.USUAL}
        keys = [key for key in keys_of((section, "")) if everything or key in used or key == sheet]
        by_stock = [key for key in keys if len(stocks) > 1 and self._by((section, "", key)) == "stock"]
        sheets = {key: labels.of_key((section, "", key)) for key in by_stock}
        if sheet in sheets:
            wholes = [self.field((section, name, sheet)) for name in names]
            cells = [[replace(own, label=tr("All stocks")), *own.parts] for own in wholes]
            for row in cells:
                self._kept(row[0])
        else:
            cells = [[self.field((section, name, key)) for key in keys if key not in sheets] for name in names]
        rows = [(self.name_field((section, name)), row) for name, row in zip(names, cells, strict=True)]
        return Grid(sheets, max(cells, key=len, default=[]), rows)

    def place(self, mistakes: Iterable[Any]) -> list[Any]:
        """Returns those that concern no field on the page."""
        unplaced = []
        for mistake in mistakes:
            places = [key for key in self._made if f"{mistake.key}.".startswith(f"{key}.")]
            own = self._made[max(places, key=len)] if places else None
            # A field of another sheet is not the fault of its row's name.
            if own and (own.do != "rename" or ".".join(own.path) == mistake.key):
                own.mistakes.append(reworded(mistake.message))
            else:
                unplaced.append(mistake)
        return unplaced

    def _kept(self, made: Field) -> Field:
        self._made[".".join(made.path)] = made
        return made

    def _text(self, path: Path, value: Any) -> str:
        return self.edited.typed.get(path, "" if value is _ABSENT else _shown(value))

    def _by(self, path: Path) -> str:
        return _node(path).get("x-by") or BY.get(path[-1], "")

    def _names_by(self, kind: str) -> Sequence[str]:
        return impacts(self.data) if kind == "impact" else self.names(f"{kind}s")

    def _group(self, made: Field, node: Node, value: Any, slides: bool) -> Field:
        parts = [self.field((*made.path, key), slides=slides) for key in keys_of(made.path)]
        if "number" in node["type"] and value is not _ABSENT and not isinstance(value, Mapping | None):
            parts[0].text = _shown(value)  # A bare number stands for the first key.
            for part in parts:
                part.spread = (value, {parts[0].key: value})
        return replace(made, do="", parts=parts)

    def _entries(self, made: Field, usual: Mapping[str, Any], value: Any) -> Field:
        """A mapping whose names are the user's to choose, as the horizons' are."""
        given = usual if value is _ABSENT else value if isinstance(value, Mapping) else {}
        for name in usual if given.keys() <= usual.keys() else given:
            path, spread = (*made.path, name), (None, dict(usual))
            text = self._text(path, given.get(name, _ABSENT))
            made.parts.append(self._kept(Field(path, labels.of_key(path), text=text, spread=spread)))
        return replace(made, do="")

    def _by_name(self, made: Field, by: str, names: Sequence[str], value: Any, default: Any) -> Field:
        is_named = isinstance(value, Mapping) and bool(value) and value.keys() <= set(names)
        if len(names) == 1:
            path = (*made.path, names[0])
            return replace(made, path=path, text=self._text(path, value[names[0]])) if is_named else made
        for_all = default if value is _ABSENT else None if is_named else value
        if made.key in _OF_THE_WHOLE:
            for_all = None
        each = (
            for_all if isinstance(for_all, Mapping) and for_all.keys() <= set(names) else dict.fromkeys(names, for_all)
        )
        spread = (
            None
            if is_named
            else (None if value is _ABSENT else value, {n: v for n, v in each.items() if v is not None})
        )
        for name in names:
            path, usual = (*made.path, name), _node(_general(made.path)).get("default") if is_named else each.get(name)
            text = self._text(path, value.get(name, _ABSENT) if is_named else _ABSENT)
            part = Field(path, name, text=text, default="" if usual is None else _shown(usual), spread=spread)
            made.parts.append(self._kept(part))
        return replace(
            made, by=by, text="" if is_named else made.text, default="" if is_named or each is for_all else made.default
        )


def _shown(value: Any) -> str:
    return planner.ScenarioFile.typed(value)


def _slider(text: str) -> Slider | None:
    """For one amount, such as 15%, 0.5 BMSY or 250000."""
    found = _AMOUNT.fullmatch(str(planner.ScenarioFile.value_of(text) or 0)) if text and text != "none" else None
    if not found or not (found["top"] or found["unit"] in ("MSY", "MCY", "FMSY", "BMSY", "EMSY", "EMEY", "current")):
        return None
    amount, unit = float(found["top"] or 1) / float(found["bottom"] or 1), found["unit"] or ""
    if not amount < 1e30:
        return None
    least = {"": 1, "%": 50, "K": 1}.get(unit, 1.5)
    power = 10 ** math.floor(math.log10(amount or 1))
    most = least if amount <= least else next(power * own for own in (2, 5, 10, 20) if power * own >= 1.2 * amount)
    return Slider(amount, most, {50: 1, 1.5: 0.01}.get(most, most / 100), unit if unit in ("", "%") else f" {unit}")

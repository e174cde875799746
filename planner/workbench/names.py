"""The places where a scenario names a stock, a fleet or an impact, which must follow when one is renamed or removed."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import planner

#: The keys by name whose schema does not say so.
BY = {"catch_share": "fleet", "catch": "stock", "catchability": "stock"}


@cache
def _kinds() -> dict[str, str]:
    """By key, what its values may be given for."""
    fields = (pair for node in planner.schema()["$defs"].values() for pair in node.get("properties", {}).items())
    found = {key: each["x-by"] for key, own in fields for each in (own, *own.get("anyOf", ())) if "x-by" in each}
    return found | BY | {"draws": "stock"}


def _mappings(value: Any) -> Iterator[dict[str, Any]]:
    return (own for own in value.values() if isinstance(own, dict)) if isinstance(value, dict) else iter(())


def _by_name(section: Any, kind: str) -> Iterator[tuple[dict[str, Any], str]]:
    """Each setting that is given by names of this kind, as its section and its key."""
    for key, value in list(section.items()) if isinstance(section, dict) else ():
        if isinstance(value, dict) and _kinds().get(key) == kind:
            yield section, key
        elif key == "catch_share" and kind == "stock" and isinstance(value, dict):
            yield from ((value, fleet) for fleet, own in list(value.items()) if isinstance(own, dict))
        elif key in ("limits", "rule", "decided"):
            yield from _by_name(value, kind)


def follow(data: dict[str, Any], kind: str, name: str, new: str | None) -> None:
    """Puts the new name in place of the old, or with none, drops what was given for it."""
    policies = list(_mappings(data.get("policies")))
    for section in (data.get("limits"), data.get("uncertainty"), *_mappings(data.get("fleets")), *policies):
        for parent, key in _by_name(section, kind):
            if name in parent[key]:
                pairs = ((new if own == name else own, value) for own, value in parent[key].items())
                parent[key] = {own: value for own, value in pairs if own is not None}
                if not parent[key]:
                    del parent[key]
    for policy in policies:
        if kind == "stock" and policy.get("stop_at") == name:
            policy["stop_at"] = new or "first quota"


def impacts(data: Mapping[str, Any]) -> list[str]:
    each = (fleet.get("impacts") for fleet in _mappings(data.get("fleets")))
    return list(dict.fromkeys(name for own in each if isinstance(own, dict) for name in own))

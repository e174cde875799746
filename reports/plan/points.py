"""A scenario for each plan on the frontier, so that any of them can be made the advice."""

import re
from typing import TYPE_CHECKING, Any

import yaml

if TYPE_CHECKING:
    from reports.plan.results import PlanResults


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


def _quoted_unless_words(dumper: _Dumper, text: str) -> yaml.Node:
    # Scenarios are read more liberally than PyYAML writes: unquoted, 1e5 would come back as a number.
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, None if re.fullmatch(r"[A-Za-z_ ]+", text) else '"')


_Dumper.add_representer(str, _quoted_unless_words)


def file_name(point: int | str) -> str:
    return f"point-{point}.yaml"


def scenarios(results: "PlanResults") -> dict[int, str]:
    """By point: the scenario with that point's efforts as its first policy, followed by the fixed policies."""
    if results.frontier is None or results.frontier_efforts is None:
        return {}
    fishery = yaml.safe_load(results.scenario)
    policies = fishery.pop("policies")
    overrides = {
        key: value for key, value in policies.get(results.frontier.policy, {}).items() if key in ("limits", "objective")
    }
    fixed = {name: policy for name, policy in policies.items() if not policy.get("weights")}
    head, texts = dump(fishery), {}
    for point, rows in results.frontier_efforts.groupby("point"):
        effort = {
            fleet: dict(zip(own["year"].tolist(), own["effort"].tolist(), strict=True))
            for fleet, own in rows.groupby("fleet", sort=False)
        }
        name = f"point {point}"
        others = {other: policy for other, policy in fixed.items() if other != name}
        texts[int(point)] = (
            f"# Plan {point} of the frontier, as fixed efforts.\n"
            + head
            + dump({"policies": {name: {"effort": effort, **overrides}, **others}})
        )
    return texts


def dump(data: dict[str, Any]) -> str:
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=110)

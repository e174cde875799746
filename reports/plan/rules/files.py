"""The tuned rules as text, to paste into a scenario or an evaluation file."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from reports.plan.points import dump

if TYPE_CHECKING:
    from reports.plan.results import PolicyResult

FILE = "rules.yaml"

_POLICIES = "# Paste these among the scenario's policies. There they give the same figures, with no search.\n"
_PROCEDURES = (
    "# Paste these into an evaluation file, to test each rule on a stock that it was not tuned for. That stock has a\n"
    "# size of its own, so masses are written as multiples of its reference points.\n"
)


def rules_text(policies: Mapping[str, "PolicyResult"]) -> str:
    """Empty if no rule was tuned."""
    tuned = {name: policy.tuning for name, policy in policies.items() if policy.tuning}
    procedures = {
        f"{name}, {stock}" if len(own.procedures) > 1 else name: {"rule": rule}
        for name, own in tuned.items()
        for stock, rule in own.procedures.items()
    }
    pasted = {f"{name}, as tuned": own.policy for name, own in tuned.items()}
    return f"{_POLICIES}{dump({'policies': pasted})}\n{_PROCEDURES}{dump({'procedures': procedures})}" if tuned else ""

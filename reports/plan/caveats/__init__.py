"""A scenario's caveats are plain text. One that still reads as its code words it can be given in any language."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from reports.language import Message, stored
from reports.plan.caveats.messages import caveat_about, from_the_assessment

__all__ = ["caveat_about", "codes", "forbid_a_quota", "from_the_assessment", "recognised"]

_ASSESSED = str(from_the_assessment(""))


def codes(caveats: Iterable[str]) -> list[dict[str, Any]]:
    """For the scenario's `caveat_codes`."""
    return list(stored.codes([_finding(each) for each in caveats]).values())


def recognised(caveats: Sequence[str], known: Iterable[Mapping[str, Any]]) -> list[str]:
    """The same texts, as messages where they can be. An edited one stays as it is, so no language differs from it."""
    findings = list(stored.worded(known))
    return [_recognised(text, findings) for text in caveats]


def forbid_a_quota(caveats: Iterable[str]) -> bool:
    """Whether the scenario was written, by force, from a fit that does not show MSY."""
    return any(getattr(_finding(each), "code", None) == "scenario_not_identified" for each in caveats)


def _finding(caveat: str) -> str:
    if isinstance(caveat, Message) and caveat.code in (caveat_about.__name__, from_the_assessment.__name__):
        return _finding(caveat.arguments["finding"])
    return caveat


def _recognised(text: str, findings: Sequence[Message]) -> str:
    """It is a finding, which may follow "From the assessment: ", which may follow the names of stocks and a colon."""
    finding = next((each for each in findings if text == each or text.endswith(f": {each}")), None)
    if finding is None:
        return text
    before = text.removesuffix(finding)
    if before.endswith(_ASSESSED):
        before, finding = before.removesuffix(_ASSESSED), from_the_assessment(finding)
    return caveat_about(before.removesuffix(": "), finding) if before else finding

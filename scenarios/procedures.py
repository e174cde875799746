"""The management procedures that an evaluation can name, and the settings of each."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import Field, ValidationInfo, field_validator, model_serializer, model_validator

from scenarios import policies
from scenarios.errors import suggest
from scenarios.quantities import NonNegative, Positive, Share, Whole
from scenarios.section import Section


@dataclass(frozen=True)
class Rule:
    family: str
    defaults: Mapping[str, float]


_TARGET = {"years": 5, "base_years": 10}
_STEPS = {**_TARGET, "far_below": 0.96, "below": 0.98, "above": 1.05}
RULES: Mapping[str, Rule] = {
    "ITe5": Rule("index_ratio", {"years": 5, "max_change": 0.05}),
    "ITe10": Rule("index_ratio", {"years": 5, "max_change": 0.1}),
    "ItargetE1": Rule("index_ramp", {**_TARGET, "limit": 0.8, "target": 1.5, "max_change": 0.15}),
    "LtargetE1": Rule("length_ramp", {**_TARGET, "limit": 0.9, "target": 1.05, "max_change": 0.15}),
    "LstepCE1": Rule("length_steps", {**_STEPS, "step": 0.05}),
    "LstepCE2": Rule("length_steps", {**_STEPS, "step": 0.1}),
    "EtargetLopt": Rule("optimal_length", {"years": 3, "buffer": 0.1}),
    "curE": Rule("fixed_effort", {"multiplier": 1}),
    "curE75": Rule("fixed_effort", {"multiplier": 0.75}),
    "DDe": Rule("fitted_effort", {"multiplier": 1}),
    "DDe75": Rule("fitted_effort", {"multiplier": 0.75}),
    "DD": Rule("fitted_tac", {"multiplier": 1}),
    "Itarget1": Rule("index_ramp_tac", {**_TARGET, "limit": 0.8, "target": 1.5, "buffer": 0}),
    "Islope1": Rule("index_slope", {"years": 5, "gain": 0.4, "buffer": 0.2}),
    "AvC": Rule("average_catch", {"multiplier": 1}),
    "FMSYref": Rule("true_tac", {"multiplier": 1}),
    "FMSY": Rule("true_fmsy", {"multiplier": 1}),
    "NFref": Rule("no_fishing", {}),
}
CONTROL_RULE = "A harvest control rule"
NEED_LENGTHS = frozenset({"length_ramp", "length_steps", "optimal_length"})
NEED_LIFE_HISTORY = frozenset({"fitted_effort", "fitted_tac"})
REFERENCES = frozenset({"true_tac", "true_fmsy", "no_fishing"})
DESCRIPTIONS = {
    "index_ratio": "Effort follows the index of abundance against its target, by at most {max_change} an update.",
    "index_ramp": "Effort falls until the index is {target} of its baseline, by at most {max_change} an update.",
    "length_ramp": "Effort falls until mean length is {target} of its baseline, by at most {max_change} an update.",
    "length_steps": "Effort moves in steps of {step} when mean length leaves its baseline.",
    "optimal_length": "Effort follows mean length against the optimal length, less {buffer} at each update.",
    "fixed_effort": "Effort is held at {multiplier} of that in the last year before management.",
    "fitted_effort": "Effort is {multiplier} of the effort at MSY, from a delay-difference model refitted each time.",
    "fitted_tac": "The TAC is {multiplier} of the catch at FMSY, from a delay-difference model refitted each time.",
    "index_ramp_tac": "The TAC stays under the past catch until the index is {target} of its baseline.",
    "index_slope": "The TAC follows the trend in the index of abundance.",
    "average_catch": "The TAC is {multiplier} of the mean past catch, whatever becomes of the stock.",
    "control_rule": "The TAC is a share of the year's estimate of biomass, and the share falls when that is low.",
    "true_tac": "The TAC is about {multiplier} of the catch at FMSY, worked out from the true stock.",
    "true_fmsy": "Fishing is at exactly {multiplier} of the true FMSY.",
    "no_fishing": "Next to no fishing.",
}

Years = Annotated[Whole, Field(ge=1, le=200)]


class Procedure(Section):
    rule: str | policies.Rule = Field(
        description="The built-in procedure to start from, such as ITe10; or a scenario's rule: ICES, or its keys."
    )
    interval: Years | None = Field(None, description="Years between updates, if not the evaluation's own.")
    years: Years | None = Field(None, description="How many recent years of data are used.")
    base_years: Years | None = Field(None, description="How many years before management are the baseline.")
    max_change: Share | None = Field(None, description="Largest change in effort at one update.")
    limit: Positive | None = Field(None, description="Multiple of the baseline at which advice is halved.")
    target: Positive | None = Field(None, description="Multiple of the baseline at which advice is not changed.")
    step: Annotated[Share, Field(le=0.5)] | None = Field(None, description="One step of effort.")
    far_below: Positive | None = Field(None, description="Under this multiple of the baseline, two steps down.")
    below: Positive | None = Field(None, description="Under this multiple of the baseline, one step down.")
    above: Positive | None = Field(None, description="Over this multiple of the baseline, one step up.")
    buffer: Share | None = Field(None, description="Precautionary cut.")
    gain: NonNegative | None = Field(None, description="Change in the TAC for each unit of slope in ln index.")
    multiplier: Annotated[NonNegative, Field(le=20)] | None = Field(None, description="Multiplies the advice.")

    @property
    def _kind(self) -> Rule:
        return RULES[self.rule] if isinstance(self.rule, str) else Rule("control_rule", {})

    @property
    def label(self) -> str:
        return self.rule if isinstance(self.rule, str) else CONTROL_RULE

    @property
    def family(self) -> str:
        return self._kind.family

    @property
    def settings(self) -> dict[str, Any]:
        """The rule's defaults, overridden by what was set here."""
        given = {name: getattr(self, name) for name in self._kind.defaults}
        return {name: self._kind.defaults[name] if value is None else value for name, value in given.items()}

    @property
    def description(self) -> str:
        return DESCRIPTIONS[self.family].format(**{name: f"{100 * x:.4g}%" for name, x in self.settings.items()})

    @model_validator(mode="before")
    @classmethod
    def _gathers_a_control_rule(cls, data: Any) -> Any:
        """Its keys may stand under `rule` or beside it. It sets a quota every year unless told otherwise."""
        if not isinstance(data, Mapping):
            return data
        rule, beside = data.get("rule"), {key: data[key] for key in data if key in policies.Rule.model_fields}
        word = rule.strip().casefold() if isinstance(rule, str) else ""
        is_built_in = word in map(str.casefold, RULES)
        if isinstance(rule, Mapping) or word == "ices" or (beside.keys() - {"max_change"} and not is_built_in):
            rest = {key: value for key, value in data.items() if key not in beside}
            return {"interval": 1, **rest, "rule": {**(rule if isinstance(rule, Mapping) else {}), **beside}}
        return data

    @field_validator("rule", mode="plain")
    @classmethod
    def _is_built_in(cls, rule: Any, info: ValidationInfo) -> str | policies.Rule:
        if isinstance(rule, Mapping | policies.Rule):
            return policies.Rule.model_validate(rule, context=info.context)
        known = next((name for name in RULES if name.casefold() == str(rule).strip().casefold()), None)
        if known is None:
            own = "for a name of your own, add the `rule:` that it starts from"
            raise ValueError(f"no procedure is called '{rule}' ({own}); {suggest(str(rule), [*RULES, 'ICES'])}")
        return known

    @model_validator(mode="after")
    def _settings_suit_the_rule(self) -> Self:
        settings, allowed = self.settings, [*self._kind.defaults, "interval"]
        if foreign := [name for name, value in self if value is not None and name not in (*allowed, "rule")]:
            raise ValueError(f"{self.label} has no setting {', '.join(foreign)}: it takes {', '.join(allowed)}")
        if "target" in settings and settings["limit"] >= settings["target"]:
            raise ValueError(f"limit ({settings['limit']:g}) must be under target ({settings['target']:g})")
        if "below" in settings and not settings["far_below"] <= settings["below"] <= settings["above"]:
            raise ValueError("far_below, below and above must be in rising order")
        if "gain" in settings and settings["years"] < 2:
            raise ValueError("a slope needs at least 2 years")
        return self

    @model_serializer
    def _with_defaults(self) -> dict[str, Any]:
        stated = {name: value for name, value in self if value is not None} | self.settings
        if isinstance(self.rule, policies.Rule):
            stated["rule"] = {
                key: own for key, own in self.rule if own is not None or key in self.rule.model_fields_set
            }
        return stated


def by_name(given: Any) -> Any:
    """Reads a list of names, or entries whose name is their rule unless they give one."""
    if isinstance(given, str):
        given = [name.strip() for name in given.split(",")]
    if isinstance(given, list):
        entries = [entry for item in given for entry in (item.items() if isinstance(item, Mapping) else [(item, None)])]
        given = {str(name): value for name, value in entries}
        if len(given) < len(entries):
            raise ValueError("a procedure is listed twice: remove one, or give it its own name and a `rule:`")
    if not isinstance(given, Mapping):
        return given
    return {name: _with_rule(name, value) for name, value in given.items()}


def _with_rule(name: str, value: Any) -> Any:
    if value is None or isinstance(value, str):
        return {"rule": value or name}
    return {"rule": name, **value} if isinstance(value, Mapping) else value

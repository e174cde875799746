"""The part of a scenario that says what is wanted: the objective, the limits and the policies."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Self

from pydantic import BeforeValidator, Field, ValidationInfo, WithJsonSchema, field_validator, model_validator

from scenarios.errors import suggest
from scenarios.quantities import FractionUnderOne, NonNegative, Share, Switch, Whole
from scenarios.section import Section
from scenarios.settings import LAST_YEAR, Accepts, Kind, Setting, amounts, each, is_by_name, known_name, steps

MOST_YEARS = 200
LEAST_RISK = 0.001
#: What the fleets' shares of a stock may add up to, with room for rounding.
MOST_OF_SHARES = 1.001 + 1e-9
#: What the scenarios that we write use.
USUAL_DIMINISHING_RETURNS = 0.5
#: At the usual 0.05, the best way to a larger stock is to halve a sound fishery for a few years.
CAREFUL_STABILITY = 0.5

FIRST_QUOTA, LAST_QUOTA = "first quota", "last quota"
_ICES_NAMES = {"min": FIRST_QUOTA, "max": LAST_QUOTA}

Biomass = Annotated[Setting, Accepts(("BMSY", "K"), by="stock", is_amount=True)]
Catch = Annotated[Setting, Accepts(("MSY", "MCY"), by="stock", is_amount=True)]
Effort = Annotated[Setting, Accepts(("current", "EMSY", "EMEY"), by="fleet", is_amount=True)]

_NEEDS_MONEY = "needs a price for each stock and a cost for each fleet: add them"


class Overridable(Section):
    def overridden_by(self, other: Self) -> Self:
        """These values, with those that `other` states in their place."""
        return self.model_copy(update={key: getattr(other, key) for key in other.model_fields_set})


class Objective(Overridable):
    discount_rate: Share = Field(0.0, description="How much less each year counts than the one before, such as 5%.")
    stability: NonNegative = Field(0.05, le=1000, description="The weight of job turnover against the objectives.")
    tail_years: Whole = Field(
        30, ge=0, le=MOST_YEARS, description="Years past the longest horizon in which effort is held, and scored."
    )
    diminishing_returns: FractionUnderOne = Field(
        0.0,
        description="From 0 to under 1: how much more the first tonne and the last job count. 0.5 ends most closures.",
    )


class Limits(Overridable):
    max_catch: Catch = Field(None, description="The TAC, for each stock: a mass, MCY or 0.9 MSY.")
    max_harvest_rate: Annotated[Setting, Accepts(("FMSY",), by="stock", most=1)] = Field(
        "FMSY", description="The largest share of a stock caught in a year: a rate or 0.8 FMSY. null lifts it."
    )
    trigger_biomass: Biomass = Field("0.5 BMSY", description="Under this, max_harvest_rate falls in proportion.")
    min_biomass: Biomass = Field("0.5 BMSY", description="The floor on each stock: a mass, 0.5 BMSY or 0.3 K.")
    rebuild_by: Annotated[Setting, Accepts(by="stock", by_year=False, whole=True, most=LAST_YEAR)] = Field(
        None,
        description="The year from whose start the floor holds. By default a stock under its floor gets twice the "
        "years that it needs unfished.",
    )
    max_effort_increase: Annotated[Setting, Accepts(by="fleet")] = Field(
        0.15, description="The largest yearly rise in a fleet's effort, as a share of its reference effort."
    )
    max_effort_decrease: Annotated[Setting, Accepts(by="fleet", most=1)] = Field(
        None, description="The largest yearly fall in a fleet's effort, as a share of its reference effort."
    )
    max_catch_increase: Annotated[Setting, Accepts(by="stock")] = Field(
        None, description="The largest rise in a stock's catch, as a share of the year before."
    )
    max_catch_decrease: Annotated[Setting, Accepts(by="stock", most=1)] = Field(
        None, description="The largest fall in a stock's catch, as a share of the year before."
    )
    min_effort: Effort = Field(None, description="The least effort of each fleet: a number or 0.5 current.")
    max_effort: Effort = Field(None, description="The most effort of each fleet. 0 is a closure.")
    catch_share: Annotated[Setting, WithJsonSchema({"type": ["object", "null"]})] = Field(
        None,
        description="A fleet's least share of the catch: {fleet: 30%} of each stock that it catches, or "
        "{fleet: {stock: 30%}}.",
    )
    fleet_quotas: Switch = Field(
        True, description="Each fleet keeps within its quota_share. false plans as if quota could be traded freely."
    )
    fleet_capacity: Switch = Field(
        True, description="Each fleet keeps within vessels × effort_per_vessel, where both are given."
    )
    max_disparity: Annotated[Setting, Accepts(most=10)] = Field(
        None,
        description="At 50%, no fleet's effort, as a share of last year's, is more than 1.5 times another's. Fleets "
        "that were idle last year are exempt.",
    )
    min_profit: Annotated[Setting, Accepts(by="fleet", least=float("-inf"), is_amount=True)] = Field(
        None, description="The least profit in each year: one amount for the whole fishery, or by fleet."
    )
    min_jobs: Annotated[Setting, Accepts(("current",), by="fleet", is_amount=True)] = Field(
        None, description="The fewest jobs in each year, such as 0.8 current: for the whole fishery, or by fleet."
    )
    max_impact: Annotated[Setting, Accepts(by="impact", is_amount=True)] = Field(
        None, description="The most of one of the fleets' impacts, in the whole fishery in a year: {turtles: 40}."
    )
    max_risk: Annotated[Setting, Accepts(by="stock", by_year=False, least=LEAST_RISK, most=1)] = Field(
        None, description="The largest chance, in any year, of a stock being under min_biomass, such as 5%."
    )

    @field_validator("max_risk")
    @classmethod
    def _has_uncertainty(cls, value: Setting, info: ValidationInfo) -> Setting:
        if amounts(value) and not (info.context or {}).get("uncertainty", True):
            raise ValueError("a risk needs an `uncertainty` section, such as: uncertainty: {growth_noise: 30%}")
        return value

    @field_validator("min_profit")
    @classmethod
    def _has_money(cls, value: Setting, info: ValidationInfo) -> Setting:
        if amounts(value) and not (info.context or {}).get("money", True):
            raise ValueError(_NEEDS_MONEY)
        return value

    @field_validator("rebuild_by")
    @classmethod
    def _is_a_year_of_the_plan(cls, value: Setting, info: ValidationInfo) -> Setting:
        start = (info.context or {}).get("start_year", 0)
        if any(int(year) < start for year in amounts(value)):
            raise ValueError(f"expected a calendar year from {start} on, not a number of years")
        return value

    @field_validator("catch_share")
    @classmethod
    def _by_fleet_and_stock(cls, value: Any, info: ValidationInfo) -> Setting:
        if value is None:
            return None
        if not isinstance(value, Mapping) or not value:
            raise ValueError("name the fleet: {fleet: 30%}, or {fleet: {stock: 30%}}")
        context = info.context or {}
        fleets, stocks = context.get("fleet", ()), context.get("stock", ())
        if all(key in stocks and key not in fleets and isinstance(item, Mapping) for key, item in value.items()):
            by_stock = each(value, lambda stock, item: (stock, Accepts(by="fleet", most=1).read(item, context)))
            if not all(isinstance(key, str) for item in by_stock.values() for key in item):
                raise ValueError("name the fleet: {stock: {fleet: 30%}}")
            named = dict.fromkeys(fleet for item in by_stock.values() for fleet in item)
            return {fleet: {s: item[fleet] for s, item in by_stock.items() if fleet in item} for fleet in named}
        shares = Accepts(by="stock", most=1)
        return each(value, lambda fleet, item: (known_name(fleet, "fleet", fleets), shares.read(item, context)))


class Mixture(Section):
    """Weights that are scaled to sum to 1."""

    needing_money: ClassVar[tuple[str, ...]]

    @model_validator(mode="after")
    def _can_be_weighed(self, info: ValidationInfo) -> Self:
        given = [name for name, weight in self if weight > 0]
        if not given:
            raise ValueError(f"give at least one of {', '.join(type(self).model_fields)} a weight above 0")
        if not (info.context or {}).get("money", True) and (wanted := [n for n in given if n in self.needing_money]):
            raise ValueError(f"a weight on {' or '.join(wanted)} {_NEEDS_MONEY}, or remove the weight")
        return self

    def shares(self) -> dict[str, float]:
        total = sum(weight for _, weight in self)
        return {name: weight / total for name, weight in self if weight > 0}


class Weights(Mixture):
    needing_money = ("economic", "employment")

    biological: NonNegative = Field(0.0, description="Landings, against the largest steady landings.")
    economic: NonNegative = Field(0.0, description="Profit, against the largest steady profit.")
    employment: NonNegative = Field(0.0, description="Jobs, against those at open access.")
    conservation: NonNegative = Field(0.0, description="Stock size, against the unfished size.")


class Blend(Mixture):
    needing_money = ("MEY", "BE")

    MSY: NonNegative = Field(0.0, description="The steady effort with the most catch.")
    MEY: NonNegative = Field(0.0, description="The steady effort with the most profit.")
    BE: NonNegative = Field(0.0, description="The steady effort with the most jobs at no loss: open access.")


class Rule(Section):
    """A harvest control rule. The defaults are those of the ICES rule for production models."""

    harvest_rate: Annotated[Setting, Accepts(("FMSY",), by="stock", most=1)] = Field(
        "FMSY", description="The share of the estimated biomass that may be caught, at or above the trigger."
    )
    trigger_biomass: Biomass = Field("0.5 BMSY", description="Under this, the harvest rate falls in proportion.")
    cutoff_biomass: Biomass = Field("0.3 BMSY", description="Under this, the stock is closed.")
    ramp_from: Biomass = Field(0.0, description="The estimate at which the falling harvest rate reaches zero.")
    max_catch: Catch = Field(None, description="The largest quota.")
    max_harvest_rate: Annotated[Setting, Accepts(("FMSY",), by="stock", most=1)] = Field(
        None, description="The largest quota as a share of the estimate, whatever the limits on falls would keep."
    )
    max_change: Annotated[Setting, Accepts(by="stock", most=1)] = Field(
        None, description="The largest yearly rise or fall in a quota, as a share of the year before's, such as 15%."
    )
    max_catch_increase: Annotated[Setting, Accepts(by="stock")] = Field(
        None, description="In place of max_change, for rises. After a closure, both count from the last quota."
    )
    max_catch_decrease: Annotated[Setting, Accepts(by="stock", most=1)] = Field(
        None, description="In place of max_change, for falls."
    )
    suspend_below: Biomass = Field(
        None, description="Under this estimate, min_effort and the limits on falls lapse. By default, the trigger."
    )
    mix: Effort = Field(None, description="The efforts from which the fleets scale to the quotas. By default, today's.")
    max_effort: Effort = Field(None, description="The most effort of each fleet, even if quota is then left.")
    min_effort: Effort = Field(None, description="The quotas are raised to leave each fleet this much effort.")
    max_effort_increase: Annotated[Setting, Accepts(by="fleet")] = Field(
        None, description="The largest yearly rise in a fleet's effort, as a share of its reference effort."
    )
    max_effort_decrease: Annotated[Setting, Accepts(by="fleet", most=1)] = Field(
        None, description="The quotas are raised so that no fleet need lose more of its reference effort in a year."
    )
    max_disparity: Annotated[Setting, Accepts(most=10)] = Field(
        None, description="As the limit of this name. The fleets that are furthest ahead are cut."
    )
    max_impact: Annotated[Setting, Accepts(by="impact", is_amount=True)] = Field(
        None, description="As the limit of this name. The fleets that have the impact are cut alike."
    )
    fleet_quotas: Switch = Field(False, description="Each fleet stops when it has filled its quota_share of a quota.")

    @classmethod
    def ranges_over(cls, key: str) -> Kind | None:
        return next((own.by for own in cls.model_fields[key].metadata if isinstance(own, Accepts)), None)


class Decided(Section):
    """What is already settled for the first years. Each value holds until the next, and the last for its own year."""

    catch: Catch = Field(None, description="By year, or by stock and then year: {2027: 3000}.")
    effort: Effort = Field(None, description="By year, or by fleet and then year: {2027: current}.")

    @field_validator("catch", "effort")
    @classmethod
    def _is_of_the_plans_years(cls, value: Setting, info: ValidationInfo) -> Setting:
        start = (info.context or {}).get("start_year", 0)
        for own in value.values() if is_by_name(value) else [value]:
            if isinstance(own, Mapping) and min(own) < start:
                raise ValueError(f"{min(own)} is before start_year, {start}: start the plan in {min(own)}, or drop it")
        return value

    def schedules(self, start_year: int) -> tuple[Setting, Setting]:
        """The catch and the effort, each ending after its last year. A value without a year is the first year's."""

        def ended(setting: Setting) -> Setting:
            if is_by_name(setting):
                return {name: ended(own) for name, own in setting.items()}
            by_year = setting if isinstance(setting, Mapping) else {start_year: setting}
            return {**by_year, max(by_year) + 1: None}

        return ended(self.catch), ended(self.effort)


def _named_rule(data: Any) -> Any:
    if isinstance(data, str) and data.casefold() not in ("ices", "default"):
        raise ValueError(f"write ICES, or set any of the keys {', '.join(list(Rule.model_fields)[:4])}")
    return {} if isinstance(data, str) or data is True else data


class Policy(Section):
    kinds: ClassVar[tuple[str, ...]] = ("weights", "blend", "effort", "catch", "rule")

    weights: Weights | None = Field(None, description="Optimise: search for the effort paths that score best.")
    blend: Blend | None = Field(None, description="Hold a weighted mean of the three steady efforts.")
    effort: Effort = Field(None, description="Fix effort: a number, current, 0.8 current or 0.9 EMSY.")
    catch: Catch = Field(None, description="Fix a quota. The fleets scale together until the first stock reaches it.")
    rule: Annotated[Rule | None, BeforeValidator(_named_rule, json_schema_input_type=Rule | str | None)] = Field(
        None, description="Set each year's quota from an estimate of biomass: ICES, or the keys of your own."
    )
    stop_at: str | None = Field(
        None,
        description="With catch, each fleet stops by itself when it has filled its share of a quota: at its "
        "`first quota`, at its `last quota`, or at that of the stock named.",
    )
    adaptive: Switch = Field(
        False, description="With weights: search for the harvest control rule with the best expected score."
    )
    decided: Decided | None = Field(
        None, description="With weights or a rule: the catch or effort of the first years, if it is already settled."
    )
    objective: Objective = Field(Objective(), description="Keys that replace the scenario's for this policy.")
    limits: Limits = Field(Limits(), description="Keys that replace the scenario's for this policy.")

    @model_validator(mode="before")
    @classmethod
    def _bare_rule(cls, data: Any) -> Any:
        is_bare = isinstance(data, Mapping) and "rule" in data and all(data.get(kind) is None for kind in cls.kinds)
        return {**data, "rule": {}} if is_bare else data

    @field_validator("adaptive")
    @classmethod
    def _has_something_to_react_to(cls, adaptive: bool, info: ValidationInfo) -> bool:
        if adaptive and info.data.get("weights", True) is None:
            raise ValueError("only a policy with `weights` is searched for: give it weights, or remove adaptive")
        if adaptive and not (info.context or {}).get("uncertainty", True):
            raise ValueError(
                "a rule is tuned on simulated futures: add an `uncertainty` section, such as "
                "uncertainty: {biomass_noise: 20%, estimate_noise: 20%}, or remove adaptive"
            )
        return adaptive

    @field_validator("decided")
    @classmethod
    def _leaves_something_open(cls, decided: Decided | None, info: ValidationInfo) -> Decided | None:
        if decided and any(info.data.get(kind) is not None for kind in ("blend", "effort", "catch")):
            raise ValueError("this goes with `weights` or `rule`: give a fixed effort or catch by year instead")
        if decided and not amounts(decided.catch) + amounts(decided.effort):
            raise ValueError("say what is decided, such as {catch: {2027: 3000}}, or remove this key")
        return decided

    @field_validator("stop_at")
    @classmethod
    def _names_a_quota(cls, given: str | None, info: ValidationInfo) -> str | None:
        if given is None or "catch" not in info.data:
            return given
        if (catch := info.data["catch"]) is None:
            raise ValueError("this says at which quota the fleets stop: give the policy a `catch`, or remove stop_at")
        stocks = (info.context or {}).get("stock", ())
        word = " ".join(given.casefold().replace("_", " ").split())
        if word in (FIRST_QUOTA, LAST_QUOTA):
            return word
        if given not in stocks:
            remedy = suggest(_ICES_NAMES.get(word, given), [FIRST_QUOTA, LAST_QUOTA, *stocks])
            raise ValueError(f"expected {FIRST_QUOTA}, {LAST_QUOTA} or a stock's name: {remedy}")
        if all(quota is None for _, quota in steps(catch, given)):
            raise ValueError(f"the policy sets no quota for {given}: add one to its `catch`, or name another stock")
        return given

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        given = [kind for kind in self.kinds if getattr(self, kind) is not None]
        if len(given) != 1:
            raise ValueError(f"has {' and '.join(given) or 'no kind'}: give exactly one of {', '.join(self.kinds)}")
        return self

    @property
    def kind(self) -> str:
        return next(kind for kind in self.kinds if getattr(self, kind) is not None)

"""The scenario file. Each key is described once, here, for the manual and for editors."""

import json
import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any, Literal, get_type_hints
from unicodedata import normalize

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, field_validator

from scenarios.policies import MOST_YEARS, Limits, Objective, Policy
from scenarios.quantities import FractionUnderOne, NonNegative, Number, Positive, Whole, split, whole_number
from scenarios.section import Section
from scenarios.settings import FIRST_YEAR, LAST_YEAR, Accepts, Setting, amounts, each, known_name, steps
from scenarios.uncertainty import Uncertainty

MOST_STOCKS = 1000
MOST_FLEETS = 500
MOST_POLICIES = 200
MOST_CAVEATS = 50
LONGEST_NAME = 200
MOST_START = 1.5

Parameter = Annotated[Setting, Accepts(optional=False, positive=True)]
Money = Annotated[Setting, Accepts(optional=False)]
ShareByStock = Annotated[Setting, Accepts(by="stock", by_year=False, most=1)]
Model = Literal["schaefer", "fox", "pella-tomlinson"]


def _model_name(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    return "-".join(normalize("NFKC", value).casefold().replace("_", " ").replace("–", " ").split())


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value or []


def _visible(name: str) -> str:
    if not name.strip() or len(name) > LONGEST_NAME or any(character < " " for character in name):
        raise ValueError(f"a name is one line of 1 to {LONGEST_NAME} characters")
    return name


Name = Annotated[str, AfterValidator(_visible)]


def _curve(info: ValidationInfo) -> Any:
    """The stock's growth curve, where the caller supplied the curves and the keys that choose one are sound."""
    if "curve" in (info.context or {}) and {"model", "shape"} <= info.data.keys():
        return (info.context or {})["curve"](info.data["model"], info.data["shape"])
    return None


def _in_year(setting: Setting, year: int) -> float:
    return float([value for first, value in steps(setting) if first <= year][-1] or 1)


def _as_mass(biomass: Setting, capacity: float, curve: Any) -> float:
    amount, unit = split(biomass)
    return amount * {"": 1.0, "K": capacity, "BMSY": curve.bmsy(capacity)}[unit]


class Stock(Section):
    model: Annotated[Model, BeforeValidator(_model_name)] = Field("schaefer", description="The growth curve.")
    shape: Number | None = Field(
        None, ge=0.01, le=10, validate_default=True, description="For pella-tomlinson, p: 1 gives Schaefer's curve."
    )
    growth_rate: Parameter = Field(description="Intrinsic rate r, per year.")
    carrying_capacity: Parameter = Field(description="Unfished biomass K.")
    biomass: Annotated[
        Setting, Accepts(("K", "BMSY"), is_amount=True, by_year=False, optional=False, positive=True)
    ] = Field(description="At the start of start_year: a mass, 0.58 K or 1.16 BMSY.")
    price: Money | None = Field(None, description="Per unit landed, for the fleets that have no price of their own.")
    price_flexibility: FractionUnderOne = Field(
        0.0, description="From 0 to under 1: at 0.3, landings 1% above the first year's lower the price by 0.3%."
    )
    catch_curve: Annotated[Literal["linear", "exponential"], BeforeValidator(_model_name)] = Field(
        "linear", description="linear, or exponential, in which the stock thins as the year's catch is taken."
    )
    stock_elasticity: Number = Field(
        1.0, gt=0, le=1, description="Under 1, catch rates hold up as the stock falls, as they do for schooling fish."
    )
    processing_jobs: NonNegative = Field(0.0, description="Jobs ashore per unit landed.")
    mcy_factor: Number = Field(2 / 3, gt=0, le=1, description="The maximum constant yield, MCY, as a share of MSY.")
    last_catch: NonNegative | None = Field(None, description="The catch in the year before start_year.")
    history: str | None = Field(
        None, description="A table beside this file with year, catch, biomass, b_bmsy and f_fmsy, as assess writes."
    )

    def first_biomass(self, start_year: int, curve: Any) -> float:
        """As a mass. `curve` is the stock's growth curve."""
        return _as_mass(self.biomass, _in_year(self.carrying_capacity, start_year), curve)

    @field_validator("shape")
    @classmethod
    def _goes_with_its_model(cls, shape: float | None, info: ValidationInfo) -> float | None:
        if "model" in info.data and (shape is None) == (info.data["model"] == "pella-tomlinson"):
            raise ValueError("model: pella-tomlinson needs a shape, and no other model takes one")
        return shape

    @field_validator("growth_rate")
    @classmethod
    def _has_an_msy_that_can_be_caught(cls, rate: Setting, info: ValidationInfo) -> Setting:
        if (curve := _curve(info)) and (fmsy := curve.fmsy(max(amounts(rate)))) > 1 + 1e-12:
            most = math.floor(100 / curve.fmsy(1.0) + 1e-10) / 100
            raise ValueError(
                f"MSY would need a harvest rate of {fmsy:.3g}, more than the whole stock each year: a yearly model "
                f"cannot describe so fast a stock. Check that the rate is for a year; if it is, write {most:g}, the "
                "most that the model takes, which understates MSY"
            )
        return rate

    @field_validator("biomass")
    @classmethod
    def _starts_within_reach_of_capacity(cls, biomass: Setting, info: ValidationInfo) -> Setting:
        if not (curve := _curve(info)) or "carrying_capacity" not in info.data:
            return biomass
        capacity = _in_year(info.data["carrying_capacity"], (info.context or {}).get("start_year", LAST_YEAR))
        if (ratio := _as_mass(biomass, capacity, curve) / capacity) > MOST_START * (1 + 1e-12):
            raise ValueError(f"this is {ratio:,.2f} times carrying_capacity, over {MOST_START}: are the units alike?")
        return biomass

    @field_validator("processing_jobs")
    @classmethod
    def _adds_to_jobs_at_sea(cls, jobs: float, info: ValidationInfo) -> float:
        if jobs and not (info.context or {}).get("jobs", True):
            raise ValueError("jobs ashore are added to jobs at sea: give each fleet its jobs too")
        return jobs


class Fleet(Section):
    effort_unit: str = Field("units", description="A label, such as hauls or days.")
    effort: NonNegative = Field(description="Effort in the year before start_year.")
    cost: Money | None = Field(None, description="The running cost per unit of effort, at last year's effort.")
    jobs: NonNegative | None = Field(None, description="Per unit of effort. Without it, reports speak of effort.")
    catchability: dict[str, NonNegative] | None = Field(
        None, description="For each stock that the fleet catches, the share of it taken by one unit of effort."
    )
    catch: dict[str, NonNegative] | None = Field(
        None, description="In place of catchability: what `effort` takes from each stock as it is in start_year."
    )
    creep: Number = Field(
        0.0, ge=-0.2, le=0.2, description="The yearly growth of catchability, such as 2%, up to the longest horizon."
    )
    discards: ShareByStock = Field(
        None, description="The share of the catch thrown back. It dies, counts against quotas and earns nothing."
    )
    price: Annotated[Setting, Accepts(by="stock", optional=False)] | None = Field(
        None, description="Per unit landed, in place of the stock's price."
    )
    other_income: Money = Field(0.0, description="Per unit of effort, from species outside the model.")
    crew_share: FractionUnderOne = Field(0.0, description="The share of revenue that is paid to the crew.")
    cost_exponent: Number = Field(
        1.0, ge=1, le=10, description="Above 1, each further unit of effort costs more than the one before."
    )
    vessels: Money | None = Field(None, description="How many there are. They may fall by year, as under a buy-back.")
    effort_per_vessel: Positive | None = Field(None, description="The most effort that a vessel can make in a year.")
    fixed_cost: Money | None = Field(None, description="For each vessel and year, whether it fishes or not.")
    quota_share: ShareByStock = Field(
        None, description="The most that the fleet may take of a stock's allowed catch. A stock left out is no limit."
    )
    impacts: dict[Name, NonNegative] | None = Field(
        None, description="Anything else that is counted per unit of effort, such as {turtles: 0.002, CO2: 1.4}."
    )

    @classmethod
    def keys_by_year(cls) -> list[str]:
        """Those of the type Money."""
        return [key for key, hint in get_type_hints(cls, include_extras=True).items() if hint in (Money, Money | None)]

    @property
    def stocks(self) -> list[str]:
        """Those that it catches."""
        return [name for name, amount in (self.catchability or self.catch or {}).items() if amount]

    @field_validator(
        "catchability", "catch", mode="before", json_schema_input_type=dict[str, NonNegative] | NonNegative | None
    )
    @classmethod
    def _names_stocks(cls, value: Any, info: ValidationInfo) -> Any:
        stocks = list((info.context or {}).get("stock", ()))
        if not isinstance(value, Mapping) and value is not None:
            value = {stocks[0]: value} if len(stocks) == 1 else value
        if not isinstance(value, Mapping):
            return value
        single = Accepts(by_year=False, optional=False, is_amount=info.field_name == "catch")
        result = each(value, lambda name, q: (known_name(name, "stock", stocks), single.read(q, {})))
        if not any(result.values()):
            raise ValueError(f"the fleet catches nothing: give it a {info.field_name} above 0, or remove it")
        return result

    @field_validator("catch")
    @classmethod
    def _stands_for_catchability(cls, catch: Any, info: ValidationInfo) -> Any:
        if catch and info.data.get("catchability"):
            raise ValueError("the catch and the catchability say the same thing: keep one of them")
        if catch and info.data.get("effort") == 0:
            raise ValueError("no catch is taken with an effort of 0: give the effort, or a catchability instead")
        return catch

    @field_validator("effort_per_vessel", "fixed_cost")
    @classmethod
    def _has_vessels(cls, value: Any, info: ValidationInfo) -> Any:
        if value is not None and info.data.get("vessels", 0) is None:
            raise ValueError("this is for each vessel: add the fleet's `vessels`")
        return value


class Units(Section):
    mass: str = Field("t", description="A label for biomass and catch. Nothing is converted.")
    currency: str = Field("", description="A label for prices, costs and profits.")


class Scenario(Section):
    """A fishery, what is wanted of it, and the policies to compare."""

    format: Literal[1] = Field(1, description="The version of this file's format.")
    name: Name = Field("Fishery", description="The title of the report.")
    language: str = Field("en", description="The report's language: en (English), fa (Persian) or zh (Chinese).")
    start_year: Whole = Field(
        1, ge=FIRST_YEAR, le=LAST_YEAR - 2 * MOST_YEARS, description="The first year planned, in any calendar."
    )
    horizons: dict[Name, Annotated[Whole, Field(ge=1, le=MOST_YEARS)]] = Field(
        {"short": 5, "medium": 10, "long": 20}, min_length=1, description="The spans, in years, to compare over."
    )
    caveats: Annotated[list[str], BeforeValidator(_listed, json_schema_input_type=list[str] | str | None)] = Field(
        [],
        max_length=MOST_CAVEATS,
        description="Doubts about the figures, which the report's first page repeats as warnings.",
    )
    caveat_codes: list[dict[str, Any]] = Field(
        [],
        max_length=MOST_CAVEATS,
        description="Written by `harvest assess`, so that the report can translate its caveats. Leave it as it is.",
    )
    units: Units = Field(Units(), description="Labels for the report.")
    stocks: dict[Name, Stock] = Field(min_length=1, max_length=MOST_STOCKS, description="The stocks, by name.")
    fleets: dict[Name, Fleet] = Field(min_length=1, max_length=MOST_FLEETS, description="The fleets, by name.")
    objective: Objective = Field(Objective(), description="How years and changes are weighed in the score.")
    limits: Limits = Field(Limits(), description="They bind optimised policies; the others are checked against them.")
    uncertainty: Uncertainty | None = Field(None, description="What is not known exactly, for the risk analysis.")
    policies: dict[Name, Policy] = Field(
        min_length=1, max_length=MOST_POLICIES, description="The policies, by name. The first is the one advised."
    )

    @classmethod
    def context(cls, data: Mapping[str, Any]) -> dict[str, Any]:
        stocks, fleets = entries(data, "stocks"), entries(data, "fleets")
        context: dict[str, Any] = {
            "stock": stocks.keys(),
            "fleet": fleets.keys(),
            "impact": dict.fromkeys(name for fleet in fleets.values() for name in entries(fleet, "impacts")).keys(),
            "money": (_any_has(stocks, "price") or _any_has(fleets, "price")) and _any_has(fleets, "cost"),
            "jobs": _any_has(fleets, "jobs"),
            "uncertainty": data.get("uncertainty") is not None,
        }
        with suppress(ValueError):
            context["start_year"] = whole_number(data.get("start_year", 1))
        return context

    @property
    def years(self) -> int:
        """The longest horizon."""
        return max(self.horizons.values())

    def objective_of(self, policy: str) -> Objective:
        return self.objective.overridden_by(self.policies[policy].objective)

    def limits_of(self, policy: str) -> Limits:
        return self.limits.overridden_by(self.policies[policy].limits)

    def as_data(self) -> dict[str, Any]:
        """With every default filled in. A policy keeps only what it overrides."""
        data = self.model_dump(exclude={"policies"})
        data["policies"] = {
            name: policy.model_dump(exclude_unset=True) | ({"rule": policy.rule.model_dump()} if policy.rule else {})
            for name, policy in self.policies.items()
        }
        return data


def json_schema() -> str:
    """For editors. It checks keys and shapes; `harvest check` checks the rest."""
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **Scenario.model_json_schema()}
    return json.dumps(schema, indent=1) + "\n"


def entries(data: Mapping[str, Any], section: str) -> dict[str, Mapping[str, Any]]:
    """The named entries of a section of raw data, whatever state it is in."""
    found = data.get(section)
    items = found.items() if isinstance(found, Mapping) else ()
    return {name: entry if isinstance(entry, Mapping) else {} for name, entry in items}


def _any_has(section: Mapping[str, Mapping[str, Any]], key: str) -> bool:
    return not section or any(entry.get(key) is not None for entry in section.values())

"""What the forms call the scenario's keys and the tables' columns. A key that is not here is shown by its own name."""

import re
from collections.abc import Mapping

from planner.wording import tr, tr_later
from planner.workbench.edits import Path

#: Keys that are offered at first sight, even while they are empty.
USUAL = ("max_catch", "adaptive", "price", "cost", "jobs")

_KEYS = {
    "name": tr_later("Name"),
    "language": tr_later("Language of the report"),
    "start_year": tr_later("First year of the plan"),
    "horizons": tr_later("Horizons, in years"),
    "horizons.short": tr_later("Short term"),
    "horizons.medium": tr_later("Medium term"),
    "horizons.long": tr_later("Long term"),
    "caveats": tr_later("Caveats"),
    "units": tr_later("Units"),
    "mass": tr_later("Unit of mass"),
    "currency": tr_later("Currency"),
    "stocks": tr_later("Stocks"),
    "fleets": tr_later("Fleets"),
    "policies": tr_later("Policies"),
    "limits": tr_later("Limits"),
    # Stocks
    "model": tr_later("Growth curve"),
    "shape": tr_later("Shape of the curve"),
    "growth_rate": tr_later("Growth rate"),
    "carrying_capacity": tr_later("Carrying capacity"),
    "biomass": tr_later("Biomass"),
    "price": tr_later("Price"),
    "price_flexibility": tr_later("Price flexibility"),
    "catch_curve": tr_later("Catch equation"),
    "stock_elasticity": tr_later("Stock elasticity"),
    "processing_jobs": tr_later("Jobs ashore"),
    "mcy_factor": tr_later("MCY as a share of MSY"),
    "last_catch": tr_later("Last year's catch"),
    "history": tr_later("Table of past years"),
    # Fleets
    "effort_unit": tr_later("Unit of effort"),
    "effort": tr_later("Effort"),
    "cost": tr_later("Running cost"),
    "jobs": tr_later("Jobs"),
    "catchability": tr_later("Catchability"),
    "catch": tr_later("Catch"),
    "creep": tr_later("Yearly gain in efficiency"),
    "discards": tr_later("Discards"),
    "other_income": tr_later("Other income"),
    "crew_share": tr_later("Crew's share"),
    "cost_exponent": tr_later("Cost exponent"),
    "vessels": tr_later("Vessels"),
    "effort_per_vessel": tr_later("Effort per vessel"),
    "fixed_cost": tr_later("Fixed cost"),
    "quota_share": tr_later("Share of quota"),
    "impacts": tr_later("Impacts"),
    # The objective
    "objective": tr_later("The score"),
    "discount_rate": tr_later("Discount rate"),
    "stability": tr_later("Weight on stability"),
    "tail_years": tr_later("Years scored after the horizon"),
    "diminishing_returns": tr_later("Diminishing returns"),
    # Limits
    "max_catch": tr_later("Total allowable catch (TAC)"),
    "max_harvest_rate": tr_later("Highest harvest rate"),
    "trigger_biomass": tr_later("Trigger biomass"),
    "min_biomass": tr_later("Biomass floor"),
    "rebuild_by": tr_later("Year to rebuild by"),
    "max_effort_increase": tr_later("Largest yearly rise in effort"),
    "max_effort_decrease": tr_later("Largest yearly fall in effort"),
    "max_catch_increase": tr_later("Largest yearly rise in catch"),
    "max_catch_decrease": tr_later("Largest yearly fall in catch"),
    "min_effort": tr_later("Least effort"),
    "max_effort": tr_later("Most effort"),
    "catch_share": tr_later("Least share of the catch"),
    "fleet_quotas": tr_later("Fleets keep to their quotas"),
    "fleet_capacity": tr_later("Fleets keep to their capacity"),
    "max_disparity": tr_later("Largest disparity between fleets"),
    "min_profit": tr_later("Least profit"),
    "min_jobs": tr_later("Fewest jobs"),
    "max_impact": tr_later("Ceiling on impacts"),
    "max_risk": tr_later("Highest risk"),
    # Policies
    "weights": tr_later("What counts, and how much"),
    "biological": tr_later("Catch"),
    "economic": tr_later("Profit"),
    "employment": tr_later("Jobs"),
    "conservation": tr_later("Stock size"),
    "blend": tr_later("Blend of steady efforts"),
    "MSY": tr_later("Most catch (MSY)"),
    "MEY": tr_later("Most profit (MEY)"),
    "BE": tr_later("Open access (BE)"),
    "rule": tr_later("Harvest control rule"),
    "harvest_rate": tr_later("Harvest rate"),
    "cutoff_biomass": tr_later("Biomass at which fishing stops"),
    "ramp_from": tr_later("Biomass at which the rate reaches zero"),
    "max_change": tr_later("Largest yearly change in quota"),
    "suspend_below": tr_later("Biomass under which limits on falls lapse"),
    "mix": tr_later("Mix of the fleets' efforts"),
    "stop_at": tr_later("Quota at which fleets stop"),
    "adaptive": tr_later("Tune a rule that follows each year's estimate"),
    "decided": tr_later("Already decided"),
    # Uncertainty
    "uncertainty": tr_later("Uncertainty"),
    "draws": tr_later("Table of parameter draws"),
    "uncertainty.cv": tr_later("Error in the parameters"),
    "cv": tr_later("Coefficient of variation"),
    "autocorrelation": tr_later("Autocorrelation"),
    "growth_noise": tr_later("Variation in growth"),
    "biomass_noise": tr_later("Variation in biomass"),
    "price_noise": tr_later("Variation in price"),
    "effort_noise": tr_later("Variation in effort"),
    "estimate_noise": tr_later("Error in each year's estimate"),
    "replicates": tr_later("Futures to simulate"),
    "seed": tr_later("Random seed"),
}
_ROLES = {
    "year": tr_later("Year"),
    "cpue": tr_later("Catch rate (CPUE)"),
    "survey": tr_later("Survey index"),
    "fleet": tr_later("Fleet"),
    "days": tr_later("Days fished"),
    "fishers": tr_later("Fishers"),
    "storm_days": tr_later("Storm days"),
    "month": tr_later("Month"),
    "trip": tr_later("Trip"),
    "landings": tr_later("Landings"),
    "stock": tr_later("Stock"),
    "part": tr_later("Part of the catch"),
    "ignore": tr_later("Not used"),
    "tac": _KEYS["max_catch"],
    "impact": _KEYS["impacts"],
    "discard_share": tr_later("Share discarded"),
    "error": tr_later("Error of an index"),
}
_KINDS = {
    "weights": tr_later("Optimised"),
    "adaptive": tr_later("Tuned rule"),
    "effort": tr_later("Fixed effort"),
    "catch": tr_later("Fixed quota"),
    "rule": _KEYS["rule"],
    "blend": tr_later("Blend"),
}
_CHOICES = {
    "true": tr_later("Yes"),
    "false": tr_later("No"),
    "schaefer": tr_later("Schaefer"),
    "fox": tr_later("Fox"),
    "pella-tomlinson": tr_later("Pella–Tomlinson"),
    "linear": tr_later("Linear"),
    "exponential": tr_later("Exponential"),
}
_EXAMPLES = {
    "mackerel": (tr_later("Chub mackerel"), tr_later("One stock and one fleet, with published parameters.")),
    "mixed": (tr_later("A mixed fishery"), tr_later("Three fleets share the quotas of three stocks. Simulated.")),
    "rebuilding": (tr_later("Rebuilding"), tr_later("An overfished stock must recover by a deadline. Simulated.")),
    "shrimp": (tr_later("Bushehr shrimp"), tr_later("The catch and effort of three fleets, to be fitted. Simulated.")),
    "hamoun": (tr_later("Lake Hamoun"), tr_later("Catch and effort, with rainfall and water level. Simulated.")),
    "mixed-tables": (
        tr_later("A mixed fishery's tables"),
        tr_later("Stocks, fleets and catches, in three files. Simulated."),
    ),
}
_FLAGS = {
    "--year": _KEYS["start_year"],
    "--last-year": tr_later("Last complete year"),
    "--sheet": tr_later("Sheet"),
    "--stock": _ROLES["stock"],
    "--encoding": tr_later("Text encoding"),
    "--start-biomass": tr_later("How was the stock in the first year?"),
    "--r-prior": tr_later("How fast does the species recover?"),
    "--model": tr_later("Growth curve"),
    "--process-prior": tr_later("Yearly variation by chance"),
}
_NAMED = re.compile(
    r"""(?<!\w)'[^']*'|(?P<column>--column(?: "?\w+=HEADER"?)?)|(?P<flag>--[a-z]+(?:-[a-z]+)*)"""
    r"|`(?P<ticked>\w+)`|\b(?P<key>[a-z]+(?:_[a-z]+)+|null)\b",
    re.ASCII,
)


def of_key(path: Path) -> str:
    label = _KEYS.get(".".join(path[-2:])) or _KEYS.get(path[-1])
    return tr(label) if label else path[-1].replace("_", " ").capitalize()


def of_place(key: str) -> str:
    """fleets.trawlers.cost is Fleets › trawlers › Running cost."""
    steps = key.split(".")
    is_name = [index == 1 and steps[0] in ("stocks", "fleets", "policies") for index in range(len(steps))]
    return " › ".join(
        step if own or step not in _KEYS else tr(_KEYS[step]) for step, own in zip(steps, is_name, strict=True)
    )


def of_role(role: str) -> str:
    return tr(_ROLES[role]) if role in _ROLES else of_key((role,))


def of_kind(kind: str) -> str:
    return tr(_KINDS[kind]) if kind in _KINDS else ""


def of_choice(choice: str) -> str:
    return tr(_CHOICES[choice]) if choice in _CHOICES else choice


def of_example(name: str, title: str) -> tuple[str, ...]:
    return tuple(map(tr, _EXAMPLES[name])) if name in _EXAMPLES else (name, title)


def in_prose(text: str, fields: Mapping[str, str] | None = None) -> str:
    """With the scenario's keys and the command line's options called what their fields are called.

    `fields` holds the labels of the options that are on the page.
    """

    def label(found: re.Match[str]) -> str:
        if found["column"]:
            return tr("the list above each column")
        if flag := found["flag"]:
            return f"“{(fields or {}).get(flag) or (tr(_FLAGS[flag]) if flag in _FLAGS else flag[2:])}”"
        key = found["ticked"] or found["key"]
        return f"“{tr(_KEYS[key])}”" if key in _KEYS else "none" if key == "null" else found[0]

    return _NAMED.sub(label, text)

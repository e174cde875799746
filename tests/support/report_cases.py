"""Small fisheries that each put the plan's report in an unusual position."""

from copy import deepcopy
from functools import cache

from sample_document import HOSTILE_NAMES

import planner

STOCK = {"growth_rate": 0.6, "carrying_capacity": 100_000, "biomass": 45_000, "price": 3000}
FLEET = {"effort": 4000, "effort_unit": "days", "cost": 7000, "jobs": 0.05, "catchability": {"hake": 1e-4}}
BALANCED = {"weights": {"biological": 1, "economic": 1}}
STATUS_QUO = {"effort": "current"}
IMPOSSIBLE = BALANCED | {"limits": {"max_catch": 5000, "max_effort_decrease": "10%"}}


def hake(*, stock=None, fleet=None, **keys):
    """MSY is 15,000 t, at 50,000 t and 3,000 days. Today's effort catches 40% of the stock a year."""
    scenario = {
        "name": "Hake",
        "start_year": 2030,
        "horizons": {"short": 2, "long": 6},
        "units": {"currency": "EUR"},
        "objective": {"tail_years": 5},
        "stocks": {"hake": STOCK | (stock or {})},
        "fleets": {"trawlers": FLEET | (fleet or {})},
        "policies": {"balanced": BALANCED, "status quo": STATUS_QUO},
    }
    return deepcopy(scenario | keys)


def mixed(stocks, fleets, *, jobs=0.05, **keys):
    """Each fleet catches every stock; the later a stock, the slower it grows."""
    return hake(
        stocks={name: STOCK | {"growth_rate": 0.7 - 0.4 * n / len(stocks)} for n, name in enumerate(stocks)},
        fleets={
            name: FLEET
            | {"effort": 3000 / len(fleets), "cost": 5000 + 300 * n, "jobs": jobs}
            | {"catchability": dict.fromkeys(stocks, 1e-4)}
            for n, name in enumerate(fleets)
        },
        **keys,
    )


def shares_of_today(names):
    return {name: {"effort": f"{0.3 + 0.05 * n:.2f} current"} for n, name in enumerate(names)}


def with_quotas(stocks, fleets, **keys):
    """The later a fleet, the less it has of the first stock's quota, and the more of the others'."""
    scenario = mixed([f"stock {n}" for n in range(stocks)], [f"fleet {n}" for n in range(fleets)], **keys)
    for n, fleet in enumerate(scenario["fleets"].values()):
        shares = [
            (1.5 - 1.4 * n / fleets if stock == 0 else 0.5 + n / fleets) / fleets * 0.7 for stock in range(stocks)
        ]
        fleet |= {"quota_share": dict(zip(scenario["stocks"], shares, strict=True)), "impacts": {"seals": 0.01 * n}}
        fleet |= {"crew_share": 0.3, "cost": 3000, "vessels": 30, "effort_per_vessel": 100, "fixed_cost": 10_000}
    return scenario


TO_QUOTA = {"balanced": BALANCED, "min": {"catch": 9000, "stop_at": "first quota"}, "status quo": STATUS_QUO}

CASES = {
    "quotas": with_quotas(2, 3, policies=TO_QUOTA),
    "forty fleets": with_quotas(10, 40, policies=TO_QUOTA),
    "no quota to share": with_quotas(2, 2, policies={"shut": {"catch": 0, "stop_at": "last quota"}}),
    "quotas and no plan": with_quotas(2, 2, policies={"strict": IMPOSSIBLE, "rule": {"rule": "ICES"}}),
    "ordinary": hake(),
    "half effort": hake(policies={"half": {"effort": "0.5 current"}, "status quo": STATUS_QUO}),
    "status quo alone": hake(policies={"status quo": STATUS_QUO}),
    "no prices or jobs": hake(
        stock={"price": None}, fleet={"cost": None, "jobs": None}, policies={"most": {"weights": {"biological": 1}}}
    ),
    "never pays": hake(fleet={"cost": 50_000}, policies={"half": {"effort": "0.5 current"}, "quota": {"catch": "MCY"}}),
    "closed": hake(policies={"closure": {"effort": 0}, "status quo": STATUS_QUO}),
    "closed for two years": hake(policies={"pause": {"effort": {2030: 0, 2032: 1000}}}),
    "new fishery": hake(stock={"biomass": "1 K"}, fleet={"effort": 0, "jobs": None}),
    "collapse": hake(fleet={"effort": 9900}, policies={"quota": {"catch": 40_000}, "low": {"effort": 1000}}),
    "one year": hake(horizons={"next": 1}, objective={"tail_years": 0}),
    "advised policy has no plan": hake(policies={"strict": IMPOSSIBLE, "status quo": STATUS_QUO}),
    "no plan at all": hake(policies={"strict": IMPOSSIBLE}),
    "another has no plan": hake(policies={"half": {"effort": "0.5 current"}, "strict": IMPOSSIBLE}),
    "twenty policies": hake(
        horizons={f"h{n}": n for n in (1, 2, 3, 5, 8, 12)}, policies=shares_of_today(f"p{n}" for n in range(20))
    ),
    "mixed": mixed(["cod", "ling"], ["boats", "ships"], jobs=None),
    "hostile names": mixed(HOSTILE_NAMES, HOSTILE_NAMES, name="<script>", policies=shares_of_today(HOSTILE_NAMES)),
}
UNCERTAIN = {"uncertainty": {"cv": {"biomass": 0.3}, "growth_noise": 0.5, "replicates": 200}}
_ALSO_UNCERTAIN = (
    "no prices or jobs",
    "collapse",
    "one year",
    "no plan at all",
    "another has no plan",
    "hostile names",
)
CASES |= {f"{name}, uncertain": CASES[name] | UNCERTAIN for name in _ALSO_UNCERTAIN}
CASES |= {
    "limit on risk": hake(limits={"max_risk": "10%", "min_biomass": 35_000}, **UNCERTAIN),
    "no floor to risk": hake(limits={"min_biomass": 0}, policies={"rule": {"rule": "ICES"}}, **UNCERTAIN),
}


@cache
def planned(case):
    return planner.plan(CASES[case], gap=0.01)

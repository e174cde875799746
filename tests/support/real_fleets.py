"""Fisheries with accounts, markets and quotas, and a plain restatement of their model. Nothing is the product's."""

import math
from types import SimpleNamespace

import numpy as np
from fisheries import growth, random_scenario


def random_real_fleets(seed, chance=0.35):
    """A random fishery in which each key of real fleets appears with this chance."""
    scenario, random = random_scenario(seed), np.random.default_rng([seed, 1])

    def between(low, high):
        return round(float(random.uniform(low, high)), 3)

    def some(**choices):
        return {key: value for key, value in choices.items() if random.random() < chance}

    for stock in scenario["stocks"].values():
        stock |= some(catch_curve="exponential", stock_elasticity=between(0.4, 1), price_flexibility=between(0, 0.7))
    fleets = scenario["fleets"]
    for fleet in fleets.values():
        caught, effort = fleet["catchability"], fleet["effort"] or 10
        fleet |= some(
            price={name: between(1, 3) for name in caught},
            discards={name: between(0, 0.4) for name in caught},
            other_income=between(0, 4),
            crew_share=between(0.1, 0.5),
            cost_exponent=between(1, 2),
            creep=between(-0.01, 0.04),
            vessels={2000: 10, 2004: int(random.integers(6, 11))},
            quota_share={name: between(0.5, 0.99) / len(fleets) for name in caught},
            impacts={"turtles": between(0.1, 1)},
        )
        if "vessels" in fleet:
            fleet |= {"effort_per_vessel": between(0.1, 0.2) * effort, "fixed_cost": between(0, 2)}
        if fleet["effort"] and random.random() < chance:
            fleet["catch"] = {name: between(5, 20) for name in fleet.pop("catchability")}
    turtles = sum(fleet["impacts"]["turtles"] * fleet["effort"] for fleet in fleets.values() if "impacts" in fleet)
    scenario["objective"] |= some(diminishing_returns=between(0.1, 0.9))
    scenario["limits"] |= some(max_disparity=between(0.1, 1))
    scenario["limits"] |= some(max_impact={"turtles": between(0.4, 1) * turtles}) if turtles else {}
    return scenario


def number(value, year=0, start=2000):
    """Of a plain number, a percentage, or a mapping by year."""
    if isinstance(value, dict):
        return number(value[max(first for first in value if first <= start + year)])
    return float(value[:-1]) / 100 if str(value).endswith("%") else float(value)


class PlainFishery:
    """One year and one fleet at a time, in floats."""

    def __init__(self, scenario, reference_effort=None):
        self.stocks, self.fleets = scenario["stocks"], scenario["fleets"]
        self.start, self.longest = scenario["start_year"], max(scenario.get("horizons", {"long": 20}).values())
        self.today = {name: fleet["effort"] for name, fleet in self.fleets.items()}
        self.reference = reference_effort or self.today
        self.first = {name: self._first_biomass(stock) for name, stock in self.stocks.items()}
        self.msy = {
            name: growth(self.curve(name, 0), np.linspace(0, self.curve(name, 0)["carrying_capacity"], 200_001)).max()
            for name in self.stocks
        }
        self.q = {name: dict(fleet.get("catchability", {})) for name, fleet in self.fleets.items()}
        for name in self.stocks:
            self._calibrate(name)
        self.usual = None
        self.usual = {name: own or self.msy[name] for name, own in self.year(0, self.today, self.first).landed.items()}

    def _first_biomass(self, stock):
        amount, *unit = str(stock["biomass"]).split()
        return float(amount) * (number(stock["carrying_capacity"], 0, self.start) if unit else 1)

    def _calibrate(self, stock):
        """By iteration: the catchabilities that take the stated catches, with all the fleets fishing together."""
        stated = {name: own["catch"][stock] for name, own in self.fleets.items() if stock in own.get("catch", {})}
        for _ in range(200 * bool(stated)):
            total = sum(self.q[name].get(stock, 0) * effort for name, effort in self.today.items())
            each = self.rate(stock, total) / total if total else 1
            for name, catch in stated.items():
                self.q[name][stock] = catch / (self.today[name] * self.first[stock] * each)

    def curve(self, name, year):
        stock = self.stocks[name]
        return stock | {key: number(stock[key], year, self.start) for key in ("growth_rate", "carrying_capacity")}

    def rate(self, stock, pressure):
        return -math.expm1(-pressure) if self.stocks[stock].get("catch_curve") == "exponential" else pressure

    def year(self, year, efforts, biomass):
        def value(owner, key, default=0):
            return number(owner.get(key, default), year, self.start)

        rates, catch, landings, landed = {}, {}, {}, {}
        for stock, own in self.stocks.items():
            crowding = (biomass[stock] / self.first[stock]) ** (own.get("stock_elasticity", 1) - 1)
            z = {
                name: self.q[name][stock] * (1 + value(fleet, "creep")) ** min(year, self.longest) * efforts[name]
                for name, fleet in self.fleets.items()
                if stock in self.q[name]
            }
            rates[stock] = self.rate(stock, sum(z.values()) * crowding)
            for name, part in z.items():
                catch[name, stock] = part and part / sum(z.values()) * rates[stock] * biomass[stock]
                landings[name, stock] = catch[name, stock] * (1 - value(self.fleets[name].get("discards", {}), stock))
            landed[stock] = sum(landings[name, stock] for name in z)
        revenue, operating, profit, ashore = {}, {}, {}, {}
        for name, fleet in self.fleets.items():
            revenue[name], ashore[name] = value(fleet, "other_income") * efforts[name], 0
            for stock in self.q[name]:
                own = self.stocks[stock]
                price = value(fleet.get("price", {}), stock, own.get("price", math.nan))
                if self.usual:
                    price *= ((landed[stock] / self.usual[stock] + 0.01) / 1.01) ** -own.get("price_flexibility", 0)
                revenue[name] += price * landings[name, stock]
                ashore[name] += own.get("processing_jobs", 0) * landings[name, stock]
            usual = self.reference[name]
            cost = value(fleet, "cost", math.nan) * usual * (efforts[name] / usual) ** fleet.get("cost_exponent", 1)
            operating[name] = (1 - value(fleet, "crew_share")) * revenue[name] - cost
            profit[name] = operating[name] - value(fleet, "fixed_cost") * value(fleet, "vessels")
        jobs = {name: self.jobs(name) * efforts[name] + ashore[name] for name in self.fleets}
        return SimpleNamespace(**{name: own for name, own in locals().items() if isinstance(own, dict)})

    def jobs(self, fleet):
        return self.fleets[fleet].get("jobs", 1 / self.reference[fleet])

    def project(self, efforts):
        """`efforts` has a row for each year."""
        biomass = self.first
        for year, row in enumerate(efforts):
            yield (now := self.year(year, dict(zip(self.fleets, map(float, row), strict=True)), biomass))
            biomass = {
                name: float(own + growth(self.curve(name, year), own) - now.rates[name] * own)
                for name, own in biomass.items()
            }

    def score(self, efforts, stars, weights, stability, discount, eta):
        def utility(x):
            return 1.01**eta * ((x + 0.01) ** (1 - eta) - 0.01 ** (1 - eta)) / (1 - eta)

        before, values = self.today, []
        workforce = sum(self.jobs(name) * usual for name, usual in self.reference.items())
        for year, now in enumerate(self.project(efforts)):
            at_sea = sum(self.jobs(f) * usual * utility(now.efforts[f] / usual) for f, usual in self.reference.items())
            parts = {
                "biological": sum(msy * utility(now.landed[name] / msy) for name, msy in self.msy.items()),
                "economic": sum(now.operating.values()),
                "employment": at_sea + sum(now.ashore.values()),
                "conservation": np.mean([b / self.curve(s, year)["carrying_capacity"] for s, b in now.biomass.items()]),
            }
            scales = dict(zip(parts, (*stars, 1), strict=True))
            turnover = sum(self.jobs(name) * abs(now.efforts[name] - before[name]) for name in self.fleets)
            value = sum(weight * parts[name] / scales[name] for name, weight in weights.items())
            values.append(value / sum(weights.values()) - stability * turnover / workforce)
            before = now.efforts
        return np.average(values, weights=(1 + discount) ** -np.arange(len(values), dtype=float))


def efforts_of(results, policy, scenario):
    """(years, fleets), with the tail."""
    rows, found = results.fleets[results.fleets["policy"] == policy], results.policies[policy]
    shown = rows.pivot(index="year", columns="fleet", values="effort")[list(scenario["fleets"])].to_numpy()
    return np.vstack([shown, np.tile(list(found.tail_effort.values()), (found.tail_years, 1))])

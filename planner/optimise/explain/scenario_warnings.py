"""Warnings about a scenario that is valid, but may not say what was meant."""

from collections.abc import Iterator, Mapping

import numpy as np

from planner.fishery.equations import one_year
from planner.fishery.model import Array, Fishery
from reports.plan import messages
from scenarios.loading import LoadedScenario
from scenarios.settings import Setting, steps

# A plain number no larger than this may have been meant as a share, if it is also under this share of its usual size.
_LIKE_A_SHARE = 1.5
_TINY = 0.002
_SAME_FIT, _SAME_POSTERIOR = 0.02, 0.25


def scenario_warnings(loaded: LoadedScenario, fishery: Fishery) -> Iterator[str]:
    yield from (messages.not_utf8(*guess) for guess in loaded.source.guesses)
    yield from _about_catchability(fishery)
    yield from dict.fromkeys(_shares_without_a_unit(loaded, fishery))
    yield from _edited_since_the_fit(loaded, fishery)
    if fishery.start_year == 1:
        yield messages.years_from_one()


def _about_catchability(fishery: Fishery) -> Iterator[str]:
    rates = one_year(fishery, fishery.effort, fishery.biomass).asked_rate[0]
    for name, catchability, rate in zip(fishery.stocks, fishery.catchability.T, rates, strict=True):
        if not catchability.any():
            yield messages.stock_not_caught(name)
        if rate > 1:
            yield messages.effort_exceeds_stock(name, rate)


def _shares_without_a_unit(loaded: LoadedScenario, fishery: Fishery) -> Iterator[str]:
    scenario = loaded.scenario
    sizes: Mapping[str, tuple[tuple[str, ...], Array]] = {
        "K": (fishery.stocks, fishery.carrying_capacity[0]),
        "BMSY": (fishery.stocks, fishery.bmsy[0]),
        "MSY": (fishery.stocks, fishery.msy[0]),
        "current": (fishery.fleets, fishery.effort),
    }
    settings: list[tuple[str, Setting, str]] = [("biomass", {n: s.biomass for n, s in scenario.stocks.items()}, "K")]
    units = {
        "min_biomass": "BMSY",
        "trigger_biomass": "BMSY",
        "max_catch": "MSY",
        "min_effort": "current",
        "max_effort": "current",
    }
    for name, policy in scenario.policies.items():
        settings += [(key, getattr(scenario.limits_of(name), key), unit) for key, unit in units.items()]
        settings += [("effort", policy.effort, "current"), ("catch", policy.catch, "MSY")]
    for key, setting, unit in settings:
        for name, size in zip(*sizes[unit], strict=True):
            for _, value in steps(setting, name):
                if isinstance(value, float) and 0 < value <= min(_LIKE_A_SHARE, _TINY * size):
                    yield messages.share_without_unit(key, value, unit)


def _edited_since_the_fit(loaded: LoadedScenario, fishery: Fishery) -> Iterator[str]:
    """A history gives away the FMSY that it was fitted with. Another curve with the same r has twice or half that.

    A posterior's medians give it only roughly, and differently in each year.
    """
    for name, past in loaded.history.items():
        fitted = (past["catch"] / past["biomass"] / past["f_fmsy"]).replace([0, np.inf], np.nan).dropna()
        stated = fishery.fmsy[0, fishery.stocks.index(name)]
        tolerance = _SAME_FIT if np.allclose(fitted, fitted.median(), rtol=1e-4, atol=0) else _SAME_POSTERIOR
        if len(fitted) and abs(stated / fitted.median() - 1) > tolerance:
            yield messages.curve_not_as_fitted(name, stated, fitted.median())

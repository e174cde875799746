"""`planner.estimate`: each estimator over every combination of the values, and a scenario from the middle ones."""

import datetime
import inspect
import json
import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import product
from pathlib import Path
from statistics import median
from typing import Any

import pandas as pd

from planner.assess import options, survey
from planner.assess.equilibrium import MODELS
from planner.assess.options import Amount
from planner.assess.scenario import Draft, Fleet, write_scenario
from planner.fishery.growth import curve
from reports.estimate import messages
from reports.estimate.results import Estimate
from reports.numbers import PERCENT_EFFORT, PERCENT_OF_MSY_EFFORT, amount, ratio
from scenarios.errors import InputError
from scenarios.text import decode, read_bytes

Amounts = Amount | Iterable[Amount]

ESTIMATORS: dict[str, Callable[..., float]] = {
    "Gulland": survey.gulland,
    "Cadima": survey.cadima,
    "Cadima, from Z": survey.cadima_from_z,
    "Garcia, Schaefer": survey.garcia_schaefer,
    "Garcia, Fox": survey.garcia_fox,
}
MOST_COMBINATIONS = 10_000
MOST_MORTALITY = 20
MOST_PRESSURE = 5  # F/FMSY: past it Garcia's Fox form multiplies the catch more than tenfold
MOST_FMSY = 0.7  # that a scenario is given: a yearly model cannot take the stock three times over


def estimate(
    *,
    biomass: Amounts,
    m: Amounts | None = None,
    catch: Amounts | None = None,
    z: Amounts | None = None,
    lengths: Any = None,
    x: Amounts = 0.5,
    k: Amounts = 1.0,
    mcy_factor: Amount = survey.MCY_FACTOR,
    model: str = "fox",
    year: int | None = None,
    price: Amount | None = None,
    cost: Amount | None = None,
    name: str = "stock",
    unit: str = "t",
    currency: str = "",
) -> Estimate:
    """MSY and MCY from a survey biomass and natural mortality `m`; each may be several values.

    `lengths` supplies M and Z: the results of `planner.lengths`, their folder, or its summary.json.
    The other options are those of `harvest estimate`. Raises InputError if they cannot be used.
    """
    measured, warnings = _from_lengths(lengths)
    values = {
        "biomass": options.amounts("--biomass", biomass),
        "m": options.amounts("--m", measured.get("m") if m is None else m),
        "z": options.amounts("--z", measured.get("z") if z is None else z),
        "catch": options.amounts("--catch", catch, zero=True),
        "x": options.amounts("--x", x),
        "k": options.amounts("--k", k),
    }
    factor, model = options.amount("--mcy-factor", mcy_factor), options.choice("--model", model, MODELS)
    _check(values, factor)
    middle = {key: median(given) for key, given in values.items() if given}
    if "catch" not in middle and "z" in middle:
        middle["catch"] = _call(survey.implied_catch, middle)
    pressure = middle.get("catch", 0) / (middle["k"] * middle["m"] * middle["biomass"])
    estimator = f"Garcia, {model.title()}" if pressure else "Gulland"
    _check_pressure(values, pressure, model)
    table = pd.DataFrame(_rows(values), columns=["estimator", *values, "msy"])
    table["mcy"] = factor * table["msy"]
    msy = _call(ESTIMATORS[estimator], middle)
    spread = [msy, *table.loc[table["estimator"] == estimator, "msy"].dropna()]
    start = datetime.date.today().year if year is None else options.whole("--year", year, 1, 9000)
    name = options.stock_name(name)
    stock, assumptions = _stock(middle, msy, model if pressure else "schaefer", pressure)
    draft = _draft(stock, middle.get("catch", 0), start, price, cost)
    warnings += _warnings(values, middle, pressure, table)
    scenario = None
    if draft["last_catch"] > stock["biomass"]:
        warnings.append(
            "No scenario is made: the catch is more than the stock holds at one time, which a yearly model cannot "
            "follow."
        )
    else:
        preamble = [f"Made by harvest estimate ({estimator}). It rests on a rule of thumb, not on a fit, and assumes:"]
        preamble += [f"- {assumption}" for assumption in assumptions]
        caveat = messages.rests_on_a_rule_of_thumb()
        whole = Draft(
            name=name,
            preamble=preamble,
            caveats=[caveat, *warnings],
            mass_unit=unit,
            currency=currency,
            mcy_factor=factor,
            **draft,
        )
        scenario, warnings = write_scenario(whole), warnings + whole.warnings()
    return Estimate(
        name=name,
        mass_unit=unit,
        estimator=estimator,
        msy=msy,
        msy_range=(float(min(spread)), float(max(spread))),
        mcy_factor=factor,
        mcy=factor * msy,
        mcy_range=(survey.MCY_RANGE[0] * msy, survey.MCY_RANGE[1] * msy),
        assumptions=tuple(assumptions),
        warnings=tuple(warnings),
        estimates=table,
        scenario=scenario,
    )


def _from_lengths(lengths: Any) -> tuple[dict[str, Any], list[str]]:
    if lengths is None:
        return {}, []
    if isinstance(lengths, str | os.PathLike):
        path = Path(lengths) / "summary.json" if Path(lengths).is_dir() else Path(lengths)
        try:
            summary = json.loads(decode(read_bytes(path, 5_000_000), str(path)))
        except (json.JSONDecodeError, RecursionError):
            raise InputError(f"{path} is not valid JSON. Name the folder that harvest lengths wrote.") from None
    else:
        summary = lengths if isinstance(lengths, Mapping) else getattr(lengths, "__dict__", None)
    if not isinstance(summary, Mapping) or not {"m", "z"} & set(summary):
        raise InputError("--lengths holds no m or z. Name the folder that harvest lengths wrote, or its summary.json.")
    doubts = summary.get("warnings")
    warnings = [f"From the lengths: {text}" for text in doubts] if isinstance(doubts, list | tuple) else []
    return {key: summary.get(key) for key in "mz"}, warnings


def _check(values: Mapping[str, list[float]], factor: float) -> None:
    if not values["m"]:
        raise InputError(
            "Give the natural mortality with --m, or with --lengths from harvest lengths run with --temperature."
        )
    for key in ("biomass", "x", "k"):
        if not values[key]:
            raise InputError(f"Give --{key} at least one value.")
    for key in "mz":
        if (most := max(values[key], default=0)) > MOST_MORTALITY:
            raise InputError(
                f"--{key} is {most:g}, but is an instantaneous rate a year, such as 0.2 for cod or 3 for shrimp."
            )
    for option, most in (("--x", max(values["x"])), ("--mcy-factor", factor)):
        if most > 1:
            raise InputError(f"{option} is {most:g}, but is a share, of at most 1.")
    if (size := math.prod(len(given) or 1 for given in values.values())) > MOST_COMBINATIONS:
        raise InputError(f"The values make {size:,} combinations; the limit is {MOST_COMBINATIONS:,}.")


def _check_pressure(values: Mapping[str, list[float]], pressure: float, model: str) -> None:
    least = min(values["k"]) * min(values["m"]) * min(values["biomass"])
    most = (
        max(values["catch"])
        if values["catch"]
        else (max(values["z"], default=0) - min(values["m"])) * min(values["biomass"])
    )
    if pressure > MOST_PRESSURE or most / least > 100:
        raise InputError(
            f"The catch is {ratio(max(pressure, most / least))} times what this biomass would yield at FMSY, which no "
            "stock keeps up, so these estimators do not apply. Are the catch and the biomass in the same unit?"
        )
    if model == "schaefer" and pressure >= 2:
        raise InputError("The catch is at least 2 k M B, where Garcia's Schaefer form is undefined. Use --model fox.")


def _inputs(estimator: Callable[..., float]) -> list[str]:
    return list(inspect.signature(estimator).parameters)


def _call(estimator: Callable[..., float], values: Mapping[str, float]) -> float:
    return estimator(*(values[key] for key in _inputs(estimator)))


def _rows(values: Mapping[str, list[float]]) -> Iterator[dict[str, Any]]:
    """With Z but no catch, Garcia's forms take the catch that Z implies, (Z - M) B."""
    for name, estimator in ESTIMATORS.items():
        keys = _inputs(estimator)
        implied = "k" in keys and not values["catch"]
        keys = ["z" if implied and key == "catch" else key for key in keys]
        for combination in product(*(values[key] for key in keys)):
            row = dict(zip(keys, combination, strict=True))
            if implied:
                row["catch"] = _call(survey.implied_catch, row)
            yield {"estimator": name, **row, "msy": _call(estimator, row)}


def _stock(middle: Mapping[str, float], msy: float, model: str, pressure: float) -> tuple[dict[str, Any], list[str]]:
    """The stock that has this MSY, and stands where the survey and the catch put it."""
    shape, biomass = curve(model), middle["biomass"]
    if pressure:
        fmsy = middle["k"] * middle["m"]
        assumptions = [
            f"Growth follows the {model.title()} curve, and FMSY is {middle['k']:g} times the natural mortality of "
            f"{middle['m']:.3g}.",
            f"The surveyed biomass, {amount(biomass)}, is in balance with the catch, {amount(middle['catch'])}: "
            "neither rising nor falling.",
            "There is one fleet, whose effort is its harvest rate in per cent of last year's.",
        ]
    else:
        fmsy = msy / shape.bmsy(biomass)
        assumptions = [
            f"The surveyed biomass, {amount(biomass)}, is that of an unfished stock.",
            f"Growth follows the Schaefer curve, and MSY is {middle['x']:g} M B.",
            "There is one fleet, not yet fishing, whose effort is in per cent of the effort at MSY.",
        ]
    stretch = max(fmsy / MOST_FMSY, 1)
    if stretch > 1:
        assumptions.append(
            f"The stock turns over too fast for a yearly model, so the scenario's biomass is {ratio(stretch)} times "
            "the survey's: what becomes available in a year. MSY, B/BMSY and F/FMSY are unchanged."
        )
    rate = fmsy / stretch / shape.fmsy(1.0)
    return {
        "model": model,
        "growth_rate": rate,
        "capacity": msy / shape.msy(rate, 1.0),
        "biomass": biomass * stretch,
    }, assumptions


def _draft(
    stock: Mapping[str, Any], catch: float, year: int, price: Amount | None, cost: Amount | None
) -> dict[str, Any]:
    unit_cost = None if cost is None else options.amount("--cost", cost, zero=True) / 100
    if catch:
        fleet = Fleet("fleet", PERCENT_EFFORT.format(year=year - 1), 100, catch / stock["biomass"] / 100, unit_cost)
    else:
        fleet = Fleet(
            "fleet", PERCENT_OF_MSY_EFFORT, 0, curve(stock["model"]).fmsy(stock["growth_rate"]) / 100, unit_cost
        )
    return {**stock, "start_year": year, "last_catch": catch, "price": options.price(price, cost), "fleets": [fleet]}


def _warnings(
    values: Mapping[str, list[float]], middle: Mapping[str, float], pressure: float, table: pd.DataFrame
) -> list[str]:
    warnings: list[str] = []
    if "catch" not in middle:
        warnings.append(messages.taken_as_unfished())
    if "z" in middle and middle["z"] <= middle["m"]:
        warnings.append(messages.mortality_leaves_no_fishing())
    elif values["catch"] and "z" in middle and middle["catch"]:
        by_catch, by_z = middle["catch"] / middle["biomass"], middle["z"] - middle["m"]
        if not 0.5 < by_catch / by_z < 2:
            warnings.append(messages.mortalities_disagree(by_catch, by_z))
    if pressure > 1:
        warnings.append(messages.msy_once_rebuilt(pressure, middle["catch"] / pressure))
    if undefined := int(table["msy"].isna().sum()):
        warnings.append(
            f"Garcia's Schaefer form is undefined in {undefined} of the combinations, where the catch is 2 k M B or "
            "more."
        )
    return warnings

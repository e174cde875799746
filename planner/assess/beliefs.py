"""The options that set priors, in the user's words."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from planner.assess.likelihood.dynamic import FIRST_DEPLETIONS, GROWTH_RATES
from planner.assess.options import LIKELIHOOD, Amount
from planner.assess.priors import FREE_DEPLETION, RESILIENCE, Beliefs, Prior
from planner.assess.tolerances import MOST_DEPLETION
from planner.fishery.growth import curve
from scenarios.errors import InputError
from scenarios.quantities import number
from scenarios.text import plain_digits

#: One value, or the two ends of a range that holds the truth nine times in ten.
Range = Amount | Sequence[float]

_FACTOR = 2.0  # a single value is believed to within this factor
_START_SPREAD, _END_SPREAD = 0.05, 0.3  # but a single share of K to within this standard deviation of its logarithm
_MOST_PROCESS_SD = 1.0
_BETWEEN = re.compile(r"(?<![eE])\s*(?:[-–]|\.\.|:|to)\s*|(?<=\.\d),|(?<=\.\d\d),")


def read_beliefs(
    model: str,
    method: str,
    rate: Range | None,
    capacity: Range | None,
    process: Range | None,
    start: Range | None,
    end: Range | None,
) -> Beliefs:
    for option, value in (("--k-prior", capacity), ("--process-prior", process), ("--end-biomass", end)):
        if method == LIKELIHOOD and value is not None:
            raise InputError(f"{option} is for the state-space fit. Leave it out, or leave out --method likelihood.")
    return Beliefs(
        growth_rate=None if rate is None else _growth_rate(rate, model),
        carrying_capacity=None if capacity is None else _capacity(capacity),
        process_sd=None if process is None else _process(process),
        first_depletion=None if start is None else _start(start, model),
        last_depletion=None if end is None else _end(end, model),
    )


def _prior(value: Range, spread: float | None = None) -> Prior | None:
    """None if it is no range. `spread` is that of a single value."""
    parts: Sequence[Any] = _BETWEEN.split(plain_digits(value)) if isinstance(value, str) else np.ravel(value).tolist()
    if len(parts) == 2 and str(parts[1]).endswith("%") and "%" not in str(parts[0]):
        parts = f"{parts[0]}%", parts[1]
    try:
        ends = sorted(map(number, parts))
    except ValueError:
        return None
    if len(ends) not in (1, 2) or ends[0] <= 0 or len(set(ends)) < len(ends):
        return None
    if len(ends) == 2:
        return Prior.between(*ends)
    return Prior(ends[0], spread) if spread else Prior.between(ends[0] / _FACTOR, ends[0] * _FACTOR)


def _growth_rate(value: Range, model: str) -> Prior:
    if (word := " ".join(re.split(r"[\s_-]+", str(value).strip().lower()))) in RESILIENCE:
        # The classes are of Schaefer's r. Another curve gets the r that gives the same FMSY.
        prior = Prior.between(*RESILIENCE[word])
        return replace(prior, median=prior.median * curve("schaefer").fmsy(1.0) / curve(model).fmsy(1.0))
    if (stated := _prior(value)) and GROWTH_RATES[0] < stated.median < GROWTH_RATES[1]:
        return stated
    raise InputError(
        f"--r-prior is {value}. Give the species' resilience (very low, low, medium or high), or the likely range of "
        "the growth rate, as in 0.2-0.8, centred under 2."
    )


def _capacity(value: Range) -> Prior:
    if prior := _prior(value):
        return prior
    raise InputError(
        f"--k-prior is {value}. Give the likely range of the unfished biomass, in the unit of the catch and with no "
        "commas, as in 20000-80000."
    )


def _process(value: Range) -> Prior:
    if (prior := _prior(value)) and prior.median <= _MOST_PROCESS_SD:
        return prior
    raise InputError(
        f"--process-prior is {value}. Give the likely range of the stock's yearly variation by chance, as in 10%-30%."
    )


def _depletion(value: Range, model: str, spread: float) -> Prior | None:
    """B/K, from shares of K or multiples of BMSY."""
    if not isinstance(value, str):
        return _prior(value, spread)
    text = plain_digits(value).lower()
    prior = _prior(re.sub(r"\s*(?:[*×x]|of)?\s*(?:k|b_?msy)\b", "", text).strip() or ("1" if text else ""), spread)
    if prior and "msy" in text:
        return None if "k" in text else replace(prior, median=prior.median * curve(model).msy_depletion)
    return prior


def _start(value: Range, model: str) -> Prior:
    if str(value).strip().lower() == "free":
        return FREE_DEPLETION
    if (prior := _depletion(value, model, _START_SPREAD)) and FIRST_DEPLETIONS[0] <= prior.median <= FIRST_DEPLETIONS[
        1
    ]:
        return prior
    raise InputError(f"--start-biomass is {value!r}. Give K, free, or a share of K such as '0.6 K' or '0.4-0.8 K'.")


def _end(value: Range, model: str) -> Prior:
    if (prior := _depletion(value, model, _END_SPREAD)) and FIRST_DEPLETIONS[0] <= prior.median <= MOST_DEPLETION:
        return prior
    raise InputError(f"--end-biomass is {value!r}. Give a range above zero, as a share of K, such as '0.2-0.6 K'.")

"""How much of the answer is the priors'."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d

from planner.assess.arrays import Array
from planner.assess.priors import Prior
from planner.assess.state_space import weights as weighing
from planner.assess.state_space.sampler import Sample

_POINTS = 120


def with_priors(sample: Sample) -> dict[str, tuple[Prior, Array]]:
    """Each quantity that has a prior, with the logarithm of its draws."""
    priors = sample.model.priors
    found = {
        "growth_rate": (priors.growth_rate, sample.parameters[0]),
        "carrying_capacity": (priors.carrying_capacity, sample.parameters[1]),
        "first_b_k": (priors.first_depletion, sample.log_depletion[0]),
        "process_sd": (priors.process_sd, sample.parameters[2]),
    }
    if priors.last_depletion:
        found["last_b_k"] = priors.last_depletion, sample.log_depletion[-2]
    return found


def msy_prior(sample: Sample) -> Prior:
    """What the priors on r and K imply."""
    rate, capacity = sample.model.priors.growth_rate, sample.model.priors.carrying_capacity
    return Prior(sample.model.curve.msy(rate.median, capacity.median), math.hypot(rate.spread, capacity.spread))


def spread_from_data(sample: Sample) -> float:
    """The standard deviation of ln MSY that the data alone leave: the precision that they add to the prior's."""
    added = 1 / max(sample.variance(np.log(sample.msy)), 1e-12) - msy_prior(sample).spread ** -2
    return added**-0.5 if added > 0 else math.inf


def with_priors_moved(sample: Sample) -> Iterator[tuple[str, float, Sample]]:
    """Each prior's median a standard deviation lower and higher, by reweighting: its name, the median, the sample."""
    for name, (prior, logs) in with_priors(sample).items():
        for shift in (-1, 1):
            weights = weighing.normalised(np.log(sample.weights + 1e-300) + shift * prior.score(logs))
            yield name, prior.median * math.exp(shift * prior.spread), replace(sample, weights=weights)


def densities(sample: Sample) -> pd.DataFrame:
    """Of each quantity's logarithm, before and after the data."""
    tables = []
    for name, (prior, logs) in ({"msy": (msy_prior(sample), np.log(sample.msy))} | with_priors(sample)).items():
        low, high = sample.quantiles(logs, [0.001, 0.999])
        low, high = min(low, prior.centre - 2.8 * prior.spread), max(high, prior.centre + 2.8 * prior.spread)
        counts, edges = np.histogram(logs, _POINTS, (low, high), weights=sample.weights)
        grid, width = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
        posterior = gaussian_filter1d(counts, max(0.25 * math.sqrt(sample.variance(logs)) / width, 0.5)) / width
        before = np.exp(-(prior.score(grid) ** 2) / 2) / (prior.spread * math.sqrt(2 * math.pi))
        tables.append(pd.DataFrame({"quantity": name, "value": np.exp(grid), "prior": before, "posterior": posterior}))
    return pd.concat(tables, ignore_index=True)

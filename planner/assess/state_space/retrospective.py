"""Refits without the last years: how the estimates would have stood, and what they would have predicted."""

import numpy as np
from numpy.typing import NDArray

from planner.assess.account import Status
from planner.assess.arrays import Array
from planner.assess.state_space import weights as weighing
from planner.assess.state_space.model import Model
from planner.assess.state_space.sampler import Sample


def status(sample: Sample) -> Status:
    """The biomass is that which agrees with the medians of MSY, r and B/BMSY, so that a scenario has all three."""
    msy, b_bmsy = sample.median(sample.msy), sample.quantiles(sample.b_bmsy)
    return Status(b_bmsy * msy / sample.median(sample.fmsy), b_bmsy, sample.quantiles(sample.f_fmsy), msy)


def hindcast(full: Model, peel: Sample, random: np.random.Generator) -> dict[int, float]:
    """The median of each ln index in the first year that the peel did not see, by its number among the observations.

    Each path runs on under the later catches, and one that could not have borne them loses its weight.
    """
    path, weights = list(peel.log_depletion), peel.weights
    for catch in full.catch[len(peel.model.catch) :]:
        mean, survives = full.step(path[-1], peel.parameters, catch)
        path.append(mean + peel.process_sd * random.standard_normal(len(mean)))
        weights = weights * survives
    if not weights.any():
        return {}
    seen, names = full.when_observed(np.array(path).T).T, list(full.indices)
    scales = dict(zip(peel.model.indices, peel.scales, strict=True))
    return {
        int(each): float(weighing.quantiles(scales[name] + seen[each], weights, 0.5))
        for each in np.flatnonzero(full.year_of == peel.model.span)
        if (name := names[full.index_of[each]]) in scales
    }


def mase(model: Model, predicted: Array, among: NDArray[np.bool_]) -> float | None:
    """The mean absolute error of the hindcasts, over that of repeating the index's previous value."""
    numbers = np.flatnonzero(np.isfinite(predicted) & among)
    naive = np.abs(model.logs[numbers] - model.logs[numbers - 1]).sum()
    return float(np.abs(model.logs[numbers] - predicted[numbers]).sum() / naive) if naive else None

"""State-space models straight from a clean table, without the reader or the checklist."""

import numpy as np

from planner.assess.priors import Beliefs, Priors
from planner.assess.state_space.model import Model
from planner.assess.state_space.sampler import sample_posterior
from planner.fishery.growth import curve


def model_of(table, name="schaefer", timing=None, **beliefs):
    indices = {own: table[own].to_numpy(float) for own in table if own.startswith(("cpue", "survey"))}
    errors = {own: table[f"se_{own}"].to_numpy(float) for own in indices if f"se_{own}" in table}
    catch = table["catch"].to_numpy(float)
    return Model(curve(name), catch, indices, Priors.of(Beliefs(**beliefs), catch.max()), errors, timing=timing or {})


def sampled(table, seed=0, least_proposed=8000, **options):
    return sample_posterior(model_of(table, **options), np.random.default_rng(seed), least_proposed)

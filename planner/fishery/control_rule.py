"""A harvest control rule's quota, from an estimate of biomass. Plans and the closed loop both use it."""

from typing import Any

import numpy as np

from planner.fishery.model import Array


def ramp_quota(estimate: Array, harvest_rate: Any, trigger: Any, ramp_from: Any, cutoff: Any) -> Array:
    """harvest_rate clip((estimate - ramp_from) / (trigger - ramp_from), 0, 1) estimate,  and 0 under the cutoff.

    A biomass that is NaN is not set. Without a harvest rate there is no quota: it is NaN.
    """
    above = np.maximum(estimate - np.fmax(ramp_from, 0), 0)
    health = above / np.maximum(above, np.fmax(trigger - np.fmax(ramp_from, 0), 1e-300))
    return harvest_rate * health * estimate * ~(estimate < cutoff)


def within_change(quota: Array, last: Any, rise: Any, fall: Any, is_suspended: Any) -> Array:
    """(1 - fall) last <= quota <= (1 + rise) last.  A limit that is NaN, or is from a `last` of NaN, does not apply.

    Where the limit on falls `is_suspended`, only that on rises holds.
    """
    held = np.clip(quota, np.fmax((1 - fall) * last, 0) * ~is_suspended, None)
    return np.minimum(held, np.fmin((1 + rise) * last, np.inf))

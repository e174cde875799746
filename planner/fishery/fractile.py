"""The catch that ICES advises from a production model, which falls as the stock is less well known."""

import numpy as np

from planner.fishery.model import Array
from scenarios.policies import Rule
from scenarios.quantities import split

FRACTILE = 0.35


def fractile_catch(fmsy_catch: Array, b_bmsy: Array, weights: Array | None = None) -> float:
    """The 35th percentile over the draws of FMSY x B, times the ICES rule's share at the median B/BMSY."""
    trigger, cutoff = (split(Rule.model_fields[key].default)[0] for key in ("trigger_biomass", "cutoff_biomass"))
    catch, size = (
        float(np.quantile(values, level, weights=weights, method="inverted_cdf"))
        for values, level in ((fmsy_catch, FRACTILE), (b_bmsy, 0.5))
    )
    return catch * min(size / trigger, 1) if size >= cutoff else 0.0

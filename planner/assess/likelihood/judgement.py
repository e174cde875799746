"""Whether a likelihood fit may be advised on, and what its reader should be warned of."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from planner.assess.likelihood.dynamic import PARAMETERS, Fit
from planner.assess.tolerances import MOST_DEPLETION, SHORT_LIVED_MOHNS_RHO, WIDEST_INTERVAL
from reports.assessment import messages
from reports.assessment.results import Dynamic
from reports.numbers import amount, listing, percent, ratio

FAR_BETTER = 2.0  # in nll: a likelihood-ratio test on one parameter, at 5%

_LOOSE_INTERVAL = 3
_BARREN = 0.02
_CLEARLY_BETTER = 4  # in AICc
_POOR_SIGMA = 0.4

_BOUND_MEANINGS = {
    ("growth_rate", False): "the growth rate ran to its lowest value, as if the stock never regrew: the index only "
    "falls as the catches add up, which shows how large the stock was but not how much it can yield",
    ("growth_rate", True): "the growth rate ran to its highest value: the model is following year-to-year noise",
    ("carrying_capacity", False): "the unfished biomass ran to its lowest value, the size of the largest catch",
    ("carrying_capacity", True): "the unfished biomass ran to its highest value, 1,000 times the largest catch: the "
    "index does not fall when catches are high, so it shows no effect of fishing",
    ("first_biomass", False): "the first year's biomass ran to its lowest value, 2% of the unfished biomass",
    ("first_biomass", True): "the first year's biomass ran to its highest value, five times the unfished biomass",
}


def reasons_not_identified(best: Fit, msy_interval: tuple[float, float]) -> list[str]:
    high = dict(zip(PARAMETERS, best.parameters > best.problem.bounds.mean(axis=0), strict=True))
    reasons = [_BOUND_MEANINGS[name, bool(high[name])] for name in best.at_bound]
    low, top = msy_interval
    if top > WIDEST_INTERVAL * low:
        reasons.append(f"the 90% interval on MSY, {amount(low)} to {amount(top)}, is more than tenfold wide")
    if not best.at_bound and best.problem.curve.fmsy(best.growth_rate) > 1:
        reasons.append("its MSY would take more than the whole stock each year")
    if (rate := best.highest_harvest_rate) > 1:
        reasons.append(f"it has one year's catch at {percent(rate)} of the stock at the start of that year")
    if best.biomass[-1] > MOST_DEPLETION * best.capacity:
        reasons.append(f"it puts today's stock at {ratio(best.biomass[-1] / best.capacity)} times the unfished biomass")
    return reasons


def warnings_on(best: Fit, summary: Dynamic, others: Mapping[tuple[str, str], Fit]) -> Iterator[str]:
    if not summary.identified:
        yield f"MSY is not identified by these data: {'; and '.join(summary.reasons)}."
    for (model, start), other in others.items() if best.highest_harvest_rate > 1 else ():
        if start == summary.start_biomass and other.highest_harvest_rate <= 1 and not other.at_bound:
            yield f"With the {model.title()} curve no catch exceeds the stock. Try --model {model}."
    yield from _on_the_start(best, summary, others)
    if summary.identified:
        yield from _on_precision(best, summary)
        yield from _on_the_curve(best, summary, others)
        yield from _on_residuals(summary)


def _on_the_start(best: Fit, summary: Dynamic, others: Mapping[tuple[str, str], Fit]) -> Iterator[str]:
    freed = others.get((summary.model, "free"))
    if freed and freed is not best and not freed.at_bound and best.nll - freed.nll > FAR_BETTER:
        yield (
            f"The stock is assumed to start at {summary.start_biomass}, but estimating the first biomass fits far "
            f"better: it comes to {ratio(math.exp(freed.parameters[2]))} K, with an MSY of {amount(freed.msy)}. "
            "Run again with --start-biomass free, unless you know how the stock stood in the first year."
        )
    if summary.identified and freed is best and (share := summary.first_biomass / best.capacity) > MOST_DEPLETION:
        yield (
            f"The first biomass is {ratio(share)} times the unfished biomass. Early catch rates often fall faster "
            "than the stock, as the densest grounds are fished out; compare with a fit that leaves the first years' "
            "index out."
        )


def _on_precision(best: Fit, summary: Dynamic) -> Iterator[str]:
    low, high = summary.intervals["msy"]
    catch = best.problem.catch
    if high > _LOOSE_INTERVAL * low:
        yield f"MSY is poorly known: its 90% interval runs from {amount(low)} to {amount(high)}."
    if summary.chance_barren >= _BARREN:
        yield (
            f"In {percent(summary.chance_barren)} of the bootstrap draws MSY is under a tenth of the best fit's, so a "
            "stock that hardly regrows cannot be ruled out. At 5% the fit would count as not identified."
        )
    if summary.msy > catch.max():
        yield messages.msy_is_extrapolated(summary.msy, float(catch.max()), "")
    rho = summary.mohns_rho_biomass
    if rho is not None and not SHORT_LIVED_MOHNS_RHO[0] <= rho <= SHORT_LIVED_MOHNS_RHO[1]:
        size = "larger" if rho > 0 else "smaller"
        yield (
            f"The fit is unstable: without its last years, it makes the stock {percent(abs(rho))} {size} on average "
            "(Mohn's rho). Expect next year's data to move the estimates again."
        )


def _on_the_curve(best: Fit, summary: Dynamic, others: Mapping[tuple[str, str], Fit]) -> Iterator[str]:
    for (model, start), other in others.items():
        if model == summary.model or start != summary.start_biomass or other.at_bound:
            continue
        gain = 2 * (best.nll - other.nll)  # the curves have as many parameters, so this is the difference in AICc
        status = other.biomass[-1] / other.problem.curve.bmsy(other.capacity)
        if gain > _CLEARLY_BETTER:
            yield f"The {model.title()} curve fits clearly better, with MSY {amount(other.msy)}. Try --model {model}."
        elif gain > -_CLEARLY_BETTER and (
            abs(np.log(other.msy / best.msy)) > 0.25 or (status - 1) * (summary.b_bmsy - 1) < 0
        ):
            yield (
                f"The {model.title()} curve fits about as well but tells another story: an MSY of {amount(other.msy)}, "
                f"and a stock at {ratio(status)} BMSY. Assess again with --model {model}, and plan with both."
            )


def _on_residuals(summary: Dynamic) -> Iterator[str]:
    indices = summary.indices.items()
    if noisy := [name for name, index in indices if index.sigma > _POOR_SIGMA]:
        yield f"The model follows {listing(noisy)} poorly: a typical miss is more than {_POOR_SIGMA:.0%}."
    runs = [
        name
        for name, index in indices
        if (index.autocorrelation or 0) > 2 / math.sqrt(index.observations) and index.sigma > 0.01
    ]
    if runs:
        yield (
            f"The model misses {listing(runs)} on the same side for years at a time, so something besides fishing "
            "moves the stock or its catchability. The intervals take the misses as independent, and are too narrow."
        )

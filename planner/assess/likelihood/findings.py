"""The likelihood fit, laid out as the typed results of an assessment."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from planner.assess import findings
from planner.assess.account import Account, FittedStock, Status
from planner.assess.arrays import Years
from planner.assess.likelihood.bootstrap import Draws
from planner.assess.likelihood.dynamic import Fit
from planner.assess.likelihood.judgement import reasons_not_identified, warnings_on
from planner.assess.observations import mohns_rho
from planner.assess.survey import MCY_FACTOR
from planner.assess.tolerances import WIDEST_INTERVAL
from reports.assessment.results import Dynamic


def start_name(first_depletion: float | None) -> str:
    return "free" if first_depletion is None else "K" if first_depletion == 1 else f"{first_depletion:g} K"


def _status(best: Fit) -> Status:
    curve, biomass = best.problem.curve, best.biomass
    pressure = best.problem.catch / biomass[:-1] / curve.fmsy(best.growth_rate)
    return Status(biomass, biomass / curve.bmsy(best.capacity), pressure, best.msy)


def account(
    best: Fit,
    summary: Dynamic,
    draws: Draws,
    peels: Mapping[int, Fit],
    others: Mapping[tuple[str, str], Fit],
    years: Years,
    has_effort: bool,
) -> Account:
    curve, paths = best.problem.curve, draws.paths[:, :-1]
    sizes = paths / curve.bmsy(draws.capacity[: len(paths), None])
    pressures = best.problem.catch / paths / curve.fmsy(draws.growth_rate[: len(paths), None])
    bands = {
        name: np.quantile(own, findings.INTERVAL, axis=0) for name, own in (("b_bmsy", sizes), ("f_fmsy", pressures))
    }
    # Effort in per cent takes last year's catch in every draw.
    factor = draws.catchability_factor if has_effort else best.biomass[-2] / draws.last_biomass
    is_possible = not summary.at_bound and best.highest_harvest_rate <= 1
    return Account(
        stock=FittedStock(summary.estimates, best.growth_rate, best.capacity, best.biomass),
        may_advise=summary.identified or (best.problem.prior is not None and is_possible),
        may_explore=True,
        warnings=list(warnings_on(best, summary, others)),
        history=findings.history(years, best.problem.catch, _status(best), bands),
        indices=findings.indices(years[0], best.problem, best.residuals),
        retrospective=findings.retrospective(years, list(map(_status, (best, *peels.values())))),
        draws=findings.draws(draws.growth_rate, draws.capacity, draws.biomass, factor),
    )


def dynamic(model: str, best: Fit, draws: Draws, peels: Mapping[int, Fit]) -> Dynamic:
    problem, curve = best.problem, best.problem.curve
    drawn = {
        "growth_rate": draws.growth_rate,
        "carrying_capacity": draws.capacity,
        "biomass": draws.biomass,
        "msy": curve.msy(draws.growth_rate, draws.capacity),
        "bmsy": curve.bmsy(draws.capacity),
        "fmsy": curve.fmsy(draws.growth_rate),
        "b_bmsy": draws.biomass / curve.bmsy(draws.capacity),
        "f_fmsy": problem.catch[-1] / draws.last_biomass / curve.fmsy(draws.growth_rate),
    }
    intervals = {name: tuple(np.quantile(values, findings.INTERVAL).tolist()) for name, values in drawn.items()}
    reasons = reasons_not_identified(best, intervals["msy"])
    status = _status(best)
    return Dynamic(
        model=model,
        identified=not reasons,
        reasons=tuple(reasons),
        at_bound=tuple(best.at_bound),
        growth_rate=best.growth_rate,
        carrying_capacity=best.capacity,
        biomass=float(best.biomass[-1]),
        first_biomass=float(best.biomass[0]),
        start_biomass=start_name(problem.first_depletion),
        msy=best.msy,
        mcy=MCY_FACTOR * best.msy,
        bmsy=float(curve.bmsy(best.capacity)),
        fmsy=float(curve.fmsy(best.growth_rate)),
        b_bmsy=float(status.b_bmsy[-1]),
        f_fmsy=float(status.f_fmsy[-1]),
        nll=best.nll,
        aicc=best.aicc,
        intervals=intervals,
        chance_overfished=float(np.mean(drawn["b_bmsy"] < 1)),
        chance_overfishing=float(np.mean(drawn["f_fmsy"] > 1)),
        chance_barren=float(np.mean(drawn["msy"] < best.msy / WIDEST_INTERVAL)),
        mohns_rho_biomass=mohns_rho(best.biomass, {n: peel.biomass for n, peel in peels.items()}),
        mohns_rho_f=mohns_rho(status.f_fmsy, {n: _status(peel).f_fmsy for n, peel in peels.items()}),
        growth_rate_prior=problem.prior.range if problem.prior else None,
        indices={
            name: findings.index_fit(best.catchabilities[i], best.sigmas[i], best.residuals[problem.index_of == i])
            for i, name in enumerate(problem.indices)
        },
    )


def models(fits: Mapping[tuple[str, str], Fit]) -> pd.DataFrame:
    rows = [
        {
            "model": model,
            "start_biomass": start,
            "growth_rate": each.growth_rate,
            "carrying_capacity": each.capacity,
            "first_b_k": each.biomass[0] / each.capacity,
            "msy": each.msy,
            "b_bmsy": _status(each).b_bmsy[-1],
            "nll": each.nll,
            "aicc": np.nan if each.aicc is None else each.aicc,
            "at_bound": bool(each.at_bound),
        }
        for (model, start), each in fits.items()
    ]
    return pd.DataFrame(rows).sort_values(["aicc", "nll"], kind="stable", ignore_index=True)

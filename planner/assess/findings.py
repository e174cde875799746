"""Fits and regressions, laid out as the typed results of an assessment."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from planner.assess.arrays import Array
from planner.assess.bootstrap import Draws, mohns_rho
from planner.assess.dynamic import Fit
from planner.assess.effort import StandardEffort
from planner.assess.environment import EnvironmentFit
from planner.assess.equilibrium import YieldCurve
from planner.assess.judgement import WIDEST_INTERVAL, reasons_not_identified
from planner.assess.options import prior_range
from planner.assess.records import Records
from planner.assess.regression import Regression
from planner.assess.stationarity import UnitRootTest
from planner.assess.survey import MCY_FACTOR
from reports.assessment.results import Coefficient, Dynamic, EnvironmentModel, Equilibrium, IndexFit

INTERVAL = (0.05, 0.95)


def start_name(first_depletion: float | None) -> str:
    return "free" if first_depletion is None else "K" if first_depletion == 1 else f"{first_depletion:g} K"


def _status(best: Fit) -> tuple[Array, Array]:
    """B/BMSY at the start of each year and the one after, and F/FMSY in each year."""
    curve, biomass = best.problem.curve, best.biomass
    return biomass / curve.bmsy(best.capacity), best.problem.catch / biomass[:-1] / curve.fmsy(best.growth_rate)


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
    intervals = {name: tuple(np.quantile(values, INTERVAL).tolist()) for name, values in drawn.items()}
    reasons = reasons_not_identified(best, intervals["msy"])
    b_bmsy, f_fmsy = _status(best)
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
        b_bmsy=float(b_bmsy[-1]),
        f_fmsy=float(f_fmsy[-1]),
        nll=best.nll,
        aicc=best.aicc,
        intervals=intervals,
        chance_overfished=float(np.mean(drawn["b_bmsy"] < 1)),
        chance_overfishing=float(np.mean(drawn["f_fmsy"] > 1)),
        chance_barren=float(np.mean(drawn["msy"] < best.msy / WIDEST_INTERVAL)),
        mohns_rho_biomass=mohns_rho(best.biomass, {n: peel.biomass for n, peel in peels.items()}),
        mohns_rho_f=mohns_rho(f_fmsy, {n: _status(peel)[1] for n, peel in peels.items()}),
        growth_rate_prior=prior_range(problem.prior) if problem.prior else None,
        indices={name: _index_fit(best, number) for number, name in enumerate(problem.indices)},
    )


def _index_fit(best: Fit, number: int) -> IndexFit:
    residuals = best.residuals[best.problem.index_of == number]
    squares = float(residuals @ residuals)
    runs = float(residuals[1:] @ residuals[:-1]) / squares if squares else None
    return IndexFit(float(best.catchabilities[number]), float(best.sigmas[number]), len(residuals), runs)


def history(records: Records, best: Fit, draws: Draws, effort: Array | None) -> pd.DataFrame:
    curve, paths = best.problem.curve, draws.paths[:, :-1]
    b_bmsy, f_fmsy = _status(best)
    sizes = paths / curve.bmsy(draws.capacity[: len(paths), None])
    pressures = best.problem.catch / paths / curve.fmsy(draws.growth_rate[: len(paths), None])
    table = {"year": records.years, "catch": best.problem.catch, "biomass": best.biomass[:-1]}
    table |= {"b_bmsy": b_bmsy[:-1], "f_fmsy": f_fmsy}
    for name, values in (("b_bmsy", sizes), ("f_fmsy", pressures)):
        table[f"{name}_low"], table[f"{name}_high"] = np.quantile(values, INTERVAL, axis=0)
    return pd.DataFrame(table if effort is None else table | {"effort": effort})


def indices(records: Records, best: Fit) -> pd.DataFrame:
    problem = best.problem
    observed = np.array(list(problem.indices.values()))[problem.index_of, problem.year_of]
    return pd.DataFrame(
        {
            "index": np.array(list(problem.indices), dtype=object)[problem.index_of],
            "year": records.years[0] + problem.year_of,
            "observed": observed,
            "fitted": observed / np.exp(best.residuals),
            "residual": best.residuals,
        }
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
            "b_bmsy": _status(each)[0][-1],
            "nll": each.nll,
            "aicc": np.nan if each.aicc is None else each.aicc,
            "at_bound": bool(each.at_bound),
        }
        for (model, start), each in fits.items()
    ]
    return pd.DataFrame(rows).sort_values(["aicc", "nll"], kind="stable", ignore_index=True)


def retrospective(records: Records, best: Fit, peels: Mapping[int, Fit]) -> pd.DataFrame:
    tables = []
    for each in (best, *peels.values()):
        years, (b_bmsy, f_fmsy) = records.years[: len(each.problem.catch)], _status(each)
        columns = {"biomass": each.biomass[:-1], "b_bmsy": b_bmsy[:-1], "f_fmsy": f_fmsy, "msy": each.msy}
        tables.append(pd.DataFrame({"last_year": years[-1], "year": years, **columns}))
    return pd.concat(tables, ignore_index=True)


def fleets(records: Records, standard: StandardEffort | None) -> pd.DataFrame:
    unknown = np.full(records.catch.shape, np.nan)
    return pd.DataFrame(
        {
            "year": np.tile(records.years, len(records.fleets)),
            "fleet": np.repeat(np.array(records.fleets, dtype=object), len(records.years)),
            "catch": records.catch.ravel(),
            "effort": (unknown if records.effort is None else records.effort).ravel(),
            "power": (unknown if standard is None else standard.power).ravel(),
        }
    )


def _finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None


def _regression(curve: YieldCurve, fit: Regression, cost_over_price: float | None) -> dict[str, Any]:
    mey_effort = None if cost_over_price is None else curve.mey_effort(cost_over_price)
    terms = zip(fit.terms, fit.coefficients, fit.errors, fit.t, fit.p, strict=True)
    return {
        "model": curve.model,
        "msy": curve.msy,
        "effort": curve.msy_effort,
        "mey": None if mey_effort is None else float(curve.catch(mey_effort)) if mey_effort else 0.0,
        "mey_effort": mey_effort,
        "coefficients": tuple(Coefficient(term, float(value), *map(_finite, rest)) for term, value, *rest in terms),
        "observations": len(fit.fitted),
        "df_model": fit.df_model,
        "df_residual": fit.df_residual,
        **{name: _finite(getattr(fit, name)) for name in ("r2", "f", "durbin_watson", "aic", "bic")},
    }


def equilibrium(
    curve: YieldCurve, fit: Regression, growth_rate: float | None, cost_over_price: float | None
) -> Equilibrium:
    catchability, capacity = (growth_rate and curve.stock(growth_rate)) or (None, None)
    return Equilibrium(
        **_regression(curve, fit, cost_over_price),
        a=curve.a,
        b=curve.b,
        growth_rate=growth_rate,
        catchability=catchability,
        carrying_capacity=capacity,
    )


def yield_curves(curves: Sequence[YieldCurve], effort: Array) -> pd.DataFrame | None:
    if not (curves := [curve for curve in curves if curve.has_peak]):
        return None
    most = float(np.nanmax(effort))
    across = np.linspace(0, 1.3 * min(max(most, *(curve.msy_effort or 0 for curve in curves)), 3 * most), 61)
    tables = [pd.DataFrame({"model": curve.model, "effort": across, "catch": curve.catch(across)}) for curve in curves]
    return pd.concat(tables, ignore_index=True).query("catch >= 0").reset_index(drop=True)


def environment_model(fit: EnvironmentFit, year: int, cost_over_price: float | None) -> EnvironmentModel:
    r2 = 1 - np.sum((fit.catch - fit.fitted_catch) ** 2) / np.sum((fit.catch - fit.catch.mean()) ** 2)
    comparable: dict[str, Any] = {"aic": _finite(fit.aic), "bic": _finite(fit.bic), "r2": _finite(r2)}
    return EnvironmentModel(
        **_regression(fit.curve(year), fit.regression, cost_over_price) | comparable,
        specification=fit.specification.name,
        covariates={covariate.term: float(covariate.latest_for(year)) for covariate in fit.specification.covariates},
    )


def environment_fits(fits: Sequence[EnvironmentFit]) -> pd.DataFrame | None:
    tables = [
        pd.DataFrame({"rank": rank, "year": fit.years, "catch": fit.catch, "fitted": fit.fitted_catch})
        for rank, fit in enumerate(fits, start=1)
    ]
    return pd.concat(tables, ignore_index=True) if tables else None


def unit_roots(tests: Mapping[str, Sequence[UnitRootTest]]) -> pd.DataFrame | None:
    rows = [{"series": name, **asdict(test), "stationary": test.stationary} for name in tests for test in tests[name]]
    return pd.DataFrame(rows).astype({"break_year": "Int64"}) if rows else None

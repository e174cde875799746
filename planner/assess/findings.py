"""The tables that both fits share, and the regressions, laid out as the typed results of an assessment."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from planner.assess.account import Status
from planner.assess.arrays import Array, Years
from planner.assess.effort import StandardEffort
from planner.assess.environment import EnvironmentFit
from planner.assess.equilibrium import YieldCurve
from planner.assess.observations import Observations
from planner.assess.records import Records
from planner.assess.regression import Regression
from planner.assess.stationarity import UnitRootTest
from reports.assessment.results import Coefficient, EnvironmentModel, Equilibrium, IndexFit
from scenarios.uncertainty import DRAW_COLUMNS

INTERVAL = (0.05, 0.95)


def index_fit(catchability: float, sigma: float, residuals: Array) -> IndexFit:
    squares = float(residuals @ residuals)
    runs = float(residuals[1:] @ residuals[:-1]) / squares if squares else None
    return IndexFit(float(catchability), float(sigma), len(residuals), runs)


def _by_year(status: Status) -> dict[str, Array]:
    return {"biomass": status.biomass[:-1], "b_bmsy": status.b_bmsy[:-1], "f_fmsy": status.f_fmsy}


def history(years: Years, catch: Array, status: Status, intervals: Mapping[str, Array]) -> pd.DataFrame:
    ends = {f"{name}_{end}": own[i] for name, own in intervals.items() for i, end in enumerate(("low", "high"))}
    return pd.DataFrame({"year": years, "catch": catch, **_by_year(status), **ends})


def indices(first_year: int, data: Observations, residuals: Array) -> pd.DataFrame:
    observed = data.table[data.index_of, data.year_of]
    return pd.DataFrame(
        {
            "index": np.array(list(data.indices), dtype=object)[data.index_of],
            "year": first_year + data.year_of,
            "observed": observed,
            "fitted": observed / np.exp(residuals),
            "residual": residuals,
        }
    )


def retrospective(years: Years, fits: Sequence[Status]) -> pd.DataFrame:
    tables = []
    for each in fits:
        own = years[: len(each.f_fmsy)]
        tables.append(pd.DataFrame({"last_year": own[-1], "year": own, **_by_year(each), "msy": each.msy}))
    return pd.concat(tables, ignore_index=True)


def draws(*columns: Array) -> pd.DataFrame:
    return pd.DataFrame(dict(zip(DRAW_COLUMNS, columns, strict=True)))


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

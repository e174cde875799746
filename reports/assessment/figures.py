"""The assessment's figures, each a half-width panel."""

import numpy as np
import pandas as pd
from matplotlib.ticker import NullLocator

from reports import numbers
from reports.assessment.messages import QUANTITIES
from reports.assessment.results import Assessment
from reports.document import Key
from reports.figures import Canvas, amount_axis, drawing, fan, panel, reference_line, shortened, year_axis
from reports.language import tr, tr_count
from reports.palette import BLUE, GREY, INK, ORANGE, SERIES, keys

MOST_FLEETS = len(SERIES)
MODEL_COLOURS = {"schaefer": BLUE, "fox": ORANGE}
_LONGEST_TITLE = 34


def fleet_catches(results: Assessment) -> pd.DataFrame:
    """Years by fleets, the smallest fleets as one."""
    table = results.fleets.pivot(index="year", columns="fleet", values="catch")[results.fleets["fleet"].unique()]
    if len(table.columns) <= MOST_FLEETS:
        return table
    rest = table.iloc[:, MOST_FLEETS - 1 :]
    return pd.concat(
        [
            table.iloc[:, : MOST_FLEETS - 1],
            rest.sum(axis=1).rename(tr_count("{count} other fleet", "{count} other fleets", len(rest.columns))),
        ],
        axis=1,
    )


def fleet_keys(results: Assessment) -> list[Key]:
    return [Key(name, key.colour, "area") for name, key in keys(fleet_catches(results).columns).items()]


@drawing
def catches(results: Assessment) -> Canvas:
    figure, axes = panel()
    table = fleet_catches(results)
    below = table.cumsum(axis=1) - table
    for key in fleet_keys(results):
        axes.bar(table.index, table[key.label], bottom=below[key.label], color=key.colour, width=0.85, linewidth=0)
    axes.use_sticky_edges = False
    if (fit := results.estimates).identified:
        axes.update_datalim([(results.last_year, 1.08 * fit.msy.median)])
        reference_line(axes, fit.msy.median)
    axes.autoscale_view()
    axes.set_title(tr("Catch"))
    year_axis(axes)
    amount_axis(axes, tr("Catch"), results.mass_unit)
    return figure


@drawing
def status(history: pd.DataFrame, column: str, title: str, label: str) -> Canvas:
    figure, axes = panel()
    fan(axes, history["year"], history[column], [(history[f"{column}_low"], history[f"{column}_high"])])
    reference_line(axes, 1)
    top = max(1.0, history[column].max())
    axes.set(ylim=(0, 1.1 * min(max(top, history[f"{column}_high"].max()), 2 * top)), ylabel=label, title=title)
    return figure


@drawing
def index_fit(results: Assessment, name: str) -> Canvas:
    figure, axes = panel(height=2.0)
    rows = results.indices[results.indices["index"] == name]
    axes.plot(rows["year"], rows["fitted"], color=BLUE)
    if "hindcast" in rows:
        axes.plot(rows["year"], rows["hindcast"], "o", color=ORANGE, markerfacecolor="none", markersize=4)
    axes.plot(rows["year"], rows["observed"], "o", color=INK, markersize=3)
    axes.set_xlim(rows["year"].min() - 1, rows["year"].max() + 1)
    axes.set_title(shortened(name, _LONGEST_TITLE))
    year_axis(axes)
    amount_axis(axes, tr("Index"))
    return figure


@drawing
def residuals(results: Assessment, name: str) -> Canvas:
    figure, axes = panel(height=2.0)
    rows = results.indices[results.indices["index"] == name]
    column = "one_step_residual" if "one_step_residual" in rows else "residual"
    axes.vlines(rows["year"], 0, rows[column].fillna(0), color=GREY, linewidth=min(4, 100 / (np.ptp(rows["year"]) + 2)))
    axes.axhline(0, color=INK, linewidth=0.6)
    reach = max(1.1 * results.indices[column].abs().max(), 0.05)
    axes.set_xlim(rows["year"].min() - 1, rows["year"].max() + 1)
    label = tr("ln(observed/fitted)") if column == "residual" else tr("Standard deviations")
    axes.set(ylim=(-reach, reach), ylabel=label, title=tr("Residuals"))
    year_axis(axes)
    return figure


@drawing
def density(rows: pd.DataFrame, quantity: str, mass_unit: str) -> Canvas:
    """On a logarithmic scale, on which each prior is a bell curve."""
    figure, axes = panel(tr(QUANTITIES[quantity]), height=1.5)
    is_mass = quantity in ("msy", "carrying_capacity")
    scale = numbers.scale([rows["value"].median()]) if is_mass else 1
    logs = np.log10(rows["value"] / scale)
    axes.fill_between(logs, rows["posterior"], color=BLUE, linewidth=0, alpha=0.8)
    axes.plot(logs, rows["prior"], color=GREY, linestyle="dashed")
    ticks = _round_values(logs.min(), logs.max())
    axes.set_xticks(np.log10(ticks), [numbers.amount(tick) for tick in ticks])
    axes.yaxis.set_major_locator(NullLocator())
    axes.spines["left"].set_visible(False)
    axes.set(xlim=(logs.min(), logs.max()), ylim=(0, None), xlabel=numbers.scaled_unit(mass_unit, scale) * is_mass)
    return figure


def _round_values(low: float, high: float) -> list[float]:
    """Three or more, if there are so many, between two powers of ten."""
    for steps in ((1,), (1, 3), (1, 2, 5), (1, 1.5, 2, 3, 5, 7), np.arange(10, 100) / 10):
        values = [step * 10.0**power for power in range(int(low) - 1, int(high) + 1) for step in steps]
        if len(values := [value for value in values if low <= np.log10(value) <= high]) >= 3:
            break
    return values[:: len(values) // 7 + 1]


def peel_keys(results: Assessment) -> dict[int, Key]:
    years = results.retrospective["last_year"].unique().tolist()
    return {
        year: Key(tr("Data to {year}", year=year), colour) for year, colour in zip(years, (INK, *SERIES), strict=False)
    }


@drawing
def retrospective(results: Assessment, column: str, title: str, label: str) -> Canvas:
    figure, axes = panel()
    table = results.retrospective
    for year, key in reversed(peel_keys(results).items()):
        rows = table[table["last_year"] == year]
        axes.plot(rows["year"], rows[column], color=key.colour, linewidth=1, marker="o", markevery=[-1])
    reference_line(axes, 1)
    full = max(1.0, table.loc[table["last_year"] == results.last_year, column].max())
    axes.set(ylim=(0, 1.1 * min(max(full, table[column].max()), 3 * full)), ylabel=label, title=title)
    year_axis(axes)
    return figure


@drawing
def yield_curves(results: Assessment) -> Canvas:
    assert results.yield_curves is not None
    figure, axes = panel()
    for model, rows in results.yield_curves.groupby("model"):
        axes.plot(rows["effort"], rows["catch"], color=MODEL_COLOURS[str(model)])
    axes.plot(results.history["effort"], results.history["catch"], "o", color=INK, markersize=3)
    axes.set_title("Catch against effort")
    amount_axis(axes, "Effort", along="x")
    amount_axis(axes, "Catch", results.mass_unit)
    return figure


@drawing
def catch_rates(results: Assessment) -> Canvas:
    assert results.yield_curves is not None
    figure, axes = panel()
    for model, rows in results.yield_curves[results.yield_curves["effort"] > 0].groupby("model"):
        axes.plot(rows["effort"], rows["catch"] / rows["effort"], color=MODEL_COLOURS[str(model)])
    fished = results.history[results.history["effort"] > 0]
    axes.plot(fished["effort"], fished["catch"] / fished["effort"], "o", color=INK, markersize=3)
    axes.set_title("Catch rate against effort")
    amount_axis(axes, "Effort", along="x")
    amount_axis(axes, "Catch per unit effort")
    return figure


@drawing
def environment_fit(results: Assessment, rank: int) -> Canvas:
    assert results.environment_fits is not None
    figure, axes = panel()
    rows = results.environment_fits[results.environment_fits["rank"] == rank + 1]
    axes.plot(rows["year"], np.maximum(rows["fitted"], 0), color=BLUE)
    axes.plot(rows["year"], rows["catch"], "o", color=INK, markersize=3)
    fit = results.environment[rank]
    axes.set_title(f"{fit.model.title()}, {fit.specification}", fontsize=7.5)
    year_axis(axes)
    amount_axis(axes, "Catch", results.mass_unit)
    return figure

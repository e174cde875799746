"""The assessment's figures, each a half-width panel."""

import numpy as np
import pandas as pd

from reports.assessment.results import Assessment
from reports.document import Key
from reports.figures import Canvas, amount_axis, drawing, fan, panel, reference_line, shortened, year_axis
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
        [table.iloc[:, : MOST_FLEETS - 1], rest.sum(axis=1).rename(f"{len(rest.columns)} other fleets")], axis=1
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
    if results.dynamic.identified:
        axes.update_datalim([(results.last_year, 1.08 * results.dynamic.msy)])
        reference_line(axes, results.dynamic.msy)
    axes.autoscale_view()
    axes.set_title("Catch")
    year_axis(axes)
    amount_axis(axes, "Catch", results.mass_unit)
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
    following = pd.DataFrame({"year": [results.last_year + 1], "biomass": [results.dynamic.biomass]})
    path = pd.concat([results.history[["year", "biomass"]], following])
    span = path[path["year"].between(rows["year"].min(), rows["year"].max())]
    axes.plot(span["year"], results.dynamic.indices[name].catchability * span["biomass"], color=BLUE)
    axes.plot(rows["year"], rows["observed"], "o", color=INK, markersize=3)
    axes.set_xlim(rows["year"].min() - 1, rows["year"].max() + 1)
    axes.set_title(shortened(name, _LONGEST_TITLE))
    year_axis(axes)
    amount_axis(axes, "Index")
    return figure


@drawing
def residuals(results: Assessment, name: str) -> Canvas:
    figure, axes = panel(height=2.0)
    rows = results.indices[results.indices["index"] == name]
    axes.bar(rows["year"], rows["residual"], color=GREY, width=0.7, linewidth=0)
    axes.axhline(0, color=INK, linewidth=0.6)
    reach = max(1.1 * results.indices["residual"].abs().max(), 0.05)
    axes.set_xlim(rows["year"].min() - 1, rows["year"].max() + 1)
    axes.set(ylim=(-reach, reach), ylabel="ln(observed/fitted)", title="Residuals")
    year_axis(axes)
    return figure


def peel_keys(results: Assessment) -> dict[int, Key]:
    years = results.retrospective["last_year"].unique().tolist()
    return {year: Key(f"Data to {year}", colour) for year, colour in zip(years, (INK, *SERIES), strict=False)}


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

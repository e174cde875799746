"""The drawings of a length analysis."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from reports.figures import HALF, Canvas, amount_axis, canvas, drawing
from reports.lengths.results import Span
from reports.palette import BLUE, GREEN, GREY, INK, SHADES, VERMILION

TROUGH = "#b9c2ca"
SEXES = {"female": VERMILION, "male": BLUE}
METHODS = {"bootstrap": BLUE, "monte carlo": GREEN}


def _label(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


@drawing
def samples(frequencies: pd.DataFrame, curves: pd.DataFrame | None, unit: str) -> Canvas:
    """A histogram on its side at each date, each scaled to its own commonest class."""
    figure, (axes,) = canvas(height=3.3)
    times = frequencies.groupby("sample", sort=False)["time"].first()
    room = 0.9 * float(np.quantile(np.diff(times), 0.25)) if len(times) > 1 else 0.5
    bars = frequencies[frequencies["count"] > 0]
    density = bars["count"] / (bars["upper"] - bars["lower"])
    tips = bars["time"] + room * density / density.groupby(bars["sample"]).transform("max")
    corners = [
        (bars["time"], bars["lower"]),
        (tips, bars["lower"]),
        (tips, bars["upper"]),
        (bars["time"], bars["upper"]),
    ]
    colours = np.where(bars["restructured"] <= 0, TROUGH, BLUE)
    axes.add_collection(PolyCollection(list(np.transpose(corners, (2, 0, 1))), facecolors=colours, linewidths=0))
    left, right = times.iloc[0] - 0.3 * room, times.iloc[-1] + 1.1 * room
    if curves is not None:
        near = curves[curves["time"].between(left - 0.05, right + 0.05)]
        lines = [cohort[["time", "length"]].to_numpy() for _, cohort in near.groupby("cohort")]
        axes.add_collection(LineCollection(lines, colors=VERMILION, linewidths=0.9 if len(lines) < 15 else 0.45))
    ticks = times[_spaced(times.to_numpy(), (right - left) / 28)]
    axes.set_xticks(ticks.to_numpy(), list(ticks.index), rotation=40, ha="right", rotation_mode="anchor")
    low, high = frequencies["lower"].min(), frequencies["upper"].max()
    axes.set(xlim=(left, right), ylim=(max(low - 0.1 * (high - low), 0), high), ylabel=_label("Length", unit))
    axes.grid(visible=False)
    return figure


def _spaced(places: np.ndarray, gap: float) -> np.ndarray:
    """Those of the sorted places whose labels would not collide."""
    kept, last = np.zeros(places.size, dtype=bool), -np.inf
    for index, place in enumerate(places):
        if place - last >= gap:
            kept[index], last = True, place
    return kept


@drawing
def surface(scores: pd.DataFrame, linf: float, k: float, unit: str) -> Canvas:
    figure, (axes,) = canvas(width=HALF, height=2.8)
    grid = scores.pivot(index="k", columns="linf", values="score")
    low, high = scores["score"].quantile(0.3), scores["score"].max()
    levels = np.linspace(low, max(high, low + 1e-3), len(SHADES) + 2)
    filled = axes.contourf(grid.columns, grid.index, grid.clip(lower=low), levels, colors=[*SHADES, BLUE])
    figure.colorbar(filled, ax=axes, format="%.2f", aspect=25)
    axes.plot(linf, k, "o", color=VERMILION, markeredgecolor="white", markersize=6, clip_on=False)
    axes.set(title="Score (Rn)", xlabel=_label("Linf", unit), ylabel="K (a year)", yscale="log")
    _plain_log(axes, "y")
    axes.grid(visible=False)
    return figure


@drawing
def scan(scores: pd.DataFrame, k: float, score: float) -> Canvas:
    figure, (axes,) = canvas(width=HALF, height=2.8)
    axes.plot(scores.groupby("k")["score"].max(), color=BLUE, linewidth=1)
    axes.plot(k, score, "o", color=VERMILION, markeredgecolor="white", markersize=6)
    axes.set(title="Best score at each K", xlabel="K (a year)", xscale="log")
    _plain_log(axes, "x")
    amount_axis(axes, "Rn")
    return figure


def _plain_log(axes: Axes, along: str) -> None:
    axis = axes.xaxis if along == "x" else axes.yaxis
    axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))


@drawing
def catch_curve(points: pd.DataFrame) -> Canvas:
    figure, (axes,) = canvas(width=HALF)
    used, unused = points[points["used"]], points[~points["used"]]
    axes.plot(unused["relative_age"], unused["log_rate"], "o", color=TROUGH)
    axes.plot(used["relative_age"], used["log_rate"], "o", color=BLUE)
    axes.plot(used["relative_age"], used["fitted"], color=VERMILION)
    axes.set(title="Catch curve", xlabel="Relative age (years)", ylabel="ln(fish / years in the class)")
    return figure


@drawing
def selection(points: pd.DataFrame, l50: float, unit: str) -> Canvas:
    figure, (axes,) = canvas(width=HALF)
    shown = points.iloc[: int(points["used"].argmax()) + 3]
    axes.plot(shown["length"], shown["selected"], "o", color=BLUE)
    axes.plot(shown["length"], shown["selection"], color=VERMILION)
    axes.plot([l50, l50], [0, 0.5], color=GREY, linestyle="dashed", linewidth=0.8)
    axes.annotate("L50", (l50, 0), (3, 3), textcoords="offset points", color=GREY)
    axes.set(title="Selection", xlabel=_label("Length", unit), ylabel="Share caught", ylim=(0, 1.05))
    return figure


@drawing
def z_draws(draws: pd.DataFrame, method: str, z: float, interval: Span) -> Canvas:
    """Both methods are drawn to one scale."""
    figure, (axes,) = canvas(width=HALF, height=2.0)
    low, high = np.nanquantile(draws.drop(columns="method"), [0.001, 0.999])
    edges = np.linspace(min(low, interval[0], 0.999 * z), max(high, interval[1], 1.001 * z), 41)
    own = draws[draws["method"] == method].dropna(axis="columns")
    axes.stairs(100 * np.histogram(own["z"], edges)[0] / len(own), edges, fill=True, color=METHODS[method], alpha=0.6)
    if "corrected_z" in own:
        axes.stairs(100 * np.histogram(own["corrected_z"], edges)[0] / len(own), edges, color=VERMILION, linewidth=1.1)
    axes.axvline(z, color=INK, linewidth=1)
    for end in interval:
        axes.axvline(end, color=INK, linewidth=0.8, linestyle="dashed")
    axes.set(title=f"{method.title()}, {len(own):,} draws", xlabel="Z (a year)", ylabel="Draws (%)")
    axes.locator_params(nbins=5)
    return figure


@drawing
def length_weight(fish: pd.DataFrame, fits: pd.DataFrame, unit: str, weight_unit: str, *, logs: bool) -> Canvas:
    figure, (axes,) = canvas(width=HALF)
    axes.plot(fish["length"], fish["weight"], ".", color=GREY, markersize=3, alpha=0.5, markeredgewidth=0)
    for fit in fits[fits["by"] == "all"].itertuples():
        across = np.linspace(fit.shortest, fit.longest, 60)
        on_logs = fit.method == "log"
        style = "solid" if on_logs else "dashed"
        axes.plot(across, fit.a * across**fit.b, color=VERMILION if on_logs else INK, linestyle=style, linewidth=1.1)
    axes.set(title="On logarithmic axes" if logs else "Length and weight", xlabel=_label("Length", unit))
    if logs:
        axes.set(xscale="log", yscale="log", ylabel=_label("Weight", weight_unit))
        _plain_log(axes, "x")
        _plain_log(axes, "y")
    else:
        amount_axis(axes, "Weight", weight_unit)
    return figure


@drawing
def all_lengths(classes: pd.DataFrame, unit: str, *, by_sex: bool) -> Canvas:
    """Uneven classes are drawn by area, as fish in a class of the commonest width."""
    figure, (axes,) = canvas(height=2.0)
    edges = np.append(classes["lower"], classes["upper"].iloc[-1])
    share = np.median(np.diff(edges)) / np.diff(edges)
    axes.stairs(classes["count"] * share, edges, fill=True, color=TROUGH)
    for sex, colour in SEXES.items() if by_sex else ():
        axes.stairs(classes[sex] * share, edges, color=colour, linewidth=1.2)
    axes.set_xlabel(_label("Length", unit))
    amount_axis(axes, "Fish" if np.allclose(share, 1) else f"Fish per {np.median(np.diff(edges)):g} {unit}")
    return figure

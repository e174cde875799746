"""The drawings of the plan's report. They know of axes and lines, and nothing of results."""

import textwrap
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.ticker import FixedLocator, FuncFormatter, MaxNLocator, NullLocator

from reports.document import Key
from reports.figures import (
    FULL,
    Canvas,
    amount_axis,
    drawing,
    fan,
    fix_labels,
    kobe_quadrants,
    panel,
    reference_line,
    shortened,
    text_width,
    year_axis,
)
from reports.language import tr
from reports.palette import GREY, INK, PALE, RED, RULE
from reports.plan import words

Line = tuple[Key, pd.Series]
"""Values, indexed by what goes across."""

LIMIT = Key("Limit", RED, "dotted")
_HORIZON_MARKERS = ("o", "s", "D")


@drawing
def by_year(
    title: str,
    unit: str,
    lines: Sequence[Line],
    *,
    label: str = "",
    limits: Sequence[pd.Series] = (),
    reference: tuple[float, str] | None = None,
) -> Canvas:
    """Paths by year, the first drawn boldest and on top."""
    figure, axes = panel(shortened(title, 40))
    _draw_lines(axes, lines)
    _draw_limits(axes, limits, lines[0][1].index)
    if reference:
        reference_line(axes, *reference)
    _upright_axis(axes, label or title, unit)
    return figure


@drawing
def spread(
    title: str, unit: str, percentiles: pd.DataFrame, colour: str, *, label: str = "", limits: Sequence[pd.Series] = ()
) -> Canvas:
    """A fan, from five percentiles by year, the lowest first."""
    figure, axes = panel(shortened(title, 40))
    lowest, low, median, high, highest = percentiles.to_numpy().T
    fan(axes, percentiles.index, median, [(lowest, highest), (low, high)], colour)
    _draw_limits(axes, limits, percentiles.index)
    _upright_axis(axes, label or title, unit)
    return figure


@drawing
def chances(title: str, lines: Sequence[Line], limit: float | None) -> Canvas:
    figure, axes = panel(title)
    _draw_lines(axes, lines)
    years = lines[0][1].index
    _draw_limits(axes, [pd.Series(limit, years)] if limit else [], years)
    top = min(1.15 * max(limit, *(values.max() for _, values in lines)), 1.02) if limit else 1.02
    axes.set(ylim=(-top / 50, top), ylabel=tr("Chance"))
    axes.yaxis.set_major_locator(MaxNLocator(nbins=6, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{100 * value:z.3g}%"))
    return figure


def _draw_lines(axes: Axes, lines: Sequence[Line]) -> None:
    for index, (key, values) in enumerate(lines):
        width = 2.0 if index == 0 else 1.1 if len(lines) < 20 else 0.6
        dot = "o" if len(values) == 1 else ""
        axes.plot(values, color=key.colour, linestyle=key.shape, linewidth=width, marker=dot, zorder=2 + (index == 0))


def _draw_limits(axes: Axes, limits: Sequence[pd.Series], years: pd.Index) -> None:
    """Half a year to either side, so that a limit for a single year shows too."""
    for values in limits:
        across = np.repeat(values.index, 2) + np.tile([-0.5, 0.5], len(values))
        axes.plot(across, np.repeat(values, 2), color=LIMIT.colour, linestyle=LIMIT.shape, linewidth=1.2, zorder=4)
    axes.set_xlim(years.min() - 0.6, years.max() + 0.6)
    year_axis(axes)


@drawing
def by_horizon(keys: Sequence[Key], panels: Mapping[tuple[str, str], pd.DataFrame]) -> Canvas:
    """For each (title, unit), a row for each policy, with a marker for each span of years: at most three."""
    figure = Canvas(figsize=(FULL, height := 1.15 + 0.2 * len(keys)))
    labels = [shortened(key.label, 22) for key in keys]
    left = (0.2 + 0.066 * max(map(text_width, labels))) / FULL
    grid = {"left": left, "right": 0.98, "bottom": 0.55 / height, "top": 1 - 0.5 / height, "wspace": 0.26}
    rows, colours = np.arange(len(keys)), [key.colour for key in keys]
    for axes, ((title, unit), table) in zip(
        figure.subplots(1, len(panels), gridspec_kw=grid), panels.items(), strict=True
    ):
        axes.hlines(rows, 0, 1, transform=axes.get_yaxis_transform(), color=RULE, linewidth=0.5, zorder=0)
        axes.hlines(rows, table.min(axis=1), table.max(axis=1), color=colours, linewidth=1)
        for span, marker in zip(table, _HORIZON_MARKERS, strict=False):
            fill = colours if span == table.columns[-1] else "white"
            axes.scatter(table[span], rows, 14, marker=marker, facecolors=fill, edgecolors=colours, lw=0.9, zorder=3)
        axes.set(ylim=(len(keys) - 0.5, -0.5), title=title)
        axes.yaxis.set_major_locator(NullLocator())
        axes.margins(x=0.1)
        amount_axis(axes, "", shortened(unit, 32), along="x", zero=False)
        axes.set_xlabel(textwrap.fill(axes.get_xlabel(), 20) if axes.get_xlabel().isascii() else axes.get_xlabel())
        fix_labels(axes, below=0.26 / (height - 1.05))
        axes.xaxis.set_major_locator(MaxNLocator(nbins=3, steps=[1, 2, 5, 10]))
        ticks = [tick for tick in axes.get_xticks() if axes.get_xlim()[0] <= tick <= axes.get_xlim()[1]]
        if sum(len(axes.xaxis.get_major_formatter()(tick)) + 1 for tick in ticks) * len(panels) > 64:
            axes.xaxis.set_major_locator(
                FixedLocator(ticks[:: max(len(ticks) - 1, 1)])
            )  # so that long numbers do not touch
        axes.spines["left"].set_visible(False)
    _name_rows(figure.axes[0], labels)
    spans = next(iter(panels.values())).columns
    markers = [
        Line2D([], [], linestyle="", marker=marker, color=INK, markerfacecolor=INK if span == spans[-1] else "white")
        for span, marker in zip(spans, _HORIZON_MARKERS, strict=False)
    ]
    figure.legend(markers, [words.duration(span) for span in spans], loc="upper center", ncols=3, borderaxespad=0)
    return figure


@drawing
def by_effort(
    title: str, unit: str, effort: tuple[str, str], lines: Sequence[Line], marks: Mapping[Key, float]
) -> Canvas:
    """Steady curves, with an upright line at each marked effort."""
    figure, axes = panel(title)
    for key, values in lines:
        axes.plot(values, color=key.colour, linestyle=key.shape, linewidth=1.8)
    for key, position in marks.items():
        axes.axvline(position, color=key.colour, linestyle=key.shape, linewidth=0.7)
    amount_axis(axes, effort[0], shortened(effort[1], 32), along="x")
    _upright_axis(axes, tr("A year"), unit)
    return figure


@drawing
def small_panels(panels: Mapping[str, Sequence[Line]], top: float) -> Canvas:
    """Multiples from 0 to `top` by year, five panels to a row. All share one pair of axes, which is far quicker."""
    rows, width, height = -(-len(panels) // 5), 0.9, 0.66
    figure = Canvas(figsize=(FULL, 0.72 * rows + 0.05))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-0.16, 4.98), ylim=(0.72 - rows, 0.97))
    axes.set_axis_off()
    strokes: dict[tuple[int, Key], list[np.ndarray]] = {}
    for index, (name, lines) in enumerate(panels.items()):
        left, bottom = index % 5, -(index // 5)
        axes.text(left, bottom + height + 0.04, shortened(name, 22), fontsize=6.8, va="bottom")
        axes.add_patch(Rectangle((left, bottom), width, height, color=PALE, linewidth=0))
        for level in (0, 1) if left == 0 else ():
            axes.text(-0.03, bottom + height * level / top, str(level), fontsize=6.5, ha="right", va="center")
        years = lines[0][1].index
        for at, year, side in ((0, years[0], "left"), (width, years[-1], "right")) if index >= len(panels) - 5 else ():
            axes.text(left + at, bottom - 0.04, str(year), fontsize=6.5, ha=side, va="top")
        guide = Key("", RULE), pd.Series([1.0, 1.0])
        for order, (key, values) in enumerate([*lines, guide]):
            across = np.linspace(0, width, 8 * max(len(values) - 1, 1) + 1)
            up = np.interp(across, np.linspace(0, width, len(values)), values)
            up = np.where(up > top, np.nan, up)
            strokes.setdefault((order, key), []).append(np.c_[left + across, bottom + height * up / top])
    for (order, key), parts in sorted(strokes.items(), key=lambda stroke: -stroke[0][0]):
        points = np.vstack([np.vstack([part, [np.nan, np.nan]]) for part in parts])
        axes.plot(*points.T, color=key.colour, linestyle=key.shape, linewidth=1.5 if order == 0 else 0.7)
    return figure


@drawing
def numbered_kobe(b_bmsy: Sequence[float], f_fmsy: Sequence[float]) -> Canvas:
    """A few stocks, each as its number in a ring: names would overlap."""
    figure, axes = panel(height=2.6)
    kobe_quadrants(axes, b_bmsy, f_fmsy)
    ring = {"boxstyle": "circle,pad=0.18", "facecolor": "white", "edgecolor": INK, "linewidth": 0.6}
    for number, point in enumerate(zip(b_bmsy, f_fmsy, strict=True), start=1):
        axes.text(*point, str(number), ha="center", va="center_baseline", fontsize=6.5, bbox=ring)
    return figure


@drawing
def trade_off(
    across: tuple[str, str],
    up: tuple[str, str],
    frontier: Sequence[tuple[float, float]],
    policies: Mapping[Key, tuple[float, float]],
) -> Canvas:
    """Two aims, each a (title, unit): the frontier's plans in grey, and the policies in their colours."""
    figure, axes = panel(height=2.4)
    axes.plot(*zip(*frontier, strict=True), "o", color=GREY, alpha=0.45, markersize=3.5, markeredgewidth=0)
    for key, point in reversed(list(policies.items())):
        fill = "white" if key.shape == "ring" else key.colour
        axes.plot(*point, "o", color=key.colour, markerfacecolor=fill, markersize=5.5, markeredgewidth=1.3)
    amount_axis(axes, across[0], shortened(across[1], 32), along="x", zero=False)
    _upright_axis(axes, *up, zero=False)
    return figure


def _upright_axis(axes: Axes, label: str, unit: str, *, zero: bool = True) -> None:
    """A long unit has the axis to itself."""
    amount_axis(axes, label if text_width(unit) <= 18 else "", shortened(unit, 32), zero=zero)


def _name_rows(axes: Axes, names: Sequence[str]) -> None:
    axes.yaxis.set_major_locator(FixedLocator(range(len(names))))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda row, _: names[round(row)]))
    axes.tick_params(axis="y", length=0)

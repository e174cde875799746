"""The look that all figures share, and the figures that several reports use.

@drawing
def catches(years, catch) -> Canvas:
    figure, axes = panel()
    axes.plot(years, catch, color=BLUE)
    year_axis(axes)
    amount_axis(axes, "Catch", "t")
    return figure

Figure([catches(years, catch), kobe(b_bmsy, f_fmsy, years)], caption="...", alt="...")
"""

import threading
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, Literal, ParamSpec

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Rectangle
from matplotlib.ticker import FuncFormatter, MaxNLocator
from numpy.typing import ArrayLike

from reports import numbers
from reports.document import heading
from reports.language import tr
from reports.language.sentences import FSI, PDI
from reports.palette import BLUE, GREY, INK, KOBE, RED, RULE
from reports.render import backend, text
from reports.render.text import width as text_width

__all__ = [
    "FULL",
    "HALF",
    "Canvas",
    "amount_axis",
    "canvas",
    "drawing",
    "fan",
    "fix_labels",
    "kobe",
    "kobe_quadrants",
    "panel",
    "reference_line",
    "shortened",
    "text_width",
    "year_axis",
]

FULL, HALF = 6.8, 3.3
"""Widths in inches. Prefer HALF panels: they can be read on a phone without scrolling."""

STYLE: dict[Any, Any] = {
    "svg.hashsalt": "harvest",
    "text.parse_math": False,
    "font.family": "DejaVu Sans",  # Ships with matplotlib, which takes only the height of a line from it.
    "font.size": 8,
    "text.color": INK,
    "axes.titlesize": 8.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # A stated place saves measuring every label again.
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-99, 99),
    "axes.unicode_minus": False,
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "xtick.major.size": 2.5,
    "ytick.major.size": 2.5,
    "lines.linewidth": 1.4,
    "lines.markersize": 4,
    "legend.frameon": False,
}

Arguments = ParamSpec("Arguments")

_SETTINGS = {key: value for key, value in mpl.rcParamsDefault.items() if not key.startswith("backend")} | STYLE
_ONE_AT_A_TIME = threading.RLock()
"""matplotlib has one set of settings for all threads."""


def drawing(draw: Callable[Arguments, Canvas]) -> Callable[Arguments, str]:
    """Makes a function that draws on a canvas return SVG in the shared style, the same on every run and thread."""

    @wraps(draw)
    def as_svg(*args: Arguments.args, **kwargs: Arguments.kwargs) -> str:
        with _ONE_AT_A_TIME, mpl.rc_context(_SETTINGS):
            return backend.as_svg(draw(*args, **kwargs))

    return as_svg


def canvas(
    rows: int = 1, columns: int = 1, *, width: float = FULL, height: float = 2.4, **sharing: Any
) -> tuple[Canvas, list[Axes]]:
    """A figure and its axes, row by row. `sharing` takes matplotlib's sharex and sharey."""
    figure = Canvas(figsize=(width, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)


def panel(title: str = "", *, height: float = 2.15) -> tuple[Canvas, Axes]:
    """A half-width figure with fixed margins, for numbers on both axes: it lines up with others, and draws fast."""
    figure = Canvas(figsize=(HALF, height))
    bottom, top = 0.42 / height, 0.22 / height
    axes = figure.add_axes((0.2, bottom, 0.75, 1 - bottom - top))
    axes.set_title(title)
    fix_labels(axes, below=0.26 / (height - 0.64))
    return figure, axes


def fix_labels(axes: Axes, *, below: float, left: float = 0.2) -> None:
    """Puts the axes' labels so far out, as shares of its size. With nothing to measure, its ticks are drawn quickly."""
    axes.xaxis.set_label_coords(0.5, -below)
    axes.yaxis.set_label_coords(-left, 0.5)
    for axis in (axes.xaxis, axes.yaxis):
        backend.stamp_ticks(axis)


def shortened(name: str, width: int) -> str:
    """A user's name cut to fit a drawing: in the middle, since long names often differ only at the end."""
    if text_width(name) <= width:
        return name
    name = text.printable(name)
    keep = len(name) * width // text_width(name) // 2
    cut = f"{name[:keep]}…{name[1 - keep :]}"
    return f"{FSI}{cut}{PDI}" if text.has_right_to_left(cut) else cut


def year_axis(axes: Axes, label: str | None = None) -> None:
    """Whole years across, without separators."""
    axes.xaxis.set_major_locator(MaxNLocator(nbins=5, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: numbers.year(value)))
    axes.set_xlabel(tr("Year") if label is None else label)


def amount_axis(axes: Axes, label: str, unit: str = "", *, along: Literal["x", "y"] = "y", zero: bool = True) -> None:
    """Call after plotting: scales the axis, takes in zero, and labels it, as in Catch (thousand t)."""
    axis = axes.yaxis if along == "y" else axes.xaxis
    low, high = axes.get_ylim() if along == "y" else axes.get_xlim()
    if zero:
        least = axis.get_data_interval()[0]
        low, high = (0 if least >= 0 else low), max(high + 0.03 * abs(high), 0)
        (axes.set_ylim if along == "y" else axes.set_xlim)(low, high if high > low else low + 1)
    factor = numbers.scale([low, high])
    axis.set_major_locator(MaxNLocator(nbins=6 if along == "y" else 5, steps=[1, 2, 2.5, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{round(value / factor, 12):z,.10g}"))
    shown = numbers.scaled_unit(unit, factor)
    axis.set_label_text(heading(label, shown))


def reference_line(axes: Axes, level: float, label: str = "", *, limit: bool = False) -> None:
    """A level to compare with: grey for a target, red for a limit."""
    colour = RED if limit else GREY
    axes.axhline(level, color=colour, linewidth=0.8, linestyle="dashed", zorder=1.5)
    if label:
        place = axes.get_yaxis_transform()
        axes.annotate(label, (1, level), (-2, 2), xycoords=place, textcoords="offset points", ha="right", color=colour)


def fan(
    axes: Axes,
    years: ArrayLike,
    median: ArrayLike,
    bands: Sequence[tuple[ArrayLike, ArrayLike]],
    colour: str = BLUE,
) -> None:
    """A median inside shaded (low, high) bands, which darken where they overlap."""
    across = np.asarray(years)
    for low, high in bands:
        if across.size == 1:
            axes.vlines(across, low, high, color=colour, alpha=0.2, linewidth=14)
        else:
            axes.fill_between(across, np.asarray(low), np.asarray(high), color=colour, alpha=0.2, linewidth=0)
    axes.plot(across, median, color=colour, marker="o" if across.size == 1 else "")
    year_axis(axes)


def kobe_quadrants(axes: Axes, b_bmsy: ArrayLike, f_fmsy: ArrayLike) -> None:
    """The ground of a Kobe plot, large enough for these values, with each quadrant named in words."""
    right = max(2.0, 1.1 * numbers.largest(np.ravel(b_bmsy).tolist()))
    top = max(2.0, 1.25 * numbers.largest(np.ravel(f_fmsy).tolist()))
    points = np.column_stack([np.ravel(b_bmsy) / right, np.ravel(f_fmsy) / top])
    across, up = 1 / right, 1 / top
    # Each quadrant as shares of the axes, from its outer edge to its inner one.
    quadrants = [
        ("green", tr("Healthy"), (1, across), (0, up)),
        ("yellow", tr("Overfished"), (0, across), (0, up)),
        ("orange", tr("Overfishing"), (1, across), (1, up)),
        ("red", tr("Overfished and\noverfishing"), (0, across), (1, up)),
    ]
    for colour, words, xs, ys in quadrants:
        corner, width, height = (xs[0], ys[0]), xs[1] - xs[0], ys[1] - ys[0]
        axes.add_patch(Rectangle(corner, width, height, fc=KOBE[colour], lw=0, zorder=0, transform=axes.transAxes))
        _name_quadrant(axes, words, xs, ys, points)
    axes.set(xlim=(0, right), ylim=(0, top))
    axes.set(xlabel=tr("Stock size (B/BMSY)"), ylabel=tr("Fishing pressure (F/FMSY)"))
    axes.locator_params(nbins=5)
    axes.grid(visible=False)


@drawing
def kobe(
    b_bmsy: ArrayLike,
    f_fmsy: ArrayLike,
    years: Sequence[int | str] = (),
    *,
    cloud: tuple[ArrayLike, ArrayLike] | None = None,
    title: str = "",
    height: float = 2.15,
) -> Canvas:
    """A half-width Kobe plot: a track through `years`, or without them separate points.

    `cloud` holds draws of (B/BMSY, F/FMSY) for the last year.
    """
    figure, axes = panel(title, height=height)
    across, up = np.asarray(b_bmsy, dtype=float), np.asarray(f_fmsy, dtype=float)
    reach = [across, up]
    if cloud is not None:
        draws = [np.asarray(values, dtype=float)[:400] for values in cloud]
        axes.plot(*draws, ".", color=GREY, markersize=2, alpha=0.5, markeredgewidth=0)
        reach = [np.append(known, np.nanpercentile(drawn, 95)) for known, drawn in zip(reach, draws, strict=True)]
    kobe_quadrants(axes, *reach)
    if len(years):
        axes.plot(across, up, "o-", color=INK, linewidth=0.8, markersize=2)
        _label_ends(axes, across, up, years)
    else:
        axes.plot(across, up, "o", color=INK, markeredgecolor="white", markeredgewidth=0.5, markersize=5)
    return figure


def _label_ends(axes: Axes, across: np.ndarray, up: np.ndarray, years: Sequence[int | str]) -> None:
    """Marks the first and last known years of a track, labelling the higher one above and the lower one below."""
    known = np.flatnonzero(np.isfinite(across) & np.isfinite(up))
    ends = sorted({*known[:1], *known[-1:]}, key=lambda index: -up[index])
    for rank, index in enumerate(ends):
        point = (across[index], up[index])
        below = rank == 1 and up[index] > 0.2 * axes.get_ylim()[1]
        axes.plot(*point, "o", color=INK, markerfacecolor=INK if index == known[-1] else "white", markersize=6)
        axes.annotate(
            str(years[index]),
            point,
            (0, -13 if below else 7),
            textcoords="offset points",
            ha="center",
            weight="bold",
            bbox={"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 1},
        )


def _name_quadrant(
    axes: Axes, words: str, xs: tuple[float, float], ys: tuple[float, float], points: np.ndarray
) -> None:
    """In the corner that has the fewest points near it, the outermost first."""
    lines = words.split("\n")
    width, height = 0.026 * max(map(text_width, lines)) + 0.05, 0.08 * len(lines) + 0.08
    corners = [(x, y) for y in ys for x in xs]
    x, y = min(corners, key=lambda corner: (abs(points - corner) < (width, height)).all(axis=1).sum())
    left, low = x == min(xs), y == min(ys)
    place = (x + (0.02 if left else -0.02), y + (0.02 if low else -0.02))
    alignment: dict[str, Any] = {"ha": "left" if left else "right", "va": "bottom" if low else "top"}
    for index, line in enumerate(reversed(lines) if low else lines):  # One by one, so that each keeps to the edge.
        shift = (0, 8.5 * index * (1 if low else -1))
        axes.annotate(line, place, shift, "axes fraction", "offset points", fontsize=7, style="italic", **alignment)

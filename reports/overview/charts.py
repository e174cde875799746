"""Lays out a small chart by year, for a template to write as SVG. matplotlib would take longer than the plan does."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import ClassVar

import pandas as pd

from reports import numbers
from reports.document import Key

Line = tuple[Key, pd.Series]
"""Values by year."""

_MOST_YEARS_NAMED = 6


@dataclass(frozen=True)
class Chart:
    width: ClassVar = 400
    height: ClassVar = 140
    left: ClassVar = 48
    right: ClassVar = 384
    top: ClassVar = 8
    bottom: ClassVar = 117

    title: str
    unit: str
    paths: list[tuple[Key, str]]
    """SVG path data, the first to be drawn on top."""
    levels: list[tuple[float, str]]
    years: list[tuple[float, str]]
    legend: Sequence[Key] = ()
    """If it has one of its own."""


def by_year(
    title: str,
    unit: str,
    lines: Sequence[Line],
    band: tuple[Key, pd.Series, pd.Series] | None = None,
    legend: bool = False,
) -> Chart:
    """A line whose key has the shape "point" is drawn as dots. `band` is filled between its low and high values."""
    lines = [(key, values) for key, values in lines if values.notna().any()]
    everything = [values for _, values in lines] + list(band[1:] if band else ())
    finite = [value for values in everything for value in values.tolist() if math.isfinite(value)]
    scale, levels = numbers.scale(finite), round_levels(min([0, *finite]), max([0, *finite]))
    years = [year for values in everything for year in values.index.tolist()]
    first, last = min(years, default=0), max(years, default=0)

    def across(year: float) -> float:
        return round(
            Chart.left + (Chart.right - Chart.left) * ((year - first) / (last - first) if last > first else 0.5), 1
        )

    def up(value: float) -> float:
        return round(Chart.bottom - (Chart.bottom - Chart.top) * (value - levels[0]) / (levels[-1] - levels[0]), 1)

    def runs(values: pd.Series) -> list[list[str]]:
        grouped = groupby(values.items(), key=lambda item: math.isfinite(item[1]))
        return [[f"{across(year)},{up(value)}" for year, value in run] for is_known, run in grouped if is_known]

    def path(key: Key, values: pd.Series) -> str:
        pieces = [[point] for run in runs(values) for point in run] if key.shape == "point" else runs(values)
        return "".join(f"M{'L'.join(piece)}h0" for piece in pieces)  # With h0, a single year shows as a dot.

    paths = [(key, path(key, values)) for key, values in lines]
    if band and (outline := [point for edge in (band[1], band[2][::-1]) for run in runs(edge) for point in run]):
        paths.append((band[0], f"M{'L'.join(outline)}z"))
    step = next(step for step in (1, 2, 5, 10, 20, 50, 100, 10_000) if (last - first) / step < _MOST_YEARS_NAMED)
    return Chart(
        title,
        numbers.scaled_unit(unit, scale),
        paths,
        [(up(level), numbers.amount(level / scale)) for level in levels],
        [(across(year), numbers.year(year)) for year in range(-(-int(first) // step) * step, int(last) + 1, step)],
        [key for key, _ in paths] if legend else (),
    )


def round_levels(low: float, high: float) -> list[float]:
    """About five round values that span the range."""
    span = high - low or 1
    power = 10 ** math.floor(math.log10(span / 4))
    step = next(power * factor for factor in (1, 2, 2.5, 5, 10) if power * factor >= span / 4)
    first = math.floor(low / step + 1e-6)  # A solver's zero may be a hair under it.
    return [step * multiple for multiple in range(first, max(math.ceil(high / step - 1e-6), first + 1) + 1)]

"""Plots of a user's tables, in which a wrong column or unit shows at a glance."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import pandas as pd

from reports import numbers, palette
from reports.document import Key
from reports.language import tr
from reports.overview.charts import Chart, by_year

_MOST_LINES, _MOST_INDICES, _MOST_BARS = 8, 4, 12


@dataclass(frozen=True)
class Bars:
    rows: list[tuple[str, str, list[tuple[Key, float]]]]
    """A fleet, its catch in words, and each stock's part of the bar, as a percentage of the longest."""
    legend: list[Key]
    left_out: int


def catch_charts(
    catch: pd.DataFrame, mass: str, effort: pd.DataFrame | None, effort_unit: str, indices: Mapping[str, pd.Series]
) -> list[Chart]:
    """The tables are by year, with a column for each fleet, the largest first."""
    keys = palette.keys(catch.columns[:_MOST_LINES])

    def by_fleet(title: str, unit: str, table: pd.DataFrame) -> Chart:
        return by_year(title, unit, [(key, table[name]) for name, key in keys.items()], legend=len(keys) > 1)

    charts = [by_fleet(tr("Catch"), mass, catch)]
    if effort is not None:
        charts.append(by_fleet(tr("Effort"), effort_unit, effort))
        if not indices:
            rates = catch / effort.where(effort > 0)
            charts.append(by_fleet(tr("Catch per unit of effort"), tr("mean = 1"), rates / rates.mean()))
    shown = list(indices.items())[:_MOST_INDICES]
    return charts + [by_year(name, "", [(Key(name, palette.INK, "point"), values)]) for name, values in shown]


def fleet_bars(catches: Mapping[str, Mapping[str, float]], mass: str) -> Bars:
    totals = {fleet: sum(own.values()) for fleet, own in catches.items()}
    shown, most = sorted(totals, key=lambda fleet: -totals[fleet])[:_MOST_BARS], max(totals.values()) or 1
    stocks = dict.fromkeys(stock for fleet in shown for stock in catches[fleet])
    keys = {stock: replace(key, shape="area") for stock, key in palette.keys(stocks).items()}
    rows = [
        (
            fleet,
            numbers.amount(totals[fleet], mass),
            [(key, 100 * catches[fleet].get(stock, 0) / most) for stock, key in keys.items()],
        )
        for fleet in shown
    ]
    return Bars(rows, list(keys.values()) if len(keys) <= len(palette.SERIES) else [], len(totals) - len(shown))

"""What a fit found: its finding as the report has it, the status over time, and each index beside the model."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from reports import palette
from reports.assessment import tables
from reports.assessment.document import finding
from reports.assessment.results import Assessment
from reports.document import Bullets, Headline, Key, KeyFigure, KeyFigures, Notice, Paragraph, Table
from reports.language import tr
from reports.overview.charts import Chart, by_year

_MOST_INDICES = 5


@dataclass(frozen=True)
class FitOverview:
    name: str
    headline: str
    is_identified: bool
    figures: list[KeyFigure]
    paragraphs: list[str]
    warnings: list[str]
    remedies: list[str]
    charts: list[Chart]
    checks: list[tuple[str, list[str]]]
    """Each verdict, with the check's name, the verdict and the finding in words."""
    tables: list[Table]


def overview(results: Assessment) -> FitOverview:
    blocks, fit = list(finding(results)), results.estimates
    shown = [tables.estimates(results)] * fit.identified
    if results.posterior and results.sensitivity is not None:
        shown.append(tables.sensitivity(results, results.posterior))
    return FitOverview(
        name=results.name,
        headline=next(block.text for block in blocks if isinstance(block, Headline)),
        is_identified=fit.identified,
        figures=[figure for block in blocks if isinstance(block, KeyFigures) for figure in block.figures],
        paragraphs=[block.text for block in blocks if isinstance(block, Paragraph)],
        warnings=[block.text for block in blocks if isinstance(block, Notice)],
        remedies=[item for block in blocks if isinstance(block, Bullets) for item in block.items],
        charts=list(_charts(results)),
        checks=list(zip((own.verdict for own in results.checklist), tables.checklist(results).texts(), strict=True)),
        tables=shown,
    )


def _charts(results: Assessment) -> Iterator[Chart]:
    history = results.history.set_index("year")
    estimate, level = Key(tr("Fitted"), palette.BLUE), Key(tr("Level at MSY"), palette.GREY, "dashed")
    band, catch = (
        Key(tr("90% interval"), f"{palette.BLUE}2e", "area"),
        [(Key(tr("Catch"), palette.INK), history["catch"])],
    )
    if results.estimates.identified:
        for column, title, unit in (
            ("b_bmsy", tr("Stock size"), "B/BMSY"),
            ("f_fmsy", tr("Fishing pressure"), "F/FMSY"),
        ):
            lines = [(estimate, history[column]), (level, pd.Series(1.0, history.index))]
            yield by_year(title, unit, lines, (band, history[f"{column}_low"], history[f"{column}_high"]), legend=True)
        catch.append((level, pd.Series(results.estimates.msy.median, history.index)))
    yield by_year(tr("Catch"), results.mass_unit, catch, legend=len(catch) > 1)
    for name in list(results.estimates.indices)[:_MOST_INDICES]:
        own = results.indices[results.indices["index"] == name].set_index("year")
        lines = [(Key(tr("Observed"), palette.INK, "point"), own["observed"]), (estimate, own["fitted"])]
        yield by_year(tr("Index of abundance"), name, lines, legend=True)

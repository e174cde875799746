"""`planner.read_results`, `planner.report` and `planner.overview`."""

import os

from reports import render
from reports.assessment.results import Assessment
from reports.overview import fit, plan
from reports.plan.results import PlanResults
from reports.results import Results, read


def read_results(directory: str | os.PathLike[str]) -> Results:
    """The results in a folder that any command wrote. Raises ReportError if it cannot be read."""
    return read(directory)


def report(results: Results, format: str = "html", language: str | None = None) -> bytes:
    """The contents of the report's file. Nothing is solved or written."""
    return render.render(results.document(language), format)


def overview(
    results: PlanResults | Assessment, policy: str | None = None, pinned: tuple[PlanResults, str] | None = None
) -> plan.PlanOverview | fit.FitOverview:
    """The sentences, figures and charts that fit on one screen, in the current language.

    Of a plan it shows one policy, by default the first, beside the `pinned` results' policy or else today's effort.
    """
    return fit.overview(results) if isinstance(results, Assessment) else plan.overview(results, policy, pinned)

"""harvest report"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from planner.cli import terminal
from planner.cli.options import Language


def command(
    directory: Annotated[Path, Argument(metavar="DIR", help="A results folder.")],
    formats: Annotated[str, Option("--format", metavar="html,pdf,docx,xlsx", help="One or more formats.")] = "html",
    language: Language = None,
) -> None:
    """Rebuild the documents from a results folder, solving nothing."""
    from reports.results import kind_of, rebuild

    terminal.name_reports(rebuild(directory, formats.split(","), language))
    if language not in (None, "en") and kind_of(directory) != "plan":
        terminal.warn("This report is in English: only the report on a plan is translated.")

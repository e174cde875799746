"""Options that mean the same in every command."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

ScenarioFile = Annotated[
    Path | None,
    Argument(metavar="SCENARIO", help="The scenario. Default: the only YAML file here.", show_default=False),
]
Output = Annotated[Path, Option("--output", "-o", metavar="DIR", help="The folder for the results.")]
Report = Annotated[bool, Option("--report/--no-report", help="Write report.html.")]
Workers = Annotated[int, Option(min=1, metavar="N", help="Local processes to use. The numbers do not depend on it.")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on the Dask scheduler at this address.")]
Replicates = Annotated[int | None, Option(metavar="N", help="The number of replicates, in place of the file's.")]
Language = Annotated[
    str | None, Option(metavar="en|fa|zh", help="The report's language. Default: the scenario's, or else English.")
]
Seed = Annotated[int | None, Option(min=0, metavar="N", help="The seed of the random draws, in place of the file's.")]


def scenario_file(given: Path | None) -> Path:
    """The file that was named, or else the only one that could be meant."""
    from scenarios.errors import InputError

    found = [given] if given else sorted(path for pattern in ("*.yaml", "*.yml") for path in Path().glob(pattern))
    if len(found) != 1:
        remedy = f"here are {', '.join(map(str, found))}" if found else "`harvest init` lists examples to start from"
        raise InputError(f"name the scenario file: {remedy}")
    return found[0]

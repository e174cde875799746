"""harvest plan"""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from planner.cli import terminal
from planner.cli.advice import exit_if_no_plan, show_plan
from planner.cli.options import Language, Output, Replicates, Report, Scheduler, Seed, Workers, scenario_file


def command(
    scenarios: Annotated[
        list[Path] | None,
        Argument(metavar="SCENARIO...", help="One or more. Default: the only YAML file here.", show_default=False),
    ] = None,
    output: Output = Path("results"),
    report: Report = True,
    language: Language = None,
    gap: Annotated[str, Option(metavar="SHARE", help="Stop when no plan can score this much higher.")] = "0.1%",
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="Prove each policy for so long, not for a fixed amount of work.")
    ] = None,
    solver: Annotated[str, Option(metavar="NAME", help="highs, scip, or another nonlinear Pyomo solver.")] = "highs",
    frontier: Annotated[bool, Option("--frontier", help="Map the trade-offs too.")] = False,
    replicates: Replicates = None,
    seed: Seed = None,
    workers: Workers = 1,
    scheduler: Scheduler = None,
) -> None:
    """Optimise, simulate and compare a scenario's policies, and write the advice."""
    from planner.optimise.api import plan
    from reports.plan.results import PlanResults

    files = scenarios or [scenario_file(None)]
    folders = _folders(files, output)
    for folder in folders:
        PlanResults.check_folder(folder, report=report)
    with terminal.progress() as progress:
        everything = plan(
            [*files],
            gap=gap,
            time_limit=time_limit,
            solver=solver,
            frontier=frontier,
            replicates=replicates,
            seed=seed,
            language=language,
            workers=workers,
            scheduler=scheduler,
            progress=progress,
        )
    for results, folder in zip(everything, folders, strict=True):
        show_plan(results)
        terminal.save(results, folder, report)
    exit_if_no_plan(everything)


def _folders(files: Sequence[Path], output: Path) -> list[Path]:
    """Several scenarios get a folder each inside the output, named after their files."""
    if len(files) == 1:
        return [output]
    seen: Counter[str] = Counter()
    folders = []
    for file in files:
        name = stem = file.stem
        while seen[name.casefold()]:
            seen[stem.casefold()] += 1
            name = f"{stem}-{seen[stem.casefold()]}"
        seen[name.casefold()] += 1
        folders.append(output / name)
    return folders

"""harvest frontier"""

from pathlib import Path
from typing import Annotated

from typer import Option

from planner.cli import terminal
from planner.cli.advice import exit_if_no_plan, show_frontier, show_plan, show_warnings
from planner.cli.options import Language, Output, Report, ScenarioFile, Scheduler, Workers, scenario_file
from planner.cli.quoting import quoted


def command(
    scenario: ScenarioFile = None,
    output: Output = Path("frontier"),
    report: Report = True,
    language: Language = None,
    points: Annotated[int, Option(metavar="N", help="How many plans to look for.")] = 30,
    biomass: Annotated[bool, Option("--biomass", help="Trade off the stock's size too.")] = False,
    policy: Annotated[
        str | None, Option(metavar="NAME", help="Keep this policy's limits. Default: the first optimised one's.")
    ] = None,
    workers: Workers = 1,
    scheduler: Scheduler = None,
) -> None:
    """Map the trade-offs between catch, profit and jobs, with a scenario for each point."""
    from planner.optimise.api import frontier
    from reports.plan.results import PlanResults

    file = scenario_file(scenario)
    PlanResults.check_folder(output, report=report)
    with terminal.progress() as progress:
        results = frontier(
            file,
            points=points,
            biomass=biomass,
            policy=policy,
            language=language,
            workers=workers,
            scheduler=scheduler,
            progress=progress,
        )
    if results.frontier:
        show_frontier(results)
        show_warnings(results)
        terminal.say(f"To advise on a point: harvest plan {quoted(output / 'point-1.yaml')}")
    else:
        show_plan(results)
    terminal.save(results, output, report)
    exit_if_no_plan([results])

"""harvest estimate"""

from pathlib import Path
from typing import Annotated

from typer import Option

from planner.cli.options import Report
from planner.cli.quoting import quoted
from planner.cli.terminal import save, say, show, warn

_SCENARIO = "The scenario, written with -o"


def command(
    biomass: Annotated[list[str], Option("--biomass", "-b", metavar="B", help="The survey biomass.")],
    m: Annotated[
        list[str] | None, Option("--m", "--natural-mortality", "-m", metavar="M", help="Natural mortality, a year.")
    ] = None,
    catch: Annotated[list[str] | None, Option(metavar="Y", help="The yearly catch, if the stock is fished.")] = None,
    z: Annotated[
        list[str] | None, Option("--z", "--total-mortality", "-z", metavar="Z", help="Total mortality, a year.")
    ] = None,
    lengths: Annotated[
        Path | None, Option(metavar="DIR", help="Take M and Z from the results of harvest lengths.")
    ] = None,
    x: Annotated[
        list[str] | None, Option("--x", metavar="X", help="Gulland's factor: 0.5, or a more careful 0.33 to 0.4.")
    ] = None,
    k: Annotated[
        list[str] | None, Option("--k", metavar="K", help="FMSY over M, in Garcia's forms. Default: 1.")
    ] = None,
    mcy_factor: Annotated[str, Option(metavar="SHARE", help="MCY over MSY: 0.6 to 0.9, by judgement.")] = "2/3",
    model: Annotated[str, Option(metavar="NAME", help="Which of Garcia's forms leads: fox or schaefer.")] = "fox",
    unit: Annotated[str, Option(metavar="LABEL", help="Of the biomass and the catch.")] = "t",
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="DIR", help="Write the results and a scenario here.")
    ] = None,
    report: Report = True,
    year: Annotated[
        int | None, Option(metavar="N", help="Its first year. Default: this one.", rich_help_panel=_SCENARIO)
    ] = None,
    price: Annotated[
        str | None, Option(metavar="AMOUNT", help="Of a unit of catch.", rich_help_panel=_SCENARIO)
    ] = None,
    cost: Annotated[
        str | None, Option(metavar="AMOUNT", help="Of last year's whole fishery.", rich_help_panel=_SCENARIO)
    ] = None,
    currency: Annotated[str, Option(metavar="LABEL", help="Of the price and cost.", rich_help_panel=_SCENARIO)] = "",
    name: Annotated[str, Option(metavar="TEXT", help="The stock's name.", rich_help_panel=_SCENARIO)] = "stock",
) -> None:
    """MSY from a survey biomass and natural mortality.

    Repeat an option, or list its values as in --m 2.8,3.0,3.2, to see every combination.
    """
    from planner.assess.api import estimate
    from reports.estimate import words

    results = estimate(
        biomass=biomass,
        m=m or None,
        catch=catch or None,
        z=z or None,
        lengths=lengths,
        x=x or 0.5,
        k=k or 1,
        mcy_factor=mcy_factor,
        model=model,
        year=year,
        price=price,
        cost=cost,
        name=name,
        unit=unit,
        currency=currency,
    )
    say(words.headline(results), "bold")
    say(words.CAUTION)
    show(words.estimates(results))
    warn(*results.warnings)
    if output is None:
        return
    if results.scenario:
        say("\n- ".join(["\nThe scenario assumes:", *results.assumptions]))
    save(results, output, report)
    if results.scenario:
        say(f"Next: harvest plan {quoted(output / 'scenario.yaml')}")

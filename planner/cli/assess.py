"""harvest assess"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from planner.cli.options import Output, Report, Workers
from planner.cli.quoting import quoted
from planner.cli.table_options import Columns, Decimal, Encoding, Sheet
from planner.cli.terminal import name_reports, points, progress, save, say, show, warn

if TYPE_CHECKING:
    from reports.assessment.results import Assessment
    from reports.assessments.results import Assessments

_FIT, _EFFORT, _ENVIRONMENT, _SCENARIO = "The fit", "Effort", "The environment", "The scenario"
_PRIORS = "What you believe beforehand (priors)"


def _option(panel: str, metavar: str, text: str, *names: str) -> object:
    return Option(*names, metavar=metavar, help=text, rich_help_panel=panel)


def command(
    tables: Annotated[
        list[Path],
        Argument(metavar="TABLE...", help="With year, catch, and effort or cpue. Several are joined by year."),
    ],
    output: Output = Path("fit"),
    report: Report = True,
    stock: Annotated[str | None, _option(_FIT, "NAME", "The one to fit, of a table's several stocks.")] = None,
    last_year: Annotated[int | None, _option(_FIT, "YEAR", "The last year whose catches are complete.")] = None,
    workers: Workers = 1,
    model: Annotated[str, _option(_FIT, "NAME", "The growth curve: schaefer or fox.", "--model")] = "schaefer",
    method: Annotated[
        str, _option(_FIT, "NAME", "state-space (Bayesian, with process error) or likelihood.", "--method")
    ] = "state-space",
    index_timing: Annotated[
        list[str] | None,
        _option(_FIT, "NAME=SHARE", "The share of the year gone when an index is measured, as in survey=0.8."),
    ] = None,
    creep: Annotated[
        str | None, _option(_FIT, "RATE", "How much more efficient effort has become each year, as in 3%.")
    ] = None,
    draws: Annotated[int, _option(_FIT, "N", "The number of rows in draws.csv.")] = 1000,
    seed: Annotated[int, _option(_FIT, "N", "The same seed gives the same numbers.")] = 0,
    r_prior: Annotated[
        str | None,
        _option(_PRIORS, "RANGE", "The growth rate: 'very low', low, medium or high resilience, or 0.2-0.8."),
    ] = None,
    k_prior: Annotated[str | None, _option(_PRIORS, "RANGE", "The unfished biomass, as in 20000-80000.")] = None,
    process_prior: Annotated[
        str | None, _option(_PRIORS, "RANGE", "How much the stock varies by chance each year, as in 10%-30%.")
    ] = None,
    start_biomass: Annotated[
        str | None, _option(_PRIORS, "B", "In the first year: K (unfished), free, '0.6 K' or '0.4-0.8 K'.")
    ] = None,
    end_biomass: Annotated[
        str | None, _option(_PRIORS, "RANGE", "In the last year, for catches with no index, as in '0.2-0.6 K'.")
    ] = None,
    standard: Annotated[
        str | None, _option(_EFFORT, "FLEET", "The standard fleet. Default: the longest record.")
    ] = None,
    effort: Annotated[str, _option(_EFFORT, "A*B", "The columns whose product is effort, as in 'boats*days'.")] = "",
    covariate: Annotated[
        list[str] | None,
        _option(_ENVIRONMENT, "HEADER:LAG", "A column that moves the yield, as in rainfall:1. Repeat it."),
    ] = None,
    storms: Annotated[
        str | None, _option(_ENVIRONMENT, "WHERE", "Storm days enter as: effort, covariate or both.")
    ] = None,
    break_year: Annotated[
        int | None, _option(_ENVIRONMENT, "YEAR", "The first year after a known shift, for Perron's test.")
    ] = None,
    price: Annotated[list[str] | None, _option(_SCENARIO, "AMOUNT", "Of a unit of catch. By stock: hake=2500.")] = None,
    cost: Annotated[
        list[str] | None,
        _option(
            _SCENARIO, "AMOUNT", "Of a unit of effort; with no effort, of last year's fishery. By fleet: boats=120."
        ),
    ] = None,
    jobs: Annotated[list[str] | None, _option(_SCENARIO, "AMOUNT", "Jobs, counted and given like --cost.")] = None,
    unit: Annotated[str | None, _option(_SCENARIO, "LABEL", "Of the catch, such as t. Default: the header's.")] = None,
    currency: Annotated[str, _option(_SCENARIO, "LABEL", "Of the price and costs.")] = "",
    name: Annotated[str | None, _option(_SCENARIO, "TEXT", "The stock's name. Default: the file's.")] = None,
    force: Annotated[
        bool, Option("--force", help="Write it even if MSY is not identified.", rich_help_panel=_SCENARIO)
    ] = False,
    column: Columns = None,
    sheet: Sheet = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Fit catch and effort, and write a scenario ready to plan."""
    from planner.assess.api import assess
    from planner.assess.options import typed_by_fleet
    from reports.assessment.results import Assessment
    from scenarios.tables.read import column_options

    _check_folder(output, report)
    with progress() as advance:
        results = assess(
            tables,
            model=model,
            method=method,
            start_biomass=start_biomass,
            end_biomass=end_biomass,
            r_prior=r_prior,
            k_prior=k_prior,
            process_prior=process_prior,
            index_timing=typed_by_fleet("--index-timing", index_timing),
            creep=creep,
            price=typed_by_fleet("--price", price),
            cost=typed_by_fleet("--cost", cost),
            jobs=typed_by_fleet("--jobs", jobs),
            standard=standard,
            effort=effort,
            covariates=covariate or (),
            storms=storms,
            break_year=break_year,
            draws=draws,
            seed=seed,
            force=force,
            name=name,
            unit=unit,
            currency=currency,
            columns=column_options(column or ()),
            sheet=sheet,
            decimal=decimal,
            encoding=encoding,
            stock=stock,
            last_year=last_year,
            workers=workers,
            progress=advance,
        )
    if isinstance(results, Assessment):
        _tell_of_one(results, output, report)
    else:
        _tell_of_several(results, output, report)


def _check_folder(output: Path, report: bool) -> None:
    """Before the table is read, the folder need only suit one stock or several."""
    from reports.assessment.results import Assessment
    from reports.assessments.results import Summary
    from reports.errors import ReportError

    try:
        Assessment.check_folder(output, report=report)
    except ReportError as error:
        try:
            Summary.check_folder(output, report=report)
        except ReportError:
            raise error from None


def _tell_what_was_read(source: str, notes: tuple[str, ...]) -> None:
    say(f"Read from {source}", "bold")
    points(*notes)
    say()


def _tell_of_one(results: "Assessment", output: Path, report: bool) -> None:
    from reports.assessment import tables, words

    _tell_what_was_read(results.source, results.notes)
    say(words.headline(results), "bold")
    if results.estimates.identified:
        say(words.status(results))
        say(words.next_year(results))
    if outlook := words.next_season(results):
        say(outlook)
    for each in tables.main_tables(results):
        show(each)
    say()
    for line in words.remedies(results):
        say(line)
    warn(*results.warnings)
    save(results, output, report)
    say(f"Next: harvest plan {quoted(output / 'scenario.yaml')}" if results.scenario else "No scenario was written.")


def _tell_of_several(results: "Assessments", output: Path, report: bool) -> None:
    from reports.assessments import document

    summary = results.summary
    _tell_what_was_read(summary.source, summary.notes)
    say(document.headline(summary), "bold")
    show(document.stocks(summary))
    warn(*summary.warnings)
    written = results.write(output, report=report)
    say()
    say(f"Results: {output}")
    name_reports(path for path in written if path == output / "report.html")
    scenario = next((path for path in written if path.name == "scenario.yaml"), None)
    say(f"Next: harvest plan {quoted(scenario)}" if scenario else "No scenario was written.")

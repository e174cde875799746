"""harvest lengths"""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from planner.cli.options import Output, Report
from planner.cli.table_options import Columns, Decimal, Encoding, Sheet
from planner.cli.terminal import progress, save, say, show, warn

_GROWTH, _MORTALITY, _FISH = "Growth", "Mortality", "The fish"
Number = float | None
Span = tuple[float, float] | None
Text = str | None


def _option(panel: str, flag: str, metavar: str, text: str) -> Any:
    return Option(flag, metavar=metavar or None, help=text, rich_help_panel=panel)


def command(
    table: Annotated[Path, Argument(metavar="TABLE", help="CSV, TSV or a workbook: single fish, or counts by length.")],
    output: Output = Path("growth"),
    report: Report = True,
    name: Annotated[Text, Option(metavar="TEXT", help="The title of the report. Default: the file's name.")] = None,
    seed: Annotated[int, Option(metavar="N", help="The seed of the search and of the draws.")] = 1,
    linf: Annotated[Number, _option(_GROWTH, "--linf", "LENGTH", "Linf, if known, in the table's unit.")] = None,
    k: Annotated[Number, _option(_GROWTH, "--k", "RATE", "K a year, if known.")] = None,
    seasonal: Annotated[bool, _option(_GROWTH, "--seasonal", "", "Let growth vary with the season.")] = False,
    window: Annotated[int | None, _option(_GROWTH, "--window", "N", "Classes in the moving average; odd.")] = None,
    linf_range: Annotated[Span, _option(_GROWTH, "--linf-range", "LOW HIGH", "Where to search for Linf.")] = None,
    k_range: Annotated[Span, _option(_GROWTH, "--k-range", "LOW HIGH", "Where to search for K.")] = None,
    pool: Annotated[Text, _option(_GROWTH, "--pool", "BY", "One sample for each: date, month or quarter.")] = None,
    temperature: Annotated[Number, _option(_MORTALITY, "--temperature", "C", "Mean of the water, for M.")] = None,
    m: Annotated[Number, _option(_MORTALITY, "--m", "RATE", "M a year, in place of Pauly's formula.")] = None,
    length_range: Annotated[Span, _option(_MORTALITY, "--range", "LOW HIGH", "Lengths to fit Z to.")] = None,
    year: Annotated[list[int] | None, _option(_MORTALITY, "--year", "YEAR", "A year to use for Z. Repeat it.")] = None,
    measured: Annotated[
        int | None, _option(_MORTALITY, "--measured", "N", "Fish measured, if counts are raised or percentages.")
    ] = None,
    unit: Annotated[Text, _option(_FISH, "--unit", "UNIT", "Of length, if no header says: mm, cm, m or in.")] = None,
    weight_unit: Annotated[Text, _option(_FISH, "--weight-unit", "UNIT", "mg, g, kg or lb.")] = None,
    bin_width: Annotated[Number, _option(_FISH, "--bin-width", "LENGTH", "The width of a length class.")] = None,
    lower_limits: Annotated[
        bool, _option(_FISH, "--lower-limits", "", "Lengths are the classes' lower limits, not their midpoints.")
    ] = False,
    split: Annotated[
        list[float] | None, _option(_FISH, "--split", "LENGTH", "Fit weight on each side of this length. Repeat it.")
    ] = None,
    date_order: Annotated[Text, _option(_FISH, "--date-order", "ORDER", "For 01/02/03: dmy, mdy or ymd.")] = None,
    calendar: Annotated[Text, _option(_FISH, "--calendar", "NAME", "gregorian or solar-hijri.")] = None,
    column: Columns = None,
    sheet: Sheet = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Estimate growth and mortality from measured fish."""
    from planner.assess.lengths.api import lengths
    from reports.lengths import words
    from reports.lengths.results import Lengths
    from scenarios.tables.read import column_options

    Lengths.check_folder(output, report=report)
    with progress() as advance:
        results = lengths(
            table,
            linf=linf,
            k=k,
            temperature=temperature,
            m=m,
            unit=unit,
            weight_unit=weight_unit,
            seasonal=seasonal,
            window=window,
            linf_range=linf_range,
            k_range=k_range,
            length_range=length_range,
            years=year or (),
            measured=measured,
            splits=split or (),
            bin_width=bin_width,
            lower_limits=lower_limits,
            pool=pool,
            date_order=date_order,
            calendar=calendar,
            columns=column_options(column or ()),
            sheet=sheet,
            decimal=decimal,
            encoding=encoding,
            name=name,
            seed=seed,
            progress=advance,
        )
    say(" ".join([*results.notes, words.data(results)]))
    say(f"\n{words.headline(results)}", "bold")
    say(" ".join(words.explanation(results)))
    for each in (words.estimates(results), words.weight_table(results)):
        if each and each.rows:
            show(each)
    for paragraph in filter(None, (words.growth(results), words.catch_curve(results), words.sexes(results))):
        say(f"\n{paragraph}")
    if results.skipped:
        say("\nSteps that did not run", "bold")
        say("\n".join(f"- {line}" for line in words.not_run(results)))
    warn(*results.warnings)
    written = save(results, output, report)
    if results.life_history:
        file = next(path for path in written if path.suffix == ".yaml")
        say(f"Next: fill in the question marks of {file.name} in {output}, and give it to harvest evaluate")

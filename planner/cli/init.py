"""harvest init"""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from planner.cli import terminal
from planner.cli.quoting import quoted
from planner.cli.table_options import Columns, Decimal, Encoding
from reports.document import Column, Table
from scenarios.errors import InputError

STARTER = "mackerel"


def _option(flag: str, metavar: str | None, words: str) -> Any:
    return Option(flag, metavar=metavar, help=words, rich_help_panel="A mixed fishery from tables")


def command(
    example: Annotated[str | None, Argument(help="The example to write. Leave it out to list them.")] = None,
    output: Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="Where to write it.")] = None,
    schema: Annotated[bool, Option("--schema", help="Write the scenario's JSON Schema, for editors.")] = False,
    tables: Annotated[
        Path | None, _option("--from", "TABLES", "A folder or workbook with stocks, fleets and catches.")
    ] = None,
    fit: Annotated[
        list[Path] | None, _option("--fit", "DIR", "Take a stock from what harvest assess wrote. Repeat it.")
    ] = None,
    year: Annotated[int | None, _option("--year", "YEAR", "The first year to plan.")] = None,
    template: Annotated[bool, _option("--template", None, "Write an empty workbook to fill in.")] = False,
    column: Columns = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Write a commented scenario to edit, from an example or from your tables; or list the examples."""
    from scenarios import catalogue

    jobs = _given({"an example": example, "--schema": schema, "--from": tables, "--template": template})
    if len(jobs) > 1:
        raise InputError(f"{jobs[0]} and {jobs[1]} write different things: give one of them")
    reading = _given({"--fit": fit, "--year": year, "--column": column, "--decimal": decimal, "--encoding": encoding})
    if reading and not tables:
        raise InputError(f"{reading[0]} goes with the tables of a fishery: add --from FOLDER_OR_WORKBOOK")
    if tables:
        from planner.init import init
        from scenarios.tables.read import column_options

        named = column_options(column or ())
        new = init(tables, fit=fit or (), year=year, columns=named, decimal=decimal, encoding=encoding)
        written = [new.write(output or Path())]
        terminal.points(*new.notes)
        terminal.warn(*new.warnings)
        _tell(written, "harvest plan {file}")
    elif template:
        from planner.init import write_template

        _tell([write_template(output or Path())], "fill it in, then run harvest init --from {file}")
    elif schema:
        from scenarios.new_files import write_new
        from scenarios.schema import json_schema

        write_new({(target := output or Path("scenario.schema.json")): json_schema().encode()})
        terminal.say(f"Wrote {target}. Begin a scenario with: # yaml-language-server: $schema={target.as_posix()}")
    elif example is None and output is None:
        rows = [(each.name, each.title) for each in catalogue.examples().values()]
        note = f"Write one with: harvest init {STARTER}"
        terminal.show(Table("Examples", [Column("Name"), Column("What it shows")], rows, note))
    else:
        chosen = catalogue.example(example or STARTER)
        _tell(chosen.copy_to(output), chosen.run)


def _given(options: dict[str, object]) -> list[str]:
    return [name for name, value in options.items() if value]


def _tell(written: list[Path], next_step: str) -> None:
    file, folder = (quoted(path) for path in (written[0], written[0].parent))
    terminal.say(f"Wrote {', '.join(map(str, written))}")
    terminal.say(f"Next: {next_step.format(file=file, folder=folder)}")

"""The commands."""

import os
from importlib import import_module
from typing import Annotated

import typer

from planner.cli import failures, streams, terminal
from reports.product import NAME, version

COMMANDS = ("serve", "init", "check", "plan", "frontier", "assess", "estimate", "lengths", "evaluate", "report")

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


def _print_version(wanted: bool) -> None:
    if wanted:
        terminal.say(f"{NAME} {version()}")
        raise typer.Exit


@app.callback()
def _harvest(
    _: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """From a spreadsheet of catches to harvest advice. Start with: harvest serve"""


for _name in COMMANDS:
    app.command(_name)(failures.without_traceback(import_module(f"planner.cli.{_name}").command))


def main() -> None:
    # Our matrices are small: extra BLAS threads only contend, with each other and with --workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    streams.prepare()
    failures.watch_for_ctrl_c()
    failures.hush_after_a_failure()
    try:
        app()
    except SystemExit as ending:
        failures.exit_if_output_was_lost(ending.code)
        raise

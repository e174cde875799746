"""harvest serve"""

import threading
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from planner.cli import terminal


def command(
    folder: Annotated[Path, Argument(metavar="[FOLDER]", help="Where your tables and scenarios are kept.")] = Path(),
    port: Annotated[int | None, Option(metavar="N", min=0, max=65535, help="The port. 0 takes any free one.")] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Print the address without opening it.")] = False,
) -> None:
    """Open the workbench in a browser: from a spreadsheet to advice, with no files to edit."""
    from planner.workbench.server import serve

    def announce(address: str) -> None:
        terminal.say(f"The workbench is open on {folder.resolve()}. Ctrl-C stops it.")
        print(address, flush=True)  # Whole, however narrow the terminal.
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    with suppress(KeyboardInterrupt):
        serve(folder, port, announce)

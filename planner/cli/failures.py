"""What becomes of a command that cannot finish: one message, and an exit code."""

import errno
import signal
import sys
import traceback
from collections.abc import Callable
from functools import wraps
from types import FrameType
from typing import Any

import typer

from planner.cli import streams, terminal
from planner.optimise.model.errors import ModelError
from reports.errors import ReportError
from reports.product import NAME, version
from scenarios.errors import InputError

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130

_interrupted = _has_failed = False


def watch_for_ctrl_c() -> None:
    """A library that is interrupted as it loads may raise any error in place of KeyboardInterrupt."""

    def note(number: int, frame: FrameType | None) -> None:
        global _interrupted
        _interrupted = True
        raise KeyboardInterrupt

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, note)


def hush_after_a_failure() -> None:
    """What a library left unfinished, such as openpyxl's sheet on a full disk, fails again as it is cleared away."""
    report = sys.unraisablehook
    sys.unraisablehook = lambda unraisable: None if _has_failed else report(unraisable)


def without_traceback(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def run(*arguments: Any, **options: Any) -> None:
        global _has_failed
        try:
            command(*arguments, **options)
        except (Exception, KeyboardInterrupt) as error:
            _has_failed = True
            traceback.clear_frames(error.__traceback__)  # If memory ran out, this makes room for the message.
            if not (found := _explained(error)):
                raise
            terminal.error(found[1])
            raise typer.Exit(found[0]) from None

    return run


def exit_if_output_was_lost(code: object) -> None:
    if failure := streams.output_failure():
        terminal.error(
            f"Cannot write to standard output: {failure.strerror}. Only the printed text was lost, and the command "
            "went on without it. Free some space, or send the output elsewhere."
        )
        raise SystemExit(code or FAILED)


def _explained(error: BaseException) -> tuple[int, str] | None:
    if _interrupted or isinstance(error, KeyboardInterrupt):
        return INTERRUPTED, "Stopped by Ctrl-C. No file was left half written."
    if isinstance(error, InputError | ReportError):
        count = len(getattr(error, "mistakes", ()))
        return BAD_INPUT, f"{count} things to mend\n{error}" if count > 1 else str(error)
    if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
        return FAILED, (
            "The computer ran out of memory. No file was left half written. Close other programs, use fewer "
            "workers, or make the job smaller: fewer policies, years, stocks or replicates."
        )
    if isinstance(error, ModelError):
        return FAILED, (
            f"A plan failed our own check, so no advice is given and nothing was written: {error}. This is a fault "
            f"in {NAME} {version()}, not in your scenario. Please send this message and the scenario to its "
            "maintainers. Fixed policies are not affected, so you can still plan those alone."
        )
    return None

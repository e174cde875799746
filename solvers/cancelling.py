"""Stopping long work from another thread."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event

_signal: ContextVar[Event | None] = ContextVar("signal", default=None)


class Cancelled(Exception):
    """The work was stopped at its caller's wish."""


@contextmanager
def cancelled_by(signal: Event | None) -> Iterator[None]:
    """Within the block, and in this thread, `stop_if_cancelled` heeds the signal."""
    token = _signal.set(signal)
    try:
        yield
    finally:
        _signal.reset(token)


def stop_if_cancelled() -> None:
    """Long loops call this once in each pass."""
    if (signal := _signal.get()) and signal.is_set():
        raise Cancelled

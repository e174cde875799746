"""Loading the libraries takes most of a short command's time. These savings suit only a process that is all ours."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module


@contextmanager
def sparing_collections() -> Iterator[None]:
    """What a module makes as it loads lasts for ever, so the garbage collector need not search it, then or at exit."""
    loaded = 0

    def skip_what_was_loaded(phase: str, _: object) -> None:
        nonlocal loaded
        if phase == "start" and loaded != len(sys.modules):
            loaded = len(sys.modules)
            gc.freeze()

    gc.callbacks.append(skip_what_was_loaded)
    try:
        yield
    finally:
        gc.callbacks.remove(skip_what_was_loaded)
        gc.freeze()


def load_figures() -> None:
    """Loads matplotlib without the table of properties that it composes for the help of each of its classes."""
    from matplotlib import artist

    describe, artist.kwdoc = artist.kwdoc, lambda artist: ""
    try:
        import_module("reports.figures")
    finally:
        artist.kwdoc = describe

"""Standard output and error that outlast a closed pipe or a full disk, as the results are still to be written."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

# A reader such as `head` has had enough, which is no fault. Windows says so with EINVAL.
_CLOSED = (errno.EPIPE, errno.EINVAL)


class _Stream(io.TextIOWrapper):
    def __init__(self, original: io.TextIOWrapper) -> None:
        # Redirected output on Windows takes a code page that cannot hold Persian or Chinese names.
        super().__init__(original.buffer, "utf-8", "backslashreplace", line_buffering=True)
        self._original = original  # It would close the buffer if it were dropped.
        self.failure: OSError | None = None

    def write(self, text: str) -> int:
        with self._going_on():
            super().write(text)
        return len(text)

    def flush(self) -> None:
        with self._going_on():
            super().flush()

    @contextmanager
    def _going_on(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if error.errno not in _CLOSED:
                self.failure = error
            with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self.fileno())


def prepare() -> None:
    for name in ("stdout", "stderr"):
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper) and not isinstance(stream, _Stream):
            setattr(sys, name, _Stream(stream))


def output_failure() -> OSError | None:
    """Why some of standard output was lost, if it was."""
    if not isinstance(sys.stdout, _Stream):
        return None
    sys.stdout.flush()
    return sys.stdout.failure

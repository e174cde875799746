"""One run at a time in a folder. The lock is the operating system's, so it ends with the process, however that ends."""

import contextlib
import errno
import os
from collections.abc import Iterator
from pathlib import Path

from filelock import FileLock, Timeout

from reports.errors import ReportError

NAME = ".harvest.lock"
_NO_LOCKS = (errno.ENOLCK, errno.ENOTSUP, errno.EOPNOTSUPP)


def probe(directory: Path) -> None:
    """Raises OSError if no file can be made there.

    It tries once. On Windows, tempfile and filelock take a denied folder for a busy name, and try again and again.
    """
    path = directory / f".harvest-probe-{os.urandom(6).hex()}"
    try:
        path.touch(exist_ok=False)
    finally:
        with contextlib.suppress(OSError):
            path.unlink()


@contextlib.contextmanager
def held(directory: Path, seconds: float) -> Iterator[None]:
    """Waits at most so long for another run to leave the folder. A thread that holds the lock may take it again."""
    probe(directory)
    path = directory.resolve() / NAME
    lock = FileLock(path, is_singleton=True)
    try:
        lock.acquire(timeout=seconds)
    except Timeout:
        raise ReportError(
            f"Another run is writing to {directory}. Wait until it has finished, or choose another folder."
        ) from None
    except OSError as error:
        if error.errno not in _NO_LOCKS:  # Some network drives have no locks, and must still take results.
            raise
    try:
        yield
    finally:
        if lock.lock_counter <= 1:
            # While it is still held, so that a waiting run finds its file gone, and makes a new one.
            with contextlib.suppress(OSError):
                path.unlink()
        lock.release()

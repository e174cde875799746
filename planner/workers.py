"""Where independent pieces of work run: in this process, on local cores or on a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

from scenarios.errors import InputError
from solvers.cancelling import stop_if_cancelled

T = TypeVar("T")
R = TypeVar("R")

#: Told what is being done, how many pieces are finished, and how many there are.
Progress = Callable[[str, int, int], None]

CONNECT_SECONDS = 10


class _Deferred(Future[Any]):
    """Does its work when its result is asked for, so that progress shows and results do not pile up."""

    def __init__(self, work: Callable[[], Any]) -> None:
        super().__init__()
        self._work = work

    def result(self, timeout: float | None = None) -> Any:
        if not self.done():
            self.set_result(self._work())
        return super().result(timeout)


class InlineExecutor(Executor):
    """One worker: this process. Wait on its futures with `result`, or use `run_all`."""

    def submit(self, fn: Callable[..., R], /, *args: Any, **kwargs: Any) -> Future[R]:
        return _Deferred(lambda: fn(*args, **kwargs))


class _LocalPool(ProcessPoolExecutor):
    """Local processes that end at once, and in silence, on Ctrl-C."""

    def __init__(self, workers: int) -> None:
        # A forked child inherits the solver's and BLAS's threads in an unknown state, and can hang.
        super().__init__(min(workers, max(2, os.cpu_count() or 1), 61), multiprocessing.get_context("spawn"), _ready)

    def submit(self, fn: Callable[..., R], /, *args: Any, **kwargs: Any) -> Future[R]:
        with _ctrl_c_put_off():  # This is where a worker starts.
            return super().submit(fn, *args, **kwargs)

    def map(self, fn: Callable[..., R], *iterables: Iterable[Any], **_: Any) -> Iterator[R]:
        """It cancels nothing: in Python 3.11 a pool that ends with cancelled work prints a traceback."""
        futures = [self.submit(fn, *arguments) for arguments in zip(*iterables, strict=True)]
        return (futures.pop(0).result() for _ in range(len(futures)))

    def abandon(self) -> None:
        """Ends the work in hand, which `shutdown` would wait for."""
        for process in list(self._processes.values()):
            process.terminate()
        # Or the pool waits for ever for the rest of a result that was half sent.
        self._result_queue._writer.close()  # type: ignore[attr-defined]


@contextmanager
def _ctrl_c_put_off() -> Iterator[None]:
    """Until the block ends. A process started within it is deaf to Ctrl-C until it is `_ready`, except on Windows."""
    heard: list[int] = []
    try:
        with ExitStack() as stack:
            if threading.current_thread() is threading.main_thread() and callable(signal.getsignal(signal.SIGINT)):
                handler = signal.signal(signal.SIGINT, lambda number, _: heard.append(number))
                stack.callback(signal.signal, signal.SIGINT, handler)
            if hasattr(signal, "pthread_sigmask"):
                mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
                stack.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
            yield
    finally:
        if heard:
            signal.raise_signal(signal.SIGINT)


def _ready() -> None:
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})


@contextmanager
def executor(workers: int | Executor = 1, scheduler: str | None = None) -> Iterator[Executor]:
    """The executor for `workers` local processes or a Dask `scheduler`. A caller's own is used and left running."""
    if isinstance(workers, Executor):
        yield workers
    elif scheduler:
        with _cluster(scheduler) as cluster:
            yield cluster
    elif workers < 1:
        raise InputError(f"workers: found {workers}; must be at least 1")
    elif workers == 1:
        yield InlineExecutor()
    else:
        with _local(workers) as pool:
            yield pool


@contextmanager
def _local(workers: int) -> Iterator[Executor]:
    with _ctrl_c_put_off():
        pool = _LocalPool(workers)
    try:
        yield pool
    except BaseException as error:
        with _ctrl_c_put_off():
            pool.abandon()
        if isinstance(error, BrokenExecutor):
            raise InputError(
                'a worker process stopped. From Python, make the call under `if __name__ == "__main__":`, and keep '
                "your own procedures in a file that workers can import. Otherwise memory ran out: use fewer workers"
            ) from error
        raise
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client, KilledWorker
        from distributed.comm import CommClosedError
    except ImportError:
        raise InputError('a scheduler needs Dask: in the project folder run pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        remedy = "start one with `dask scheduler`, and workers with `dask worker ADDRESS`"
        raise InputError(f"no Dask scheduler answers at {address} ({error}): {remedy}") from None
    with ExitStack() as once_closed, client:
        try:
            try:
                client.wait_for_workers(1, timeout=3 * CONNECT_SECONDS)
            except TimeoutError:
                raise InputError(f"the scheduler has no workers: start some with `dask worker {address}`") from None
            yield client.get_executor(pure=False)
        except KilledWorker as error:
            raise InputError(
                f"the workers of the Dask scheduler at {address} keep stopping on the same piece of work: "
                "see their logs, and give them more memory if it ran out"
            ) from error
        except Exception as error:
            # Dask has no one error for this: which it raises depends on the moment.
            if client.status == "running" and not isinstance(error, CancelledError | CommClosedError):
                raise
            # As it closes, the client would log the traceback of its attempt to connect again.
            log = logging.getLogger("distributed.client")
            once_closed.callback(log.setLevel, log.level)
            log.setLevel(logging.CRITICAL)
            raise InputError(
                f"the Dask scheduler at {address} was lost during the run, so nothing was written: start it and its "
                "workers again and repeat the run, or run without a scheduler"
            ) from error


def run_all(
    pool: Executor, work: Callable[[T], R], items: Sequence[T], label: str = "", progress: Progress | None = None
) -> Iterator[R]:
    """The result of `work` on each item, in the order of the items whatever the order in which they finish."""
    if progress and items:
        progress(label, 0, len(items))
    for done, result in enumerate(pool.map(work, items), start=1):
        stop_if_cancelled()
        if progress:
            progress(label, done, len(items))
        yield result

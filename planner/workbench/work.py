"""Long work. It runs on one thread, as Pyomo needs, for as long as some open request waits for it.

So Cancel, a newer question and a closed tab are all one thing to the server: a request that has gone away.
"""

import asyncio
import json
import logging
from collections import OrderedDict
from collections.abc import Awaitable, Callable, Hashable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event
from typing import Any

from starlette.responses import Response
from starlette.types import Receive, Scope, Send

import planner
from planner.workbench import pages

Progress = Callable[[str, int, int], None]
Tell = Callable[..., Awaitable[None]]
"""Sends its keyword arguments to the page."""

_MOST_KEPT = 10
_PROGRESS_SECONDS = 0.25


@dataclass
class _Job:
    future: "asyncio.Future[Any]" = field(init=False)
    cancel: Event = field(default_factory=Event)
    waiting: int = 0
    share: float | None = None

    def run(self, compute: Callable[[Progress], Any]) -> Any:
        with planner.cancelled_by(self.cancel):
            return compute(self._progress)

    def _progress(self, _: str, done: int, total: int) -> None:
        if self.cancel.is_set():
            raise planner.Cancelled
        self.share = done / total if done else None


class Work:
    """Its methods are called from the event loop alone, so it needs no lock."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1)
        self._jobs: dict[Hashable, _Job] = {}
        self._kept: OrderedDict[Hashable, Any] = OrderedDict()

    def warm_up(self) -> None:
        """Loads the solver while the user reads the first page."""
        self._thread.submit(lambda: (planner.draft, planner.overview))

    def kept(self, key: Hashable) -> Any:
        """A recent result, or None."""
        if key in self._kept:
            self._kept.move_to_end(key)
        return self._kept.get(key)

    async def result(self, key: Hashable, compute: Callable[[Progress], Any], tell: Tell | None = None) -> Any:
        """`key` stands for all that the result depends on."""
        if (found := self.kept(key)) is not None:
            return found
        if (job := self._jobs.get(key)) is None:
            job = self._jobs[key] = _Job()
            job.future = asyncio.wrap_future(self._thread.submit(job.run, compute))
        job.waiting += 1
        try:
            while not (await asyncio.wait([job.future], timeout=_PROGRESS_SECONDS))[0]:
                if tell:
                    await tell(share=job.share)
            self._kept[key] = found = job.future.result()
            while len(self._kept) > _MOST_KEPT:
                self._kept.popitem(last=False)
            return found
        finally:
            job.waiting -= 1
            if not job.waiting:
                del self._jobs[key]
                job.cancel.set()
                job.future.cancel()

    def close(self) -> None:
        for job in self._jobs.values():
            job.cancel.set()
        self._thread.shutdown(cancel_futures=True)


def stamps(files: Iterable[Path]) -> tuple[Hashable, ...]:
    """For a key: they change when the files do."""
    found = []
    for file in files:
        with suppress(OSError):
            found.append((file, (status := file.stat()).st_mtime_ns, status.st_size))
    return tuple(found)


class Reports(Response):
    """Sends a line of JSON each time that `task` has something to tell, and stops it if the page goes away."""

    def __init__(self, task: Callable[[Tell], Awaitable[None]]) -> None:
        self.task = task

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def tell(**news: Any) -> None:
            await send({"type": "http.response.body", "body": f"{json.dumps(news)}\n".encode(), "more_body": True})

        async def run() -> None:
            try:
                await self.task(tell)
            except Exception as error:
                if not isinstance(error, planner.InputError | planner.ReportError):
                    logging.getLogger(__name__).exception("The work failed.")
                await tell(html=pages.problem(error))
            await tell(done=True)

        async def leave() -> None:
            while (await receive())["type"] != "http.disconnect":
                pass

        headers = [(b"content-type", b"application/x-ndjson")]
        await send({"type": "http.response.start", "status": 200, "headers": headers})
        tasks = [asyncio.create_task(run()), asyncio.create_task(leave())]
        try:
            await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        finally:
            for task in tasks:
                task.cancel()
        await send({"type": "http.response.body", "body": b""})

"""The application, and the one socket on which it listens."""

import secrets
import socket
from collections.abc import Callable
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.middleware.errors import ServerErrorMiddleware
from starlette.routing import Mount
from starlette.staticfiles import StaticFiles

import planner
from planner.workbench import advice, data, pages, policies, start, stock
from planner.workbench.folder import Folder
from planner.workbench.guard import HOST, Guard
from planner.workbench.work import Work

# Keeping to one port lets an open page carry on when the workbench is started again.
USUAL_PORT = 8642


def serve(folder: Path, port: int | None, announce: Callable[[str], None]) -> None:
    """Runs until Ctrl-C. `announce` is told the address, with its token, once it can be opened."""
    home, work, token = Folder(folder), Work(), secrets.token_urlsafe(24)
    with _listening(port) as listener:
        port = listener.getsockname()[1]
        app = Starlette(
            routes=[
                *(route for step in (start, data, stock, policies, advice) for route in step.ROUTES),
                Mount("/static", StaticFiles(directory=Path(__file__).with_name("static"))),
            ],
            middleware=[
                Middleware(pages.InLanguage),
                Middleware(Guard, port=port, token=token),
                Middleware(ServerErrorMiddleware, handler=pages.refusal),
            ],
            exception_handlers=dict.fromkeys((planner.InputError, planner.ReportError, 404), pages.refusal),
        )
        app.state.folder, app.state.work = home, work
        config = uvicorn.Config(
            app, log_level="error", lifespan="off", ws="none", proxy_headers=False, timeout_graceful_shutdown=1
        )
        announce(f"http://{HOST}:{port}/?token={token}")
        work.warm_up()
        try:
            uvicorn.Server(config).run([listener])
        finally:
            work.close()


def _listening(port: int | None) -> socket.socket:
    try:
        listener = socket.create_server((HOST, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listening(0)
        raise planner.InputError(
            f"cannot listen on port {port} ({error.strerror}): choose another with --port, or leave it out"
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # Or each short answer waits 40 ms.
    return listener

"""What all the pages share: templates, the language, and the address that holds a step's choices."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

import jinja2
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

import planner
from planner import wording
from planner.wording import tr
from planner.workbench import labels, rewording
from planner.workbench.folder import SCENARIOS, TABLES, Folder, too_large

_LANGUAGE_COOKIE = "harvest-language"
_MOST_BYTES_POSTED = 20_000_000


@dataclass(frozen=True)
class Address:
    """A page's query. It names the files and holds the choices that are in no file yet, so a reload loses none."""

    pairs: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, request: Request) -> "Address":
        return cls(tuple((name, value) for name, value in request.query_params.multi_items() if value.strip()))

    def get(self, name: str) -> str | None:
        return next(reversed(self.all(name)), None)

    def all(self, name: str) -> list[str]:
        return [value for own, value in self.pairs if own == name]

    def but(self, **changes: str | Iterable[str] | None) -> "Address":
        pairs = [pair for pair in self.pairs if pair[0] not in changes]
        for name, values in changes.items():
            pairs += [(name, value) for value in ([values] if isinstance(values, str) else values or ())]
        return Address(tuple(pairs))

    def at(self, path: str) -> str:
        return f"{path}?{urlencode(self.pairs, quote_via=quote, safe='/')}".removesuffix("?")


class InLanguage:
    """Answers each request in the language that the user chose, or else in the browser's."""

    def __init__(self, app: ASGIApp) -> None:
        self.app, self.known = app, wording.available()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = Request(scope)
        accepted = [each.strip()[:2].lower() for each in request.headers.get("accept-language", "").split(",")]
        wanted = (code for code in (request.cookies.get(_LANGUAGE_COOKIE), *accepted) if code in self.known)
        with wording.using(self.known[next(wanted, "en") or "en"]):
            await self.app(scope, receive, send)


def folder_of(request: Request) -> Folder:
    return request.app.state.folder


async def posted(request: Request) -> dict[str, Any]:
    body = bytearray()
    async for piece in request.stream():
        if len(body := body + piece) > _MOST_BYTES_POSTED:
            raise planner.InputError(too_large())
    try:
        return dict(json.loads(body))
    except (ValueError, TypeError, RecursionError):
        raise planner.InputError(tr("The request could not be read. Reload the page.")) from None


def render(template: str, **values: Any) -> str:
    return _environment().get_template(f"{template}.html").render(values)


def page(request: Request, step: str, status: int = 200, **values: Any) -> Response:
    shared = {"step": step, "address": Address.of(request), "folder": folder_of(request).root}
    return HTMLResponse(render(step, **shared | values), status)


def problem(error: Exception) -> str:
    if isinstance(error, planner.InputError):
        return render("parts/problem", mistakes=error.mistakes)
    if isinstance(error, planner.ReportError):
        text = str(error)
    elif isinstance(error, MemoryError):
        text = tr("The computer ran out of memory. Close other programs, or plan fewer policies, years or stocks.")
    else:
        text = tr("This is a fault in Harvest Planner, and your files are unharmed: {cause}", cause=repr(error))
    return render("parts/problem", mistakes=planner.InputError(text).mistakes)


def refusal(request: Request, error: Exception) -> Response:
    """A page's script is told in the answer's body, which it shows in place."""
    if is_missing := isinstance(error, HTTPException):
        error = planner.InputError(tr("There is no such page."))
    if request.headers.get("accept") == "application/json":
        return JSONResponse({"problem": problem(error)})
    return page(request, "refusal", 404 if is_missing else 400, problem=problem(error), address=Address())


def locked() -> Response:
    return HTMLResponse(render("locked"), 403, {"connection": "close"})


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {}  # The order of a scenario's keys counts.
    environment.globals |= wording.TEMPLATE_GLOBALS | {
        "numbers": wording.numbers,
        "translated": wording.translated,
        "languages": wording.available(),
        "labels": labels,
        "reworded": rewording.reworded,
        "with_answers": rewording.with_answers,
        "suffixes": (*TABLES, *SCENARIOS),
        "too_large": too_large,
        "most_bytes": lambda: planner.MOST_TABLE_BYTES,
    }
    return environment

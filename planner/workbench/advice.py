"""The last step: the report in a language and a format, and the files that go with it."""

from collections.abc import Hashable
from typing import Any
from urllib.parse import quote

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import JSONResponse, RedirectResponse, Response
from starlette.routing import Route

import planner
from planner import wording
from planner.wording import tr
from planner.workbench.pages import Address, folder_of, page, render
from planner.workbench.policies import key_of, opened, planned
from planner.workbench.work import Reports, Tell, stamps

# The report has a script of its own, which gets no access to the workbench.
_FRAMED = {"content-security-policy": "sandbox allow-scripts; frame-ancestors 'self'"}


def show(request: Request) -> Response:
    address = Address.of(request)
    if not (address.get("scenario") or address.get("results")):
        return RedirectResponse("/", 303)
    return page(
        request, "advice", scenario=opened(request) if address.get("scenario") else None, chosen=_language(request)
    )


def _language(request: Request) -> str:
    """The one chosen, or else the scenario's, or else the page's."""
    address = Address.of(request)
    stated = opened(request).data.get("language") if address.get("scenario") else None
    return address.get("language") or str(stated or wording.current().code)


def _scenario(request: Request) -> "planner.ScenarioFile":
    """What is downloaded is what the page showed."""
    scenario = opened(request)
    if Address.of(request).get("revision") not in (None, scenario.revision):
        raise planner.InputError(tr("The scenario has changed since this report was shown. Open the advice again."))
    return scenario


async def _results(request: Request, tell: Tell | None = None) -> tuple[Hashable, Any]:
    work = request.app.state.work
    if saved := Address.of(request).get("results"):
        key: Hashable = stamps((home := folder_of(request).results(saved)).glob("*"))
        return key, await work.result(key, lambda _: planner.read_results(home))
    return key_of(scenario := _scenario(request)), await planned(work, scenario, tell)


async def _report(request: Request, format: str, tell: Tell | None = None) -> bytes:
    (key, results), language = await _results(request, tell), _language(request)
    if tell:
        await tell(phase="writing")
    return await request.app.state.work.result(
        (key, format, language), lambda _: planner.report(results, format, language)
    )


async def prepare(request: Request) -> Response:
    async def task(tell: Tell) -> None:
        address = Address.of(request)
        if address.get("scenario"):
            address = address.but(revision=opened(request).revision)
        await _report(request, "html", tell)
        await tell(html=render("parts/report", address=address.but(language=_language(request))))

    return Reports(task)


async def framed(request: Request) -> Response:
    return Response(await _report(request, "html"), media_type="text/html", headers=_FRAMED)


async def download_report(request: Request) -> Response:
    format = Address.of(request).get("format") or "html"
    return _attachment(content=await _report(request, format), name=f"report-{_language(request)}.{format}")


def download_scenario(request: Request) -> Response:
    return _attachment(*_scenario(request).packed())


def _attachment(name: str, content: bytes) -> Response:
    headers = {"content-disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}
    return Response(content, media_type="application/octet-stream", headers=headers)


async def save_results(request: Request) -> Response:
    folder, scenario = folder_of(request), _scenario(request)
    results = await planned(request.app.state.work, scenario)
    home = folder.fresh(scenario.file.parent, "results")
    await run_in_threadpool(results.write, home, language=_language(request))
    return JSONResponse({"said": tr("The results are saved in {folder}.", folder=folder.name(home))})


ROUTES = [
    Route("/advice", show),
    Route("/advice/prepare", prepare, methods=["POST"]),
    Route("/advice/report", framed),
    Route("/advice/download", download_report),
    Route("/advice/scenario", download_scenario),
    Route("/advice/results", save_results, methods=["POST"]),
]

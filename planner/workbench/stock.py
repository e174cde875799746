"""The third step: priors in plain words and the fit, or the status of a scenario that needs no fit."""

from collections.abc import Mapping
from typing import Any

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.routing import Route

import planner
from planner import wording
from planner.workbench import priors, refits
from planner.workbench.data import files_of, leading_on, previewed, reading
from planner.workbench.pages import Address, folder_of, page, problem, render
from planner.workbench.policies import opened
from planner.workbench.work import Reports, Tell, stamps

_MOST_STOCKS_SHOWN = 12


def show(request: Request) -> Response:
    address = Address.of(request)
    if address.all("table") and not (address.get("scenario") and address.get("mixed")):
        if not (preview := previewed(request)).is_ready or preview.is_fishery:
            return RedirectResponse(address.at("/data"), 303)
        return page(request, "stock", questions=priors.questions(preview, address))
    if not address.get("scenario"):
        return RedirectResponse("/", 303)
    scenario = opened(request)
    fitted = refits.fit_behind(folder_of(request), scenario.file)
    return page(request, "status", checked=planner.check(scenario), fits=[planner.overview(fitted)] if fitted else [])


async def _fitted(request: Request, tell: Tell | None = None) -> Any:
    address, files = Address.of(request), files_of(request)
    options = reading(address) | priors.options(address)
    return await request.app.state.work.result(
        (stamps(files), repr(options)), lambda progress: planner.assess(files, progress=progress, **options), tell
    )


async def fit(request: Request) -> Response:
    async def task(tell: Tell) -> None:
        address, preview = Address.of(request), await run_in_threadpool(previewed, request)
        if not preview.is_ready or preview.is_fishery:
            raise planner.InputError(wording.tr("The tables have changed. Go back to Data."))
        questions = priors.questions(preview, address)
        try:
            results = await _fitted(request, tell)
        except planner.InputError as error:
            unplaced = [own for own in error.mistakes if not questions.place(own.message, address)]
            html = problem(planner.InputError(unplaced or wording.tr("Mend what is marked, and the fit starts again.")))
        else:
            html = await run_in_threadpool(_shown, results, questions, address)
        await tell(html=html, form=render("parts/questions", questions=questions, address=address))

    return Reports(task)


def _shown(results: Any, questions: priors.Questions, address: Address) -> str:
    is_several = isinstance(results, Mapping)
    fits = list(results.values()) if is_several else [results]
    return render(
        "parts/fit",
        fits=[planner.overview(own) for own in fits[:_MOST_STOCKS_SHOWN]],
        several=results.summary if is_several else None,
        can_plan=results.scenario is not None,
        worded=questions.worded,
        address=address,
    )


async def make_scenario(request: Request) -> Response:
    """Saves the fit beside its tables."""
    address, folder = Address.of(request), folder_of(request)
    onward, is_made = leading_on(request)
    if not is_made:
        if not address.all("table") or (results := await _fitted(request)).scenario is None:
            return RedirectResponse(address.at("/stock"), 303)
        home = folder.fresh(files_of(request)[0].parent, "fit")
        await run_in_threadpool(results.write, home)
        await run_in_threadpool(refits.carry_over, folder, home / "scenario.yaml")
        onward = onward.but(scenario=folder.name(home / "scenario.yaml"))
    return RedirectResponse(onward.at("/policies"), 303)


ROUTES = [
    Route("/stock", show),
    Route("/stock/fit", fit, methods=["POST"]),
    Route("/stock/scenario", make_scenario, methods=["POST"]),
]

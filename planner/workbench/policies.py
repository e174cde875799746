"""The fourth step: the scenario's forms, and the plan that follows them."""

import asyncio
from collections.abc import Hashable, Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from pydantic import BaseModel, ValidationError
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import JSONResponse, RedirectResponse, Response
from starlette.routing import Route

import planner
from planner.wording import tr
from planner.workbench import labels
from planner.workbench.edits import Edit, Edited, applied
from planner.workbench.forms import Form, keys_of
from planner.workbench.pages import Address, folder_of, page, posted, render
from planner.workbench.work import Reports, Tell, Work, stamps

#: What a new policy of each kind starts from.
_KINDS: dict[str, Any] = {
    "weights": {"biological": 1},
    "effort": "current",
    "catch": "MCY",
    "rule": "ICES",
    "blend": {"MSY": 1},
}
# A slider that is still moving would only cancel the proof again.
_PAUSE_SECONDS = 0.3


class _Pin(BaseModel):
    text: str
    policy: str


class _Asked(BaseModel):
    revision: str = ""
    """Of the file, as the page last saw it."""
    edits: list[Edit] = []
    pin: _Pin | None = None


async def _asked(request: Request) -> _Asked:
    try:
        return _Asked.model_validate(await posted(request))
    except ValidationError:
        raise planner.InputError(tr("The request could not be read. Reload the page.")) from None


def opened(request: Request, text: str | None = None) -> "planner.ScenarioFile":
    return folder_of(request).scenario(Address.of(request).get("scenario") or "", text)


def show(request: Request) -> Response:
    if not (address := Address.of(request)).get("scenario"):
        return RedirectResponse("/", 303)
    scenario = opened(request)
    form = _form(Edited(scenario), address, _mistakes(scenario), "saved")
    return page(request, "policies", scenario=scenario, form=form["html"])


async def edit(request: Request) -> Response:
    return JSONResponse(await run_in_threadpool(_edited, request, await _asked(request)))


def _edited(request: Request, asked: _Asked) -> dict[str, Any]:
    """Saves the edits only if they leave a sound scenario, and the file is as the page last saw it."""
    before = opened(request)
    edited = applied(before, asked.edits)
    mistakes = _mistakes(edited.scenario)
    if edited.scenario.data == before.data and edited.scenario.revision == before.revision and not edited.refused:
        state = "saved"
    elif before.revision != asked.revision:
        state = "overtaken"
    elif mistakes or edited.refused:
        state = "unsound"
    else:
        state = "saved" if edited.scenario.save_over(before) else "overtaken"
    now = edited.scenario if state == "saved" else before
    answer = _form(edited, Address.of(request), mistakes, state)
    return answer | {"state": state, "revision": now.revision, "text": now.text, "before": before.revision}


def _mistakes(scenario: "planner.ScenarioFile") -> tuple[Any, ...]:
    try:
        planner.check(scenario)
    except planner.InputError as error:
        return error.mistakes
    return ()


def _form(edited: Edited, address: Address, mistakes: tuple[Any, ...], state: str) -> dict[str, Any]:
    form, view = Form(edited), address.get("view")
    policy = address.get("policy") or ""
    for path, name in edited.renamed.items():
        policy = name if path == ("policies", policy) else policy
    policy = _chosen(form.data, policy)
    if view in ("fleets", "stocks"):
        grid = form.grid(view, address.get("part"), bool(address.get("all")))
        parts: dict[str, Any] = {"grid": grid, "copies": {name: _copy(form, view, name) for name in form.names(view)}}
    elif view == "settings":
        others = [key for key in keys_of(()) if key not in ("stocks", "fleets", "policies", "limits", "caveat_codes")]
        parts = {"fields": [form.field((key,)) for key in others]}
    else:
        view, parts = "policy", _policy_parts(form, policy)
    elsewhere = form.place(mistakes)
    html = render(
        "parts/form",
        form=form,
        view=view,
        policy=policy,
        state=state,
        mistakes=mistakes,
        elsewhere=elsewhere,
        address=address,
        **parts,
    )
    return {"html": html, "policy": policy}


def _chosen(data: Mapping[str, Any], wanted: str | None) -> str:
    names = list(found) if isinstance(found := data.get("policies"), Mapping) else []
    return wanted if wanted and wanted in names else next(iter(names), "")


def _policy_parts(form: Form, policy: str) -> dict[str, Any]:
    home, names = ("policies", policy), form.names("policies")
    kinds = {name: next((kind for kind in _KINDS if kind in form.names("policies", name)), "") for name in names}
    new = {kind: {kind: own} for kind, own in _KINDS.items()}
    new["adaptive"] = new["weights"] | {"adaptive": True}
    additions = {kind: _addition(form, "policies", labels.of_kind(kind), own) for kind, own in new.items()}
    shown = {
        name: "adaptive" if form.value(("policies", name, "adaptive")) is True else own for name, own in kinds.items()
    }
    limits = [form.field(("limits", key), slides=True) for key in keys_of(("limits",))]
    parts: dict[str, Any] = {"kinds": shown, "additions": additions, "limits": limits}
    if not policy:
        return parts
    for limit in limits:
        if limit.key in form.names(*home, "limits"):
            limit.note = tr("This policy has its own value, below.")
    # A policy whose one value is being typed again has no kind for the moment.
    kind = kinds[policy] or next(
        (path[2] for path in form.edited.typed if path[:2] == home and path[2:3] and path[2] in _KINDS), "weights"
    )
    main = form.weights((*home, kind)) if kind in ("weights", "blend") else form.field((*home, kind), slides=True)
    own = [form.field((*home, key)) for key in keys_of(home) if key not in (*_KINDS, "objective", "limits")]
    for section in ("limits", "objective"):
        for key in keys_of((section,)):
            shared = [form.value((section, key))] * (key in form.names(section))
            own.append(form.field((*home, section, key), *shared, slides=key in form.names(*home, section)))
    return parts | {"name": form.name_field(home), "main": main, "own": own, "copy": _copy(form, "policies", policy)}


def _copy(form: Form, section: str, name: str) -> dict[str, Any]:
    return _addition(form, section, name, form.value((section, name))) | {
        "position": form.names(section).index(name) + 1
    }


def _addition(form: Form, section: str, name: str, value: Any) -> dict[str, Any]:
    taken = set(form.names(section))
    names = (name if number == 1 else f"{name} {number}" for number in count(1))
    return {"do": "set", "path": (section, next(own for own in names if own not in taken)), "value": value}


def key_of(scenario: "planner.ScenarioFile") -> Hashable:
    return scenario.file, scenario.revision, stamps(scenario.tables())


async def planned(work: Work, scenario: "planner.ScenarioFile", tell: Tell | None = None) -> Any:
    """What `harvest plan` gives."""
    return await work.result(key_of(scenario), lambda progress: planner.plan(scenario, progress=progress), tell)


async def _drafted(work: Work, scenario: "planner.ScenarioFile", policy: str) -> Any:
    return await work.result((key_of(scenario), policy), lambda _: planner.draft(scenario, policy))


async def plan(request: Request) -> Response:
    """The search's plan for one policy, and then the whole scenario's, with the proof."""
    asked, work = await _asked(request), request.app.state.work

    async def task(tell: Tell) -> None:
        if (scenario := opened(request)).revision != asked.revision:
            await tell(changed=True)
            return
        policy, pin = _chosen(scenario.data, Address.of(request).get("policy")), asked.pin
        pinned: Any = None
        form = Form(Edited(scenario))

        async def send(results: Any, is_final: bool) -> None:
            def drawn() -> str:
                shown = planner.overview(results, policy, (pinned, pin.policy) if pin else None)
                return render(
                    "parts/plan", plan=shown, is_final=is_final, form=form, policy=policy, typed=scenario.typed
                )

            await tell(html=await run_in_threadpool(drawn))

        draft = await _drafted(work, scenario, policy)
        earlier = opened(request, pin.text) if pin else scenario
        if pin:
            pinned = work.kept(key_of(earlier)) or await _drafted(work, earlier, pin.policy)
        if not (work.kept(key_of(scenario)) and work.kept(key_of(earlier))):
            await send(draft, False)
            await tell(phase="proving")
            await asyncio.sleep(_PAUSE_SECONDS)
        results, pinned = await planned(work, scenario, tell), await planned(work, earlier, tell)
        await send(replace(results, limits=draft.limits), True)  # Results hold the first policy's limits only.

    return Reports(task)


ROUTES = [
    Route("/policies", show),
    Route("/policies/edit", edit, methods=["POST"]),
    Route("/policies/plan", plan, methods=["POST"]),
]

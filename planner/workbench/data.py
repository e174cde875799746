"""The second step: what each column is, and the doubts about the cells."""

import hashlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.routing import Route

import planner
from planner.wording import tr
from planner.workbench.pages import Address, folder_of, page
from planner.workbench.work import stamps

NOT_USED = "ignore"
_CHOICES = ("sheet", "decimal", "encoding", "stock", "last_year")
_OF_LATER_STEPS = ("scenario", "made", "mixed", "fit", "policy", "view", "part", "all", "language", "format")


def reading(address: Address) -> dict[str, Any]:
    """The options of `preview` and `assess` that the Data step sets."""
    columns: dict[str, list[str]] = {}
    for role, _, header in (named.partition("=") for named in address.all("column")):
        columns.setdefault(role, []).append(header)
    return {"columns": columns} | {name: address.get(name) for name in _CHOICES}


def files_of(request: Request) -> list[Path]:
    return [folder_of(request).path(name) for name in Address.of(request).all("table")]


def previewed(request: Request) -> Any:
    address = Address.of(request)
    return planner.preview(files_of(request), year=address.get("year"), **reading(address))


def show(request: Request) -> Response:
    address = Address.of(request)
    if not address.all("table"):
        return RedirectResponse("/", 303)
    preview = previewed(request)
    if chosen := address.get("assign"):
        return RedirectResponse(_assigned(address, preview, chosen).at("/data"), 303)
    name = _usual_name(files_of(request))
    return page(request, "data", preview=preview, usual_name=name, answered=lambda own: _answered(address, own))


def _usual_name(files: list[Path]) -> str:
    return files[0].stem if len(files) == 1 else tr("Mixed fishery")


def _assigned(address: Address, preview: Any, chosen: str) -> Address:
    """With one column given a role. The columns that share the role keep it, where several may."""
    role, _, header = chosen.partition("=")
    sheet = next((own for own in preview.sheets if header in dict(own.columns)), None)
    named = [role] * bool(role)
    others = [own for own, has in sheet.columns if has == role and role in sheet.several] if sheet else []
    answer = [("column", f"{each}={own}") for each in named for own in dict.fromkeys([*others, header])]
    kept = [own for own in address.all("column") if own.partition("=")[2] != header]
    return _answered(address.but(assign=None, column=kept), answer)


def _answered(address: Address, answer: Iterable[tuple[str, str]]) -> Address:
    """An answer replaces what was said before of its columns, and of its roles."""
    named = [value.partition("=") for name, value in answer if name == "column"]
    roles, headers = {role for role, _, _ in named} - {NOT_USED}, {header for _, _, header in named}
    before = (own.partition("=") for own in address.all("column"))
    kept = [own for own in before if own[0] not in roles and own[2] not in headers]
    others = {name: value for name, value in answer if name != "column"}
    return address.but(column=["".join(own) for own in (*kept, *named)], scenario=None, **others)


def leading_on(request: Request) -> tuple[Address, bool]:
    """The address of the next step, and whether its scenario was already made from these tables and choices.

    If so it is used again, with the changes that were made to it since.
    """
    address = Address.of(request)
    choices = sorted(pair for pair in address.pairs if pair[0] not in _OF_LATER_STEPS)
    mark = hashlib.sha256(repr((choices, stamps(files_of(request)))).encode()).hexdigest()[:8]
    name = address.get("scenario")
    if name and address.get("made") == mark and folder_of(request).path(name).exists():
        return address, True
    return address.but(made=mark, policy=None, view=None), False


def go_on(request: Request) -> Response:
    """To the Stock step. A mixed fishery's scenario is first saved beside its tables."""
    address, folder, files = Address.of(request), folder_of(request), files_of(request)
    onward, is_made = leading_on(request)
    if not is_made:
        if not files or not (preview := previewed(request)).is_ready:
            return RedirectResponse(address.at("/data"), 303)
        if (new := preview.scenario) is None:
            return RedirectResponse(address.at("/stock"), 303)
        written = folder.scenario(name := folder.name(new.write(folder.fresh(files[0].parent, "plan"))))
        title = address.get("name") or _usual_name(files)
        written.with_data({**written.data, "name": title[:200]}).save_over(written)
        onward = onward.but(scenario=name, mixed="1")
    return RedirectResponse(onward.at("/stock"), 303)


ROUTES = [Route("/data", show), Route("/data/next", go_on, methods=["POST"])]

"""The first step: a dropped spreadsheet, an example, or what is in the folder."""

import shlex
from itertools import pairwise
from pathlib import Path

from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, RedirectResponse, Response
from starlette.routing import Route

import planner
from planner.wording import tr
from planner.workbench.folder import SCENARIOS
from planner.workbench.pages import Address, folder_of, page, refusal

_COMMANDS = ("plan", "assess", "init")


def _examples() -> dict[str, list[str]]:
    """Those that lead to a plan, each with the words of its command line."""
    lines = {name: shlex.split(example.run) for name, example in planner.examples().items()}
    return {name: words for name, words in lines.items() if words[1] in _COMMANDS}


def show(request: Request) -> Response:
    known = planner.examples()
    examples = [(known[name], words[1]) for name, words in _examples().items()]
    examples.sort(key=lambda example: _COMMANDS.index(example[1]))
    return page(request, "start", contents=folder_of(request).contents(), examples=examples, address=Address())


def copy_example(request: Request) -> Response:
    folder, name = folder_of(request), request.path_params["name"]
    if not (words := _examples().get(name)):
        raise planner.InputError(tr("There is no such page."))
    files = planner.examples()[name].copy_to(folder.fresh(folder.root, name))
    options: dict[str, list[str]] = {}
    for flag, value in pairwise(words):
        if flag.startswith("--") and "{" not in value:
            fleet, _, amount = value.rpartition("=")
            options.setdefault(".".join(filter(None, [flag[2:].replace("-", "_"), fleet])), []).append(amount)
    address = Address(tuple((option, ", ".join(values)) for option, values in options.items()))
    return RedirectResponse(_opening([folder.name(file) for file in files], address), 303)


async def upload(request: Request) -> Response:
    """One file. Those dropped together go into the folder that was made for the first."""
    folder, address = folder_of(request), Address.of(request)
    name, size = address.get("name") or "", int(request.headers.get("content-length", 0))
    title = address.get("title") or Path(name).stem
    try:
        file = await folder.receive(name, address.get("into"), title, size, request.stream())
    except ClientDisconnect:
        return Response(status_code=400)
    except planner.InputError as error:
        response = refusal(request, error)
        response.headers["connection"] = "close"  # The rest of the file is not waited for.
        return response
    return JSONResponse({"file": folder.name(file), "into": folder.name(file.parent)})


def open_files(request: Request) -> Response:
    return RedirectResponse(_opening(Address.of(request).all("file"), Address()), 303)


def _opening(files: list[str], address: Address) -> str:
    if scenario := next((file for file in files if file.lower().endswith(SCENARIOS)), None):
        return address.but(scenario=scenario).at("/policies")
    return address.but(table=files).at("/data") if files else "/"


ROUTES = [
    Route("/", show),
    Route("/open", open_files),
    Route("/upload", upload, methods=["POST"]),
    Route("/example/{name}", copy_example, methods=["POST"]),
]

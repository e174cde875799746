"""Requests that the workbench's own pages would never make, sent to a workbench of the tests' own."""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from urllib.parse import urlencode

import pytest

import planner
from planner.workbench import advice, data, policies, start, stock
from planner.workbench.folder import Folder
from planner.workbench.server import _listening

SECRET = "year,catch,biomass,b_bmsy,f_fmsy\n1990,31337,31337,1,1\n"


def ask(server, path, method="GET", body=None, headers=None, **query):
    connection = HTTPConnection("127.0.0.1", server.port, timeout=60)
    sent = {"Cookie": f"harvest-{server.port}={server.token}"} | (headers or {})
    body = json.dumps(body) if isinstance(body, dict) else body
    connection.request(method, f"{path}?{urlencode(query, doseq=True)}", body, {k: v for k, v in sent.items() if v})
    response = connection.getresponse()
    response.text = response.read().decode(errors="replace")
    connection.close()
    return response


def everything_in(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture(scope="module")
def outside(server):
    """Beside the working folder, with a link to it from within."""
    (home := server.folder.parent / "private").mkdir()
    (home / "secret.csv").write_text(SECRET)
    (file,) = planner.examples()["mackerel"].copy_to(home / "secret.yaml")
    file.write_text(file.read_text("utf-8").replace("Chub", "31337"), "utf-8")
    (server.folder / "link").symlink_to(home)
    (server.folder / "linked.yaml").symlink_to(file)
    before = everything_in(home)
    yield home
    assert everything_in(home) == before


def test_it_listens_on_loopback_only_and_says_so_if_the_port_is_taken(server):
    with _listening(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"
    with pytest.raises(planner.InputError, match="choose another with --port"):
        _listening(server.port)


def test_the_token_becomes_a_cookie_that_scripts_and_other_sites_cannot_use(server):
    response = ask(server, "/", headers={"Cookie": ""}, token=server.token)
    assert (response.status, response.headers["location"]) == (303, "/")
    assert {"HttpOnly", "SameSite=strict"} <= set(response.headers["set-cookie"].split("; "))
    assert "default-src 'self'" in ask(server, "/").headers["content-security-policy"]


@pytest.mark.parametrize(
    "headers",
    [
        {"Cookie": ""},
        {"Cookie": "harvest-{port}=wrong"},
        {"Cookie": "harvest-{port}=é"},
        {"Host": "other.test:{port}"},
        {"Host": "127.0.0.1.other.test:{port}"},
        {"Origin": "http://other.test"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
    ],
    ids=str,
)
def test_every_route_refuses_a_stranger(server, headers):
    before = everything_in(server.folder)
    headers = {name: value.format(port=server.port) for name, value in headers.items()}
    routes = [route for step in (start, data, stock, policies, advice) for route in step.ROUTES]
    asked = [(route.path.format(name="mackerel"), max(route.methods - {"HEAD"})) for route in routes]
    for path, method in [*asked, ("/static/page.js", "GET")]:
        response = ask(server, path, method, headers=headers, name="a.csv", token="wrong")
        assert (response.status, response.headers["set-cookie"]) == (403, None), path
    assert everything_in(server.folder) == before


def test_the_token_is_no_use_under_a_foreign_host(server):
    assert ask(server, "/", headers={"Host": "other.test"}, token=server.token).status == 403


@pytest.mark.parametrize("way", ["../private", "link", "{outside}", "link/../../private"])
def test_no_path_in_a_request_leaves_the_folder(server, outside, way):
    way = way.format(outside=outside)
    scenario, edit = f"{way}/secret.yaml", {"edits": [{"do": "set", "path": ["name"], "value": "x"}]}
    for response in [
        ask(server, "/policies", scenario=scenario),
        ask(server, "/policies", scenario="linked.yaml"),
        ask(server, "/policies/edit", "POST", edit, scenario=scenario),
        ask(server, "/policies/plan", "POST", {}, scenario=scenario),
        ask(server, "/advice/scenario", scenario=scenario),
        ask(server, "/advice/report", results=way),
        ask(server, "/data", table=f"{way}/secret.csv"),
        ask(server, "/stock/fit", "POST", table=f"{way}/secret.csv"),
        ask(server, "/upload", "POST", b"1", name="a.csv", into=way),
    ]:
        assert "outside the working folder" in response.text
        assert "31337" not in response.text
    assert "secret" not in ask(server, "/").text
    assert ask(server, "/static/../server.py").status == 404


@pytest.mark.parametrize("key", [("stocks", "mackerel", "history"), ("uncertainty", "draws")])
@pytest.mark.parametrize("way", ["../../private", "../link", "{outside}"])
def test_no_table_that_a_scenario_names_is_read_outside_the_folder(server, outside, mackerel, key, way):
    (file, name), secret = mackerel, f"{way.format(outside=outside)}/secret.csv"
    opened = planner.read_scenario(file)
    asked = {"revision": opened.revision, "edits": [{"do": "word", "path": key, "value": secret}]}
    answer = json.loads(ask(server, "/policies/edit", "POST", asked, scenario=name).text)
    assert answer["state"] == "unsound"
    assert "outside the working folder" in answer["html"]
    named = f"uncertainty: {{draws: {secret}}}\nstocks:" if "draws" in key else f"    history: {secret}\n    price:"
    file.write_text(opened.text.replace("stocks:" if "draws" in key else "    price:", named), "utf-8")
    for path in ("/advice/report", "/advice/scenario", "/stock"):
        assert "outside the working folder" in ask(server, path, scenario=name).text


@pytest.mark.parametrize("name", ["../../escape.csv", "/escape.csv", "..\\escape.csv", "con.csv", ".hidden.csv"])
def test_an_upload_lands_in_a_new_folder_whatever_it_is_called(server, name):
    answers = [ask(server, "/upload", "POST", text, name=name, title="../up") for text in (b"first", b"second")]
    files = [(server.folder / json.loads(answer.text)["file"]).resolve() for answer in answers]
    assert [file.read_bytes() for file in files] == [b"first", b"second"]
    assert all(file.parent.parent == server.folder.resolve() for file in files)


def test_an_upload_overwrites_nothing_and_must_be_a_table_or_a_scenario(server, mackerel):
    file, _ = mackerel
    before = everything_in(server.folder)
    assert "already" in ask(server, "/upload", "POST", b"x", name=file.name, into=file.parent.name).text
    assert "not a spreadsheet" in ask(server, "/upload", "POST", b"x", name="planner.py").text
    assert everything_in(server.folder) == before


def test_an_oversized_upload_is_refused_before_any_of_it_is_sent(server):
    before = everything_in(server.folder)
    response = ask(server, "/upload", "POST", headers={"Content-Length": str(10**10)}, name="huge.csv")
    assert "over the limit of 100 MB" in response.text
    assert everything_in(server.folder) == before


def test_an_upload_of_unstated_size_is_cut_off_at_the_limit(tmp_path, monkeypatch):

    async def endless():
        while True:
            yield b"x" * 100

    monkeypatch.setattr(planner, "MOST_TABLE_BYTES", 1000, raising=False)
    with ThreadPoolExecutor(1) as thread, pytest.raises(planner.InputError, match="over the limit"):
        thread.submit(asyncio.run, Folder(tmp_path).receive("a.csv", None, "a", 0, endless())).result()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("body", [b"{", b"[1]", b'{"edits": [{"do": "erase", "path": []}]}'])
def test_a_garbled_request_gets_a_sentence(server, mackerel, body):
    assert "could not be read" in ask(server, "/policies/edit", "POST", body, scenario=mackerel[1]).text

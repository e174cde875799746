import pytest
from workbench import Server, Tab

import planner


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    (folder := tmp_path_factory.mktemp("home") / "work").mkdir()
    with Server(folder) as running:
        yield running


@pytest.fixture
def context(browser):
    with browser.new_context(viewport={"width": 1280, "height": 800}) as made:
        yield made


@pytest.fixture
def tab(context, server):
    """Fails the test if the page logs an error, or asks any other server for anything."""
    opened = Tab(context, server)
    yield opened
    assert opened.errors == []


@pytest.fixture
def mackerel(server, request):
    """A scenario of the test's own, with two policies, as a path and as the workbench names it."""
    home = server.folder / "".join(filter(str.isalnum, request.node.name))[-50:]
    (file,) = planner.examples()["mackerel"].copy_to(home / "mackerel.yaml")
    file.write_text(file.read_text("utf-8").partition("  # The study's programmes")[0], "utf-8")
    return file, f"{home.name}/{file.name}"

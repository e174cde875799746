"""A workbench of the tests' own, on loopback, and a page in a browser that uses it as a person would."""

import base64
import os
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

expect.set_options(timeout=90_000)

_DROP = """files => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of files)
        dataTransfer.items.add(new File([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))], name));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


class Server:
    def __init__(self, folder, port=0):
        self.folder, self.port = Path(folder), port
        self.start()

    def start(self):
        command = [sys.executable, "-c", "from planner.cli import start; start()", "serve", str(self.folder)]
        self.process = subprocess.Popen(
            [*command, "--no-browser", "--port", str(self.port)],
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | {"PYTHONIOENCODING": "utf-8"},
        )
        self.address = next(line.strip() for line in self.process.stdout if line.startswith("http://"))
        self.port = urlsplit(self.address).port
        self.origin, self.token = self.address.split("/?token=")

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()


class Tab:
    def __init__(self, context, server):
        self.page, self.server, self.errors = context.new_page(), server, []
        self.page.set_default_timeout(90_000)
        self.page.on("console", lambda said: said.type in ("error", "warning") and self.errors.append(said.text))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("request", lambda asked: server.origin in asked.url or self.errors.append(asked.url))
        self.page.goto(server.address)

    def open(self, path, **query):
        self.page.goto(f"{self.server.origin}{path}?{urlencode(query, doseq=True)}")

    def drop(self, *files):
        contents = [(Path(file).name, base64.b64encode(Path(file).read_bytes()).decode()) for file in files]
        with self.page.expect_navigation():
            self.page.evaluate(_DROP, contents)

    def press(self, name):
        self.page.get_by_role("button", name=name).or_(self.page.get_by_role("link", name=name)).first.click()

    def field(self, *path):
        return self.page.locator(f'[data-edit][id$=":{"/".join(path).replace(" ", "%20")}"]')

    def type(self, *path, text):
        self.field(*path).fill(text)
        self.field(*path).press("Enter")

    def settle(self, phase="idle"):
        expect(self.page.locator("#progress")).to_have_attribute("data-phase", phase)

    def text(self, selector):
        return self.page.locator(selector).first.inner_text()

    def download(self, name, folder):
        with self.page.expect_download() as waiting:
            self.press(name)
        waiting.value.save_as(path := Path(folder, waiting.value.suggested_filename))
        return path

    def assert_accessible(self):
        found = Axe().run(self.page, options={"resultTypes": ["violations"], "iframes": False}).response["violations"]
        serious = [own for own in found if own["impact"] in ("serious", "critical")]
        assert not serious, [(own["id"], own["nodes"][0]["html"]) for own in serious]
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")

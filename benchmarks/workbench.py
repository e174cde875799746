"""From a moved slider to a redrawn plan in Chromium, beside `harvest plan`; and the server's memory. Needs Linux.

python benchmarks/workbench.py [slider] [memory]
"""

import os
import re
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from command import HERE, run
from playwright.sync_api import sync_playwright

import planner

sys.path.insert(0, str(HERE / "tests" / "support"))  # Ahead of this file, which has the same name.
from workbench import Server, Tab

ROUNDS, MOVES, CHANGES = 5, 4, 200

# The seconds from the slider's event to the end of the frame in which a new plan is first shown.
MOVE = """(slider, value) => new Promise((resolve) => {
    const result = document.getElementById("result"), start = performance.now();
    const observer = new MutationObserver(() => {
        if (result.ariaBusy !== "false") return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - start) / 1000)));
    });
    slider.value = value;
    slider.dispatchEvent(new Event("input", {bubbles: true}));
    observer.observe(result, {attributeFilter: ["aria-busy"]});
})"""


def opened(browser, server, example):
    (file,) = planner.examples()[example].copy_to(server.folder / f"{example}.yaml")
    tab = Tab(browser.new_context(viewport={"width": 1280, "height": 800}), server)
    tab.open("/policies", scenario=file.name)
    tab.settle()
    return tab, file


def move(tab, number):
    """Each number gives weights that the server has not seen, so that it cannot answer from memory."""
    name = ("Profit", "Jobs")[number % 2]
    value = round(0.2 + 0.05 * ((number // 2 * (7, 11)[number % 2]) % (53, 47)[number % 2]), 2)
    seconds = tab.page.get_by_role("slider", name=name, exact=True).evaluate(MOVE, str(value))
    assert not tab.errors, tab.errors
    return seconds


def slider(browser, server):
    for example in ("mackerel", "mixed"):
        tab, file = opened(browser, server, example)
        run(str(HERE), file)  # compiles the bytecode
        moves, commands = [], []
        for _ in range(ROUNDS):
            for _ in range(MOVES):
                before = tab.page.locator("#result").inner_html()
                moves.append(move(tab, len(moves)))
                assert tab.page.locator("#result").inner_html() != before
                tab.settle()
            commands.append(run(str(HERE), file)[1])
        print(
            f"{example}: {median(moves):.3f} s (at most {max(moves):.3f}) against {median(commands):.2f} s, "
            f"a ratio of {median(moves) / median(commands):.3f}; load {os.getloadavg()[0]:.1f}"
        )
        tab.page.close()


def memory(browser, server):
    """Every fifth change waits for its proof. The others cancel theirs, as a user's do."""
    tab, _ = opened(browser, server, "mackerel")
    page = tab.page.context.new_cdp_session(tab.page)
    for number in range(1, CHANGES + 1):
        move(tab, number)
        if number % 5 == 0:
            tab.settle()
        if number % 25 == 0:
            status = Path(f"/proc/{server.process.pid}/status").read_text()
            resident = int(re.search(r"VmRSS:\s*(\d+)", status)[1]) / 1e3
            page.send("HeapProfiler.collectGarbage")
            heap = page.send("Runtime.getHeapUsage")["usedSize"] / 1e6
            print(f"after {number} changes: the server has {resident:.0f} MB, and the page's scripts {heap:.1f} MB")


if __name__ == "__main__":
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name in sys.argv[1:] or ["slider", "memory"]:
            with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
                {"slider": slider, "memory": memory}[name](browser, server)

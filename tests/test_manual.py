"""Each page's examples, run in order in an empty folder.

A `console` block holds commands, a `python` block a program, and a `yaml title="..."` block a file to save.
"""

import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(
    r'^```(console|python|yaml title="(.+?)"(?: replaces="(.+?)")?)\n(.*?)^```', re.MULTILINE | re.DOTALL
)


def blocks(page):
    return BLOCK.findall(page.read_text("utf-8"))


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_the_examples_run(page, harvest):
    program = {}
    for kind, file, replaced, text in blocks(page):
        if kind == "python":
            exec(compile(text, page.name, "exec"), program)
        elif kind == "console":
            for line in text.splitlines():
                command, _, code = line.partition("  # exits ")
                assert command.startswith("$ harvest ")
                result = harvest(command.removeprefix("$ harvest "))
                assert result.exit_code == int(code or 0), f"{line}\n{result.output}"
        elif replaced:
            before = Path(file).read_text("utf-8")
            assert replaced in before
            Path(file).write_text(before.replace(replaced, text.rstrip()), "utf-8")
        else:
            Path(file).write_text(text, "utf-8")


@pytest.mark.skipif(not shutil.which("make"), reason="make is not on the PATH")
def test_make_demo_plans_the_mackerel_and_says_where_the_report_is(tmp_path):
    installed = ["-o", ".venv/product", f"BIN={Path(sys.executable).parent}"]
    command = ["make", "-f", ROOT / "Makefile", *installed, "demo"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    (report,) = re.findall(r"^Report: (.+)$", done.stdout, re.MULTILINE)
    assert "264,700 t" in Path(report).read_text("utf-8")


def test_the_reference_and_the_json_schema_are_up_to_date():
    for path, text in runpy.run_path(str(ROOT / "docs/generate.py"))["files"]().items():
        assert path.read_text("utf-8") == text, "run python docs/generate.py"


def test_every_link_leads_somewhere():
    for page in PAGES:
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            text = (page.parent / name if name else page).read_text("utf-8", errors="replace")  # It may be a picture.
            headings = re.findall(r"^#+ (.+)$", text, re.MULTILINE)
            anchors = {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}
            assert not anchor or anchor in anchors, f"{page.name} links to {name}#{anchor}"

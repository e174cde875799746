"""Each kind of results, from a real run: its folder, and its report in a browser."""

import dataclasses
import json
import re
import shutil
from html import unescape
from pathlib import Path

import pandas as pd
import pytest
from report_cases import hake
from report_readers import Page, pdf_pages, sheets
from sample_document import HOSTILE_NAMES, sample

import planner
import scenarios
from reports.errors import ReportError
from reports.render import render
from reports.results import KINDS, read, rebuild

EXAMPLES = Path(scenarios.__file__).parent / "examples"


RUNS = {
    "plan": lambda: planner.frontier(hake(), points=6),
    "assessment": lambda: planner.assess(EXAMPLES / "shrimp" / "shrimp-simulated.csv", model="fox", draws=50),
    "assessments": lambda: planner.assess(Path(__file__).parents[1] / "cases/inputs/two-stocks.csv", draws=20).summary,
    "estimate": lambda: planner.estimate(biomass=50_000, m=0.4, catch=5_000),
    "lengths": lambda: planner.lengths(EXAMPLES / "sturgeon" / "sturgeon.csv", linf=203, k=0.08, temperature=16.29),
    "evaluation": lambda: planner.evaluate(EXAMPLES / "data-limited" / "data-limited.yaml", replicates=20),
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """The results of a kind and the folder they were written to, computed once."""
    done = {}

    def run_once(kind):
        if kind not in done:
            done[kind] = RUNS[kind](), tmp_path_factory.mktemp(kind)
            done[kind][0].write(done[kind][1])
        return done[kind]

    return run_once


@pytest.fixture
def visit(browser):
    """Opens a file, and fails the test if the page logs anything or asks for anything else."""
    contexts, trouble = [], []

    def open_file(path, **options):
        contexts.append(browser.new_context(offline=True, **options))
        page = contexts[-1].new_page()
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))
        page.goto(path.as_uri())
        return page

    yield open_file
    for context in contexts:
        context.close()
    assert trouble == []


def overflow(page, width, selector="html"):
    page.set_viewport_size({"width": width, "height": 800})
    return page.eval_on_selector_all(selector, "all => Math.max(...all.map(e => e.scrollWidth - e.clientWidth))")


@pytest.mark.parametrize("kind", KINDS)
def test_a_report_opens_offline_and_fits_a_phone_a_desktop_and_paper(run, visit, kind):
    page = visit(run(kind)[1] / "report.html")
    assert page.locator(".headline").first.is_visible()
    assert overflow(page, 390) == overflow(page, 1280) == overflow(page, 1280, ".scroll") == 0
    page.emulate_media(media="print")
    assert overflow(page, 658) == 0  # A4, less its margins.


def test_the_sliders_change_the_plan_shown_by_keyboard(run, visit):
    results, folder = run("plan")
    page = visit(folder / "report.html")
    points, outcomes = results.frontier_points.set_index("point"), pd.read_csv(folder / "frontier_outcomes.csv")
    paths = set()
    for label, key, point in [("Jobs", "End", points.jobs.idxmax()), ("Jobs", "Home", points.jobs.idxmin())]:
        page.get_by_role("slider", name=label).press(key)
        shown = page.locator(".outcomes:visible")
        assert shown.locator(".title").inner_text() == f"Outcomes of plan {point}"
        jobs = float(shown.locator("tbody tr").last.locator("td").nth(2).inner_text())
        assert jobs == pytest.approx(outcomes[outcomes.point == point].mean_jobs.iloc[-1], abs=0.051)
        paths.add(page.locator(".chosen").first.get_attribute("points"))
    assert len(paths) == 2


def test_without_scripts_only_the_sliders_are_missing(run, visit):
    page = visit(run("plan")[1] / "report.html", java_script_enabled=False)
    assert page.get_by_role("table", name="The plans on the frontier").is_visible()
    assert page.locator("[hidden]:not(.explorer, .explorer *)").count() == 0
    assert not page.locator(".explorer").is_visible()


def test_names_are_text_in_a_browser_and_long_ones_wrap(visit, tmp_path):
    (tmp_path / "report.html").write_bytes(render(sample([*HOSTILE_NAMES, "x" * 200]), "html"))
    page = visit(tmp_path / "report.html")
    assert page.locator("main > section > ul > li").all_inner_texts()[:-1] == HOSTILE_NAMES
    assert page.locator("script").count() == 1
    assert overflow(page, 390) == 0


@pytest.mark.parametrize("kind", KINDS)
def test_results_read_back_as_they_were(run, kind):
    results, folder = run(kind)
    again = read(folder)
    assert type(again) is type(results)
    for field in dataclasses.fields(results):
        before, after = getattr(results, field.name), getattr(again, field.name)
        if isinstance(before, pd.DataFrame):
            expected = before.reset_index(drop=True).rename_axis(columns=None)
            pd.testing.assert_frame_equal(after, expected, check_exact=True, check_dtype=False, check_column_type=False)
        else:
            assert after == before


@pytest.mark.parametrize("kind", KINDS)
def test_a_moved_folder_gives_the_same_report_in_every_format(run, kind, tmp_path):
    _, folder = run(kind)
    moved = shutil.copytree(folder, tmp_path / "moved نتایج")
    (moved / "report.html").unlink()
    html, pdf, xlsx = (path.read_bytes() for path in rebuild(moved, ["html", "pdf", "xlsx"]))
    assert html == (folder / "report.html").read_bytes()
    page, book = Page(html), sheets(xlsx)
    headline = unescape(re.search(r'<p class="headline">(.*)</p>', html.decode())[1])
    assert headline.replace(" ", "") in pdf_pages(pdf)[0].replace(" ", "")
    assert headline in [row[0] for row in next(iter(book.values()))]
    assert {title for title in page.tables if not title.startswith("Outcomes of plan")} <= set(book)
    assert not re.search(r"\b(nan|inf|None)\b", page.text)


def test_running_again_removes_reports_that_no_longer_belong(run, tmp_path):
    results, _ = run("estimate")
    results.write(tmp_path)
    rebuild(tmp_path, ["xlsx"])
    results.write(tmp_path, report=False)
    assert not list(tmp_path.glob("report.*"))


def test_the_users_scenario_stays_and_ours_goes_beside_it(run, tmp_path):
    results, _ = run("plan")
    (tmp_path / "scenario.yaml").write_text("# mine")
    for _ in range(2):
        results.check_folder(tmp_path)
        results.write(tmp_path, report=False)
    assert (tmp_path / "scenario.yaml").read_text() == "# mine"
    assert (tmp_path / "scenario.planned.yaml").read_text() == read(tmp_path).scenario == results.scenario


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2}, "is in format 2.*later one"),
        ({"format": None}, "was not written by Harvest Planner"),
        ({"kind": "os"}, "does not say what results it holds"),
        ({"policies": {"balanced": {"status": "fine"}}}, r"policies\.balanced\.status"),
        ({"tables": {}}, "a part of it is missing"),
    ],
)
def test_a_summary_that_cannot_be_used_is_refused_with_the_reason(run, tmp_path, change, message):
    folder = shutil.copytree(run("plan")[1], tmp_path / "results")
    summary = json.loads((folder / "summary.json").read_text())
    (folder / "summary.json").write_text(json.dumps(summary | change))
    with pytest.raises(ReportError, match=message):
        read(folder)


def test_a_missing_or_edited_file_is_named(run, tmp_path):
    with pytest.raises(ReportError, match=r"no summary\.json"):
        read(tmp_path)
    folder = shutil.copytree(run("plan")[1], tmp_path / "results")
    lines = (folder / "fleets.csv").read_text().splitlines()
    (folder / "fleets.csv").write_text("\n".join(lines[:3]))
    with pytest.raises(ReportError, match=r"fleets\.csv.*changed since"):
        read(folder)
    (folder / "fleets.csv").unlink()
    with pytest.raises(ReportError, match=r"fleets\.csv: No such file"):
        read(folder)

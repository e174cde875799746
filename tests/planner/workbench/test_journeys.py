"""From a dropped spreadsheet to a downloaded report, in Chromium, with axe-core's check of each screen on the way."""

import io
import re
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from known_fishery import WITH_EFFORT
from playwright.sync_api import expect
from pypdf import PdfReader
from workbook_files import save

import planner

PERSIAN = str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹٫")
MIXED_TABLES = sorted((Path(planner.__file__).parents[1] / "scenarios" / "examples" / "mixed-tables").glob("*.csv"))


def compared(tab):
    """By measure, the figures in the comparison's three periods: this plan's, and the other's."""
    found = {}
    for row in tab.page.locator(".comparison tbody tr").all():
        title = row.locator("th").inner_text()
        factor = next((size for word, size in (("thousand", 1e3), ("million", 1e6)) if word in title), 1)
        cells = [re.findall(r"-?[\d,]+\.?\d*", text)[:2] for text in row.locator("td").all_inner_texts()]
        found[title.split()[0]] = [[float(cell[own].replace(",", "")) * factor for cell in cells] for own in (0, 1)]
    return found


def assert_plans_as_shown(harvest, scenario, shown, headline):
    printed = harvest(f"plan '{scenario}' --no-report -o again")
    assert " ".join(re.sub("[\u2066-\u2069]", "", headline).split()) in " ".join(printed.stdout.split())
    outcomes = pd.read_csv("again/outcomes.csv")
    advised = outcomes[outcomes["policy"] == outcomes["policy"][0]]
    for title, column in (("Catch", "catch"), ("Profit", "profit"), ("Stock", "end_biomass")):
        assert shown[title][0] == pytest.approx(advised[column].tolist(), abs=1e-3 * advised[column].abs().max())


def keep_only(tab, *kept):
    """Planning fewer policies is quicker."""
    names = tab.page.locator("ul.policies bdi")
    for name in [name for name in names.all_inner_texts() if name not in kept]:
        names.get_by_text(name, exact=True).click()
        expect(tab.page.locator(".panel")).to_have_attribute("data-policy", name)
        tab.press("Remove this policy")
        expect(names.get_by_text(name, exact=True)).to_have_count(0)


def test_a_persian_spreadsheet_with_a_doubtful_column_becomes_advice(tab, tmp_path, harvest):
    page = tab.page
    rows = [
        [f"{cell:.6g}".translate(PERSIAN) for cell in (1374 + number, 0.7 * row.catch, row.catch, row.effort)]
        for number, row in enumerate(WITH_EFFORT.itertuples())
    ]
    headers = ["سال", "صید رسمی (تن)", "صید برآورد (تن)", "تلاش صیادی"]
    save(table := tmp_path / "هامور.xlsx", {"آمار": [["آمار صید هامور"], [], headers, *rows]})
    tab.assert_accessible()
    tab.drop(table)

    expect(page.get_by_role("button", name="Continue")).to_be_disabled()
    expect(page.locator("th.stop bdi")).to_have_text(headers[1:3])
    tab.assert_accessible()
    page.get_by_label(f"“\u2068{headers[1]}\u2069”").select_option(label="Not used")
    expect(page.locator(".doubt.stop")).to_have_count(0)
    expect(page.locator("figure").first).to_contain_text("Catch")
    tab.press("Continue")

    page.get_by_label("How fast does the species recover?").select_option("medium")
    page.get_by_label("Price of a unit of catch").fill("۲۰۰۰")
    page.get_by_label("Running cost").fill("ده")
    tab.press("Fit the model")
    expect(page.get_by_label("Running cost")).to_have_attribute("aria-invalid", "true")
    page.reload()
    expect(page.get_by_label("Price of a unit of catch")).to_have_value("۲۰۰۰")
    page.get_by_label("Running cost").fill("۲۰۰۰")
    tab.press("Fit the model")
    tab.settle()
    # The truth is 5,000 t. The other column would give 3,500.
    assert float(tab.text(".figures b").replace(",", "")) == pytest.approx(5000, rel=0.12)
    expect(page.locator(".checks li").first).to_be_visible()
    tab.assert_accessible()
    tab.press("Go on to the policies")

    page.wait_for_selector("ul.policies")
    keep_only(tab, "careful", "status quo")
    tab.press("Settings")
    tab.type("uncertainty", "replicates", text="200")
    page.locator("#view-policy").click()
    tab.settle()
    before = compared(tab)
    tab.press("Pin to compare")
    page.get_by_role("slider", name="Stock size").fill("3")
    tab.settle()
    after = compared(tab)
    assert after["Stock"][0][-1] > 1.02 * before["Stock"][0][-1]
    assert after["Stock"][1] == pytest.approx(before["Stock"][0], rel=1e-3)
    tab.assert_accessible()

    page.get_by_text("More limits").click()
    tab.type("limits", "max_effort_decrease", text="۱۰٪")
    tab.type("limits", "max_catch", text="۵۰۰")
    tab.settle()
    expect(page.locator(".conflict")).to_contain_text("No advice can be given")
    tab.assert_accessible()
    page.locator(".remedies li", has_text="TAC").get_by_role("button").click()
    expect(page.locator(".comparison")).to_be_visible()
    tab.settle()
    assert float(tab.field("limits", "max_catch").input_value()) > 500
    shown, headline = compared(tab), tab.text(".headline")

    tab.press("Write the advice")
    tab.settle()
    expect(page.frame_locator("iframe").locator(".headline")).to_have_text(re.compile("catches in 1404"))
    tab.assert_accessible()
    packed = tab.download("Download the scenario", tmp_path)
    zipfile.ZipFile(packed).extractall(tmp_path / "elsewhere")
    assert_plans_as_shown(harvest, "elsewhere/scenario.yaml", shown, headline)
    page.get_by_role("radio", name="Word").check()
    page.get_by_role("radio", name="فارسی").check()
    tab.settle()
    word = zipfile.ZipFile(tab.download("Download the report", tmp_path))
    assert "۱۴۰۴" in word.read("word/document.xml").decode()


def test_three_tables_become_advice_on_a_mixed_fishery(tab, tmp_path, harvest):
    page = tab.page
    page.set_viewport_size({"width": 820, "height": 1180})
    tab.drop(*MIXED_TABLES)
    page.get_by_label("First year of the plan").fill("2027")
    page.get_by_label("Name of the fishery").fill("The shelf")
    expect(page.locator(".sheet")).to_have_count(3)
    tab.press("Continue")
    expect(page.locator("h1")).to_have_text("The shelf")
    tab.assert_accessible()
    tab.press("Continue")

    page.wait_for_selector("ul.policies")
    keep_only(tab, page.locator("ul.policies bdi").first.inner_text())
    tab.press("Settings")
    for horizon, years in (("short", 1), ("medium", 3), ("long", 5)):
        tab.type("horizons", horizon, text=str(years))
    tab.press("Fleets")
    tab.settle()
    tab.press("Pin to compare")
    tab.type("fleets", "netters", "cost", text="700")
    tab.settle()
    profit, pinned = compared(tab)["Profit"]
    assert profit[-1] < 0.95 * pinned[-1]
    tab.assert_accessible()

    page.locator("#view-policy").click()
    page.get_by_role("slider", name="Profit").fill("2")
    page.get_by_text("More limits").click()
    tab.type("limits", "min_effort", text="0.5 current")
    tab.type("limits", "max_catch", "hake", text="2027: 5000, 2028: none")
    tab.settle()
    expect(page.locator(".conflict")).to_be_visible()
    page.locator(".remedies li", has_text="Least effort").get_by_role("button").click()
    expect(page.locator(".comparison")).to_be_visible()
    tab.settle()
    shown, headline = compared(tab), tab.text(".headline")

    tab.press("Write the advice")
    tab.settle()
    assert_plans_as_shown(harvest, tab.download("Download the scenario", tmp_path), shown, headline)
    first_page = PdfReader(io.BytesIO(tab.download("Download the report", tmp_path).read_bytes())).pages[0]
    assert re.search(r"[\d,]+ t", headline)[0] in " ".join(first_page.extract_text().split())

"""The plan's report as a whole, against the data files beside it."""

import re
import subprocess
import sys

import pandas as pd
import pytest
from report_cases import CASES, mixed, planned
from report_readers import Page, pdf_pages, sheets
from sample_document import HOSTILE_NAMES

import planner
from planner.optimise.limits.declarations import LIMITS
from reports.document import Figure, Preformatted
from reports.plan.measures import policy_keys
from reports.render import render
from reports.results import read, rebuild
from scenarios.policies import Limits

OUTCOMES = "Outcomes in the short, medium and long term"


def number(text):
    return float(text.replace(",", ""))


def reports_of(results, folder):
    results.write(folder, report=False)
    return [path.read_bytes() for path in rebuild(folder, ["html", "pdf", "xlsx"])]


@pytest.mark.parametrize("case", CASES)
@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
def test_every_fishery_gets_a_report_without_a_stray_value(case):
    document = planned(case).document()
    text = Page(render(document, "html")).text
    scenario = next(block.text for block in document.blocks() if isinstance(block, Preformatted))
    assert not re.search(r"\b(nan|inf|None|b_bmsy|f_fmsy|mean_jobs|end_biomass)\b|∞", text.replace(scenario, ""))
    assert all(block.caption and block.alt for block in document.blocks() if isinstance(block, Figure))


def test_without_prices_or_jobs_no_table_has_them():
    book = sheets(render(planned("no prices or jobs").document(), "xlsx"))
    assert not [title for title, rows in book.items() if re.search("Profit|Jobs|Price|Cost", str(rows[2]))]


def test_every_limit_has_a_name_in_words():
    assert set(Limits.model_fields) <= set(LIMITS)


def test_twenty_policies_each_have_a_look_of_their_own():
    assert len({(key.colour, key.shape) for key in policy_keys(planned("twenty policies")).values()}) == 20


def test_figures_in_each_format_equal_the_data_files(tmp_path):
    html, pdf, xlsx = reports_of(planned("ordinary"), tmp_path)
    page, printed, book = Page(html), pdf_pages(pdf), sheets(xlsx)

    first = pd.read_csv(tmp_path / "fleets.csv").iloc[0]
    for text in (page.text, printed[0], " ".join(str(row[0]) for row in book["Hake"])):
        ceilings = re.search(r"no more than ([\d,]+) t, taken with at most ([\d,]+) days", text).groups()
        assert [number(ceiling) for ceiling in ceilings] == [int(first.catch), int(first.effort)]

    outcomes = pd.read_csv(tmp_path / "outcomes.csv").set_index("policy")
    for row, cells in zip(page.tables[OUTCOMES], book[OUTCOMES][3:5], strict=True):
        data = outcomes.loc[row[0], ["catch", "profit", "mean_jobs", "end_biomass"]].to_numpy().T.ravel()
        assert cells == (row[0], *(pytest.approx(value, rel=1e-14) for value in data))
        in_millions = data / [1, 1, 1e6, 1e6, 1, 1, 1, 1]
        assert row[1:] == [f"{value:,.{n}f}" for value, n in zip(in_millions, [0, 0, 1, 1, 1, 1, 0, 0], strict=True)]
        assert " ".join(row[1:]) in " ".join(printed)

    title = "The balanced policy, year by year"
    stocks = pd.read_csv(tmp_path / "stocks.csv").query("policy == 'balanced'")
    for row, cells, year in zip(page.tables[title], book[title][3:9], stocks.itertuples(), strict=True):
        assert [cells[2], *cells[5:]] == pytest.approx([year.catch, year.biomass, year.b_bmsy, year.f_fmsy], rel=1e-14)
        assert [number(row[2]), number(row[5])] == [round(year.catch), round(year.biomass)]
        assert " ".join(row) in " ".join(printed)


def test_names_come_out_as_that_text_in_every_output(tmp_path):
    folder = tmp_path / "results"
    html, pdf, xlsx = reports_of(planned("hostile names"), folder)
    page, book, again = Page(html), sheets(xlsx), read(folder)
    assert "script" not in page.tags
    for title in ("The policies", "The stocks", "The fleets"):
        assert [row[0] for row in page.tables[title]] == [row[0] for row in book[title][3:11]] == HOSTILE_NAMES
    assert set(HOSTILE_NAMES) <= set(page.drawn)
    assert all(name in " ".join(pdf_pages(pdf)[:2]) for name in HOSTILE_NAMES)
    assert (
        list(again.policies) == list(again.stocks.stock.unique()) == list(again.fleets.fleet.unique()) == HOSTILE_NAMES
    )
    assert ",=1+1" not in (folder / "fleets.csv").read_text(encoding="utf-8-sig")
    assert [path.name for path in tmp_path.iterdir()] == ["results"]


def test_the_scenario_for_a_point_of_the_frontier_gives_that_point(tmp_path):
    results = planner.frontier(mixed(["2020", "no"], ["1e5", "میگو"]), points=4)
    results.write(tmp_path, report=False)
    assert (tmp_path / "point-2.yaml").read_text(encoding="utf-8") == results.scenario_for(2)
    again = planner.plan(tmp_path / "point-2.yaml")
    assert list(again.policies) == ["point 2", "status quo"]
    assert again.policies["point 2"].breaches == []
    columns = ["catch", "profit", "mean_jobs", "end_biomass"]
    expected = results.frontier_outcomes.query("point == 2")[columns].to_numpy()
    assert again.outcomes.query("policy == 'point 2'")[columns].to_numpy() == pytest.approx(expected)

    (tmp_path / "point-2.yaml").write_text("# mine")
    assert tmp_path / "point-2.new.yaml" in results.write(tmp_path, report=False)
    assert (tmp_path / "point-2.yaml").read_text() == "# mine"


def test_results_and_sentences_load_no_library_for_documents(tmp_path):
    planned("half effort").write(tmp_path, report=False)
    script = """
import sys
from reports.plan import advice, basis, comparison, explanations, status, tradeoffs
from reports.results import read
read(sys.argv[1]).write(sys.argv[1], report=False)
print(sorted({"matplotlib", "jinja2", "typst", "openpyxl"} & set(sys.modules)))
"""
    assert subprocess.run([sys.executable, "-c", script, tmp_path], capture_output=True, text=True).stdout == "[]\n"

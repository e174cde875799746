"""What the report says of quotas, chokes, winners and losers, and accounts."""

import io

import pypdf
import pytest
from report_cases import BALANCED, CASES, planned
from report_readers import Page, pdf_pages

import planner
from planner.cli import advice
from reports.plan import quotas, winners
from reports.render import render


def tables(case):
    return Page(render(planned(case).document(), "html")).tables


def test_each_fleets_choke_and_the_effort_that_fills_each_quota():
    # FMSY allows 35% and 25% of the stocks, and each fleet's 1,000 days take 10%.
    shares = [list(fleet["quota_share"].values()) for fleet in CASES["quotas"]["fleets"].values()]
    expected = [[f"fleet {n}", f"{3.5 * first:.2f}", f"{2.5 * second:.2f}"] for n, (first, second) in enumerate(shares)]
    assert tables("quotas")["Each fleet's choke stock in 2030, under the balanced policy"] == expected
    assert quotas.choke_sentence(planned("quotas")).endswith("is stock 1 for 2 fleets and stock 0 for fleet 2.")


def test_overshoot_and_unused_quota():
    # Today's effort takes 30% of 45,000 t, against quotas of 15,750 t and 11,250 t.
    first, second, both = (row[-4:] for row in tables("quotas")["Catch against quota in 2030, under each policy"])
    assert (first, second) == (["15,750", "13,500", "0", "2,250"], ["11,250", "13,500", "2,250", "0"])
    assert both == ["27,000", "27,000", "2,250", "2,250"]
    assert quotas.uptake_sentences(planned("quotas"))[-1] == (
        "“status quo” overshoots on stock 1, by 2,250 t, and leaves 8.3% of all quota unused."
    )


def test_winners_and_losers_are_the_fleets_table_against_the_status_quo():
    results = planned("quotas")
    revenue = results.fleets.groupby(["policy", "fleet"])["revenue"].sum()
    changes = revenue["balanced"] / revenue["status quo"] - 1
    rows = tables("quotas")["Who wins and who loses: revenue against keeping effort at its 2029 level"]
    assert [row[2] for row in rows] == [f"{change:+.0%}" for change in changes]
    assert f"today's effort for {changes.idxmin()} ({changes.min():.0%})" in winners.loser_sentences(results)[0]


def test_the_gain_from_trading_quota_is_that_of_a_plan_without_fleet_quotas():
    traded = planner.plan(CASES["quotas"] | {"policies": {"it": BALANCED | {"limits": {"fleet_quotas": False}}}})
    policy = planned("quotas").policies["balanced"]
    (limit,) = (limit for limit in policy.binding if limit.key == "fleet_quotas")
    assert limit.score == pytest.approx(traded.policies["it"].score - policy.score, abs=1e-5)
    assert "could trade quota freely, the balanced policy would gain" in quotas.trade_sentences(planned("quotas"))[0]


def test_the_vessels_needed_are_rounded_up():
    efforts = planned("quotas").fleets.query("policy == 'balanced' and year == 2030")["effort"]
    rows = tables("quotas")["Vessels under the balanced policy"]
    assert [row[1:3] for row in rows] == [[f"{effort // 100 + 1:.0f}", "30"] for effort in efforts]


@pytest.mark.parametrize("case", ["quotas", "forty fleets"])
def test_the_advice_keeps_to_one_page_and_no_page_but_the_last_is_half_empty(case):
    content = render(planned(case).document(), "pdf")
    first, second, *_ = pdf_pages(content)
    assert "is lower than at today's effort for" in first
    assert "Catch ceilings for 2030" in first
    assert second.startswith("2 ") or "2 The advice in detail" in first or "2 Status" in first
    for page in pypdf.PdfReader(io.BytesIO(content)).pages[:-1]:
        heights = []
        page.extract_text(
            visitor_text=lambda text, matrix, *_, heights=heights: text.strip() and heights.append(matrix[5])
        )
        assert min(height for height in heights if height > 55) < page.mediabox.height / 2


def test_the_terminals_tables_fit_a_hundred_columns_with_every_number(capsys):
    results = planner.plan(CASES["mixed"] | {"horizons": {"a": 1, "b": 5, "c": 10}}, gap=0.1)
    advice.show_plan(results)
    printed = capsys.readouterr().out
    rows = [line for line in printed.splitlines() if line.startswith(("status quo", "─"))]
    assert max(map(len, rows)) <= 100
    assert sum(len(row.split()) - 2 for row in rows if row.startswith("status")) == 3 * 4


def test_a_quota_of_zero_that_chokes_the_fleets_is_named():
    assert quotas.choke_sentence(planned("no quota to share")).endswith("There is no quota at all of stock 0.")

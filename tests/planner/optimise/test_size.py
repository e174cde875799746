import re

import pytest
from large_fisheries import large_fishery
from pandas.testing import assert_frame_equal

import planner
from planner.optimise import size, study
from reports.plan import messages
from reports.render import render
from scenarios.schema import Scenario
from scenarios.source import read
from scenarios.yaml_text import dump

NOISY = {"growth_noise": 0.2, "replicates": 1_000_000}


def size_of(data):
    return size.Size.of(read(data).validate(Scenario, curve=study.curve))


def fits(data):
    return size.needed([size_of(data)], brief=True) <= size.MOST_BYTES


@pytest.fixture
def no_work(monkeypatch):
    monkeypatch.setattr(study, "build_fishery", lambda *_: pytest.fail("the work began"))


def test_a_job_at_every_limit_is_refused_before_any_work_and_each_remedy_is_just_enough(harvest, tmp_path, no_work):
    (tmp_path / "s.yaml").write_text(dump(large_fishery(1000, 500, policies=200)))
    result = harvest("plan")
    assert (result.exit_code, result.stdout) == (2, "")
    assert [path.name for path in tmp_path.iterdir()] == ["s.yaml"]
    (line,) = result.stderr.splitlines()
    policies, years = map(
        int, re.search(r"limit of 4 GB: keep only the first (\d+) .* at most (\d+) years", line).groups()
    )
    for more in (0, 1):
        assert fits(large_fishery(1000, 500, policies=policies + more)) != more
        horizons = {str(span): min(span, years + more) for span in (50, 100, 200)}
        assert fits(large_fishery(1000, 500, policies=200, horizons=horizons)) != more


@pytest.mark.parametrize(
    ("counts", "more"),
    [
        ({"stocks": 300, "fleets": 2, "policies": 100}, {"uncertainty": NOISY}),
        (
            {"stocks": 2, "fleets": 500, "policies": 200, "years": 100},
            {"horizons": {f"h{n}": n for n in range(1, 101)}},
        ),
        ({"stocks": 400, "fleets": 2, "kind": "weights", "uncertainty": NOISY}, {"limits": {"max_risk": 0.05}}),
    ],
    ids=["replicates", "report", "limit on risk"],
)
def test_what_lies_beyond_the_tables_counts_too(counts, more, no_work):
    assert fits(large_fishery(**counts))
    with pytest.raises(planner.InputError, match="GB of memory"):
        planner.plan(large_fishery(**counts, **more))


@pytest.mark.parametrize(
    "counts",
    [
        {"stocks": 1000, "fleets": 500, "policies": 30},
        {"stocks": 1000, "fleets": 500, "policies": 200, "years": 30, "kind": "catch"},
        {"stocks": 150, "fleets": 75, "each": 150, "policies": 200},
        {"stocks": 800, "fleets": 10, "each": 80, "years": 200, "kind": "weights"},
        {"stocks": 10, "fleets": 5, "policies": 200, "uncertainty": NOISY},
    ],
)
def test_what_the_first_release_had_room_for_is_admitted(counts):
    """It took some 400 bytes for each policy, year, and stock or fleet, so 4 GB held about nine million of them."""
    assert fits(large_fishery(**counts))


def test_brief_results_say_so_and_have_the_same_report(monkeypatch):
    scenario = large_fishery(6, 4, each=6, policies=3, years=8, kind="catch", fleet=lambda _: {"quota_share": 0.25})
    full = planner.plan(scenario)
    monkeypatch.setattr(size, "MOST_BYTES", size.needed([size_of(scenario)], brief=True))
    brief = planner.plan(scenario)
    assert brief.warnings == [*full.warnings, messages.tables_cut_short()]
    assert brief.catches is None
    assert set(brief.accounts["policy"]) == set(brief.quota_efforts["policy"]) == {"p0"}
    assert set(brief.chokes["year"]) == set(brief.quotas["year"]) == {1, 2, 4, 8}
    for table in ("fleets", "stocks", "outcomes"):
        assert_frame_equal(getattr(brief, table), getattr(full, table), check_exact=True)
    reports = [re.findall(rb"<table.*?</table>", render(own.document(), "html"), re.DOTALL) for own in (brief, full)]
    assert reports[0] == reports[1]
    assert any(b"choke stocks over time" in table for table in reports[0])


def test_scenarios_planned_together_and_a_frontier_are_sized_with_the_rest(monkeypatch):
    scenario = large_fishery(3, 2, years=5)
    monkeypatch.setattr(size, "MOST_BYTES", size.needed([size_of(scenario)] * 2, brief=True))
    assert len(planner.plan([scenario] * 2)) == 2
    with pytest.raises(planner.InputError, match="plan only the first 2 of these scenarios"):
        planner.plan([scenario] * 3)
    with pytest.raises(planner.InputError, match="plan without the frontier"):
        planner.frontier(scenario)

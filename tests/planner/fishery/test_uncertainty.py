import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner.fishery.build import build_fishery
from planner.fishery.growth import curve
from planner.fishery.projection import asked_rate, replay, step
from planner.fishery.streams import Stream
from planner.fishery.uncertainty import draw_replicates, stale_draws
from scenarios.loading import load_scenario
from scenarios.uncertainty import Uncertainty

SCENARIO = {
    "start_year": 2000,
    "stocks": {
        "hake": {"growth_rate": 0.5, "carrying_capacity": {2000: 1000, 2004: 800}, "biomass": 600},
        "ling": {"model": "fox", "growth_rate": 0.3, "carrying_capacity": 400, "biomass": "0.5 K"},
    },
    "fleets": {
        "trawl": {"effort": 10, "catchability": {"hake": 0.01, "ling": 0.005}},
        "line": {"effort": 5, "catchability": {"ling": 0.02}},
    },
    "policies": {"today": {"effort": "current"}},
}
NOISES = ("growth_noise", "biomass_noise", "price_noise", "effort_noise", "estimate_noise")
NOISY = Uncertainty(
    cv={"growth_rate": 0.2, "carrying_capacity": 0.1, "biomass": 0.15, "catchability": 0.3},
    **{name: {"cv": 0.25, "autocorrelation": 0.6} for name in NOISES},
)
DRAWS = {
    "hake": {
        "growth_rate": [0.4, 0.6],
        "carrying_capacity": [1200, 900],
        "biomass": [700, 500],
        "catchability_factor": [0.9, 1.1],
    }
}


def fishery(years=8):
    return build_fishery(load_scenario(SCENARIO, curve).scenario, years)


def replicates(uncertainty, chunk, draws=None, years=8):
    return draw_replicates(fishery(years), uncertainty, draws or {}, Stream.of(1, "risk", chunk))


@given(st.floats(0, 12))
def test_without_uncertainty_every_replicate_is_the_deterministic_path(multiple):
    calm, effort = replicates(Uncertainty(), range(3)), multiple * fishery().effort
    path, biomass = replay(fishery(), effort), calm.biomass
    for year in range(8):
        catch, biomass = step(calm, year, biomass, asked_rate(calm, effort @ fishery().catchability, biomass))
        assert catch == pytest.approx(np.tile(path.catch[year], (3, 1)), rel=1e-12)
        assert biomass == pytest.approx(np.tile(path.biomass[year + 1], (3, 1)), rel=1e-12, abs=1e-9)


def test_a_replicate_is_the_same_in_any_chunk_and_over_any_number_of_years():
    whole, part = replicates(NOISY, range(30), DRAWS, years=12), replicates(NOISY, range(17, 22), DRAWS)
    assert np.array_equal(part.biomass, whole.biomass[17:22])
    for name in NOISES:
        assert np.array_equal(getattr(part, name), getattr(whole, name)[:8, 17:22])


def test_parameters_and_noise_have_the_stated_spread():
    many = replicates(NOISY, range(20_000))
    factors = [many.growth_rate_factor, many.capacity_factor, many.biomass / [600, 200], many.catchability_factor]
    assert np.mean(factors, axis=1) == pytest.approx(1, abs=0.01)
    assert np.std(factors, axis=(1, 2)) == pytest.approx([0.2, 0.1, 0.15, 0.3], abs=0.005)
    noise = np.log(many.growth_noise)
    assert many.growth_noise.std() == pytest.approx(0.25, abs=0.005)
    assert np.corrcoef(noise[3, :, 0], noise[4, :, 0])[0, 1] == pytest.approx(0.6, abs=0.02)
    assert abs(np.corrcoef(noise[3, :, 0], noise[3, :, 1])[0, 1]) < 0.03


def test_a_draw_is_taken_as_a_whole_row_and_follows_later_changes_in_capacity():
    drawn = replicates(Uncertainty(), range(200), DRAWS)
    columns = [
        drawn.growth_rate(0),
        drawn.carrying_capacity(0),
        drawn.carrying_capacity(5),
        drawn.biomass,
        drawn.catchability_factor,
    ]
    rows = np.unique(np.array(columns)[:, :, 0].T, axis=0)
    assert rows == pytest.approx(np.array([[0.4, 1200, 960, 700, 0.9], [0.6, 900, 720, 500, 1.1]]))
    assert (drawn.biomass[:, 1] == 200).all()


def test_wide_cvs_give_no_stock_that_a_scenario_would_refuse():
    wide = replicates(Uncertainty(cv={"growth_rate": 2, "carrying_capacity": 1, "biomass": 1}), range(2000))
    assert wide.fmsy(1).max() == pytest.approx(1)
    assert (wide.biomass / wide.carrying_capacity(0)).max() == pytest.approx(1.5)


def test_a_parameter_edited_away_from_its_draws_is_pointed_out():
    assert not list(stale_draws(fishery(), DRAWS))
    (stale,) = stale_draws(fishery(), {"hake": DRAWS["hake"] | {"biomass": [300, 350]}})
    assert stale == ("biomass", "hake")

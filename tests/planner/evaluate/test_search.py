import numpy as np
import pytest

from planner.evaluate.search import falling_root, peak

LIMITS = (0.001, 10.0)
HILLS = {
    "smooth": lambda x: x * np.exp(-x),
    "flat": lambda x: x**0.01 * np.exp(-0.01 * x),
    "lopsided": lambda x: x * (1 - x**6 / 7),
    "cornered": lambda x: np.minimum(x, x**-3),
}


@pytest.mark.parametrize("hill", HILLS)
def test_a_peak_is_found_to_its_tolerance_from_near_and_far_or_stops_at_a_limit(hill):
    random = np.random.default_rng(0)
    true = np.exp(random.uniform(-8, 3, 300))
    start = np.clip(true * np.exp(random.normal(0, 0.5, 300)), *LIMITS)
    start[:20] = np.clip(true[:20], *LIMITS)
    found = peak(lambda rate, columns: HILLS[hill](rate / true[columns]), start, LIMITS, 1e-5)
    assert found == pytest.approx(np.clip(true, *LIMITS), rel=1e-4)


@pytest.mark.parametrize("falling", [lambda x: 1 - x, lambda x: -np.log(x), lambda x: np.tanh(3 - 3 * x)])
def test_a_root_is_found_if_it_lies_within_the_limits(falling):
    true = np.geomspace(1.1e-4, 90, 100)
    found = falling_root(lambda rate, columns: falling(rate / true[columns]), (0.15, 0.4), LIMITS, len(true))
    inside = (true > LIMITS[0]) & (true < LIMITS[1])
    assert found == pytest.approx(np.where(inside, true, np.nan), rel=1e-6, nan_ok=True)

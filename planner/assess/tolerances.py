"""What a fit of either kind must keep within."""

WIDEST_INTERVAL = 10  # its top over its bottom
MOST_DEPLETION = 1.5  # B/K, that a scenario accepts
MOHNS_RHO = (-0.15, 0.20)
SHORT_LIVED_MOHNS_RHO = (-0.22, 0.30)

"""Upper bounds, which prove how good a local optimum is."""

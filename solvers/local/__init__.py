"""The search for a local optimum."""

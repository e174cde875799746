"""Warnings on the table that was fitted, and on the scenario made from it. A plan repeats them as caveats."""

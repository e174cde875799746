"""Harvest control rules: how one is carried out, how the best is found, and the ceiling on all of them."""

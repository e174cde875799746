"""The part of a plan's results and report that is about tuned harvest control rules."""

"""`harvest serve`: the planner in a browser. It uses only the public names of `planner`, and computes no science."""

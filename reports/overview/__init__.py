"""One screen's worth of a table, a fit or a plan, in the current language, quick enough to redraw as a slider moves."""

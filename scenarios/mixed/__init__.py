"""A mixed fishery's three tables, stocks, fleets and catches, and the scenario that they make."""

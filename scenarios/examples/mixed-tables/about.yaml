title: The same simulated fishery as three tables of stocks, fleets and catches
run: harvest init --from {folder} --year 2027

title: A simulated mixed fishery, where three fleets share the quotas of three stocks
file: mixed.yaml
run: harvest plan {file}

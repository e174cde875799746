# Paste these among the scenario's policies. There they give the same figures, with no search.
policies:
  "best rule, as tuned":
    rule: {harvest_rate: 0.1489, trigger_biomass: 335.2, cutoff_biomass: 0.0, ramp_from: 137.2, max_effort_increase: 0.15}
    decided:
      catch: {2008: 51.0}
    limits: {max_risk: 0.05}

# Paste these into an evaluation file, to test each rule on a stock that it was not tuned for. That stock has a
# size of its own, so masses are written as multiples of its reference points.
procedures:
  best rule:
    rule:
      harvest_rate: 0.1489
      trigger_biomass: "0.899 BMSY"
      cutoff_biomass: 0.0
      ramp_from: "0.368 BMSY"
      max_effort_increase: 0.15

# Made by harvest assess from simulated.csv, 1980-2007.
# Edit it as you see fit, then run:  harvest plan scenario.yaml

name: simulated
start_year: 2008
horizons: {short: 5, medium: 10, long: 20}
units: {mass: units}                       # a label: put the unit of your catches

caveats:                                   # the plan's report repeats them; remove one when it is dealt with
  - >-
    From the assessment: The data say little about MSY: by themselves they leave it uncertain by a factor of 4.9,
    so the priors matter.
  - >-
    From the assessment: simulated.csv, column 'cpue': left out '0.0' in row 7 (1985), as an index must be a
    number above zero. The catch still counts.

stocks:
  simulated:
    model: schaefer                        # MSY is 55.57 a year
    growth_rate: 0.2979809711              # r, per year; 90% interval 0.1209 to 0.5731
    carrying_capacity: 745.9966193         # K, the unfished biomass; 90% interval 395.1 to 2,665
    biomass: 494.3741015                   # at the start of 2008; 90% interval 224.9 to 2,101
    last_catch: 50.58                      # in 2007
    mcy_factor: 2/3                        # MCY as a share of MSY
    price: 2                               # per unit of catch
    history: history.csv                   # the fitted past, for the report

fleets:
  fleet:
    effort_unit: "% of the 2007 rate"
    effort: 100                            # in 2007
    catchability: {simulated: 0.001001875809}
    cost: 0.01                             # per unit of effort

objective:
  diminishing_returns: 0.5                 # the first tonne and the last job count for more, so closures are rare

limits:                                    # bind the optimised policies; the others are checked against them
  min_biomass: 0.5 BMSY
  max_harvest_rate: FMSY
  max_effort_increase: 15%                 # a year

policies:                                  # the first is the one advised
  careful:                                 # the stock is an estimate, so it is weighed too
    weights: {biological: 1, economic: 1, conservation: 1}
    objective: {stability: 0.5}            # changes in effort weigh heavily
    limits:
      max_risk: 5%                         # the chance of being under min_biomass in the worst year
      max_catch_increase: 20%              # a year
  best rule:                               # sets each year's quota from that year's estimate
    weights: {biological: 1, economic: 1, conservation: 1}
    adaptive: true
    limits: {max_risk: 5%}
  most catch: {weights: {biological: 1}}
  most profit: {weights: {economic: 1}}
  status quo: {effort: current}
  steady quota: {catch: MCY}               # the same catch every year
  ICES rule: {rule: ICES}                  # FMSY, less under 0.5 BMSY, and none under 0.3 BMSY

uncertainty:                               # for the risk of each policy
  draws: draws.csv                         # from the posterior of the fit
  biomass_noise: 12.9%                     # fitted: good and bad years (process error)
  estimate_noise: 21%                      # fitted: the error in each year's estimate, for a rule

caveat_codes:                              # lets the report translate the caveats; nothing here needs editing
  - {"code": "data_say_little", "arguments": {"width": 4.926833123723285}}
  - {"code": "index_not_positive", "arguments": {"table": "simulated.csv", "column": "cpue", "cells": [["0.0", 7, 1985]]}}

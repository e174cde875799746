# Made by harvest assess from two-species.csv, 1995-2024.
# Edit it as you see fit, then run:  harvest plan scenario.yaml

name: hake
start_year: 2025
horizons: {short: 5, medium: 10, long: 20}
units: {mass: units}                       # a label: put the unit of your catches

stocks:
  hake:
    model: schaefer                        # MSY is 1,498 a year
    growth_rate: 0.3953294574              # r, per year; 90% interval 0.3666 to 0.427
    carrying_capacity: 15159.33            # K, the unfished biomass; 90% interval 14,330 to 16,050
    biomass: 9340.278645                   # at the start of 2025; 90% interval 9,026 to 9,760
    last_catch: 1251                       # in 2024
    mcy_factor: 2/3                        # MCY as a share of MSY
    history: history.csv                   # the fitted past, for the report
    # price: 1000                          # add this and each fleet's cost to plan for profit

fleets:
  gillnet:
    effort_unit: units
    effort: 8096                           # in 2024
    catchability: {hake: 1.634958503e-05}
    # cost: 0                              # per unit of effort

objective:
  diminishing_returns: 0.5                 # the first tonne and the last job count for more, so closures are rare

limits:                                    # bind the optimised policies; the others are checked against them
  min_biomass: 0.5 BMSY
  max_harvest_rate: FMSY
  max_effort_increase: 15%                 # a year
  # max_risk: 5%                           # the chance of being under min_biomass in the worst year

policies:                                  # the first is the one advised
  careful:                                 # the stock is an estimate, so it is weighed too
    weights: {biological: 1, conservation: 1}
    objective: {stability: 0.5}            # changes in effort weigh heavily
    limits:
      max_catch_increase: 20%              # a year
  most catch: {weights: {biological: 1}}
  status quo: {effort: current}
  steady quota: {catch: MCY}               # the same catch every year
  ICES rule: {rule: ICES}                  # FMSY, less under 0.5 BMSY, and none under 0.3 BMSY

uncertainty:                               # for the risk of each policy
  draws: draws.csv                         # the bootstrap of the fit
  growth_noise:                            # assumed, not fitted: runs of good and bad years
    cv: 40%
    autocorrelation: 0.4
  estimate_noise: 20%                      # assumed, not fitted: the error in each year's estimate, for the rule

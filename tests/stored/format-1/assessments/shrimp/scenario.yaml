# Made by harvest assess from two-species.csv, 1995-2024.
# Edit it as you see fit, then run:  harvest plan scenario.yaml

name: shrimp
start_year: 2025
horizons: {short: 5, medium: 10, long: 20}
units: {mass: units}                       # a label: put the unit of your catches

stocks:
  shrimp:
    model: schaefer                        # MSY is 3,499 a year
    growth_rate: 0.4030423547              # r, per year; 90% interval 0.3847 to 0.419
    carrying_capacity: 34727.18642         # K, the unfished biomass; 90% interval 33,830 to 35,930
    biomass: 20708.27254                   # at the start of 2025; 90% interval 20,260 to 21,320
    last_catch: 2919                       # in 2024
    mcy_factor: 2/3                        # MCY as a share of MSY
    history: history.csv                   # the fitted past, for the report
    # price: 1000                          # add this and each fleet's cost to plan for profit

fleets:
  trawl:
    effort_unit: units
    effort: 4737                           # in 2024
    catchability: {shrimp: 2.927549573e-05}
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

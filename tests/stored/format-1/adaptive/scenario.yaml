format: 1
name: simulated
language: en
start_year: 2008
horizons: {short: 3, long: 5}
caveats: ['From the assessment: The data say little about MSY: by themselves they leave it uncertain by a factor
    of 4.9, so the priors matter.', 'From the assessment: simulated.csv, column ''cpue'': left out ''0.0'' in row
    7 (1985), as an index must be a number above zero. The catch still counts.']
caveat_codes:
- code: data_say_little
  arguments: {width: 4.926833123723285}
- code: index_not_positive
  arguments:
    table: simulated.csv
    column: cpue
    cells:
    - - '0.0'
      - 7
      - 1985
units:
  mass: units
  currency: ''
stocks:
  simulated: {model: schaefer, shape: null, growth_rate: 0.2979809711, carrying_capacity: 745.9966193, biomass: 494.3741015,
    price: 2.0, price_flexibility: 0.0, catch_curve: linear, stock_elasticity: 1.0, processing_jobs: 0.0, mcy_factor: 0.6666666666666666,
    last_catch: 50.58, history: history.csv}
fleets:
  fleet:
    effort_unit: '% of the 2007 rate'
    effort: 100.0
    cost: 0.01
    jobs: null
    catchability: {simulated: 0.001001875809}
    catch: null
    creep: 0.0
    discards: null
    price: null
    other_income: 0.0
    crew_share: 0.0
    cost_exponent: 1.0
    vessels: null
    effort_per_vessel: null
    fixed_cost: null
    quota_share: null
    impacts: null
objective: {discount_rate: 0.0, stability: 0.05, tail_years: 5, diminishing_returns: 0.5}
limits: {max_catch: null, max_harvest_rate: FMSY, trigger_biomass: 0.5 BMSY, min_biomass: 0.5 BMSY, rebuild_by: null,
  max_effort_increase: 0.15, max_effort_decrease: null, max_catch_increase: null, max_catch_decrease: null, min_effort: null,
  max_effort: null, catch_share: null, fleet_quotas: true, fleet_capacity: true, max_disparity: null, min_profit: null,
  min_jobs: null, max_impact: null, max_risk: null}
uncertainty:
  draws: {simulated: draws.csv}
  cv: {growth_rate: 0.0, carrying_capacity: 0.0, biomass: 0.0, catchability: 0.0}
  growth_noise: {cv: 0.0, autocorrelation: 0.0}
  biomass_noise: {cv: 0.129, autocorrelation: 0.0}
  price_noise: {cv: 0.0, autocorrelation: 0.0}
  effort_noise: {cv: 0.0, autocorrelation: 0.0}
  estimate_noise: {cv: 0.21, autocorrelation: 0.0}
  replicates: 200
  seed: 1
policies:
  best rule:
    weights: {biological: 1.0, economic: 1.0, conservation: 1.0}
    adaptive: true
    decided:
      catch: {2008: 51.0}
    limits: {max_risk: 0.05}
  ICES rule:
    rule: {harvest_rate: FMSY, trigger_biomass: 0.5 BMSY, cutoff_biomass: 0.3 BMSY, ramp_from: 0.0, max_catch: null,
      max_harvest_rate: null, max_change: null, max_catch_increase: null, max_catch_decrease: null, suspend_below: null,
      mix: null, max_effort: null, min_effort: null, max_effort_increase: null, max_effort_decrease: null, max_disparity: null,
      max_impact: null, fleet_quotas: false}

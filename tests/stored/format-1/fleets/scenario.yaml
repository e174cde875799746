format: 1
name: A shelf fishery with three fleets (simulated)
start_year: 2027
horizons: {short: 1, long: 3}
caveats: []
units: {mass: t, currency: EUR}
stocks:
  hake: {model: schaefer, shape: null, growth_rate: 0.5, carrying_capacity: 180000.0, biomass: 81000.0, price: null,
    price_flexibility: 0.0, catch_curve: linear, stock_elasticity: 1.0, processing_jobs: 0.0, mcy_factor: 0.6666666666666666,
    last_catch: null, history: null}
  monkfish: {model: schaefer, shape: null, growth_rate: 0.28, carrying_capacity: 60000.0, biomass: 21000.0, price: null,
    price_flexibility: 0.0, catch_curve: linear, stock_elasticity: 1.0, processing_jobs: 0.0, mcy_factor: 0.6666666666666666,
    last_catch: null, history: null}
  prawn: {model: fox, shape: null, growth_rate: 0.45, carrying_capacity: 30000.0, biomass: 13200.0, price: null,
    price_flexibility: 0.2, catch_curve: exponential, stock_elasticity: 0.9, processing_jobs: 0.0, mcy_factor: 0.6666666666666666,
    last_catch: null, history: null}
fleets:
  trawlers:
    effort_unit: days
    effort: 20000.0
    cost: 1500.0
    jobs: 0.03
    catchability: null
    catch: {hake: 12000.0, monkfish: 2100.0, prawn: 3150.0}
    creep: 0.0
    discards: {hake: 0.12, monkfish: 0.03, prawn: 0.08}
    price: {hake: 2800.0, monkfish: 5200.0, prawn: 7500.0}
    other_income: 420.0
    crew_share: 0.3
    cost_exponent: 1.0
    vessels: 110.0
    effort_per_vessel: 220.0
    fixed_cost: 110000.0
    quota_share: {hake: 0.62, monkfish: 0.65, prawn: 0.6}
    impacts: {CO2: 3.2}
  netters:
    effort_unit: days
    effort: 25000.0
    cost: 520.0
    jobs: 0.02
    catchability: null
    catch: {hake: 8500.0, monkfish: 1100.0}
    creep: 0.01
    discards: {hake: 0.04}
    price: {hake: 3400.0, monkfish: 5400.0}
    other_income: 144.0
    crew_share: 0.38
    cost_exponent: 1.1
    vessels: 150.0
    effort_per_vessel: 200.0
    fixed_cost: 42000.0
    quota_share: {hake: 0.38, monkfish: 0.35}
    impacts: {CO2: 0.7, porpoises: 0.004}
  creel boats:
    effort_unit: trips
    effort: 40000.0
    cost: 190.0
    jobs: 0.01
    catchability: null
    catch: {prawn: 1850.0}
    creep: 0.0
    discards: null
    price: {prawn: 11000.0}
    other_income: 66.0
    crew_share: 0.4
    cost_exponent: 1.0
    vessels: 260.0
    effort_per_vessel: 190.0
    fixed_cost: 15000.0
    quota_share: {prawn: 0.4}
    impacts: {CO2: 0.2}
objective: {discount_rate: 0.03, stability: 0.5, tail_years: 3, diminishing_returns: 0.5}
limits:
  max_catch:
    hake: {2027: 20000.0, 2028: null}
    monkfish: {2027: 2900.0, 2028: null}
    prawn: {2027: 5500.0, 2028: null}
  max_harvest_rate: FMSY
  trigger_biomass: 0.5 BMSY
  min_biomass: 0.5 BMSY
  rebuild_by: null
  max_effort_increase: 0.1
  max_effort_decrease: 0.15
  max_catch_increase: null
  max_catch_decrease: null
  min_effort: null
  max_effort: null
  catch_share: null
  fleet_quotas: true
  fleet_capacity: true
  max_disparity: 0.5
  min_profit: null
  min_jobs: null
  max_impact: {porpoises: 100.0}
  max_risk: null
uncertainty: null
policies:
  balanced:
    weights: {biological: 1.0, economic: 1.0, employment: 1.0}
  first quota:
    catch: {hake: 20000.0, monkfish: 2900.0, prawn: 5500.0}
    stop_at: first quota
  status quo: {effort: current}

# A mixed fishery: no fleet can choose what it catches. The fishery is simulated: every figure is made up,
# the accounts and the quotas included. `harvest init mixed-tables` writes the same fishery as three tables.
name: A shelf fishery with three fleets (simulated)
start_year: 2027
horizons: {short: 1, medium: 5, long: 10}
units: {mass: t, currency: EUR}

stocks:
  hake: {growth_rate: 0.5, carrying_capacity: 180000, biomass: 81000}
  monkfish: {growth_rate: 0.28, carrying_capacity: 60000, biomass: 21000}
  prawn: {model: fox, growth_rate: 0.45, carrying_capacity: 30000, biomass: 13200}

fleets:
  trawlers:
    effort_unit: days
    effort: 20000                       # last year's
    catch: {hake: 12000, monkfish: 2100, prawn: 3150}     # what that effort takes in 2027
    discards: {hake: 12%, monkfish: 3%, prawn: 8%}        # they count against quotas and earn nothing
    price: {hake: 2800, monkfish: 5200, prawn: 7500}
    quota_share: {hake: 62%, monkfish: 65%, prawn: 60%}
    other_income: 420                   # a day, from megrim and squid, which are not modelled
    cost: 1500                          # a day
    crew_share: 30%                     # of revenue
    jobs: 0.03                          # a day: 600 jobs today
    vessels: 110
    effort_per_vessel: 220              # the most days in a year
    fixed_cost: 110000                  # a vessel a year
    impacts: {CO2: 3.2}                 # tonnes a day
  netters:
    effort_unit: days
    effort: 25000
    catch: {hake: 8500, monkfish: 1100}
    discards: {hake: 4%}
    price: {hake: 3400, monkfish: 5400}
    quota_share: {hake: 38%, monkfish: 35%}
    other_income: 144
    cost: 520
    crew_share: 38%
    jobs: 0.02
    vessels: 150
    effort_per_vessel: 200
    fixed_cost: 42000
    impacts: {CO2: 0.7, porpoises: 0.004}
  creel boats:
    effort_unit: trips
    effort: 40000
    catch: {prawn: 1850}
    price: {prawn: 11000}
    quota_share: {prawn: 40%}
    other_income: 66
    cost: 190
    crew_share: 40%
    jobs: 0.01
    vessels: 260
    effort_per_vessel: 190
    fixed_cost: 15000
    impacts: {CO2: 0.2}

objective:
  discount_rate: 3%
  diminishing_returns: 0.5              # the first tonne and the last job count for more
  stability: 0.5                        # changes in effort weigh heavily
  tail_years: 10                        # the last year's effort is held for so long, and scored

limits:                                 # besides the usual floor of 0.5 BMSY and ceiling of FMSY
  max_catch:                            # the TACs of 2027; after that, FMSY sets them
    hake: {2027: 20000, 2028: null}
    monkfish: {2027: 2900, 2028: null}
    prawn: {2027: 5500, 2028: null}
  max_effort_increase: 10%              # a year
  max_effort_decrease: 15%
  max_impact: {porpoises: 100}          # no more than are caught today

policies:                               # the first is the one advised
  balanced:
    weights: {biological: 1, economic: 1, employment: 1}
  most profit:
    weights: {economic: 1}
  first quota:                          # the TACs stay, and each fleet stops when it has filled one of its shares
    catch: {hake: 20000, monkfish: 2900, prawn: 5500}
    stop_at: first quota
  last quota:                           # each fleet fishes on until it has filled them all
    catch: {hake: 20000, monkfish: 2900, prawn: 5500}
    stop_at: last quota
  status quo:
    effort: current

# A rebuilding plan. The fishery is simulated: every figure is made up.
name: Rebuilding a cod stock (simulated)
start_year: 2027
units: {mass: t, currency: EUR}

stocks:
  cod:
    growth_rate: 0.45
    carrying_capacity: 200000
    biomass: 0.45 BMSY
    price: 2600
    processing_jobs: 0.015              # ashore, for each tonne landed

fleets:
  trawlers:
    effort_unit: days
    effort: 15000
    cost: 1700                          # a day
    jobs: 0.04                          # a day: 600 jobs at sea today
    catchability: {cod: 2.2e-5}

objective:
  discount_rate: 3%
  diminishing_returns: 0.5              # the first tonne and the last job count for more

limits:
  min_biomass: 0.8 BMSY                 # the target, and the floor once it is reached
  rebuild_by: 2037                      # from the start of this year
  min_effort: 0.25 current              # keep a core of the fleet at sea

uncertainty:
  cv: {growth_rate: 15%, biomass: 20%}  # how well the parameters are known
  growth_noise: {cv: 30%, autocorrelation: 0.3}
  price_noise: 10%
  effort_noise: 10%                     # effort as carried out, against effort as planned
  estimate_noise: 20%                   # the biomass that a rule sees

policies:
  safe rebuilding:
    weights: {biological: 1, economic: 1, employment: 1}
    limits: {max_risk: 5%}              # the chance of being under the floor in any year from 2037
  rebuild on average:
    weights: {biological: 1, economic: 1, employment: 1}
  ICES rule:
    rule: ICES                          # FMSY, less under 0.5 BMSY, and none under 0.3 BMSY
  close for three years:
    effort: {2027: 0, 2030: 0.9 EMSY}
  status quo:
    effort: current

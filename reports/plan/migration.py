"""What the earliest folders of format 1 leave out. It describes those folders, and so never changes."""


def limit_names() -> dict[str, str]:
    return {
        "max_catch": "the catch limit",
        "max_harvest_rate": "the ceiling on fishing pressure",
        "trigger_biomass": "the cut in fishing pressure at low biomass",
        "min_biomass": "the biomass floor",
        "rebuild_by": "the rebuilding deadline",
        "max_effort_increase": "the limit on rises in effort",
        "max_effort_decrease": "the limit on falls in effort",
        "max_catch_increase": "the limit on rises in catch",
        "max_catch_decrease": "the limit on falls in catch",
        "min_effort": "the effort floor",
        "max_effort": "the effort ceiling",
        "catch_share": "the guaranteed catch share",
        "min_profit": "the profit floor",
        "min_jobs": "the jobs floor",
        "max_risk": "the limit on risk",
    }

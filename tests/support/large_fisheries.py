"""Scenarios of any size, for the tests and the benchmark of memory."""


def large_fishery(stocks, fleets, each=2, policies=1, years=200, kind="effort", fleet=None, **keys):
    """Every fleet catches `each` stocks. The policies are all of one `kind`: effort, catch or weights."""

    def policy(number):
        share = f"{0.5 + number / 499:.4f}"
        return {"effort": f"{share} current", "catch": f"{share} MSY", "weights": {"biological": 1, "economic": 1}}[
            kind
        ]

    def caught(number):
        names = (f"s{(number * max(1, stocks // fleets) + offset) % stocks}" for offset in range(each))
        return dict.fromkeys(names, float(f"{0.015 * min(1, stocks / fleets / each):.2g}"))

    return {
        "horizons": {"short": max(1, years // 4), "medium": max(1, years // 2), "long": years},
        "stocks": {
            f"s{number}": {"growth_rate": 0.3 + number % 9 / 20, "carrying_capacity": 1000, "biomass": 600, "price": 2}
            for number in range(stocks)
        },
        "fleets": {
            f"f{number}": {"effort": 10, "cost": 2 * min(each, stocks / fleets), "catchability": caught(number)}
            | (fleet(number) if fleet else {})
            for number in range(fleets)
        },
        "policies": {f"p{number}": {kind: policy(number)} for number in range(policies)},
    } | keys

"""Each worded from its facts. An `option` is what to type, such as --last-year 2023."""

from collections.abc import Iterable, Sequence

from reports import numbers
from reports.language import message, paragraph, tr
from reports.language.numerals import local


def _years(years: Iterable[int]) -> str:
    return numbers.listing(map(numbers.year, years))


def _headers(headers: Iterable[str]) -> str:
    return numbers.listing(map(repr, headers))


def _stated(value: float) -> str:
    """As the table has it."""
    return local(f"{value:,g}")


# Years


@message
def first_year_in_part(year: int) -> str:
    return tr("Left out {year}, as its records cover only a part of the year.", year=numbers.year(year))


@message
def last_year_in_part(year: int) -> str:
    return paragraph(
        tr("Left out {year}, as its records seem to cover only a part of the year.", year=numbers.year(year)),
        tr("If they are whole, give {option}.", option=f"--last-year {year}"),
    )


@message
def months_missing(table: str, years: Sequence[int], is_assumed: bool) -> str:
    return paragraph(
        tr(
            "{table} has no rows for some months of {years} in which other years have a catch.",
            table=table,
            years=_years(years),
        ),
        tr("They are taken to have had none.") if is_assumed else "",
    )


@message
def last_catch_missing(table: str, fleets: Sequence[str], year: int, is_assumed: bool) -> str:
    return paragraph(
        tr(
            "{table} has no catch for {names} in {year}, though it has for the year before.",
            table=table,
            names=numbers.listing(fleets),
            year=numbers.year(year),
        ),
        tr("It is taken as none.") if is_assumed else settle_last_year(year),
    )


def settle_last_year(year: int) -> str:
    return paragraph(
        tr("To leave the year out, give {option}.", option=f"--last-year {year - 1}"),
        tr("If it is complete, give {option}.", option=f"--last-year {year}"),
    )


@message
def records_stop(fleets: Sequence[str], year: int) -> str:
    return paragraph(
        tr(
            "The records of {names} stop in {year}, and no catch is counted after that.",
            names=numbers.listing(fleets),
            year=numbers.year(year),
        ),
        tr("If it is only not yet reported, the advice is wrong: give {option}.", option=f"--last-year {year}"),
    )


@message
def last_year_marked(year: int) -> str:
    said = tr("The year {year} is marked, but its catch is of the usual size.", year=numbers.year(year))
    return paragraph(said, settle_last_year(year))


@message
def effort_without_catch(years: Sequence[int], first: int, last: int) -> str:
    return tr(
        "There is effort but no catch for {years}, so the fit covers {first} to {last}.",
        years=_years(years),
        first=numbers.year(first),
        last=numbers.year(last),
    )


# Catches


@message
def names_of_one_stock(names: Sequence[str], option: str) -> str:
    return paragraph(
        tr("{names} are taken as names of one stock, as no year has two of them.", names=numbers.listing(names)),
        tr("If they are different stocks, give {option}.", option=option),
    )


@message
def trips_not_named() -> str:
    return tr(
        "With no column headed 'trip', effort counts only in the rows that name this stock. Trips that caught none "
        "of it are missed, which hides a decline."
    )


@message
def column_taken_as_total(column: str, option: str) -> str:
    return paragraph(
        tr("{column} is taken as a total, though fixed shares can add up by chance.", column=repr(column)),
        tr("If it is a fleet of its own, give {option}.", option=option),
    )


@message
def fleet_taken_as_total(fleet: str, parts: Sequence[str], is_certain: bool) -> str:
    doubt = tr("If it is a fleet of its own, put its gear in its name, as in {example}.", example=f"'{fleet} boats'")
    return paragraph(
        tr("Left out the fleet {fleet}.", fleet=repr(fleet)),
        tr("Its catch is the sum of those of {names}.", names=numbers.listing(parts)),
        "" if is_certain else doubt,
    )


@message
def total_differs(years: Sequence[int], name: str) -> str:
    return paragraph(
        tr("In {years}, {name} is not the sum of its parts, which are used.", years=_years(years), name=repr(name)),
        tr("Check them."),
    )


@message
def discards_filled(years: Sequence[int]) -> str:
    return paragraph(
        tr("No discards are given for {years}.", years=_years(years)),
        tr("They are taken at the rate of the three nearest years that have them."),
        tr("Write 0 where there were none."),
    )


@message
def removals_left_out(columns: Sequence[str], option: str) -> str:
    return paragraph(
        tr("The catch leaves out {columns}.", columns=_headers(columns)),
        tr("If those are further removals from this stock, give {option}.", option=option),
    )


@message
def blanks_taken_as_zero(blanks: Sequence[tuple[str, int]], share: float) -> str:
    places = (tr("{name} in {year}", name=fleet, year=numbers.year(year)) for fleet, year in blanks)
    return paragraph(
        tr("No catch is given for {names}.", names=numbers.listing(places)),
        tr(
            "Each is taken as zero: going by the fleet's other years, it was under {share} of that year's catch.",
            share=numbers.percent(share),
        ),
    )


@message
def series_jumps(series: str, factor: float, steps: Sequence[tuple[float, int, float, int]]) -> str:
    """Of the catch, the effort or an index. Each step is a value and its year, and then the next."""
    listed = numbers.listing(
        tr(
            "from {one} in {year} to {other} in {next}",
            one=_stated(one),
            year=numbers.year(year),
            other=_stated(other),
            next=numbers.year(after),
        )
        for one, year, other, after in steps
    )
    name = {"catch": tr("catch"), "effort": tr("effort")}.get(series, series)
    said = (
        tr("The {name} jumps about a thousandfold, {steps}.", name=name, steps=listed)
        if 500 <= factor <= 2000
        else tr("The {name} jumps {factor}-fold, {steps}.", name=name, factor=numbers.whole(factor), steps=listed)
    )
    return paragraph(said, tr("A unit may have changed: check those rows."))


# Indices


@message
def index_not_positive(table: str, column: str, cells: Sequence[tuple[str, int, int]]) -> str:
    """Each cell is its text, its row and its year."""
    listed = numbers.listing(
        tr("{value} in row {row} ({year})", value=repr(text), row=numbers.year(row), year=numbers.year(year))
        for text, row, year in cells
    )
    said = tr(
        "{table}, column {column}: left out {names}, as an index must be a number above zero.",
        table=table,
        column=repr(column),
        names=listed,
    )
    return paragraph(said, tr("The catch still counts."))


@message
def index_flat(column: str) -> str:
    return paragraph(
        tr("Left out the column {column}.", column=repr(column)),
        tr("It hardly changes while the other records do, so it seems to be no index of abundance."),
        tr("If it is one, name it and the other indices with {option}.", option="--column"),
    )


@message
def index_before_catches(years: Sequence[int], first: int) -> str:
    return paragraph(
        tr(
            "Left out the index in {years}, as the catches start in {first}.",
            years=_years(years),
            first=numbers.year(first),
        ),
        tr("If the stock was fished before then, add those catches or give {option}.", option="--start-biomass"),
    )


@message
def index_after_catches(years: Sequence[int], year: int) -> str:
    return tr(
        "Left out the index in {years}, as no catch is given for {year}.", years=_years(years), year=numbers.year(year)
    )


@message
def index_during_open_year(index: str, year: int) -> str:
    return tr(
        "Left out {name} in {year}: it is measured during that year, whose catch is not given.",
        name=index,
        year=numbers.year(year),
    )


@message
def indices_too_short(indices: Sequence[str], least: int) -> str:
    return tr(
        "Left out {names}: an index needs at least {count} years.",
        names=numbers.listing(indices),
        count=numbers.whole(least),
    )


# Covariates


@message
def covariates_may_drift(names: Sequence[str], few_years: int | None) -> str:
    said = tr(
        "A unit root cannot be ruled out in {names}, even allowing for a break. Series that drift can seem related "
        "when they are not, so read the covariates' t values with care.",
        names=numbers.listing(names),
    )
    if few_years is None:
        return said
    count = numbers.whole(few_years)
    return paragraph(
        said, tr("On {count} years the tests have little power, so this is a doubt, not a finding.", count=count)
    )


@message
def covariate_model_unclear() -> str:
    return tr(
        "In the best covariate model, more effort does not clearly lower the catch rate, so its MSY means little."
    )


@message
def capacity_fall_left_out(year: int, share: float, multiple: float) -> str:
    return tr(
        "The covariates put the carrying capacity in {year} at {share} of the usual, and the stock at {multiple} "
        "times that. The model cannot follow so sharp a fall, so the scenario leaves it out and is too hopeful: go "
        "by next season's MSY instead.",
        year=numbers.year(year),
        share=numbers.percent(share),
        multiple=numbers.ratio(multiple),
    )


# The scenario


@message
def fleet_without_catch(fleet: str) -> str:
    return tr(
        "{fleet} is left out of the scenario: it caught none of this stock in its last years of fishing.", fleet=fleet
    )


@message
def costs_for_a_year(fleets: Sequence[str]) -> str:
    return tr(
        "No effort is known for {names}, so the cost and jobs given are taken as those of its whole last year of "
        "fishing, not of a day or a haul.",
        names=numbers.listing(fleets),
    )


@message
def last_catch_differs(year: int, modelled: float, landed: float) -> str:
    return paragraph(
        tr(
            "In the model, the effort of {year} catches {one}, but {other} was landed.",
            year=numbers.year(year),
            one=numbers.amount(modelled),
            other=numbers.amount(landed),
        ),
        tr("Advice on catch is on firmer ground than advice on effort."),
    )


@message
def one_cost_for_unlike_fleets(fleet: str) -> str:
    return paragraph(
        tr(
            "One cost was given for fleets of very different fishing power, which makes the strongest look the most "
            "profitable."
        ),
        tr("Give each its own, as in --cost {fleet}=AMOUNT.", fleet=fleet),
    )


@message
def no_effort_pays(revenue: float, cost: float) -> str:
    return tr(
        "At this price and cost no fishing pays: even on an unfished stock, a unit of effort earns {revenue} and "
        "costs {cost}. Check that the price is for a unit of catch as the table has it. The scenario's policies "
        "leave profit out.",
        revenue=numbers.amount(revenue),
        cost=numbers.amount(cost),
    )


@message
def price_without_cost() -> str:
    return tr("A price was given but no cost, so the scenario's policies leave profit out. Add --cost.")

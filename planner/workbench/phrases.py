"""The sentences of the table readers and the scenario's checks that the workbench knows, and so can translate.

Those modules speak English, to the terminal. `rewording` matches what they say to these, the first that fits, and a
test keeps the two in step. A sentence that is not here is shown in English.
"""

from planner.wording import tr_later

#: What is said of a command line or a file, and what to say of a page in its place, if anything.
REPLACED = {
    "{option} is {value}, but must be above zero.": tr_later("Give a number above zero."),
    "{option} is {value}, but must be zero or more.": tr_later("Give zero or more."),
    "{option} is {value}, but is a yearly rate of at most {most}, as in --creep 3%.": tr_later(
        "Give a yearly rate of at most {most}, such as 3%."
    ),
    "{option} is {value}, but is the share of the year gone, from 0 to 1.": tr_later(
        "Give the share of the year gone, from 0 to 1."
    ),
    "{option} is not given for {names}.": tr_later("Give this for {names} too."),
    "{option} is {value}: {remedy}.": "{remedy}",
    "--r-prior is {value}.": "",
    "--k-prior is {value}.": "",
    "--process-prior is {value}.": "",
    "Give the species' resilience (very low, low, medium or high), or the likely range of the growth rate, as in "
    "0.2-0.8, centred under 2.": tr_later("Give a range such as 0.2-0.8, centred under 2."),
    "Add {option} {name}=AMOUNT.": "",
    "Give each its own, as in --cost {name}=AMOUNT.": tr_later("Give each fleet its own cost."),
    "--cost needs --price too, to tell what the catch earns.": tr_later("A cost needs a price too."),
    "Add a column headed effort or cpue, or name one with {answer}.": tr_later(
        "If a column holds effort or an index, say so in Data."
    ),
    "To fit the catches alone, say how depleted you believe the stock is, as in {example}.": tr_later(
        "To fit the catches alone, say how the stock was in the last year."
    ),
    "With a survey biomass and natural mortality, use harvest estimate.": "",
    "Head one of them {name}, or name it with {answer}.": tr_later("Say which it is, in the list above that column."),
    "Name it with --column {answer}.": tr_later("Say which it is, in the list above that column."),
    "For another year, give --year.": "",
    "A risk needs an `uncertainty` section, such as: {example}.": tr_later(
        "A risk needs some uncertainty. In Settings, give the variation in growth, such as 30%."
    ),
    "A rule is tuned on simulated futures: add an `uncertainty` section, such as {example}.": tr_later(
        "A rule is tuned on simulated futures. In Settings, give the variation in biomass and the error in each "
        "year's estimate, such as 20% for each."
    ),
    "Has no kind: give exactly one of {keys}.": tr_later("Give this policy a value."),
}

#: In these, {answer} becomes a button, and {remedy} and {phrase} are others of them.
KEPT = (
    # Numbers and keys in a scenario
    tr_later("Expected a number, such as 1500, 1.7e-5, 5% or 2/3, with no unit."),
    tr_later("Expected a number."),
    tr_later("Expected a whole number."),
    tr_later("Expected a number with no unit, or a multiple of a reference point: {remedy}."),
    tr_later("Did you mean '{name}'?"),
    tr_later("Choose from {choices}."),
    tr_later("The comma has two readings: write {one} or {other}."),
    tr_later("A percentage of what?"),
    tr_later("Must be at most {most}: for a percentage write {example}."),
    tr_later("Must be at most {most}."),
    tr_later("Must be at least {least}."),
    tr_later("Must be above {least}."),
    tr_later("Must be under {most}."),
    tr_later("Missing: add it."),
    tr_later("Missing: give {key} for all fleets or for none."),
    tr_later("Missing: give price for all stocks or for none."),
    tr_later("Unknown key: {remedy}."),
    tr_later("There is no {role} called '{name}': {remedy}."),
    tr_later("A year is given twice: keep one."),
    tr_later("{year} is far from start_year, which is {first}: set both in the same calendar."),
    tr_later("The first value is for {year}: add one for start_year, {first}."),
    tr_later("Expected a calendar year from {year} on, not a number of years."),
    tr_later("Give at least one of {keys} a weight above 0."),
    tr_later(
        "A weight on {keys} needs a price for each stock and a cost for each fleet: add them, or remove the weight."
    ),
    tr_later("Needs a price for each stock and a cost for each fleet: add them."),
    tr_later("There is no MEY without a price for each stock and a cost for each fleet: add them."),
    tr_later("The fleets' shares of {stock} add up to {total}: lower them to 100% or less."),
    tr_later("This is {count} times carrying_capacity, over {most}: are the units alike?"),
    tr_later(
        "The fleets' catches of {stock} add up to {total}, and its biomass is only {biomass}: check that "
        "they are in the same unit."
    ),
    tr_later("The catch and the catchability say the same thing: keep one of them."),
    tr_later("This is for each vessel: add the fleet's `vessels`."),
    tr_later("Jobs ashore are added to jobs at sea: give each fleet its jobs too."),
    tr_later("Only a policy with `weights` is searched for: give it weights, or remove adaptive."),
    tr_later("max_risk is the chance of being under min_biomass: set both, or lift both."),
    tr_later("{name} is outside the working folder: copy it into the folder, and name the copy."),
    # Files
    tr_later("{table} is empty."),
    tr_later("{table} has a header but no rows of data."),
    tr_later("{table} is not a table."),
    tr_later("Give a CSV or TSV file, or a workbook."),
    tr_later("{table} is not a table that can be read."),
    tr_later("Save it again as CSV or xlsx."),
    tr_later("{table} is damaged, has a password, or is not an xlsx, xls or ods workbook."),
    tr_later("Save it again as .xlsx or CSV, with no password."),
    tr_later("More cells than the header has."),
    tr_later("Put quotes around a cell that holds a comma."),
    tr_later("More than one sheet holds such a table: {sheets}."),
    tr_later("Choose one with {option}."),
    tr_later("None of the files holds catches."),
    tr_later("Give the table of catches too."),
    # Cells
    tr_later("{value} is not a number."),
    tr_later("Correct it, or leave the cell empty if it is unknown."),
    tr_later("{value} is negative."),
    tr_later("{value} is too large or small to be true."),
    tr_later("Correct it."),
    tr_later("{value} is not a year."),
    tr_later("Write a year (2019) or a season (2019/20), with one row for each."),
    tr_later("{value} is no year."),
    tr_later("Give the row its year, or delete it."),
    tr_later("{value} does not use this column's decimal mark, {mark}."),
    tr_later("Use one throughout."),
    tr_later("{value} could be in thousands or have three decimals, and no other cell tells which."),
    tr_later("Choose {one} or {other}."),
    tr_later("{value} is merged over several cells, so it could be the amount for each or their total."),
    tr_later("Unmerge it, and write each cell's own amount."),
    tr_later("{value} may be a slip for {other}."),
    tr_later("Correct it or, if it is another, give it a name less alike."),
    tr_later("The same holds for {count} more rows."),
    tr_later("Both are for {year}."),
    tr_later("Delete one, or add them up into one row."),
    tr_later("If they are different fleets, stocks or months, add a column headed 'fleet', 'stock' or 'month'."),
    # Columns
    tr_later("{table} has no column for {role}."),
    tr_later("Its columns are {columns}."),
    tr_later("The column {column} is empty."),
    tr_later("The columns {columns} could each be {role}."),
    tr_later("Choose one, as in {answer}."),
    tr_later("If some are parts of one whole, to be added up, name each of those."),
    tr_later("Is {column} the catch?"),
    tr_later("Does {column} include the discards in {columns}?"),
    tr_later("If it does, choose {answer}."),
    tr_later("If they are to be added to it, choose {answer}."),
    tr_later("Is {column} an index of the stock's abundance?"),
    tr_later("If it is, choose {answer}."),
    tr_later("If not, choose {answer}."),
    tr_later("{columns} seem to be different stocks."),
    tr_later("The column {column} divides each year's rows into {names}."),
    tr_later("If these are different stocks, choose {answer}."),
    tr_later("If they are parts of one stock's catch, to be added up, choose {answer}."),
    tr_later("If they are estimates of the same catch, keep the rows of one."),
    tr_later("The catch leaves out {columns}."),
    tr_later("If those are further removals from this stock, choose {answer}."),
    tr_later("Left out the column {column}."),
    tr_later("It is no index of abundance."),
    tr_later("It describes an index, and is none itself."),
    tr_later("It is the sum of the landings and the discards."),
    tr_later("It is the sum of {columns}."),
    tr_later("Left out {columns}, as asked."),
    tr_later("Columns not used: {columns}."),
    tr_later("The column {column} of {table} is not used."),
    tr_later("The column {column} says what each row's {other} is."),
    tr_later("The catch is the landings, {columns}, and the discards, {other}, added together."),
    tr_later("The catch is {column}."),
    tr_later("Effort is {column}, with {storms} taken off {days}."),
    tr_later("Effort is the number of trips."),
    tr_later("Effort is {column}."),
    tr_later("The errors of {names} are in {columns}, read as {phrase}."),
    tr_later("Standard errors of the logarithm"),
    tr_later("Standard errors in the unit of the index"),
    tr_later("Coefficients of variation"),
    tr_later("Converted {column} from {one} to {other}, going by the column {units}."),
    tr_later("The rows are added up by year, over {columns}."),
    # Years, fleets and stocks
    tr_later("{table} runs from {first} to {last} but has no row for {years}."),
    tr_later("The model needs every year's catch: add it (0 for a closure), or correct a mistyped year."),
    tr_later("No catch is given for {names}."),
    tr_later("The model needs every year's catch: give your best estimate, or 0 if the fishery was closed."),
    tr_later("Each is taken as zero: going by the fleet's other years, it was under {share} of that year's catch."),
    tr_later("The index in {year} is fitted too, though that year has no catch yet."),
    tr_later("Left out the total in row {count}."),
    tr_later("Left out the years after {year}."),
    tr_later("Left out {year}, as its records seem to cover only a part of the year."),
    tr_later("If they are whole, choose {answer}."),
    tr_later("{table} has no catch for {names} in {year}, though it has for the year before."),
    tr_later(
        "The catch falls from {one} to {other} in {year}, the last year, as it would if that year's records "
        "were not all in."
    ),
    tr_later("To leave the year out, choose {answer}."),
    tr_later("If it is complete, choose {answer}."),
    tr_later("A unit may have changed: check those rows."),
    tr_later("The fleets are: {names}."),
    tr_later("Left out the fleet {fleet}."),
    tr_later("Its catch is the sum of those of {names}."),
    tr_later("The stock is {stock}, one of {count} in {table}."),
    # A mixed fishery
    tr_later("The plan starts in {year}, this year."),
    tr_later("The plan starts in {year}, as in the name {name}."),
    tr_later("{table} has no fleet called {name}: {remedy}."),
    tr_later("{table} has no stock called {name}: {remedy}."),
    tr_later("{table} has no row for {name}: add its catches, or remove the fleet."),
    tr_later("{value} is blank: write the amount, or 0 if there was none."),
    tr_later("The fleet {fleet} is left out: it catches none of the stocks that are modelled."),
    tr_later("The landings of {names} are not modelled, and count as other_income."),
    tr_later("Landings of {names} are left out: they are not modelled, and have no price."),
    tr_later("The TAC of {stock} is 0, so no fleet that catches it may fish in {year}."),
    tr_later("If some bycatch is allowed, give that as its TAC."),
    tr_later(
        "The fleets catch {share} of {stock} in a year, so it has the exponential catch_curve, in which the "
        "stock thins as it is fished."
    ),
    # The fit
    tr_later(
        "Give the likely range of the unfished biomass, in the unit of the catch and with no commas, as in 20000-80000."
    ),
    tr_later("Give the likely range of the stock's yearly variation by chance, as in 10%-30%."),
    tr_later(
        "{table} has catches but no effort or index of abundance, and catches alone do not show how a stock is doing."
    ),
    tr_later("Advice on catch is on firmer ground than advice on effort."),
    tr_later("In the model, the effort of {year} catches {one}, but {other} was landed."),
    tr_later(
        "One cost was given for fleets of very different fishing power, which makes the strongest look the "
        "most profitable."
    ),
)

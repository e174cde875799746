"""The questions of the Stock step, and the options of `assess` that their answers give."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from planner.wording import numbers, tr
from planner.workbench import labels
from planner.workbench.pages import Address
from planner.workbench.rewording import reworded

_AS_THEY_ARE = ("model", "method", "start_biomass", "end_biomass", "k_prior", "process_prior", "creep")
_LABELS = ("name", "unit", "currency")
_BY_NAME = ("price", "cost", "jobs", "index_timing")


@dataclass
class Question:
    name: str
    """The option's, followed by that of the fleet, stock or index if it has one for each."""
    label: str
    choices: dict[str, str] = field(default_factory=dict)
    example: str = ""
    usual: str = ""
    """The value that the empty choice stands for, if a message may name it."""
    mistakes: list[str] = field(default_factory=list)

    @property
    def flag(self) -> str:
        return "--" + self.name.partition(".")[0].replace("_", "-")


@dataclass(frozen=True)
class Questions:
    names: list[Question]
    priors: list[Question]
    money: list[Question]
    fleets: dict[str, list[Question]]
    more: list[Question]
    cost_basis: str

    def __iter__(self) -> Iterator[Question]:
        yield from (*self.names, *self.priors, *self.money)
        yield from (*(own for pair in self.fleets.values() for own in pair), *self.more)

    def worded(self, text: str) -> str:
        """With each option called what its field is called, and each of its values what the field's list calls it."""
        fields = {own.flag: own.label for own in reversed(list(self))}
        for own in self:
            for value, words in own.choices.items():
                if value or own.usual:
                    text = text.replace(
                        f"{own.flag} {value or own.usual}",
                        tr("“{choice}” under “{field}”", choice=words, field=own.label),
                    )
        return reworded(re.sub(r"--r-prior(?= \d)", "--r-range", text), fields)

    def place(self, message: str, address: Address) -> bool:
        """Puts a mistake beside the field whose option it names first, if it names any."""
        named = sorted((own for own in self if own.flag in message), key=lambda own: message.index(own.flag))

        def is_meant(own: Question) -> bool:
            typed = address.get(own.name)
            return f"is {typed}" in message.replace("'", "") if typed else "not given" in message

        if named:
            next((own for own in named if own.flag == named[0].flag and is_meant(own)), named[0]).mistakes.append(
                self.worded(message)
            )
        return bool(named)


def questions(preview: Any, address: Address) -> Questions:
    records = list(preview.records.values())
    first, last = min(int(own.years[0]) for own in records), max(int(own.years[-1]) for own in records)
    indices = list(dict.fromkeys(name for own in records for name in own.indices))
    resilience = {
        "": tr("I do not know"),
        "very low": tr("Very slowly, like sturgeon or sharks"),
        "low": tr("Slowly, like grouper or halibut"),
        "medium": tr("At a middling pace, like hake"),
        "high": tr("Quickly, like anchovy or shrimp"),
    }
    depleted = {
        "0.4-0.8 K": tr("Fished: 40 to 80% of its unfished size"),
        "0.2-0.6 K": tr("Fished hard: 20 to 60%"),
        "0.05-0.3 K": tr("Depleted: 5 to 30%"),
    }
    start = {"": tr("Lightly fished"), "K": tr("Unfished"), **depleted, "free": tr("I do not know")}
    curves = {"": labels.of_choice("schaefer"), "fox": labels.of_choice("fox")}
    priors = [
        Question("r_prior", tr("How fast does the species recover?"), resilience),
        Question("start_biomass", tr("How was the stock in {year}?", year=first), start),
        Question("model", tr("Growth curve"), curves, usual="schaefer"),
    ]
    if any(not own.indices and own.effort is None for own in records):
        ends = {"": tr("I do not know"), **depleted}
        priors.insert(2, Question("end_biomass", tr("How was the stock in {year}?", year=last), ends))
    if len(records) > 1:
        prices = [Question(f"price.{stock}", tr("Price of {stock}", stock=stock)) for stock in preview.records]
    else:
        prices = [Question("price", tr("Price of a unit of catch"))]
    fleets = {
        fleet: [
            Question(f"{key}.{fleet}" if len(preview.fleets) > 1 else key, labels.of_key((key,)))
            for key in ("cost", "jobs")
        ]
        for fleet in preview.fleets
    }
    more = [
        Question("r_range", tr("Likely range of the growth rate"), example="0.2-0.8"),
        Question("k_prior", tr("Likely range of the unfished biomass"), example="20000-80000"),
        Question("process_prior", tr("Yearly variation by chance"), example="10%-30%"),
        Question("creep", tr("Yearly gain in efficiency"), example="3%"),
        *(
            Question(
                f"index_timing.{own}", tr("Share of the year gone when {index} is measured", index=own), example="0.8"
            )
            for own in indices
        ),
        Question("covariate", tr("Columns that move the yield, with any lag"), example="rainfall:1"),
        Question("method", tr("Method"), {"": tr("Bayesian state-space"), "likelihood": tr("Likelihood")}),
        Question("force", tr("Go on even if the data do not show MSY"), {"": tr("No"), "yes": tr("Yes")}),
    ]
    names = [
        Question("name", tr("Name of the fishery")),
        Question("unit", tr("Unit of the catches"), example=records[0].mass_unit),
    ]
    return Questions(
        names, priors, [*prices, Question("currency", tr("Currency"))], fleets, more, _cost_basis(records, last)
    )


def _cost_basis(records: list[Any], year: int) -> str:
    """What a fleet's cost and jobs are for."""
    lacking = [fleet for own in records for fleet, has in zip(own.fleets, own.has_effort, strict=True) if not has]
    if len(lacking) == sum(len(own.fleets) for own in records):
        return tr("The table has no effort, so give the cost and jobs of the whole of {year}.", year=year)
    if lacking:
        return tr(
            "Cost and jobs are for one unit of effort. The table has no effort for {names}, so give those of the "
            "whole of its last year.",
            names=numbers.listing(dict.fromkeys(lacking)),
        )
    return tr("Cost and jobs are for one unit of effort, as the table counts it.")


def options(address: Address) -> dict[str, Any]:
    given: dict[str, Any] = {name: value for name in (*_AS_THEY_ARE, *_LABELS) if (value := address.get(name))}
    for option in _BY_NAME:
        each = {name.partition(".")[2]: value for name, value in address.pairs if name.startswith(f"{option}.")}
        given[option] = each or address.get(option)
    covariates = (address.get("covariate") or "").replace("،", ",").replace("，", ",").split(",")
    return given | {
        "r_prior": address.get("r_range") or address.get("r_prior"),
        "covariates": [own.strip() for own in covariates if own.strip()],
        "force": bool(address.get("force")),
    }

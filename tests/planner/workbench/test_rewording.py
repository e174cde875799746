"""The workbench knows the readers' sentences by their words, so the two must be kept in step."""

import ast
import re
from pathlib import Path

import pytest

import planner
from planner.workbench import phrases
from planner.workbench.rewording import reworded, with_answers

ROOT = Path(planner.__file__).parents[1]
#: The source puts these together from parts, so they are provoked below.
ASSEMBLED = ("{option} is {value}, but must be", "Has no kind", "A weight on")


def test_every_known_sentence_is_still_in_the_source():
    files = [file for package in ("planner", "scenarios", "reports") for file in (ROOT / package).rglob("*.py")]
    trees = (ast.parse(file.read_text("utf-8")) for file in files if "workbench" not in file.relative_to(ROOT).parts)
    texts = [str(node.value) for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Constant)]
    source = "\n".join(texts).lower().replace("choose", "give")
    gone = [
        sentence
        for sentence in (*phrases.REPLACED, *phrases.KEPT)
        for words in re.split(r"\{\w+\}", sentence.lower().replace("choose", "give"))
        if words.strip(" .,:?'") not in source and not sentence.startswith(ASSEMBLED)
    ]
    assert gone == [], "word these in planner/workbench/phrases.py as the source now does"


@pytest.mark.parametrize(
    ("policy", "said"),
    [
        ({}, "Give this policy a value."),
        (
            {"weights": {"economic": 1}},
            "A weight on “Profit” needs a price for each stock and a cost for each fleet: add them, or remove the "
            "weight.",
        ),
    ],
)
def test_a_scenarios_mistake_is_said_in_the_words_of_the_form(policy, said):
    scenario = {
        "start_year": 2027,
        "stocks": {"cod": {"growth_rate": 0.5, "carrying_capacity": 1000, "biomass": 500}},
        "fleets": {"boats": {"effort": 10, "catchability": {"cod": 0.01}}},
        "policies": {"best": policy},
    }
    with pytest.raises(planner.InputError) as refused:
        planner.check(scenario)
    assert reworded(refused.value.mistakes[0].message) == said


@pytest.mark.parametrize(
    ("options", "said"), [({"price": 0}, "Give a number above zero."), ({"price": 1, "cost": -1}, "Give zero or more.")]
)
def test_an_options_mistake_does_not_speak_of_the_command_line(options, said):
    with pytest.raises(planner.InputError) as refused:
        planner.assess(next((ROOT / "scenarios/examples/hamoun").glob("*.csv")), **options)
    assert reworded(refused.value.mistakes[0].message) == said


def test_the_options_that_a_doubt_offers_become_answers(tmp_path):
    rows = "".join(f"{2000 + n},{100 + n * n},{150 + n},{10 + n}\n" for n in range(12))
    (table := tmp_path / "a.csv").write_text(f"year,official catch,estimated catch,effort\n{rows}")
    parts = with_answers(planner.preview(table).doubts[0].text)
    one, other = ("column", "catch=estimated catch"), ("column", "catch=official catch")
    assert [part for part in parts if not isinstance(part, str)] == [(one,), (other,), (one, other)]
    assert "--" not in "".join(part for part in parts if isinstance(part, str))


def test_a_sentence_that_is_not_known_is_kept():
    assert reworded("the tide is out. Correct it.") == "The tide is out. Correct it."

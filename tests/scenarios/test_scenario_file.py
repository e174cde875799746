"""YAML as people type it, and what they are told when it is wrong."""

import json
from pathlib import Path

import jsonschema
import pytest
from fisheries import CASES, one_stock
from hypothesis import given
from hypothesis import strategies as st

import scenarios
from planner.fishery.growth import curve
from scenarios.errors import InputError
from scenarios.loading import load_scenario
from scenarios.quantities import number, quantity
from scenarios.schema import json_schema
from scenarios.source import read
from scenarios.yaml_text import dump, parse

EXAMPLES = Path(scenarios.__file__).parent / "examples"
BASE = """\
name: Côte d'Azur, été
start_year: 1404
stocks:
  no:
    growth_rate: 0.5
    carrying_capacity: 1,000,000
    biomass: 0.6 K
    price: {1404: 2, 1410: 3}
  2020: {growth_rate: 3e-1, carrying_capacity: 500, biomass: 1.2 BMSY, price: 1}
fleets:
  boats:
    effort: 20
    cost: 8
    catchability: {no: 1e-5, 2020: 0.01}
objective: {discount_rate: 5%}
policies:
  it: {weights: {biological: 1}}
"""


@pytest.fixture
def load(tmp_path):
    def from_text(text, encoding="utf-8"):
        (tmp_path / "s.yaml").write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return load_scenario(tmp_path / "s.yaml", curve).scenario

    return from_text


def test_numbers_and_names_are_read_as_they_were_meant(load):
    scenario = load(BASE)
    assert list(scenario.stocks) == ["no", "2020"]
    assert scenario.fleets["boats"].catchability == {"no": 1e-5, "2020": 0.01}
    assert (scenario.objective.discount_rate, scenario.stocks["no"].carrying_capacity) == (0.05, 1e6)
    assert scenario.stocks["no"].price == {1404: 2, 1410: 3}


@pytest.mark.parametrize(
    "saved",
    [
        *(BASE.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        BASE.replace("\n", "\r\n"),
        BASE.replace("    ", "\t\t").replace("\n  ", "\n\t"),
        BASE.replace("effort: ", "effort:\u00a0"),
        BASE.replace("0.6 K", "۰٫۶ K").replace("5%", "５％"),
        f"```yaml\n{BASE}```\n",
        f"---\n{BASE}...\n",
    ],
)
def test_a_file_saved_another_way_is_the_same_scenario(load, saved):
    assert load(saved) == load(BASE)


def test_a_stray_byte_in_a_utf8_file_is_pointed_out(load):
    with pytest.raises(InputError, match="line 18: a character here is not UTF-8"):
        load(BASE.encode() + b"# \xa9\n")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("5%", 0.05),
        ("2/3", 2 / 3),
        ("1 497 446", 1497446),
        ("0,5", 0.5),
        ("1e-5", 1e-5),
        ("۱۲", 12),
        ("26.47万", 264_700),
    ],
)
def test_a_number_may_be_typed_in_the_usual_ways(text, value):
    assert number(text) == value


@pytest.mark.parametrize("text", ["0.9 MSY", "0.9MSY", "90% of msy", "0.9 * MSY", "0.9 × MSY"])
def test_a_multiple_may_be_typed_in_the_usual_ways(text):
    assert quantity(text, ["MSY"]) == "0.9 MSY"


def test_all_mistakes_are_reported_at_once_each_with_its_place_and_remedy(load):
    edits = {
        "growth_rate: 0.5": "growth_rte: 0.5",
        "biomass: 1.2 BMSY": "biomass: 1.2 BMYS",
        "effort: 20": "effort: -20",
        "{no: 1e-5, 2020:": "{no: 1e-5, 2021:",
        "5%": "5",
        "    cost: 8\n": "    cost: 8\n    cost: 9\n",
    }
    text = BASE
    for old, new in edits.items():
        text = text.replace(old, new)
    with pytest.raises(InputError) as caught:
        load(text)
    expected = [
        (5, "stocks.no.growth_rte", "did you mean 'growth_rate'"),
        (9, "stocks.2020.biomass", "did you mean 'BMSY'"),
        (12, "fleets.boats.effort", "found -20; must be at least 0"),
        (14, "fleets.boats.cost", "given twice, here and on line 13"),
        (15, "fleets.boats.catchability.2021", "did you mean '2020'"),
        (16, "objective.discount_rate", "write 5%"),
    ]
    for mistake, (line, key, words) in zip(caught.value.mistakes, expected, strict=True):
        assert (Path(mistake.file).name, mistake.line, mistake.key) == ("s.yaml", line, key)
        assert words in mistake.message


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (one_stock(stock={"growth_rate": 2.1}), "more than the whole stock"),
        (one_stock(stock={"biomass": 600_000}), "600.00 times carrying_capacity"),
        (one_stock(stock={"price": "5,500"}), "two readings: write 5500 or 5.500"),
        (one_stock(stock={"price": {2005: 3}}), "add one for start_year, 2000"),
        (one_stock(stock={"price": None}), "needs a price for each stock"),
        (one_stock(stock={"biomass": float("nan")}), "expected a finite number"),
        (one_stock(stock={"model": "pella-tomlinson"}), "needs a shape"),
        (one_stock({"effort": 1, "catch": 2}), "has effort and catch: give exactly one"),
        (one_stock({"weights": {"biological": 0}}), "a weight above 0"),
        (one_stock({"rule": "strict"}), "write ICES, or set"),
        (one_stock(limits={"rebuild_by": 10}), "a calendar year from 2000 on"),
        (one_stock(limits={"max_catch": {"cdo": 5}}), "did you mean 'cod'"),
        (one_stock(format=2), "format"),
        (one_stock(stock={"biomass": "60%"}), r"a percentage of what\? Write 60% K or 60% BMSY"),
        (one_stock({"effort": "80%"}), "Write 80% current"),
        (one_stock(limits={"max_catch": {1404: 90}}), "1404 is far from start_year, which is 2000"),
        (one_stock(limits={"max_catch": {"2001-2003": 90}}), "write {2001: ..., 2004: ...}"),
        (one_stock(limits={"max_catch": [90, 80]}), "the year from which it holds"),
        (one_stock(limits={"max_catch": "90 t"}), "with no unit"),
        (one_stock(fleet={"catchability": {"cod：0.01": None}}), "full-width"),
        ("name: x\nstart_year：2000\nstocks: {}\n", "line 3: .*full-width"),
        (3, "expected a YAML file, its text or a mapping"),
    ],
)
def test_a_scenario_that_makes_no_sense_is_refused_with_the_reason(scenario, message):
    with pytest.raises(InputError, match=message):
        load_scenario(scenario, curve)


def many(entry, count):
    return {f"n{index}": entry for index in range(count)}


STOCKS, FLEET = one_stock()["stocks"], one_stock()["fleets"]["boats"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("#" * 5_000_001, "over the limit of 5 MB"),
        ("a: " + "[" * 21 + "]" * 21, "nested more than 20 deep"),
        ("a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 10}]\n" for n in range(12)), "aliases written"),
        (dump(one_stock(stocks=STOCKS | many(STOCKS["cod"], 1000))), "over the limit of 1,000"),
        (dump(one_stock(fleets=many(FLEET, 501))), "over the limit of 500"),
        (dump(one_stock(policies=many({"effort": 1}, 201))), "over the limit of 200"),
        (dump(one_stock(horizons={"long": 201})), "at most 200"),
        (dump(one_stock(stocks=STOCKS | many(STOCKS["cod"], 900), horizons={"long": 200})), "limit of 200,000"),
        ("a: !!python/object/apply:os.getcwd []", "tags such as"),
    ],
    ids=range(9),
)
def test_input_past_the_limits_is_refused(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@given(
    st.recursive(
        st.none() | st.integers(-(10**9), 10**9) | st.floats(allow_nan=False, allow_infinity=False)
        | st.sampled_from(["no", "1e5", "010", "null", "5%", "a: b", "<<", "=1+1", "میگو", "2020", "```"]),
        lambda inner: st.dictionaries(st.sampled_from(["no", "2020", "1e5", "~", "鲐鱼", "a b"]), inner, min_size=1),
    )
)  # fmt: skip
def test_what_is_written_reads_back_the_same(data):
    assert parse(dump({"it": data}), "s.yaml")[0] == {"it": data}


def test_the_json_schema_accepts_every_example_and_refuses_a_misspelt_key():
    validator = jsonschema.Draft202012Validator(json.loads(json_schema()))
    examples = [EXAMPLES / name / f"{name}.yaml" for name in ("mackerel", "mixed", "rebuilding")]
    for file in (*CASES.glob("*.yaml"), *examples):
        validator.validate(read(file).data)
        validator.validate(parse(load_scenario(file, curve).as_yaml(), "s.yaml")[0])
    validator.validate(one_stock(fleet={"catchability": 0.01}))
    assert not validator.is_valid(one_stock(limits={"max_cath": 1}))

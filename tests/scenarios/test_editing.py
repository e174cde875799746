import io
import re
import zipfile
from copy import deepcopy
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planner
from scenarios.editing import ScenarioFile
from scenarios.rewriting import rewrite
from scenarios.yaml_text import parse

EXAMPLES = Path(__file__).parents[2] / "scenarios" / "examples"
TEXTS = [(EXAMPLES / name / f"{name}.yaml").read_text("utf-8") for name in ("mackerel", "mixed", "rebuilding")]
MACKEREL = TEXTS[0]
VALUES = st.recursive(
    st.sampled_from([None, True, 0, 1.5e-7, "0.5 BMSY", "15%", "no", "010", "a: b", "#x", "میگو", "it's", "", ["a"]]),
    lambda inner: st.dictionaries(st.sampled_from(["2027", "no", "کیلکا", "a b", "x: y", "007"]), inner, max_size=3),
    max_leaves=4,
)


def data_of(text):
    return parse(text, "")[0]


def changed(text, change):
    change(data := data_of(text))
    return rewrite(text, data)


def mappings(data):
    yield data
    for value in data.values():
        if isinstance(value, dict):
            yield from mappings(value)


@settings(max_examples=150)
@given(st.sampled_from(TEXTS), st.data())
def test_any_change_reads_back_and_keeps_every_comment_and_every_other_section(text, draws):
    before = data_of(text)
    data = deepcopy(before)
    place = draws.draw(st.sampled_from(list(mappings(data))))
    key, items = draws.draw(st.sampled_from(list(place))), list(place.items())
    match draws.draw(st.sampled_from(["set", "add", "remove", "rename", "shuffle"])):
        case "set":
            items = [(own, draws.draw(VALUES) if own == key else value) for own, value in items]
        case "add":
            items.append(("new", draws.draw(VALUES)))
        case "remove":
            items = [item for item in items if item[0] != key]
        case "rename":
            items = [("نو: x" if own == key else own, value) for own, value in items]
        case "shuffle":
            items = draws.draw(st.permutations(items))
    place.clear()
    place.update(items)
    after = rewrite(text, data)
    assert data_of(after) == data
    assert all(comment in after for comment in re.findall("#.*", text))
    if data.get("start_year") == before["start_year"]:
        assert re.search("start_year.*", text)[0] in after


def test_a_changed_value_changes_its_own_characters_only():
    def change(data):
        data["policies"]["balanced"]["weights"]["economic"] = 2.5
        data["stocks"]["mackerel"]["price"] = 60

    expected = MACKEREL.replace("economic: 1,", "economic: 2.5,").replace("price: 5500 ", "price: 60   ")
    assert changed(MACKEREL, change) == expected
    assert changed(MACKEREL.replace("\n", "\r\n"), change) == expected.replace("\n", "\r\n")


def test_a_policy_moves_with_its_comments():
    text = "policies:\n  a: {effort: 1}  # first\n  # about b\n  b:\n    effort: 2\nname: x\n"
    after = changed(text, lambda data: data.update(policies=dict(reversed(data["policies"].items()))))
    assert after == "policies:\n  # about b\n  b:\n    effort: 2\n  a: {effort: 1}  # first\nname: x\n"


def test_a_change_to_an_anchored_value_leaves_its_aliases_as_they_were():
    text = "fleets:\n  a: &usual {cost: 1, jobs: 2}  # kept\n  b: *usual\n  c: {<<: *usual, jobs: 3}\n"
    after = changed(text, lambda data: data["fleets"].update(a={"cost": 9, "jobs": 2}))
    expected = {"a": {"cost": 9, "jobs": 2}, "b": {"cost": 1, "jobs": 2}, "c": {"cost": 1, "jobs": 3}}
    assert data_of(after)["fleets"] == expected
    assert "{cost: 9, jobs: 2}  # kept" in after


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("۲۵۰۰۰۰", 250000),
        ("۰٫۹ MSY", "0.9 MSY"),
        ("۱۵٪", "15%"),
        ("None", None),
        ("۱۴۰۴: ۲۰۰، ۱۴۰۵:none", {"1404": 200, "1405": None}),
        ("２０２７：5", {"2027": 5}),
        ("2027: 1, 2027: 2", "2027: 1, 2027: 2"),
        ("a: [", "a: ["),
    ],
)
def test_typed_values(typed, value):
    assert ScenarioFile.value_of(typed) == value
    assert ScenarioFile.value_of(ScenarioFile.typed(value)) == value


def test_a_file_that_changed_meanwhile_is_not_saved_over(tmp_path):
    (file := tmp_path / "a.yaml").write_text("name: a\n")
    opened = planner.read_scenario(file)
    file.write_text("name: theirs\n")
    assert not opened.with_data({"name": "ours"}).save_over(opened)
    assert file.read_text() == "name: theirs\n"
    assert opened.with_data({"name": "ours"}).save_over(planner.read_scenario(file))
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.yaml", "name: ours\n")]


def test_a_packed_scenario_holds_its_tables_under_names_of_their_own(tmp_path):
    for stock in "ab":
        (tmp_path / stock).mkdir()
        (tmp_path / stock / "history.csv").write_text(stock)
    (file := tmp_path / "a" / "s.yaml").write_text(
        "stocks: {a: {history: history.csv}, b: {history: ../b/history.csv}}"
    )
    name, content = planner.read_scenario(file, within=tmp_path).packed()
    archive = zipfile.ZipFile(io.BytesIO(content))
    stocks = data_of(archive.read("s.yaml").decode())["stocks"]
    assert (name, [archive.read(stock["history"]) for stock in stocks.values()]) == ("s.zip", [b"a", b"b"])

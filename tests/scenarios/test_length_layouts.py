"""However a table of lengths is laid out, it gives its fish once each, or is refused with the cause."""

import csv
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from fisheries import CASES
from hypothesis import given
from hypothesis import strategies as st
from workbook_files import save

import planner
from scenarios.errors import InputError
from scenarios.lengths import Reading, read_lengths

FISH = {(2010, 11): 20, (2010, 13): 31, (2010, 15): 9, (2011, 11): 7, (2011, 13): 12, (2011, 15): 16}
WEIGHED = CASES / "inputs/weights-by-length.csv"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("lengths") / "fish.csv"

    def read(text, **how):
        path.write_text(text.replace("|", "\n"), encoding="utf-8")
        return read_lengths(path, Reading(**how))

    return read


def tally(fish):
    counts = Counter()
    for code, length, count in zip(fish.date.codes, fish.length, fish.count, strict=True):
        counts[fish.date.names[code].year, length] += count
    return +counts


@pytest.mark.parametrize(
    "text",
    [
        "year,11,13,15|2010,20,31,9|2011,7,12,16",
        "Length,10-12,12-14,14+|2010,20,31,9|2011,7,12,16",
        ",L11,L13,L15,N|2010,20,31,9,60|2011,7,12,16,35",
        "Survey||Year;Length (cm);;|;11,0;13,0;15,0|2010;20;31;9|2011;7;12;16|Total;27;43;25",
        "date,11 cm,13 cm,15 cm,Total|2010-04-17,20,31,9,60|2011-05-20,7,12,16,35|Everything,27,43,25,95",
        "season,15,13,11|2010/11,9,31,20|2011/12,16,12,7|2012/13,0,0,0",
        "سال,جنس,۱۱,۱۳,۱۵|2010,نر,15,30,4|2010,ماده,5,1,5|2011,نر,7,12,16",
        "length,2010,2011,Both years|11,20,7,27|13,31,12,43|15,9,16,25",
        "length,2010/11,2011/12,2012/13|11,20,7,0|13,31,12,0|15,9,16,0",
        "length,Jan 2010,Jul 2010,2010,Jan 2011|11,15,5,20,7|13,1,30,31,12|15,4,5,9,16",
        "Length,Year,|,2010,2011|11,20,7|13,31,12|15,9,16",
        "year,length,F,M,unsexed,All|2010,11,10,9,1,20|2010,13,1,30,0,31|2010,15,4,5,0,9|"
        "2011,11,7,0,0,7|2011,13,6,6,0,12|2011,15,1,1,14,16",
    ],
)
def test_every_layout_of_counts_gives_the_same_fish(read, text):
    fish = read(text)
    assert tally(fish) == FISH
    assert fish.edges.tolist() == [10, 12, 14, 16]


def test_a_column_of_lengths_for_each_year_under_a_title_that_gives_the_unit(read):
    fish = read("Fork length (mm)||2010,2011|410,640|350,NA|410,570|,570")
    assert tally(fish) == {(2010, 410): 2, (2010, 350): 1, (2011, 640): 1, (2011, 570): 2}
    assert (fish.unit, fish.single_fish, fish.warnings) == ("mm", True, ())


def test_the_published_lengths_are_read_unchanged(shared):
    path = shared / "data/published/lengths_years_across.csv"
    with path.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert tally(read_lengths(path)) == Counter(
        (int(y), float(cell)) for row in rows for y, cell in row.items() if cell
    )


def test_classes_across_a_dataframe_and_across_a_sheet_behind_the_notes(tmp_path):
    frame = pd.DataFrame({11: [20, 7], 13: [31, 12], 15: [9, 16]}, index=pd.Index([2010, 2011], name="year"))
    rows = [["Year", "Length (mm)"], [None, 11, 13, 15], [2010, 20, 31, 9], [2011, 7, 12, 16]]
    book = save(tmp_path / "t.xlsx", {"notes": [["Lengths"]], "data": rows}, ["A1:A2", "B1:D1"])
    assert tally(read_lengths(frame)) == tally(read_lengths(book)) == FISH
    assert read_lengths(book).unit == "mm"


@given(st.integers(0, 10**6), st.text("bcdfgh", min_size=4, max_size=8), st.sampled_from(["sex", "area", "gear"]))
def test_a_total_under_any_name_and_in_any_place_is_left_out(read, seed, name, header):
    random = np.random.default_rng(seed)
    parts = random.integers(1, 60, (random.integers(2, 5), 9))
    blocks = [(f"part {index}", counts) for index, counts in enumerate(parts)]
    blocks.insert(random.integers(len(blocks) + 1), (name, parts.sum(axis=0)))
    long = "|".join(f"{label},{10 + at},{count}" for label, counts in blocks for at, count in enumerate(counts))
    wide = "|".join(",".join(map(str, [label, *counts])) for label, counts in blocks)
    for text in (f"{header},length,count|{long}", f"{header},{','.join(map(str, range(10, 19)))}|{wide}"):
        fish = read(text)
        assert np.bincount(fish.length_class, fish.count).tolist() == parts.sum(axis=0).tolist()
        assert any(name in note and "left out" in note for note in fish.notes)


def test_a_fishs_serial_number_is_no_count(read):
    fish = read("number,length|" + "|".join(f"{n + 1},{20 + n * n % 7}" for n in range(12)))
    assert (fish.single_fish, fish.count.sum()) == (True, 12)


def test_lengths_at_earlier_ages_are_no_classes(read):
    assert read("length,L1,L2,L3|30,9,17,24|30,8,15,22|34,9,16,25").length.tolist() == [30, 30, 34]


def test_a_column_of_units_gives_the_unit(read):
    assert read("length,unit,count|110,mm,2|130,mm,1").unit == "mm"


@pytest.mark.parametrize("header", ["number (per kg)", "n/t", "Catch (numbers)", "abundance (n/km2)"])
def test_numbers_for_each_unit_of_weight_are_numbers(read, header):
    assert read(f"length,{header}|11,2|13,1", columns={"count": header}).count.tolist() == [2, 1]


@pytest.mark.parametrize(
    "header",
    [
        "catch_kg",
        "Catch (t)",
        "count (kg)",
        "landings in tonnes",
        "biomass",
        "weight (kg)",
        "صید (کیلوگرم)",
        "渔获量/吨",
    ],
)
def test_kilograms_are_never_counted_as_fish(read, header):
    text = WEIGHED.read_text(encoding="utf-8").replace("catch_kg", header)
    for columns in (None, {"count": header}):
        with pytest.raises(InputError, match="divide each by the weight of one fish"):
            read(text, columns=columns)


def test_weights_by_length_give_the_true_z_once_they_are_divided_as_the_refusal_says():
    with pytest.raises(InputError, match=r"'catch_kg' speaks of weight"):
        planner.lengths(WEIGHED, linf=60, k=0.3, m=0.45)
    table = pd.read_csv(WEIGHED)
    table["count"] = table.pop("catch_kg") / (1e-5 * table["length (cm)"] ** 3)
    assert planner.lengths(table, linf=60, k=0.3, m=0.45).z == pytest.approx(1.2, rel=0.03)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Catch at length (tonnes)|length,2010,2011|11,2,1|13,9,1", "speaks of weight"),
        ("length,2010,2011|cm,kg,kg|11,2,1|13,9,1|15,3,3", "speaks of weight"),
        ("Weight (g)|2010,2011|410,640|350,570", "speaks of weight"),
        ("length,measure,count|11,number,2|11,kg,0.1", "row 3, column 'measure'.*marks a weight"),
        ("length,11,13,15|number,2,5,3|percent,20,50,30", "row 3.*marks no count"),
        ("Size (g),count|11,2|13,1", "is a weight, not a length"),
        ("length,unit|11,cm|130,mm", "gives cm and mm"),
        ("stock,length|north,11|south,12", "more than one species or stock"),
        (",2010,2011|11,20,7|13,31,12|15,9,16", "also 'column 1'.*head it 'length'"),
        ("Talla,2010,2011|10-12,20,7|12-14,31,12", "also 'Talla'.*head it 'length'"),
        ("2010,2011|0,0|31,12|9,0", "many zeros"),
        ("2010,2011|41,64|35,5x", "row 3, column '2011'.*not a number"),
        ("year,11,13,15|2010,20,-1,9", "row 2, column '13'.*negative"),
        ("2.010;2.011;2.012|41;64;67|35;57;66", "write them as in 2019"),
        ("year,,13,15,17|2010,1,2,3,4", "'column 2' holds numbers"),
        ("year,11,13,1S,15,17|2010,1,2,3,4,5", "'1S' holds numbers"),
        ("length,seen|10-12,5|12-14,9|14-16,2", '--column "count=seen"'),
        ("length,gear,seen|" + "|".join(f"{n},{g},{n % 5}" for n in range(10, 20) for g in "ab"), "count=seen"),
    ],
)
def test_what_could_be_misread_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_counts_that_are_merged_over_classes_are_refused(tmp_path):
    book = save(tmp_path / "t.xlsx", {"data": [["length", 2010, 2011], [11, 5, 1], [13, None, 2]]}, ["B2:B3"])
    with pytest.raises(InputError, match=r"row 2, column '2010'.*merged"):
        read_lengths(book)


def test_what_was_read_as_what_is_printed_first(harvest, tmp_path):
    (tmp_path / "fish.csv").write_text("FL (cm),gear,Freq\n11,a,2\n13,a,9\n13,b,4\n", encoding="utf-8")
    assert " ".join(harvest("lengths fish.csv --no-report").stdout.split()).startswith(
        "Read from fish.csv: lengths in 'FL (cm)'; numbers of fish in 'Freq'. Columns not used: 'gear'. "
        "Counts are added up whatever 'gear' may say."
    )

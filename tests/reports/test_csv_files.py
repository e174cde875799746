import csv
import hashlib
import io

import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from reports import csv_files
from reports.csv_files import Digest, column_types, from_csv

AWKWARD = ["2020", "007", "NA", "nan", "no", "True", "=1+1", "'=1+1", "'tis", "-", "@x", ' a, "b" ', "a\nb", "میگو"]


def to_csv(table):
    return b"".join(csv_files.to_csv(table))


def read_back(table):
    return from_csv(io.BytesIO(to_csv(table)), column_types(table))


def test_a_table_is_the_same_however_many_pieces_it_is_written_and_read_in(monkeypatch):
    whole = pd.array([1, 2, 3, None, 5], "Int64")
    table = pd.DataFrame({"stock": ["a", "=b", None, None, "鲐鱼"], "whole": whole, "number": [0.1, 2, 3, 4, None]})
    at_once = to_csv(table)
    monkeypatch.setattr(csv_files, "_ROWS", 2)
    assert to_csv(table) == at_once
    pd.testing.assert_frame_equal(read_back(table), table)


@given(st.lists(st.sampled_from([b"a", b"\r", b"\n", b"\r\n", b"b\n\n"]), min_size=1))
def test_the_hash_of_the_pieces_is_that_of_the_file_without_its_mark_and_line_ends(pieces):
    digest = Digest()
    for piece in (b"\xef\xbb\xbf", *pieces):
        digest.add(piece)
    assert str(digest) == hashlib.sha256(b"".join(pieces).replace(b"\r", b"").rstrip(b"\n")).hexdigest()


def test_awkward_names_read_back_as_they_were_in_cells_and_in_headers():
    table = pd.DataFrame(dict.fromkeys(AWKWARD, AWKWARD))
    pd.testing.assert_frame_equal(read_back(table), table)


@given(st.lists(st.tuples(st.floats(), st.integers(-(2**62), 2**62), st.booleans()), min_size=1))
def test_numbers_read_back_to_the_last_bit(rows):
    table = pd.DataFrame(rows, columns=["number", "whole", "flag"])
    pd.testing.assert_frame_equal(read_back(table), table, check_exact=True)


def test_no_text_is_a_formula_and_negative_numbers_stay_numbers():
    content = to_csv(pd.DataFrame({"=name": ["=1+1", "+x", "-x", "@x"], "profit": -1.5}))
    assert list(csv.reader(io.StringIO(content.decode()))) == [
        ["'=name", "profit"],
        *([name, "-1.5"] for name in ("'=1+1", "'+x", "'-x", "'@x")),
    ]


def test_only_a_file_that_needs_one_has_a_byte_order_mark():
    assert to_csv(pd.DataFrame({"stock": ["鲐鱼"]})).startswith(b"\xef\xbb\xbfstock")
    assert to_csv(pd.DataFrame({"stock": ["hake"]})).startswith(b"stock")


def test_empty_text_and_missing_text_each_stay_so():
    table = pd.DataFrame({"empty": ["", "a"], "missing": [None, "a"]})
    assert read_back(table)["empty"].tolist() == ["", "a"]
    assert read_back(table)["missing"].isna().tolist() == [True, False]


def test_a_table_without_rows_keeps_its_columns():
    assert list(read_back(pd.DataFrame({"policy": [], "year": []}))) == ["policy", "year"]

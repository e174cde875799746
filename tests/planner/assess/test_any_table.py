"""A clean table, dressed up under made-up names, is read as it was or refused by name. It never gives other numbers."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from known_fishery import CATCH, CLEAN, CPUE, WITH_EFFORT, YEARS, by_fleet, by_month, records

from planner import InputError, assess

SIZE = len(YEARS)


class Dresser:
    """Each method returns the table with more to it. `causes` gathers what a refusal may name."""

    def __init__(self, seed):
        self.random, self.causes, self.asked = np.random.default_rng(seed), [], {}
        self.may_end = {2024}

    def word(self):
        word = "".join(self.random.choice(list("bdfgkmvz")) + self.random.choice(list("aeiou")) for _ in range(4))
        self.causes.append(word)
        return word

    def header(self, known):
        return self.random.choice(["{0}_{1}", "{1} {0}", "{0} {1}"]).format(known, self.word())

    def yearly(self, table, values):
        return table["year"].map(dict(zip(YEARS, values, strict=True)))

    def noise(self, spread):
        return self.random.lognormal(0, spread, SIZE)

    def shares(self, count):
        parts = np.array([self.noise(self.random.choice([0, 0.4])) * self.random.uniform(1, 3) for _ in range(count)])
        return parts / parts.sum(axis=0)

    # Columns

    def count_of_hauls(self, table):
        counts = (100 * self.noise(self.random.uniform(0.01, 0.4))).round()
        return table.assign(**{self.header(self.random.choice(["survey", "cpue"])): self.yearly(table, counts)})

    def climate(self, table):
        values = self.random.normal(0, 1, SIZE) + self.random.choice([0, 5, 100])
        return table.assign(**{self.header("index"): self.yearly(table, values.round(2))})

    def spread_of_the_index(self, table):
        if "cpue" not in table:
            return table
        return table.assign(**{self.header("cpue"): self.yearly(table, 0.2 * CPUE * self.noise(0.2))})

    def second_estimate(self, table):
        ratio = self.random.uniform(0.7, 1.3) * self.noise(self.random.uniform(0, 0.1))
        table = table.assign(**{self.header("landings"): table["catch"] * self.yearly(table, ratio)})
        return table.rename(columns={"catch": self.header("landings")}) if self.random.random() < 0.5 else table

    def remarks(self, table):
        return table.assign(**{self.word(): self.random.normal(size=len(table)), self.word(): self.word()})

    # Rows

    def fleets(self, table):
        return by_fleet({self.word(): share for share in self.shares(3)}, table)

    def total_as_a_fleet(self, table):
        return pd.concat([self.fleets(table), table.assign(fleet=self.word())], ignore_index=True)

    def kilograms(self, table):
        table = self.fleets(table)
        small = table["fleet"] == table["fleet"].iloc[0]
        return table.assign(
            catch=table["catch"] * np.where(small, 1000, 1), **{self.word(): np.where(small, "kg", "t")}
        )

    def another_stock(self, table):
        label, other = self.word(), table.assign(catch=CATCH * self.noise(0.3))
        tables = [table.assign(**{label: self.word()}), other.assign(**{label: self.word()})]
        if self.random.random() < 0.5:
            tables = [own.assign(fleet=self.word()) for own in tables]
        return pd.concat(tables, ignore_index=True)

    def months(self, table):
        return by_month(table, range(1, self.random.choice([5, 13])))

    def part_year(self, table):
        self.may_end, self.causes = {2023}, [*self.causes, "2024"]
        if self.random.random() < 0.5:
            return by_month(table).query(f"year < 2024 or month < {self.random.integers(2, 11)}")
        part = np.where(YEARS == 2024, self.random.uniform(0, 0.52), 1)
        return table.assign(**{own: table[own] * part for own in ("catch", "effort") if own in table})

    # Layouts

    def subtotal(self, table):
        parts = [table["catch"] * self.yearly(table, share) for share in self.shares(3)]
        columns = {self.header("catch"): values for values in (*parts, parts[0] + parts[1])}
        return table.drop(columns="catch").assign(**columns)

    def discards(self, table):
        thrown = table["catch"] * self.random.uniform(0.05, 0.4, len(table))
        landed = table.assign(catch=table["catch"] - thrown)
        if self.random.random() < 0.5:
            return landed.rename(columns={"catch": "landings"}).assign(discards=thrown)
        label = self.word()
        return pd.concat([landed.assign(**{label: "Landings"}), table.assign(catch=thrown, **{label: "Discards"})])

    def across(self, table):
        if "month" in table or table["year"].duplicated().any():
            return table
        turned = table.set_index("year").select_dtypes("number").T
        return turned.rename_axis(self.word()).reset_index()


COLUMNS = ["count_of_hauls", "climate", "spread_of_the_index", "remarks"]
ROWS = [None, "fleets", "total_as_a_fleet", "kilograms", "another_stock", "months", "part_year"]
LAYOUTS = [None, "subtotal", "discards", "second_estimate", "across"]


def dressed(seed, clean, steps):
    dresser, table = Dresser(seed), clean
    for step in filter(None, steps):
        table = getattr(dresser, step)(table)
    return dresser, table.sample(frac=1, random_state=seed)


@settings(max_examples=200)
@given(
    st.integers(0, 2**32 - 1),
    st.booleans(),
    st.lists(st.sampled_from(COLUMNS), max_size=2, unique=True),
    st.sampled_from(ROWS),
    st.sampled_from(LAYOUTS),
)
def test_the_records_are_the_clean_ones_or_the_cause_is_named(seed, has_effort, columns, rows, layout):
    dresser, table = dressed(seed, WITH_EFFORT if has_effort else CLEAN, [*columns, rows, layout])
    try:
        found = records(table)
    except InputError as error:
        assert any(cause in str(error) for cause in dresser.causes), str(error)
        return
    assert rows != "another_stock"
    assert found.years[-1] in dresser.may_end
    size = len(found.years)
    assert found.total_catch == pytest.approx(CATCH[:size])
    assert list(found.indices) == ([] if has_effort else ["cpue"])
    rates = found.total_catch / found.effort.sum(axis=0) if has_effort else found.indices["cpue"]
    assert rates == pytest.approx(CPUE[:size], rel=1e-4)


@pytest.mark.parametrize(
    "steps",
    [["remarks", "total_as_a_fleet"], ["kilograms", "discards"], ["months", "discards"], ["remarks", "across"]],
    ids=" ".join,
)
def test_what_leaves_no_doubt_is_not_refused_and_gives_the_clean_yield(steps):
    results = assess(dressed(1, WITH_EFFORT, steps)[1], draws=20, method="likelihood")
    assert results.dynamic.msy == pytest.approx(assess(CLEAN, draws=20, method="likelihood").dynamic.msy, rel=1e-4)

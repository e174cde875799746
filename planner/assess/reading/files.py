"""From files to tables whose columns each hold one quantity and have a role."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from planner.assess.reading.labels import LONGEST_NAME, Labels
from planner.assess.reading.remarks import Remarks, headers, naming
from planner.assess.reading.units import mass_column
from planner.assess.vocabulary import (
    ABOUT,
    AMOUNT_ROLES,
    DATE,
    ERRORS,
    INDEX_ROLES,
    LANDED,
    PERIOD,
    ROLES,
    says,
    terms,
)
from scenarios.errors import InputError
from scenarios.tables.across import VALUE
from scenarios.tables.headers import is_unit, key, match
from scenarios.tables.masses import mass_unit
from scenarios.tables.read import Named, checked_columns, read_records, with_roles
from scenarios.tables.table import Column, Table, find_header, missing_role

Source: TypeAlias = Path | pd.DataFrame

_VALUES = {VALUE, "values", "obsvalue", "amount", "quantity", "weight", "obs", "estimate", "مقدار", "数值", "数量"}
_MOST_MEASURES = 100


@dataclass(frozen=True)
class Asked:
    """The options that bear on reading."""

    columns: Named = field(default_factory=dict)
    effort: Sequence[str] = ()
    covariates: Sequence[str] = ()  # their headers
    storms: bool = False  # they are to be tried as a covariate
    stock: str | None = None
    last_year: int | None = None
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None


def read_files(sources: Sequence[Source], asked: Asked, said: Remarks) -> list[Table]:
    named = checked_columns(asked.columns, ROLES)
    found: list[tuple[Table, str | None, str]] = []
    for number, source in enumerate(sources, start=1):
        table = read_records(source, ROLES, named, sheet=asked.sheet, decimal=asked.decimal, encoding=asked.encoding)
        if isinstance(source, pd.DataFrame) and len(sources) > 1:
            name = f"table {number}"
            table = replace(table, name=name, columns=tuple(replace(own, source=name) for own in table.columns))
        said.notes += table.notes
        role = next((role for role, given in named.items() if any(_is_file(source, own) for own in given)), None)
        stem = source.stem if isinstance(source, Path) and len(sources) > 1 else ""
        if role == "ignore":
            said.notes.append(f"Left out {table.name}.")
        elif role == "error" or (role is None and says(stem, ERRORS) and not _has_catch_or_effort(table)):
            found.append((table, "error", stem))
        else:
            found.append((_spread(table, named, said), role, stem))
    if not found:
        raise InputError("None of the files holds catches. Give the table of catches too.")
    named = {
        role: [own for own in given if not any(_is_file(source, own) for source in sources)]
        for role, given in named.items()
    }
    everything = [column for table, _, _ in found for column in table.columns]
    for header in (*(own for given in named.values() for own in given), *asked.covariates):
        if not any(is_headed(column, header) for column in everything):
            names = " and ".join(table.name for table, _, _ in found)
            find_header(names, header, [own.header for own in everything], [own.label for own in everything])
    tables = [_settled(table, named, asked, role, stem) for table, role, stem in found]
    if not any("catch" in table for table in tables):
        raise missing_role(tables[0].name, "catch", [column.header for column in tables[0].columns])
    for table in tables if len(tables) > 1 else ():
        _refuse_if_idle(table, asked)
    return tables


def is_headed(column: Column, header: str) -> bool:
    return header.strip() == column.header or key(header) in (key(column.header), key(column.label))


def _has_catch_or_effort(table: Table) -> bool:
    return any(table.all(role) for role in ("catch", "effort"))


def _is_file(source: Source, name: str) -> bool:
    return isinstance(source, Path) and Path(name).name == source.name and bool(source.suffix)


def _role_of(text: str) -> str | None:
    return claim.role.name if (claim := match(text, ROLES)) else None


def _spread(table: Table, named: Mapping[str, list[str]], said: Remarks) -> Table:
    """Where a label says what each row's number is (landings, discards, effort), each kind gets its own column."""
    numeric = [column for column in table.columns if not column.is_words]
    catches = [
        own
        for own in numeric
        if any(is_headed(own, header) for header in named.get("catch", ()))
        or (own.role == "catch" and not says(own.qualifier, ABOUT))
    ]
    values = catches or [own for own in numeric if key(own.label) in _VALUES or is_unit(own.header) > bool(own.role)]
    if len(values) != 1:
        return table
    (value,), kept = values, [header for role in ("fleet", "stock", "part", "ignore") for header in named.get(role, ())]
    for label in table.columns:
        if not label.is_words or len(label.cells.values) > _MOST_MEASURES or any(is_headed(label, h) for h in kept):
            continue
        if max(len(str(cell)) for cell in label.cells.values) > LONGEST_NAME:  # remarks
            continue
        kinds = Labels.of(label)
        texts = kinds.names
        claims = [claim for text in texts if (claim := match(text, ROLES)) and not claim.weak]
        roles = {claim.role.name for claim in claims}
        prefix = label.role if label.role in INDEX_ROLES and not catches else ""
        if catches:  # fleets may be called "Trawl catch" or "Survey"
            plain = {claim.role.name for claim in claims if not claim.qualifier}
            is_measure = len(texts) > 1 and ("discards" in roles or "catch" in plain)
        else:
            is_measure = bool(prefix or roles & set(AMOUNT_ROLES))
        if not is_measure:
            continue
        label.refuse(value.cells.filled() & ~label.cells.filled(), "does not say what the row holds. Fill it in.")
        unit = value.unit or (value.header if mass_unit(value.header) else "")
        columns = []
        for text in filter(None, texts):
            opening = prefix or ("catch" if catches else "")
            header = text if _role_of(text) in AMOUNT_ROLES else f"{opening} {text}".strip()
            header += f" ({unit})" if unit and _role_of(header) in ("catch", "discards") and "(" not in header else ""
            columns.append(replace(value.only(kinds.codes == texts.index(text)), header=header, label=text))
        said.notes.append(f"{table.name}: the column {label.header!r} says what each row's {value.header!r} is.")
        return replace(table, columns=(*(own for own in table.columns if own not in (label, value)), *columns))
    return table


def _settled(table: Table, named: Mapping[str, list[str]], asked: Asked, whole: str | None, stem: str) -> Table:
    """`whole` is the role that the user gave the file, and `stem` its name, which may tell one."""
    own = {
        role: [header for header in given if any(is_headed(column, header) for column in table.columns)]
        for role, given in named.items()
    }
    landed = own.pop("landings", None)
    if landed is not None:
        own["catch"] = [*own.get("catch", ()), *landed]
    table = with_roles(table, ROLES, own)
    if "year" not in table:
        dates = [c.header for c in table.columns if "year" in terms(c.header) or says(c.header, DATE)]
        dates = dates or [c.header for c in table.all(None) if says(c.header, PERIOD) and c.is_words]
        if len(dates) != 1:
            raise missing_role(table.name, "year", [column.header for column in table.columns])
        table = with_roles(table, ROLES, own | {"year": dates})
    if whole == "error":
        return _of_errors(table, stem)
    role = whole or next((role for term in terms(stem)[::-1] if (role := _role_of(term)) in AMOUNT_ROLES), None)
    is_landed = role == "landings" or says(stem, LANDED)
    role = "catch" if role == "landings" else role
    if (role and role in table) or (role in own and not whole):
        role = None
    if role is None and "catch" not in table and "catch" not in own and mass_column(table):
        role = "catch" if any(key(column.label) in _VALUES for column in table.columns) else None

    def settle(column: Column) -> Column:
        if column.role in (None, *INDEX_ROLES) and any(is_headed(column, header) for header in asked.covariates):
            return replace(column, role="covariate")
        if any(is_headed(column, header) for header in landed or ()):
            return replace(column, label=f"{column.label} landed")
        is_value = key(column.label) in _VALUES
        if role and column.role is None and not column.is_words and (is_value or _may_be_amount(column, stem, whole)):
            label = column.label if not is_value else "landings" if is_landed else role
            return replace(column, role=role, label=label, qualifier="" if is_value else label, named=bool(whole))
        return column

    return replace(table, columns=tuple(map(settle, table.columns)))


def _of_errors(table: Table, stem: str) -> Table:
    """Each column of numbers is headed as its index is, and the file's name may say what kind of error it holds."""
    kind = " ".join(term for term in terms(stem) if says(term, ERRORS))
    columns = [
        replace(own, role="error", header=f"{own.header} {kind or 'error'}", named=False)
        if own.role in (None, *INDEX_ROLES) and not own.is_words
        else own
        for own in table.columns
    ]
    return replace(table, columns=tuple(columns))


def _may_be_amount(column: Column, stem: str, whole: str | None) -> bool:
    return bool(stem or whole) and not says(column.header, PERIOD) and column.header != "Unnamed: 0"


def _refuse_if_idle(table: Table, asked: Asked) -> None:
    useful = {*AMOUNT_ROLES, "error", "covariate", "vessels", "days", "fishers"}
    if not any(own.role in useful or any(is_headed(own, h) for h in asked.effort) for own in table.columns):
        unknown = [column for column in table.all(None) if not column.is_words]
        if unknown:
            raise InputError(
                f"{table.name}: nothing says what {headers(unknown)} may hold. Name a column, as in "
                f'{naming("cpue", unknown[0])}, or all those of the file, as in --column "cpue={table.name}". '
                f'To do without the file, give --column "ignore={table.name}".'
            )

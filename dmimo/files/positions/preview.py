"""The first rows of a file, from which the user can pick its columns."""

from contextlib import suppress
from dataclasses import dataclass

from ...base.errors import InputError
from ..tables import cell_text
from .columns import Columns, likely_start, titles_of
from .reading import columns_by_table
from .rows import sites_from_table
from .sources import tables_in
from .table import Table

_ROWS = 3


@dataclass(frozen=True)
class FirstRows:
    sheets: list[str]  # all that could be picked
    titles: list[str]  # one for each column, empty where it has none
    rows: list[list[str]]
    roles: dict[int, str]  # those that were found, by zero-based column


def first_rows(data: bytes, encoding: str | None, sheet: str | None = None) -> FirstRows:
    tables = tables_in(data, encoding, {}, is_planar=False, keeps_all=False)
    sheets = list(tables)
    tables = {sheet: tables[sheet]} if sheet in tables else tables
    try:
        name, columns = next(iter(columns_by_table(tables, {}, None).items()))
        top = tables[name].top
        with suppress(InputError):  # the type column shows only in the values
            sites_from_table(Table(top, top, tables[name].delimiter), columns, {}, None, keeps_all=False)
    except InputError:
        top = max((table.top for table in tables.values()), key=len)
        start = likely_start(top) if top else 0
        columns = Columns(start, titles_of(top[start - 1]) if start else [], {})
    rows = top[columns.start :][:_ROWS]
    width = max([len(columns.titles), *(len(row.cells) for row in rows)])
    return FirstRows(
        sheets,
        columns.titles + [""] * (width - len(columns.titles)),
        [[cell_text(row.cell(column)) for column in range(width)] for row in rows],
        {column: role for role, column in columns.roles.items()},
    )

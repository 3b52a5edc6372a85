"""From one or two position files to their sites."""

import dataclasses
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ...base.errors import InputError, checked_choice, shown
from ..imported import listed, option
from .arrays import kind_of_array
from .columns import Columns, ColumnsNotFoundError, find_columns
from .kinds import kind_named
from .picks import Picks, checked_picks
from .rows import sites_from_table
from .sites import Sites
from .sources import tables_in
from .table import Table
from .titles import METRES_IN
from .units import UNITS, unit_notes


@dataclass(frozen=True)
class PositionFile:
    name: str  # for messages only
    data: bytes
    columns: object = None  # as `checked_picks` takes them
    shares_columns: bool = False  # they were given for the other file, and hold here only if they fit


def read_sites(
    aps: PositionFile | None,
    ues: PositionFile | None = None,
    encoding: str | None = None,
    keeps_all: bool = False,
    unit: str | None = None,
) -> Sites:
    """A node is of the kind that its file was given for, unless a type column says otherwise.

    If the caller `keeps_all`, with no window or sample, a file with too many nodes is refused before its end is read.
    """
    given = {kind: file for kind, file in (("AP", aps), ("UE", ues)) if file is not None}
    if not given:
        raise InputError("There is no file to import. Give the positions of the APs, of the UEs, or of both.")
    if unit is not None:
        checked_choice("The unit", unit, UNITS)
    read = {kind: _file_sites(file, encoding, unit, keeps_all) for kind, file in given.items()}
    if aps and ues and aps.data == ues.data and read["AP"].nodes[0].kind and read["AP"].nodes == read["UE"].nodes:
        del read["UE"]  # one typed file, given twice
    if len({sites.geographic for sites in read.values()}) > 1:
        raise InputError("One file is in metres and the other in latitude and longitude. Use the same for both.")
    sites = Sites.joined([sites.within(f"{given[kind].name}: ", kind) for kind, sites in read.items()])
    return dataclasses.replace(sites, notes=sites.notes + unit_notes(sites))


def _file_sites(file: PositionFile, encoding: str | None, unit: str | None, keeps_all: bool) -> Sites:
    picks = checked_picks(file.columns)
    with _within(f"{file.name}: "):
        try:
            return _sites(file.data, encoding, picks, unit, keeps_all)
        except ColumnsNotFoundError:
            if not (picks and file.shares_columns):
                raise
            return _sites(file.data, encoding, {}, unit, keeps_all)


def _sites(data: bytes, encoding: str | None, picks: Picks, unit: str | None, keeps_all: bool) -> Sites:
    """Of every sheet that has positions. Sheets or arrays that are named for APs and UEs need no type column."""
    tables = tables_in(data, encoding, picks, unit in METRES_IN, keeps_all)
    found = {}
    for name, columns in columns_by_table(tables, picks, unit).items():
        with _within(f"Sheet {shown(name)}: " if name else ""):
            found[name] = sites_from_table(tables[name], columns, picks, unit, keeps_all)
    others = [f"Sheet {shown(name)} has no positions." for name in tables if name not in found]
    if len(found) == 1:
        (sites,) = found.values()
    else:
        kinds = {name: kind_named(name) or kind_of_array(name) for name in found}
        sites = Sites.joined([one.within(f"Sheet {shown(name)}: ", kinds[name]) for name, one in found.items()])
        if len({one.geographic for one in found.values()}) > 1 or any(site.kind is None for site in sites.nodes):
            raise InputError(
                f"{listed(list(found), 4)} all hold positions. Pick one among the columns {option('columns')}, "
                "as in sheet=NAME, or name them APs and UEs and use the same units in both."
            )
    return dataclasses.replace(sites, notes=sites.notes + others)


def columns_by_table(tables: dict[str, Table], picks: Picks, unit: str | None) -> dict[str, Columns]:
    """Of the tables that have positions, which at least one must."""
    found, failures = {}, []
    for name, table in tables.items():
        with _within(f"Sheet {shown(name)}: " if name else ""):
            try:
                found[name] = find_columns(table, picks, unit in METRES_IN)
            except ColumnsNotFoundError as error:
                failures.append((len(table.top), error))
    if not found:
        raise max(failures, key=lambda failure: failure[0])[1]
    return found


@contextmanager
def _within(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}{error}") from None

"""The sites in the rows of a table."""

import dataclasses
import itertools
import math
import re

from ...base.errors import InputError, shown
from ...base.units import counted
from ..imported import Doubt, listed, option
from ..numerals import AmbiguousNumberError, NumberStyle, degrees
from ..tables import UNSAVED_FORMULA, Cell, Row, cell_text, check_saved, described
from .columns import Columns
from .features import in_degrees
from .kinds import Column, kinds_given, kinds_in
from .picks import ONE_COLUMN, Picks
from .points import point_in
from .sites import Site, Sites, check_node_count, checked_coordinate, checked_name
from .table import Table
from .titles import HEIGHT_WORDS, METRES_IN, SYSTEMS, TYPE_WORDS, angle_parts, titled, unit_of

_MISSING = re.compile(r"|[-–—?]|na|n/a|#n/a|nan|null|none|\\n|unknown|tb[cd]|point empty", re.IGNORECASE)
_TOTAL = re.compile(r"(grand )?totals?:?|sum|mean|average", re.IGNORECASE)  # its numbers are no place
_MOST_COLUMNS_PROBED = 100

Pair = tuple[Cell, Cell]  # east, north


def sites_from_table(table: Table, columns: Columns, picks: Picks, unit: str | None, keeps_all: bool) -> Sites:
    """If the caller `keeps_all`, a table with too many nodes is refused before its end is read."""
    position = _Position(columns, unit)
    body, pairs, blank, comments = list[Row](), list[Pair](), list[Row](), 0
    for row in itertools.islice(table.rows, columns.start, None):
        if _is_comment(row, position):
            comments += 1
            continue
        if table.delimiter and columns.titles:
            _check_width(row, columns, table.delimiter)
        if _TOTAL.fullmatch(cell_text(row.cells[0])) or (pair := position.cells(row)) is None:
            blank.append(row)
            continue
        body.append(row)
        pairs.append(pair)
        if keeps_all:
            check_node_count(len(body))
    if not body:
        problem = "No row has a position" if blank else "There is nothing under the header"
        raise InputError(f"{problem}. Add a row for each node, or pick other columns {option('columns')}.")
    points = position.points(body, pairs, table.delimiter)
    # Databases write an unknown place as 0° N, 0° E.
    if position.geographic and min((abs(x) + abs(y) for x, y in points if x or y), default=0) > 2:
        blank += [row for row, point in zip(body, points, strict=True) if not any(point)]
        body, points = [row for row, point in zip(body, points, strict=True) if any(point)], list(filter(any, points))
    kinds, kind_notes = _kinds(body, columns, picks)
    names, floors = (_texts(body, columns.roles.get(role)) for role in ("name", "floor"))
    nodes = [
        Site(*point, name, kind, row.place(), floor)
        for point, name, kind, row, floor in zip(points, names, kinds, body, floors, strict=True)
    ]
    notes = [*table.notes, *_left_out(table, columns, comments, blank), *columns.notes, *position.notes, *kind_notes]
    sites = Sites(nodes, position.geographic, notes, position.is_unit_assumed)
    return dataclasses.replace(sites, heights=_heights(body, columns))


class _Position:
    """How the two coordinates are taken from a row."""

    def __init__(self, columns: Columns, unit: str | None) -> None:
        roles, titles = columns.roles, columns.titles
        self._single = next((role for role in ONE_COLUMN if role in roles), None)
        system = next((pair for pair in SYSTEMS if pair[0] in roles), None)
        self.columns = [roles[role] for role in system or [self._single or ""] * 2]
        is_planar = "x" in roles or "xy" in roles
        units = [unit_of(titles[column]) if is_planar and column < len(titles) else None for column in self.columns]
        self.geographic = not is_planar or (unit == "deg" and not any(units))
        self.is_unit_assumed = is_planar and unit is None and not any(units)
        self._scales = [METRES_IN.get(own or unit or "m", 1.0) for own in units]
        self._parts = [angle_parts(titles, role) if system else [] for role in system or SYSTEMS[1]]
        self._epsg: int | None = None
        self.notes: list[str] = []
        if unit is not None and any(own not in (None, unit) for own in units):
            self.notes.append(f"The titles give their own unit, so {unit} was not used.")

    def cells(self, row: Row) -> Pair | None:
        """None if the row has no position."""
        check_saved(row, self.columns)
        east, north = (row.cell(column) for column in self.columns)
        if _MISSING.fullmatch(cell_text(east)) or _MISSING.fullmatch(cell_text(north)):
            return None
        if self._single is None:
            return self._with_parts(east, row, 0), self._with_parts(north, row, 1)
        if (point := point_in(east)) is None:
            raise InputError(f"{row.place(self.columns[0])}: {described(east)} is no point. Correct or remove the row.")
        self._epsg = self._epsg or point.epsg
        is_swapped = self._single == "latlon" and point.form in ("pair", "wkt", "geojson")
        return (point.second, point.first) if is_swapped else (point.first, point.second)

    def points(self, body: list[Row], pairs: list[Pair], delimiter: str) -> list[tuple[float, float]]:
        """In metres or degrees."""
        is_angles = self.geographic and self._epsg is None
        style = NumberStyle(() if is_angles else itertools.chain.from_iterable(pairs), delimiter)
        roles = SYSTEMS[0] if is_angles else SYSTEMS[1]

        def coordinate(row: Row, cell: Cell, axis: int) -> float:
            place = row.place(self.columns[axis])
            try:
                value = degrees(cell, ("EW", "NS")[axis]) if is_angles else style.number(cell) * self._scales[axis]
            except AmbiguousNumberError:
                raise InputError(
                    f"{place}: in {shown(cell)}, the mark could set off decimals or thousands. "
                    "Use one decimal mark throughout, and no thousands separator."
                ) from None
            if math.isnan(value):
                raise InputError(
                    f"{place}: the {roles[axis]} must be a number, not {described(cell)}. Correct or remove the row."
                )
            return checked_coordinate(value, roles[axis], place)

        if not is_angles and style.may_group_by_points:
            self.notes.append(Doubt("Values such as 1.200 were read as decimals. If they are thousands, write 1200."))
        rows = zip(body, pairs, strict=True)
        points = [(coordinate(row, east, 0), coordinate(row, north, 1)) for row, (east, north) in rows]
        return in_degrees(self._epsg, points) if self.geographic and self._epsg else points

    def _with_parts(self, cell: Cell, row: Row, axis: int) -> Cell:
        if not self._parts[axis]:
            return cell
        return " ".join(cell_text(part) for part in (cell, *map(row.cell, self._parts[axis]))).strip()


def _kinds(body: list[Row], columns: Columns, picks: Picks) -> tuple[list[str] | list[None], list[str]]:
    """By the first column that tells. Those titled as a type go before the others."""

    def values(column: int) -> Column:
        return ((cell_text(row.cell(column)), row.place(column)) for row in body)

    unknown = [None] * len(body)
    if "type" in picks:
        return kinds_given(values(columns.roles["type"])) if "type" in columns.roles else unknown, []
    typed = titled(columns.titles, TYPE_WORDS)[:10]
    for place, column in enumerate([*typed, *range(min(len(columns.titles or body[0].cells), _MOST_COLUMNS_PROBED))]):
        if kinds := kinds_in(values(column), is_titled=place < len(typed)):
            columns.roles["type"] = column
            return kinds, []
    return unknown, [f"Passed over {columns.label(column)}, which does not tell APs from UEs." for column in typed[:1]]


def _texts(body: list[Row], column: int | None) -> list[str]:
    if column is None:
        return [""] * len(body)
    return [checked_name(cell_text(row.cell(column)).replace(UNSAVED_FORMULA, ""), row.place(column)) for row in body]


def _heights(body: list[Row], columns: Columns) -> list[float]:
    heights = (degrees(row.cell(column), "NS") for column in titled(columns.titles, HEIGHT_WORDS)[:1] for row in body)
    return [height for height in heights if math.isfinite(height)]


def _left_out(table: Table, columns: Columns, comments: int, blank: list[Row]) -> list[str]:
    notes = []
    if titles := table.rows_above + max(columns.start - 1, 0):
        notes.append(f"Left out {counted(titles, 'row')} above the {'header' if columns.start else 'table'}.")
    if comments:
        notes.append(f"Left out {counted(comments, 'comment row')}.")
    if blank:
        noun, numbers = blank[0].noun.lower(), sorted(row.number for row in blank)
        notes.append(f"Left out {counted(len(blank), noun)} without a position: {noun} {listed(numbers, 5)}.")
    return notes


def _is_comment(row: Row, position: _Position) -> bool:
    """A node may be called #1, so a row with a position is no comment."""
    marked = cell_text(row.cells[0]).startswith("# " if len(row.cells) > 1 else "#") or row.cells[0] == "#"
    cells = map(row.cell, position.columns)
    return marked and any(math.isnan(degrees(cell, "NS")) and not point_in(cell) for cell in cells)


def _check_width(row: Row, columns: Columns, delimiter: str) -> None:
    """Extra cells mean that a delimiter inside a value has shifted the columns."""
    if len(row.cells) > len(columns.titles):
        raise InputError(
            f"{row.place(len(row.cells) - 1)}: {described(row.cells[-1])} has no header above it. "
            f"Give that column a title, or put quotation marks around any value that holds {delimiter!r}."
        )

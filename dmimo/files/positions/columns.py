"""Which columns of a table hold the position, the name, the type and the floor."""

import math
import re
from dataclasses import dataclass, field

from ...base.errors import InputError, shown
from ..imported import Doubt, listed, option
from ..numerals import complex_number, degrees
from ..tables import Row, cell_text
from .picks import ONE_COLUMN, POSITION_ROLES, Pick, Picks
from .points import Point, point_in
from .table import Table
from .titles import NAME_WORDS, SYSTEMS, names_floor, paired_roles, plain_roles, titled, words_of

# OpenCellID's and Mozilla's exports: radio, mcc, net, area, cell, unit, lon, lat, and six more.
_CELL_RADIOS, _CELL_COLUMNS = ("GSM", "UMTS", "LTE", "CDMA", "NR", "NBIOT"), {"longitude": 6, "latitude": 7}


class ColumnsNotFoundError(InputError):
    """The table does not have the columns that were looked for."""


@dataclass(frozen=True)
class Columns:
    start: int  # the index of the first row of values. The header, if there is one, is the row before
    titles: list[str]
    roles: dict[str, int]  # zero-based columns
    notes: list[str] = field(default_factory=list)

    def label(self, column: int) -> str:
        has_title = column < len(self.titles) and self.titles[column]
        return f"column {column + 1}" + (f" ({shown(self.titles[column])})" if has_title else "")


def find_columns(table: Table, picks: Picks, is_planar: bool) -> Columns:
    """The user's picks come first, then the titles, then the look of the values.

    `is_planar` says that the user gave a unit of length, so that a doubtful pair of numbers is not in degrees.
    """
    position = {role: pick for role, pick in picks.items() if role in POSITION_ROLES and pick is not None}
    if position:
        found = _picked(table, position)
    elif table.fixed:
        found = Columns(1, titles_of(table.top[0]), table.fixed)
    else:
        found = _by_titles(table.top) or _by_values(table.top, is_planar)
    titles = found.titles
    floors = [column for column, title in enumerate(titles) if names_floor(title) or _is_level(table, found, column)]
    others = {"name": next(iter(titled(titles, NAME_WORDS)), None), "floor": next(iter(floors), None)}
    for role in picks.keys() & {"name", "type", "floor"}:
        others[role] = None if picks[role] is None else _column(picks[role], titles, table.top)
    roles = found.roles | {role: column for role, column in others.items() if column is not None}
    return Columns(found.start, titles, roles, found.notes)


def is_header(row: Row, picks: Picks) -> bool:
    """Whether the row has the titles that were picked, or else titles of coordinates."""
    titles = titles_of(row)
    named = [pick for role, pick in picks.items() if role in POSITION_ROLES and _is_title(pick)]
    if named:
        return all(_title_column(str(pick), titles) is not None for pick in named)
    return bool(plain_roles(titles) or (_is_words(row) and paired_roles(titles)))


def titles_of(row: Row) -> list[str]:
    return [cell_text(cell) for cell in row.cells]


def likely_start(top: list[Row]) -> int:
    """Where the values begin, for a table whose columns are not known: below the first full row, if that is words."""
    width = sorted(len(row.cells) for row in top)[len(top) // 2]
    first = next(index for index, row in enumerate(top) if len(row.cells) >= width)
    return first + (_is_words(top[first]) or _numbers_columns(top[first]))


def _by_titles(top: list[Row]) -> Columns | None:
    index = next((index for index, row in enumerate(top) if is_header(row, {})), None)
    if index is None:
        return None
    titles = titles_of(top[index])
    plain = plain_roles(titles)
    found = plain or paired_roles(titles)
    system = next(pair for pair in SYSTEMS if pair[0] in found)
    columns = Columns(index + 1, titles, {role: found[role][0] for role in system})
    for role in system:
        if len(found[role]) > 1:
            first, second = map(columns.label, found[role][:2])
            raise InputError(
                f"Row {top[index].number}: {first} and {second} could both be the {role}. "
                f"Pick the columns {option('columns')}."
            )
    if not plain:
        east, north = (columns.label(columns.roles[role]) for role in system)
        columns.notes.append(f"Took {east} and {north} for {' and '.join(system)}.")
    if len(found) == 4:
        columns.notes.append("Used latitude and longitude, and not x and y.")
    return columns


def _by_values(top: list[Row], is_planar: bool) -> Columns:
    if top and top[0].cells[0] in _CELL_RADIOS and len(top[0].cells) >= 12:
        note = "The file has no header. It was read as OpenCellID's, with longitude and latitude in columns 7 and 8."
        return Columns(0, [], _CELL_COLUMNS, [note])
    points: dict[int, dict[int, Point]] = {}
    for index, row in enumerate(top):
        for column, cell in enumerate(row.cells[:200]):
            if (point := point_in(cell)) and (point.form != "pair" or "." in f"{point.first}{point.second}"):
                points.setdefault(column, {})[index] = point
    full = [column for column in sorted(points) if 2 * len(points[column]) >= sum(_has(top, column)) - 1]
    if not full or (len(full) > 1 and any(point.form == "complex" for point in points[full[1]].values())):
        raise _not_found(top)
    # A form that says which number is which goes before a bare pair.
    column = min(full, key=lambda column: next(iter(points[column].values())).form == "pair")
    start = _start(top, min(points[column]))
    titles = titles_of(top[start - 1]) if start else []
    title = titles[column] if column < len(titles) else ""
    role, is_sure = _order(list(points[column].values()), title, is_planar)
    columns = Columns(start, titles, {role: column})
    held = {"latlon": "latitude, then longitude", "lonlat": "longitude and latitude", "xy": "x and y"}[role]
    note = f"Read {columns.label(column)} as {held}."
    columns.notes.append(note if is_sure else Doubt(f"{note} If that is wrong, pick its role {option('columns')}."))
    return columns


def _order(points: list[Point], title: str, is_planar: bool) -> tuple[str, bool]:
    """The role of a column of points, and whether the file leaves no doubt of it."""
    form, words = points[0].form, " ".join(words_of(title))
    if form in ("keys", "angles") or points[0].epsg:
        return "lonlat", True
    first = max(abs(degrees(point.first, "EW")) for point in points)
    second = max(abs(degrees(point.second, "NS")) for point in points)
    if form == "complex" or is_planar or not (max(first, second) <= 180 and min(first, second) <= 90):
        return "xy", True
    if form != "pair":
        return ("lonlat", True) if second <= 90 else ("latlon", False)
    if re.search(r"\bx ?y\b", words):
        return "xy", True
    if first > 90 or re.search(r"(lon|lng).*lat", words):
        return "lonlat", True
    return "latlon", second > 90 or re.search(r"lat.*(lon|lng)", words) is not None


def _picked(table: Table, position: dict[str, str | int]) -> Columns:
    top = table.top
    header = 0 if table.fixed else next((i for i, row in enumerate(top) if is_header(row, dict(position))), None)
    if header is None and any(map(_is_title, position.values())):
        header = max(likely_start(top) - 1, 0)
    titles = [] if header is None else titles_of(top[header])
    roles = {role: _column(pick, titles, top) for role, pick in position.items()}
    if len(set(roles.values())) < len(roles):
        raise InputError(f"One column cannot be both coordinates. If it holds both, its role is {listed(ONE_COLUMN)}.")
    if header is not None:
        return Columns(header + 1, titles, roles)

    def holds_position(row: Row) -> bool:
        cells = [row.cell(column) for column in roles.values()]
        if len(cells) == 1:
            return point_in(cells[0]) is not None
        return not _numbers_columns(row) and all(re.match(r"\W*[NSEW]? ?\d", cell_text(cell)) for cell in cells)

    start = _start(top, next((index for index, row in enumerate(top) if holds_position(row)), len(top)))
    return Columns(start, titles_of(top[start - 1]) if start else [], roles)


def _start(top: list[Row], first_position: int) -> int:
    """Rows with other numbers, above the first position, are rows of values too. They must not pass for titles."""
    return min(first_position, likely_start(top))


def _column(pick: Pick, titles: list[str], top: list[Row]) -> int:
    """Digits count columns from 1, even where the titles are numbers too."""
    width = max(len(row.cells) for row in top)
    column = _title_column(str(pick), titles) if _is_title(pick) else int(pick or 0) - 1
    if column is None or not 0 <= column < width:
        choices = f"The titles are {listed(titles)}" if titles else "It has no header"
        raise ColumnsNotFoundError(f"There is no column {shown(pick)}. {choices}, and the numbers are 1 to {width}.")
    return column


def _is_title(pick: Pick) -> bool:
    return isinstance(pick, str) and not re.fullmatch(r"[0-9]{1,3}", pick)


def _title_column(title: str, titles: list[str]) -> int | None:
    folded = [one.casefold() for one in titles]
    return (
        titles.index(title)
        if title in titles
        else folded.index(title.casefold())
        if title.casefold() in folded
        else None
    )


def _has(top: list[Row], column: int) -> list[bool]:
    return [row.cell(column) != "" for row in top]


def _is_words(row: Row) -> bool:
    return all(complex_number(cell) is None and point_in(cell) is None for cell in row.cells[:200])


def _numbers_columns(row: Row) -> bool:
    """The header that pandas writes over an array."""
    return len(row.cells) > 1 and titles_of(row) == ["", *map(str, range(len(row.cells) - 1))]


def _is_level(table: Table, found: Columns, column: int) -> bool:
    """A "level" is a floor, unless it is that of a signal."""
    if words_of(found.titles[column]) != ["level"]:
        return False
    levels = (degrees(row.cell(column), "NS") for row in table.top[found.start :])
    return all(math.isnan(level) or (level > -10 and level % 1 == 0) for level in levels)


def _not_found(top: list[Row]) -> InputError:
    start = likely_start(top) if top else 0
    seen = f"The titles are {listed(titles_of(top[start - 1]), 6)}" if start else "There is no header"
    return ColumnsNotFoundError(
        f"The position columns were not found. {seen}. "
        f"Pick the columns {option('columns')}, by title or by number, as in lat=3,lon=4 or x=1,y=2."
    )

"""Sites from delimited text or a workbook."""

import dataclasses
import itertools
import math
import re
from collections.abc import Iterable

from ...base.errors import InputError, shown
from ...base.units import counted
from ..numerals import AmbiguousNumberError, NumberStyle, degrees
from ..tables import DELIMITERS, Row, Sheet, cell_text, described, text_rows
from .columns import Columns, header_columns
from .sites import Column, Site, Sites, check_node_count, checked_coordinate, checked_name, kind_named, kinds_in

# The header must be near the top.
_HEADER_ROWS, _HEADER_CHARACTERS = 50, 100_000
_NO_HEADER = (
    "No row near the top names the position columns. "
    "Add a header with x and y for metres, or with latitude and longitude."
)


def sites_from_text(text: str, keeps_all: bool) -> Sites:
    """The delimiter is the one with which a header appears."""
    top = re.split(r"\r\n?|\n", text[:_HEADER_CHARACTERS])
    for delimiter, number in itertools.product(DELIMITERS, range(min(len(top), _HEADER_ROWS))):
        # Reading starts at the header, since a title may hold a stray quotation mark. A cell may run over a few lines.
        if _starts_with_header("\n".join(top[number : number + 10]), delimiter):
            rows = _listed(text_rows(text, delimiter, skipped_lines=number), keeps_all)
            sites = _spaced_sites(rows) if delimiter == " " else _sites(rows, delimiter)
            titles = sum(bool(line.strip(' ,;|"\t')) for line in top[:number])
            return dataclasses.replace(sites, notes=_title_notes(titles) + sites.notes)
    raise InputError(_NO_HEADER)


def sites_from_sheets(sheets: dict[str, Sheet], keeps_all: bool) -> Sites:
    """Every sheet that has positions. Sheets named APs and UEs need no type column."""
    found = {}
    for title, sheet in sheets.items():
        try:
            if any(map(header_columns, sheet.top[:_HEADER_ROWS])):
                found[title] = _sites(_listed(sheet, keeps_all), "")
        except InputError as error:
            raise InputError(f"Sheet {shown(title)}: {error}") from None
    if not found:
        raise InputError(_NO_HEADER)
    notes = [note for sites in found.values() for note in sites.notes]
    others = [title for title, sheet in sheets.items() if sheet.top and title not in found]
    notes += [f"Sheet {shown(title)} has no positions." for title in others]
    if len(found) == 1:
        return dataclasses.replace(next(iter(found.values())), notes=notes)
    nodes = [
        dataclasses.replace(
            site, kind=site.kind or kind_named(title), place=f"Sheet {shown(title)}, {site.place.lower()}"
        )
        for title, sites in found.items()
        for site in sites.nodes
    ]
    systems = {sites.geographic for sites in found.values()}
    if len(systems) > 1 or any(site.kind is None for site in nodes):
        raise InputError(
            f"The sheets {', '.join(map(shown, list(found)[:4]))} all hold positions. "
            "Keep one, or name them APs and UEs and use the same units in both."
        )
    return Sites(nodes, systems.pop(), notes)


def _listed(table: Iterable[Row], keeps_all: bool) -> list[Row]:
    rows, nodes = [], -_HEADER_ROWS
    for row in table:
        rows.append(row)
        if keeps_all and not cell_text(row.cells[0]).startswith("#"):
            check_node_count(nodes := nodes + 1)
    return rows


def _starts_with_header(text: str, delimiter: str) -> bool:
    try:
        row = next(text_rows(text, delimiter), None)
    except InputError:
        return False  # a wrong delimiter makes quotation marks look out of place
    return row is not None and header_columns(row) is not None


def _spaced_sites(rows: list[Row]) -> Sites:
    """Where spaces divide the cells, a title of two words or an empty cell shifts the columns after it."""
    header, *body = rows
    if header.cells[0] == "#":
        header = Row(header.number, header.cells[1:])
    nodes = [row for row in body if row.cells[0] != "#"]
    attached = _with_units_attached(header)
    if all(len(row.cells) <= len(attached.cells) for row in nodes) and header_columns(attached):
        header = attached
    sites = _sites([header, *body], " ")
    if short := next((row for row in nodes if len(row.cells) < len(header.cells)), None):
        doubt = f"Row {short.number} has fewer values than the header has words. Check the positions, or save as CSV."
        return dataclasses.replace(sites, notes=[*sites.notes, doubt])
    return sites


def _with_units_attached(header: Row) -> Row:
    """As in "x (km)"."""
    line = " ".join(map(cell_text, header.cells))
    return Row(header.number, re.split(r" (?![(\[])", line))


def _find_header(rows: list[Row]) -> tuple[int, Columns]:
    for index, row in enumerate(rows):
        if columns := header_columns(row):
            return index, columns
    raise InputError(_NO_HEADER)


def _sites(rows: list[Row], delimiter: str) -> Sites:
    """`delimiter` is empty for a workbook."""
    start, columns = _find_header(rows)
    body = [row for row in rows[start + 1 :] if not _is_comment(row, columns)]
    if not body:
        raise InputError(f"There is nothing under the header in row {columns.header.number}. Add a row for each node.")
    style = NumberStyle((row.cell(column) for row in body for column in columns.coordinates), delimiter)
    nodes = []
    for row in body:
        if delimiter:
            _check_width(row, columns.header, delimiter)
        east, north = (_coordinate(row, columns, axis, style) for axis in (0, 1))
        name = "" if columns.name is None else checked_name(cell_text(row.cell(columns.name)), row.place(columns.name))
        nodes.append(Site(east, north, name, None, f"Row {row.number}"))
    if kinds := _kinds(body, columns):
        nodes = [dataclasses.replace(site, kind=kind) for site, kind in zip(nodes, kinds, strict=True)]
    notes = _title_notes(start)
    if comments := len(rows) - start - 1 - len(body):
        notes.append(f"Left out {counted(comments, 'comment row')}.")
    if columns.types and nodes[0].kind is None:
        notes.append(f"Column {columns.types[0] + 1} names no type such as AP or UE, so it was not used.")
    if columns.has_both_systems:
        notes.append("Used latitude and longitude, and not x and y.")
    return Sites(nodes, columns.geographic, notes)


def _kinds(body: list[Row], columns: Columns) -> list[str | None] | None:
    def values(column: int) -> Column:
        return ((cell_text(row.cell(column)), row.place(column)) for row in body)

    return kinds_in(map(values, columns.types), map(values, range(len(columns.header.cells))))


def _title_notes(count: int) -> list[str]:
    return [f"Left out {counted(count, 'row')} above the header."] if count else []


def _is_comment(row: Row, columns: Columns) -> bool:
    """A node may be called #1, so a row with both coordinates is no comment."""
    marked = cell_text(row.cells[0]).startswith("# " if len(row.cells) > 1 else "#") or row.cells[0] == "#"
    return marked and any(math.isnan(degrees(row.cell(column), "NS")) for column in columns.coordinates)


def _check_width(row: Row, header: Row, delimiter: str) -> None:
    """Extra cells mean that a delimiter inside a value has shifted the columns."""
    if len(row.cells) > len(header.cells):
        raise InputError(
            f"{row.place(len(row.cells) - 1)}: {described(row.cells[-1])} has no header above it. "
            f"Give that column a title, or put quotation marks around any value that holds {delimiter!r}."
        )


def _coordinate(row: Row, columns: Columns, axis: int, style: NumberStyle) -> float:
    column, role = columns.coordinates[axis], columns.roles[axis]
    cell, place = row.cell(column), row.place(column)
    try:
        value = degrees(cell, ("EW", "NS")[axis]) if columns.geographic else style.number(cell) * columns.scales[axis]
    except AmbiguousNumberError:
        raise InputError(
            f"{place}: in {shown(cell)}, the mark could set off decimals or thousands. "
            "Use one decimal mark throughout, and no thousands separator."
        ) from None
    if math.isnan(value):
        raise InputError(f"{place}: the {role} must be a number, not {described(cell)}. Correct or remove the row.")
    return checked_coordinate(value, role, place)

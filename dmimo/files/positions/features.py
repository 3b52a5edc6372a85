"""A table from the points of a map: GeoJSON's features or KML's placemarks."""

from dataclasses import dataclass
from typing import Any

from ...base.errors import InputError
from ...base.limits import MAX_FILE_VALUES, MAX_TABLE_ROWS
from ...base.units import counted
from ...network.geography import degrees_from_epsg
from ..tables import TOP_ROWS, Cell, Row, stripped
from .table import Table

_MOST_KEYS = 1000


@dataclass(frozen=True)
class Feature:
    number: int  # from 1. The points of one feature share it
    point: tuple[Cell, Cell]  # east and north, or empty cells
    properties: dict[str, Any]


def feature_table(features: list[Feature], noun: str, roles: tuple[str, ...], shapes: int = 0) -> Table:
    """The point takes the first columns, which are titled by their `roles`, and the properties follow."""
    distinct = {feature.number: feature.properties for feature in features}
    keys = list(dict.fromkeys(key for properties in distinct.values() for key in properties))
    keys = keys[: min(_MOST_KEYS, MAX_FILE_VALUES // max(len(features), 1))]
    cells = {number: [_cell(properties.get(key)) for key in keys] for number, properties in distinct.items()}
    rows = [Row(0, [*roles, *keys] or [""], noun)]
    rows += [Row(one.number, [*one.point[: len(roles)], *cells[one.number]] or [""], noun) for one in features]
    notes = [f"Left out {counted(shapes, noun.lower())} with a line or an area."] if shapes else []
    return Table(rows[:TOP_ROWS], rows, fixed={role: column for column, role in enumerate(roles)}, notes=notes)


def check_point_count(count: int) -> None:
    if count > MAX_TABLE_ROWS:
        raise InputError(f"The file is past the limit of {MAX_TABLE_ROWS} points. Save a part of it.")


def in_degrees(epsg: int, points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """A system of heights, or one about the Earth's centre, would be converted into nonsense."""
    import pyproj

    try:
        system = pyproj.CRS.from_epsg(epsg)
        plane = system.sub_crs_list[0] if system.is_compound else system
    except pyproj.exceptions.CRSError:
        plane = None
    if plane is None or not (plane.is_geographic or plane.is_projected):
        raise InputError(f"The coordinate system EPSG:{epsg} is not known as one of a map. Export the file in WGS 84.")
    converted = degrees_from_epsg(plane.to_epsg() or epsg, points) if points else []
    if not all(abs(east) <= 360 and abs(north) <= 90 for east, north in converted):
        raise InputError(f"Some points lie outside the coordinate system EPSG:{epsg}. Export the file in WGS 84.")
    return converted


def _cell(value: object) -> Cell:
    if isinstance(value, float):
        return value
    return stripped(str(value)) if isinstance(value, str | int) else ""

"""Walls from the lines and outlines of a GeoJSON file."""

import itertools
import warnings
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.errors import InputError, checked_choice, checked_number, shown
from ..base.frozen import replaced
from ..base.limits import MAX_WALLS, MIN_SIDE_M
from ..base.units import counted
from ..network.geography import metres_from_degrees
from ..network.ground import Origin, area_text
from ..network.scenario import Scenario, checked_scenario
from ..network.segments import clipped, uncovered
from ..network.walls import DEFAULT_MATERIAL, MATERIALS, Wall, ends_of, named_material, plain_name, typed_loss
from .disk import FilePath, read_bytes
from .imported import Imported
from .positions.features import in_degrees
from .positions.geojson import epsg_code
from .text import parse_json

# How many lists deep a geometry keeps its lines.
_DEPTHS = {"LineString": 0, "MultiLineString": 1, "Polygon": 1, "MultiPolygon": 2}
_LOSS_KEYS = ("lossdb", "loss", "attenuationdb", "attenuation")
_MOST_SEGMENTS = 2 * MAX_WALLS  # the outlines of two rooms both have the wall between them


def import_walls(scenario: Scenario, path: FilePath, *, material: str = DEFAULT_MATERIAL) -> Scenario:
    """Add the walls of a GeoJSON file: each straight piece of its lines, and of the outlines of its areas.

    Whatever is left out or assumed is reported as a `UserWarning`.

    Args:
        scenario: The network. The file has the coordinates in which its positions were imported, or else metres from
            the area's lower left corner.
        path: The file. A feature may have a `material` or a `loss_db` among its properties.
        material: That of a feature with neither.

    Returns:
        A new scenario with these walls beside its own. A stretch that is drawn twice becomes one wall.

    Raises:
        InputError: If the file cannot be read, has no line within the area, names an unknown material, or is past the
            limit on walls.

    Example:
        >>> import json
        >>> import dmimo
        >>> line = {"type": "LineString", "coordinates": [[20, 0], [20, 10], [35, 10]]}
        >>> with open("walls.geojson", "w") as file:
        ...     json.dump({"type": "Feature", "geometry": line, "properties": {"material": "glass"}}, file)
        >>> [wall.material for wall in dmimo.import_walls(dmimo.Scenario(side=60), "walls.geojson").walls]
        ['glass', 'glass']
    """
    imported = with_walls_from(checked_scenario(scenario), read_bytes(path), material)
    for note in imported.notes:
        warnings.warn(note, stacklevel=2)
    return imported.scenario


def with_walls_from(scenario: Scenario, data: bytes, material: str = DEFAULT_MATERIAL) -> Imported:
    checked_choice("The material", material, MATERIALS)
    document, tally = parse_json(data), Counter[str]()
    ends, makes = _segments(document, material, tally)
    ends, units = _in_the_area(ends, document.get("crs"), scenario.origin or Origin())
    inside = clipped(ends, scenario.extent)
    is_kept = (inside[:, 0] != inside[:, 1]).any(axis=1)
    if not is_kept.any():
        raise InputError(
            f"Read as {units}, no wall lies within the {area_text(scenario.side, scenario.depth)}. "
            "Check the file's units and origin, or use a larger area."
        )
    kept = itertools.compress(zip(inside.tolist(), makes, strict=True), is_kept)
    new = [Wall(1, x1, y1, x2, y2, *make) for ((x1, y1), (x2, y2)), make in kept]
    walls, doubled = _joined(scenario, new)
    cut = int(np.count_nonzero(np.abs(inside - ends).max(axis=(1, 2)) > 1e-3))
    notes = {
        f"Left out {counted(tally['other'], 'feature')} without a line or an area.": tally["other"],
        f"Took {material} for {counted(tally['bare'], 'feature')} with no material or loss_db.": tally["bare"],
        f"Cut off what lies outside the area, of {counted(cut, 'wall')}.": cut,
        f"Left out what another wall already covers, of {counted(doubled, 'wall')}.": doubled,
    }
    return Imported(scenario.replace(walls=walls), [note for note, count in notes.items() if count])


def _segments(document: Any, material: str, tally: Counter[str]) -> tuple[Floats, list[tuple[Any, Any]]]:
    """Their ends in the file's coordinates, (W, 2, 2), and the material and the loss of each."""
    ends: list[Any] = []
    makes: list[tuple[Any, Any]] = []
    for number, feature in enumerate(_features(document), 1):
        place = f"Feature {number}"
        if not isinstance(feature, dict):
            raise InputError(f"{place} is not a JSON object. Correct or remove it.")
        for line in _lines(feature.get("geometry"), place):
            ends += [pair for pair in itertools.pairwise(line) if pair[0] != pair[1]]
            _check_count(len(ends))
        if len(ends) == len(makes):
            tally["other"] += 1
            continue
        make = _make(feature.get("properties"), place)
        tally["bare"] += make is None
        makes += [make or (material, None)] * (len(ends) - len(makes))
    if not ends:
        raise InputError("The GeoJSON has no lines. Give each wall as a LineString, or each room as a Polygon.")
    return np.array(ends), makes


def _features(document: Any) -> list[Any]:
    kind = document.get("type") if isinstance(document, dict) else None
    if kind == "FeatureCollection" and isinstance(document.get("features"), list):
        return document["features"]
    if kind not in ("Feature", "GeometryCollection", *_DEPTHS):
        raise InputError("This JSON is not GeoJSON with lines. Give a FeatureCollection of LineStrings or Polygons.")
    return [document if kind == "Feature" else {"geometry": document}]


def _lines(geometry: Any, place: str) -> Iterator[list[tuple[float, float]]]:
    kind = str(geometry.get("type")) if isinstance(geometry, dict) else None
    if kind == "GeometryCollection":
        for part in _list(geometry.get("geometries"), place):
            yield from _lines(part, place)
    elif kind in _DEPTHS:
        lines = [geometry.get("coordinates")]
        for _ in range(_DEPTHS[kind]):
            lines = [inner for outer in lines for inner in _list(outer, place)]
        for line in lines:
            _check_count(len(_list(line, place)) - 1)
            points = [_point(pair, place) for pair in line]
            yield points + points[:1] if kind.endswith("Polygon") else points


def _list(value: Any, place: str, least: int = 0) -> list[Any]:
    if not isinstance(value, list) or len(value) < least:
        raise InputError(f"The coordinates of {place.lower()} do not fit its type. Correct or remove it.")
    return value


def _point(pair: Any, place: str) -> tuple[float, float]:
    x, y = (checked_number(f"{place}: a coordinate", value, -1e9, 1e9) for value in _list(pair, place, 2)[:2])
    return x, y


def _check_count(segments: int) -> None:
    if segments > _MOST_SEGMENTS:
        raise InputError(f"The file is past the limit of {MAX_WALLS:,} straight walls. Simplify it, or save a part.")


def _make(properties: Any, place: str) -> tuple[str | None, float | None] | None:
    """A loss goes before a material, which may then be any text."""
    entries = properties.items() if isinstance(properties, dict) else ()
    given = {plain_name(key): value for key, value in entries if value is not None and str(value).strip()}
    for loss in (given[key] for key in _LOSS_KEYS if key in given):
        return None, checked_number(f"{place}: the loss", typed_loss(loss), 0, 200, "dB")
    if "material" not in given:
        return None
    if name := named_material(given["material"]):
        return name, None
    raise InputError(
        f"{place} has the unknown material {shown(given['material'])}. "
        f"Use one of {', '.join(MATERIALS)}, or give its loss_db."
    )


def _in_the_area(ends: Floats, crs: Any, origin: Origin) -> tuple[Floats, str]:
    """In metres from the area's corner, and what the coordinates were taken for."""
    points, units = ends.reshape(-1, 2), "metres"
    if origin.longitude_deg is not None and origin.latitude_deg is not None:
        if code := epsg_code(crs):
            points = np.array(in_degrees(code, [(x, y) for x, y in points.tolist()]))
        units = f"EPSG:{code}" if code else "longitude and latitude, like the scenario's positions"
        points = metres_from_degrees(points, origin.longitude_deg, origin.latitude_deg)
        if not np.isfinite(points).all():
            raise InputError(f"Read as {units}, some walls are not on the Earth. Check the file's coordinates.")
    elif np.ptp(points, axis=0).max() < MIN_SIDE_M:
        raise InputError(
            "As x and y in metres, all walls lie within 1 m. If these are degrees, first import the positions in "
            "degrees, so that the scenario has a place in the world."
        )
    return np.round(points - (origin.x_m, origin.y_m), 6).reshape(-1, 2, 2), units


def _joined(scenario: Scenario, new: list[Wall]) -> tuple[list[Wall], int]:
    """All walls, and how many new ones lay on others. The scenario's own stay, and of two new ones the heavier."""
    walls, doubled = list(scenario.walls), 0
    placed, last_id = ends_of(walls), max((wall.id for wall in walls), default=0)
    for wall in sorted(new, key=lambda wall: -wall.loss_at(scenario.radio.carrier_hz)):
        whole = ends_of([wall])
        pieces = uncovered(whole[0], placed)
        doubled += not np.array_equal(pieces, whole)
        placed = np.concatenate([placed, pieces])
        for (x1, y1), (x2, y2) in pieces.tolist():
            last_id += 1
            walls.append(replaced(wall, {"id": last_id, "x1": x1, "y1": y1, "x2": x2, "y2": y2}))
    return walls, doubled

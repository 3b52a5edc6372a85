"""Sites from the points of a GeoJSON file."""

import re
from typing import Any

from ...base.errors import InputError, checked_number, shown
from ...base.limits import MAX_TABLE_ROWS
from ...base.units import counted
from ...network.geography import degrees_from_epsg
from ..tables import cell_text
from .columns import NAME_WORDS, TYPE_WORDS, titled
from .sites import Column, Site, Sites, check_node_count, checked_coordinate, checked_name, kinds_in

_SHAPES = ("LineString", "MultiLineString", "Polygon", "MultiPolygon")
Point = tuple[float, float]


def sites_from_geojson(document: Any, keeps_all: bool) -> Sites:
    points: list[Point] = []
    owners: list[tuple[dict[str, Any], str]] = []  # the properties and the place of each point's feature
    shapes = 0
    for number, feature in enumerate(_features(document), 1):
        place = f"Feature {number}"
        geometry = feature.get("geometry") if isinstance(feature, dict) else None
        if isinstance(geometry, dict) and geometry.get("type") in _SHAPES:
            shapes += 1
            continue
        found = _points(geometry, place)
        properties = feature["properties"] if isinstance(feature.get("properties"), dict) else {}
        points += found
        owners += [(properties, place)] * len(found)
        _check_count(len(points))
        if keeps_all:
            check_node_count(len(points))
    if not points:
        raise InputError("The GeoJSON has no points. Give each node as a Point feature.")
    if code := _epsg_code(document.get("crs")):
        points = degrees_from_epsg(code, points)
    geographic = "crs" in document or not _are_metres(points)
    roles = ("longitude", "latitude") if geographic else ("x", "y")
    name_key = next(iter(_keys(owners, NAME_WORDS)), "name")
    nodes = [
        Site(
            checked_coordinate(east, roles[0], place),
            checked_coordinate(north, roles[1], place),
            checked_name(_text(properties.get(name_key)), place),
            kind,
            place,
        )
        for (east, north), (properties, place), kind in zip(points, owners, _kinds(owners), strict=True)
    ]
    notes = [f"Left out {counted(shapes, 'feature')} with a line or an area."] if shapes else []
    notes += [] if geographic else ["The coordinates are too large for degrees, so they were read as metres."]
    return Sites(nodes, geographic, notes)


def _are_metres(points: list[Point]) -> bool:
    """GeoJSON should be in degrees, but plans are drawn in metres too. A typing error or a swap does not pass this."""
    return 2 * sum(not (-180 <= x <= 360 and -180 <= y <= 180) for x, y in points) > len(points)


def _features(document: Any) -> list[Any]:
    kind = document.get("type") if isinstance(document, dict) else None
    if kind == "FeatureCollection" and isinstance(document.get("features"), list):
        _check_count(len(document["features"]))
        return document["features"]
    if kind in ("Feature", "Point", "MultiPoint"):
        return [document if kind == "Feature" else {"geometry": document}]
    raise InputError("This JSON is not GeoJSON. Give a FeatureCollection of points, or open it if it is a scenario.")


def _check_count(count: int) -> None:
    if count > MAX_TABLE_ROWS:
        raise InputError(f"The GeoJSON is past the limit of {MAX_TABLE_ROWS} points. Save a part of it.")


def _points(geometry: Any, place: str) -> list[Point]:
    if not isinstance(geometry, dict) or geometry.get("type") not in ("Point", "MultiPoint"):
        raise InputError(f"{place} has no Point geometry. Give it one, or remove it.")
    pairs = [geometry.get("coordinates")] if geometry["type"] == "Point" else geometry.get("coordinates")
    if not isinstance(pairs, list) or not pairs or not all(isinstance(pair, list) and len(pair) >= 2 for pair in pairs):
        raise InputError(f"{place} must have coordinates such as [longitude, latitude]. Correct or remove it.")
    _check_count(len(pairs))
    name = f"{place}: a coordinate"
    return [(checked_number(name, pair[0]), checked_number(name, pair[1])) for pair in pairs]


def _epsg_code(crs: Any) -> int | None:
    """GeoJSON of before 2016, which GIS programs still write, may name its coordinate system."""
    properties = crs.get("properties") if isinstance(crs, dict) else None
    name = properties.get("name") if isinstance(properties, dict) else None
    if crs is None or (isinstance(name, str) and name.endswith(("CRS84", ":4326"))):
        return None
    if isinstance(name, str) and (match := re.search(r"EPSG:[\d.]{0,8}?:?(\d{4,6})$", name[-60:], re.ASCII)):
        return int(match[1])
    raise InputError(f"The coordinate system {shown(name)} is not known. Export the file in WGS 84.")


def _keys(owners: list[tuple[dict[str, Any], str]], wanted: tuple[str, ...]) -> list[str]:
    distinct = {place: properties for properties, place in owners}
    keys = list(dict.fromkeys(key for properties in distinct.values() for key in properties))[:1000]
    return [keys[index] for index in titled(keys, wanted)]


def _kinds(owners: list[tuple[dict[str, Any], str]]) -> list[str | None]:
    def values(key: str) -> Column:
        return ((_text(properties.get(key)), place) for properties, place in owners)

    typed, others = _keys(owners, TYPE_WORDS)[:10], list(owners[0][0])[:100]
    return kinds_in(map(values, typed), map(values, others)) or [None] * len(owners)


def _text(value: object) -> str:
    if isinstance(value, float):
        return cell_text(value)
    return str(value) if isinstance(value, str | int) else ""

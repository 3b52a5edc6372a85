"""A table from the points of a GeoJSON file, or from a JSON list of records."""

import dataclasses
import itertools
import re
from typing import Any

from ...base.errors import InputError, checked_number, shown
from ...base.limits import MAX_APS, MAX_UES
from ..text import parse_json
from .features import Feature, check_point_count, feature_table, in_degrees
from .sites import check_node_count
from .table import Table
from .titles import SYSTEMS

_SHAPES = ("LineString", "MultiLineString", "Polygon", "MultiPolygon")
_POINT = re.compile(r'"coordinates"\s*:\s*\[\s*[-\d]')
Point = tuple[float, float]


def json_table(text: str, is_planar: bool, keeps_all: bool) -> Table:
    # Counting in the text refuses at once what would take seconds to parse.
    check_point_count(text.count('"Feature"'))
    if keeps_all and text.count('"Point"') > MAX_APS + MAX_UES and text.count('"geometry"') > MAX_APS + MAX_UES:
        check_node_count(sum(1 for _ in itertools.islice(_POINT.finditer(text), MAX_APS + MAX_UES + 1)))
    document = parse_json(text)
    kind = document.get("type") if isinstance(document, dict) else None
    if kind == "FeatureCollection" and isinstance(document.get("features"), list):
        return _features(document["features"], document, is_planar)
    if kind in ("Feature", "Point", "MultiPoint", "GeometryCollection"):
        return _features([document if kind == "Feature" else {"geometry": document}], document, is_planar)
    return _records(document)


def _features(entries: list[Any], document: dict[str, Any], is_planar: bool) -> Table:
    check_point_count(len(entries))
    features: list[Feature] = []
    points: list[Point] = []
    shapes = 0
    for number, entry in enumerate(entries, 1):
        if not isinstance(entry, dict):
            raise InputError(f"Feature {number} is not a JSON object. Correct or remove it.")
        found = _points(entry.get("geometry"), f"Feature {number}")
        properties = entry["properties"] if isinstance(entry.get("properties"), dict) else {}
        shapes += found is None
        features += [Feature(number, point, properties) for point in found or []]
        features += [Feature(number, ("", ""), properties)] if found == [] else []
        points += found or []
        check_point_count(len(points))
    if not points:
        raise InputError("The GeoJSON has no points. Give each node as a Point feature.")
    if code := epsg_code(document.get("crs")):
        converted: dict[Any, Point] = dict(zip(points, in_degrees(code, points), strict=True))
        features = [dataclasses.replace(one, point=converted.get(one.point, one.point)) for one in features]
    are_metres = "crs" not in document and (is_planar or _are_metres(points))
    table = feature_table(features, "Feature", SYSTEMS[are_metres], shapes)
    if are_metres and not is_planar:
        table.notes.append("The coordinates are too large for degrees, so they were read as metres.")
    return table


def _records(document: Any) -> Table:
    """As the services of open data give them: a list of objects, perhaps under one key."""
    if isinstance(document, dict) and "format" in document and "aps" in document:
        raise InputError("This is a scenario, and not a file of positions. Open it.")
    candidates = document.values() if isinstance(document, dict) else [document]
    lists = [one for one in candidates if isinstance(one, list) and one and isinstance(one[0], dict | list)]
    if len(lists) != 1:
        raise InputError("This JSON is neither GeoJSON nor one list of records. Give either, or save it as CSV.")
    check_point_count(len(lists[0]))
    return feature_table([Feature(n, ("", ""), _flat(one)) for n, one in enumerate(lists[0], 1)], "Record", ())


def _flat(record: Any) -> dict[str, Any]:
    if isinstance(record, list):
        return {f"item {number}": value for number, value in enumerate(record[:100], 1)}
    flat: dict[str, Any] = {}
    for key, value in record.items() if isinstance(record, dict) else ():
        flat |= {f"{key} {inner}": one for inner, one in value.items()} if isinstance(value, dict) else {key: value}
    return flat


def _are_metres(points: list[Point]) -> bool:
    """GeoJSON should be in degrees, but plans are drawn in metres too. A typing error or a swap does not pass this."""
    return 2 * sum(not (-180 <= x <= 360 and -180 <= y <= 180) for x, y in points) > len(points)


def _points(geometry: Any, place: str) -> list[Point] | None:
    """None for a line or an area, and an empty list for a feature without a position."""
    if not geometry:
        return []
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if kind in _SHAPES:
        return None
    if kind == "GeometryCollection" and isinstance(geometry.get("geometries"), list):
        return [point for part in geometry["geometries"] for point in _points(part, place) or []] or None
    if kind not in ("Point", "MultiPoint"):
        raise InputError(f"{place} has no Point geometry. Give it one, or remove it.")
    pairs = geometry.get("coordinates")
    if pairs in (None, []) or (isinstance(pairs, list) and None in pairs[:2]):
        return []
    pairs = [pairs] if kind == "Point" else pairs
    if not isinstance(pairs, list) or not all(isinstance(pair, list) and len(pair) >= 2 for pair in pairs):
        raise InputError(f"{place} must have coordinates such as [longitude, latitude]. Correct or remove it.")
    check_point_count(len(pairs))
    name = f"{place}: a coordinate"
    return [(checked_number(name, pair[0]), checked_number(name, pair[1])) for pair in pairs]


def epsg_code(crs: Any) -> int | None:
    """GeoJSON of before 2016, which GIS programs still write, may name its coordinate system.

    Of a compound name, the first part is the map's and the second is the datum of the heights.
    """
    properties = crs.get("properties") if isinstance(crs, dict) else None
    name = properties.get("name") if isinstance(properties, dict) else None
    if crs is None:
        return None
    pattern = r"CRS:?84|EPSG(?::[\d.]{0,8}:|:|/[\d.]{1,8}/)(\d{4,6})(?!\d)"
    if isinstance(name, str) and (match := re.search(pattern, name[:200], re.ASCII | re.IGNORECASE)):
        return None if match[1] in (None, "4326") else int(match[1])
    raise InputError(f"The coordinate system {shown(name)} is not known. Export the file in WGS 84.")

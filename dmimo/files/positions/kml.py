"""A table from the placemarks of a KML file, as Google Earth saves it."""

import re
from xml.parsers import expat

from ...base.errors import InputError
from ...base.limits import MAX_JSON_DEPTH, MAX_WORKBOOK_ELEMENTS
from .features import Feature, check_point_count, feature_table
from .sites import check_node_count
from .table import Table
from .titles import SYSTEMS

_SHAPES = {"LineString", "LinearRing", "Polygon", "Track", "Model"}


def kml_table(text: str, keeps_all: bool) -> Table:
    """The columns are a placemark's name, its folder and its extended data."""
    check_point_count(text.count("<Placemark"))
    if keeps_all:
        check_node_count(text.count("</Point>"))
    if text.count("<") - text.count("</") > MAX_WORKBOOK_ELEMENTS:
        raise InputError(f"The KML is past the limit of {MAX_WORKBOOK_ELEMENTS} elements. Save a part of it.")
    found = _Placemarks()
    # Without namespaces: real files use prefixes that they do not declare.
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = found.start, found.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = found.text.append, _refuse_entities
    try:
        parser.Parse(re.sub(r"^\s*<\?xml[^>]*>", "", text).encode(errors="replace"), True)
    except expat.ExpatError as error:
        raise InputError(f"The KML is not valid at line {error.lineno}. Export it again.") from None
    if all(feature.point == ("", "") for feature in found.features):
        linked = " It links to another file: save that one from Google Earth." if "<NetworkLink" in text else ""
        raise InputError(f"The KML has no placemark with a point.{linked or ' Give each node as one.'}")
    return feature_table(found.features, "Placemark", SYSTEMS[0], found.shapes)


class _Placemarks:
    def __init__(self) -> None:
        self.features: list[Feature] = []
        self.shapes = 0
        self.text: list[str] = []
        self._open: list[tuple[str, str]] = [("", "")]  # each element's tag, and its name if it has one
        self._number = 0
        self._begin()

    def _begin(self) -> None:
        self._points: list[tuple[str, str]] = []
        self._data: dict[str, str] = {}
        self._has_shape = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._open.append((tag := tag.rpartition(":")[2], attributes.get("name", "")))
        if len(self._open) > 2 * MAX_JSON_DEPTH:
            raise InputError(f"The KML is nested more than {2 * MAX_JSON_DEPTH} deep. Check that it is the right file.")
        self.text.clear()
        if tag == "Placemark":
            self._begin()
        self._has_shape |= tag in _SHAPES

    def end(self, _: str) -> None:
        (tag, name), (parent, parent_name) = self._open.pop(), self._open[-1]
        text = "".join(self.text).strip()
        self.text.clear()
        if tag == "name":
            self._open[-1] = (parent, text)
        elif tag == "coordinates" and parent == "Point":
            east, north = [*re.split(r"[\s,]+", text, maxsplit=2), ""][:2]
            self._points.append((east, north))
        elif tag == "SimpleData" or (tag == "value" and parent == "Data"):
            self._data[name or parent_name] = text
        elif tag == "Placemark":
            self._number += 1
            properties = {"name": name, "folder": parent_name if parent == "Folder" else ""} | self._data
            self.shapes += self._has_shape and not self._points
            points = self._points or ([] if self._has_shape else [("", "")])
            self.features += [Feature(self._number, point, properties) for point in points]
            check_point_count(len(self.features))
            self._begin()


def _refuse_entities(*_: object) -> None:
    raise InputError("The KML declares entities, which are never expanded. Export it again from Google Earth.")

"""Which columns of a table hold the coordinates, the name and the type."""

import re
import unicodedata
from dataclasses import dataclass

from ...base.errors import InputError, shown
from ..tables import Row, cell_text

_COORDINATE_WORDS = {
    "x": "x easting east xpos posx xcoord",
    "y": "y northing north ypos posy ycoord",
    "latitude": "lat latitude latitud latitudine breitengrad",
    "longitude": "lon lng long longitude longitud longitudine langengrad",
}
_ROLE_OF_WORD = {word: role for role, words in _COORDINATE_WORDS.items() for word in words.split()}
_METRES_IN = {"km": 1000.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "feet": 0.3048, "inch": 0.0254, "inches": 0.0254}
_DEGREES = {"deg", "degree", "degrees", "dd"}
_IN_DEGREES = {"x": "longitude", "y": "latitude"}
_OWNERS = {"site", "ap", "ue", "bs", "user", "node", "cell", "station", "point"}
_FILLERS = _OWNERS | set(_METRES_IN) | {"m", "meter", "meters", "metre", "metres", "in", "n", "e", "utm", "local"}
_FILLERS |= _DEGREES | {"decimal", "gps", "geo", "wgs84", "wgs", "84"}
_FILLERS |= {"pos", "position", "coord", "coords", "coordinate", "loc", "location"}
# In order of preference.
NAME_WORDS = ("name", "sitename", "label", "title", "id", "siteid")
TYPE_WORDS = ("type", "kind", "role", "nodetype", "category", "class")


@dataclass(frozen=True)
class Columns:
    """Zero-based columns. The pairs are (east, north)."""

    header: Row
    coordinates: tuple[int, int]
    roles: tuple[str, str]
    scales: tuple[float, float]  # metres in the column's unit
    name: int | None
    types: list[int]  # the candidates
    has_both_systems: bool

    @property
    def geographic(self) -> bool:
        return self.roles[0] == "longitude"


def header_columns(row: Row) -> Columns | None:
    """None unless the row names a pair of coordinates."""
    titles = [cell_text(cell) for cell in row.cells]
    found: dict[str, list[int]] = {}
    for column, title in enumerate(titles):
        if role := _role(title):
            found.setdefault(role, []).append(column)
    systems = [pair for pair in (("longitude", "latitude"), ("x", "y")) if set(pair) <= set(found)]
    if not systems:
        return None
    for role in systems[0]:
        if len(found[role]) > 1:
            first, second = found[role][:2]
            raise InputError(
                f"Row {row.number}: columns {first + 1} ({shown(titles[first])}) and {second + 1} "
                f"({shown(titles[second])}) could both be the {role}. Rename one of them."
            )
    east, north = (found[role][0] for role in systems[0])
    return Columns(
        header=row,
        coordinates=(east, north),
        roles=systems[0],
        scales=(_scale(titles[east]), _scale(titles[north])),
        name=next(iter(titled(titles, NAME_WORDS)), None),
        types=titled(titles, TYPE_WORDS),
        has_both_systems=len(systems) == 2,
    )


def titled(titles: list[str], wanted: tuple[str, ...]) -> list[int]:
    """The titles that are one of the wanted words, alone or as in "site name", best first."""
    words = [_words(title) for title in titles]
    ranked = [
        (wanted.index(parts[-1]), len(parts), index)
        for index, parts in enumerate(words)
        if parts and parts[-1] in wanted and set(parts[:-1]) <= _OWNERS
    ]
    return [index for *_, index in sorted(ranked)]


def _role(title: str) -> str | None:
    words = _words(title)
    meaningful = [word for word in words if word not in _FILLERS]
    if len(meaningful) != 1 or meaningful[0] not in _ROLE_OF_WORD:
        return None
    role = _ROLE_OF_WORD[meaningful[0]]
    return _IN_DEGREES.get(role, role) if "°" in title or _DEGREES & set(words) else role


def _words(title: str) -> list[str]:
    if len(title) > 60:
        return []
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title)
    plain = "".join(mark for mark in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(mark))
    whole = plain.casefold().replace(" ", "")
    return [whole] if whole in (*_ROLE_OF_WORD, *NAME_WORDS, *TYPE_WORDS) else re.findall(r"[^\W_]+", plain.casefold())


def _scale(title: str) -> float:
    words = _words(title)
    if words[-1] == "in":  # as in "x (in)", unlike "x in m"
        return _METRES_IN["inch"]
    return next((_METRES_IN[word] for word in words if word in _METRES_IN), 1.0)

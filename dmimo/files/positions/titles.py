"""What the title of a column says that it holds."""

import re
import unicodedata
from collections.abc import Sequence

METRES_IN = {"m": 1.0, "mm": 0.001, "cm": 0.01, "km": 1000.0, "ft": 0.3048, "in": 0.0254}
_UNIT_OF_WORD = {"feet": "ft", "inch": "in", "inches": "in"} | {unit: unit for unit in METRES_IN if unit != "in"}
_UNIT_OF_WORD |= dict.fromkeys(("meter", "meters", "metre", "metres"), "m")
_COORDINATE_WORDS = {
    "x": "x easting eastings east xpos posx xcoord coordx rechtswert ostwert",
    "y": "y northing northings north ypos posy ycoord coordy hochwert nordwert",
    "latitude": "lat latitude latitud latitudine breitengrad breite breedtegraad широта 纬度 緯度",
    "longitude": "lon lng long longitude longitud longitudine langengrad lange lengtegraad долгота 经度 経度 經度",
}
_ROLE_OF_WORD = {word: role for role, words in _COORDINATE_WORDS.items() for word in words.split()}
SYSTEMS = (("longitude", "latitude"), ("x", "y"))
_DEGREES = {"deg", "degree", "degrees", "dd"}
_IN_DEGREES = {"x": "longitude", "y": "latitude"}
_OWNERS = {"site", "ap", "ue", "bs", "user", "node", "cell", "station", "point"}
_FILLERS = _OWNERS | set(_UNIT_OF_WORD) | {"in", "n", "e", "utm", "local"}
_FILLERS |= _DEGREES | {"decimal", "gps", "geo", "wgs84", "wgs", "84"}
_FILLERS |= {"pos", "position", "coord", "coords", "coordinate", "loc", "location"}
_NOT_PLACES = re.compile(r"min|max|size|dim|v|vel|velocity|speed|acc|accel|gyro|mag|err|error|std|delta|offset|sec")
# The columns that may follow one of whole degrees, in their order.
_ANGLE_PARTS = (r"min|mins|minutes?", r"sec|secs|seconds?", r"dir|direction|hem|hemisphere|ns|ew|ref")
_FLOOR = re.compile(
    r"(?:(?:building |b )?floor|storey|etage|stockwerk|planta|piso|verdieping)(?: (?:level|id|no|nr|number|name))?"
)
# In order of preference.
NAME_WORDS = (
    *("name", "sitename", "nom", "nombre", "nome", "naam", "navn", "namn", "nimi", "nazwa", "nazev", "bezeichnung"),
    *("название", "名称", "label", "title", "id", "siteid", "ssid"),
)
TYPE_WORDS = ("type", "kind", "role", "nodetype", "category", "class")
HEIGHT_WORDS = ("z", "height")


def plain_roles(titles: Sequence[str]) -> dict[str, list[int]]:
    """The columns whose titles name a coordinate and nothing else, if they make a pair."""
    found: dict[str, list[int]] = {}
    for column, title in enumerate(titles):
        meaningful = [word for word in words_of(title) if word not in _FILLERS]
        if len(meaningful) == 1 and meaningful[0] in _ROLE_OF_WORD:
            found.setdefault(_in_its_unit(_ROLE_OF_WORD[meaningful[0]], title), []).append(column)
    return {role: found[role] for pair in SYSTEMS if set(pair) <= set(found) for role in pair}


def paired_roles(titles: Sequence[str]) -> dict[str, list[int]]:
    """The columns whose titles differ only in the coordinate, as X_ITM and Y_ITM, or E and N, do."""
    by_rest: dict[tuple[str, ...], dict[str, int]] = {}
    for column, title in enumerate(titles):
        words = words_of(re.sub(r"(?i)(latitude|longitude)", r" \1 ", title[:61]))
        for place, word in enumerate(words):
            rest = (*words[:place], *words[place + 1 :])
            role = _ROLE_OF_WORD.get(word) or ({"e": "x", "n": "y"}.get(word) if len(words) <= 2 else None)
            if role and not any(map(_NOT_PLACES.fullmatch, rest)):
                by_rest.setdefault(rest, {}).setdefault(_in_its_unit(role, title), column)
    found: dict[str, list[int]] = {}
    for roles in by_rest.values():
        for role in (role for pair in SYSTEMS if set(pair) <= set(roles) for role in pair):
            found.setdefault(role, []).append(roles[role])
    return found


def angle_parts(titles: Sequence[str], role: str) -> list[int]:
    """Regulators' lists spread an angle over columns, as LAT_DEG, LAT_MIN, LAT_SEC and LAT_DIR."""
    endings = {}
    for column, title in enumerate(titles):
        if len(words := words_of(title)) == 2 and _ROLE_OF_WORD.get(words[0]) == role:
            endings[words[1]] = column
    found = [next((endings[word] for word in endings if re.fullmatch(part, word)), None) for part in _ANGLE_PARTS]
    if found[0] is None or "max" in endings:  # then "min" is a minimum
        found = found[2:]
    return [column for column in found if column is not None]


def titled(titles: Sequence[str], wanted: tuple[str, ...]) -> list[int]:
    """The titles that are one of the wanted words, alone or as in "site name" or "z (m)", best first."""
    words = [[word for word in words_of(title) if word not in _UNIT_OF_WORD] for title in titles]
    ranked = [
        (wanted.index(parts[-1]), len(parts), index)
        for index, parts in enumerate(words)
        if parts and parts[-1] in wanted and set(parts[:-1]) <= _OWNERS
    ]
    return [index for *_, index in sorted(ranked)]


def names_floor(title: str) -> bool:
    return _FLOOR.fullmatch(" ".join(word for word in words_of(title) if word not in _OWNERS)) is not None


def unit_of(title: str) -> str | None:
    words = words_of(title)
    if words[-1:] == ["in"]:  # as in "x (in)", unlike "x in m"
        return "in"
    return next((_UNIT_OF_WORD[word] for word in words if word in _UNIT_OF_WORD), None)


def words_of(title: str) -> list[str]:
    if len(title) > 60:
        return []
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", title)
    plain = "".join(mark for mark in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(mark))
    whole = plain.casefold().replace(" ", "")
    is_known = whole in _ROLE_OF_WORD or whole in NAME_WORDS or whole in TYPE_WORDS
    return [whole] if is_known else re.findall(r"[^\W_]+", plain.casefold())


def _in_its_unit(role: str, title: str) -> str:
    return _IN_DEGREES.get(role, role) if "°" in title or _DEGREES & set(words_of(title)) else role

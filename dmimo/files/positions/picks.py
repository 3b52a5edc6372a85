"""The columns that the user names."""

from collections.abc import Mapping, Sequence

from ...base.errors import InputError, checked_integer, shown

Pick = str | int | None  # a title, a number from 1, or None for no such column
Picks = dict[str, Pick]

ONE_COLUMN = ("latlon", "lonlat", "xy")
POSITION_ROLES = ("x", "y", "latitude", "longitude", *ONE_COLUMN)
ROLES = (*POSITION_ROLES, "name", "type", "floor")
_ALIASES = {"lat": "latitude", "lon": "longitude", "lng": "longitude", "kind": "type", "variable": "sheet"}
_WHOLE = ({"x", "y"}, {"latitude", "longitude"}, *({role} for role in ONE_COLUMN), set())


def checked_picks(columns: object) -> Picks:
    """From {"lat": 8, "name": "Nom"} or "lat=8,name=Nom". Two columns without roles are x and y."""
    if columns is None:
        return {}
    if isinstance(columns, str):
        parts = [part.strip() for part in columns.split(",") if part.strip()]
        columns = dict(part.split("=", 1) for part in parts) if all("=" in part for part in parts) else parts
    if isinstance(columns, Sequence) and len(columns) == 2:
        columns = dict(zip("xy", columns, strict=True))
    if not isinstance(columns, Mapping):
        raise InputError(f"Name the columns as in lat=8,lon=7,name=Site, not {shown(columns)}.")
    picks = {_role(role): _pick(pick) for role, pick in columns.items()}
    if {role for role in POSITION_ROLES if picks.get(role) is not None} not in _WHOLE:
        raise InputError("Pick x and y, or latitude and longitude, or the one column that holds both.")
    return picks


def _role(given: object) -> str:
    role = given.strip().casefold() if isinstance(given, str) else ""
    if (role := _ALIASES.get(role, role)) not in (*ROLES, "sheet"):
        raise InputError(f"A column's role is one of {', '.join(ROLES)} and sheet, not {shown(given)}.")
    return role


def _pick(given: object) -> Pick:
    if given is None or isinstance(given, str):
        return (given or "").strip() or None
    return checked_integer("A column's number", given, 1)

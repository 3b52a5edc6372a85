"""The first rows of a file of positions, with a list over each column from which its role is picked."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from dmimo.base.errors import InputError
from dmimo.files.positions.preview import FirstRows

_ROLES = {
    "": "Not used",
    "x": "x (east)",
    "y": "y (north)",
    "latitude": "Latitude",
    "longitude": "Longitude",
    "latlon": "Latitude, longitude",
    "lonlat": "Longitude, latitude",
    "xy": "x and y",
    "name": "Name",
    "type": "AP or UE",
    "floor": "Floor",
}
_FOUND = "found:"  # marks the role that the reader gave a column, so that an untouched table asks for nothing
_MOST_COLUMNS, _MOST_CHARACTERS = 120, 40


def picker_id(upload: Any, column: Any) -> dict[str, Any]:
    return {"type": "positions-role", "upload": upload, "column": column}


def columns_table(upload: str, name: str, first: FirstRows) -> html.Div:
    def heading(column: int, title: str) -> html.Th:
        found = first.roles.get(column, "")
        options = [{"value": _FOUND * (role == found) + role or "none", "label": text} for role, text in _ROLES.items()]
        picker = dbc.Select(options, _FOUND + found, id=picker_id(upload, column), size="sm")
        return html.Th(html.Label([html.Span(title[:_MOST_CHARACTERS] or f"Column {column + 1}"), picker]))

    head = html.Tr([heading(column, title) for column, title in enumerate(first.titles[:_MOST_COLUMNS])])
    rows = [html.Tr([html.Td(cell[:_MOST_CHARACTERS]) for cell in row[:_MOST_COLUMNS]]) for row in first.rows]
    table = html.Div(html.Table([html.Thead(head), html.Tbody(rows)]))
    return html.Div([html.P(f"The first rows of {name}. Pick what each column holds."), table], className="first-rows")


def picked_columns(roles: list[object]) -> dict[str, Any]:
    """Empty until the user changes something. A role that is given to another column leaves the one it was found in."""
    picks: dict[str, Any] = {"name": None, "type": None, "floor": None}
    chosen = [role for role in roles if role in _ROLES]
    if all(str(role).startswith(_FOUND) for role in roles):
        return {}
    if twice := next((role for role in chosen if chosen.count(role) > 1), None):
        raise InputError(f"Two columns are marked “{_ROLES[str(twice)]}”. Mark one of them “Not used”.")
    systems = [{"x", "y"}, {"latitude", "longitude"}, {"latlon"}, {"lonlat"}, {"xy"}]
    replaced = set().union(*(other for one in systems if one & set(chosen) for other in systems if other != one))
    for column, role in enumerate(roles, 1):
        found = str(role).removeprefix(_FOUND)
        if role in chosen or (found and found in _ROLES and found not in chosen and found not in replaced):
            picks[found] = column
    return picks

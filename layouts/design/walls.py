"""The Wall tool: its bar under the map, and what its edits do. assets/js/walls/ makes them."""

from typing import Any

from dash import html

from dmimo.base.errors import InputError, checked_choice, checked_integer
from dmimo.base.frozen import replaced
from dmimo.base.limits import MAX_WALLS
from dmimo.network.scenario import Scenario
from dmimo.network.segments import uncovered
from dmimo.network.walls import MATERIALS, Wall, ends_of, find_wall, typed_make

from ..widgets.map_edits import checked_object
from ..widgets.markup import attributes, button, icon_button

_ENDS = ("x1", "y1", "x2", "y2")
_KEYS = (
    "Arrows move the pen, Enter sets a corner, and Escape ends the line. N and P select a wall. "
    "Arrows then move it, E picks one of its ends, and Delete removes it."
)


def wall_bar() -> html.Div:
    """The script owns its values, so these are plain elements, and it adds the field for a loss."""
    modes = [
        button(label, f"wall-{name}", title=title, **attributes(data_wall_mode=name, aria_pressed=pressed))
        for name, label, title, pressed in (
            ("draw", "Draw", "Click from corner to corner", "true"),
            ("select", "Select", "Click a wall to change it, and drag it or its corner", "false"),
        )
    ]
    options = [html.Option(it.label, value=name) for name, it in MATERIALS.items()]
    material = html.Select(
        [*options, html.Option("Own loss", value="own")],
        id="wall-material",
        className="form-select form-select-sm",
        **attributes(aria_label="The wall's material"),
    )
    parts = [
        html.Div(modes, className="btn-group", role="group", **attributes(aria_label="What a click does to walls")),
        material,
        html.Div(id="wall-loss-place"),
        icon_button("remove", "Delete the selected wall", "wall-delete", hidden=True),
        html.Span(id="wall-status", className="hint"),
        html.P(_KEYS, id="wall-keys", className="hint"),
    ]
    return html.Div(parts, id="wall-bar", disable_n_clicks=True)


def with_wall_edit(scenario: Scenario, edit: dict[str, Any]) -> Scenario:
    step = checked_choice("What to do with a wall", edit.get("step"), ("add", "move", "make", "remove"))
    if step == "add":
        return _added(scenario, edit)
    if step == "move":
        return _moved(scenario, edit.get("walls"))
    id = checked_integer("A wall's id", edit.get("id"))
    return scenario.edit_wall(id, **typed_make(edit.get("make"))) if step == "make" else scenario.remove_wall(id)


def _added(scenario: Scenario, edit: dict[str, Any]) -> Scenario:
    """Whoever traces two rooms traces the wall between them twice, and it must count once."""
    make = typed_make(edit.get("make"))
    whole = scenario.add_wall(*(edit.get(end) for end in _ENDS), **make).walls[-1]  # type: ignore[arg-type]
    for (x1, y1), (x2, y2) in uncovered(ends_of([whole])[0], ends_of(scenario.walls)).tolist():
        scenario = scenario.add_wall(x1, y1, x2, y2, **make)
    return scenario


def _moved(scenario: Scenario, places: object) -> Scenario:
    if not isinstance(places, list) or len(places) > MAX_WALLS:
        raise InputError("The walls to move must be a list. Reload the page.")
    moved: dict[int, Wall] = {}
    for place in (checked_object("A wall", place) for place in places):
        wall = find_wall(scenario.walls, checked_integer("A wall's id", place.get("id")))
        moved[wall.id] = replaced(wall, {end: place.get(end) for end in _ENDS})
    return scenario.replace(walls=[moved.get(wall.id, wall) for wall in scenario.walls])

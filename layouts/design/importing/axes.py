"""The shape of a channel's array, with a list for each axis from which its role is picked."""

from collections.abc import Sequence
from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from dmimo.base.errors import InputError, checked_choice
from dmimo.files.arrays.stored import shape_text
from dmimo.files.channels.axes import INDEX, PARTS, Axes

from ...widgets.markup import attributes

_OPEN = "open"
_ROLES = {
    _OPEN: "Choose…",
    "ue": "UEs",
    "ap": "APs",
    "antenna": "Antennas of an AP",
    "draw": "Draws or subcarriers",
    PARTS: "Real, imaginary",
    INDEX: "Take one index",
}
_MOST_AXES = 32


def picker_id(kind: str, axis: Any) -> dict[str, Any]:
    """`kind` is "role" or "part"."""
    return {"type": f"channel-{kind}", "axis": axis}


def axes_table(shape: Sequence[int], usual: Axes | None) -> tuple[html.Div, list[str]]:
    """The table, and the roles and then the parts that it starts with."""
    if usual is None:
        lengths = list(shape[:_MOST_AXES])
        roles, parts = [_OPEN if length > 1 else INDEX for length in lengths], [""] * len(lengths)
    else:
        lengths = [len(axis.whole) * axis.adjacent for axis in usual.axes]
        roles, parts = [axis.role for axis in usual.axes], [axis.part for axis in usual.axes]
    options = [{"value": role, "label": label} for role, label in _ROLES.items()]

    def column(axis: int) -> html.Div:
        role = dbc.Select(options, roles[axis], id=picker_id("role", axis), size="sm")
        part = dbc.Input(value=parts[axis], id=picker_id("part", axis), placeholder="all", size="sm", debounce=300)
        title = html.Span([f"Axis {axis + 1}: ", html.B(f"{lengths[axis]:,}")])
        unseen = html.Span(f"The part of axis {axis + 1}", className="visually-hidden")
        return html.Div([html.Label([title, role]), html.Label([unseen, part])])

    about = f"The array is {shape_text(shape)}. Say what each axis holds. Under it, an index from 0 or a slice such as "
    columns = html.Div(list(map(column, range(len(lengths)))), role="group", **attributes(aria_label="Axes"))
    return html.Div([html.P(about + "0:50 takes a part."), columns], className="axes"), roles + parts


def picked_axes(roles: Sequence[object], parts: Sequence[object], adjacent: str) -> list[str]:
    """As `import_channel` takes them."""
    labels = []
    for number, (role, typed) in enumerate(zip(roles, parts, strict=False), 1):
        if checked_choice("An axis's role", role, _ROLES) == _OPEN:
            raise InputError(f"Say what axis {number} holds.")
        part = "".join(str(typed or "").split())
        name = f"ap*{adjacent}" if role == "ap" and adjacent else str(role)
        labels.append(part or "0" if role == INDEX else f"{name}={part}" if part else name)
    return labels

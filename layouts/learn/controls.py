"""The controls of the lessons."""

from collections.abc import Mapping

import dash_bootstrap_components as dbc
from dash import ClientsideFunction, Input, Output, State, clientside_callback, dcc, html

from dmimo.base.errors import checked_integer

from ..widgets.fields import typed_number
from ..widgets.markup import button

_STEP_MS = 1100


def choice(id: str, label: str, options: Mapping[str, str], value: str) -> html.Fieldset:
    return html.Fieldset([html.Legend(label), dbc.RadioItems(id=id, options=dict(options), value=value, inline=True)])


def slider(id: str, label: str, least: int, most: int, value: int) -> html.Div:
    """Its value is shown beside the label once `connect_slider` has been called."""
    control = dbc.Input(id=id, type="range", min=least, max=most, step=1, value=value, className="form-range")
    return html.Div([html.Label([f"{label}: ", html.Strong(id=f"{id}-value")], htmlFor=id), control])


def connect_slider(id: str) -> None:
    clientside_callback("value => String(value)", Output(f"{id}-value", "children"), Input(id, "value"))


def stepper(id: str, label: str, steps: int) -> html.Div:
    """A slider from 0 that can also be stepped and played."""
    buttons = [button("Back", f"{id}-back"), button("Next", f"{id}-next", primary=True), button("Play", f"{id}-play")]
    timer = dcc.Interval(f"{id}-timer", interval=_STEP_MS, disabled=True)
    return html.Div([slider(id, label, 0, steps, 0), html.Div(buttons, className="button-row"), timer])


def connect_stepper(id: str) -> None:
    connect_slider(id)
    clientside_callback(
        ClientsideFunction("learn", "step"),
        Output(id, "value"),
        Output(f"{id}-timer", "disabled"),
        Output(f"{id}-play", "children"),
        [Input(f"{id}-{name}", "n_clicks") for name in ("back", "next", "play")],
        Input(f"{id}-timer", "n_intervals"),
        State(id, "value"),
        State(id, "max"),
        State(f"{id}-timer", "disabled"),
        prevent_initial_call=True,
    )


def whole_number(name: str, value: object, least: int, most: int) -> int:
    """Sliders and choices send text."""
    return checked_integer(name, typed_number(value), least, most)

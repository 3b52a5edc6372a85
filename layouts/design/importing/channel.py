"""A channel matrix from a file, with a preview of its gains."""

import math
from typing import Any

import dash_bootstrap_components as dbc
import numpy as np
from dash import Input, Output, State, callback, html, set_props
from dash.development.base_component import Component

from dmimo.base.arrays import Complexes
from dmimo.base.errors import InputError
from dmimo.files.imported import Imported
from dmimo.files.matrices import MatrixOptions, read_matrix
from dmimo.network.scenario import Scenario

from ...charts.frame import Figure, axis, base_layout, chart
from ...widgets.markup import button, field, text_input
from ...widgets.uploads import uploaded_bytes
from .. import panel_api
from .parts import connect_file_row, file_row, finish, form_and_preview, outcome, refusal

_UPLOAD = "channel-file"
_SWITCHES = {
    "transpose": "It has a row per AP",
    "raw": "It holds raw gains, not yet divided by the noise",
    "keep": "It belongs to the nodes on the map, in their order",
}
_MOST_DRAWN = 128  # rows or columns


def layout() -> html.Div:
    variable = text_input("channel-variable", "text", placeholder="H, or the only matrix", debounce=300)
    form = [
        file_row(_UPLOAD, "Matrix…", ".npy,.npz,.mat,.csv,.tsv,.txt,.xlsx"),
        html.Div([dbc.Switch(id=f"channel-{name}", label=label, value=False) for name, label in _SWITCHES.items()]),
        field("Variable or sheet", variable, message=False),
    ]
    guide = [
        html.P("A measured or ray-traced H, as .npy, .npz, .mat, xlsx or CSV. For two UEs and three APs:"),
        html.Pre("12+3i,0.5-2i,1.1\n-0.4j,8-6j,2+2j"),
        html.P("By default it has a row per UE, and is divided by the noise amplitude. It takes the model's place."),
        html.Div(button("Go back to the channel model", "channel-model"), className="if-measured"),
    ]
    return form_and_preview("channel", form, html.Div(guide, className="import-guide"))


def _form(kind: type[Input] | type[State]) -> dict[str, Any]:
    values = {name: kind(f"channel-{name}", "value") for name in (*_SWITCHES, "variable")}
    return values | {"contents": kind(_UPLOAD, "contents"), "stored": State(panel_api.DESIGN, "data")}


def _imported(form: dict[str, Any]) -> Imported:
    current = panel_api.design_of(form["stored"]).scenario
    options = MatrixOptions(bool(form["transpose"]), bool(form["raw"]), str(form["variable"] or "").strip() or None)
    channel, notes = read_matrix(uploaded_bytes(form["contents"]), options, current.radio)
    if form["keep"]:
        return Imported(current.with_channel(channel), notes)
    return Imported(Scenario.from_channel(channel, radio=current.radio, seed=current.seed), notes)


@callback(
    Output("channel-preview", "children"),
    Output("channel-outcome", "children"),
    Output("channel-import", "disabled"),
    inputs={"form": _form(Input)},
    prevent_initial_call=True,
)
def preview(form: dict[str, Any]) -> tuple[Component | None, list[Component], bool]:
    if form["contents"] is None:
        return None, [], True
    try:
        imported = _imported(form)
    except InputError as error:
        return None, refusal(error), True
    figure = _gains_figure(imported.scenario.channel())
    return chart("channel-chart", "The gain of each link", figure, height=None), outcome(imported), False


@callback(inputs={"_": Input("channel-import", "n_clicks"), "form": _form(State)}, prevent_initial_call=True)
def accept(_: object, form: dict[str, Any]) -> None:
    finish(_imported(form).scenario, [_UPLOAD])
    set_props("channel-variable", {"value": ""})


@callback(Input("channel-model", "n_clicks"), State(panel_api.DESIGN, "data"), prevent_initial_call=True)
def use_the_model(_: object, stored: object) -> None:
    panel_api.propose(panel_api.design_of(stored).scenario.with_channel(None))
    panel_api.close_dialog()


def _gains_figure(channel: Complexes) -> Figure:
    ues, aps = (np.arange(0, size, math.ceil(size / _MOST_DRAWN)) for size in channel.shape)
    with np.errstate(divide="ignore", over="ignore"):
        snr_db = 20 * np.log10(np.abs(channel[np.ix_(ues, aps)]))
    heat = {
        "type": "heatmap",
        "x": (aps + 1).tolist(),
        "y": (ues + 1).tolist(),
        "z": [[round(value, 1) if math.isfinite(value) else None for value in row] for row in snr_db.tolist()],
        "colorscale": "Viridis",
        "colorbar": {"title": {"text": "SNR at 1 W (dB)", "side": "right"}, "thickness": 12, "outlinewidth": 0},
        "hovertemplate": "AP %{x} to UE %{y}: %{z} dB<extra></extra>",
    }
    whole = [{"showgrid": False} | ({"dtick": 1} if size <= 12 else {}) for size in channel.shape]
    layout = base_layout(xaxis=axis("AP", **whole[1]), yaxis=axis("UE", autorange="reversed", **whole[0]))
    return {"data": [heat], "layout": layout}


connect_file_row(_UPLOAD)

"""A channel, or its mean gains, from a file, with a preview of the gains."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import dash_bootstrap_components as dbc
import numpy as np
from dash import ALL, Input, Output, State, callback, dcc, html, set_props
from dash.development.base_component import Component

from dmimo.base.arrays import Floats
from dmimo.base.errors import InputError, checked_choice
from dmimo.channel.radio import Radio
from dmimo.files.channel_entry import check_storable
from dmimo.files.channels import GAINS, LAYOUTS, ChannelOptions, read_channel, usual_axes
from dmimo.files.imported import Imported
from dmimo.network.link_quality import mean_snr_db

from ...charts.frame import Figure, axis, base_layout, chart
from ...widgets.fields import typed_number
from ...widgets.markup import button, field, select, text_input
from ...widgets.uploads import uploaded_bytes
from .. import panel_api
from .axes import axes_table, picked_axes, picker_id
from .parts import connect_file_row, file_row, finish, form_and_preview, outcome, refusal

_UPLOAD = "channel-file"
_SUFFIXES = ".npy,.npz,.mat,.h5,.hdf5,.csv,.tsv,.txt,.dat,.xlsx,.gz,.zip"
_LAYOUTS = {"auto": "Not stated", **LAYOUTS}
_VALUES = {"scaled": "Amplitudes, divided by the noise", "raw": "Raw amplitudes, not yet divided by the noise", **GAINS}
# What the array and its axes depend on.
_BLANK = {"variable": "", "layout": "auto", "values": "scaled", "transpose": False}
_MOST_DRAWN = 128  # rows or columns


def layout() -> html.Div:
    def typed(name: str, label: str, placeholder: str, mode: str) -> html.Div:
        return field(label, text_input(f"channel-{name}", mode, placeholder=placeholder, debounce=300), message=False)

    source = field("Layout", select("channel-layout", _LAYOUTS, "auto"), message=False)
    values = field("The values are", select("channel-values", _VALUES, "scaled"), message=False)
    subcarriers = typed("subcarriers", "Subcarriers in all", "as the array has", "numeric")
    transpose = dbc.Switch(id="channel-transpose", label="It has a row per AP", value=False)
    form = [
        file_row(_UPLOAD, "Matrix…", _SUFFIXES),
        html.Div([typed("variable", "Variable or sheet", "H, or the only one", "text"), source], className="field-row"),
        html.Div([values, transpose], id="channel-units", className="import-form"),
        html.Div(subcarriers, id="channel-deepmimo", hidden=True),
        dbc.Switch(id="channel-keep", label="It belongs to the nodes on the map, in their order", value=False),
        dcc.Store("channel-usual"),
    ]
    guide = [
        html.P("A measured or ray-traced H, as .npy, .npz, .mat, xlsx or CSV. For two UEs and three APs:"),
        html.Pre("12+3i,0.5-2i,1.1\n-0.4j,8-6j,2+2j"),
        html.P("By default it has a row per UE, and is divided by the noise amplitude. It takes the model's place."),
        html.P("An array may also have antennas and draws. For a table of mean gains, the fading is drawn."),
        html.Div(button("Go back to the channel model", "channel-model"), className="if-measured"),
    ]
    adjacent = typed("adjacent", "Adjacent antennas of each AP, along the axis of the APs", "1", "numeric")
    axes = html.Div([html.Div(id="channel-axes"), adjacent], id="channel-shape", hidden=True)
    return form_and_preview("channel", form, html.Div(guide, className="import-guide"), axes)


def _has_units(form: dict[str, Any]) -> bool:
    """A tool's layout brings them, and its own order of the axes."""
    return form["layout"] not in ("auto", "plain")


def _options(form: dict[str, Any]) -> ChannelOptions:
    values = "scaled" if _has_units(form) else checked_choice("The kind of values", form["values"], _VALUES)
    return ChannelOptions(
        transpose=bool(form["transpose"]) and not _has_units(form),
        raw=values == "raw",
        variable=str(form["variable"] or "").strip() or None,
        layout=None if form["layout"] == "auto" else form["layout"],
        gains=values if values in GAINS else None,
    )


@callback(
    inputs={
        "contents": Input(_UPLOAD, "contents"),
        "form": {name: Input(f"channel-{name}", "value") for name in _BLANK},
        "before": State("channel-usual", "data"),
    },
    output=[
        Output("channel-axes", "children"),
        Output("channel-shape", "hidden"),
        Output("channel-adjacent", "value"),
        Output("channel-usual", "data"),
        Output("channel-units", "hidden"),
        Output("channel-deepmimo", "hidden"),
    ],
    prevent_initial_call=True,
)
def show_axes(contents: object, form: dict[str, Any], before: object) -> list[Any]:
    """The preview waits for the store, so that it never reads a new file with the labels of the one before."""
    table, picks, adjacent = None, list[str](), ""
    with suppress(InputError):  # the preview says why
        shape, axes = usual_axes(uploaded_bytes(contents), _options(form))
        if len(shape) > 1:
            table, picks = axes_table(shape, axes)
            adjacent = str(axes.nodes("ap").adjacent) if axes and axes.nodes("ap").adjacent > 1 else ""
    turn = before.get("turn") if isinstance(before, dict) else None
    usual = {"picks": [*picks, adjacent] if table and axes else None, "turn": not turn}
    return [table, table is None, adjacent, usual, _has_units(form), form["layout"] != "deepmimo"]


def _form(kind: type[Input] | type[State]) -> dict[str, Any]:
    return {
        **{name: State(f"channel-{name}", "value") for name in _BLANK},
        **{name: kind(f"channel-{name}", "value") for name in ("keep", "adjacent", "subcarriers")},
        **{name: kind(picker_id(name, ALL), "value") for name in ("role", "part")},
        "usual": kind("channel-usual", "data"),
        "contents": State(_UPLOAD, "contents"),
        "stored": State(panel_api.DESIGN, "data"),
    }


def _imported(form: dict[str, Any]) -> Imported:
    current, options = panel_api.design_of(form["stored"]).scenario, _options(form)
    adjacent, subcarriers = (str(form[name] or "").strip() for name in ("adjacent", "subcarriers"))
    usual = form["usual"].get("picks") if isinstance(form["usual"], dict) else None
    if form["role"] and [*form["role"], *form["part"], adjacent] != usual:
        options = replace(options, transpose=False, axes=picked_axes(form["role"], form["part"], adjacent))
    if subcarriers and options.layout == "deepmimo":
        options = replace(options, subcarriers=typed_number(subcarriers))
    stated = [] if current.radio.bandwidth_hz == Radio().bandwidth_hz else ["bandwidth_hz"]
    channel = read_channel(uploaded_bytes(form["contents"]), options, current.radio, stated)
    check_storable(channel.measured)
    return channel.on(current) if form["keep"] else channel.network(current.seed)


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
    figure = _gains_figure(mean_snr_db(imported.scenario))
    return chart("channel-chart", "The gain of each link", figure, height=None), outcome(imported), False


@callback(inputs={"_": Input("channel-import", "n_clicks"), "form": _form(State)}, prevent_initial_call=True)
def accept(_: object, form: dict[str, Any]) -> None:
    finish(_imported(form).scenario, [_UPLOAD])
    for name, blank in (_BLANK | {"subcarriers": ""}).items():
        set_props(f"channel-{name}", {"value": blank})


@callback(Input("channel-model", "n_clicks"), State(panel_api.DESIGN, "data"), prevent_initial_call=True)
def use_the_model(_: object, stored: object) -> None:
    panel_api.propose(panel_api.design_of(stored).scenario.with_channel(None))
    panel_api.close_dialog()


def _gains_figure(every_snr_db: Floats) -> Figure:
    ues, aps = (np.arange(0, size, math.ceil(size / _MOST_DRAWN)) for size in every_snr_db.shape)
    snr_db = every_snr_db[np.ix_(ues, aps)]
    heat = {
        "type": "heatmap",
        "x": (aps + 1).tolist(),
        "y": (ues + 1).tolist(),
        "z": [[round(value, 1) if math.isfinite(value) else None for value in row] for row in snr_db.tolist()],
        "colorscale": "Viridis",
        "colorbar": {"title": {"text": "SNR at 1 W (dB)", "side": "right"}, "thickness": 12, "outlinewidth": 0},
        "hovertemplate": "AP %{x} to UE %{y}: %{z} dB<extra></extra>",
    }
    whole = [{"showgrid": False} | ({"dtick": 1} if size <= 12 else {}) for size in every_snr_db.shape]
    layout = base_layout(xaxis=axis("AP", **whole[1]), yaxis=axis("UE", autorange="reversed", **whole[0]))
    return {"data": [heat], "layout": layout}


connect_file_row(_UPLOAD)

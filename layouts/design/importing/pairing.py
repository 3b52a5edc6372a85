"""A pairing that was made elsewhere. It becomes the hand-made one, beside OPT with as many links."""

from dataclasses import replace
from typing import Any

import dash_bootstrap_components as dbc
from dash import Input, Output, State, callback, html, set_props
from dash.development.base_component import Component

from dmimo.base.arrays import Bools
from dmimo.base.errors import InputError
from dmimo.base.units import counted
from dmimo.files.pairings import read_pairing
from dmimo.formulation.problem import Problem

from ...widgets.map_edits import links_of
from ...widgets.markup import field, note, text_input
from ...widgets.notices import notify
from ...widgets.uploads import uploaded_bytes
from .. import panel_api
from ..state import Design
from .parts import connect_file_row, file_row, form_and_preview, refusal, remark

_UPLOAD = "pairing-file"
_SUFFIXES = ".npy,.npz,.mat,.csv,.tsv,.txt,.dat,.xlsx"


def layout() -> html.Div:
    variable = text_input("pairing-variable", "text", placeholder="The one that fits", debounce=300)
    form = [
        file_row(_UPLOAD, "Pairing…", _SUFFIXES),
        field("Variable or sheet", variable, message=False),
        dbc.Switch(id="pairing-transpose", label="It has a row per UE", value=False),
    ]
    guide = [
        html.P("Your own pairing for the network on the map, as .mat, .npy, .npz, xlsx or CSV."),
        html.P("It has a row per AP, and 1 where that AP serves a UE. For three APs and two UEs:"),
        html.Pre("1,0\n1,1\n0,1"),
        html.P("It gets the best precoder, and the bar By hand. OPT and the other schemes get as many links."),
    ]
    return form_and_preview("pairing", form, html.Div(guide, className="import-guide"))


def _form(kind: type[Input] | type[State]) -> dict[str, Any]:
    fields = {name: kind(f"pairing-{name}", "value") for name in ("variable", "transpose")}
    return fields | {"contents": kind(_UPLOAD, "contents"), "stored": State(panel_api.DESIGN, "data")}


def _read(form: dict[str, Any]) -> tuple[Design, Bools, list[str]]:
    design = panel_api.design_of(form["stored"])
    scenario, rules = design.scenario, Problem.of(design.scenario).rules
    pairing, notes = read_pairing(
        uploaded_bytes(form["contents"]),
        *design.size,
        variable=str(form["variable"] or "").strip() or None,
        transpose=bool(form["transpose"]),
        names=(scenario.ap_names, scenario.ue_names),
    )
    return design, rules.checked_pairing(pairing), notes


@callback(
    Output("pairing-outcome", "children"),
    Output("pairing-import", "disabled"),
    inputs={"form": _form(Input)},
    prevent_initial_call=True,
)
def preview(form: dict[str, Any]) -> tuple[list[Component], bool]:
    if form["contents"] is None:
        return [], True
    try:
        _, pairing, notes = _read(form)
    except InputError as error:
        return refusal(error), True
    links, aps = counted(int(pairing.sum()), "link"), counted(int(pairing.any(axis=1).sum()), "AP")
    return [note(f"{links} on {aps}.", "good"), *map(remark, notes)], False


@callback(inputs={"_": Input("pairing-import", "n_clicks"), "form": _form(State)}, prevent_initial_call=True)
def accept(_: object, form: dict[str, Any]) -> None:
    design, pairing, _notes = _read(form)
    links = links_of(design.scenario, pairing)
    scenario = design.scenario.replace(budget=len(links))
    panel_api.propose(replace(design, scenario=scenario, hand=links, shows_hand=True).showing("opt"))
    panel_api.close_dialog()
    set_props(_UPLOAD, {"contents": None, "filename": None})
    notify(f"Imported a pairing, and set the budget to its {counted(len(links), 'link')}. Undo takes both back.")


connect_file_row(_UPLOAD)

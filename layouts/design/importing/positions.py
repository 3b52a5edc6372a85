"""Positions from one or two files, with a preview on which a window can be drawn."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import dash_bootstrap_components as dbc
from dash import ALL, Input, Output, State, callback, clientside_callback, ctx, dcc, html, set_props
from dash.development.base_component import Component

from dmimo.base.errors import InputError, checked_choice
from dmimo.files.imported import Doubt, Imported
from dmimo.files.positions import PositionFile, Selection, Sites, parse_window, read_sites, scenario_from_sites
from dmimo.files.positions.fitting import merged, selected, sites_on_plan
from dmimo.files.positions.preview import first_rows
from dmimo.network.scenario import Scenario

from ...charts.network_map import live_map
from ...charts.sites import sites_scene
from ...widgets.fields import typed_number
from ...widgets.markup import field, select, text_input
from ...widgets.uploads import uploaded_bytes
from .. import panel_api
from .columns import columns_table, picked_columns, picker_id
from .parts import connect_file_row, file_row, finish, form_and_preview, outcome, refusal

_SUFFIXES = ".csv,.tsv,.txt,.xlsx,.geojson,.json,.kml,.kmz,.gz,.zip,.npy,.npz,.mat,.dat"
_UPLOADS = ("positions-aps", "positions-ues")
_ALL = "*"  # an empty value would show as no choice
_BLANK = {"window": "", "sample_aps": "", "sample_ues": "", "unit": "auto", "floor": _ALL, "merge": False}
_UNITS = {
    "auto": "As titled, or metres",
    "m": "Metres",
    "mm": "Millimetres",
    "cm": "Centimetres",
    "km": "Kilometres",
    "ft": "Feet",
    "in": "Inches",
    "deg": "Degrees",
}
_CODE_PAGES = {
    "auto": "Unicode or Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
}


def layout() -> html.Div:
    def typed(name: str, label: str, placeholder: str, mode: str) -> html.Div:
        return field(label, text_input(f"positions-{name}", mode, placeholder=placeholder, debounce=300), message=False)

    samples = [typed(f"sample_{kind.lower()}", f"Random sample of {kind}", "all", "numeric") for kind in ("APs", "UEs")]
    encoding = field("Characters in the files", select("positions-encoding", _CODE_PAGES, "auto"), message=False)
    unit = field("Unit of x and y", select("positions-unit", _UNITS, "auto"), message=False)
    floor = field("Floor", select("positions-floor", {}, _ALL), message=False)
    merge = dbc.Switch(id="positions-merge", label="Merge the APs that share a place", value=False)
    options = [
        typed("window", "Window: west, south, east, north", "all, or drag a box on the preview", "text"),
        html.Div(samples, className="field-row"),
        html.Div([unit, encoding], className="field-row"),
        html.Div(floor, id="positions-floors", hidden=True),
        html.Div(merge, id="positions-shared", hidden=True),
    ]
    form = [
        file_row("positions-aps", "APs, or both kinds…", _SUFFIXES),
        _sheet_picker("positions-aps"),
        file_row("positions-ues", "UEs…", _SUFFIXES),
        _sheet_picker("positions-ues"),
        html.Div(options, id="positions-options", className="import-form", hidden=True),
        dcc.Store("positions-box"),
    ]
    guide = [
        html.P("CSV, xlsx, GeoJSON, KML, .npz or .mat, with x and y, or with latitude and longitude. For example:"),
        html.Pre("name,type,lat,lon\nLibrary,AP,48.1497,11.5679\nLab,UE,48.1508,11.5702"),
        html.P("Names are optional, and other columns are passed over. A type column lets one file hold both kinds."),
    ]
    tables = [part for id in _UPLOADS for part in (html.Div(id=f"{id}-rows"), dcc.Store(f"{id}-read"))]
    return form_and_preview("positions", form, html.Div(guide, className="import-guide"), *tables)


def _sheet_picker(upload: str) -> html.Div:
    picker = field("Sheet or variable", select(f"{upload}-sheet", {}, _ALL), message=False)
    return html.Div(picker, id=f"{upload}-sheets", hidden=True)


def _encoding(choice: object) -> str | None:
    return None if checked_choice("The encoding", choice, _CODE_PAGES) == "auto" else str(choice)


def _connect_first_rows(upload: str) -> None:
    """The preview waits for the store, so that it never reads a new file with the picks of the one before."""

    @callback(
        Output(f"{upload}-rows", "children"),
        Output(f"{upload}-read", "data"),
        Output(f"{upload}-sheet", "options"),
        Output(f"{upload}-sheet", "value"),
        Output(f"{upload}-sheets", "hidden"),
        Input(upload, "contents"),
        Input("positions-encoding", "value"),
        Input(f"{upload}-sheet", "value"),
        State(upload, "filename"),
        State(f"{upload}-read", "data"),
        prevent_initial_call=True,
    )
    def show_first_rows(contents: object, encoding: object, sheet: object, name: object, reads: object) -> Any:
        table, sheets = None, []
        sheet = _ALL if ctx.triggered_id == upload else str(sheet)
        with suppress(InputError):  # the preview says why
            first = first_rows(uploaded_bytes(contents), _encoding(encoding), sheet)
            table, sheets = columns_table(upload, str(name)[:100], first), first.sheets
        choices = [{"value": _ALL, "label": "All that hold positions"}, *({"value": s, "label": s} for s in sheets)]
        return table, reads + 1 if isinstance(reads, int) else 0, choices, sheet, len(sheets) < 2


@dataclass(frozen=True)
class _Form:
    files: list[dict[str, Any]]  # of each upload
    window: object
    sample_aps: object
    sample_ues: object
    encoding: object
    unit: object
    floor: object
    merge: object

    def sites(self) -> Sites:
        aps, ues = (None if file["contents"] is None else _position_file(file) for file in self.files)
        return read_sites(aps, ues, _encoding(self.encoding), unit=None if self.unit == "auto" else str(self.unit))

    def selection(self, sites: Sites) -> Selection:
        window, *samples = (str(text or "").strip() for text in (self.window, self.sample_aps, self.sample_ues))
        aps, ues = (typed_number(size) if size else None for size in samples)
        floor = str(self.floor) if self.floor in sites.floors else None
        return Selection(parse_window(window) if window else None, aps, ues, floor, bool(self.merge))


def _position_file(file: dict[str, Any]) -> PositionFile:
    columns = picked_columns(file["roles"]) | ({"sheet": file["sheet"]} if file["sheet"] != _ALL else {})
    return PositionFile(str(file["name"])[:100], uploaded_bytes(file["contents"]), columns)


def _form(kind: type[Input] | type[State]) -> dict[str, Any]:
    files = [
        {
            "read": kind(f"{upload}-read", "data"),
            "roles": kind(picker_id(upload, ALL), "value"),
            "contents": State(upload, "contents"),
            "name": State(upload, "filename"),
            "sheet": State(f"{upload}-sheet", "value"),
        }
        for upload in _UPLOADS
    ]
    values = {name: kind(f"positions-{name}", "value") for name in _BLANK}
    return {"files": files, "encoding": State("positions-encoding", "value")} | values


def _offer_choices(sites: Sites | None) -> None:
    """A floor and the merging are offered only for files that call for them."""
    floors, aps = (sites.floors, sites.of_kind("AP")) if sites else ([], [])
    choices = [{"value": _ALL, "label": "All floors"}, *({"value": floor, "label": floor} for floor in floors[:200])]
    set_props("positions-floor", {"options": choices})
    set_props("positions-floors", {"hidden": len(floors) < 2})
    set_props("positions-shared", {"hidden": len(merged(aps)) == len(aps)})


def _imported(sites: Sites, selection: Selection, current: Scenario) -> Imported:
    """A floor plan and walls stay, with their area, if the positions are metres on it."""
    drawn = " and ".join(name for name, it in (("picture", current.background), ("walls", current.walls)) if it)
    if drawn and (on_plan := sites_on_plan(sites, selection, current)):
        return on_plan
    found = scenario_from_sites(sites, selection, current)
    lost = [Doubt(f"These positions are not metres within the present area, so its {drawn} will go.")] if drawn else []
    return Imported(found.scenario.replace(wanted_bps=current.wanted_bps), found.notes + lost)


@callback(
    Output("positions-preview", "children"),
    Output("positions-outcome", "children"),
    Output("positions-import", "disabled"),
    Output("positions-options", "hidden"),
    inputs={"typed": _form(Input), "stored": State(panel_api.DESIGN, "data")},
    prevent_initial_call=True,
)
def preview(typed: dict[str, Any], stored: object) -> tuple[Component | None, list[Component], bool, bool]:
    form, current = _Form(**typed), panel_api.design_of(stored).scenario
    if all(file["contents"] is None for file in form.files):
        return None, [], True, True
    scene, sites = None, None
    try:
        sites = form.sites()
        scene = sites_scene(sites)  # should the selection be at fault
        selection = form.selection(sites)
        scene = sites_scene(sites, selected(sites, selection, current.seed), selection.window)
        words, has_fault = outcome(_imported(sites, selection, current)), False
    except InputError as error:
        words, has_fault = refusal(error), True
    _offer_choices(sites)
    shown = scene and live_map("positions-map", "The positions in the files", "window", "positions-box", scene, True)
    return shown or None, words, has_fault, False


@callback(
    inputs={
        "_": Input("positions-import", "n_clicks"),
        "typed": _form(State),
        "stored": State(panel_api.DESIGN, "data"),
    },
    prevent_initial_call=True,
)
def accept(_: object, typed: dict[str, Any], stored: object) -> None:
    form = _Form(**typed)
    sites = form.sites()
    finish(_imported(sites, form.selection(sites), panel_api.design_of(stored).scenario).scenario, _UPLOADS)
    for name, blank in (_BLANK | {"encoding": "auto"}).items():
        set_props(f"positions-{name}", {"value": blank})


clientside_callback(
    "({ west, south, east, north }) => [west, south, east, north].join(', ')",
    Output("positions-window", "value"),
    Input("positions-box", "data"),
    prevent_initial_call=True,
)

for _upload in _UPLOADS:
    connect_file_row(_upload)
    _connect_first_rows(_upload)

"""Positions from one or two files, with a preview on which a window can be drawn."""

from dataclasses import dataclass
from typing import Any

from dash import Input, Output, State, callback, clientside_callback, dcc, html, set_props
from dash.development.base_component import Component

from dmimo.base.errors import InputError, checked_choice
from dmimo.files.imported import Imported
from dmimo.files.positions import PositionFile, Selection, Sites, parse_window, read_sites, scenario_from_sites
from dmimo.files.positions.fitting import selected
from dmimo.network.scenario import Scenario

from ...charts.network_map import live_map
from ...charts.sites import sites_scene
from ...widgets.fields import typed_number
from ...widgets.markup import field, note, select, text_input
from ...widgets.uploads import uploaded_bytes
from .. import panel_api
from .parts import connect_file_row, file_row, finish, form_and_preview, outcome

_SUFFIXES = ".csv,.tsv,.txt,.xlsx,.geojson,.json"
_UPLOADS = ("positions-aps", "positions-ues")
_FIELDS = ("window", "sample_aps", "sample_ues", "encoding")
_CODE_PAGES = {
    "auto": "Unicode, or else Western",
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
    options = [
        typed("window", "Window: west, south, east, north", "all, or drag a box on the preview", "text"),
        html.Div(samples, className="field-row"),
        field("Characters in the files", select("positions-encoding", _CODE_PAGES, "auto"), message=False),
    ]
    form = [
        file_row("positions-aps", "APs, or both kinds…", _SUFFIXES),
        file_row("positions-ues", "UEs…", _SUFFIXES),
        html.Div(options, id="positions-options", className="import-form", hidden=True),
        dcc.Store("positions-box"),
    ]
    guide = [
        html.P("CSV, TSV, xlsx or GeoJSON, with x and y in metres, or with latitude and longitude. For example:"),
        html.Pre("name,type,lat,lon\nLibrary,AP,48.1497,11.5679\nLab,UE,48.1508,11.5702"),
        html.P("Names are optional, and other columns are passed over. A type column lets one file hold both kinds."),
    ]
    return form_and_preview("positions", form, html.Div(guide, className="import-guide"))


@dataclass(frozen=True)
class _Form:
    files: list[Any]  # the contents and the name of each upload
    window: object
    sample_aps: object
    sample_ues: object
    encoding: object

    def sites(self) -> Sites:
        encoding = checked_choice("The encoding", self.encoding, _CODE_PAGES)
        aps, ues = (
            None if contents is None else PositionFile(str(name)[:100], uploaded_bytes(contents))
            for contents, name in self.files
        )
        return read_sites(aps, ues, None if encoding == "auto" else encoding)

    def selection(self) -> Selection:
        window, *samples = (str(text or "").strip() for text in (self.window, self.sample_aps, self.sample_ues))
        return Selection(parse_window(window) if window else None, *(typed_number(n) if n else None for n in samples))


def _form(kind: type[Input] | type[State]) -> dict[str, Any]:
    files = [(kind(upload, "contents"), State(upload, "filename")) for upload in _UPLOADS]
    return {"files": files} | {name: kind(f"positions-{name}", "value") for name in _FIELDS}


def _imported(sites: Sites, selection: Selection, current: Scenario) -> Imported:
    """A floor plan stays, with its square, if the positions are metres on it."""
    west, south, east, north = sites.bounds
    is_on_plan = not sites.geographic and min(west, south) >= 0 and max(east, north) <= current.side
    background = current.background if is_on_plan else None
    found = scenario_from_sites(sites, selection, current, current.side if background else None)
    lost = ["The picture does not cover these positions, and will go."] if current.background != background else []
    return Imported(found.scenario.replace(background=background, wanted_bps=current.wanted_bps), found.notes + lost)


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
    if all(contents is None for contents, _ in form.files):
        return None, [], True, True
    scene = None
    try:
        sites = form.sites()
        scene = sites_scene(sites)  # should the selection be at fault
        selection = form.selection()
        scene = sites_scene(sites, selected(sites, selection, current.seed), selection.window)
        words, has_fault = outcome(_imported(sites, selection, current)), False
    except InputError as error:
        words, has_fault = [note(str(error), "caution")], True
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
    finish(_imported(form.sites(), form.selection(), panel_api.design_of(stored).scenario).scenario, _UPLOADS)
    for name in _FIELDS:
        set_props(f"positions-{name}", {"value": "auto" if name == "encoding" else ""})


clientside_callback(
    "({ west, south, east, north }) => [west, south, east, north].join(', ')",
    Output("positions-window", "value"),
    Input("positions-box", "data"),
    prevent_initial_call=True,
)

for _upload in _UPLOADS:
    connect_file_row(_upload)

"""Walls from a GeoJSON file, added to the design that is open."""

from typing import Any

from dash import Input, Output, State, callback, html, set_props

from dmimo.base.errors import InputError
from dmimo.base.units import counted
from dmimo.files.imported import Imported
from dmimo.files.walls import with_walls_from
from dmimo.network.link_quality import range_warnings
from dmimo.network.walls import DEFAULT_MATERIAL, MATERIALS

from ...charts.network_map import live_map, map_scene
from ...widgets.markup import field, note, select
from ...widgets.notices import notify
from ...widgets.uploads import uploaded_bytes
from .. import panel_api
from .parts import connect_file_row, file_row, form_and_preview, refusal

_EXAMPLE = """{"type": "Feature",
 "properties": {"material": "concrete"},
 "geometry": {"type": "LineString", "coordinates": [[20, 0], [20, 10]]}}"""


def layout() -> html.Div:
    materials = select("walls-material", {name: it.label for name, it in MATERIALS.items()}, DEFAULT_MATERIAL)
    form = [file_row("walls-file", "GeoJSON…", ".geojson,.json"), field("Where the file names no material", materials)]
    guide = [
        html.P(
            "Each straight piece of a line or an outline becomes a wall. A feature may give a material or a loss_db."
        ),
        html.Pre(_EXAMPLE),
        html.P("Coordinates are metres from the area's lower left corner, or those of the imported positions."),
    ]
    return form_and_preview("walls", form, html.Div(guide, className="import-guide"))


def _imported(contents: object, material: Any, stored: object) -> tuple[Imported, str]:
    """And how many walls are new, in words."""
    scenario = panel_api.design_of(stored).scenario
    imported = with_walls_from(scenario, uploaded_bytes(contents), material)
    return imported, counted(len(imported.scenario.walls) - len(scenario.walls), "new wall")


@callback(
    Output("walls-preview", "children"),
    Output("walls-outcome", "children"),
    Output("walls-import", "disabled"),
    Input("walls-file", "contents"),
    Input("walls-material", "value"),
    Input("picture-shown", "data"),  # changes with the design while the dialog is open
    State(panel_api.DESIGN, "data"),
    prevent_initial_call=True,
)
def preview_walls(contents: object, material: object, _: object, stored: object) -> tuple[Any, ...]:
    if contents is None:
        return None, None, True
    try:
        imported, count = _imported(contents, material, stored)
    except InputError as error:
        return None, refusal(error), True
    shown = live_map("walls-map", "The walls", "look", scene=map_scene(imported.scenario.cleared()), zoom=True)
    cautions = [note(text, "caution") for text in range_warnings(imported.scenario.cleared())]
    return shown, [note(f"{count}.", "good"), *map(note, imported.notes), *cautions], False


@callback(
    Input("walls-import", "n_clicks"),
    State("walls-file", "contents"),
    State("walls-material", "value"),
    State(panel_api.DESIGN, "data"),
    prevent_initial_call=True,
)
def import_walls(_: object, contents: object, material: object, stored: object) -> None:
    imported, count = _imported(contents, material, stored)
    panel_api.propose(imported.scenario)
    panel_api.close_dialog()
    set_props("walls-file", {"contents": None, "filename": None})
    notify(f"Imported {count}.")


connect_file_row("walls-file")

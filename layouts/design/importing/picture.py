"""A floor plan or a map behind the area, and its scale."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import dash_bootstrap_components as dbc
from dash import Input, Output, State, callback, clientside_callback, ctx, dcc, html, no_update, set_props
from dash.development.base_component import Component

from dmimo.base.errors import InputError, checked_choice, checked_number
from dmimo.base.limits import MAX_SIDE_M
from dmimo.channel.radio import Radio
from dmimo.network.geography import source_text
from dmimo.network.ground import area_text
from dmimo.network.scenario import Scenario

from ...charts.network_map import Scene, box, empty_scene, live_map, scene_output
from ...charts.overlays import mark
from ...widgets.fields import is_blank, reading, typed_number
from ...widgets.map_edits import checked_object
from ...widgets.markup import attributes, button, field, note, text_input
from ...widgets.notices import notify
from ...widgets.uploads import uploaded_bytes
from .. import panel_api
from ..presets import HELD_DRAWS
from .parts import connect_file_row, file_row, form_and_preview, refusal

if TYPE_CHECKING:
    from dmimo.files.background import Plan

_SCALES = {"width": "Its width", "points": "Two points", "area": "Keep the area"}
_OFFICE_M = 150  # the longest link that the office's path loss was measured for


def layout() -> html.Div:
    options = [{"value": name, "label": label} for name, label in _SCALES.items()]
    scale = dbc.RadioItems(options, "width", id="picture-scale", name="picture-scale", inline=True)
    form = [
        file_row("picture-file", "Plan…", ".pdf,.svg,.png,.jpg,.jpeg,.webp,.gif,.bmp"),
        html.Div(field("Page", text_input("picture-page", "numeric", debounce=True)), id="picture-pages", hidden=True),
        html.Div(scale, role="radiogroup", **attributes(aria_label="What gives the scale")),
        html.Div(field(html.Span(id="picture-asks"), text_input("picture-length", "text")), id="picture-measure"),
        dbc.Checkbox(
            id="picture-office", label="Use the office preset, and hold the pairing through fading", value=True
        ),
        html.Div(button("Remove the present picture", "picture-remove", hidden=True)),
        *(dcc.Store(f"picture-{name}") for name in ("shown", "source", "marks", "gesture")),
    ]
    guide = [
        html.P("A PDF, an SVG drawing or a picture goes behind the network, and is saved with the scenario."),
        html.P("Give its width, or click two points on it and give their distance. The area is then fitted to it."),
        html.P("The picture does not change the channel. Trace its walls with the Wall tool, or import them."),
    ]
    return form_and_preview("picture", form, html.Div(guide, className="import-guide"))


@dataclass(frozen=True)
class _Marks:
    """What is known of a plan, in its pixels from the top left corner. The store "picture-marks" holds it."""

    size: list[int]
    box: list[int]  # the part that becomes the area
    points: list[list[float]]
    notes: list[str]

    @classmethod
    def of(cls, stored: object) -> "_Marks":
        return cls(**checked_object("The plan's marks", stored))

    @property
    def corners(self) -> tuple[int, int, int, int]:
        left, top, right, bottom = self.box
        return left, top, right, bottom

    def scene(self, source: str) -> Scene:
        (width, height), (left, top, right, bottom) = self.size, self.box
        rings = [mark("ring", x, height - y, 14) for x, y in self.points]
        return empty_scene(box(0, 0, width, height), None) | {
            "picture": box(0, 0, width, height) | {"source": source},
            "overlays": [{"layer": "window"} | box(left, height - bottom, right, height - top), *rings],
        }

    def width_m(self, scale: object, typed: object) -> float | str | None:
        """Of the box. A sentence asks for what is lacking, and None keeps the area."""
        if checked_choice("The scale", scale, _SCALES) == "area":
            return None
        if scale == "points" and len(self.points) < 2:
            return f"Click {'the second point' if self.points else 'two points whose distance you know'} on the plan."
        if is_blank(typed):
            return f"Type {'their distance' if scale == 'points' else 'the width of what lies in the dashed box'}."
        with reading(typed, "m") as length:
            metres = checked_number("The length", length, 0.01, MAX_SIDE_M, "m")
        if scale == "width":
            return metres
        return float(f"{metres * (self.box[2] - self.box[0]) / math.dist(*self.points):.3g}")


def _read(contents: object, page: object) -> "Plan":
    from dmimo.files.background import read_plan  # Pillow is slow to import

    return read_plan(uploaded_bytes(contents), 1 if is_blank(page) else typed_number(page))


@callback(
    Output("picture-preview", "children"),
    Output("picture-source", "data"),
    Output("picture-marks", "data"),
    Output("picture-pages", "hidden"),
    Input("picture-file", "contents"),
    Input("picture-page", "value"),
    running=[(Output("picture-file-name", "className"), "reading", "")],
    prevent_initial_call=True,
)
def show_plan(contents: object, page: object) -> tuple[Any, ...]:
    from dmimo.files.background import picture_uri

    if is_new := "picture-file.contents" in ctx.triggered_prop_ids:
        set_props("picture-page", {"value": (page := "")})
    if contents is None:
        return None, None, None, True
    try:
        plan = _read(contents, page)
    except InputError as error:
        return refusal(error), None, None, is_new
    set_props("picture-page", {"placeholder": f"1 of {plan.pages}"})
    marks, source = _Marks(list(plan.picture.size), list(plan.inked()), [], plan.notes), picture_uri(plan.picture)
    shown = live_map("picture-map", "The plan", "measure", "picture-gesture", marks.scene(source), zoom=True)
    hint = html.P("Drag a box around the building to leave out the rest of the sheet.", className="hint")
    return [shown, hint], source, vars(marks), plan.pages == 1


@callback(
    scene_output("picture-map"),
    Output("picture-marks", "data", allow_duplicate=True),
    Output("picture-scale", "value", allow_duplicate=True),
    Input("picture-gesture", "data"),
    State("picture-marks", "data"),
    State("picture-source", "data"),
    prevent_initial_call=True,
)
def mark_plan(gesture: Any, stored: object, source: str) -> tuple[Scene, dict[str, Any], object]:
    from dmimo.files.background import inked_in_preview

    marks = _Marks.of(stored)
    (width, height), is_point = marks.size, gesture["action"] == "point"
    if is_point:
        point = [gesture["x"], height - gesture["y"]]
        marks.points[:] = [*marks.points, point] if len(marks.points) == 1 and point not in marks.points else [point]
    else:
        window = gesture["west"], height - gesture["north"], gesture["east"], height - gesture["south"]
        marks.box[:] = inked_in_preview(source, (width, height), window) or marks.box
    return marks.scene(source), vars(marks), "points" if is_point else no_update


@callback(
    Output("picture-outcome", "children"),
    Output("picture-import", "disabled"),
    Output("picture-remove", "hidden"),
    Input("picture-shown", "data"),
    Input("picture-marks", "data"),
    Input("picture-scale", "value"),
    Input("picture-length", "value"),
    Input("picture-office", "value"),
    State(panel_api.DESIGN, "data"),
    prevent_initial_call=True,
)
def describe_area(
    _: object, marked: object, scale: object, typed: object, is_office: object, stored: object
) -> tuple[list[Component], bool, bool]:
    from dmimo.files.background import fitted, plan_extent

    scenario = panel_api.design_of(stored).scenario
    if marked is None:
        return [], True, scenario.background is None
    marks = _Marks.of(marked)
    try:
        width = marks.width_m(scale, typed)
        if isinstance(width, str):
            return [note(width), *map(note, marks.notes)], True, True
        scenario = scenario if width is None else fitted(scenario, *plan_extent(marks.corners, width))
        scenario = _as_office(scenario) if is_office else scenario
    except InputError as error:
        return refusal(error), True, True
    area = area_text(scenario.side, scenario.depth)
    notes = [note(_spanning(scenario) if width is None else f"The plan fills a {area}.", "good")]
    if is_office and max(scenario.extent) > _OFFICE_M:
        notes.append(note(f"The office preset is for links of up to {_OFFICE_M} m. Is this an office?", "caution"))
    return [*notes, *map(note, marks.notes)], False, True


def _spanning(scenario: Scenario) -> str:
    lower, upper = (source_text(scenario.origin, *corner) for corner in ((0, 0), scenario.extent))
    corners = f" In the imported coordinates, crop it from ({lower}) to ({upper})." if lower else ""
    return f"The whole picture goes behind the {area_text(scenario.side, scenario.depth)}, margins and all.{corners}"


def _as_office(scenario: Scenario) -> Scenario:
    if scenario.measured is not None:
        raise InputError("The channel was imported, so the office preset does not apply. Switch it off.")
    return scenario.replace(radio=Radio.preset("office"), hold=scenario.hold if scenario.hold > 1 else HELD_DRAWS)


@callback(
    Input("picture-import", "n_clicks"),
    State("picture-file", "contents"),
    *(State(f"picture-{name}", "value") for name in ("page", "scale", "length", "office")),
    State("picture-marks", "data"),
    State(panel_api.DESIGN, "data"),
    prevent_initial_call=True,
)
def import_plan(
    _: object, contents: object, page: object, scale: object, typed: object, is_office: object, *stores: object
) -> None:
    from dmimo.files.background import with_plan

    marks, scenario = _Marks.of(stores[0]), panel_api.design_of(stores[1]).scenario
    if isinstance(width := marks.width_m(scale, typed), str):
        raise InputError(width)
    scenario = with_plan(scenario, _read(contents, page), width, None if width is None else marks.corners)
    panel_api.propose(_as_office(scenario) if is_office else scenario)
    panel_api.close_dialog()
    set_props("picture-file", {"contents": None, "filename": None})
    set_props("picture-length", {"value": ""})
    notify("Imported the plan. Its walls count once you trace them with the Wall tool, or import them.")


@callback(Input("picture-remove", "n_clicks"), State(panel_api.DESIGN, "data"), prevent_initial_call=True)
def remove_picture(_: object, stored: object) -> None:
    panel_api.propose(panel_api.design_of(stored).scenario.replace(background=None))
    panel_api.close_dialog()


clientside_callback(
    """scale => [scale === "points" ? "Distance between the points (m)" : "Width of the plan (m)", scale === "area"]""",
    Output("picture-asks", "children"),
    Output("picture-measure", "hidden"),
    Input("picture-scale", "value"),
)
# Sites in degrees and a measured channel have their own scale and radio already.
clientside_callback(
    """(name, design) => {
        if (!name) throw dash_clientside.PreventUpdate;
        const { origin, channel } = design?.scenario ?? {};
        const isMap = Number.isFinite(origin?.latitude_deg);
        return [isMap ? "area" : "width", !isMap && !channel];
    }""",
    Output("picture-scale", "value"),
    Output("picture-office", "value"),
    Input("picture-file", "filename"),
    State(panel_api.DESIGN, "data"),
    prevent_initial_call=True,
)
panel_api.connect_while_open("import", "picture-shown")
connect_file_row("picture-file")

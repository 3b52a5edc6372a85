"""The design page's layout. Its scripts fill in the empty elements."""

from dash import Input, clientside_callback, html

from ..charts.frame import chart
from ..charts.network_map import live_map, map_legend
from ..widgets.markup import attributes, icon, icon_button
from . import panel_api
from .controls import action, controls, counter, scheme_choice
from .panels import PANELS, Panel
from .walls import wall_bar

_TOOLS = {
    "ue": ("UE", "Click to add a UE"),
    "ap": ("AP", "Click to add an AP"),
    "wall": ("Wall", "Draw walls, or change them"),
    "remove": ("Delete", "Click a node or a wall to delete it"),
    "link": ("Link", "Force, forbid or choose links"),
}


def layout() -> html.Div:
    results = html.Div([_rates(), _answers()], className="results")
    return html.Div(
        [
            html.H1("Design a network", className="visually-hidden"),
            html.Div([controls(), _maps(), results], className="design-grid"),
            *(_dialog(panel) for panel in PANELS if panel.place == "dialog"),
            *panel_api.stores(),
        ],
        id="design-page",
        disable_n_clicks=True,
    )


def _downloads(graph: str, what: str) -> html.Div:
    buttons = [
        html.Button(
            suffix.upper(),
            id=f"{graph}-{suffix}",
            type="button",
            title=f"Download {what} as {suffix.upper()}",
            className="btn btn-sm btn-link",
            **attributes(data_graph=graph, data_format=suffix, aria_label=f"Download {what} as {suffix.upper()}"),
        )
        for suffix in ("png", "svg")
    ]
    return html.Div([icon("download"), *buttons], className="downloads")


def _toolbar() -> html.Div:
    tools = [
        html.Button(
            [icon(name), label],
            id=f"tool-{name}",
            type="button",
            title=title,
            className="btn btn-sm btn-quiet",
            **attributes(data_choose_tool=name, aria_pressed=str(name == "ue").lower()),
        )
        for name, (label, title) in _TOOLS.items()
    ]
    history = [
        icon_button(name, f"{name.capitalize()} ({keys})", name, **attributes(data_action=name))
        for name, keys in (("undo", "Ctrl+Z"), ("redo", "Ctrl+Y"))
    ]
    return html.Div(
        [
            html.Div(tools, className="btn-group", role="group", **attributes(aria_label="What a click does")),
            html.Div(history, className="btn-group"),
            action([icon("beside"), "Compare"], "toggle-beside", title="Show a second scheme or budget beside it"),
            _downloads("map", "the map"),
        ],
        className="toolbar",
    )


def _map(id: str, label: str, choices: list[html.Div]) -> html.Div:
    heading = html.Div([*choices, html.Div(id=f"{id}-caption", className="map-caption")], className="map-heading")
    message = html.P(id=f"{id}-message", className="map-message", role="status")
    stage = html.Div([live_map(id, label, "ue", zoom=True), message], className="map-stage")
    return html.Div([heading, stage], className=f"{id}-column")


def _maps() -> html.Section:
    second = [scheme_choice("beside", "Algorithm"), counter("beside_budget", "Backhaul budget", "link")]
    maps = [_map("map", "Map of the network", []), _map("second-map", "Second map of the network", second)]
    return html.Section(
        [
            _toolbar(),
            html.P(id="tool-hint", className="hint"),
            html.Div(maps, className="map-row"),
            map_legend(),
            wall_bar(),
        ],
        className="surface maps",
        **attributes(aria_label="Map"),
    )


def _picker() -> html.Details:
    title = "Choose the bars and the curves, here and in exports"
    rows = html.Div(id="scheme-list", role="group", **attributes(aria_label=title))
    return html.Details([html.Summary("Schemes", title=title), rows], id="scheme-picker", disable_n_clicks=True)


def _rates() -> html.Section:
    buttons = [
        action("Cancel", "cancel", hidden=True),
        action("Keep searching", "keep-searching", hidden=True, title="Go on without a time limit"),
        action("Verify", "verify", hidden=True, title="Solve this pairing again with the paper's conic precoder"),
    ]
    return html.Section(
        [
            html.Div(id="headline"),
            html.Div(id="activity"),
            html.Div(buttons, className="result-buttons"),
            _picker(),
            chart("rates", "Rate of each scheme", height=None),
            html.Div(id="rates-text", className="visually-hidden"),
            html.Div(id="notes", role="status"),
            _downloads("rates", "the bars"),
        ],
        className="surface rates",
        **attributes(aria_label="Result"),
    )


def _curve() -> html.Div:
    buttons = [action("Stop", "stop-curve", hidden=True), action("Compute it all", "curve", hidden=True)]
    return html.Div(
        [
            chart("budget-curve", "Rate against budget", height=None),
            html.Div([html.P(id="curve-note", className="hint"), *buttons], className="activity-row"),
        ]
    )


def _nodes() -> html.Div:
    return html.Div(id="node-tables")


def _answers() -> html.Section:
    own = [Panel("curve", "Curves", _curve, "answers"), Panel("nodes", "Nodes", _nodes, "answers")]
    panels = [*own, *(panel for panel in PANELS if panel.place == "answers")]
    tabs = [
        html.Button(
            panel.title,
            id=f"show-{panel.id}",
            type="button",
            role="tab",
            tabIndex=0 if panel is own[0] else -1,
            **attributes(aria_controls=f"panel-{panel.id}", aria_selected=str(panel is own[0]).lower()),
        )
        for panel in panels
    ]
    bodies = [
        html.Div(
            panel.layout(),
            id=f"panel-{panel.id}",
            role="tabpanel",
            hidden=panel is not own[0],
            disable_n_clicks=True,
            **attributes(data_panel=panel.id, aria_labelledby=f"show-{panel.id}"),
        )
        for panel in panels
    ]
    return html.Section(
        [html.Div(tabs, className="tabs", role="tablist", **attributes(aria_label="More about this network")), *bodies],
        className="surface answers",
        **attributes(aria_label="More about this network"),
    )


def _dialog(panel: Panel) -> html.Dialog:
    close = html.Button(type="button", className="btn-close", **attributes(aria_label="Close", data_close=""))
    return html.Dialog(
        html.Div([html.Div([html.H2(panel.title), close], className="dialog-heading"), panel.layout()]),
        id=f"panel-{panel.id}",
        className="dialog",
        disable_n_clicks=True,
        **attributes(data_panel=panel.id, aria_label=panel.title),
    )


clientside_callback(
    """path => {
        dmimo.design.start();
        if (path && path !== dmimo.prefix) dmimo.design.attend();
    }""",
    Input("location", "pathname"),
)

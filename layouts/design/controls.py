"""The design page's left column. assets/design_controls.js finds a control by its `data-field` or `data-action`."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from dmimo.figures.colours import HAND, scheme_label
from dmimo.pairing import SCHEMES

from ..widgets.fields import RADIO_FIELDS
from ..widgets.markup import attributes, button, field, folded, icon_button, select, text_input
from .opening import open_button
from .panels import PANELS

# With an imported channel, the model's settings have no effect.
_ALWAYS_IN_USE = ("power_w", "bandwidth_hz", "rate_mapping")


def action(label: Any, name: str, **options: Any) -> html.Button:
    return button(label, name, disable_n_clicks=True, **attributes(data_action=name), **options)


def _bound(name: str, child: Any, **options: Any) -> html.Div:
    return html.Div(child, **attributes(data_field=name), **options)


def typed(name: str, label: Any, mode: str = "decimal", **options: Any) -> html.Div:
    return _bound(name, field(label, text_input(name, mode)), **options)


def counter(name: str, label: Any, noun: str) -> html.Div:
    """A whole number between a minus and a plus."""
    fewer, more = (
        icon_button(picture, f"One {noun} {word}", **attributes(data_step=step))
        for picture, word, step in (("minus", "fewer", -1), ("plus", "more", 1))
    )
    return _bound(name, field(label, html.Div([fewer, text_input(name, "numeric"), more], className="counter"), name))


def scheme_choice(name: str, label: str) -> html.Div:
    return _bound(name, field(label, select(name, {key: scheme_label(key) for key in (*SCHEMES, HAND)}, "opt")))


def _budget() -> html.Div:
    slider = [
        html.Label("Link budget, as a slider", htmlFor="budget-slider", className="visually-hidden"),
        html.Span(id="budget-least"),
        dbc.Input(id="budget-slider", type="range", min=1, max=1, step=1, value=1, className="form-range"),
        html.Span(id="budget-most"),
    ]
    return html.Div(
        [
            counter("budget", ["Link budget (b", html.Sub("tot"), ")"], "link"),
            html.Div(slider, className="slider"),
            html.P(id="budget-note", className="hint"),
        ],
        className="budget",
    )


def _radio_field(name: str) -> html.Div:
    about = RADIO_FIELDS[name]
    classes = f"radio-{name}" + ("" if name in _ALWAYS_IN_USE else " modelled")
    if about.options:
        return _bound(name, field(about.label, select(name, about.options)), className=f"{classes} wide")
    if about.is_switch:
        return _bound(name, dbc.Switch(id=name, label=about.label, value=True), className=classes)
    return typed(name, about.label, className=classes)


def _radio() -> html.Details:
    imported = html.P("The channel was imported, so the model's settings do not apply.", className="hint if-measured")
    fields = html.Div(list(map(_radio_field, RADIO_FIELDS)), className="field-row")
    warnings = html.Div(id="range-warnings")
    return folded("Radio settings", [imported, warnings, fields], id="radio-settings", disable_n_clicks=True)


def _files() -> html.Div:
    dialogs = [
        button(panel.title, f"show-{panel.id}", **attributes(data_dialog=panel.id, aria_haspopup="dialog"))
        for panel in PANELS
        if panel.place == "dialog"
    ]
    return html.Div([action("Save", "save"), open_button(), *dialogs], className="button-row files")


def controls() -> html.Section:
    hand = [action("Remove all links", "empty-hand"), action("Discard", "drop-hand", title="Discard your pairing")]
    square = [typed("side", "Square side (m)"), typed("seed", "Seed", "numeric")]
    network = [
        html.Div([counter("aps", "APs (M)", "AP"), counter("ues", "UEs (K)", "UE")], className="field-row"),
        _budget(),
        html.Div(
            [scheme_choice("algorithm", "Algorithm"), html.P(id="algorithm-note", className="hint")],
            className="algorithm",
        ),
        html.Div(hand, className="button-row if-hand-shown"),
        html.Div([html.Div(square, className="field-row"), html.P(id="reference-snr", className="hint")]),
        html.Div(
            [
                action("New drop", "next-drop", title="Drop M APs and K UEs with the next seed"),
                action("Redrop", "drop", title="Drop M APs and K UEs with this seed"),
                action("Clear", "clear", title="Remove all APs and UEs"),
            ],
            className="button-row",
        ),
    ]
    folds = [
        folded(panel.title, panel.layout(), id=f"panel-{panel.id}", **attributes(data_panel=panel.id))
        for panel in PANELS
        if panel.place == "controls"
    ]
    return html.Section(
        [html.Div(network, className="control-group"), _files(), _radio(), *folds],
        className="surface controls",
        **attributes(aria_label="Controls"),
    )

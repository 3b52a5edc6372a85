"""The design page's left column. assets/design_controls.js finds a control by its `data-field` or `data-action`."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from dmimo.figures.colours import HAND, scheme_label
from dmimo.pairing import SCHEMES

from ..widgets.fields import RADIO_FIELDS
from ..widgets.markup import attributes, button, field, folded, icon_button, select, text_input
from .examples import EXAMPLES
from .opening import open_button
from .panels import PANELS
from .presets import CUSTOM, PRESETS

# With an imported channel, the model's settings have no effect.
_ALWAYS_IN_USE = ("power_w", "bandwidth_hz", "rate_mapping")
_WITH_GAINS = ("noise_figure_db", "fading", "antennas", "pilots", "pilot_power_w", "block_length")
_BLANK_MEANS = {"pilots": "none: exact", "max_links": "no cap", "active_aps": "all"}


def action(label: Any, name: str, **options: Any) -> html.Button:
    return button(label, name, disable_n_clicks=True, **attributes(data_action=name), **options)


def _bound(name: str, child: Any, **options: Any) -> html.Div:
    return html.Div(child, **attributes(data_field=name), **options)


def typed(name: str, label: Any, mode: str = "decimal", **options: Any) -> html.Div:
    return _bound(name, field(label, text_input(name, mode, placeholder=_BLANK_MEANS.get(name))), **options)


def _switch(name: str, label: str, is_on: bool, **options: Any) -> html.Div:
    return _bound(name, dbc.Switch(id=name, label=label, value=is_on), **options)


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
        html.Label("Backhaul budget, as a slider", htmlFor="budget-slider", className="visually-hidden"),
        html.Span(id="budget-least"),
        dbc.Input(id="budget-slider", type="range", min=1, max=1, step=1, value=1, className="form-range"),
        html.Span(id="budget-most"),
    ]
    return html.Div(
        [
            counter("budget", ["Backhaul budget (b", html.Sub("tot"), ")"], "link"),
            html.Div(slider, className="slider"),
            html.P(id="budget-note", className="hint"),
        ],
        className="budget",
    )


def _radio_field(name: str) -> html.Div:
    about = RADIO_FIELDS[name]
    classes = f"radio-{name}" + ("" if name in _ALWAYS_IN_USE else " if-drawn" if name in _WITH_GAINS else " modelled")
    if about.options:
        return _bound(name, field(about.label, select(name, about.options)), className=f"{classes} wide")
    if about.is_switch:
        return _switch(name, about.label, True, className=classes)
    # A phone's keyboard for decimals has no letters for a unit.
    return typed(name, about.label, "text" if about.unit else "numeric", className=classes)


def _model() -> html.Div:
    presets = select("preset", {name: preset.label for name, preset in PRESETS.items()}, "paper")
    presets.options.append({"value": CUSTOM, "label": "Custom", "disabled": True})  # type: ignore[attr-defined]
    about = "Off: the pairing is for this instant, as in the paper. On: one pairing serves many draws of the fading."
    return html.Div(
        [
            _bound("preset", field("Radio preset", presets), className="if-drawn"),
            _radio_field("antennas"),
            _switch("held", "Hold through fading", False, className="wide if-holdable", title=about),
        ],
        className="field-row model-row",
    )


def _caps() -> html.Details:
    fields = [typed("max_links", "Most UEs per AP", "numeric"), typed("active_aps", "Most APs in use", "numeric")]
    about = (
        "With fewer in use, the APs on the map are candidate sites. "
        "The Nodes tab gives one AP its own cap, or marks it as built."
    )
    return folded("Caps on APs", [html.Div(fields, className="field-row"), html.P(about, className="hint")], id="caps")


def _radio() -> html.Details:
    imported = html.P("The channel was imported, so only these settings apply.", className="hint if-measured")
    fields = [_radio_field(name) for name in RADIO_FIELDS if name != "antennas"]
    fields.insert(-3, typed("hold", "Draws held", "numeric", className="if-holdable"))
    notes = [imported, html.Div(id="range-warnings"), html.P(id="reference-snr", className="hint")]
    return folded(
        "Radio settings", [*notes, html.Div(fields, className="field-row")], id="radio-settings", disable_n_clicks=True
    )


def _examples() -> list[html.Button | html.Div]:
    entries = [
        html.Button(
            [html.Strong(example.title), html.Span(example.about, className="hint")],
            id=f"example-{name}",
            type="button",
            disable_n_clicks=True,
            **attributes(data_example=name),
        )
        for name, example in EXAMPLES.items()
    ]
    menu = html.Div(entries, id="examples-menu", className="menu", hidden=True)
    return [button("Examples", "examples", **attributes(aria_expanded="false", aria_controls="examples-menu")), menu]


def _files() -> html.Div:
    dialogs = [
        button(panel.title, f"show-{panel.id}", **attributes(data_dialog=panel.id, aria_haspopup="dialog"))
        for panel in PANELS
        if panel.place == "dialog"
    ]
    return html.Div([*_examples(), action("Save", "save"), open_button(), *dialogs], className="button-row files")


def controls() -> html.Section:
    hand = [action("Remove all links", "empty-hand"), action("Discard", "drop-hand", title="Discard your pairing")]
    area = [typed("side", "Width (m)"), typed("depth", "Depth (m)"), typed("seed", "Seed", "numeric")]
    network = [
        html.Div([counter("aps", "APs (M)", "AP"), counter("ues", "UEs (K)", "UE")], className="field-row"),
        _budget(),
        html.Div(
            [scheme_choice("algorithm", "Algorithm"), html.P(id="algorithm-note", className="hint")],
            className="algorithm",
        ),
        html.Div(hand, className="button-row if-hand-shown"),
        _model(),
        html.Div(area, className="field-row area-row"),
        html.Div(
            [
                action("New drop", "next-drop", title="Place M APs and K UEs at random, with the next seed"),
                action("Same seed", "drop", title="Place them at random again, with this seed"),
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
        [html.Div(network, className="control-group"), _files(), _radio(), _caps(), *folds],
        className="surface controls",
        **attributes(aria_label="Controls"),
    )

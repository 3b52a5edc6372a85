"""Small pieces of markup that every page uses."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component


def attributes(**values: object) -> dict[str, Any]:
    """Hyphenated attributes for an html component: `html.Div(**attributes(aria_label="Map"))`."""
    return {name.replace("_", "-"): value for name, value in values.items()}


def button(label: Any, id: str, *, primary: bool = False, **options: Any) -> html.Button:
    style = "btn-primary" if primary else "btn-quiet"
    return html.Button(label, id=id, type="button", className=f"btn btn-sm {style}", **options)


def icon(name: str) -> html.Span:
    """One of the pictures in assets/icons.css."""
    return html.Span(className=f"icon icon-{name}", **attributes(aria_hidden="true"))


def icon_button(name: str, label: str, id: str | dict[str, int] | None = None, **options: Any) -> html.Button:
    options |= attributes(aria_label=label) | ({"id": id} if id else {})
    return html.Button(icon(name), type="button", title=label, className="btn btn-sm btn-quiet btn-icon", **options)


def field(label: Any, control: Component, name: str = "", *, message: bool = True) -> html.Div:
    """A control under its label, with a place for a message about its value: `<the control's id>-message`.

    `name` is that id, where the control is wrapped in something else.
    """
    name = name or control.id  # type: ignore[attr-defined]
    parts = [html.Label(label, htmlFor=name), control]
    if message:
        parts.append(html.Div(id=f"{name}-message", className="field-message", role="alert"))
    return html.Div(parts, className="field")


def text_input(id: str, mode: str = "decimal", **options: Any) -> dbc.Input:
    """`mode` chooses a phone's keyboard: "decimal", "numeric" or "text"."""
    return dbc.Input(id=id, type="text", inputmode=mode, size="sm", autocomplete="off", value="", **options)


def select(id: str, options: dict[str, str], value: str | None = None) -> dbc.Select:
    """A drop-down list from {value: label}."""
    listed = [{"value": key, "label": label} for key, label in options.items()]
    return dbc.Select(id=id, options=listed, value=value, size="sm")


def folded(title: str, children: Any, **options: Any) -> html.Details:
    return html.Details([html.Summary(title), html.Div(children, className="fold-body")], className="fold", **options)


def note(text: str, tone: str = "plain") -> html.Div:
    """A tinted sentence. The tone is "plain", "good" or "caution"."""
    return html.Div(text, className=f"note note-{tone}")

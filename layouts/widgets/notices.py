"""Short messages that appear in a corner of any page."""

from typing import Literal

from dash import Input, clientside_callback, dcc, html

from .messages import send


def notify(text: str, kind: Literal["info", "error"] = "info") -> None:
    """Show a message from inside a callback."""
    send("notice", text=text, kind=kind)


def notice_area() -> html.Div:
    notices = html.Div(id="notices", role="status", disable_n_clicks=True)
    return html.Div([dcc.Store("notice"), notices], id="notice-area", disable_n_clicks=True)


clientside_callback(
    "notice => { dmimo.notify(notice.text, notice.kind); }", Input("notice", "data"), prevent_initial_call=True
)

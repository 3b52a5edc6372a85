"""Short messages that appear in a corner of any page."""

import uuid
from typing import Literal

from dash import Input, clientside_callback, dcc, html, set_props


def notify(text: str, kind: Literal["info", "error"] = "info") -> None:
    """Show a message from inside a callback."""
    # The stamp lets the same words appear twice.
    set_props("notice", {"data": {"text": text, "kind": kind, "stamp": uuid.uuid4().hex}})


def notice_area() -> html.Div:
    notices = html.Div(id="notices", role="status", disable_n_clicks=True)
    return html.Div([dcc.Store("notice"), notices], id="notice-area", disable_n_clicks=True)


clientside_callback(
    "notice => { dmimo.notify(notice.text, notice.kind); }", Input("notice", "data"), prevent_initial_call=True
)

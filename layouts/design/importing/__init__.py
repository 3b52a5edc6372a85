"""The Import dialog. A file stays in the browser, and the design changes only once it has been read without fault."""

import dash_bootstrap_components as dbc
from dash import Input, Output, clientside_callback, html

from ...widgets.markup import attributes
from . import channel, pairing, picture, positions, walls

_PARTS = {
    "positions": ("Positions", positions.layout),
    "channel": ("Channel matrix", channel.layout),
    "pairing": ("Pairing", pairing.layout),
    "picture": ("Floor plan or map", picture.layout),
    "walls": ("Walls", walls.layout),
}


def layout() -> html.Div:
    options = [{"value": name, "label": title} for name, (title, _) in _PARTS.items()]
    choice = dbc.RadioItems(options, "positions", id="import-kind", name="import-kind", inline=True)
    parts = [html.Div(part(), id=f"import-{name}", hidden=name != "positions") for name, (_, part) in _PARTS.items()]
    kinds = html.Div(choice, className="import-kinds", role="radiogroup", **attributes(aria_label="What to import"))
    return html.Div([kinds, *parts])


clientside_callback(
    f"kind => {list(_PARTS)}.map(name => name !== kind)",
    [Output(f"import-{name}", "hidden") for name in _PARTS],
    Input("import-kind", "value"),
    prevent_initial_call=True,
)

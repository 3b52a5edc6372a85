"""A floor plan or a map behind the square."""

from dash import Input, Output, State, callback, dcc, html, set_props

from dmimo.network.geography import source_text

from ...widgets.markup import button
from ...widgets.uploads import upload, uploaded_bytes
from .. import panel_api


def layout() -> html.Div:
    about = (
        "A PNG, JPEG, WebP, GIF or BMP picture goes behind the square, from its lower left corner, and is saved with "
        "the scenario. Its longer edge spans the square, so set the square's side to that length."
    )
    add = upload("picture-file", "Picture…", ".png,.jpg,.jpeg,.webp,.gif,.bmp")
    buttons = html.Div([add, button("Remove the picture", "picture-remove", hidden=True)], className="button-row")
    parts = [html.P(about), html.P(id="picture-extent"), buttons, dcc.Store("picture-shown")]
    return html.Div(parts, className="import-picture")


panel_api.connect_while_open("import", "picture-shown")


@callback(
    Output("picture-extent", "children"),
    Output("picture-remove", "hidden"),
    Input("picture-shown", "data"),
    State(panel_api.DESIGN, "data"),
    prevent_initial_call=True,
)
def describe_square(_: object, stored: object) -> tuple[str, bool]:
    scenario = panel_api.design_of(stored).scenario
    lower, upper = (source_text(scenario.origin, edge, edge) for edge in (0, scenario.side))
    corners = f" In the imported coordinates, crop the picture from ({lower}) to ({upper})." if lower else ""
    return f"The side is now {scenario.side:g} m.{corners}", scenario.background is None


@callback(Input("picture-file", "contents"), State(panel_api.DESIGN, "data"), prevent_initial_call=True)
def add_picture(contents: object, stored: object) -> None:
    from dmimo.files.background import background_uri  # Pillow is slow to import

    if contents is not None:
        set_props("picture-file", {"contents": None})
        _show(background_uri(uploaded_bytes(contents)), stored)


@callback(Input("picture-remove", "n_clicks"), State(panel_api.DESIGN, "data"), prevent_initial_call=True)
def remove_picture(_: object, stored: object) -> None:
    _show(None, stored)


def _show(background: str | None, stored: object) -> None:
    panel_api.propose(panel_api.design_of(stored).scenario.replace(background=background))
    panel_api.close_dialog()

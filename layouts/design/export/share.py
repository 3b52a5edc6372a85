"""A link that holds the whole design in its fragment: the Share dialog, and following such a link."""

from dataclasses import replace

from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, dcc, html

from dmimo.base.errors import InputError
from dmimo.base.limits import MAX_LINK_CHARACTERS
from dmimo.figures.recipe import Recipe
from dmimo.files.design_code import decode, encode

from ...widgets.markup import button, field
from .. import panel_api
from ..state import Design, checked_picks
from .recipes import design_from, map_recipe, second_map

ID = "share"


def layout() -> html.Div:
    about = (
        "The link holds this whole design, and nothing is stored on the server. Whoever follows it gets a copy of "
        "their own to change."
    )
    return html.Div(
        [
            html.P(about, className="m-0"),
            field("Link", dcc.Textarea(id="share-link", readOnly=True, rows=5), message=False),
            html.Div(
                [button("Copy the link", "share-copy", primary=True), html.Span(id="share-copied", role="status")],
                className="button-row",
            ),
            html.P(id="share-notes", className="hint", role="status"),
            *map(dcc.Store, ("share-shown", "share-code")),
        ],
        className="share",
    )


def link_code(design: Design) -> tuple[str, str]:
    """The fragment, which is empty if the design is too large, and what its sender has to know."""
    too_large = f"A link has room for {MAX_LINK_CHARACTERS:,} characters, too few for this design. Save it as a file."
    measured = design.scenario.measured
    # Packing a large matrix would take seconds, only to find that it does not fit.
    if measured is not None and measured.size > MAX_LINK_CHARACTERS / 4:
        return "", too_large
    recipe = map_recipe(design, second_map(design))
    picks = {name: sorted(names) for name, names in (("asked", design.asked), ("hidden", design.hidden)) if names}
    if len(code := encode(recipe.to_document() | picks)) <= MAX_LINK_CHARACTERS:
        return code, ""
    plain = replace(recipe, scenario=recipe.scenario.replace(background=None))
    if design.scenario.background and len(code := encode(plain.to_document() | picks)) <= MAX_LINK_CHARACTERS:
        return code, "The background picture is too large for a link, and is left out. A saved file keeps it."
    return "", too_large


def linked_design(fragment: object) -> Design:
    if not isinstance(fragment, str) or len(fragment) > MAX_LINK_CHARACTERS + 1:
        raise InputError(f"The link is longer than the limit of {MAX_LINK_CHARACTERS:,} characters.")
    if (document := decode(fragment)) is None:
        raise InputError("The design is cut short. Get the whole link again.")
    design = design_from(Recipe.from_document(document))
    asked, hidden = (checked_picks(document.get(name, [])) for name in ("asked", "hidden"))
    return replace(design, asked=design.asked | asked, hidden=hidden)


panel_api.connect_while_open(ID, "share-shown")


@callback(
    Output("share-code", "data"),
    Input("share-shown", "data"),
    State(panel_api.DESIGN, "data"),
    prevent_initial_call=True,
)
def make_link(shown: object, data: object) -> tuple[str, str]:
    return link_code(panel_api.design_of(data)) if shown and data is not None else ("", "")


clientside_callback(
    ClientsideFunction("export", "showLink"),
    Output("share-link", "value"),
    Output("share-copy", "disabled"),
    Output("share-notes", "children"),
    Output("share-copied", "children"),
    Input("share-code", "data"),
    prevent_initial_call=True,
)
clientside_callback(
    ClientsideFunction("export", "copyLink"),
    Output("share-copied", "children", allow_duplicate=True),
    Input("share-copy", "n_clicks"),
    prevent_initial_call=True,
)
clientside_callback("() => { dash_clientside.export.takeLink(); }", Input("location", "hash"))

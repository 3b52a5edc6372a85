"""The list of forced and forbidden links. It appears once there is one."""

from dash import ALL, Input, Output, State, callback, ctx, dcc, html
from dash.development.base_component import Component

from dmimo.base.errors import checked_integer

from ..widgets.map_edits import checked_object
from ..widgets.markup import button, icon_button
from . import panel_api

_MOST_LISTED = 50


def layout() -> html.Div:
    return html.Div(
        [html.Div(id="constraints-list"), button("Free all", "constraints-free"), dcc.Store("constraints-shown")]
    )


panel_api.connect_while_open("constraints", "constraints-shown")


@callback(
    Output("constraints-list", "children"),
    Input("constraints-shown", "data"),
    State(panel_api.DESIGN, "data"),
    prevent_initial_call=True,
)
def list_constraints(_: object, stored: object) -> list[Component]:
    scenario = panel_api.design_of(stored).scenario
    aps, ues = ({node.id: node.label for node in nodes} for nodes in (scenario.aps, scenario.ues))

    def entry(ap: int, ue: int) -> html.Li:
        name = f"{aps[ap]} – {ues[ue]}"
        free = icon_button("remove", f"Free the link {name}", id={"free-ap": ap, "free-ue": ue})
        return html.Li([html.Span(name), free])

    parts: list[Component] = []
    for title, links in (("Forced", scenario.forced_links), ("Forbidden", scenario.forbidden_links)):
        if links:
            entries = [entry(*link) for link in sorted(links)[:_MOST_LISTED]]
            if len(links) > _MOST_LISTED:
                entries.append(html.Li(f"and {len(links) - _MOST_LISTED} more"))
            parts += [html.P(title, className="hint"), html.Ul(entries)]
    return parts


@callback(
    Input({"free-ap": ALL, "free-ue": ALL}, "n_clicks"), State(panel_api.DESIGN, "data"), prevent_initial_call=True
)
def free_one(_: object, stored: object) -> None:
    # A new list triggers this too, with no click.
    if ctx.triggered_id is not None and ctx.triggered[0]["value"]:
        link = checked_object("A link", ctx.triggered_id)
        ap, ue = (checked_integer("A node's id", link.get(end)) for end in ("free-ap", "free-ue"))
        panel_api.propose(panel_api.design_of(stored).scenario.with_link(ap, ue, "free"))


@callback(Input("constraints-free", "n_clicks"), State(panel_api.DESIGN, "data"), prevent_initial_call=True)
def free_all(_: object, stored: object) -> None:
    panel_api.propose(panel_api.design_of(stored).scenario.replace(forced_links=(), forbidden_links=()))

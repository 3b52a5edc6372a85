"""The frame around the pages: the navigation bar, the theme switch, and the stores that all pages share.

A page is built on its first visit and only hidden after that, so it keeps its state.
"""

import dash_bootstrap_components as dbc
from dash import ALL, Input, Output, State, callback, clientside_callback, dcc, get_relative_path, html, no_update

from .design import given
from .manual import FIRST_PAGE
from .pages import PAGES
from .runtime.jobs import TAB
from .widgets.handover import HANDED_EXPERIMENT
from .widgets.markup import attributes, icon, icon_button
from .widgets.notices import notice_area

HOME = PAGES[0]


def layout() -> html.Div:
    links = [dbc.NavLink(page.title, href=get_relative_path(page.path), active="exact") for page in PAGES]
    # In a tab of its own, since leaving the page would end its Undo history.
    manual = html.A("Help", href=get_relative_path(f"/help/{FIRST_PAGE}"), target="_blank", className="nav-link")
    header = html.Header(
        [
            html.Span([icon("logo"), "dmimo"], className="brand"),
            html.Nav([*links, manual], className="nav", **attributes(aria_label="Pages")),
            html.Span("Which access points should serve which users?", className="tagline"),
            icon_button("theme", "Switch between light and dark", "theme"),
        ],
        className="top-bar",
    )
    pages = [
        html.Div(page.layout() if page is HOME else None, id={"page": page.path}, hidden=True, disable_n_clicks=True)
        for page in PAGES
    ]
    return html.Div(
        [
            dcc.Location("location", refresh=False),
            dcc.Store(TAB),
            dcc.Store(HANDED_EXPERIMENT),
            dcc.Store("built-pages", data=[HOME.path]),
            *given.stores(),
            header,
            html.Div(id="connection", role="alert"),
            html.Main(pages),
            notice_area(),
        ]
    )


clientside_callback("() => dmimo.tab", Output(TAB, "data"), Input(TAB, "id"))

clientside_callback(
    """(address, ids) => {
        const path = address?.slice(address.lastIndexOf("/")); // without the prefix
        const shown = ids.some(id => id.page === path) ? path : ids[0].page;
        return ids.map(id => id.page !== shown);
    }""",
    Output({"page": ALL}, "hidden"),
    Input("location", "pathname"),
    State({"page": ALL}, "id"),
)


@callback(
    Output({"page": ALL}, "children"),
    Output("built-pages", "data"),
    Input("location", "pathname"),
    State("built-pages", "data"),
)
def build_page(address: object, built: object) -> tuple[list[object], object]:
    path = "/" + str(address).rpartition("/")[2]
    known = built if isinstance(built, list) else []
    if path in known:
        return [no_update] * len(PAGES), no_update
    return [page.layout() if page.path == path else no_update for page in PAGES], [*known, path]

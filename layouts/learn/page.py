"""The list of lessons, of which the address picks one: /learn?lesson=3."""

from urllib.parse import parse_qs

from dash import Input, Output, State, callback, dcc, get_relative_path, html, no_update

from ..widgets.markup import attributes
from . import budget, by_hand, clusters, holding, proof, removals, sharing

_MODULES = (sharing, budget, clusters, removals, proof, by_hand, holding)
_NUMBERS = {str(number): module for number, module in enumerate(_MODULES, 1)}

for _module in _MODULES:
    _module.LESSON.connect()


def layout() -> html.Div:
    lessons = html.Nav(id="learn-lessons", className="lessons", **attributes(aria_label="Lessons"))
    return html.Div([lessons, html.Div(id="learn-lesson"), dcc.Store("learn-number")], className="learn")


@callback(
    Output("learn-lessons", "children"),
    Output("learn-lesson", "children"),
    Output("learn-number", "data"),
    Input("location", "search"),
    State("learn-number", "data"),
)
def show_lesson(search: object, current: object) -> object:
    """An address that names no lesson leaves the current one as it is."""
    asked = parse_qs(search[1:100]).get("lesson", [""])[0] if isinstance(search, str) else ""
    if current is not None and (asked == current or asked not in _NUMBERS):
        return no_update
    shown = asked if asked in _NUMBERS else "1"
    links = []
    for number, module in _NUMBERS.items():
        words = [html.Span(number, className="lesson-number"), html.Span(module.LESSON.title, className="lesson-title")]
        marked = html.Span(words, **attributes(aria_current="page" if number == shown else "false"))
        links.append(dcc.Link(marked, href=get_relative_path(f"/learn?lesson={number}")))
    return links, _NUMBERS[shown].layout(), shown

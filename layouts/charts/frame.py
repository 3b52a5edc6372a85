"""What all charts share. Their colours are the light theme's; assets/charts.css adapts text and lines to the dark."""

import html as markup
from typing import Any

from dash import dcc, html

from ..widgets.markup import attributes

Figure = dict[str, Any]
Trace = dict[str, Any]

INK = "#1f2933"
GRID = "rgba(128,138,150,0.2)"
CLEAR = "rgba(0,0,0,0)"
FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif"
_CONFIG: Any = {"displayModeBar": False, "showSendToCloud": False, "doubleClick": False, "showTips": False}


def plain(text: str) -> str:
    """Users' text, made safe from Plotly's tags, entities and TeX."""
    return markup.escape(text, quote=False).replace("$", "&#36;")


def axis(title: str = "", **overrides: Any) -> dict[str, Any]:
    titled = {"title": {"text": title, "standoff": 6, "font": {"size": 12}}} if title else {}
    return {"gridcolor": GRID, "zeroline": False, "ticks": "", "fixedrange": True, **titled, **overrides}


def base_layout(**overrides: Any) -> dict[str, Any]:
    return {
        "font": {"family": FONT, "size": 12, "color": INK},
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "margin": {"l": 52, "r": 12, "t": 12, "b": 40},
        "hovermode": "closest",
        "hoverlabel": {
            "bgcolor": INK,
            "bordercolor": "#8a94a0",
            "font": {"color": "#fff", "family": FONT},
            "align": "left",
        },
        "dragmode": False,
        **overrides,
    }


def blank_figure() -> Figure:
    return {"data": [], "layout": base_layout(xaxis={"visible": False}, yaxis={"visible": False})}


def graph(id: str, figure: Figure | None = None) -> dcc.Graph:
    """A graph that fills its parent."""
    return dcc.Graph(id=id, figure=figure or blank_figure(), config=_CONFIG, responsive=True, style={"height": "100%"})


def chart(id: str, label: str, figure: Figure | None = None, height: str | None = "300px") -> html.Div:
    """A graph with a name for screen readers. Without a height, the style sheet gives it one."""
    style = {"height": height} if height else {}
    return html.Div(graph(id, figure), className="chart", style=style, role="figure", **attributes(aria_label=label))

"""The positions in a file, before they are imported. Dragging selects a box."""

import math
from collections.abc import Sequence

from dmimo.figures.colours import AP, LINK, UE
from dmimo.files.positions import Sites
from dmimo.files.positions.sites import Site

from .frame import Figure, Trace, axis, base_layout, plain

_MOST_DRAWN = 2000  # of each trace


def sites_figure(
    sites: Sites, kept: tuple[list[Site], list[Site]] = ([], []), window: Sequence[float] | None = None
) -> Figure:
    """`kept` has the APs and the UEs that stand out."""
    _, south, _, north = sites.bounds
    titles = ("Longitude (°)", "Latitude (°)") if sites.geographic else ("x (m)", "y (m)")
    # A degree of longitude is shorter than one of latitude.
    stretch = 1 / max(math.cos(math.radians((south + north) / 2)), 0.01) if sites.geographic else 1
    traces = [
        _points("Left out", sites.nodes, {"color": LINK, "size": 4, "opacity": 0.35}),
        _points("UEs", kept[1], {"color": UE, "size": 9 if len(kept[1]) < 100 else 5}),
        _points("APs", kept[0], {"color": AP, "size": 12 if len(kept[0]) < 100 else 9, "symbol": "triangle-up"}),
    ]
    frame = {"type": "rect", "line": {"color": AP, "width": 1.5, "dash": "dot"}}
    layout = base_layout(
        margin={"l": 70, "r": 8, "t": 28, "b": 40},
        dragmode="select",
        selectdirection="d",
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "reversed"},
        xaxis=axis(titles[0], exponentformat="none", fixedrange=False, nticks=6),
        yaxis=axis(titles[1], exponentformat="none", fixedrange=False, scaleanchor="x", scaleratio=stretch),
        shapes=[frame | dict(zip(("x0", "y0", "x1", "y1"), window, strict=True))] if window else [],
    )
    return {"data": traces[1:] if sum(map(len, kept)) == len(sites.nodes) else traces, "layout": layout}


def _points(name: str, nodes: list[Site], marker: dict[str, object]) -> Trace:
    drawn = nodes[:: math.ceil(len(nodes) / _MOST_DRAWN) or 1]
    return {
        "name": name,
        "mode": "markers",
        "x": [site.east for site in drawn],
        "y": [site.north for site in drawn],
        "hovertext": [plain(site.name or site.place) for site in drawn],
        "hoverinfo": "text",
        "marker": marker,
    }

"""The map of a network and its pairing. assets/map_view.js and assets/map_input.js bring it to life."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from dash import html

from dmimo.base.limits import MAX_DRAWN_LINKS
from dmimo.base.units import counted, format_db, format_power, format_rate
from dmimo.figures.colours import AP, LINK, MODE_TINTS, TINT_OPACITY, UE
from dmimo.figures.map_data import MapData, MapNode, map_data
from dmimo.formulation.solution import Solution
from dmimo.network.constraints import Link
from dmimo.network.scenario import Scenario

from ..widgets.markup import attributes, icon, icon_button
from .frame import Figure, Trace, axis, base_layout, graph, plain

MARGIN = {"l": 46, "r": 8, "t": 8, "b": 38}
FORCED, FORBIDDEN = "#0b62b0", "#d92d20"
MODE_MEANINGS = {"SISO": "one AP serves one UE", "MISO": "several APs serve one UE", "MU-MIMO": "UEs share APs"}
_WIDEST_LINK_PX = 6.5
_HOVER_POINTS = 1000
_KEYS = "N and P select a node. Arrows move it, Delete removes it, and Enter picks it as one end of a link."

_Segment = tuple[MapNode, MapNode]


def live_map(
    id: str, label: str, tool: str = "move", store: str | None = None, figure: Figure | None = None, zoom: bool = False
) -> html.Div:
    """A square map whose nodes can be dragged. The tool, "move", "link", "ap", "ue" or "remove", says what clicks do.

    Its edits go to the dcc.Store with the id `store`.
    """
    steps = (("plus", "Zoom in", 1.6), ("minus", "Zoom out", 1 / 1.6), ("fit", "Show the whole square", 0))
    buttons = [icon_button(name, words, **attributes(data_zoom=step)) for name, words, step in steps]
    return html.Div(
        [
            graph(id, figure),
            html.Div(className="map-ring"),
            html.Div(buttons if zoom else None, className="map-zoom"),
            html.P(_KEYS, id=f"{id}-keys", className="map-keys hint"),
            html.Span(className="visually-hidden", **attributes(aria_live="polite")),
        ],
        id=f"{id}-frame",
        className="live-map",
        role="application",
        tabIndex=0,
        disable_n_clicks=True,
        **attributes(aria_label=label, aria_describedby=f"{id}-keys", data_tool=tool, data_store=store or ""),
    )


def map_legend() -> html.Ul:
    def swatch(colour: str, shape: str = "", opacity: float = 1) -> html.Span:
        return html.Span(className=f"swatch {shape}", style={"background": colour, "opacity": opacity})

    entries = [
        html.Li([html.Span(icon("ap"), style={"color": AP}), "AP"], title="Access point"),
        html.Li([html.Span(icon("ue"), style={"color": UE}), "UE"], title="User"),
        html.Li([swatch(LINK, "swatch-line"), "Link (width: power)"]),
        *(
            html.Li([swatch(tint, opacity=1.5 * TINT_OPACITY), mode], title=MODE_MEANINGS[mode].capitalize())
            for mode, tint in MODE_TINTS.items()
        ),
        html.Li([swatch(FORCED, opacity=0.45), "Forced"], className="if-constrained"),
        html.Li([swatch(FORBIDDEN, "swatch-line swatch-dotted"), "Forbidden"], className="if-constrained"),
    ]
    return html.Ul(entries, className="map-legend")


def map_figure(scenario: Scenario, solution: Solution | None = None, sketch: Iterable[Link] = ()) -> Figure:
    """`sketch` has links, by the ids of their ends, that are drawn faintly because they have no precoder."""
    data = map_data(scenario, solution)
    aps, ues = {ap.id: ap for ap in data.aps}, {ue.id: ue for ue in data.ues}

    def segments(links: Iterable[Link]) -> list[_Segment]:
        return [(aps[ap], ues[ue]) for ap, ue in sorted(links) if ap in aps and ue in ues][:MAX_DRAWN_LINKS]

    paired = [(data.aps[link.ap], data.ues[link.ue]) for link in data.links]
    sketched, forced, forbidden = map(segments, (sketch, scenario.forced_links, scenario.forbidden_links))
    ap_words, ue_words = _node_words(scenario, data, solution)
    traces = [
        *_tints(data, paired),
        _lines("Forced", forced, {"color": FORCED, "width": 11 * data.crowding}, opacity=0.45),
        _lines("Forbidden", forbidden, {"color": FORBIDDEN, "width": 2, "dash": "dot"}),
        _lines("Links", sketched, {"color": LINK, "width": 1.5}, opacity=0.5),
        *_powered_links(data, paired),
        _link_hovers(scenario, data),
    ]
    # The scripts and styles find a trace by its uid. One that had none would take that of an earlier figure's trace.
    nodes = [
        _nodes("ap", data.aps, ap_words, data.crowding, solution is not None),
        _nodes("ue", data.ues, ue_words, data.crowding, False),
    ]
    links = [[ap.id, ue.id] for ap, ue in (*paired, *sketched, *forced, *forbidden)]
    return {"data": [trace for trace in traces if trace["x"]] + nodes, "layout": _layout(scenario, links)}


def _layout(scenario: Scenario, links: list[list[int]]) -> dict[str, Any]:
    side = scenario.side
    shared = {"range": [-0.03 * side, 1.03 * side], "constrain": "domain", "visible": scenario.has_positions}
    shared |= {"showgrid": scenario.background is None, "nticks": 7, "exponentformat": "none"}
    # Otherwise Plotly measures every tick label at each redraw.
    shared |= {"tickangle": 0, "ticklabeloverflow": "allow"}
    square = {"xref": "x", "yref": "y", "layer": "below"}
    picture = {"x": 0, "y": side, "sizex": side, "sizey": side, "opacity": 0.6, "source": scenario.background}
    ground = {"type": "rect", "x0": 0, "y0": 0, "x1": side, "y1": side, "fillcolor": "rgba(128,138,150,0.05)"}
    return base_layout(
        margin=MARGIN,
        showlegend=False,
        hoverdistance=14,
        xaxis=axis("x (m)", **shared),
        yaxis=axis("y (m)", scaleanchor="x", **shared),
        shapes=[square | ground | {"line": {"color": "rgba(128,138,150,0.5)", "width": 1}}],
        images=[square | picture | {"xanchor": "left", "yanchor": "top"}] if scenario.background else [],
        meta={"side": side, "links": links},
    )


def _lines(name: str, segments: list[_Segment], line: dict[str, Any], **style: Any) -> Trace:
    return {
        "name": name,
        "uid": name.lower(),
        "mode": "lines",
        "x": [x for ap, ue in segments for x in (ap.x, ue.x, None)],
        "y": [y for ap, ue in segments for y in (ap.y, ue.y, None)],
        "line": line | {"simplify": False},
        "hoverinfo": "skip",
        **style,
    }


def _tints(data: MapData, paired: list[_Segment]) -> list[Trace]:
    line = {"width": 20 * data.crowding**1.5}
    return [
        _lines(mode, [ends for ends in paired if ends[1].mode == mode], line | {"color": tint}, opacity=TINT_OPACITY)
        for mode, tint in MODE_TINTS.items()
    ]


def _powered_links(data: MapData, paired: list[_Segment]) -> list[Trace]:
    def line(width: float) -> dict[str, Any]:
        return {"color": LINK, "width": max(_WIDEST_LINK_PX * width * data.crowding, 0.7)}

    by_width: dict[float, list[_Segment]] = {}
    for link, ends in zip(data.links, paired, strict=True):
        by_width.setdefault(link.width, []).append(ends)
    return [_lines("Links", by_width[width], line(width), uid=f"link{rank}") for rank, width in enumerate(by_width)]


def _link_hovers(scenario: Scenario, data: MapData) -> Trace:
    """Plotly hovers on points only, so each link gets unseen points along it."""
    trace: Trace = {"name": "Link details", "mode": "none", "x": [], "y": [], "hovertext": [], "hoverinfo": "text"}
    trace["uid"] = "details"
    snr = np.abs(scenario.channel()) ** 2 * scenario.powers if data.links else np.zeros(0)
    for link in data.links:
        ap, ue = data.aps[link.ap], data.ues[link.ue]
        length = math.hypot(ue.x - ap.x, ue.y - ap.y)
        words = [
            f"<b>{plain(ap.name)} → {plain(ue.name)}</b>",
            f"SNR {format_db(snr[link.ue, link.ap])} at full power",
            f"Power {format_power(link.power_w)}",
            *([f"Distance {length:.0f} m"] if scenario.has_positions else []),
        ]
        count = max(1, min(int(28 * length / data.side) - 1, _HOVER_POINTS // len(data.links)))
        for along in ((step + 1) / (count + 1) for step in range(count)):
            trace["x"].append(round(ap.x + along * (ue.x - ap.x), 3))
            trace["y"].append(round(ap.y + along * (ue.y - ap.y), 3))
        trace["hovertext"] += ["<br>".join(words)] * count
    return trace


def _node_words(scenario: Scenario, data: MapData, solution: Solution | None) -> tuple[list[str], list[str]]:
    def heading(node: MapNode) -> str:
        place = f" at ({node.x:.6g}, {node.y:.6g}) m" if scenario.has_positions else ""
        return f"<b>{plain(node.name)}</b>{place}"

    if solution is None:
        return list(map(heading, data.aps)), list(map(heading, data.ues))
    aps = [
        f"{heading(ap)}<br>Power {format_power(power)} of {format_power(limit)}<br>Serves {counted(load, 'UE')}"
        for ap, power, limit, load in zip(
            data.aps, solution.ap_powers, scenario.powers, solution.pairing.sum(axis=1).tolist(), strict=True
        )
    ]
    sinrs, rates = solution.ue_sinrs, scenario.radio.rate_bps(solution.ue_sinrs)
    ues = [
        f"{heading(ue)}<br>SINR {format_db(sinr)}<br>Rate {format_rate(rate)}"
        f"<br>Served by {_names([data.aps[m] for m in np.flatnonzero(links)], 'AP')} ({ue.mode})"
        for ue, sinr, rate, links in zip(data.ues, sinrs.tolist(), rates.tolist(), solution.pairing.T, strict=True)
    ]
    return aps, ues


def _names(nodes: list[MapNode], kind: str) -> str:
    names = ", ".join(node.name for node in nodes)
    return plain(names) if len(names) <= 40 else counted(len(nodes), kind)


def _nodes(kind: str, nodes: tuple[MapNode, ...], words: list[str], crowding: float, hollow_if_idle: bool) -> Trace:
    colour, symbol, size = (AP, "triangle-up", 16) if kind == "ap" else (UE, "circle", 14)
    return {
        "name": f"{kind.upper()}s",
        "uid": kind,
        "mode": "markers+text" if crowding > 0.7 else "markers",
        "x": [node.x for node in nodes],
        "y": [node.y for node in nodes],
        "customdata": [node.id for node in nodes],
        "text": [plain(node.tag) for node in nodes],
        "textposition": "top center" if kind == "ap" else "bottom center",
        "textfont": {"size": 11},
        "hovertext": words,
        "hoverinfo": "text",
        "cliponaxis": True,
        "marker": {
            "symbol": [f"{symbol}-open" if hollow_if_idle and node.mode is None else symbol for node in nodes],
            "size": size * max(crowding, 0.55),
            "color": colour,
            "line": {"color": "#fff", "width": 1.2},
        },
    }

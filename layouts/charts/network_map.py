"""The map of a network and its pairing. The modules in assets/js/map/ draw it, and scene.d.ts there describes a scene.

A scene holds numbers only. The browser makes the words for what the pointer is over.
"""

from collections.abc import Iterable
from typing import Any

from dash import MATCH, Input, Output, State, clientside_callback, dcc, html

from dmimo.base.arrays import Floats
from dmimo.base.limits import MAX_DRAWN_LINKS
from dmimo.figures.map_data import MapData, MapWall, map_data
from dmimo.formulation.problem import Problem
from dmimo.formulation.solution import Solution
from dmimo.network.constraints import Link
from dmimo.network.nodes import AccessPoint, Node
from dmimo.network.scenario import Scenario
from dmimo.network.walls import MATERIALS, Wall

from ..widgets.markup import attributes, icon, icon_button

Scene = dict[str, Any]
Item = dict[str, Any]  # a node, link, wall or overlay of a scene

METRES = ("x (m)", "y (m)")
_MODE_MEANINGS = {"SISO": "One AP serves one UE", "MISO": "Several APs serve one UE", "MU-MIMO": "UEs share APs"}
_KEYS = "N and P select a node. Arrows move it, Delete removes it, and Enter picks it as one end of a link."
_KEYS_OF_TOOL = {
    "window": "N and P select a node. Type a window into its field, or drag a box here.",
    "measure": "Without a pointer, give the plan's width.",
    "look": "This map only shows what would be imported.",
}


def live_map(
    id: str, label: str, tool: str = "move", store: str | None = None, scene: Scene | None = None, zoom: bool = False
) -> html.Div:
    """A map that draws what `scene_output` is given. Its edits go to the dcc.Store with the id `store`.

    The tool says what a click does: "move", "link", "ap", "ue" or "remove". With "window", a drag draws a box.
    With "measure" it does too, and a click names a point.
    """
    steps = (("plus", "Zoom in", 1.6), ("minus", "Zoom out", 1 / 1.6), ("fit", "Show the whole area", 0))
    buttons = [icon_button(name, words, **attributes(data_zoom=step)) for name, words, step in steps]
    return html.Div(
        [
            html.Div(id=id, className="map", disable_n_clicks=True),
            html.Div(buttons if zoom else None, className="map-zoom"),
            html.P(_KEYS_OF_TOOL.get(tool, _KEYS), id=f"{id}-keys", className="map-keys hint"),
            html.Span(className="visually-hidden", **attributes(aria_live="polite")),
            dcc.Store({"scene": id}, data=scene),
        ],
        id=f"{id}-frame",
        className="live-map",
        role="application",
        tabIndex=0,
        disable_n_clicks=True,
        **attributes(aria_label=label, aria_describedby=f"{id}-keys", data_tool=tool, data_store=store or ""),
    )


def scene_output(id: str) -> Output:
    return Output({"scene": id}, "data")


# Dash calls a callback for a newly inserted map only if it has an output there.
clientside_callback(
    """(scene, id) => {
        if (scene) dmimo.drawMap(id.scene, scene);
        return dash_clientside.no_update;
    }""",
    Output({"scene": MATCH}, "clear_data"),
    Input({"scene": MATCH}, "data"),
    State({"scene": MATCH}, "id"),
)


def map_legend() -> html.Ul:
    def line(classes: str, words: str, **options: Any) -> html.Li:
        return html.Li([html.Span(className=f"swatch {classes}"), words], **options)

    def ap(look: str, words: str, meaning: str, when: str) -> html.Li:
        return html.Li([html.Span(className=f"ap-swatch {look}"), words], title=meaning, className=f"if-{when}")

    entries = [
        html.Li([html.Span(icon("ap"), className="map-ap"), "AP"], title="Access point"),
        html.Li([html.Span(icon("ue"), className="map-ue"), "UE"], title="User"),
        html.Li("Links (width: power)"),
        *(line(f"mode-{mode}", mode, title=meaning) for mode, meaning in _MODE_MEANINGS.items()),
        *(line(kind, kind.capitalize(), className="if-constrained") for kind in ("forced", "forbidden")),
        ap("full", "Full AP", "It serves as many UEs as it may", "capped"),
        ap("built", "Already built", "It counts as in use, with or without a link", "sites"),
        ap("unused", "Unused site", "A candidate that this pairing leaves out", "sites"),
    ]
    return html.Ul(entries, className="map-legend")


def box(west: float, south: float, east: float, north: float) -> Item:
    return {"west": west, "south": south, "east": east, "north": north}


def empty_scene(area: Item, titles: tuple[str, str] | None = METRES, stretch: float = 1.0) -> Scene:
    """`area` is a `box`. `stretch` is the length on the screen of one unit of y, over that of one unit of x."""
    layers: Scene = {"picture": None, "walls": [], "links": [], "nodes": [], "overlays": []}
    return {"area": area | {"titles": titles, "stretch": stretch}, "crowding": 1.0, **layers}


def map_scene(
    scenario: Scenario, solution: Solution | None = None, sketch: Iterable[Link] = (), problem: Problem | None = None
) -> Scene:
    """`sketch` has links, by the ids of their ends, that are drawn faintly because they have no precoder.

    A caller who has the scenario's `problem` spares the channel from being computed again.
    """
    data, longer = map_data(scenario, solution), max(scenario.extent)
    aps = [_ap(ap, antennas, scenario) for ap, antennas in zip(scenario.aps, scenario.antennas.tolist(), strict=True)]
    ues = [_node("ue", ue) for ue in scenario.ues]
    ap_ids, ue_ids = {ap.id for ap in scenario.aps}, {ue.id for ue in scenario.ues}
    unsolved = {"forced": scenario.forced_links, "forbidden": scenario.forbidden_links, "sketched": sketch}
    links = [
        {"ap": ap, "ue": ue, "kind": kind}
        for kind, listed in unsolved.items()
        for ap, ue in sorted(listed)[:MAX_DRAWN_LINKS]
        if ap in ap_ids and ue in ue_ids
    ]
    if solution is not None:
        _add_results(aps, ues, scenario, solution, data)
        problem = problem or Problem.of(scenario)
        links += _paired_links(data, problem.strengths**2 * problem.power[:, None])
    return empty_scene(box(0, 0, *scenario.extent), METRES if scenario.has_positions else None) | {
        "wraps": scenario.measured is None and scenario.radio.model.wraps,
        # It is stored as a square.
        "picture": scenario.background and box(0, 0, longer, longer) | {"source": scenario.background},
        "walls": list(map(_wall, scenario.walls, data.walls)),
        "links": links,
        "nodes": aps + ues,
        "crowding": data.crowding,
        "draws": problem.draws if problem else 1,
    }


def _node(kind: str, node: Node) -> Item:
    return {"kind": kind, "id": node.id, "x": node.x, "y": node.y} | ({"name": node.name} if node.name else {})


def _ap(ap: AccessPoint, antennas: int, scenario: Scenario) -> Item:
    facts = {
        "antennas": antennas > 1 and antennas,
        "max_links": ap.max_links or scenario.max_links,
        "site": scenario.active_aps is not None and ("built" if ap.built else "candidate"),
    }
    return _node("ap", ap) | {name: value for name, value in facts.items() if value}


def _wall(wall: Wall, drawn: MapWall) -> Item:
    return {
        "id": wall.id,
        "from": {"x": wall.x1, "y": wall.y1},
        "to": {"x": wall.x2, "y": wall.y2},
        "name": MATERIALS[wall.material].label if wall.material else "Wall",
        "loss_db": round(drawn.loss_db, 2),
        "width": round(drawn.width, 2),
    }


def _short(value: float) -> float:
    return float(f"{value:.6g}")


def _add_results(aps: list[Item], ues: list[Item], scenario: Scenario, solution: Solution, data: MapData) -> None:
    loads, sizes = solution.pairing.sum(axis=1).tolist(), solution.pairing.sum(axis=0).tolist()
    for item, node, links in zip(aps + ues, data.aps + data.ues, loads + sizes, strict=True):
        item.update(mode=node.mode, links=links)
    for item, power, limit in zip(aps, solution.ap_powers.tolist(), scenario.powers.tolist(), strict=True):
        item.update(power_w=_short(power), limit_w=limit)
    rates = scenario.radio.rate_bps(solution.ue_sinrs)
    for item, sinr, rate in zip(ues, solution.ue_sinrs.tolist(), rates.tolist(), strict=True):
        item.update(sinr=_short(sinr), rate_bps=_short(rate))


def _paired_links(data: MapData, snr: Floats) -> list[Item]:
    return [
        {
            "ap": data.aps[link.ap].id,
            "ue": data.ues[link.ue].id,
            "kind": "paired",
            "width": link.width,
            "power_w": _short(link.power_w),
            "snr": _short(snr[link.ap, link.ue]),
        }
        for link in data.links
    ]

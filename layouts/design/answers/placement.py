"""Where one more AP gains most, as a heat map under the network."""

from functools import partial

import numpy as np
from dash import html

from dmimo.base.arrays import Floats
from dmimo.base.units import format_rate
from dmimo.network.scenario import Scenario
from dmimo.planning import PlacementMap, placement_map

from ...charts.frame import INK, Trace
from .question import Asking, Question, Report, Task, View

_COLOURS = ("rgba(255,214,10,0)", "rgba(255,190,10,0.4)", "rgba(240,80,20,0.75)")


def _task(asking: Asking) -> Task:
    question = asking.network, asking.design.budget
    return Task(question, partial(_survey, *question))


def _survey(scenario: Scenario, budget: int, report: Report) -> None:
    shown = None

    def show(newest: PlacementMap | None, done: float) -> None:
        nonlocal shown
        if newest is not None and newest is not shown:
            report.show(partial(_view, newest, scenario.side))
        shown = newest
        report.doing("Refining…" if newest else "Trying spots…", done)

    placement_map(scenario, budget, threads=report.threads, cancel=report.cancel, progress=show)


def _view(found: PlacementMap, side: float) -> View:
    if not found.gains_anything:
        return View([html.P(str(found))])
    ramp = html.Span(className="ramp", style={"background": f"linear-gradient(to right, {', '.join(_COLOURS)})"})
    scale = html.Div(["Gain on the map: 0", ramp, format_rate(found.best_gain_bps)], className="scale hint")
    return View(
        [html.P(str(found)), scale],
        [_heat(found, side), _star(found)],
        offer="Add an AP at the star",
        change=lambda scenario: scenario.add_ap(*found.best),
    )


def _heat(found: PlacementMap, side: float) -> Trace:
    def edges(centres: Floats) -> list[float]:
        return [0.0, *((centres[1:] + centres[:-1]) / 2).tolist(), side]

    gains = np.maximum(found.gain_bps, 0).tolist()
    return {
        "name": "Gain",
        "type": "heatmap",
        "x": edges(found.x_m),
        "y": edges(found.y_m),
        "z": gains,
        "zmin": 0,
        "zmax": found.best_gain_bps,
        "colorscale": [[step / (len(_COLOURS) - 1), colour] for step, colour in enumerate(_COLOURS)],
        "showscale": False,
        "text": [[f"An AP here gains {format_rate(gain)}" for gain in row] for row in gains],
        "hoverinfo": "text",
    }


def _star(found: PlacementMap) -> Trace:
    marker = {"symbol": "star", "size": 20, "color": "#fff", "line": {"color": INK, "width": 1.5}}
    x, y = found.best
    return {"name": "Best spot", "mode": "markers", "x": [x], "y": [y], "marker": marker, "hoverinfo": "skip"}


PLACEMENT = Question("placement", lambda: html.H2("Where should the next AP go?"), _task).connect()

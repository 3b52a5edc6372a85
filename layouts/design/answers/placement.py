"""Where one more AP gains most, as a heat map under the network."""

from functools import partial

import numpy as np
from dash import html

from dmimo.base.arrays import Floats
from dmimo.base.units import format_rate
from dmimo.network.scenario import Scenario
from dmimo.planning import PlacementMap, placement_map

from ...charts.network_map import Item
from ...charts.overlays import heat, mark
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
        [_heat(found, side), mark("star", *found.best, 24)],
        offer="Add an AP at the star",
        change=lambda scenario: scenario.add_ap(*found.best),
    )


def _heat(found: PlacementMap, side: float) -> Item:
    def edges(centres: Floats) -> list[float]:
        return [0.0, *((centres[1:] + centres[:-1]) / 2).tolist(), side]

    gains, scale = np.maximum(found.gain_bps, 0), (0, found.best_gain_bps)
    return heat((edges(found.x_m), edges(found.y_m)), gains, scale, _COLOURS, "An AP here gains", "bit/s")


PLACEMENT = Question("placement", lambda: html.H2("Where should the next AP go?"), _task).connect()

"""Coverage, as heat under the network: the best AP's SNR, or the common rate with one more UE.

The SNR must follow a dragged AP, so assets/js/design/signal.js asks `signal` for it, past Dash.
"""

import math
from functools import partial

import dash_bootstrap_components as dbc
import numpy as np
from dash import Input, clientside_callback, html
from flask import Blueprint, Response, jsonify

from dmimo.base.arrays import Floats
from dmimo.base.errors import InputError, checked_number
from dmimo.base.units import format_rate
from dmimo.files.scenario_file import from_document
from dmimo.formulation.solution import Solution
from dmimo.network.scenario import Scenario
from dmimo.planning.coverage import coverage_map
from dmimo.planning.extra_user import ExtraUserMap, extra_user_map

from ...charts.overlays import heat
from ...runtime.api import body
from ...widgets.markup import attributes
from .question import NO_RESULT, Asking, Question, Report, Task, View

signal_route = Blueprint("signal", __name__, url_prefix="/api/design")

# Weak is red and strong is blue, which stay apart in the common kinds of colour blindness.
_COLOURS = tuple(
    f"rgba({colour})"
    for colour in ("200,30,35,.7", "250,150,70,.6", "255,240,170,.5", "150,205,230,.5", "60,115,190,.55")
)
_LAYERS = {"signal": "SNR from the best AP", "rate": "Rate with one more UE"}
# Spots times APs, which keeps a map of many APs prompt.
_MOST_LINKS = 250_000
_GRIDS = (16, 96)
_SCALE_STEP_DB = 5


def _edges(scenario: Scenario, x: Floats, y: Floats) -> tuple[list[float], list[float]]:
    def between(centres: Floats, end: float) -> list[float]:
        return [0.0, *((centres[1:] + centres[:-1]) / 2).tolist(), end]

    return between(x, scenario.side), between(y, scenario.extent[1])


def _scale(low: object, high: object, **options: str) -> html.Div:
    ramp = html.Span(className="ramp", style={"background": f"linear-gradient(to right, {', '.join(_COLOURS)})"})
    return html.Div([html.Span(low), ramp, html.Span(high)], className="scale hint", **options)  # type: ignore[arg-type]


def _heading() -> html.Div:
    options = [{"value": name, "label": label} for name, label in _LAYERS.items()]
    layers = dbc.RadioItems(options, "signal", id="coverage-layer", name="coverage-layer", inline=True)
    signal = [_scale(None, None, id="signal-scale"), html.P(id="signal-words")]
    return html.Div(
        [
            html.H2("Where is coverage weak?", className="visually-hidden"),
            html.Div(layers, role="radiogroup", **attributes(aria_label="What the map's colours show")),
            html.Div(signal, id="signal", className="answer", hidden=True),
        ]
    )


@signal_route.post("/signal")
def signal() -> Response:
    """During a drag the request has the scale's `low` and `high`, so that colours keep their meaning. It is coarser."""
    is_dragging = "low" in body()
    try:
        scenario = from_document(body().get("scenario"))
        grid = int(np.clip(math.sqrt(_MOST_LINKS / max(len(scenario.aps), 1)), *_GRIDS))
        found = coverage_map(scenario, grid=grid // 2 if is_dragging else grid)
    except InputError as error:
        return jsonify(words=str(error))
    if is_dragging:
        low, high = (checked_number("The scale", body().get(end)) for end in ("low", "high"))
    else:
        steps = np.percentile(found.snr_db, [1, 99]) / _SCALE_STEP_DB
        low, high = _SCALE_STEP_DB * math.floor(steps[0]), _SCALE_STEP_DB * (math.floor(steps[1]) + 1)
    edges = _edges(scenario, found.x_m, found.y_m)
    layer = heat(edges, found.snr_db.round(1), (low, high), _COLOURS, "SNR from the best AP", "dB")
    return jsonify(heat=layer, words=f"{found} This is for a lone UE: it leaves out interference.")


def _task(asking: Asking) -> Task | str:
    if asking.values[0] != "rate":
        return ""
    if asking.solution is None:
        return NO_RESULT
    scenario = asking.network.replace(wanted_bps=asking.design.scenario.wanted_bps)
    return Task((scenario, asking.solution.pairing.tobytes()), partial(_survey, scenario, asking.solution))


def _survey(scenario: Scenario, solution: Solution, report: Report) -> None:
    shown = None

    def show(newest: ExtraUserMap | None, done: float) -> None:
        nonlocal shown
        if newest is not None and newest is not shown:
            report.show(partial(_view, scenario, newest))
        shown = newest
        report.doing("Refining…" if newest else "Trying spots…", done)

    extra_user_map(scenario, solution, cancel=report.cancel, progress=show)


def _view(scenario: Scenario, found: ExtraUserMap) -> View:
    scale = float(found.rate_bps.min()), float(found.rate_bps.max())
    edges = _edges(scenario, found.x_m, found.y_m)
    layer = heat(edges, found.rate_bps, scale, _COLOURS, "With a UE here, the common rate is", "bit/s")
    return View([_scale(*map(format_rate, scale)), html.P(str(found))], [layer])


COVERAGE = Question("coverage", _heading, _task, ["coverage-layer"]).connect()

clientside_callback(
    "(isOpen, layer) => { dmimo.design.showSignal(Boolean(isOpen) && layer === 'signal'); }",
    Input("coverage-open", "data"),
    Input("coverage-layer", "value"),
    prevent_initial_call=True,
)

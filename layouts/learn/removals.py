"""Lesson: how APPROX thinks."""

import math
from functools import lru_cache
from typing import Any

from dash import Input, Output, callback, html

from dmimo.base.units import format_db
from dmimo.formulation.problem import Problem
from dmimo.network.scenario import Scenario
from dmimo.pairing.approx import Removal, removal_steps
from dmimo.solving.comparison import Outcome

from ..charts.curve import curve_figure
from ..charts.frame import Figure, axis, chart
from ..charts.network_map import Scene, map_scene
from .controls import connect_stepper, stepper, whole_number
from .lesson import LEGEND_ABOVE, Lesson, random_network, rate_of, share_of, solved

_APS = _UES = 4
_FULL = _APS * _UES

LESSON = Lesson(
    "removals",
    "How APPROX thinks",
    r"""
There are far too many pairings to try them all. **APPROX** starts with every link and removes one at a time, down to
the budget.

It scores the link from AP $m$ to UE $k$ by setting its weight to zero. What is left of that UE's signal, over the
interference at the others, is

$$
\frac{RP}{I} = \frac{|h_k w_k|^2}{\sum_{i \ne k} \sum_{j \ne i} |h_i w_j|^2}.
$$

The link with the **highest** score is missed least, so it goes, unless it is a UE's last. Then the precoder is found
again. No removal is ever taken back, so an early mistake stays.
""",
    "Step or play through the removals. Where does APPROX first fall behind OPT?",
    random_network(_APS, _UES),
    seed=28,
    budget=2 * _UES,
)
connect_stepper(LESSON.id("step"))


def layout() -> html.Div:
    beside = [
        html.H2("RP/I of each link"),
        html.Table(id=LESSON.id("scores"), className="link-table"),
        chart(LESSON.id("chart"), "The rate after each removal, against OPT", height=None),
    ]
    return LESSON.frame([stepper(LESSON.id("step"), "Links removed", _FULL - _UES)], [LESSON.map(), html.Div(beside)])


@callback(
    *LESSON.outputs("map"),
    Output(LESSON.id("scores"), "children"),
    LESSON.network_input,
    Input(LESSON.id("step"), "value"),
)
def show(state: object, typed: object) -> tuple[Any, ...]:
    scenario, removed = LESSON.scenario(state), whole_number("The step", typed, 0, _FULL - _UES)
    steps = _removals(scenario)[: removed + 1]
    step, links = steps[-1], _FULL - removed
    finding = (
        f"On {links} links APPROX gives {rate_of(scenario, step.solution)}, "
        f"{share_of(scenario, step.solution, solved(scenario, links))} of OPT's rate. "
    )
    if step.link is None:
        finding += "Every UE is down to its last link."
    else:
        ap, ue = scenario.ap_names[step.link[0]], scenario.ue_names[step.link[1]]
        finding += (
            f"Next goes the link from {ap} to {ue}, whose score of {format_db(step.scores[step.link])} is highest."
        )
    caption = f"APPROX with {links} links"
    return _map(scenario, step), caption, _rates_figure(scenario, steps), finding, _scores(scenario, step)


@lru_cache(maxsize=64)
def _removals(scenario: Scenario) -> list[Removal]:
    return list(removal_steps(Problem.of(scenario)))


def _map(scenario: Scenario, step: Removal) -> Scene:
    scene = map_scene(scenario, step.solution)
    if step.link is not None:
        ap, ue = scenario.aps[step.link[0]], scenario.ues[step.link[1]]
        scene["links"].append({"ap": ap.id, "ue": ue.id, "kind": "marked"})
    return scene


def _scores(scenario: Scenario, step: Removal) -> list[Any]:
    def cell(ap: int, ue: int) -> html.Td:
        if math.isnan(step.scores[ap, ue]):
            return html.Td("last link" if step.solution.pairing[ap, ue] else "–", className="hint")
        score = format_db(step.scores[ap, ue])
        return html.Td(html.Mark(score) if (ap, ue) == step.link else score)

    heading = html.Tr([html.Td(), *(html.Th(name, scope="col") for name in scenario.ue_names)])
    rows = [
        html.Tr([html.Th(name, scope="row"), *(cell(ap, ue) for ue in range(_UES))])
        for ap, name in enumerate(scenario.ap_names)
    ]
    return [html.Thead(heading), html.Tbody(rows)]


def _rates_figure(scenario: Scenario, steps: list[Removal]) -> Figure:
    outcomes = [Outcome("opt", links, solved(scenario, links)) for links in range(_UES, _FULL + 1)]
    outcomes += [Outcome("approx", _FULL - removed, step.solution) for removed, step in enumerate(steps)]
    figure = curve_figure(scenario, outcomes, _FULL + 1 - len(steps), "approx")
    figure["layout"] |= {"showlegend": True, "legend": LEGEND_ABOVE}
    figure["layout"]["xaxis"] |= axis("Links left", range=[_FULL + 0.5, _UES - 0.5])
    return figure

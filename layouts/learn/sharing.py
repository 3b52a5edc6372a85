"""Lesson: why share data."""

import math
from typing import Any

import numpy as np
from dash import Input, callback, html

from dmimo.base.units import format_db
from dmimo.figures.colours import AP, LINK, UE
from dmimo.formulation.solution import Solution, received_powers
from dmimo.network.scenario import Scenario

from ..charts.frame import Figure, axis, base_layout, chart
from ..charts.network_map import map_scene
from .controls import choice, whole_number
from .lesson import LEGEND_ABOVE, RADIO, Lesson, rate_of, solved

_FLOOR_DB = -10


def _network(seed: int) -> Scenario:
    square = Scenario(side=500, seed=seed, radio=RADIO)
    return square.add_ap(80, 250).add_ap(420, 250).add_ue(200, 340).add_ue(300, 160)


LESSON = Lesson(
    "sharing",
    "Why share data",
    r"""
Two access points (APs) serve two users (UEs) at the same time, on the same frequency. An AP can send to a UE only if
it holds that UE's data. Such a pair is a **link**, and every link costs backhaul.

UE $k$ hears the APs through the channel $h_k$, and its data goes out with the coefficients $w_k$, one for each of its
links. Together they are the **precoder**. With the noise as the unit,

$$
\mathrm{SINR}_k = \frac{|h_k w_k|^2}{1 + \sum_{i \ne k} |h_k w_i|^2}.
$$

From one AP, a signal reaches the other UE too. From two, its copies can be made to cancel there. We always choose the
precoder that gives the worse-off UE the highest SINR.
""",
    "Go from two links to four, and watch the interference. Then drag a UE.",
    _network,
    seed=3,
    budget=2,
)


def layout() -> html.Div:
    links = choice(LESSON.id("budget"), "Links", {"2": "Two", "3": "Three", "4": "Four"}, str(LESSON.budget))
    powers = chart(LESSON.id("chart"), "Each UE's signal, interference and noise", height=None)
    return LESSON.frame([links], [LESSON.map(), html.Div([html.H2("What each UE receives"), powers])])


@callback(
    *LESSON.outputs("map"),
    LESSON.network_input,
    Input(LESSON.id("budget"), "value"),
)
def show(state: object, typed: object) -> tuple[Any, ...]:
    scenario, budget = LESSON.scenario(state), whole_number("The number of links", typed, 2, 4)
    solution, unshared = solved(scenario, budget), solved(scenario, 2)
    interference = received_powers(scenario.channel(), solution.precoder)[1]
    drowned = [name for name, power in zip(scenario.ue_names, interference, strict=True) if power > 1]
    finding = f"Each UE gets a SINR of {format_db(solution.sinr)} and a rate of {rate_of(scenario, solution)}"
    if budget > 2:
        gain = scenario.radio.rate_bps(solution.sinr) / scenario.radio.rate_bps(unshared.sinr)
        finding += f", {gain:.1f} times that of two links"
    finding += f". Interference outweighs the noise at {' and '.join(drowned) or 'neither UE'}."
    return map_scene(scenario, solution), f"The best {budget} links", _powers_figure(scenario, solution), finding


def _decibels(power: float) -> float:
    return 10 * math.log10(max(power, 1e-30))


def _powers_figure(scenario: Scenario, solution: Solution) -> Figure:
    signal, interference = received_powers(scenario.channel(), solution.precoder)
    parts = (("Signal", signal, AP), ("Interference", interference, UE), ("Noise", np.ones(len(signal)), LINK))
    bars = [
        {
            "type": "bar",
            "name": name,
            "x": scenario.ue_names,
            "base": _FLOOR_DB,
            "y": [max(_decibels(power) - _FLOOR_DB, 0.3) for power in powers],
            "text": [f"{round(_decibels(power))} dB".replace("-", "−") for power in powers],
            "textposition": "outside",
            "textfont": {"size": 11},
            "constraintext": "none",
            "cliponaxis": False,
            "marker": {"color": colour},
            "hoverinfo": "skip",
        }
        for name, powers, colour in parts
    ]
    # The scale stays the same for any number of links, so that the bars can be compared.
    ceiling = _decibels((np.abs(scenario.channel()) @ np.sqrt(scenario.powers)).max() ** 2)
    power_axis = axis("Power over the noise (dB)", range=[_FLOOR_DB, max(ceiling, 0) + 3])
    return {"data": bars, "layout": base_layout(xaxis=axis(), yaxis=power_axis, legend=LEGEND_ABOVE)}

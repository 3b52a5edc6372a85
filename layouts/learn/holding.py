"""Lesson: a pairing for an instant, and one held through fading."""

from functools import lru_cache
from statistics import fmean
from typing import Any

from dash import Input, callback, html

from dmimo.base.stopping import Stop
from dmimo.base.units import counted, format_gain, format_rate, rate_unit
from dmimo.figures.colours import AP, UE
from dmimo.formulation.problem import Problem
from dmimo.formulation.solution import Solution
from dmimo.network.scenario import Scenario
from dmimo.precoding import best_precoder

from ..charts.frame import Figure, axis, base_layout, chart
from ..charts.network_map import map_scene
from ..design.presets import HELD_DRAWS
from .controls import connect_stepper, stepper, whole_number
from .lesson import LEGEND_ABOVE, Lesson, random_network, rate_of, solved

_APS, _UES = 5, 4
_MOMENTS = 20
_LOOKS = (("Chosen for moment 0", UE, "dash"), ("Held through fading", AP, "solid"))

LESSON = Lesson(
    "holding",
    "A pairing that holds",
    rf"""
So far the links were chosen for one **instant** of the channel. But the fading changes within milliseconds. A precoder
can follow it, and the backhaul cannot.

A **held** pairing is chosen for many draws of the fading at once, say {HELD_DRAWS}. With $\mathrm{{E}}$ as their mean
and $g_k = h_k w_k$, it makes the least of these as high as possible:

$$
\mathrm{{SINR}}_k = \frac{{|\mathrm{{E}}\,g_k|^2}}
{{1 + \mathrm{{Var}}\,g_k + \sum_{{i \ne k}} \mathrm{{E}}\,|h_k w_i|^2}}.
$$

It cannot count on a lucky fade, so it takes links that are good on average. Here each later moment is a draw that
neither pairing has seen, and both get the best precoder for it.
""",
    "Let time pass. Which pairing is ahead at moment 0, and which in the long run?",
    random_network(_APS, _UES),
    seed=6,
    budget=2 * _UES,
    hold=HELD_DRAWS,
)
connect_stepper(LESSON.id("step"))


def layout() -> html.Div:
    rates = chart(LESSON.id("chart"), "The rate of both pairings at each moment", height=None)
    return LESSON.frame([stepper(LESSON.id("step"), "Moment", _MOMENTS)], [LESSON.map(), LESSON.map("beside"), rates])


@callback(
    *LESSON.outputs("map", "beside"),
    LESSON.network_input,
    Input(LESSON.id("step"), "value"),
)
def show(state: object, typed: object) -> tuple[Any, ...]:
    scenario, now = LESSON.scenario(state), whole_number("The moment", typed, 0, _MOMENTS)
    problem, solutions = _moment(scenario, now)
    rates = [
        [scenario.radio.rate_bps(_moment(scenario, moment)[1][which].sinr) for moment in range(now + 1)]
        for which in (0, 1)
    ]
    maps: list[object] = []
    for solution, (name, *_) in zip(solutions, _LOOKS, strict=True):
        maps += [map_scene(scenario, solution, problem=problem), f"{name}: {rate_of(scenario, solution)} now"]
    is_same = bool((solutions[0].pairing == solutions[1].pairing).all())
    return *maps, _rates_figure(rates), "Here both pairings are the same." if is_same else _finding(*rates)


@lru_cache(maxsize=1024)
def _moment(scenario: Scenario, number: int) -> tuple[Problem, list[Solution]]:
    """That draw of the fading, and its best precoders for the instant's pairing and for the held one."""
    problem = Problem.of_draws(scenario, number)
    pairings = (solved(scenario.replace(hold=hold), LESSON.budget).pairing for hold in (1, LESSON.hold))
    return problem, [best_precoder(problem, pairing, Stop()) for pairing in pairings]


def _finding(instant: list[float], held: list[float]) -> str:
    if len(instant) == 1:
        return (
            f"At moment 0, the pairing that was chosen for it gives each UE {format_rate(instant[0])}, and none does "
            f"better. The held pairing gives {format_rate(held[0])}."
        )
    chosen_mean, held_mean = fmean(instant[1:]), fmean(held[1:])
    return (
        f"Over {counted(len(instant) - 1, 'later moment')}, the pairing that promised {format_rate(instant[0])} "
        f"averages {format_rate(chosen_mean)}. The held one averages {format_rate(held_mean)} "
        f"({format_gain(held_mean, chosen_mean)})."
    )


def _rates_figure(rates: list[list[float]]) -> Figure:
    scale, unit = rate_unit(max(map(max, rates)))
    traces = [
        {
            "name": name,
            "mode": "lines+markers",
            "y": [rate / scale for rate in series],
            "line": {"color": colour, "dash": dash},
        }
        for series, (name, colour, dash) in zip(rates, _LOOKS, strict=True)
    ]
    moments, rate = axis("Moment", range=[-0.4, _MOMENTS + 0.4]), axis(f"Rate ({unit})", rangemode="tozero")
    return {"data": traces, "layout": base_layout(xaxis=moments, yaxis=rate, legend=LEGEND_ABOVE, hovermode=False)}

"""Lesson: how the optimum is found."""

import math
import threading
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from dash import Input, Output, callback, html, no_update

from dmimo.base.units import format_db
from dmimo.figures.colours import AP, UE
from dmimo.formulation.problem import Problem
from dmimo.network.scenario import Scenario

from ..charts.frame import Figure, Trace, axis, base_layout, chart
from ..charts.network_map import map_scene
from .controls import connect_stepper, stepper, whole_number
from .lesson import LEGEND_ABOVE, Lesson, is_dragging, random_network, solved

if TYPE_CHECKING:
    from dmimo.precoding.conic import Step

_APS = _UES = 6
_STEPS = 20  # the paper's, as in precoding.conic, which would load cvxpy
_ANSWERS = {
    "feasible": "Yes, so the lower end rises",
    "infeasible": "No, so the upper end falls",
    "undecided": "The solver could not tell, so the upper end falls, unproved",
}
_cvxpy = threading.Lock()  # it keeps global state while it compiles a program

LESSON = Lesson(
    "proof",
    "How the optimum is found",
    r"""
**The paper bisects.** Gotsis and Alexiou posed this problem in *Spatial Resources Optimization in Distributed MIMO
Networks with Limited Data Sharing*. They ask whether every UE can reach a SINR of $t$. For fixed links that is a convex
question, with a cone for each UE:

$$
\sqrt{t}\ \big\| (1,\ h_k w_i \text{ for } i \ne k) \big\| \le \mathrm{Re}(h_k w_k).
$$

Each answer halves the range of $t$. The paper asks it of all pairings at once, which is slow. Here it is asked of the
best pairing, with the same answers.

**Our search closes in from both sides.** Any pairing that it finds is a lower bound. Prices on the APs' power give an
upper bound for a whole family of pairings, and a family that cannot win is skipped. When the bounds meet, the optimum
is proved.
""",
    "Step through the bisection. How many questions does it take to hear the first yes?",
    random_network(_APS, _UES),
    seed=91,
    budget=2 * _UES,
)
connect_stepper(LESSON.id("step"))


def layout() -> html.Div:
    bisection = [
        html.H2("The paper's bisection"),
        chart(LESSON.id("chart"), "The range of the bisection after each question", height=None),
    ]
    search = [
        html.H2("The two bounds of our search"),
        chart(LESSON.id("bounds"), "The best SINR found and the upper bound, during the search", height=None),
        html.P(id=LESSON.id("effort"), className="hint"),
    ]
    stage = [html.Div(bisection, className="across"), LESSON.map(), html.Div(search)]
    return LESSON.frame([stepper(LESSON.id("step"), "Questions asked", _STEPS)], stage)


@callback(
    *LESSON.map_outputs(),
    Output(LESSON.id("bounds"), "figure"),
    Output(LESSON.id("effort"), "children"),
    LESSON.network_input,
)
def show_search(state: object) -> tuple[Any, ...]:
    from dmimo.pairing.exact import bound_history  # loads Numba

    scenario = LESSON.scenario(state)
    best, history = solved(scenario, LESSON.budget), bound_history(Problem.of(scenario), LESSON.budget)
    effort = (
        f"The bounds meet at {format_db(history[-1][1])} after {history[-1][0]:,} families, "
        f"which stand for {pairings(_APS, _UES, LESSON.budget):,} pairings."
    )
    caption = f"OPT with {LESSON.budget} links: SINR {best.sinr:.2f} ({format_db(best.sinr)})"
    return map_scene(scenario, best), caption, _bounds_figure(history), effort


@callback(
    *LESSON.outputs(),
    LESSON.network_input,
    Input(LESSON.id("step"), "value"),
)
def show_bisection(state: Any, typed: object) -> object:
    scenario, asked = LESSON.scenario(state), whole_number("The step", typed, 0, _STEPS)
    if is_dragging(state):
        return no_update
    with _cvxpy:
        steps = _bisection(scenario)
    ranges = [(steps[0].low, steps[0].high)]
    ranges += [(step.target, step.high) if step.outcome == "feasible" else (step.low, step.target) for step in steps]
    low, high = (f"{end:,.2f}".removesuffix(".00") for end in ranges[asked])
    if asked:
        step = steps[asked - 1]
        target = f"{step.target:,.2f}".removesuffix(".00")
        finding = f"Can every UE reach {target}? {_ANSWERS[step.outcome]}: the best SINR is between {low} and {high}."
    else:
        finding = f"Before the first question, the paper takes the best SINR to be between {low} and {high}."
    best = solved(scenario, LESSON.budget).sinr
    if best > steps[0].high:
        finding += f" That is wrong here: this network's {best:,.0f} lies above the paper's range."
    return _ranges_figure(ranges[: asked + 1], steps[:asked], best), finding


def pairings(aps: int, ues: int, budget: int) -> int:
    """Those of at most `budget` links that serve every UE, by inclusion and exclusion over the UEs left out."""
    return sum(
        (-1) ** out * math.comb(ues, out) * math.comb(aps * (ues - out), links)
        for out in range(ues + 1)
        for links in range(budget + 1)
    )


@lru_cache(maxsize=64)
def _bisection(scenario: Scenario) -> "list[Step]":
    from dmimo.precoding.conic import bisection_steps

    return list(bisection_steps(Problem.of(scenario), solved(scenario, LESSON.budget).pairing))


def _ranges_figure(ranges: list[tuple[float, float]], steps: "list[Step]", best: float) -> Figure:
    floor = min(best / 30, 0.1)  # a logarithmic axis has no 0
    lows, highs = [max(low, floor / 2) for low, _ in ranges], [high for _, high in ranges]
    widths = [high - low for low, high in zip(lows, highs, strict=True)]
    traces = [{"type": "bar", "name": "Range left", "base": lows, "y": widths, "marker": {"color": "#8a94a066"}}]
    for name, is_yes, symbol, colour in (("Yes", True, "circle", AP), ("No", False, "x", UE)):
        points = [(at, step.target) for at, step in enumerate(steps, 1) if (step.outcome == "feasible") == is_yes]
        x, y = zip(*points, strict=True) if points else ([None], [None])  # an empty trace would leave the legend
        marker = {"symbol": symbol, "color": colour, "size": 8}
        traces.append({"name": name, "mode": "markers", "x": x, "y": y, "marker": marker})
    sinr_axis = axis("SINR t", type="log", range=[math.log10(floor), math.log10(highs[0]) + 0.1], dtick=1)
    questions = axis("Questions asked", range=[-0.6, _STEPS + 0.6], showgrid=False)
    return {
        "data": traces,
        "layout": base_layout(xaxis=questions, yaxis=sinr_axis, legend=LEGEND_ABOVE, hovermode=False),
    }


def _bounds_figure(history: list[tuple[int, float, float]]) -> Figure:
    families, found, bounds = zip(*history, strict=True)

    def trace(name: str, sinrs: tuple[float, ...], colour: str, dash: str) -> Trace:
        line = {"shape": "hv", "color": colour, "dash": dash}
        decibels = [10 * math.log10(sinr) for sinr in sinrs]
        return {"name": name, "mode": "lines+markers", "x": families, "y": decibels, "line": line}

    traces = [trace("Upper bound", bounds, UE, "dash"), trace("Best found", found, AP, "solid")]
    layout = base_layout(xaxis=axis("Families examined"), yaxis=axis("SINR (dB)"), legend=LEGEND_ABOVE, hovermode=False)
    return {"data": traces, "layout": layout}

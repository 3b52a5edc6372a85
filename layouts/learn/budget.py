"""Lesson: what the budget buys."""

from collections import Counter
from typing import Any

from dash import Input, callback, html, no_update

from dmimo.base.units import counted
from dmimo.figures.colours import MODE_TINTS
from dmimo.formulation.graph import subnetworks
from dmimo.formulation.solution import Solution
from dmimo.solving.comparison import Outcome

from ..charts.curve import curve_figure
from ..charts.frame import chart
from ..charts.network_map import map_scene
from .controls import connect_slider, slider, whole_number
from .lesson import Lesson, is_dragging, random_network, rate_of, share_of, solved

_APS, _UES = 7, 5
_FULL = _APS * _UES

LESSON = Lesson(
    "budget",
    "What the budget buys",
    r"""
Backhaul carries only so many links: the **budget** $b_\mathrm{tot}$. Let $\alpha_{mk}$ be 1 if AP $m$ serves UE $k$.
**OPT** chooses these links and the precoder $W$ together, within each AP's power:

$$
\max_{\alpha,\,W}\ \min_k\ \mathrm{SINR}_k \quad \text{with} \quad \sum_{m,k} \alpha_{mk} \le b_\mathrm{tot}.
$$

A tight budget splits the network into groups that share no data, though they still interfere.

- **SISO**: one AP serves one UE.
- **MISO**: several APs serve one UE.
- **MU-MIMO**: several UEs share APs.
""",
    "Slide the budget, and watch the groups merge and split. Which links buy the most?",
    random_network(_APS, _UES),
    seed=123,
    budget=7,
)
connect_slider(LESSON.id("budget"))


def layout() -> html.Div:
    budget = slider(LESSON.id("budget"), "Backhaul budget", _UES, _FULL, LESSON.budget)
    curve = chart(LESSON.id("chart"), "Rate against budget", height=None)
    return LESSON.frame([budget], [LESSON.map(), html.Div([html.H2("The best rate at each budget"), curve])])


@callback(
    *LESSON.outputs("map"),
    LESSON.network_input,
    Input(LESSON.id("budget"), "value"),
)
def show(state: Any, typed: object) -> tuple[Any, ...]:
    scenario, budget = LESSON.scenario(state), whole_number("The budget", typed, _UES, _FULL)
    solution = solved(scenario, budget)
    curve: object = no_update
    if not is_dragging(state):
        outcomes = [Outcome("opt", links, solved(scenario, links)) for links in range(_UES, _FULL + 1)]
        curve = curve_figure(scenario, outcomes, budget, "opt")
    finding = (
        f"With {budget} of the {_FULL} possible links, each UE gets {rate_of(scenario, solution)}: "
        f"{share_of(scenario, solution, solved(scenario, _FULL))} of the rate of full sharing. {_groups(solution)}"
    )
    return map_scene(scenario, solution), f"OPT with a budget of {budget}", curve, finding


def _groups(solution: Solution) -> str:
    modes = Counter(part.mode for part in subnetworks(solution.pairing))
    listed = ", ".join(f"{modes[mode]} {mode}" for mode in MODE_TINTS if modes[mode])
    idle = int((~solution.pairing.any(axis=1)).sum())
    unused = f" and leaves {counted(idle, 'AP')} idle" if idle else ""
    return f"The network forms {counted(modes.total(), 'group')} ({listed}){unused}."

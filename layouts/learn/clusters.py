"""Lesson: why equal clusters lose."""

from typing import Any

from dash import Input, Output, callback, html

from dmimo.base.errors import checked_choice
from dmimo.base.units import counted
from dmimo.figures.colours import scheme_label
from dmimo.formulation.solution import Solution

from ..charts.bars import bars_figure
from ..charts.frame import chart
from ..charts.network_map import map_scene
from .controls import choice, whole_number
from .lesson import Lesson, random_network, rate_of, share_of, solved

_APS = _UES = 6
_RIVALS = {name: scheme_label(name) for name in ("opt-per-ue", "clust-1")}

LESSON = Lesson(
    "clusters",
    "Why equal clusters lose",
    r"""
The usual way to spend a budget is to give each of the $K$ UEs a cluster of the same size:

$$
n = \lfloor b_\mathrm{tot} / K \rfloor \ \text{APs}.
$$

**CLUST-1** takes each UE's $n$ strongest APs. **OPT-perUE** finds the best clusters of that size, so what it lacks of
OPT is the price of equality alone.

The worst-off UE sets everybody's rate. A UE next to an AP may need only that link, while one whose signal disturbs
others needs several, to cancel it there. OPT moves links from the first kind to the second.
""",
    "The table counts each UE's links. Who gives links up, and who gets them? Then see what more CLUST-1 loses.",
    random_network(_APS, _UES),
    seed=101,
    budget=2 * _UES,
)


def layout() -> html.Div:
    budgets = {str(share * _UES): str(share * _UES) for share in range(1, _APS)}
    controls = [
        choice(LESSON.id("rival"), "Beside OPT", _RIVALS, "opt-per-ue"),
        choice(LESSON.id("budget"), "Backhaul budget", budgets, str(LESSON.budget)),
        html.Table(id=LESSON.id("sizes"), className="link-table size-table"),
    ]
    bars = chart(LESSON.id("chart"), "The rate of each scheme", height=None)
    return LESSON.frame(controls, [LESSON.map(), LESSON.map("beside"), bars])


@callback(
    *LESSON.outputs("map", "beside"),
    Output(LESSON.id("sizes"), "children"),
    LESSON.network_input,
    Input(LESSON.id("rival"), "value"),
    Input(LESSON.id("budget"), "value"),
)
def show(state: object, chosen: object, typed: object) -> tuple[Any, ...]:
    scenario, rival = LESSON.scenario(state), checked_choice("The scheme", chosen, _RIVALS)
    budget = whole_number("The budget", typed, _UES, _APS * _UES)
    solutions = {name: solved(scenario, budget, name) for name in ("opt", *_RIVALS)}
    best, other = solutions["opt"], solutions[rival]
    sizes = best.pairing.sum(axis=0)
    spread = f"from {sizes.min()} to {sizes.max()} links" if sizes.min() < sizes.max() else counted(sizes[0], "link")
    finding = (
        f"OPT gives each UE {spread}. With {counted(budget // _UES, 'link')} each, "
        f"{_RIVALS[rival]} reaches {share_of(scenario, other, best)} of OPT's rate."
    )
    return (
        map_scene(scenario, best),
        f"OPT: {rate_of(scenario, best)}",
        map_scene(scenario, other),
        f"{_RIVALS[rival]}: {rate_of(scenario, other)}",
        bars_figure(scenario, solutions, rival),
        finding,
        _sizes({"OPT": best, _RIVALS[rival]: other}),
    )


def _sizes(solutions: dict[str, Solution]) -> list[Any]:
    heading = html.Tr([html.Th("Links of UE", scope="row"), *(html.Th(ue + 1, scope="col") for ue in range(_UES))])
    rows = [
        html.Tr([html.Th(label, scope="row"), *map(html.Td, solution.pairing.sum(axis=0).tolist())])
        for label, solution in solutions.items()
    ]
    return [html.Thead(heading), html.Tbody(rows)]

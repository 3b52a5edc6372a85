"""Where APs should go: a heat map of what one more gains, or stars for several."""

from functools import partial

import dash_bootstrap_components as dbc
import numpy as np
from dash import html

from dmimo.base.arrays import Floats
from dmimo.base.errors import checked_integer
from dmimo.base.limits import MAX_APS
from dmimo.base.units import counted, format_rate
from dmimo.network.scenario import Scenario
from dmimo.planning import Layout, PlacementMap, place_aps, placement_map
from dmimo.planning.layout import only_built
from dmimo.planning.layout_search import with_aps_at

from ...charts.network_map import Item
from ...charts.overlays import heat, mark
from ...widgets.fields import typed_number
from ...widgets.markup import field, text_input
from ..state import Design
from .question import Asking, Question, Report, Task, View

_COLOURS = ("rgba(255,214,10,0)", "rgba(255,190,10,0.4)", "rgba(240,80,20,0.75)")
_SEARCH_SECONDS = 120.0


def _heading() -> html.Div:
    total = field(
        "APs in all", text_input("placement-total", "numeric", debounce=True, placeholder="one more"), message=False
    )
    anew = dbc.Switch(id="placement-anew", label="Move those not built", value=False)
    return html.Div([html.H2("Where should APs go?"), html.Div([total, anew], className="placement-choice")])


def _task(asking: Asking) -> Task | str:
    """The field counts the present APs too, so that an answer that has been applied does not ask for as many again."""
    scenario, typed, anew = asking.network, str(asking.values[0] or "").strip(), bool(asking.values[1])
    present, kept = len(scenario.aps), only_built(scenario) if anew and scenario.measured is None else scenario
    if not scenario.ues:
        return "Add the UEs that the APs are to serve."
    if not typed and not present:
        return "Type how many APs you want and press Enter, to have them placed for these UEs."
    total = checked_integer("The number of APs", typed_number(typed), 1, MAX_APS) if typed else present + (not anew)
    if total <= len(kept.aps) and scenario.measured is None:
        if anew:
            return f"The design has {counted(len(kept.aps), 'built AP')}. Type a larger number to place more."
        return f"The design has {counted(present, 'AP')}. Type a larger number to add more, or let them move."
    if scenario.measured is not None or (present and total == present + 1 and not anew):
        survey = scenario, asking.design.budget
        return Task(survey, partial(_survey, *survey))
    count = total - len(kept.aps)
    # The budget that the page will have once the APs are there.
    budget = Design(with_aps_at(kept, np.zeros((count, 2))).replace(budget=asking.design.scenario.budget)).budget
    question = kept, count, budget, anew
    return Task(question, partial(_place, *question))


def _place(scenario: Scenario, count: int, budget: int, anew: bool, report: Report) -> None:
    shown = None

    def show(best: Layout, done: float) -> None:
        nonlocal shown
        if best is not shown:
            report.show(partial(_layout_view, best, anew))
        shown = best
        report.doing("Refining…", done)

    report.doing("Trying spots…")
    if layout := place_aps(scenario, count, budget, time_limit=_SEARCH_SECONDS, cancel=report.cancel, progress=show):
        report.show(partial(_layout_view, layout, anew))


def _layout_view(layout: Layout, anew: bool) -> View:
    count = len(layout.positions)
    return View(
        [html.P(str(layout))],
        [mark("star", x, y, 34) for x, y in layout.positions.tolist()],  # large enough to show behind a UE
        offer="Put an AP at the star" if count == 1 else f"Put {count} APs at the stars",
        change=lambda scenario: with_aps_at(only_built(scenario) if anew else scenario, layout.positions),
    )


def _survey(scenario: Scenario, budget: int, report: Report) -> None:
    shown = None

    def show(newest: PlacementMap | None, done: float) -> None:
        nonlocal shown
        if newest is not None and newest is not shown:
            report.show(partial(_map_view, newest, scenario.extent))
        shown = newest
        report.doing("Refining…" if newest else "Trying spots…", done)

    placement_map(scenario, budget, threads=report.threads, cancel=report.cancel, progress=show)


def _map_view(found: PlacementMap, extent: tuple[float, float]) -> View:
    if not found.gains_anything:
        return View([html.P(str(found))])
    ramp = html.Span(className="ramp", style={"background": f"linear-gradient(to right, {', '.join(_COLOURS)})"})
    scale = html.Div(["Gain on the map: 0", ramp, format_rate(found.best_gain_bps)], className="scale hint")
    return View(
        [html.P(str(found)), scale],
        [_heat(found, extent), mark("star", *found.best, 24)],
        offer="Add an AP at the star",
        change=lambda scenario: scenario.add_ap(*found.best),
    )


def _heat(found: PlacementMap, extent: tuple[float, float]) -> Item:
    def edges(centres: Floats, end: float) -> list[float]:
        return [0.0, *((centres[1:] + centres[:-1]) / 2).tolist(), end]

    gains, scale = np.maximum(found.gain_bps, 0), (0, found.best_gain_bps)
    cells = edges(found.x_m, extent[0]), edges(found.y_m, extent[1])
    return heat(cells, gains, scale, _COLOURS, "An AP here gains", "bit/s")


PLACEMENT = Question("placement", _heading, _task, inputs=["placement-total", "placement-anew"]).connect()

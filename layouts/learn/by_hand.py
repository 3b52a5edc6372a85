"""Lesson: beat the algorithms."""

from typing import Any

import dash_bootstrap_components as dbc
import numpy as np
from dash import Input, Output, State, callback, clientside_callback, ctx, html

from dmimo.base.arrays import Bools
from dmimo.base.errors import checked_choice
from dmimo.base.units import counted, format_db
from dmimo.figures.colours import HAND, scheme_label
from dmimo.formulation.solution import Solution
from dmimo.network.scenario import Scenario
from dmimo.pairing import STANDARD
from dmimo.pairing.request import SEARCH_TOLERANCE
from dmimo.solving.solve import precode

from ..charts.bars import bars_figure
from ..charts.frame import chart
from ..charts.network_map import map_scene
from ..widgets.map_edits import links_of
from ..widgets.markup import attributes, button
from .lesson import Lesson, random_network, rate_of, share_of, solved

_APS = _UES = 4
_LINKS = {f"{ap}-{ue}": (ap, ue) for ap in range(_APS) for ue in range(_UES)}
_SECRET = ("opt", "priced")  # PRICED nearly always finds the optimum here, and would give its rate away


def _pairing(ticked: object) -> Bools:
    pairing = np.zeros((_APS, _UES), bool)
    for name in ticked if isinstance(ticked, list) else ():
        pairing[_LINKS[checked_choice("A link", name, _LINKS)]] = True
    return pairing


LESSON = Lesson(
    "hand",
    "Beat the algorithms",
    r"""
Now you choose the links. For any choice, the best precoder follows at once, and your rate stands among those of the
algorithms, which have the same budget.

The table gives each link's SNR, $P\,|h_{km}|^2$, at the AP's full power $P$. A strong link is not always a useful
one. A UE with $n$ links can cancel its signal at $n - 1$ other UEs, so ask whom each UE disturbs.
""",
    "Tick links here, or click an AP and then a UE on the map. Reveal OPT when you can do no better.",
    random_network(_APS, _UES),
    seed=53,
    budget=2 * _UES,
    own_pairing=_pairing,
)


def layout() -> html.Div:
    scenario = LESSON.network(LESSON.seed)
    strongest = [f"{ap}-{ue}" for ue, ap in enumerate(np.abs(scenario.channel()).argmax(axis=1))]
    headings = [
        html.Div(list(map(html.Span, names)), **attributes(aria_hidden="true"))
        for names in (scenario.ue_names, scenario.ap_names)
    ]
    ticks = dbc.Checklist(id=LESSON.id("links"), options=_options(scenario, _pairing(strongest)), value=strongest)
    controls = [
        html.Div([*headings, ticks], className="link-grid", role="group", **attributes(aria_label="Your links")),
        html.Div(button("Reveal OPT", LESSON.id("reveal"), primary=True)),
    ]
    bars = chart(LESSON.id("chart"), "Your rate among those of the algorithms", height=None)
    return LESSON.frame(controls, [LESSON.map(tool="link"), LESSON.map("beside", hidden=True), bars])


# In the browser, so that a quick second link cannot overtake the first. A lesson's nodes have the ids 1, 2, 3…
clientside_callback(
    f"""(edit, ticked) => {{
        const link = `${{edit.ap - 1}}-${{edit.ue - 1}}`;
        if (ticked.includes(link)) return ticked.filter(other => other !== link);
        if (ticked.length < {LESSON.budget}) return [...ticked, link];
        dmimo.notify("All {LESSON.budget} links are spent. Remove one first.", "error");
        return dash_clientside.no_update;
    }}""",
    Output(LESSON.id("links"), "value"),
    Input(LESSON.id("link"), "data"),
    State(LESSON.id("links"), "value"),
    prevent_initial_call=True,
)


@callback(
    *LESSON.outputs("map", "beside"),
    Output(LESSON.id("beside-panel"), "hidden"),
    Output(LESSON.id("reveal"), "children"),
    Output(LESSON.id("links"), "options"),
    LESSON.network_input,
    Input(LESSON.id("links"), "value"),
    Input(LESSON.id("reveal"), "n_clicks"),
    State(LESSON.id("beside-panel"), "hidden"),
)
def show(state: Any, ticked: object, _: object, was_hidden: object) -> tuple[Any, ...]:
    scenario, pairing = LESSON.scenario(state), _pairing(ticked)
    is_hidden = bool(was_hidden) != (ctx.triggered_id == LESSON.id("reveal"))
    if ctx.triggered_id == LESSON.id("network") and not state["moves"]:
        is_hidden = True  # another network is another riddle
    missing = dict.fromkeys(_SECRET if is_hidden else (), "hidden")
    solutions = {name: solved(scenario, LESSON.budget, name) for name in STANDARD if name not in missing}
    if fault := _fault(scenario, pairing):
        missing[HAND], finding = "no rate yet", fault
        own_map = map_scene(scenario, sketch=links_of(scenario, pairing))
    else:
        solutions[HAND] = precode(scenario, pairing)
        finding, own_map = _standing(scenario, solutions), map_scene(scenario, solutions[HAND])
    return (
        own_map,
        f"Your links: {pairing.sum()} of {LESSON.budget}",
        map_scene(scenario, solutions.get("opt")),
        "OPT" if is_hidden else f"OPT: {rate_of(scenario, solutions['opt'])}",
        bars_figure(scenario, solutions, HAND, missing),
        finding,
        is_hidden,
        "Reveal OPT" if is_hidden else "Hide OPT",
        _options(scenario, pairing),
    )


def _options(scenario: Scenario, pairing: Bools) -> list[Any]:
    snr = np.abs(scenario.channel()) ** 2 * scenario.powers
    options = []
    for name, (ap, ue) in _LINKS.items():
        spoken = html.Span(f"{scenario.ap_names[ap]} to {scenario.ue_names[ue]}, ", className="visually-hidden")
        is_spent = bool(pairing.sum() >= LESSON.budget and not pairing[ap, ue])
        options.append({"value": name, "label": html.Span([spoken, format_db(snr[ue, ap])]), "disabled": is_spent})
    return options


def _fault(scenario: Scenario, pairing: Bools) -> str:
    if (excess := int(pairing.sum()) - LESSON.budget) > 0:
        return f"You are {counted(excess, 'link')} over the budget."
    unserved = [name for name, links in zip(scenario.ue_names, pairing.T, strict=True) if not links.any()]
    return f"Every UE needs a link. Add one for {', '.join(unserved)}." if unserved else ""


def _beats(sinr: float, other: float) -> bool:
    return sinr > other * (1 + SEARCH_TOLERANCE)


def _standing(scenario: Scenario, solutions: dict[str, Solution]) -> str:
    own = solutions[HAND]
    rivals = {scheme_label(name): solution.sinr for name, solution in solutions.items() if name not in (HAND, "opt")}
    beaten = [label for label, sinr in rivals.items() if _beats(own.sinr, sinr)]
    tied = [label for label, sinr in rivals.items() if label not in beaten and not _beats(sinr, own.sinr)]
    sentences = [f"Your links give each UE {rate_of(scenario, own)}."]
    sentences.append(f"You beat {', '.join(beaten)}." if beaten else "You beat no algorithm yet.")
    if tied:
        sentences.append(f"You match {', '.join(tied)}.")
    if "opt" in solutions:
        is_best = not _beats(solutions["opt"].sinr, own.sinr)
        share = share_of(scenario, own, solutions["opt"])
        sentences.append("That is the optimum: no pairing does better." if is_best else f"That is {share} of OPT.")
    return " ".join(sentences)

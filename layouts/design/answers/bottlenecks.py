"""What limits the pairing on the map, in words and as rings around the nodes."""

from concurrent.futures import CancelledError
from contextlib import suppress
from functools import partial

from dash import html

from dmimo.formulation.solution import Solution
from dmimo.network.scenario import Scenario
from dmimo.planning import Bottlenecks, bottlenecks

from ...charts.network_map import Item
from ...charts.overlays import mark
from .question import NO_RESULT, Asking, Question, Report, Task, View


def _task(asking: Asking) -> Task | str:
    if asking.solution is None:
        return NO_RESULT
    network = asking.network
    return Task((network, asking.solution.pairing.tobytes()), partial(_explain, network, asking.solution))


def _explain(scenario: Scenario, solution: Solution, report: Report) -> None:
    with suppress(CancelledError):
        report.show(partial(_view, scenario, bottlenecks(scenario, solution, cancel=report.cancel)))


def _view(scenario: Scenario, found: Bottlenecks) -> View:
    ring = html.Span(className="ring")
    nodes = [
        html.Li([ring, html.Span([html.Strong(node.name), f" {found.explained(node)}"])])
        for node in (*found.aps, *found.ues)
    ]
    prices = "A node's price is its share of what a little more power, or a little less noise, would gain."
    about = prices if nodes else "Relieving any one of the dearest nodes gains nothing."
    hint = f"{about} This is for {found.scope} only."
    body = [html.P(found.verdict), html.Ul(nodes, className="bottlenecks"), html.P(hint, className="hint")]
    return View(body, _rings(scenario, found))


def _rings(scenario: Scenario, found: Bottlenecks) -> list[Item]:
    nodes = [*(scenario.aps[ap.index] for ap in found.aps), *(scenario.ues[ue.index] for ue in found.ues)]
    prices = [node.price for node in (*found.aps, *found.ues)]
    return [mark("ring", node.x, node.y, 26 + 22 * price) for node, price in zip(nodes, prices, strict=True)]


BOTTLENECKS = Question("bottlenecks", lambda: html.H2("What limits this network?"), _task, brief=True).connect()

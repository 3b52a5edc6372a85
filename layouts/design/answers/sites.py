"""The fewest of the APs on the map that give a wanted rate. The Plan tab asks it."""

from functools import partial

from dash import html

from dmimo.base.units import counted
from dmimo.network.scenario import Scenario
from dmimo.planning import SitePlan, fewest_sites

from ...charts.overlays import mark
from ...widgets.markup import note
from .question import Asking, Report, Task, View

_SEARCH_SECONDS = 60.0
_MOST_NAMES = 12


def sites_task(asking: Asking) -> Task | str:
    design = asking.design
    if design.scenario.wanted_bps is None:
        return "Type a rate and press Enter, to get the fewest of the APs on the map that reach it within the budget."
    question = asking.network.replace(active_aps=None), design.scenario.wanted_bps, design.budget, design.scheme
    return Task(question, partial(_search, *question))


def _search(scenario: Scenario, wanted_bps: float, budget: int, algorithm: str, report: Report) -> None:
    def show(best: SitePlan | None, count: int) -> None:
        if best is not None:
            report.show(partial(_view, best))
        report.doing(f"Trying {counted(count, 'site')}…")

    plan = fewest_sites(
        scenario,
        wanted_bps,
        budget,
        algorithm,
        time_limit=_SEARCH_SECONDS,
        threads=report.threads,
        cancel=report.cancel,
        progress=show,
    )
    report.show(partial(_view, plan))


def _view(plan: SitePlan) -> View:
    if not plan.reachable:
        return View([note(str(plan), "caution")])
    verdict, tone = ("proved fewest", "good") if plan.proved else ("fewest found", "caution")
    sites, chosen = counted(len(plan.sites), "site"), [ap for ap in plan.scenario.aps if ap.id in plan.sites]
    headline = html.Div(
        [html.Strong(sites), html.Span(verdict, className=f"verdict verdict-{tone}")], className="planned"
    )
    more = f" and {len(chosen) - _MOST_NAMES} more" if len(chosen) > _MOST_NAMES else ""
    names = html.P(f"Ringed on the map: {', '.join(plan.names[:_MOST_NAMES])}{more}.", className="hint")
    rings = [mark("ring", ap.x, ap.y, 34) for ap in chosen]
    return View([headline, html.P(str(plan)), names], rings, f"Build {sites}", plan.applied_to)

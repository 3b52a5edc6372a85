"""The smallest budget that gives a wanted rate, or else the fewest sites."""

from functools import partial

from dash import html

from dmimo.base.units import counted
from dmimo.network.scenario import Scenario
from dmimo.planning import BudgetPlan, smallest_budget

from ...widgets.markup import attributes, field, note, select, text_input
from .question import Asking, Question, Report, Task, View
from .sites import sites_task

_SEARCH_SECONDS = 60.0


def _heading() -> html.Div:
    rate = field(
        "Rate that every UE needs (bit/s)", text_input("wanted_bps", "text", placeholder="such as 500k or 1.2M")
    )
    choice = select("plan-for", {"links": "Links", "sites": "Sites"}, "links")
    label = html.Label("What to have the fewest of", htmlFor="plan-for", className="visually-hidden")
    heading = html.Div([html.H2("How many does a rate take?"), label, choice], className="question-heading")
    return html.Div([heading, html.Div(rate, **attributes(data_field="wanted_bps"))])


def _task(asking: Asking) -> Task | str:
    if asking.values[0] == "sites":
        return sites_task(asking)
    wanted_bps = asking.design.scenario.wanted_bps
    if wanted_bps is None:
        return "Type a rate and press Enter, to get the smallest budget with which the chosen algorithm reaches it."
    question = asking.network, wanted_bps, asking.design.scheme
    return Task(question, partial(_search, *question))


def _search(scenario: Scenario, wanted_bps: float, algorithm: str, report: Report) -> None:
    plan = smallest_budget(
        scenario,
        wanted_bps,
        algorithm,
        time_limit=_SEARCH_SECONDS,
        threads=report.threads,
        cancel=report.cancel,
        progress=lambda budget: report.doing(f"Trying {counted(budget, 'link')}…"),
    )
    report.show(partial(_view, plan))


def _view(plan: BudgetPlan) -> View:
    if not plan.reachable:
        return View([note(str(plan), "caution")])
    verdict, tone = ("proved smallest", "good") if plan.proved else ("smallest found", "caution")
    links = counted(plan.budget, "link")
    headline = html.Div(
        [html.Strong(links), html.Span(verdict, className=f"verdict verdict-{tone}")], className="planned"
    )
    return View([headline, html.P(str(plan))], offer=f"Use {links}", change=plan.applied_to)


PLAN = Question("plan", _heading, _task, inputs=["plan-for"]).connect()

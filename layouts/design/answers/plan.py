"""The smallest budget that gives a wanted rate: in 19 of 20 trials, and on the draw that the map shows.

The same tab asks for the fewest sites.
"""

from functools import partial

from dash import html

from dmimo.base.limits import MIN_TRIALS
from dmimo.base.units import counted
from dmimo.network.scenario import Scenario
from dmimo.planning import BudgetPlan, ReliablePlan, reliable_budget, smallest_budget
from dmimo.planning.remedies import Remedy
from dmimo.planning.shared import is_drawn
from dmimo.planning.shortage import Shortage
from dmimo.planning.trials import PROMISE, Method

from ...charts.overlays import mark
from ...widgets.markup import attributes, field, note, select, text_input
from .question import Asking, Question, Report, Task, View
from .sites import sites_task

_SEARCH_SECONDS = 60.0
_ASIDE_SECONDS = 10.0  # for the map's own draw, once the trials have answered
_TRIALS_SECONDS = 300.0


def _heading() -> html.Div:
    rate = field(
        "Rate that every UE needs (bit/s)", text_input("wanted_bps", "text", placeholder="such as 500k or 1.2M")
    )
    choice = select("plan-for", {"links": "Fewest links", "sites": "Fewest sites"}, "links")
    label = html.Label("What to have the fewest of", htmlFor="plan-for", className="visually-hidden")
    heading = html.Div([html.H2("What does a rate take?"), label, choice], className="question-heading")
    return html.Div([heading, html.Div(rate, **attributes(data_field="wanted_bps"))])


def _task(asking: Asking) -> Task | str:
    if asking.values[0] == "sites":
        return sites_task(asking)
    wanted_bps = asking.design.scenario.wanted_bps
    if wanted_bps is None:
        return f"Type a rate and press Enter, to get the fewest links that reach it in {PROMISE} trials."
    question = asking.network, wanted_bps, asking.design.scheme
    return Task(question, partial(_search, *question))


def _search(scenario: Scenario, wanted_bps: float, algorithm: str, report: Report) -> None:
    holding = _run_trials(scenario, wanted_bps, algorithm, report) if is_drawn(scenario) else None
    if report.cancel.is_set() or (holding and holding.shortage and not holding.met):
        return
    own = smallest_budget(
        scenario,
        wanted_bps,
        algorithm,
        time_limit=_ASIDE_SECONDS if holding else _SEARCH_SECONDS,
        threads=report.threads,
        cancel=report.cancel,
        progress=lambda budget: report.doing(f"Trying {counted(budget, 'link')} on this draw…"),
    )
    report.show(partial(_trials_view, holding, own) if holding else partial(_own_view, own))


def _run_trials(scenario: Scenario, wanted_bps: float, algorithm: str, report: Report) -> ReliablePlan:
    trials = Method.of(scenario, algorithm, None).trials

    def show(so_far: ReliablePlan) -> None:
        if so_far.trials >= MIN_TRIALS:
            report.show(partial(_trials_view, so_far, is_running=True))
        if so_far.shortage:
            report.doing("Trying remedies…")
        else:
            report.doing(f"Trial {so_far.trials} of {trials}", so_far.trials / trials)

    plan = reliable_budget(
        scenario,
        wanted_bps,
        algorithm,
        time_limit=_TRIALS_SECONDS,
        threads=report.threads,
        cancel=report.cancel,
        progress=show,
    )
    report.show(partial(_trials_view, plan))
    return plan


def _trials_view(plan: ReliablePlan, own: BudgetPlan | None = None, is_running: bool = False) -> View:
    rest = [_own_draw(own)] if own and own.reachable else []
    if not plan.reachable:
        return _out_of_reach(plan.verdict, plan.shortage, rest, is_running)
    links = counted(plan.budget, "link")
    headline = _headline(links, f"{PROMISE} trials", "good")
    return View(
        [headline, html.P(plan.verdict), *rest, html.P(plan.basis, className="hint")],
        offer=f"Use {links}",
        change=plan.applied_to,
    )


def _own_draw(plan: BudgetPlan) -> html.P:
    proof = "proved smallest" if plan.proved else "smallest found"
    return html.P(f"For the one draw on the map: {counted(plan.budget, 'link')}, {proof}.")


def _own_view(plan: BudgetPlan) -> View:
    """An imported channel has no other draws."""
    scope = html.P(f"This is for {plan.scope} only.", className="hint")
    if not plan.reachable:
        return _out_of_reach(plan.verdict, plan.shortage, [scope])
    verdict, tone = ("proved smallest", "good") if plan.proved else ("smallest found", "caution")
    links = counted(plan.budget, "link")
    body = [_headline(links, verdict, tone), html.P(plan.verdict), scope]
    return View(body, offer=f"Use {links}", change=plan.applied_to)


def _headline(links: str, verdict: str, tone: str) -> html.Div:
    return html.Div([html.Strong(links), html.Span(verdict, className=f"verdict verdict-{tone}")], className="planned")


def _out_of_reach(verdict: str, shortage: Shortage | None, rest: list[html.P], is_running: bool = False) -> View:
    if shortage is None:
        return View([note(verdict, "caution"), *rest])
    words = f"{shortage.reason} {shortage.advice}" if is_running else str(shortage)
    body = [note(verdict, "caution"), html.P(words), *rest]
    if not shortage.remedies:
        return View(body)
    remedy = shortage.remedies[0]
    stars = [mark("star", x, y, 20) for x, y in remedy.spots]
    return View(body, stars, offer=_offer(remedy), change=remedy.applied_to)


def _offer(remedy: Remedy) -> str:
    if remedy.spots:
        return f"Add {counted(len(remedy.spots), 'AP')} at the star{'s' * (len(remedy.spots) > 1)}"
    return f"Use {remedy.label}"


PLAN = Question("plan", _heading, _task, inputs=["plan-for"]).connect()

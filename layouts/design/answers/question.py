"""A tab whose answer takes many solves. It works while it is open, follows each edit, and can be cancelled."""

import uuid
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from dash import Input, Output, State, callback, ctx, dcc, html, no_update
from dash.development.base_component import Component

from dmimo.base.errors import InputError
from dmimo.formulation.solution import Solution
from dmimo.network.scenario import Scenario

from ...charts.network_map import Item
from ...runtime.jobs import JOBS, TAB, Job
from ...runtime.priority import Courtesy
from ...runtime.readiness import solver_is_ready
from ...widgets.markup import button, note
from ...widgets.pacing import Poll
from .. import panel_api
from ..state import Design

NO_RESULT = "This needs a result on the map."

# Most answers come within this time, and so never show as running.
_PATIENCE_S = 0.15


@dataclass(frozen=True)
class View:
    body: Sequence[Component] = ()
    on_map: Sequence[Item] = ()
    offer: str = ""  # the label of the button that applies `change`
    change: Callable[[Scenario], Scenario] | None = None


@dataclass(frozen=True)
class _Finding:
    view: Callable[[], View] = View  # built only when the browser looks
    stamp: str = ""  # of the view
    activity: str = "Working…"
    fraction: float | None = None
    is_whole: bool = False


class Report:
    """How the work tells the tab what it has."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self.cancel, self.threads = job.cancel, job.threads
        self._courtesy = Courtesy(job.cancel)

    def show(self, view: Callable[[], View]) -> None:
        self._job.publish(replace(self._job.value, view=view, stamp=uuid.uuid4().hex))

    def doing(self, activity: str, fraction: float | None = None) -> None:
        self._job.publish(replace(self._job.value, activity=activity, fraction=fraction))
        self._courtesy.pause()


@dataclass(frozen=True)
class Task:
    """Equal keys have the same answer."""

    key: Hashable
    work: Callable[[Report], None]


@dataclass(frozen=True)
class Asking:
    design: Design
    solution: Solution | None  # the one on the map
    values: Sequence[object]  # of the question's `inputs`

    @property
    def network(self) -> Scenario:
        """The scenario without what cannot change an answer."""
        return self.design.scenario.replace(budget=None, algorithm=None, wanted_bps=None, background=None)


@dataclass(frozen=True)
class Question:
    """`task` returns a sentence instead where something is still lacking. `inputs` are ids in `heading`."""

    id: str
    heading: Callable[[], Component]
    task: Callable[[Asking], Task | str]
    inputs: Sequence[str] = ()
    brief: bool = False

    @property
    def _poll(self) -> Poll:
        return Poll(f"{self.id}-poll")

    def layout(self) -> html.Div:
        buttons = [
            button("", f"{self.id}-apply", primary=True, hidden=True),
            button("Cancel", f"{self.id}-cancel", hidden=True),
            button("Start again", f"{self.id}-again", hidden=True),
        ]
        return html.Div(
            [
                self.heading(),
                html.Div(id=f"{self.id}-answer", className="answer"),
                html.Div(id=f"{self.id}-fault", role="status"),
                html.Div([html.Div(id=f"{self.id}-activity", className="working"), *buttons], className="activity-row"),
                *(dcc.Store(f"{self.id}-{name}") for name in ("open", "asked", "seen", "marks")),
                *self._poll.layout(),
            ],
            className="question",
        )

    def connect(self) -> "Question":
        def part(name: str) -> str:
            return f"{self.id}-{name}"

        panel_api.connect_while_open(self.id, part("open"))
        self._poll.connect()
        callback(
            Output(part("asked"), "data"),
            Input(part("again"), "n_clicks"),
            Input(part("open"), "data"),
            [Input(name, "value") for name in self.inputs],
            State(panel_api.DESIGN, "data"),
            State(TAB, "data"),
            prevent_initial_call=True,
        )(self._ask)
        callback(
            output={
                "body": Output(part("answer"), "children"),
                "marks": Output(part("marks"), "data"),
                "seen": Output(part("seen"), "data"),
                "offer": Output(part("apply"), "children"),
                "no_offer": Output(part("apply"), "hidden"),
                "fault": Output(part("fault"), "children"),
                "activity": Output(part("activity"), "children"),
                "no_cancel": Output(part("cancel"), "hidden"),
                "no_again": Output(part("again"), "hidden"),
                "stop": self._poll.stop,
            },
            inputs=[Input(part("asked"), "data"), self._poll.tick],
            state=[State(part("seen"), "data"), State(TAB, "data")],
            prevent_initial_call=True,
        )(self._look)
        callback(Input(part("cancel"), "n_clicks"), State(TAB, "data"), prevent_initial_call=True)(self._cancel)
        callback(
            Input(part("apply"), "n_clicks"),
            State(panel_api.DESIGN, "data"),
            State(TAB, "data"),
            prevent_initial_call=True,
        )(self._apply)
        panel_api.connect_overlay(part("marks"))
        return self

    def _ask(self, _: object, is_open: object, *rest: object) -> dict[str, str]:
        """Says "hint" or "fault" where no job could start, and nothing where there is one."""
        *values, stored, tab = rest
        asked = {"stamp": uuid.uuid4().hex}
        try:
            design = panel_api.design_of(stored)
            on_map = panel_api.solutions_of(tab, design).get(design.shown)
            task = self.task(Asking(design, on_map, values)) if is_open else ""
            if isinstance(task, Task):
                self._start(tab, task, again=ctx.triggered_id == f"{self.id}-again")
                return asked
            asked["hint"] = task
        except InputError as error:
            asked["fault"] = str(error)
        if (job := JOBS.find(tab, self.id)) and not job.done:
            job.key = None  # should the question come back, this job has not answered it
            job.cancel.set()
        return asked

    def _start(self, tab: object, task: Task, again: bool) -> None:
        job = JOBS.find(tab, self.id)
        if job is None or job.key != task.key or again:
            job = JOBS.start(tab, self.id, partial(_run, task), value=_Finding(), brief=self.brief, key=task.key)
            job.wait(_PATIENCE_S)

    def _look(self, asked: object, _tick: object, seen: object, tab: object) -> dict[str, Any]:
        asked = asked if isinstance(asked, dict) else {}
        job = None if "hint" in asked or "fault" in asked else JOBS.find(tab, self.id)
        is_running = job is not None and not job.done  # read before the value, so that the last one is not missed
        finding: _Finding = job.value if job else _Finding(lambda: View([html.P(asked.get("hint"), className="hint")]))
        fault = job.error if job else asked.get("fault")
        is_unfinished = not (is_running or finding.is_whole or "hint" in asked)
        stamp = f"{asked.get('stamp')} {finding.stamp}"
        answer = dict.fromkeys(_outputs(View()), no_update) if stamp == seen else _outputs(finding.view())
        return {
            **answer,
            "seen": stamp,
            "fault": note(str(fault), "caution") if fault else None,
            "activity": _activity(finding) if is_running else "Stopped." if is_unfinished and not fault else None,
            "no_cancel": not is_running,
            "no_again": not is_unfinished or bool(job and job.error),
            "stop": not is_running,
        }

    def _cancel(self, _: object, tab: object) -> None:
        JOBS.cancel(tab, self.id)

    def _apply(self, _: object, stored: object, tab: object) -> None:
        job = JOBS.find(tab, self.id)
        change = job.value.view().change if job else None
        if change is None:
            raise InputError("That answer is no longer there. Open this tab again to ask anew.")
        panel_api.propose(change(panel_api.design_of(stored).scenario))


def _run(task: Task, job: Job) -> None:
    if solver_is_ready(job.cancel):
        task.work(Report(job))
        job.publish(replace(job.value, is_whole=not job.cancel.is_set()))


def _outputs(view: View) -> dict[str, Any]:
    return {"body": list(view.body), "marks": list(view.on_map), "offer": view.offer, "no_offer": not view.offer}


def _activity(finding: _Finding) -> list[Component | str]:
    if finding.fraction is None:
        return [html.Span(className="spinner-border"), finding.activity]
    return [html.Progress(value=str(finding.fraction), title=finding.activity), finding.activity]

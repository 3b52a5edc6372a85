"""The Report dialog. Opening it makes the design's report, shows it, and downloads it."""

import base64
import uuid
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from dash import Input, Output, State, callback, ctx, dcc, html, no_update

from dmimo.base.errors import InputError
from dmimo.formulation.solution import Solution
from dmimo.reporting.findings import Controls, find_out
from dmimo.reporting.saving import DEFAULT_TITLE
from dmimo.reporting.words import verdict_of

from ..runtime.jobs import JOBS, TAB, Job
from ..runtime.priority import Courtesy
from ..runtime.readiness import solver_is_ready
from ..widgets.markup import button, note
from ..widgets.pacing import Poll
from . import panel_api
from .state import Design

ID = "report"
_POLL = Poll("report-poll")
_STAGE_SECONDS = 300.0
_PREVIEW_PIXELS = 1100
_NO_RATE = "For a verdict, type the rate that every UE needs on the Plan tab, and press Report again."


@dataclass(frozen=True)
class _Working:
    activity: str = "Starting"
    fraction: float | None = None


@dataclass(frozen=True)
class _Ready:
    pdf: bytes
    previews: list[bytes]
    verdict: str
    has_rate: bool


def layout() -> html.Div:
    bar = [
        html.Div(id="report-status", role="status"),
        button("Download again", "report-again", primary=True, hidden=True),
    ]
    stores = [dcc.Store(f"report-{name}") for name in ("open", "asked", "sent")]
    pages = html.Div(id="report-pages", className="report-pages")
    return html.Div(
        [html.Div(bar, className="report-bar"), pages, dcc.Download("report-file"), *stores, *_POLL.layout()]
    )


panel_api.connect_while_open(ID, "report-open")
_POLL.connect()


@callback(
    Output("report-asked", "data"),
    Input("report-open", "data"),
    State("report-asked", "data"),
    State(panel_api.DESIGN, "data"),
    State(TAB, "data"),
    prevent_initial_call=True,
)
def ask(is_open: object, asked: object, stored: object, tab: object) -> dict[str, str] | None:
    """The stamp lasts while the dialog stays open, so that it downloads once."""
    job = JOBS.find(tab, ID)
    if not is_open:
        JOBS.cancel(tab, ID)
        return None
    stamp = str(asked.get("stamp")) if isinstance(asked, dict) else uuid.uuid4().hex
    try:
        design = panel_api.design_of(stored)
        key = design.as_shown, design.hand if design.shows_hand else None
        if job is None or job.key != key or ((job.done or job.cancel.is_set()) and not isinstance(job.value, _Ready)):
            on_map = panel_api.solutions_of(tab, design).get(design.shown)
            JOBS.start(tab, ID, partial(_make, design, on_map), value=_Working(), key=key)
    except InputError as error:
        return {"stamp": stamp, "fault": str(error)}
    return {"stamp": stamp}


def _make(design: Design, on_map: Solution | None, job: Job) -> None:
    from dmimo.reporting.document import Document  # loads Matplotlib

    courtesy = Courtesy(job.cancel)

    def doing(activity: str, fraction: float | None) -> None:
        job.publish(_Working(activity, fraction))
        courtesy.pause()

    if design.shows_hand and on_map is None:
        raise InputError("Your own pairing has no result yet. Give every UE a link, or choose an algorithm.")
    if solver_is_ready(job.cancel):
        with suppress(CancelledError):
            controls = Controls(_STAGE_SECONDS, job.threads, job.cancel, doing)
            found = find_out(design.as_shown, controls, None, on_map, design.hand if design.shows_hand else None)
            doing("Drawing", None)
            pdf, previews = Document(found, DEFAULT_TITLE).rendered(_PREVIEW_PIXELS)
            job.publish(_Ready(pdf, previews, str(verdict_of(found)), design.scenario.wanted_bps is not None))


@callback(
    output={
        "status": Output("report-status", "children"),
        "pages": Output("report-pages", "children"),
        "no_again": Output("report-again", "hidden"),
        "file": Output("report-file", "data"),
        "sent": Output("report-sent", "data"),
        "stop": _POLL.stop,
    },
    inputs=[Input("report-asked", "data"), Input("report-again", "n_clicks"), _POLL.tick],
    state=[State("report-sent", "data"), State(TAB, "data")],
    prevent_initial_call=True,
)
def look(asked: object, _again: object, _tick: object, sent: object, tab: object) -> dict[str, Any]:
    empty = {"status": None, "pages": None, "no_again": True, "file": no_update, "sent": no_update, "stop": True}
    if not isinstance(asked, dict):
        return empty
    job = None if "fault" in asked else JOBS.find(tab, ID)
    is_running = job is not None and not job.done  # read before the value, so that the last one is not missed
    if job and isinstance(ready := job.value, _Ready):
        is_due = sent != asked.get("stamp") or "report-again" in ctx.triggered_prop_ids.values()
        words = "report.pdf is in your downloads. Open it here to get this design back."
        return empty | {
            "status": words if ready.has_rate else [words, note(_NO_RATE, "caution")],
            "pages": _pictures(ready),
            "no_again": False,
            "file": dcc.send_bytes(ready.pdf, "report.pdf") if is_due else no_update,
            "sent": asked.get("stamp"),
        }
    if job and is_running:
        return empty | {"status": _activity(job.value), "stop": False}
    fault = (job.error if job else asked.get("fault")) or "The report was stopped. Open this dialog again."
    return empty | {"status": note(str(fault), "caution")}


def _activity(working: _Working) -> html.Div:
    sign = (
        html.Span(className="spinner-border")
        if working.fraction is None
        else html.Progress(value=str(working.fraction), title=working.activity)
    )
    return html.Div([sign, f"{working.activity}… Close this dialog to stop."], className="working")


def _pictures(ready: _Ready) -> list[html.Img]:
    about = [f"Page 1. {ready.verdict}", "Page 2: the table of APs, and the assumptions."]
    return [
        html.Img(src=f"data:image/png;base64,{base64.b64encode(page).decode()}", alt=text)
        for page, text in zip(ready.previews, about, strict=True)
    ]

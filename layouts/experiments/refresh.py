"""Callbacks that show a run: its progress, its plots and its drops while it goes on, and its tables once it rests."""

from typing import Any

from dash import Input, Output, State, callback, no_update

from dmimo.experiments.paper import is_paper_experiment
from dmimo.experiments.plots import PLOT_KINDS, experiment_plot, plot_kinds
from dmimo.experiments.ranking import ranked_drops
from dmimo.experiments.results import Results
from dmimo.experiments.running import SweepProgress

from ..charts.frame import blank_figure
from ..runtime.jobs import Job
from . import runs, tables
from .charts import plot_figure
from .view import View
from .wiring import DRAWN, LISTED_DROPS, POLL, SETTLED, STARTED, WHOSE, choices, part

_BAR = {
    "status": Output(part("status"), "children"),
    "busy": Output(part("status"), "aria-busy"),  # a screen reader then speaks the end, not every step
    "progress": Output(part("progress"), "value"),
    "warnings": Output(part("warnings"), "children"),
    "cannot_cancel": Output(part("cancel"), "disabled"),
    "cannot_download": Output(part("download"), "disabled"),
    "cannot_export": Output(part("show-export"), "disabled"),
    "hide_results": Output(part("results"), "hidden"),
    "hide_welcome": Output(part("welcome"), "hidden"),
    "stop": POLL.stop,
}
_DRAWING = {
    "drawn": Output(DRAWN, "data"),
    "no_drops": Output(part("no-drops"), "children"),
    **{f"{kind}_hidden": Output(part(f"{kind}-plot"), "hidden") for kind in PLOT_KINDS},
    **{f"{kind}_figure": Output(part(kind), "figure") for kind in PLOT_KINDS},
    **{
        f"{kind}_{text}": Output(part(f"{kind}-{text}"), "children")
        for kind in PLOT_KINDS
        for text in ("title", "note")
    },
    **{
        f"drop_{place}_{name}": Output(part(f"drop-{place}"), name)
        for place in range(LISTED_DROPS)
        for name in ("children", "value", "hidden")
    },
    "numbers": Output(part("numbers"), "children"),
}

POLL.connect()


@callback(
    output={**_BAR, **_DRAWING, "settled": Output(SETTLED, "data")},
    inputs={"_tick": POLL.tick, "started": Input(STARTED, "data"), "chosen": choices(Input)},
    state={"whose": WHOSE, "drawn": State(DRAWN, "data"), "settled": State(SETTLED, "data")},
    prevent_initial_call=True,
)
def refresh(
    _tick: object, started: object, chosen: dict[str, object], whose: dict[str, object], drawn: object, settled: object
) -> dict[str, Any]:
    job = runs.current(**whose)
    is_running = job is not None and not job.done  # read first: results that rest then are final
    answer = dict.fromkeys(_DRAWING, no_update) | _bar(job, is_running)
    if job is not None:
        results = job.value.results
        state = [started, job.value.done, is_running, chosen]
        if state != drawn:
            answer |= _drawing(results, View.of(results.experiment, chosen), is_running) | {"drawn": state}
    resting = None if job is None or is_running else started
    return answer | {"settled": no_update if resting == settled else resting}


def _bar(job: Job | None, is_running: bool) -> dict[str, Any]:
    results = job.value.results if job else None
    is_empty = results is None or not results.finished
    return {
        "status": _status(job, is_running) if job else "",
        "busy": str(is_running).lower(),
        "progress": str(job.value.done / job.value.results.experiment.drops if job else 0),
        "warnings": " ".join([job.error, *job.value.results.warnings()]).strip() if job else "",
        "cannot_cancel": not is_running,
        "cannot_download": is_empty,
        "cannot_export": is_empty,
        "hide_results": job is None,
        "hide_welcome": job is not None,
        "stop": not is_running,
    }


def _status(job: Job, is_running: bool) -> str:
    results = job.value.results
    if is_running:
        return "Stopping…" if job.cancel.is_set() else f"Running: {job.value}."
    if results.finished == results.experiment.drops:
        return f"Finished: {SweepProgress(results, None)}."
    return f"Stopped after {SweepProgress(results, None)}. Run completes it."


def _drawing(results: Results, view: View, is_running: bool) -> dict[str, Any]:
    drops = ranked_drops(results, view.order, view.scheme, view.at, LISTED_DROPS)
    parts: dict[str, Any] = {
        "no_drops": "" if drops else "There are none yet." if is_running else "There are none.",
        "numbers": None if is_running or not results.finished else tables.numbers(results, view),
    }
    for kind in PLOT_KINDS:
        parts[f"{kind}_hidden"] = kind not in plot_kinds(results.experiment)
        if not parts[f"{kind}_hidden"]:
            plot = experiment_plot(results, kind, view.along, view.at, shown=view.shown or None)
            parts[f"{kind}_figure"] = plot_figure(plot) if results.finished and view.shown else blank_figure()
            parts |= {f"{kind}_title": plot.title, f"{kind}_note": plot.note}
    for place in range(LISTED_DROPS):
        parts[f"drop_{place}_hidden"] = place >= len(drops)
    for place, found in enumerate(drops):
        parts[f"drop_{place}_children"] = f"Drop {found.drop}: {tables.drop_caption(found)}"
        parts[f"drop_{place}_value"] = str(found.drop)
    return parts


@callback(
    output=Output(part("claims"), "children"),
    inputs={"settled": Input(SETTLED, "data")},
    state={"whose": WHOSE},
    prevent_initial_call=True,
)
def show_claims(settled: object, whose: dict[str, object]) -> object:
    job = runs.current(**whose) if settled else None
    if job is None or not job.value.results.finished or not is_paper_experiment(job.value.results.experiment):
        return None
    return tables.claims(job.value.results)

"""Callbacks that fill and check the form, and that start, cancel or open a run."""

from typing import Any

from dash import Input, Output, State, callback, ctx, set_props

from dmimo.base.errors import InputError
from dmimo.cli.sweep import command_line
from dmimo.experiments.archive import read_sweep_files
from dmimo.experiments.document import from_document, to_document
from dmimo.experiments.experiment import Experiment
from dmimo.experiments.schemes import unknown_schemes
from dmimo.files.design_code import embedded_design, is_figure
from dmimo.pairing.user_scheme import not_loaded

from ..runtime.jobs import JOBS, TAB
from ..widgets.handover import HANDED_EXPERIMENT, open_experiment
from ..widgets.messages import send
from ..widgets.notices import notify
from ..widgets.uploads import uploaded_bytes
from . import runs
from .form import ALL_PRESETS, CHECKED, FIELDS, TYPED, Form, form_of, read_form
from .view import offer_choices
from .wiring import OWNER, POLL, SHOWN, STARTED, part

_PRESET_OF = {part(f"preset-{index}"): experiment for index, experiment in enumerate(ALL_PRESETS.values())}


@callback(
    output={
        "messages": [Output(f"{part(name)}-message", "children") for name in CHECKED],
        "invalid": [Output(part(name), "invalid") for name in TYPED],
        "pressed": [Output(preset, "aria-pressed") for preset in _PRESET_OF],
        "plan": Output(part("plan"), "children"),
        "command": Output(part("command"), "children"),
    },
    inputs={"form": {name: Input(part(name), "value") for name in FIELDS}},
)
def check(form: Form) -> dict[str, Any]:
    experiment, messages = read_form(form)
    return {
        "messages": [messages.get(name, "") for name in CHECKED],
        "invalid": [name in messages for name in TYPED],
        "pressed": [str(preset == experiment).lower() for preset in ALL_PRESETS.values()],
        "plan": f"Next run: {experiment}. That is {experiment.solves:,} solves." if experiment else "",
        "command": f"{command_line(experiment)} -o results" if experiment else "",
    }


@callback([Input(preset, "n_clicks") for preset in _PRESET_OF], prevent_initial_call=True)
def use_preset(*_clicks: object) -> None:
    if preset := _PRESET_OF.get(str(ctx.triggered_id)):
        _fill(preset)


@callback(Input(SHOWN, "data"), State(STARTED, "data"), State(HANDED_EXPERIMENT, "data"))
def restore(settings: object, started: object, handed: object) -> None:
    """When the page is built, as after a reload."""
    if started is not None:
        return
    if shown := runs.remembered(settings):
        _fill(shown)
        _announce(shown)
    _take(handed)


@callback(Input(HANDED_EXPERIMENT, "data"), State(POLL.id, "id", allow_optional=True), prevent_initial_call=True)
def receive(handed: object, is_built: object) -> None:
    if is_built:
        _take(handed)


def _take(handed: object) -> None:
    if handed is not None:
        _fill(experiment := from_document(handed))
        missing = " ".join(map(not_loaded, unknown_schemes(experiment.algorithms)))
        notify(f"The figure's settings are in the form. {missing or 'Run gives its results again.'}")


@callback(
    inputs={"_clicks": Input(part("run"), "n_clicks")},
    state={
        "form": {name: State(part(name), "value") for name in FIELDS},
        "tab": State(TAB, "data"),
        "owner": State(OWNER, "data"),
    },
    prevent_initial_call=True,
)
def run(_clicks: object, form: Form, tab: object, owner: object) -> None:
    experiment, messages = read_form(form)
    if experiment is None:
        raise InputError(next(iter(messages.values())))
    runs.start(tab, owner, experiment)
    _announce(experiment)


@callback(Input(part("cancel"), "n_clicks"), State(TAB, "data"), prevent_initial_call=True)
def cancel(_clicks: object, tab: object) -> None:
    JOBS.cancel(tab, runs.KIND)


@callback(
    Input(part("open"), "contents"), State(part("open"), "filename"), State(TAB, "data"), prevent_initial_call=True
)
def open_files(contents: object, names: object, tab: object) -> None:
    if not isinstance(contents, list) or not isinstance(names, list):
        return
    set_props(part("open"), {"contents": None})
    files = [(str(name), uploaded_bytes(content)) for name, content in zip(names, contents, strict=False)]
    if len(files) == 1 and is_figure(files[0][1]):
        if "experiment" not in (design := embedded_design(files[0][1])):
            raise InputError("This figure shows one network. Open it on the design page.")
        open_experiment(design["experiment"])
        return
    results = read_sweep_files(files)
    runs.show(tab, results)
    _fill(results.experiment)
    _announce(results.experiment)


def _fill(experiment: Experiment) -> None:
    for name, value in form_of(experiment).items():
        set_props(part(name), {"value": value})
    if experiment.extensions or experiment.depth:
        set_props(part("real"), {"open": True})


def _announce(experiment: Experiment) -> None:
    """The tab's results are now of this experiment."""
    offer_choices(experiment)
    set_props(SHOWN, {"data": to_document(experiment)})
    send(STARTED)

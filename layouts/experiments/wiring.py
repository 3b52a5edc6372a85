"""What the page's callbacks have in common: the ids of its parts, and the groups of values that they read."""

from collections.abc import Mapping
from typing import Any

from dash import Input, State

from dmimo.base.errors import InputError
from dmimo.experiments.results import Results

from ..runtime.jobs import TAB
from ..widgets.pacing import Poll
from . import runs
from .view import CHOICES, choice_id

OWNER = "experiment-owner"  # the browser's token for its saved drops
SHOWN = "experiment-shown"  # the settings of the results on the screen
STARTED = "experiment-started"  # changes when other results take their place
DRAWN = "experiment-drawn"  # the run, the count of drops and the choices that the plots show
SETTLED = "experiment-settled"  # changes when results have stopped changing; None while they do
POLL = Poll("experiment-poll", milliseconds=500)
LISTED_DROPS = 5

# The arguments of `runs.current`.
WHOSE = {"tab": State(TAB, "data"), "owner": State(OWNER, "data"), "settings": State(SHOWN, "data")}


def part(name: str) -> str:
    return f"experiment-{name}"


def choices(kind: type[Input] | type[State]) -> dict[str, Any]:
    """What `View.of` reads."""
    return {name: kind(choice_id(name), "value") for name in CHOICES}


def results_of(whose: Mapping[str, object]) -> Results:
    job = runs.current(**whose)
    if job is None or not job.value.results.finished:
        raise InputError("There are no results yet. Run the experiment first.")
    return job.value.results

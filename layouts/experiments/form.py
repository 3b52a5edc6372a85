"""The settings of an experiment as a form: its fields and presets, and the way from its texts to an Experiment."""

import itertools
from collections.abc import Callable, Mapping
from typing import Any

from dmimo.base.errors import InputError, checked_choice
from dmimo.channel.radio import Radio
from dmimo.experiments.archive import checked_for_page
from dmimo.experiments.axes import AXES
from dmimo.experiments.document import as_typed
from dmimo.experiments.experiment import Experiment
from dmimo.experiments.paper import paper_experiment

from ..widgets.fields import RADIO_FIELDS, radio_texts, typed_number, with_radio_field

Form = Mapping[str, Any]

PRESETS = {
    "Budget": Experiment(),
    "Side": Experiment(side=(125, 250, 500, 1000, 2000)),
    "APs": Experiment(aps=range(3, 9), drops=100),
    "UEs": Experiment(ues=range(2, 8), drops=100),
    "Power": Experiment(power=(0.001, 0.01, 0.1, 1, 10)),
    "The paper": paper_experiment(),
}

LABELS = {
    "aps": "APs (M)",
    "ues": "UEs (K)",
    "side": "Side (m)",
    "power": "Power per AP (W)",
    "links": "Backhaul budget",
    "drops": "Drops",
    "seed": "Seed",
    "time_limit": "Limit per solve (s)",
}
BUDGET_KINDS = {"budget": "in total", "links_per_ue": "per UE"}
RADIO = {name: field for name, field in RADIO_FIELDS.items() if name != "power_w"}
FIELDS = (*LABELS, "budget_kind", "algorithms", *RADIO)
# The fields that have a place for a message. RUN stands for the form as a whole.
RUN = "run"
CHECKED = (*LABELS, *(name for name in RADIO if not isinstance(getattr(Radio(), name), bool)), RUN)


def form_of(experiment: Experiment) -> Form:
    *_, (kind, links) = experiment.axes.items()
    radio = radio_texts(experiment.radio)
    return {
        **{name: as_typed(getattr(experiment, name)) for name in ("side", "power", "drops", "seed")},
        "aps": _typed_counts(experiment.aps),
        "ues": _typed_counts(experiment.ues),
        "links": _typed_counts(links),
        "budget_kind": kind,
        "time_limit": "" if experiment.time_limit is None else as_typed(experiment.time_limit),
        "algorithms": list(experiment.algorithms),
        **{name: radio[name] for name in RADIO},
    }


def _typed_counts(values: tuple[int, ...]) -> str:
    """Several in even steps are written as a range, which fits in its field."""
    steps = {higher - lower for lower, higher in itertools.pairwise(values)}
    if len(values) < 4 or len(steps) > 1:
        return as_typed(values)
    return f"{values[0]}:{values[-1]}:{steps.pop()}".removesuffix(":1")


def read_form(form: Form) -> tuple[Experiment | None, dict[str, str]]:
    """The experiment, or else a message for each field that is at fault."""
    messages: dict[str, str] = {}

    def attempt(name: str, read: Callable[..., Any], *arguments: object) -> Any:
        try:
            return read(*arguments)
        except InputError as error:
            messages[name if name in CHECKED else RUN] = str(error)
            return None

    kind = attempt(RUN, checked_choice, "The kind of budget", form["budget_kind"], BUDGET_KINDS) or "budget"
    settings = {name: attempt(name, AXES[name].parsed, str(form[name])) for name in ("aps", "ues", "side", "power")}
    settings["budgets" if kind == "budget" else kind] = attempt("links", AXES[kind].parsed, str(form["links"]))
    settings |= {name: attempt(name, _single, name, form[name]) for name in ("drops", "seed", "time_limit")}
    radio = Radio()
    for name in RADIO:
        radio = attempt(name, with_radio_field, radio, name, form[name]) or radio
    if messages:
        return None, messages
    settings |= {"algorithms": form["algorithms"] or [], "radio": radio}
    return attempt(RUN, lambda: checked_for_page(Experiment(**settings))), messages


def _single(name: str, typed: object) -> object:
    """Checked on the smallest experiment, so that the message is about this field alone."""
    value: Any = None if name == "time_limit" and not str(typed or "").strip() else typed_number(typed)
    return getattr(Experiment(budgets=6, algorithms="opt", **{name: value}), name)

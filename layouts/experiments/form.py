"""The settings of an experiment as a form: its fields and presets, and the way from its texts to an Experiment."""

import itertools
from collections.abc import Callable, Mapping
from typing import Any

from dmimo.base.errors import InputError, checked_choice
from dmimo.channel.radio import Radio
from dmimo.experiments.archive import checked_for_page
from dmimo.experiments.axes import AXES, PAPER_VALUES
from dmimo.experiments.document import as_typed
from dmimo.experiments.experiment import Experiment
from dmimo.experiments.paper import paper_experiment
from dmimo.pairing import SCHEMES

from ..widgets.fields import RADIO_FIELDS, radio_texts, reading, typed_number, with_radio_field

Form = Mapping[str, Any]

PRESETS = {
    "Budget": Experiment(),
    "Side": Experiment(side=(125, 250, 500, 1000, 2000)),
    "APs": Experiment(aps=range(3, 9), drops=100),
    "UEs": Experiment(ues=range(2, 8), drops=100),
    "Power": Experiment(power=(0.001, 0.01, 0.1, 1, 10)),
    "The paper": paper_experiment(),
}
_SMALL_CELL_FREE = {"aps": 8, "ues": 4, "side": 400, "hold": 8, "drops": 50}
REAL_PRESETS = {
    "Antennas": Experiment.preset("cell-free", **_SMALL_CELL_FREE, antennas=(1, 2, 4, 8)),
    "Pilots": Experiment.preset("cell-free", **_SMALL_CELL_FREE, pilots=(1, 2, 3, 4, None)),
    "Links per AP": Experiment(budgets=18, max_links=(1, 2, 3, 4, None), drops=50),
    **{name.capitalize(): Experiment.preset(name, drops=50) for name in ("office", "factory", "street")},
    "Cell-free book": Experiment.preset("cell-free"),
}
ALL_PRESETS = PRESETS | REAL_PRESETS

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
REAL_LABELS = {
    "antennas": "Antennas per AP",
    "pilots": "Pilots",
    "hold": "Draws held",
    "depth": "Depth (m)",
    "max_links": "Most links per AP",
    "active_aps": "Most APs in use",
}
TYPED = (*LABELS, *REAL_LABELS)
_OPTIONAL_UNITS = {"time_limit": "s", "depth": "m"}
BUDGET_KINDS = {"budget": "in total", "links_per_ue": "per UE"}
RADIO = {name: field for name, field in RADIO_FIELDS.items() if name not in ("power_w", *REAL_LABELS)}
FIELDS = (*TYPED, "budget_kind", "algorithms", *RADIO)
# The fields that have a place for a message. RUN stands for the form as a whole.
RUN = "run"
CHECKED = (*TYPED, *(name for name in RADIO if not isinstance(getattr(Radio(), name), bool)), RUN)


def form_of(experiment: Experiment) -> Form:
    *_, (kind, links) = experiment.axes.items()
    radio = radio_texts(experiment.radio)
    return {
        **{name: as_typed(getattr(experiment, name)) for name in ("side", "power", "drops", "seed")},
        **{name: _typed_counts(getattr(experiment, name)) for name in ("aps", "ues", *PAPER_VALUES)},
        "depth": "" if experiment.depth is None else as_typed(experiment.depth),
        "links": _typed_counts(links),
        "budget_kind": kind,
        "time_limit": "" if experiment.time_limit is None else as_typed(experiment.time_limit),
        "algorithms": [str(name) for name in experiment.algorithms if name in SCHEMES],
        **{name: radio[name] for name in RADIO},
    }


def _typed_counts(values: tuple[Any, ...]) -> str:
    """Several in even steps are written as a range, which fits in its field."""
    if None in values:
        return as_typed(values)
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
    for name, usual in PAPER_VALUES.items():
        settings[name] = attempt(name, AXES[name].parsed, str(form[name] or "").strip() or as_typed(usual))
    settings["budgets" if kind == "budget" else kind] = attempt("links", AXES[kind].parsed, str(form["links"]))
    settings |= {name: attempt(name, _single, name, form[name]) for name in ("drops", "seed", "time_limit", "depth")}
    radio = Radio()
    for name in RADIO:
        radio = attempt(name, with_radio_field, radio, name, form[name]) or radio
    if messages:
        return None, messages
    settings |= {"algorithms": form["algorithms"] or [], "radio": radio}
    return attempt(RUN, lambda: checked_for_page(Experiment(**settings))), messages


def _single(name: str, typed: object) -> object:
    """Checked on the smallest experiment, so that the message is about this field alone."""

    def checked(value: Any) -> object:
        return getattr(Experiment(budgets=6, algorithms="opt", **{name: value}), name)

    if name not in _OPTIONAL_UNITS:
        return checked(typed_number(typed))
    if not str(typed or "").strip():
        return None
    with reading(typed, _OPTIONAL_UNITS[name]) as value:
        return checked(value)

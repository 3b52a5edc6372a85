"""Which part of an experiment's results is on the screen."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from dash import html, set_props

from dmimo.experiments.axes import AXES
from dmimo.experiments.document import as_typed
from dmimo.experiments.experiment import Experiment
from dmimo.experiments.plots import default_axis, middle_value
from dmimo.experiments.ranking import ORDERS
from dmimo.figures.colours import scheme_colour, scheme_label

CHOICES = ("along", "scheme", "order", "shown", *AXES)


def choice_id(name: str) -> str:
    return f"experiment-view-{name}"


@dataclass(frozen=True)
class View:
    along: str
    at: dict[str, Any]  # of `along` too, for the CDF and the drops
    scheme: str
    order: str
    shown: list[str]  # the schemes in the plots

    @classmethod
    def of(cls, experiment: Experiment, chosen: Mapping[str, object]) -> "View":
        """A choice that belongs to an earlier experiment gives way to the default."""

        def pick(name: str, options: Any, default: Any) -> Any:
            return next((option for option in options if as_typed(option) == chosen.get(name)), default)

        along = pick("along", experiment.varied, default_axis(experiment))
        at = {name: pick(name, values, middle_value(values)) for name, values in experiment.axes.items()}
        scheme = pick("scheme", experiment.algorithms, experiment.algorithms[0])
        ticked = chosen.get("shown")
        shown = [name for name in experiment.algorithms if not isinstance(ticked, list) or name in ticked]
        return cls(along, at, scheme, pick("order", ORDERS, "worst"), shown)


def offer_choices(experiment: Experiment) -> None:
    """From inside a callback, fill the lists. One that leaves nothing to choose is hidden."""
    view = View.of(experiment, {})
    _offer("along", {name: AXES[name].label for name in experiment.varied}, view.along)
    _offer("scheme", {name: scheme_label(name) for name in experiment.algorithms}, view.scheme)
    legend = [{"value": name, "label": _legend_entry(name, view.shown)} for name in view.shown]
    set_props(choice_id("shown"), {"options": legend, "value": view.shown})
    for name, axis in AXES.items():
        values = experiment.axes.get(name, ())
        _offer(name, {as_typed(value): axis.describe([value]) for value in values}, as_typed(view.at.get(name)))


def _legend_entry(name: str, among: list[str]) -> html.Span:
    return html.Span(
        [html.Span(className="swatch", style={"background": scheme_colour(name, among)}), scheme_label(name)]
    )


def _offer(name: str, options: dict[str, str], value: str) -> None:
    listed = [{"value": key, "label": label} for key, label in options.items()]
    set_props(choice_id(name), {"options": listed, "value": value})
    set_props(f"{choice_id(name)}-field", {"hidden": len(options) < 2})

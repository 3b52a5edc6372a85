"""What each plot of an experiment shows, on the screen and in print."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.errors import InputError, checked_choice
from ..base.units import counted, rate_unit
from .axes import AXES, NONE
from .experiment import Experiment
from .results import Results, Summary

PLOT_KINDS = {
    "rate": "Mean rate",
    "share": "Share of OPT",
    "cdf": "Rate CDF",
    "time": "Run time",
    "fresh": "On fresh draws",
}
_RATES = {
    "rate": ("Mean rate per UE", ("rate_bps", "rate_low_bps", "rate_high_bps")),
    "fresh": ("Rate on fresh draws", ("fresh_rate_bps", "fresh_low_bps", "fresh_high_bps")),
}
_NEEDS = {
    "share": "The share of OPT needs an experiment that includes OPT.",
    "fresh": "The rate on fresh draws needs an experiment whose pairings are held over several draws.",
}
_MOST_STEPS = 400
_MOST_TICKS = 10


@dataclass(frozen=True)
class Series:
    algorithm: str
    x: Floats
    y: Floats  # NaN where there is no value
    low: Floats | None
    high: Floats | None
    flagged: Bools  # a solve stopped or a drop failed here: draw the marker hollow
    drops: Ints | None = None  # of a CDF: the drop at each step


@dataclass(frozen=True)
class Plot:
    kind: str
    title: str
    x_label: str
    y_label: str
    curves: tuple[Series, ...]
    note: str
    x_ticks: tuple[float, ...] = ()  # none means automatic
    log_x: bool = False
    log_y: bool = False
    steps: bool = False
    lifted_x: float | None = None  # the place of None, past the other values
    schemes: tuple[str, ...] = ()  # the hidden ones too, so that hiding one changes the look of no other

    def x_tick_text(self, x: float) -> str:
        return NONE if x == self.lifted_x else f"{x:.10g}"


def default_axis(experiment: Experiment) -> str:
    """The budget if it varies, or else the first quantity that does."""
    budget = list(experiment.axes)[-1]
    return budget if budget in experiment.varied or not experiment.varied else experiment.varied[0]


def middle_value(values: Sequence[Any]) -> Any:
    return values[(len(values) - 1) // 2]


def plot_kinds(experiment: Experiment) -> list[str]:
    is_possible = {"share": "opt" in experiment.algorithms, "fresh": experiment.has_fresh_rates}
    return [kind for kind in PLOT_KINDS if is_possible.get(kind, True)]


def experiment_plot(
    results: Results,
    kind: str,
    along: str | None = None,
    at: Mapping[str, Any] | None = None,
    reach_bps: float = 0,
    shown: Collection[str] | None = None,
) -> Plot:
    """`along` is the x axis, and `at` fixes the other quantities, by default at their first values.

    The CDF is of one combination. If `at` leaves `along` open, it takes the middle value. Mean rates get the unit
    of an axis that reaches at least `reach_bps`, so that plots side by side can have the same. `shown` picks among the
    schemes, and a share is of OPT whether or not that is shown.
    """
    experiment, kind = results.experiment, checked_choice("The plot", kind, PLOT_KINDS)
    along = checked_choice("The x axis", default_axis(experiment) if along is None else along, experiment.axes)
    values = experiment.axes[along]
    at = {along: middle_value(values), **(at or {})}
    schemes = _shown_schemes(experiment, shown)
    if kind == "cdf":
        return _cdf_plot(results, at, schemes)
    if kind not in plot_kinds(experiment):
        raise InputError(_NEEDS[kind])
    experiment.point_index(at)
    points = [experiment.point_index({**at, along: value}) for value in values]
    rows = [results.summary_at(point) for point in points]
    y_label, meaning, numbers = _numbers(results, kind, points, rows, reach_bps)
    x = _places(values)
    curves = []
    for scheme, name in schemes.items():
        flagged = np.array([_is_flagged(row, scheme, kind) for row in rows])
        y, low, high = numbers[:, scheme].T
        curves.append(Series(name, x, y, np.maximum(low, 0), high, flagged))
    reference = [experiment.algorithms.index("opt")] if kind == "share" else []
    return Plot(
        kind,
        fixed_values(experiment, at, along),
        AXES[along].label,
        y_label,
        tuple(curves),
        _note(experiment, rows, {*schemes, *reference}, meaning, "Hollow markers: "),
        x_ticks=_ticks(x, has_none := None in values),
        log_x=along in ("side", "power") and values[-1] >= 20 * values[0],
        log_y=kind == "time",
        lifted_x=x[-1] if has_none else None,
        schemes=experiment.algorithms,
    )


def _shown_schemes(experiment: Experiment, shown: Collection[str] | None) -> dict[int, str]:
    """By their places in the experiment."""
    for name in shown or ():
        checked_choice("A scheme to show", name, experiment.algorithms)
    if shown is not None and not shown:
        raise InputError("Choose at least one scheme to show.")
    return {place: str(name) for place, name in enumerate(experiment.algorithms) if shown is None or name in shown}


def _places(values: Sequence[float | None]) -> Floats:
    """None stands one mean step past the last number."""
    numbers = [value for value in values if value is not None] or [0]
    step = (numbers[-1] - numbers[0]) / (len(numbers) - 1) if len(numbers) > 1 else 1
    return np.array([numbers[-1] + step if value is None else value for value in values], dtype=float)


def _ticks(x: Floats, has_none: bool) -> tuple[float, ...]:
    """Automatic ticks would put a number under None."""
    if len(x) > _MOST_TICKS and not has_none:
        return ()
    return tuple(x[::-1][:: -(-len(x) // _MOST_TICKS)][::-1].tolist())


def _numbers(
    results: Results, kind: str, points: list[int], rows: list[list[Summary]], reach_bps: float
) -> tuple[str, str, Floats]:
    """The axis label, what the band means, and (points, schemes, 3) values with their low and high ends."""
    if kind == "time":
        meaning = "median and 5th to 95th percentile"
        names = results.experiment.algorithms
        if "opt" in names and len(names) > 1:
            meaning += ". OPT's time includes that of the schemes that it starts from"
        return "Run time per solve (ms)", meaning, np.array([_times(results, point) for point in points])
    if kind == "share":
        shares = [[(one.share_of_opt, one.share_low, one.share_high) for one in row] for row in rows]
        return "Share of OPT's rate (%)", "95% confidence intervals", 100 * np.minimum(shares, 1)
    label, columns = _RATES[kind]
    rates = np.array([list(map(attrgetter(*columns), row)) for row in rows])
    scale, unit = rate_unit(np.nan_to_num(rates[..., 0]).max(initial=reach_bps))
    return f"{label} ({unit})", "95% confidence intervals", rates / scale


def _times(results: Results, point: int) -> list[Floats]:
    schemes = range(len(results.experiment.algorithms))
    columns = (results.seconds(point, scheme)[results.counted_drops(point, scheme)] for scheme in schemes)
    known = (1000 * column[column > 0] for column in columns)
    return [np.percentile(times, (50, 5, 95)) if times.size else np.full(3, np.nan) for times in known]


def _cdf_plot(results: Results, at: Mapping[str, Any], schemes: dict[int, str]) -> Plot:
    experiment = results.experiment
    point = experiment.point_index(at)
    drops = {scheme: results.counted_drops(point, scheme) for scheme in schemes}
    rates = {scheme: results.rates_of(results.solves[drops[scheme], point, scheme], point) for scheme in schemes}
    scale, unit = rate_unit(max(own.max(initial=0) for own in rates.values()))
    curves = tuple(_steps(name, rates[scheme] / scale, drops[scheme]) for scheme, name in schemes.items())
    title, note = fixed_values(experiment, at), _note(experiment, [results.summary_at(point)], schemes, "", "")
    return Plot(
        "cdf",
        title,
        f"Rate per UE ({unit})",
        "Drops at or below (%)",
        curves,
        note,
        steps=True,
        schemes=experiment.algorithms,
    )


def _steps(name: str, rates: Floats, drops: Ints) -> Series:
    # The first step rises from 0. Of many drops, evenly spaced ranks are enough to draw.
    ranks = np.unique(np.linspace(0, len(rates), min(len(rates), _MOST_STEPS) + 1).round().astype(int))
    ranks = ranks if len(rates) else ranks[:0]
    steps, y = np.argsort(rates, kind="stable")[np.maximum(ranks - 1, 0)], 100 * ranks / max(len(rates), 1)
    return Series(name, rates[steps], y, None, None, np.zeros(len(y), bool), drops[steps])


def _is_flagged(row: list[Summary], scheme: int, kind: str) -> bool:
    """A share is in doubt also where only OPT stopped."""
    opt_stopped = kind == "share" and any(one.stopped for one in row if one.algorithm == "opt")
    return bool(row[scheme].stopped or row[scheme].failed or opt_stopped)


def fixed_values(experiment: Experiment, at: Mapping[str, Any], along: str = "") -> str:
    """All but the x axis, as in "6 APs, 6 UEs, 500 m, 1 W"."""
    fixed = {name: at.get(name, values[0]) for name, values in experiment.axes.items() if name != along}
    return ", ".join(experiment.phrases({name: [value] for name, value in fixed.items()}))


def _note(experiment: Experiment, rows: list[list[Summary]], schemes: Iterable[int], meaning: str, marked: str) -> str:
    cells = [row[scheme] for row in rows for scheme in schemes]
    faults = []
    if stopped := sum(one.stopped for one in cells):
        faults.append(f"{counted(stopped, 'solve')} stopped unproved")
    if failed := max(one.failed for one in cells):
        faults.append(f"{counted(failed, 'failed drop')} left out")
    drops = counted(max(one.drops for one in cells), "drop")
    drops += " of one fading draw each" if experiment.hold == (1,) and experiment.radio.fading else ""
    sentences = [", ".join(filter(None, [drops, meaning])), *[marked + ", ".join(faults)] * bool(faults)]
    if any(one.infeasible for one in cells):
        sentences.append("Drops in which the caps leave no pairing are left out")
    return " ".join(f"{sentence}." for sentence in sentences)

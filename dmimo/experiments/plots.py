"""What each plot of an experiment shows, on the screen and in print."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.errors import InputError, checked_choice
from ..base.units import counted, rate_unit
from .axes import AXES
from .experiment import Experiment
from .results import Results, Summary

PLOT_KINDS = {"rate": "Mean rate", "share": "Share of OPT", "cdf": "Rate CDF", "time": "Run time"}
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


def default_axis(experiment: Experiment) -> str:
    """The budget if it varies, or else the first quantity that does."""
    budget = list(experiment.axes)[-1]
    return budget if budget in experiment.varied or not experiment.varied else experiment.varied[0]


def middle_value(values: Sequence[float]) -> float:
    return values[(len(values) - 1) // 2]


def plot_kinds(experiment: Experiment) -> list[str]:
    return [kind for kind in PLOT_KINDS if kind != "share" or "opt" in experiment.algorithms]


def experiment_plot(
    results: Results, kind: str, along: str | None = None, at: Mapping[str, float] | None = None, reach_bps: float = 0
) -> Plot:
    """`along` is the x axis, and `at` fixes the other quantities, by default at their first values.

    The CDF is of one combination. If `at` leaves `along` open, it takes the middle value. Mean rates get the unit
    of an axis that reaches at least `reach_bps`, so that plots side by side can have the same.
    """
    experiment, kind = results.experiment, checked_choice("The plot", kind, PLOT_KINDS)
    along = checked_choice("The x axis", default_axis(experiment) if along is None else along, experiment.axes)
    values = experiment.axes[along]
    at = {along: middle_value(values), **(at or {})}
    if kind == "cdf":
        return _cdf_plot(results, at)
    if kind not in plot_kinds(experiment):
        raise InputError("The share of OPT needs an experiment that includes OPT.")
    experiment.point_index(at)
    points = [experiment.point_index({**at, along: value}) for value in values]
    rows = [results.summary_at(point) for point in points]
    y_label, meaning, numbers = _numbers(results, kind, points, rows, reach_bps)
    x = np.array(values, dtype=float)
    curves = []
    for scheme, name in enumerate(experiment.algorithms):
        flagged = np.array([_is_flagged(row, scheme, kind) for row in rows])
        y, low, high = numbers[:, scheme].T
        curves.append(Series(name, x, y, np.maximum(low, 0), high, flagged))
    return Plot(
        kind,
        fixed_values(experiment, at, along),
        AXES[along].label,
        y_label,
        tuple(curves),
        _note(rows, meaning, "Hollow markers: "),
        x_ticks=values if len(values) <= _MOST_TICKS else (),
        log_x=along in ("side", "power") and values[-1] >= 20 * values[0],
        log_y=kind == "time",
    )


def _numbers(
    results: Results, kind: str, points: list[int], rows: list[list[Summary]], reach_bps: float
) -> tuple[str, str, Floats]:
    """The axis label, what the band means, and (points, schemes, 3) values with their low and high ends."""
    if kind == "time":
        meaning = "median and 5th to 95th percentile"
        names = results.experiment.algorithms
        if "opt" in names and len(names) > 1:
            meaning += ". OPT starts from the others' answers"
        return "Run time per solve (ms)", meaning, np.array([_times(results, point) for point in points])
    if kind == "share":
        shares = [[(one.share_of_opt, one.share_low, one.share_high) for one in row] for row in rows]
        return "Share of OPT's rate (%)", "95% confidence intervals", 100 * np.minimum(shares, 1)
    rates = np.array([[(one.rate_bps, one.rate_low_bps, one.rate_high_bps) for one in row] for row in rows])
    scale, unit = rate_unit(np.nan_to_num(rates[..., 0]).max(initial=reach_bps))
    return f"Mean rate per UE ({unit})", "95% confidence intervals", rates / scale


def _times(results: Results, point: int) -> list[Floats]:
    columns = results.solves["seconds"][results.counted_drops(point), point].T
    known = (1000 * column[column > 0].astype(float) for column in columns)
    return [np.percentile(times, (50, 5, 95)) if times.size else np.full(3, np.nan) for times in known]


def _cdf_plot(results: Results, at: Mapping[str, float]) -> Plot:
    point = results.experiment.point_index(at)
    drops = results.counted_drops(point)
    rates = results.rates_of(results.solves[drops, point])
    scale, unit = rate_unit(rates.max(initial=0))
    # The first step rises from 0. Of many drops, evenly spaced ranks are enough to draw.
    ranks = np.unique(np.linspace(0, len(rates), min(len(rates), _MOST_STEPS) + 1).round().astype(int))
    ranks = ranks if len(rates) else ranks[:0]
    steps, y = np.argsort(rates, axis=0, kind="stable")[np.maximum(ranks - 1, 0)], 100 * ranks / max(len(rates), 1)
    curves = tuple(
        Series(name, column[rows] / scale, y, None, None, np.zeros(len(y), bool), drops[rows])
        for name, column, rows in zip(results.experiment.algorithms, rates.T, steps.T, strict=True)
    )
    title, note = fixed_values(results.experiment, at), _note([results.summary_at(point)], "", "")
    return Plot("cdf", title, f"Rate per UE ({unit})", "Drops at or below (%)", curves, note, steps=True)


def _is_flagged(row: list[Summary], scheme: int, kind: str) -> bool:
    """A share is in doubt also where only OPT stopped."""
    opt_stopped = kind == "share" and any(one.stopped for one in row if one.algorithm == "opt")
    return bool(row[scheme].stopped or row[scheme].failed or opt_stopped)


def fixed_values(experiment: Experiment, at: Mapping[str, float], along: str = "") -> str:
    """All but the x axis, as in "6 APs, 6 UEs, 500 m, 1 W"."""
    fixed = {name: at.get(name, values[0]) for name, values in experiment.axes.items() if name != along}
    return ", ".join(AXES[name].describe([value]) for name, value in fixed.items())


def _note(rows: list[list[Summary]], meaning: str, marked: str) -> str:
    drops = max(row[0].drops for row in rows)
    stopped, failed = sum(one.stopped for row in rows for one in row), max(row[0].failed for row in rows)
    faults = []
    if stopped:
        faults.append(f"{counted(stopped, 'solve')} stopped unproved")
    if failed:
        faults.append(f"{counted(failed, 'failed drop')} left out")
    note = ", ".join(filter(None, [counted(drops, "drop"), meaning])) + "."
    return f"{note} {marked}{', '.join(faults)}." if faults else note

"""The plots of an experiment, on the screen."""

import math
from typing import Any

import numpy as np

from dmimo.base.arrays import Floats
from dmimo.experiments.plots import Plot, Series
from dmimo.figures.colours import scheme_colour, scheme_label, scheme_place

from ..charts.frame import Figure, Trace, axis, base_layout

_SYMBOLS = (
    *("circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x", "star", "pentagon"),
    *("triangle-left", "triangle-right", "hexagon", "diamond-tall", "octagon"),
)


def plot_figure(plot: Plot) -> Figure:
    layout = base_layout(
        margin={"l": 52, "r": 14, "t": 6, "b": 38},
        showlegend=False,
        hovermode="closest" if plot.steps else "x unified",
        xaxis=axis(plot.x_label.replace("b_tot", "b<sub>tot</sub>"), showspikes=False, **_x_scale(plot)),
        yaxis=axis(plot.y_label, **_y_scale(plot)),
    )
    if plot.steps:
        return {"data": [_steps(curve, plot.schemes) for curve in plot.curves], "layout": layout}
    bands = [band for curve in plot.curves if (band := _band(curve, plot.schemes))]
    return {"data": [*bands, *(_line(curve, plot.schemes) for curve in plot.curves)], "layout": layout}


def _x_scale(plot: Plot) -> dict[str, Any]:
    if plot.steps:
        return {"range": [0, 1.03 * max(curve.x.max(initial=0) for curve in plot.curves)]}
    ticks = {"tickvals": plot.x_ticks, "ticktext": list(map(plot.x_tick_text, plot.x_ticks))} if plot.x_ticks else {}
    return {"type": "log" if plot.log_x else "linear", **ticks}


def _y_scale(plot: Plot) -> dict[str, Any]:
    if not plot.log_y:
        return {"rangemode": "tozero"}
    values = [value for curve in plot.curves for value in curve.y if value > 0] or [1]
    # "D2" puts ticks at 1, 2 and 5, and 1 at each power of ten.
    return {"type": "log", "tickformat": "~g", "dtick": "D2" if max(values) < 100 * min(values) else 1}


def _line(curve: Series, among: tuple[str, ...]) -> Trace:
    assert curve.low is not None and curve.high is not None
    colour, symbol = (
        scheme_colour(curve.algorithm, among),
        _SYMBOLS[scheme_place(curve.algorithm, among) % len(_SYMBOLS)],
    )
    trace = {
        "name": scheme_label(curve.algorithm),
        "mode": "lines+markers",
        "x": _listed(curve.x),
        "y": _listed(curve.y),
        "text": list(map(_reading, curve.y, curve.low, curve.high, curve.flagged)),
        "hovertemplate": "%{text}",
        "cliponaxis": False,
        "line": {"color": colour, "width": _width(curve)},
        "opacity": _opacity(curve),
        "marker": {
            "symbol": [f"{symbol}-open" if flagged else symbol for flagged in curve.flagged],
            "size": (np.where(curve.flagged, 10, 7 if len(curve.x) <= 20 else 3) + _width(curve) - 1.8).tolist(),
            "opacity": 1,
            "line": {"width": np.where(curve.flagged, 2, 0).tolist()},
        },
    }
    if len(curve.x) == 1:  # a band would have no width
        trace["error_y"] = {"array": _listed(curve.high - curve.y), "arrayminus": _listed(curve.y - curve.low)}
    return trace


def _band(curve: Series, among: tuple[str, ...]) -> Trace | None:
    assert curve.low is not None and curve.high is not None
    known = ~np.isnan(curve.low)
    if known.sum() < 2:
        return None
    return {
        "mode": "none",
        "x": _listed(np.r_[curve.x[known], curve.x[known][::-1]]),
        "y": _listed(np.r_[curve.low[known], curve.high[known][::-1]]),
        "fill": "toself",
        "fillcolor": scheme_colour(curve.algorithm, among),
        "opacity": 0.16,
        "hoverinfo": "skip",
    }


def _steps(curve: Series, among: tuple[str, ...]) -> Trace:
    assert curve.drops is not None
    label = scheme_label(curve.algorithm)
    return {
        "name": label,
        "mode": "lines",
        "x": _listed(curve.x),
        "y": _listed(curve.y),
        "customdata": [[drop, curve.algorithm] for drop in curve.drops.tolist()],
        "hovertemplate": f"{label}, drop %{{customdata[0]}}: %{{x:.3~r}}<br>Click to open it<extra></extra>",
        "line": {"color": scheme_colour(curve.algorithm, among), "width": _width(curve), "shape": "hv"},
        "opacity": _opacity(curve),
    }


def _width(curve: Series) -> float:
    """OPT is drawn first, and must show on both sides of a scheme that matches it."""
    return 7 if curve.algorithm == "opt" else 1.8


def _opacity(curve: Series) -> float:
    return 0.55 if curve.algorithm == "opt" else 1


def _reading(value: float, low: float, high: float, flagged: bool) -> str:
    interval = "" if math.isnan(low) else f" ({low:.4g} to {high:.4g})"
    return f"{value:.4g}{interval}" + (", with stopped or failed solves" if flagged else "")


def _listed(values: Floats) -> list[float | None]:
    return [None if math.isnan(value) else float(f"{value:.6g}") for value in values.tolist()]

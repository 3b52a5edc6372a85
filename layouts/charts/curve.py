"""Rate against budget for one network."""

from collections.abc import Iterable

from dmimo.base.units import format_rate, rate_unit
from dmimo.figures.rate_data import Curve, rate_curves, rate_title
from dmimo.network.scenario import Scenario
from dmimo.pairing import SCHEMES
from dmimo.solving.comparison import Outcome

from .frame import Figure, Trace, axis, base_layout

# A click on the chart chooses a budget, so the legend takes none.
_LEGEND = {"font": {"size": 11}, "itemclick": False, "itemdoubleclick": False}


def curve_figure(
    scenario: Scenario, outcomes: Iterable[Outcome], budget: int | None = None, selected: str | None = None
) -> Figure:
    """A line marks `budget`."""
    curves = rate_curves(scenario, outcomes)
    scale, unit = rate_unit(max((rate for curve in curves for rate in curve.rates_bps), default=0))
    line = {"type": "line", "x0": budget, "x1": budget, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    heading = {"text": "%{x} links"}
    layout = base_layout(
        margin={"l": 52, "r": 12, "t": 6, "b": 38},
        showlegend=len(curves) != 1,
        hovermode="x unified",
        xaxis=axis("Backhaul budget (b<sub>tot</sub>)", tickformat="d", showspikes=False, unifiedhovertitle=heading),
        yaxis=axis(f"{rate_title(scenario)} ({unit})", rangemode="tozero"),
        shapes=[] if budget is None else [line | {"line": {"color": "rgba(60,140,220,0.3)", "width": 8}}],
        legend=_LEGEND,
    )
    names = [curve.algorithm for curve in curves]
    # The better schemes lie on top, and PRICED's dashes above all.
    drawn = sorted(curves, key=lambda curve: (curve.algorithm == "priced", -names.index(curve.algorithm)))
    return {"data": [_trace(curve, scale, curve.algorithm == selected, names) for curve in drawn], "layout": layout}


def _trace(curve: Curve, scale: float, selected: bool, among: list[str]) -> Trace:
    # PRICED often equals OPT, so OPT becomes a pale band for PRICED's dashes to run in.
    is_band = curve.algorithm == "opt" and "priced" in among
    stopped = any(curve.stopped)
    is_sparse = len(curve.budgets) < (2 if SCHEMES[curve.algorithm].per_ue else 15)
    return {
        "name": curve.label,
        "legendrank": among.index(curve.algorithm),
        "opacity": 0.5 if is_band else 1,
        "mode": "lines+markers" if stopped or is_sparse else "lines",
        "x": curve.budgets,
        "y": [rate / scale for rate in curve.rates_bps],
        "text": [
            format_rate(rate) + (" (best found)" if unproved else "")
            for rate, unproved in zip(curve.rates_bps, curve.stopped, strict=True)
        ],
        "hovertemplate": "%{text}",
        # A per-UE scheme cannot use a budget until it is a whole link more for everybody.
        "line": {
            "color": curve.colour,
            "width": 6 if is_band else 3.2 if selected else 1.8,
            "shape": "hv" if SCHEMES[curve.algorithm].per_ue else "linear",
            "dash": "4px,4px" if curve.algorithm == "priced" else "solid",
        },
        "marker": {
            "size": [8 if unproved else 5 for unproved in curve.stopped],
            "symbol": ["circle-open" if unproved else "circle" for unproved in curve.stopped],
            "opacity": 1,
            "line": {"width": [1.5 if unproved else 0 for unproved in curve.stopped]},
        },
    }

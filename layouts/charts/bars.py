"""A rate bar for each scheme, with OPT's bound as a line."""

from collections.abc import Mapping

from dmimo.base.units import format_db, format_rate, rate_unit
from dmimo.figures.colours import HAND, scheme_colour, scheme_label
from dmimo.figures.rate_data import Bar, format_bound, rate_bars, rate_title
from dmimo.formulation.solution import Solution
from dmimo.network.scenario import Scenario
from dmimo.pairing import SCHEMES

from .frame import Figure, axis, base_layout, plain


def scheme_summary(name: str) -> str:
    return "The links that you chose, with the best precoder for them." if name == HAND else SCHEMES[name].summary


def bars_figure(
    scenario: Scenario,
    solutions: Mapping[str, Solution],
    selected: str | None = None,
    missing: Mapping[str, str] | None = None,
    earlier_bps: Mapping[str, float] | None = None,
) -> Figure:
    """`missing` has a few words for each scheme without a result. Its earlier rate, if any, is drawn faintly."""
    missing, earlier_bps = missing or {}, earlier_bps or {}
    compared = rate_bars(scenario, solutions)
    bars = {bar.algorithm: bar for bar in compared.bars}
    names = [name for name in (*SCHEMES, HAND) if name in bars or name in missing]
    labels = [scheme_label(name) for name in names]
    rates = [bars[name].rate_bps if name in bars else earlier_bps.get(name, 0) for name in names]
    unproved = [bar for bar in bars.values() if bar.stopped and bar.bound_bps is not None]
    longest = max([*rates, compared.end_bps, 1])
    scale, unit = rate_unit(longest)
    end = 1.03 * longest / scale

    def hover(name: str) -> str:
        if name not in bars:
            return f"<b>{scheme_label(name)}</b>: {plain(missing[name])}"
        bar, solution = bars[name], solutions[name]
        share = "" if bar.share is None else f", {bar.share:.1%} of {compared.reference}"
        network_bps = float(scenario.radio.rate_bps(solution.ue_sinrs).sum())
        if bar.shortfall_db:
            return f"<b>{bar.label}</b> {bar.verdict}"
        return (
            f"<b>{bar.label}</b>: {bar.verdict}<br>{format_rate(bar.rate_bps)} per UE{share}"
            f"<br>SINR {format_db(solution.sinr)} on {solution.pairing.sum()} links"
            f"<br>{format_rate(network_bps)} in the network"
        )

    across = {"type": "bar", "orientation": "h", "width": 0.62, "hoverinfo": "text"}
    found = across | {
        "name": "Rate",
        "y": labels,
        "x": [rate / scale for rate in rates],
        "hovertext": list(map(hover, names)),
        "marker": {
            "color": list(map(scheme_colour, names)),
            "opacity": [1 if name in bars else 0.3 for name in names],
            "line": {"width": 0},
        },
    }
    bands = across | {
        "name": "Up to the bound",
        "y": [bar.label for bar in unproved],
        "base": [bar.rate_bps / scale for bar in unproved],
        "x": [(min(bar.bound_bps or 0, longest) - bar.rate_bps) / scale for bar in unproved],
        "hovertext": [f"{bar.label} is proved to be at most {format_bound(bar.bound_bps or 0)}" for bar in unproved],
        "marker": {
            "color": [bar.colour for bar in unproved],
            "pattern": {"shape": "/", "size": 6, "solidity": 0.35},
            "line": {"width": 0},
        },
    }
    values = {
        "name": "Values",
        "mode": "text",
        "y": labels,
        "x": [end] * len(names),
        "text": [_value(bars[name]) if name in bars else _reason(missing[name]) for name in names],
        "textposition": "middle right",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    title = f"{rate_title(scenario)} ({unit}), and share of {compared.reference}"
    spoken = " ".join(f"{bar.label}: {format_rate(bar.rate_bps)}." for bar in bars.values())
    layout = base_layout(
        margin={"l": max(82, min(8 * max(map(len, labels), default=0) + 10, 140)), "r": 124, "t": 18, "b": 38},
        showlegend=False,
        barmode="overlay",
        xaxis=axis(title, range=[0, end], nticks=4, tickangle=0, ticklabeloverflow="allow"),
        yaxis=axis(type="category", range=[len(names) - 0.5, -0.5], showgrid=False, ticksuffix=" ", dtick=1),
        shapes=[_highlight(names.index(selected))] if selected in names else [],
        meta={"schemes": names, "spoken": spoken},
    )
    if "opt" in bars and bars["opt"].bound_bps is not None:
        bound, dashed = bars["opt"].bound_bps / scale, {"color": "#8a94a0", "width": 1.5, "dash": "dash"}
        at = {"yref": "paper", "name": "OPT bound"}
        words = {"text": "OPT bound", "showarrow": False, "yanchor": "bottom", "font": {"size": 11}}
        if bound <= end:
            layout["shapes"].append(at | {"type": "line", "x0": bound, "x1": bound, "y0": 0, "y1": 1, "line": dashed})
        else:
            words |= {"text": f"OPT bound: {format_bound(bound * scale)} →", "xanchor": "right"}
        layout["annotations"] = [at | words | {"x": min(bound, end), "y": 1}]
    return {"data": [found, *([bands] if unproved else []), values], "layout": layout}


def _reason(words: str) -> str:
    return f" <i>{plain(words)}</i>"


def _value(bar: Bar) -> str:
    if bar.shortfall_db:
        return f" <b>{bar.shortfall_db:.1f} dB short</b>"
    return f" <b>{format_rate(bar.rate_bps)}</b>" + ("" if bar.percent is None else f"  {bar.percent}%")


def _highlight(row: int) -> dict[str, object]:
    place = {"xref": "paper", "x0": -2, "x1": 3, "y0": row - 0.5, "y1": row + 0.5}
    return {"type": "rect", "layer": "below", "fillcolor": "rgba(60,140,220,0.14)", "line": {"width": 0}, **place}

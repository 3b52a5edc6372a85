"""Printed line plots: rate against budget for one network, and the plots of an experiment."""

import itertools
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from ..base.units import rate_unit
from ..experiments.plots import Plot, Series
from ..files.exports import Result
from ..network.scenario import Scenario
from ..solving.comparison import Outcome
from .colours import scheme_colour, scheme_label, scheme_place
from .page import LINE, Sheet, lettered, new_sheet
from .rate_data import network_title, rate_curves, rate_title, setting_note
from .recipe import Look
from .sizes import SIZES, Size

# A scheme keeps its marker and its dashes in every figure, so that none relies on colour. (shape, size, dashes)
_STROKES = (
    ("o", 6.4, "-"),
    ("s", 3.7, (0, (4, 1.5))),
    ("D", 2.9, (0, (1.8, 0.9))),
    ("^", 4.4, (0, (5, 1.2, 1, 1.2))),
    ("v", 4.4, (0, (2.2, 1.2))),
    ("P", 4.6, (0, (3.5, 1, 1, 1, 1, 1))),
    ("X", 4.4, (0, (7, 2))),
    ("*", 5.5, (0, (1, 2.5))),
    ("p", 4.4, (0, (7, 1.2, 2.2, 1.2))),
    ("<", 4.4, (0, (2.2, 1, 2.2, 1, 1, 1))),
    (">", 4.4, (0, (3, 3))),
    ("h", 4.4, "-"),
    ("d", 4.4, (0, (9, 1.2))),
    ("8", 4.0, (0, (5, 1, 1, 1, 1, 1, 1, 1))),
)
_MOST_MARKERS = 14


def curve_figure(scenario: Scenario, results: Sequence[Result], look: Look) -> Sheet:
    found = rate_curves(scenario, (Outcome(one.algorithm, one.budget, one.solution) for one in results))
    scale, unit = rate_unit(max(max(curve.rates_bps) for curve in found))
    curves = tuple(
        Series(one.algorithm, np.array(one.budgets), np.array(one.rates_bps) / scale, None, None, np.array(one.stopped))
        for one in found
    )
    budgets = sorted({result.budget for result in results})
    notes = [setting_note(scenario)]
    if any(result.solution.status == "stopped" for result in results):
        notes.append("Hollow markers: the best found when the search stopped.")
    if any(result.solution.shortfall_db for result in results):
        notes.append("The rate is 0 where the guarantees are missed.")
    plot = Plot(
        "rate",
        network_title(scenario),
        "Backhaul budget",
        f"{rate_title(scenario)} ({unit})",
        curves,
        " ".join(notes).strip(),
        x_ticks=tuple(budgets) if len(budgets) <= 10 else (),
        log_x=budgets[-1] > 20 * budgets[0],
        schemes=tuple(curve.algorithm for curve in curves),
    )
    return _line_figure([plot], look, "Rate against backhaul budget")


def experiment_figure(
    plots: Sequence[Plot], experiment: dict[str, Any], size: str = "column", titles: bool = True
) -> Sheet:
    """Plots side by side, or in one column one above the other. `experiment` is its settings as JSON."""
    sheet = _line_figure(plots, Look(size, titles=titles), plots[0].y_label)
    sheet.design = {"experiment": experiment}
    return sheet


def _line_figure(plots: Sequence[Plot], look: Look, title: str) -> Sheet:
    size = SIZES[look.size]
    columns = min(len(plots), size.plots_across)
    rows = -(-len(plots) // columns)
    with new_sheet(size, title) as sheet:
        names = dict.fromkeys(curve.algorithm for plot in plots for curve in plot.curves)
        entries = [Line2D([], [], label=scheme_label(name), **_stroke(name, plots[0].schemes, size)) for name in names]
        notes = dict.fromkeys(plot.note for plot in plots if plot.note)
        note = sheet.footnote(" ".join(notes), look.titles)
        foot = sheet.legend_below(entries, note, handle_ems=2 if size.plots_across == 1 else 2.8)
        if not size.is_slide:
            sheet.set_figheight(foot + rows * size.chart_height * (0.85 if len(plots) > 1 else 1))
        shares_y = len({plot.y_label for plot in plots}) == 1
        first = None
        for index, plot in enumerate(plots):
            axes = sheet.add_subplot(rows, columns, index + 1, sharey=first if shares_y else None)
            first = first or axes
            _draw_plot(axes, plot, size, size.width / columns / size.em)
            if shares_y and index % columns:
                axes.tick_params(labelleft=False)
                axes.set_ylabel("")
            heading = lettered(plot.title if look.titles else "", index, len(plots))
            axes.set_title(sheet.wrapped(heading, size.width / columns - 4 * size.em), linespacing=LINE)
        for axes, plot in zip(sheet.axes, plots, strict=True):
            _finish_y_axis(axes, plot)
        sheet.settle(foot)
        return sheet


def _stroke(name: str, among: Iterable[str], size: Size) -> dict[str, Any]:
    """OPT is drawn first, broad and pale. So a scheme that matches it still shows on top of it, in greyscale too."""
    marker, points, dashes = _STROKES[scheme_place(name, among) % len(_STROKES)]
    colour, is_opt = scheme_colour(name, among), name == "opt"
    return {
        "color": _tinted(colour, 0.28) if is_opt else colour,
        "linestyle": dashes,
        "linewidth": size.zoom * (2.8 if is_opt else 1),
        "solid_capstyle": "butt",
        "marker": marker,
        "markersize": points * size.zoom,
        "markerfacecolor": _tinted(colour, 0.4) if is_opt else colour,
        "markeredgecolor": colour,
        "markeredgewidth": 0.5 * size.zoom * is_opt,
    }


def _tinted(colour: str, share: float) -> tuple[float, ...]:
    """That share of the colour on white. It is opaque, which every printer can do."""
    return tuple(1 - share * (1 - part) for part in to_rgb(colour))


def _draw_plot(axes: Axes, plot: Plot, size: Size, ems: float) -> None:
    axes.set(xscale="log" if plot.log_x else "linear", yscale="log" if plot.log_y else "linear")
    names = plot.schemes
    for order, curve in enumerate(plot.curves):
        stroke = _stroke(curve.algorithm, names, size)
        _draw_intervals(axes, curve, scheme_colour(curve.algorithm, names), size)
        marked = _marked(len(curve.x), order / len(plot.curves), plot.steps) & ~curve.flagged
        style = "steps-post" if plot.steps else "default"
        axes.plot(curve.x, curve.y, drawstyle=style, markevery=[], **stroke)
        points: dict[str, Any] = stroke | {"linestyle": "", "clip_on": False, "zorder": 3}
        hollow: dict[str, Any] = points | {"markerfacecolor": "white", "markeredgewidth": 0.7 * size.zoom}
        for chosen, look in ((marked, points), (curve.flagged, hollow)):
            if chosen.any():
                axes.plot(curve.x[chosen], curve.y[chosen], **look)
    # A subscript would be under 8 pt, and the words say enough.
    axes.set(xlabel=re.sub(r" \(b_tot.*\)", "", plot.x_label), ylabel=plot.y_label)
    axes.grid(True)
    axes.spines[["top", "right"]].set_visible(False)
    _set_x_ticks(axes, plot, ems)


def _draw_intervals(axes: Axes, curve: Series, colour: str, size: Size) -> None:
    """Whiskers where there is room for them: bands that overlap turn to mud in greyscale."""
    if curve.low is None or curve.high is None:
        return
    width = 0.6 * size.zoom
    if len(curve.x) > _MOST_MARKERS:
        axes.fill_between(curve.x, curve.low, curve.high, color=colour, alpha=0.16, linewidth=0)
        return
    axes.vlines(curve.x, curve.low, curve.high, color=colour, linewidth=width)
    for ends in (curve.low, curve.high):
        axes.plot(curve.x, ends, "_", color=colour, markersize=4 * size.zoom, markeredgewidth=width)


def _marked(count: int, phase: float, is_staggered: bool) -> np.ndarray:
    """Which points carry a marker. On long curves only some do, and each curve takes its turn."""
    every = -(-count // (5 if is_staggered else _MOST_MARKERS)) or 1
    return np.arange(count) % every == int(phase * every)


def _set_x_ticks(axes: Axes, plot: Plot, ems: float) -> None:
    """`ems` is the width of the plot in font sizes."""
    places = np.log(plot.x_ticks) if plot.log_x else np.array(plot.x_ticks)
    gaps = [(right - left) / np.ptp(places) * (ems - 5) for left, right in itertools.pairwise(places)]
    do_fit = min(gaps, default=ems) > 0.5 * max((len(_plain(tick)) for tick in plot.x_ticks), default=0) + 0.4
    if plot.x_ticks and (do_fit or plot.lifted_x is not None):
        axes.set_xticks(plot.x_ticks)
        axes.tick_params(axis="x", which="minor", bottom=False)
    elif plot.log_x:
        _set_log_ticks(axes.xaxis)
    else:
        is_whole = all((curve.x == np.round(curve.x)).all() for curve in plot.curves)
        axes.xaxis.set_major_locator(MaxNLocator(min(int(ems / 4), 10), steps=[1, 2, 5, 10], integer=is_whole))
    axes.xaxis.set_major_formatter(lambda x, _: plot.x_tick_text(x) if x == plot.lifted_x else _plain(x))
    axes.xaxis.set_minor_formatter(NullFormatter())
    if plot.steps:
        axes.set_xlim(left=0)


def _finish_y_axis(axes: Axes, plot: Plot) -> None:
    if plot.log_y:
        _set_log_ticks(axes.yaxis)
        axes.yaxis.set_major_formatter(FuncFormatter(_plain))
        axes.yaxis.set_minor_formatter(NullFormatter())
    else:
        axes.set_ylim(bottom=0)


def _set_log_ticks(axis: Axis) -> None:
    low, high = axis.get_view_interval()
    subdivisions = (1,) if high > 300 * low else (1, 2, 5) if high > 5 * low else tuple(range(1, 10))
    axis.set_major_locator(LogLocator(subs=subdivisions))


def _plain(value: float, _position: object = None) -> str:
    """No exponent, whose digits would be too small."""
    return np.format_float_positional(value, precision=6, fractional=False, trim="-").replace("-", "−")

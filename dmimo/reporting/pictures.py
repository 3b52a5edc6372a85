"""A report's plan, its coverage and the spread of its rate. Each is drawn at the top of a column."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..base.limits import MAX_DRAWN_LINKS
from ..base.units import rate_unit
from ..figures.colours import AP, INK
from ..figures.map_data import MapData, map_data
from ..figures.map_panel import MapPen, frame
from ..figures.maps import draw_ground
from ..network.scenario import Scenario
from ..planning import CoverageMap
from ..planning.spread import Spread
from .column import Column
from .findings import Findings

SHORT = "#b42318"
_LEFT, _BELOW = 0.5, 0.36  # inches, for an axis with its label
_SCALE_STEP_DB = 5
_BINS = 24


def draw_plan(column: Column, found: Findings, height: float) -> list[str]:
    """With its legend, it takes at most `height`. Returns notes on what it leaves out."""
    data = replace(map_data(found.scenario, found.solution), subnetworks=())
    axes, pen = _map_axes(column, found.scenario, data, height - _BELOW - 0.4)
    pen.draw(axes, data, "auto")
    entries = pen.legend_entries([data])
    rows = 1 if len(entries) <= 7 else 2
    middle = column.left + (column.width + _LEFT) / 2
    legend = column.sheet.legend_at(entries, (middle, column.top - 0.02), "upper center", -(-len(entries) // rows))
    column.top -= column.sheet.inches(legend)[1] + 0.1
    return [*pen.notes, *[f"Only the {MAX_DRAWN_LINKS} strongest links are drawn."] * bool(data.hidden_links)]


def draw_coverage(column: Column, found: Findings, cover: CoverageMap, height: float) -> None:
    scenario = found.scenario.replace(background=None)
    data = map_data(scenario, found.solution)
    data = replace(data, aps=tuple(ap for ap in data.aps if not ap.is_unchosen), links=(), subnetworks=())
    bar = 0.62
    inner = column.part(0, column.width - bar)
    axes, pen = _map_axes(inner, scenario, data, height - _BELOW, small=True)
    steps = np.percentile(cover.snr_db, [1, 99]) / _SCALE_STEP_DB
    low, high = _SCALE_STEP_DB * np.floor(steps[0]), _SCALE_STEP_DB * (np.floor(steps[1]) + 1)
    extent = 0, scenario.side, 0, scenario.extent[1]
    heat = axes.imshow(
        cover.snr_db, "RdYlBu", vmin=low, vmax=high, origin="lower", extent=extent, aspect="auto", alpha=0.8
    )
    pen.draw(axes, data, "none")
    row, place = np.unravel_index(cover.snr_db.argmin(), cover.snr_db.shape)
    axes.plot(cover.x_m[place], cover.y_m[row], "X", ms=8, mfc="white", mec=INK, mew=0.8, zorder=4)
    tall = max(column.top - inner.top - _BELOW, 0.9)
    right = axes.get_position().x1 * column.sheet.get_figwidth() - column.left
    scale = column.sheet.colorbar(
        heat, cax=column.axes(right + 0.08, 0.1, tall), ticks=MaxNLocator(5, steps=[1, 2, 5, 10]), extend="both"
    )
    scale.set_label("SNR (dB)")
    column.top = min(column.top - 0.1, inner.top)


def draw_spread(column: Column, spread: Spread, wanted_bps: float | None, height: float) -> None:
    known = np.append(spread.rates_bps, wanted_bps or [])
    scale, unit = rate_unit(known.max())
    rates, low, high = spread.rates_bps / scale, known.min() / scale, known.max() / scale
    width = max(high - low, 0.02 * high, 1e-3) / _BINS
    anchor = (wanted_bps or 0) / scale  # on an edge, so that no bar holds trials from both sides of it
    edges = anchor + width * np.arange(np.floor((low - anchor) / width) - 1, np.floor((high - anchor) / width) + 3)
    column.top -= 0.14
    axes = column.axes(_LEFT - 0.1, column.width - _LEFT + 0.05, height - _BELOW - 0.14)
    colours = [SHORT if edge < anchor - width / 2 else AP for edge in edges[:-1]]
    axes.bar(edges[:-1], np.histogram(rates, edges)[0], width, align="edge", color=colours, ec="white", lw=0.4)
    axes.set(xlabel=f"Common rate ({unit})", ylabel="Trials", xlim=(max(edges[0], 0), edges[-1]))
    axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    axes.spines[["top", "right"]].set_visible(False)
    if wanted_bps:
        axes.axvline(anchor, color=INK, lw=1, ls="--")
        side = "left" if anchor < (low + high) / 2 else "right"
        axes.text(anchor, 1.03, "Wanted", ha=side, va="bottom", transform=axes.get_xaxis_transform())
    column.top -= _BELOW


def _map_axes(
    column: Column, scenario: Scenario, data: MapData, tallest: float, small: bool = False
) -> tuple[Axes, MapPen]:
    """True to scale, and as large as fits."""
    shape, room = frame(data)[1], column.width - _LEFT
    across, tall = shape * min(room / shape[0], tallest / shape[1])
    axes = column.axes(_LEFT + (0 if small else (room - across) / 2), across, tall)
    em = column.sheet.preset.em
    draw_ground(axes, scenario, (across / em, tall / em), is_first=True, is_last=True)
    column.top -= _BELOW if scenario.has_positions else 0.08
    return axes, MapPen(column.sheet, max(across, tall), data.crowding * (0.85 if small else 1))

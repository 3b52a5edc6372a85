"""The printed rate bars."""

from collections.abc import Sequence

from ..base.units import counted, rate_unit
from ..files.exports import Result
from ..network.scenario import Scenario
from .colours import INK
from .page import Sheet, new_sheet
from .rate_data import Bar, Bars, network_title, rate_bars, rate_title, setting_note
from .recipe import Look
from .sizes import SIZES


def bar_figure(scenario: Scenario, results: Sequence[Result], look: Look) -> Sheet:
    size = SIZES[look.size]
    data = rate_bars(scenario, {result.algorithm: result.solution for result in results})
    reach = [min(bar.bound_bps or bar.rate_bps, data.end_bps) for bar in data.bars]
    scale, unit = rate_unit(max(reach))
    with new_sheet(size, "Rate of each scheme") as sheet:
        foot = sheet.legend_below([], sheet.footnote(_note(scenario, data), look.titles))
        if not size.is_slide:
            sheet.set_figheight(foot + (1.9 * len(data.bars) + (5.5 if look.titles else 4)) * size.em)
        axes = sheet.add_subplot()
        values = []
        for row, (bar, end) in enumerate(zip(data.bars, reach, strict=True)):
            hatch = {"hatch": "////", "edgecolor": "white"} if bar.stopped else {}
            axes.barh(row, bar.rate_bps / scale, height=0.68, color=bar.colour, linewidth=0, **hatch)  # type: ignore[arg-type]
            if bar.stopped and bar.bound_bps:
                whisker, tip = [bar.rate_bps / scale, end / scale], "|" if end == bar.bound_bps else ">"
                axes.plot(
                    whisker, [row, row], color=INK, lw=0.7 * size.zoom, marker=tip, markevery=[1], ms=5 * size.zoom
                )
            place = {"xytext": (3 * size.zoom, 0), "textcoords": "offset points", "va": "center_baseline"}
            values.append(axes.annotate(_value(bar, scale), (end / scale, row), in_layout=False, **place))  # type: ignore[arg-type]
        axes.set_yticks(range(len(data.bars)), [bar.label for bar in data.bars])
        axes.set(ylim=(len(data.bars) - 0.4, -0.6), xlabel=f"{rate_title(scenario)} ({unit})")
        axes.tick_params(axis="y", length=0, pad=4 * size.zoom)
        axes.spines[["top", "right"]].set_visible(False)
        if look.titles:
            axes.set_title(f"{network_title(scenario)}, a budget of {counted(results[0].budget, 'link')}")
        sheet.settle(foot)
        # Each value stands beyond its bar, and still inside the axes.
        width = axes.get_position().width * size.width
        needs = [
            end / scale / (1 - (sheet.inches(text)[0] + size.em) / width)
            for end, text in zip(reach, values, strict=True)
        ]
        axes.set_xlim(0, max(needs) or 1)
        axes.set_xticks([tick for tick in axes.get_xticks() if tick <= 0.96 * axes.get_xlim()[1]])
        return sheet


def _value(bar: Bar, scale: float) -> str:
    if bar.shortfall_db:
        return f"{bar.shortfall_db:.1f} dB short of the guarantees"
    share = "" if bar.percent is None else f" ({bar.percent}%)"
    return f"{float(f'{bar.rate_bps / scale:.3g}'):g}{share}"


def _note(scenario: Scenario, data: Bars) -> str:
    notes = [setting_note(scenario)]
    if data.bars[0].share is not None:
        notes.append(f"In brackets: the share of {data.reference}.")
    known = [bar for bar in data.bars if bar.bound_bps is not None and not bar.shortfall_db]
    notes += [f"{bar.label}: {bar.verdict}." for bar in known]
    if any(bar.stopped for bar in data.bars):
        whiskers = any(bar.stopped and bar.bound_bps for bar in data.bars)
        notes.append("Hatched: stopped early" + (", with a whisker towards the proved bound." if whiskers else "."))
    return " ".join(notes).strip()

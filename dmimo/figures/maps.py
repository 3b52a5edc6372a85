"""Maps of pairings, alone or side by side. Their layout is reckoned in inches, so that each is true to scale."""

from collections.abc import Sequence
from dataclasses import replace

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from ..base.limits import MAX_DRAWN_LINKS
from ..base.units import counted, format_rate
from ..files.background import background_pixels
from ..files.exports import Result
from ..formulation.demands import has_equal_demands
from ..network.scenario import Scenario
from .colours import scheme_label
from .map_data import map_data
from .map_panel import MapPen, frame
from .page import LINE, Sheet, lettered, new_sheet
from .rate_data import setting_note, verdict
from .recipe import Look
from .sizes import SIZES

_TICK_COUNTS = (2, 3, 4, 5)
_THINNEST_EMS = 4  # a corridor's short edge has room for one tick


def map_figure(scenario: Scenario, results: Sequence[Result], look: Look) -> Sheet:
    size, maps = SIZES[look.size], [map_data(scenario, result.solution) for result in results]
    rows = -(-len(maps) // size.maps_across)
    columns = -(-len(maps) // rows)
    shape = frame(maps[0])[1]
    aspect = float(shape[1] / shape[0])  # height over width
    with new_sheet(size, "AP-UE pairing") as sheet:
        left, below = size.margin, 0.3 * size.em
        if scenario.has_positions:
            ticks = {tick for count in _TICK_COUNTS for tick in _ticks(scenario.extent[1], count)}
            left += max(sheet.text_width(f"{tick:g}") for tick in ticks) + 2 * size.em
            below += 2.9 * size.em
        gutter = size.em
        across = (size.width - left - size.margin - 0.6 * size.em - gutter * (columns - 1)) / columns
        titles = _titles(sheet, scenario, results, look, across)
        above = ((0.8 if rows == 1 else 1.3) + LINE * max(len(title.splitlines()) for title in titles)) * size.em
        hidden = any(data.hidden_links for data in maps)
        wraps = scenario.measured is None and scenario.radio.model.wraps
        facts = [setting_note(scenario), *["The area wraps around its edges."] * wraps]
        facts += [f"Only the {MAX_DRAWN_LINKS} strongest links are drawn."] * hidden
        note = sheet.footnote(" ".join(facts).strip(), look.titles)
        beside = len(maps) == 1 and across > size.map_side / min(aspect, 1) + 9 * size.em

        def fitted(foot: float) -> float:
            tallest = (
                (size.chart_height - foot - below - size.margin) / rows - above if size.is_slide else size.map_side
            )
            return min(across, tallest / aspect)

        # The legend's lines are as wide as the map's, whose size depends on the room that the legend leaves.
        pen = MapPen(sheet, fitted(4 * size.em) * max(aspect, 1), maps[0].crowding)
        entries = pen.legend_entries(maps)
        foot = sheet.legend_below([] if beside else entries, note)
        side = fitted(foot)
        tall = side * aspect
        pen.side = 72 * max(side, tall)
        height = foot + below + rows * (tall + above) + size.margin
        spare = (size.chart_height - height) / 2 if size.is_slide else 0
        sheet.set_figheight(height + 2 * spare)
        pitch = min(across, max(side, tall) + 4 * size.em) + gutter
        left += (
            columns * (across + gutter) - (columns - 1) * pitch - side - gutter - (9 * size.em if beside else 0)
        ) / 2
        if beside:
            sheet.legend_at(entries, (left + side + 1.5 * size.em, foot + below + spare + tall / 2), "center left")
        for index, (data, title) in enumerate(zip(maps, titles, strict=True)):
            row, column = divmod(index, columns)
            x, y = left + column * pitch, foot + below + spare + (rows - 1 - row) * (tall + above)
            width, height = sheet.get_size_inches()
            axes = sheet.add_axes((x / width, y / height, side / width, tall / height))
            axes.set_title(title, linespacing=LINE)
            ems = side / size.em, tall / size.em
            draw_ground(axes, scenario, ems, is_first=column == 0, is_last=index + columns >= len(maps))
            pen.draw(axes, data, look.labels)
        sheet.notes = [*sheet.notes, *pen.notes]
        return sheet


def nodes_figure(scenario: Scenario) -> Sheet:
    """The nodes alone, which takes no solve."""
    size, data = SIZES["column"], map_data(scenario)
    with new_sheet(size, "Map of the APs and UEs") as sheet:
        side, shape = size.width - 5 * size.em, frame(data)[1]
        across, tall = side * shape / shape.max()
        sheet.set_figheight(size.width - side + tall)
        axes = sheet.add_subplot()
        pen = MapPen(sheet, side, data.crowding)
        draw_ground(axes, scenario, (across / size.em, tall / size.em), is_first=True, is_last=True)
        # Without a pairing, no node counts as idle.
        aps, ues = (tuple(replace(node, mode="") for node in nodes) for nodes in (data.aps, data.ues))
        pen.draw(axes, data := replace(data, aps=aps, ues=ues), "auto" if aps or ues else "none")
        axes.set_aspect("equal")
        entries = pen.legend_entries([data])
        sheet.settle(sheet.legend_below([entry for entry in entries if entry.get_label() in ("AP", "UE")]))
        return sheet


def _titles(sheet: Sheet, scenario: Scenario, results: Sequence[Result], look: Look, width: float) -> list[str]:
    """If one needs a second line, all break at the same place."""
    titles = [_title(scenario, result) if look.titles else "" for result in results]
    titles = [lettered(title, index, len(titles)) for index, title in enumerate(titles)]
    joint = "\n" if any(sheet.text_width(title.replace("\n", ", ")) > width for title in titles) else ", "
    return [sheet.wrapped(title.replace("\n", joint), width) for title in titles]


def _title(scenario: Scenario, result: Result) -> str:
    solution = result.solution
    rate = format_rate(scenario.radio.rate_bps(solution.sinr))
    facts = [] if solution.shortfall_db else [f"{rate} {'per UE' if has_equal_demands(scenario) else 'common rate'}"]
    if solution.status == "stopped" or solution.shortfall_db:
        facts.append(verdict(scenario, result.algorithm, solution))
    return f"{scheme_label(result.algorithm)}, {counted(int(solution.pairing.sum()), 'link')}\n{', '.join(facts)}"


def _ticks(side: float, count: int) -> list[float]:
    ticks = MaxNLocator(count, steps=[1, 2, 2.5, 5, 10]).tick_values(0, side)
    return [tick for tick in ticks if tick <= side * (1 + 1e-9)]


def draw_ground(axes: Axes, scenario: Scenario, ems: tuple[float, float], is_first: bool, is_last: bool) -> None:
    if (pixels := background_pixels(scenario)) is not None:
        longer = max(scenario.extent)  # the picture is stored as a square
        picture = axes.imshow(pixels, extent=(0, longer, 0, longer), alpha=0.5, aspect="auto")
        picture.set_clip_path(Rectangle((0, 0), *scenario.extent, transform=axes.transData))
    if not scenario.has_positions:
        axes.set(xticks=[], yticks=[])
        return
    along_x, along_y = (
        _ticks(edge, min(max(int(room / 5), _TICK_COUNTS[0]), _TICK_COUNTS[-1])) if room > _THINNEST_EMS else [0.0]
        for edge, room in zip(scenario.extent, ems, strict=True)
    )
    axes.set_xticks(along_x, [f"{tick:g}" if is_last else "" for tick in along_x])
    axes.set_yticks(along_y, [f"{tick:g}" if is_first else "" for tick in along_y])
    axes.set(xlabel="x (m)" if is_last else "", ylabel="y (m)" if is_first else "")

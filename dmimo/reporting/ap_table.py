"""A report's table of APs. Many APs go into two or three blocks side by side."""

import itertools

from ..base.units import counted, format_power
from ..figures.page import font_for
from .column import MUTED, Column, font, line_height
from .findings import Findings

# (title, width as a share of the block). The first is set left, and the numbers right.
_WIDE = (
    ("AP", 0.2),
    ("x (m)", 0.08),
    ("y (m)", 0.08),
    ("Antennas", 0.11),
    ("Power limit", 0.12),
    ("Used", 0.1),
    ("Links", 0.07),
)
_NARROW = (("AP", 0.27), ("x (m)", 0.15), ("y (m)", 0.15), ("Ant.", 0.11), ("Power", 0.19), ("Links", 0.13))
_GUTTER = 0.2
_MOST_BLOCKS = 3


def draw_ap_table(column: Column, found: Findings, height: float) -> None:
    """It takes at most `height`. If the APs do not all fit, those with the most links are listed."""
    ids = {ap.id for ap in found.built.aps}
    built = [index for index, ap in enumerate(found.scenario.aps) if ap.id in ids]
    links, count = found.solution.pairing.sum(axis=1).tolist(), len(built)
    for blocks, size in ((1, 8), (2, 7.5), (_MOST_BLOCKS, 6)):
        rows = int((height - 0.3) / line_height(font(size))) - 1
        if count <= blocks * rows:
            break
    listed = sorted(sorted(built, key=lambda index: -links[index])[: blocks * rows])
    width = (column.width - _GUTTER * (blocks - 1)) / blocks
    parts = [column.part(index * (width + _GUTTER), width) for index in range(blocks)]
    each = -(-len(listed) // blocks)
    for index, part in enumerate(parts):
        _draw_block(part, found, listed[index * each : (index + 1) * each], size, is_wide=blocks == 1)
    column.top = parts[0].top - 0.05
    if left_out := count - len(listed):
        note = f"There is no room for {counted(left_out, 'more AP')}, with the fewest links. This file holds them all."
        column.write(note, font(7.5), MUTED)


def _draw_block(block: Column, found: Findings, aps: list[int], size: float, is_wide: bool) -> None:
    layout = _WIDE if is_wide else _NARROW
    ends = list(itertools.accumulate(share * block.width for _, share in layout))
    rest = ends[-1] + 0.2

    def put_row(cells: list[str], last: str, weight: str = "normal") -> None:
        plain = font(size, weight)
        for text, start, room in ((cells[0], 0.0, ends[0]), (last, rest, block.width - rest)):
            if text and room > 0:
                typeface = font_for(text, weight) or plain
                typeface.set_size(size)
                block.put(start, block.cut(text, typeface, room), typeface)
        for text, end in zip(cells[1:], ends[1:], strict=True):
            block.put(end, text, plain, align="right")
        block.top -= line_height(plain)

    put_row([title for title, _ in layout], "Serves", "bold" if is_wide else "normal")
    block.rule()
    block.top -= 0.03
    scenario, solution = found.scenario, found.solution
    powers, antennas = scenario.powers, scenario.antennas
    ues = [_printable(ue.name, str(ue.id)) for ue in scenario.ues]
    for index in aps:
        ap, served = scenario.aps[index], list(itertools.compress(ues, solution.pairing[index]))
        decimals = 1 if max(scenario.extent) < 1000 else 0
        place = [f"{value:.{decimals}f}" if scenario.has_positions else "n/a" for value in (ap.x, ap.y)]
        used = [format_power(solution.ap_powers[index])] if is_wide else []
        cells = [_printable(ap.name, f"AP {ap.id}"), *place, str(antennas[index]), format_power(powers[index]), *used]
        put_row([*cells, str(len(served))], f"UE {', '.join(served)}" if served else "Nobody, in the links shown")
    block.rule()


def _printable(name: str, otherwise: str) -> str:
    return name if name and font_for(name, "normal") else otherwise

"""One printed map, and the entries that explain it in a legend."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from ..base.arrays import Floats
from ..base.units import format_power
from . import colours
from .labels import label_centres
from .map_data import MapData, MapNode
from .page import Sheet, font_for

PADDING = 0.05  # of the longer edge, around the area, so that a node on its edge is drawn whole
_AREA_PER_LABEL = 10  # squares of the font size that each node needs for a map to count as uncrowded
# In the legend's order: (shape, face, edge, size, width of the edge). They differ without colour too.
_MARKERS = {
    "AP": ("^", colours.AP, "white", 1.0, 1),
    "AP at its cap": ("^", "#9cc3ea", "black", 0.95, 1.7),
    "Idle AP": ("^", "white", colours.AP, 0.8, 1),
    "Unused site": ("x", "none", colours.LINK, 0.5, 1),
    "UE": ("o", colours.UE, "white", 0.78, 1),
}


class MapPen:
    """Draws the maps of one figure. Their longer edge has `inches`, and all lengths here are in points."""

    def __init__(self, sheet: Sheet, inches: float, crowding: float) -> None:
        self.sheet, self.side = sheet, 72 * inches
        scale = min(sheet.preset.zoom, max(inches / 2.8, 0.75)) * min(crowding * max(inches / 2.8, 1) ** 0.5, 1)
        self.marker, self.widest, self.band = 8 * scale, 3.2 * scale, 13 * scale
        self.edge = 0.7 * scale
        self.notes: dict[str, None] = {}  # in order, each once

    def draw(self, axes: Axes, data: MapData, labels: str) -> None:
        padding, size = frame(data)
        axes.set(xlim=(-padding, size[0] - padding), ylim=(-padding, size[1] - padding))
        thickness = [self.widest * wall.width for wall in data.walls]
        walls = LineCollection([wall.ends for wall in data.walls], linewidths=thickness, colors=colours.WALL)
        if data.walls:
            walls.set(capstyle="projecting", zorder=1.5)
            axes.add_collection(walls, autolim=False)
        aps, ues = _positions(data.aps), _positions(data.ues)
        ends = np.array([(aps[link.ap], ues[link.ue]) for link in data.links]).reshape(-1, 2, 2)
        for part in data.subnetworks:
            # One path, stroked once, is evenly tinted where its links cross.
            own = ends[[link.ue in part.ues for link in data.links]]
            path = Path(own.reshape(-1, 2), [Path.MOVETO, Path.LINETO] * len(own))
            tint = colours.MODE_TINTS[part.mode]
            band = PathPatch(path, fill=False, color=tint, alpha=colours.TINT_OPACITY, lw=self.band, capstyle="round")
            axes.add_artist(band)
        widths = [self.widest * link.width for link in data.links]
        axes.add_collection(LineCollection(list(ends), linewidths=widths, colors=colours.LINK, zorder=2), autolim=False)
        for kind in ("Unused site", "Idle AP", "AP", "AP at its cap", "UE"):
            if chosen := data.ues if kind == "UE" else [ap for ap in data.aps if _kind_of(ap) == kind]:
                axes.add_line(self._markers(kind, _positions(chosen), self.marker))
        room = (self.side / self.sheet.preset.font_size) ** 2 * size.min() / size.max() / _AREA_PER_LABEL
        if labels == "auto" and len(aps) + len(ues) > room:
            self.notes["The map is crowded at this size, so the nodes have no labels."] = None
        elif labels != "none":
            self._label(axes, data, ends)

    def legend_entries(self, maps: Sequence[MapData]) -> list[Artist]:
        zoom, nowhere = self.sheet.preset.zoom, np.empty((0, 2))
        kinds = {"AP", "UE", *(_kind_of(ap) for data in maps for ap in data.aps)}
        size = max(self.marker, 6 * zoom)
        entries: list[Artist] = [self._markers(kind, nowhere, size) for kind in _MARKERS if kind in kinds]
        for width in (1, 0.25):
            label = f"{format_power(maps[0].full_power_w * width**2)} link"
            entries.append(
                Line2D([], [], lw=self.widest * width, color=colours.LINK, label=label, solid_capstyle="butt")
            )
        if walls := maps[0].walls:
            lightest, heaviest = (pick(walls, key=lambda wall: wall.loss_db) for pick in (min, max))
            for label, wall in {f"{wall.loss_db:.3g} dB wall": wall for wall in (heaviest, lightest)}.items():
                entries.append(
                    Line2D([], [], lw=self.widest * wall.width, color=colours.WALL, label=label, solid_capstyle="butt")
                )
        for mode, tint in colours.MODE_TINTS.items():
            if any(mode in data.modes for data in maps):
                swatch = Line2D([], [], lw=6 * zoom, color=tint, alpha=colours.TINT_OPACITY, solid_capstyle="butt")
                swatch.set_label(mode)
                entries.append(swatch)
        return entries

    def _markers(self, kind: str, at: Floats, size: float) -> Line2D:
        shape, face, edge, share, width = _MARKERS[kind]
        markers = Line2D(*at.T, ls="", marker=shape, ms=size * share, mfc=face, mec=edge)
        markers.set(markeredgewidth=self.edge * width, zorder=3, label=kind)
        return markers

    def _label(self, axes: Axes, data: MapData, ends: Floats) -> None:
        nodes = (*data.aps, *data.ues)
        # In greyscale, only the weight tells an AP's label from that of a UE beside it.
        fonts = [font_for(ap.tag, "bold") for ap in data.aps] + [font_for(ue.tag, "normal") for ue in data.ues]
        texts = [node.tag if font else str(node.id) for node, font in zip(nodes, fonts, strict=True)]
        widths = 72 * np.array(list(map(self.sheet.text_width, texts, fonts)))
        sizes = np.column_stack([widths, np.full(len(nodes), self.sheet.preset.font_size)])
        padding, size = frame(data)
        scale, corner = self.side / size.max(), -padding
        lines = np.concatenate([ends, np.reshape([wall.ends for wall in data.walls], (-1, 2, 2))])
        points = (_positions(nodes) - corner) * scale
        centres = label_centres(points, self.marker / 2, sizes, (lines - corner) * scale, size * scale) / scale + corner
        for index, (x, y) in enumerate(centres):
            colour = colours.AP if index < len(data.aps) else colours.UE
            if np.isnan(x):
                self.notes["Labels that would cover a node or each other are left out."] = None
            else:
                axes.text(x, y, texts[index], ha="center", va="center", color=colour, fontproperties=fonts[index])
        if not all(fonts):
            self.notes["No installed font can print some names, so those nodes show their ids."] = None


def frame(data: MapData) -> tuple[float, Floats]:
    """The padding around the area, and the width and height of the map with it, in metres."""
    padding = PADDING * max(data.side, data.depth)
    return padding, np.array([data.side, data.depth]) + 2 * padding


def _kind_of(ap: MapNode) -> str:
    if ap.mode is None:
        return "Unused site" if ap.is_unchosen else "Idle AP"
    return "AP at its cap" if ap.is_full else "AP"


def _positions(nodes: Sequence[MapNode]) -> Floats:
    return np.array([(node.x, node.y) for node in nodes], dtype=float)
